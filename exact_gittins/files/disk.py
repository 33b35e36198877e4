"""Reading text in the encodings that people save, and writing it atomically."""

from __future__ import annotations

import codecs
import os
import secrets
import shutil
from pathlib import Path

from ..errors import InputError
from ..size_limits import enforce, limit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    """A file's text, if the file is within the size limit."""
    try:
        enforce("file_bytes", path.stat().st_size, "the file's size in bytes")
        with path.open("rb") as stream:
            data = stream.read(limit("file_bytes") + 1)  # A pipe or device has no size to ask.
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from error
    enforce("file_bytes", len(data), "the file's size in bytes")
    return decode(data)


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32 as text. A legacy code page cannot be told, so it is refused."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:2].count(0) == 1:  # UTF-16 without a mark
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding).lstrip("\ufeff").removesuffix("\x1a")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: the byte 0x{data[error.start]:02x} is not {encoding.upper()} text; "
            "save the file as UTF-8"
        ) from error


def require_writable(path: str | os.PathLike[str], endings: tuple[str, ...]) -> str:
    """Refuse a bad destination before any long work is done for it. Returns its ending."""
    target = Path(path)
    if target.suffix.lower() not in endings:
        raise InputError(f"{path}: the name must end in one of {', '.join(endings)}")
    if not os.path.isdir(target.parent):
        raise InputError(f"{path}: the folder {target.parent} does not exist; create it first")
    if os.path.exists(target) and not os.path.isfile(target):
        raise InputError(f"{path}: this is not a regular file; choose another name")
    return target.suffix.lower()


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write UTF-8 beside the file and then swap it in, so a failure leaves the old file whole."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        try:
            with draft.open(
                "x", encoding="utf-8", errors="backslashreplace", newline="\n"
            ) as stream:
                stream.write(text)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write the file: {error.strerror}") from error

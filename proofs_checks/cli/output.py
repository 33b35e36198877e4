"""Results go to standard output. Progress and notes go to standard error."""

from __future__ import annotations

import io
import json
import os
import shutil
import sys
import time
from collections.abc import Iterable
from typing import Any

import typer

from exact_gittins.display.blocks import Block, Tone, visible
from exact_gittins.display.text import to_text

_STYLES: dict[Tone, dict[str, Any]] = {
    "lead": {"bold": True},
    "quiet": {"dim": True},
    "good": {"fg": "cyan"},
    "expected": {"fg": "yellow"},
    "bad": {"fg": "red", "bold": True},
}


def tolerate_encodings() -> None:
    """A stream that cannot carry β gets an escape, not an exception."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def print_blocks(blocks: Iterable[Block]) -> None:
    """A terminal gets wrapped lines and colour. A file or a pipe gets neither."""
    terminal = sys.stdout.isatty()
    coloured = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    def paint(text: str, tone: Tone) -> str:
        return typer.style(text, **_STYLES[tone]) if coloured and tone in _STYLES else text

    print(
        to_text(blocks, shutil.get_terminal_size().columns if terminal else None, paint), flush=True
    )


def print_json(data: dict[str, Any]) -> None:
    """One JSON object, in ASCII."""
    print(json.dumps(data, indent=1), flush=True)


def note(message: str) -> None:
    """One line on standard error."""
    clear_progress()
    print(visible(message), file=sys.stderr, flush=True)


def clear_progress() -> None:
    """Wipe a terminal's progress line."""
    if sys.stderr.isatty():
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)


class Progress:
    """Shows the latest message, once a run has lasted a while. A log gets one every few seconds."""

    def __init__(self) -> None:
        self._due = time.monotonic() + (1 if sys.stderr.isatty() else 3)

    def __call__(self, message: object) -> None:
        if time.monotonic() < self._due:
            return
        words = f"checking {message.id}" if hasattr(message, "id") else str(message)
        if sys.stderr.isatty():
            clear_progress()
            line = visible(words)[: shutil.get_terminal_size().columns - 1]
            print(line, end="", file=sys.stderr, flush=True)
        else:
            note(words)
        self._due = time.monotonic() + (0.1 if sys.stderr.isatty() else 5)

"""Blocks as plain text."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from .blocks import Block, Group, Line, Table, Tone, as_line, visible

Paint = Callable[[str, Tone], str]


def to_text(
    blocks: Iterable[Block], width: int | None = None, paint: Paint = lambda text, _: text
) -> str:
    """Sentences are wrapped to ``width``, if it is given. A number is never broken."""
    return "\n".join(_lines(blocks, "", width, paint)).strip("\n")


def _lines(blocks: Iterable[Block], indent: str, width: int | None, paint: Paint) -> Iterator[str]:
    after_group = False
    for block in blocks:
        if not indent and (after_group or isinstance(block, Group)):
            yield ""
        after_group = isinstance(block, Group)
        if isinstance(block, Group):
            yield from _wrapped(Line(block.title, "lead"), indent, indent + "    ", width, paint)
            yield from _lines(block.blocks, indent + "  ", width, paint)
        elif isinstance(block, Table):
            yield from _table(block, indent or "  ", width, paint)
        elif isinstance(block, str | Line):
            yield from _wrapped(as_line(block), indent, indent + "  ", width, paint)


def _wrapped(line: Line, first: str, later: str, width: int | None, paint: Paint) -> Iterator[str]:
    parts = [visible(line.text)]
    if width is not None and (room := width - len(later)) >= 24:
        parts = textwrap.wrap(parts[0], room, break_long_words=False, break_on_hyphens=False)
    for number, part in enumerate(parts or [""]):
        yield ((later if number else first) + paint(part, line.tone)).rstrip()


def _columns(text: str) -> int:
    marks = sum(unicodedata.combining(c) > 0 for c in text)
    return len(text) - marks + sum(unicodedata.east_asian_width(c) in "WF" for c in text)


def _table(table: Table, indent: str, width: int | None, paint: Paint) -> Iterator[str]:
    header = [[Line(title, "quiet") for title in table.header]] if table.header else []
    rows = [*header, *([as_line(cell) for cell in row] for row in table.rows)]
    widths = [
        max(_columns(visible(c.text)) for c in column) + 2 for column in zip(*rows, strict=True)
    ]
    for *cells, last in rows:
        first = indent
        for cell, room in zip(cells, widths, strict=False):
            first += paint(visible(cell.text), cell.tone) + " " * (
                room - _columns(visible(cell.text))
            )
        yield from _wrapped(last, first, indent + " " * sum(widths[:-1]), width, paint)

"""Blocks as HTML, for Jupyter and for reports.

Text takes the page's own colour, and tones are translucent tints, so light and dark themes both
read well. Styles are inline, because notebook viewers strip style sheets.
"""

from __future__ import annotations

import base64
import html
from collections.abc import Iterable

from .blocks import Block, Group, Line, Picture, Table, as_line, visible

_TINT = "padding:0 .35em;border-radius:3px;background:"
_TONES = {
    "lead": "font-weight:600",
    "quiet": "opacity:.75",
    "good": _TINT + "rgba(0,114,178,.2)",
    "expected": _TINT + "rgba(230,159,0,.3)",
    "bad": "font-weight:600;" + _TINT + "rgba(213,60,0,.45)",
}
_CELL = (
    "text-align:left;vertical-align:top;padding:.2em .7em;max-width:44em;overflow-wrap:break-word;"
    "border-bottom:1px solid rgba(128,128,128,.35)"
)


def escaped(text: str) -> str:
    """Text that no browser reads as markup, and no MathJax as a formula."""
    safe = html.escape(visible(text))
    return safe.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def _span(cell: str | Line) -> str:
    line = as_line(cell)
    style = _TONES.get(line.tone)
    return f'<span style="{style}">{escaped(line.text)}</span>' if style else escaped(line.text)


def _block(block: Block) -> str:
    if isinstance(block, Group):
        return (
            f'<details{"" if block.folded else " open"} style="margin:.5em 0">'
            f'<summary style="cursor:pointer;font-weight:600">{escaped(block.title)}</summary>'
            f'<div style="margin-left:1.1em">{"".join(map(_block, block.blocks))}</div></details>'
        )
    if isinstance(block, Table):
        head = "".join(f'<th style="{_CELL}">{escaped(title)}</th>' for title in block.header)
        rows = ("".join(f'<td style="{_CELL}">{_span(c)}</td>' for c in row) for row in block.rows)
        return (
            '<div style="overflow-x:auto"><table style="border-collapse:collapse;table-layout:auto;'
            f'margin:.4em 0">{head and f"<thead><tr>{head}</tr></thead>"}'
            f"<tbody>{''.join(f'<tr>{row}</tr>' for row in rows)}</tbody></table></div>"
        )
    if isinstance(block, Picture):
        data = base64.b64encode(block.svg.encode()).decode()
        return (
            f'<img alt="{html.escape(block.caption)}" style="max-width:100%;margin:.4em 0" '
            f'src="data:image/svg+xml;base64,{data}">'
        )
    return f'<div style="margin:.25em 0;overflow-wrap:anywhere">{_span(block)}</div>'


def to_html(blocks: Iterable[Block]) -> str:
    """A fragment to put in a page."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_block, blocks))}</div>'


def page(title: str, blocks: Iterable[Block]) -> str:
    """A whole page that needs no other file and runs no script."""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{html.escape(visible(title))}</title><style>:root{{color-scheme:light dark}}"
        "body{font:16px/1.5 system-ui,sans-serif;max-width:60em;margin:2em auto;padding:0 1em}"
        f"</style></head>\n<body><h1>{escaped(title)}</h1>\n{to_html(blocks)}\n</body></html>\n"
    )

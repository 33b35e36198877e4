"""Blocks and lattices as LaTeX that pdflatex compiles with TikZ alone."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from ..filtrations.filtration import Filtration
from ..filtrations.lattice import point_text
from .blocks import Block, Group, Line, Table, as_line, visible
from .layout import broken_squares, node_text, positions

_TEXT = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    **{c: f"{{{c}}}" for c in "[]*!?`"},  # They would start an option or a ligature.
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "…": r"\dots{}",
    "§": r"\S{}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "œ": r"\oe{}",
    "–": "--",
    "—": "---",
    "’": "'",
    "\xa0": "~",
}
_MATH = dict(
    pair.split(":")
    for pair in [
        r"α:\alpha",
        r"β:\beta",
        r"γ:\gamma",
        r"δ:\delta",
        r"ε:\varepsilon",
        r"η:\eta",
        r"θ:\theta",
        r"λ:\lambda",
        r"μ:\mu",
        r"ν:\nu",
        r"ξ:\xi",
        r"π:\pi",
        r"ρ:\rho",
        r"σ:\sigma",
        r"τ:\tau",
        r"φ:\varphi",
        r"ω:\omega",
        r"Λ:\Lambda",
        r"Π:\Pi",
        r"Σ:\Sigma",
        r"Φ:\Phi",
        r"Ω:\Omega",
        r"≤:\le",
        r"≥:\ge",
        r"≠:\ne",
        r"≈:\approx",
        r"∞:\infty",
        r"∩:\cap",
        r"∪:\cup",
        r"∧:\wedge",
        r"∨:\vee",
        r"∫:\int",
        r"×:\times",
        r"·:\cdot",
        r"−:-",
        r"⇒:\Rightarrow",
        r"⇔:\Leftrightarrow",
        r"′:{}'",
        r"²:{}^2",
        r"₀:{}_0",
        r"₁:{}_1",
        r"₂:{}_2",
    ]
)
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0307\u0308\u030a\u030c\u0327", "`'^~=.\"rvc", strict=True)
)
_ANY_CHARACTER = (
    r"\providecommand{\gittinschar}[1]{\ifdefined\Umathcode\symbol{" '"' r"#1}\else[U+#1]\fi}"
)


def _character(cluster: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    if base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    return "".join(
        _TEXT.get(c)
        or (
            f"${_MATH[c]}$"
            if c in _MATH
            else c
            if c.isascii()
            else rf"\gittinschar{{{ord(c):04X}}}"
        )
        for c in cluster
    )


def escaped(text: str) -> str:
    r"""Text that LaTeX prints as it stands. pdflatex shows other scripts by their code points.

    >>> print(escaped("50% of β_1 é"))
    50\% of $\beta$\_1 \'{e}
    """
    clusters = re.findall(".[\u0300-\u036f]*", visible(text))
    written = "".join(map(_character, clusters))
    return re.sub(r"(\d{40})(?=\d)", r"\1\\allowbreak{}", written)


def _line(cell: str | Line) -> str:
    line = as_line(cell)
    return (
        rf"\textbf{{{escaped(line.text)}}}" if line.tone in ("lead", "bad") else escaped(line.text)
    )


def _table(table: Table) -> str:
    rows = [row for row in (table.header, *table.rows) if row]
    sizes = [max(len(as_line(c).text) for c in column) + 2 for column in zip(*rows, strict=True)]
    columns = "l" * len(sizes)
    if sum(sizes) > 80:
        shares = [min(size, 40) for size in sizes]
        columns = "".join(
            rf"p{{\dimexpr\linewidth*{share}/{sum(shares)}-2\tabcolsep}}" for share in shares
        )
    lines = [" & ".join(map(_line, row)) + r" \\" for row in rows]
    lines[0] += r" \hline" if table.header else ""
    return "\n".join(
        [rf"\medskip\noindent\begin{{tabular}}{{{columns}}}", *lines, r"\end{tabular}\medskip"]
    )


def to_latex(blocks: Iterable[Block]) -> str:
    """Paragraphs to put in a document."""
    parts = []
    for block in blocks:
        if isinstance(block, Group):
            title = rf"\medskip\noindent\textbf{{{escaped(block.title)}}}\nopagebreak"
            parts += [title, to_latex(block.blocks)]
        elif isinstance(block, Table):
            parts.append(_table(block))
        elif isinstance(block, str | Line):
            parts.append(rf"\noindent {_line(block)}")
    return "\n\n".join(parts)


def tikz(filtration: Filtration) -> str:
    """The lattice with its partitions. Squares on which F4 fails are shaded."""
    places = positions(filtration.lattice)
    width, height = (max(axis) or 1 for axis in zip(*places.values(), strict=True))
    across, up = min(3.6, 10.5 / width), min(2.2, 14 / height)
    name = {point: "p" + "-".join(map(str, point)) for point in places}
    at = {point: f"({x * across:.2f},{y * up:.2f})" for point, (x, y) in places.items()}
    lines = [
        r"\begin{center}\begin{tikzpicture}[every node/.style={font=\scriptsize,align=center}]"
    ]
    for square in broken_squares(filtration):
        lines.append(rf"\fill[orange,opacity=0.25] {' -- '.join(at[p] for p in square)} -- cycle;")
    for point in places:
        rows = [f"F{point_text(point)}", *node_text(filtration[point], int(across * 5))]
        label = r"\\".join(map(escaped, rows))
        lines.append(
            rf"\node[draw,fill=white,rounded corners] ({name[point]}) at {at[point]} {{{label}}};"
        )
    lines += [rf"\draw[->] ({name[a]}) -- ({name[b]});" for a, b in filtration.lattice.graph.edges]
    return "\n".join([*lines, r"\end{tikzpicture}\end{center}"])


def document(*parts: str) -> str:
    """A file that compiles alone, with the part to paste marked."""
    head = r"\documentclass{article}", r"\usepackage{tikz}", r"\begin{document}"
    start, end = "% Paste from here. It needs the package tikz.", "% Paste up to here."
    body = "\n\n".join(parts)
    lines = *head, start, _ANY_CHARACTER, r"\begingroup\raggedright", body, r"\par\endgroup", end
    return "\n".join([*lines, r"\end{document}", ""])

"""What the plots share. Colours are Okabe and Ito's, and never the only cue."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..display.blocks import visible
from ..errors import InputError, require_extra
from ..probability.numbers import decimal, text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
GREY = "#777777"
MOST_CURVES = len(COLOURS)


def canvas(ax: Axes | None, width: float = 6.4, height: float = 3.6) -> Axes:
    """The user's Axes, or a new one of that size in inches."""
    if ax is None:
        pyplot = require_extra("matplotlib.pyplot", "plot")
        ax = pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def pens() -> Iterator[dict[str, Any]]:
    """A colour and a dash for each curve."""
    dashes = "-", "--", "-.", ":", (0, (6, 1)), (0, (3, 1, 1, 1, 1, 1))
    return itertools.cycle(
        {"color": c, "linestyle": d} for c, d in zip(COLOURS, dashes, strict=True)
    )


def label(words: str, most: int = 40) -> str:
    """A user's text, shortened, that matplotlib will not read as a formula."""
    shown = visible(words)
    return (shown if len(shown) <= most else f"{shown[: most - 1]}…").replace("$", r"\$")


def event_label(outcomes: Sequence[str], most: int) -> str:
    """An event in about so many characters: its first outcomes, and a count of the rest."""
    for shown in range(min(len(outcomes), 8), 0, -1):
        rest = f" +{len(outcomes) - shown:,}" * (shown < len(outcomes))
        if len(names := ", ".join(outcomes[:shown])) + len(rest) + 2 <= most:
            break
    return f"{{{label(names, max(most - len(rest) - 2, 4))}{rest}}}"


def ink(value: Fraction | float) -> float:
    """A coordinate, as the float that places it."""
    if not -(10**150) <= value <= 10**150:
        raise InputError("a value above 10^150 is too large to draw")
    return float(value)


def number(value: Fraction) -> str:
    """Exact if that is short."""
    return written if len(written := text(value)) <= 9 else f"≈{decimal(value, 4)}"


def exact_ticks(axis: Any, values: Iterable[Fraction], span: Fraction, gaps: int = 12) -> None:
    """Ticks at exact values, leaving out those that would overlap."""
    kept: list[Fraction] = []
    for value in sorted(set(values)):
        if not kept or value - kept[-1] >= span / gaps:
            kept.append(value)
    axis.set_ticks([ink(value) for value in kept], [number(value) for value in kept])


def legend(ax: Axes, columns: int = 3) -> None:
    """Below the plot, where it hides nothing."""
    from matplotlib.transforms import ScaledTranslation

    below = ax.transAxes + ScaledTranslation(0, -0.5, ax.figure.dpi_scale_trans)
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below}
    ax.legend(frameon=False, fontsize="small", ncols=columns, **place)  # type: ignore[call-overload]


def dots(ax: Axes, points: Iterable[tuple[Any, Any]], colour: str, *, closed: bool = True) -> None:
    """A closed dot is a value taken, and an open one a limit."""
    for x, y in points:
        face = colour if closed else "white"
        ax.plot(ink(x), ink(y), "o", color=colour, mfc=face, zorder=4 + closed, clip_on=False)

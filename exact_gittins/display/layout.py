"""Where a lattice's points go on the page, for plots and for TikZ alike."""

from __future__ import annotations

from collections import Counter

from ..filtrations.f4 import f4_failures
from ..filtrations.filtration import Filtration
from ..filtrations.lattice import Lattice, Point, highest, lowest
from ..probability.numbers import counted
from ..probability.partition import Partition

MOST_POINTS = 64
"""A larger lattice cannot be drawn legibly with its partitions."""


def positions(lattice: Lattice) -> dict[Point, tuple[float, float]]:
    """A grid for one or two arms. For more, the Hasse diagram, with a row for each Σs_i."""
    if len(lattice.horizon) <= 2:
        return {point: (point[0], sum(point[1:])) for point in lattice.points}
    sizes, placed = Counter(map(sum, lattice.points)), Counter[int]()
    places: dict[Point, tuple[float, float]] = {}
    for point in lattice.points:
        row = sum(point)
        places[point] = placed[row] + (max(sizes.values()) - sizes[row]) / 2, row
        placed[row] += 1
    return places


def broken_squares(filtration: Filtration) -> list[tuple[Point, Point, Point, Point]]:
    """The corners, in turn, of each unit square on which F4 fails."""
    pairs = (failure.points for failure in f4_failures(filtration))
    return [(lowest(s, r), s, highest(s, r), r) for s, r in pairs]


def node_text(known: Partition, width: int) -> list[str]:
    """A partition in at most two lines of about that width, or else its number of atoms."""
    lines = [""]
    for block in known.blocks[:32]:
        atom = f"{{{','.join(block[:32])}}}"
        if lines[-1] and len(lines[-1]) + len(atom) >= width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {atom}".lstrip()
    fits = len(known.space) <= 32 and len(lines) <= 2 and max(map(len, lines)) <= width
    return lines if fits else [counted(len(known), "atom")]

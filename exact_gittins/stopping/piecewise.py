"""Exact piecewise linear functions of the retirement reward m ≥ 0.

They are right-continuous and may jump, so the class also holds step functions (such as a slope)
and the value of a policy whose retirement time depends on m. The pieces are kept in a canonical
form, so ``==`` decides equality for every m at once.
"""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from ..displayed import Displayed
from ..errors import InputError
from ..probability.numbers import Number, exact, non_negative, text

ZERO, ONE = Fraction(0), Fraction(1)


class Piece(NamedTuple):
    """The line ``intercept + slope·m``, from ``start`` up to the next piece."""

    start: Fraction
    intercept: Fraction
    slope: Fraction

    def at(self, m: Fraction) -> Fraction:
        """The line's value."""
        return self.intercept + self.slope * m if self.slope else self.intercept

    def __str__(self) -> str:
        factor = "m" if abs(self.slope) == 1 else f"{text(abs(self.slope))}·m"
        if not self.slope:
            return text(self.intercept)
        if not self.intercept:
            return factor if self.slope > 0 else f"-{factor}"
        return f"{text(self.intercept)} {'+' if self.slope > 0 else '-'} {factor}"


class PiecewiseLinear(Displayed):
    """A function on [0, ∞) with finitely many rational pieces.

    >>> f = PiecewiseLinear.line(1, "1/2").max(PiecewiseLinear.line(0, 1))
    >>> f
    PiecewiseLinear(1 + 1/2·m on [0, 2); m on [2, ∞))
    >>> f("1/2"), f.slope(2)
    (Fraction(5, 4), Fraction(1, 1))
    """

    def __init__(self, pieces: Iterable[Piece]) -> None:
        """From pieces in order, the first at 0. Of two with one start, the later counts."""
        kept: list[Piece] = []
        for piece in pieces:
            if kept and kept[-1].start == piece.start:
                kept.pop()
            if not kept or kept[-1].slope != piece.slope or kept[-1].intercept != piece.intercept:
                kept.append(piece)
        if not kept or kept[0].start:
            raise InputError("the first piece of a function must start at 0")
        self.pieces = tuple(kept)

    @classmethod
    def line(cls, intercept: Number, slope: Number = 0) -> PiecewiseLinear:
        """m ↦ intercept + slope·m."""
        return cls([Piece(ZERO, exact(intercept), exact(slope))])

    @classmethod
    def combination(cls, terms: Iterable[tuple[Fraction, PiecewiseLinear]]) -> PiecewiseLinear:
        """The sum of ``factor × function`` over the terms."""
        changes = []
        for factor, function in terms:
            before = Piece(ZERO, ZERO, ZERO)
            for piece in function.pieces:
                shift, turn = piece.intercept - before.intercept, piece.slope - before.slope
                changes.append(Piece(piece.start, factor * shift, factor * turn))
                before = piece
        changes.sort(key=lambda change: change.start)
        return cls(
            itertools.accumulate(
                changes, lambda a, b: Piece(b.start, a.intercept + b.intercept, a.slope + b.slope)
            )
        )

    @property
    def breakpoints(self) -> tuple[Fraction, ...]:
        """Where each piece starts, 0 included."""
        return tuple(piece.start for piece in self.pieces)

    def _piece(self, m: Fraction) -> Piece:
        return self.pieces[bisect.bisect_right(self.pieces, m, key=lambda piece: piece.start) - 1]

    def at(self, m: Fraction) -> Fraction:
        """The value at a number that is exact and non-negative already."""
        return self._piece(m).at(m)

    def __call__(self, m: Number) -> Fraction:
        return self.at(non_negative(m, "m"))

    def slope(self, m: Number) -> Fraction:
        """The right derivative at m."""
        return self._piece(non_negative(m, "m")).slope

    def derivative(self) -> PiecewiseLinear:
        """The right derivative, a step function."""
        return PiecewiseLinear(Piece(piece.start, piece.slope, ZERO) for piece in self.pieces)

    def integral(self) -> PiecewiseLinear:
        """m ↦ the integral of this step function from 0 to m."""
        pieces = [Piece(ZERO, ZERO, ZERO)]
        for start, height, slope in self.pieces:
            if slope:
                raise InputError("only a step function has a piecewise linear integral")
            pieces.append(Piece(start, pieces[-1].at(start) - height * start, height))
        return PiecewiseLinear(pieces)

    def _beside(self, other: PiecewiseLinear) -> Iterator[tuple[Fraction, Piece, Piece]]:
        """Each breakpoint of either function, with the two pieces that hold from there."""
        ours, theirs, i, j = self.pieces, other.pieces, 0, 0
        yield ZERO, ours[0], theirs[0]
        while i + 1 < len(ours) or j + 1 < len(theirs):
            start = min(piece.start for piece in (*ours[i + 1 : i + 2], *theirs[j + 1 : j + 2]))
            i += i + 1 < len(ours) and ours[i + 1].start == start
            j += j + 1 < len(theirs) and theirs[j + 1].start == start
            yield start, ours[i], theirs[j]

    def max(self, other: PiecewiseLinear) -> PiecewiseLinear:
        """The pointwise maximum."""
        stretches = list(self._beside(other))
        ends = [*(start for start, _, _ in stretches[1:]), None]
        pieces = []
        for (start, one, two), end in zip(stretches, ends, strict=True):
            flat, steep = (one, two) if one.slope <= two.slope else (two, one)
            if flat.slope == steep.slope:
                pieces.append(Piece(start, max(one.intercept, two.intercept), one.slope))
                continue
            crossing = (flat.intercept - steep.intercept) / (steep.slope - flat.slope)
            if crossing > start:
                pieces.append(Piece(start, flat.intercept, flat.slope))
            if end is None or crossing < end:
                pieces.append(Piece(max(start, crossing), steep.intercept, steep.slope))
        return PiecewiseLinear(pieces)

    def min(self, other: PiecewiseLinear) -> PiecewiseLinear:
        """The pointwise minimum."""
        return -(-self).max(-other)

    def until(self, level: Fraction, then: PiecewiseLinear) -> PiecewiseLinear:
        """This function below ``level``, and the other from there on."""
        first = then._piece(level)._replace(start=level)
        below = [piece for piece in self.pieces if piece.start < level]
        return PiecewiseLinear([*below, first, *(p for p in then.pieces if p.start > level)])

    def __add__(self, other: PiecewiseLinear | Number) -> PiecewiseLinear:
        if not isinstance(other, PiecewiseLinear):
            shift = exact(other)
            return PiecewiseLinear(Piece(s, a + shift, b) for s, a, b in self.pieces)
        return PiecewiseLinear(
            Piece(start, one.intercept + two.intercept, one.slope + two.slope)
            for start, one, two in self._beside(other)
        )

    def __mul__(self, other: PiecewiseLinear | Number) -> PiecewiseLinear:
        if not isinstance(other, PiecewiseLinear):
            factor = exact(other)
            return PiecewiseLinear(Piece(s, a * factor, b * factor) for s, a, b in self.pieces)
        pieces = []
        for start, (_, a, b), (_, c, d) in self._beside(other):
            if b and d:
                raise InputError("the product of two sloping pieces is not linear")
            pieces.append(Piece(start, a * c, a * d + b * c))
        return PiecewiseLinear(pieces)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> PiecewiseLinear:
        return PiecewiseLinear(Piece(s, -a, -b) for s, a, b in self.pieces)

    def __sub__(self, other: PiecewiseLinear | Number) -> PiecewiseLinear:
        return self + -(other if isinstance(other, PiecewiseLinear) else exact(other))

    def __rsub__(self, other: Number) -> PiecewiseLinear:
        return -self + other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PiecewiseLinear) and self.pieces == other.pieces

    def __hash__(self) -> int:
        return hash(self.pieces)

    def __str__(self) -> str:
        ends = [*map(text, self.breakpoints[1:]), "∞"]
        parts = [f"{p} on [{text(p.start)}, {e})" for p, e in zip(self.pieces, ends, strict=True)]
        if len(parts) > 8:
            parts[6:-1] = [f"{len(parts) - 7:,} more pieces"]
        return "; ".join(parts)

    def __repr__(self) -> str:
        return f"PiecewiseLinear({self})"


IDENTITY = PiecewiseLinear.line(0, 1)
"""m ↦ m, the value of retiring at once."""


def probes(breakpoints: Iterable[Fraction]) -> Sequence[Fraction]:
    """0, each breakpoint, and one point of each gap and of the last ray, in order.

    Breakpoints stand at the even positions. These points decide, for every m ≥ 0, a statement
    that is constant on each gap, or an equality whose sides are linear from each breakpoint up to
    the next. They do not decide a linear inequality.

    >>> [str(m) for m in probes([Fraction(2)])]
    ['0', '1', '2', '3']
    """
    points = sorted({ZERO, *breakpoints})
    gaps = [(a + b) / 2 for a, b in itertools.pairwise(points)] + [points[-1] + 1]
    return [m for pair in zip(points, gaps, strict=True) for m in pair]

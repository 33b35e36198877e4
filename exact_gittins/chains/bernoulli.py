"""Beta-Bernoulli arms, and rigorous enclosures of their index.

A pull pays 1 with an unknown chance θ of law Beta(a, b), with mean μ. Against a sure rate λ, the
advantage of pulling once and then stopping optimally is

    G(a, b) = (1 − β)(μ − λ) + β (μ G⁺(a + 1, b) + (1 − μ) G⁺(a, b + 1)),

and the index, as a rate, is the λ at which G = 0. The recursion is cut after N pulls and closed in
two ways. From below, learning stops there: G⁺ ≥ (μ − λ)⁺. From above, θ is revealed there:
G⁺ ≤ E(θ − λ)⁺ ≤ (μ − λ)⁺ + min(s/2, s²/(4|μ − λ|)), where s² = 1/(4(a + b + 1)) bounds the
variance of θ. Both run on integers, one rounding down throughout and the other up. So each end of
an enclosure is proved, whatever N is; N grows until the ends are close.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..displayed import Displayed
from ..errors import InputError, located, quoted
from ..filtrations.filtration import integers
from ..probability.numbers import Number, discount_factor, non_negative, readable, text, whole
from ..size_limits import enforce
from .markov import Scale, scale_factor


@dataclass(frozen=True, repr=False)
class Enclosure(Displayed):
    """A number that is proved to lie from ``lower`` to ``upper``, on the named index scale."""

    lower: Fraction
    upper: Fraction
    scale: Scale

    def __str__(self) -> str:
        if self.lower == self.upper:
            return readable(self.lower)
        places = len(text(math.ceil(1 / (self.upper - self.lower))))
        low, high = math.floor(self.lower * 10**places), math.ceil(self.upper * 10**places)
        digits = [text(end).rjust(places + 1, "0") for end in (low, high)]
        return f"[{', '.join(f'{end[:-places]}.{end[-places:]}' for end in digits)}]"

    def __repr__(self) -> str:
        return f"Enclosure({self}, {self.scale} scale)"


class BernoulliArm(Displayed):
    """Trials with a Beta(a, b) success rate. From a flat prior, a = 1 + wins and b = 1 + losses.

    >>> found = BernoulliArm("A", 1, 1).index("0.9", digits=4, scale="rate")
    >>> Fraction("0.7028") < found.lower < found.upper < Fraction("0.7030")
    True
    """

    def __init__(self, name: str, a: Number, b: Number) -> None:
        self.name = str(name)
        with located(f"arm {quoted(self.name)}"):
            self.a, self.b = non_negative(a, "a"), non_negative(b, "b")
            if not (self.a and self.b):
                raise InputError("a and b must be positive; a flat prior has a = b = 1")

    def index(self, discount: Number, *, digits: int = 6, scale: Scale = "lump") -> Enclosure:
        """Bounds on the Gittins index that are less than 10^−digits apart."""
        beta, places = discount_factor(discount), whole(digits, "digits", least=1)
        factor = scale_factor(scale, beta)
        enforce("places", places, "the number of decimal places")
        # β^N is below 10^−digits by about this N.
        enforce("lookahead", math.ceil((places + 1) * 2 / (1 - beta)), "the look-ahead needed")
        grid = 10 ** (places + 2) * math.ceil(factor)
        low, high = math.floor(self.a / (self.a + self.b) * grid), grid  # μ ≤ index ≤ 1
        depth = 8
        while high - low > 20:
            width = high - low
            for guess in (low + width // 2, low + width // 4, high - width // 4):
                if self._advantage(beta, Fraction(guess, grid), grid, depth, above=False) >= 0:
                    low = guess
                elif self._advantage(beta, Fraction(guess, grid), grid, depth, above=True) <= 0:
                    high = guess
                if high - low < width:
                    break
            else:
                depth += depth // 2
        return Enclosure(Fraction(low, grid) * factor, Fraction(high, grid) * factor, scale)

    def _advantage(self, beta: Fraction, rate: Fraction, grid: int, depth: int, above: bool) -> int:
        """A bound on G at the root, from above or below, in units too small to matter."""
        p, q = beta.as_integer_ratio()
        unit = grid * 4 * math.ceil(1 / (1 - beta))
        level = int(rate * unit)
        one = math.lcm(self.a.denominator, self.b.denominator)
        a, b = int(self.a * one), int(self.b * one)

        def divide(top: Any, bottom: int) -> Any:
            return -(-top // bottom) if above else top // bottom

        # Every G lies within ±2 units and is multiplied by at most the larger of n and q.
        wins = integers(
            [a + k * one for k in range(depth + 1)], 4 * unit * max(a + b + depth * one, q)
        )
        n = a + b + depth * one
        gaps = divide(wins * unit, n) - level
        gain = np.maximum(gaps, 0)
        if above:
            spread = 16 * (n // one + 1)
            half = unit // math.isqrt(spread) + 1
            # A gap is rounded by less than 1, so its true size is above |gap| − 1.
            slack = [
                min(half, unit**2 // (spread * max(abs(gap) - 1, 1)) + 1) for gap in gaps.tolist()
            ]
            gain = gain + np.array(slack, dtype=gain.dtype)
        for pulls in reversed(range(depth)):
            n, wins, gain = a + b + pulls * one, wins[:-1], np.maximum(gain, 0)
            later = divide(wins * gain[1:] + (n - wins) * gain[:-1], n)
            gain = divide((q - p) * (divide(wins * unit, n) - level) + p * later, q)
        return int(gain[0])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BernoulliArm) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.name, self.a, self.b))

    def __repr__(self) -> str:
        return f"BernoulliArm({self.name}: Beta({text(self.a)}, {text(self.b)}))"


def bernoulli_table(
    discount: Number,
    a: Iterable[Number],
    b: Iterable[Number],
    *,
    digits: int = 4,
    scale: Scale = "lump",
) -> dict[tuple[Number, Number], Enclosure]:
    """The index for every pair of the given a and b."""
    columns = list(b)
    return {
        (x, y): BernoulliArm("table", x, y).index(discount, digits=digits, scale=scale)
        for x in a
        for y in columns
    }

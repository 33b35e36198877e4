"""Independent arms that never end. Their filtration has F4, so the paper's theorems solve them."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn

from ..allocation.formulas import whittle_integral
from ..allocation.model import read_names
from ..allocation.solution import AtomValues, Solution
from ..displayed import Displayed
from ..errors import InputError, quoted
from ..filtrations.lattice import Point, PointLike, read_point
from ..probability.numbers import Number, discount_factor, non_negative, text
from .bernoulli import BernoulliArm, Enclosure
from .markov import MarkovArm, Scale


class NotFiniteError(InputError, AttributeError):
    """Arms that never end were given where a finite model is needed."""

    def __init__(self, message: str = "") -> None:
        super().__init__(
            message
            or "these arms never end, and this needs a finite model; cut them with --unroll N, "
            "or in Python with unroll(bandit, N).model"
        )


class Bandit(Displayed):
    """Independent Markov chain and Bernoulli arms, with a discount.

    >>> risky = MarkovArm("risky", [["1/2", "1/2"], [0, 1]], rewards=[1, 3])
    >>> Bandit([risky, MarkovArm("safe", [[1]], [2])], "3/4").solve().atoms[0].optimal
    Fraction(44, 5)
    """

    def __init__(
        self,
        arms: Iterable[MarkovArm | BernoulliArm],
        discount: Number,
        *,
        name: str = "",
        description: str = "",
    ) -> None:
        self.name, self.description = name, description
        self.arms = tuple(arms)
        self.names = read_names(self.arms, MarkovArm, BernoulliArm)
        self.discount = discount_factor(discount)

    def indices(self, *, scale: Scale = "lump", digits: int = 6) -> dict[str, dict[Any, Enclosure]]:
        """The index by arm and state. A chain's are exact. A Bernoulli arm has one state."""
        found: dict[str, dict[Any, Enclosure]] = {}
        for arm in self.arms:
            if isinstance(arm, BernoulliArm):
                index = arm.index(self.discount, digits=digits, scale=scale)
                found[arm.name] = {f"Beta({text(arm.a)}, {text(arm.b)})": index}
            else:
                pairs = zip(arm.states, arm.indices(self.discount, scale=scale), strict=True)
                found[arm.name] = {state: Enclosure(x, x, scale) for state, x in pairs}
        return found

    def chains(self, start: PointLike | None = None) -> tuple[list[MarkovArm], Point]:
        """The arms, which must all be finite chains, and a state of each (default: its start)."""
        chains = [arm for arm in self.arms if isinstance(arm, MarkovArm)]
        for arm in self.arms:
            if isinstance(arm, BernoulliArm):
                raise InputError(
                    f"arm {quoted(arm.name)} is a Bernoulli arm, with infinitely many states; "
                    "use the index command for its index, or cut it with --unroll N"
                )
        if start is None:
            return chains, tuple(arm.start for arm in chains)
        states = zip(chains, read_point(start, "start", len(chains)), strict=True)
        return chains, tuple(
            arm.position(x, f"start of arm {quoted(arm.name)}") for arm, x in states
        )

    def solve(self, start: PointLike | None = None, retirement: Number = 0) -> Solution:
        """The optimum by Whittle's formula, without building the product of the chains.

        This relies on Theorems 7.1 and 8.1, so it is no check of them. ``start`` lists states.
        """
        (chains, states), lump = self.chains(start), non_negative(retirement, "retirement")
        values = [
            arm.value(self.discount, arm.states[x]) for arm, x in zip(chains, states, strict=True)
        ]
        indices = tuple(value.breakpoints[-1] for value in values)
        product = reduce(operator.mul, [value.derivative() for value in values])
        optimum = whittle_integral(product, max(indices))(lump)
        atom = AtomValues((), Fraction(1), indices, optimum, optimum, optimum, optimum, optimum)
        return Solution(self.names, states, lump, "own", (atom,), relies_on_theorem=True)

    @property
    def filtration(self) -> NoReturn:
        """Refused, like all that only a finite model has."""
        raise NotFiniteError

    space = lattice = horizon = stopping_problem = filtration

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Bandit) and (self.arms, self.discount) == (
            other.arms,
            other.discount,
        )

    def __hash__(self) -> int:
        return hash((self.arms, self.discount))

    def __repr__(self) -> str:
        head = f"Bandit {self.name}".rstrip() + f": β = {text(self.discount)}, independent arms"
        return "\n  ".join([head, *map(repr, self.arms)])

"""Decide a claim for every table of non-negative predictable rewards, at one start and M = 0."""

from __future__ import annotations

import os
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Literal

from exact_gittins.allocation.bellman import optimal_value
from exact_gittins.allocation.formulas import decreasing_function, whittle_function
from exact_gittins.allocation.index_policies import index_value
from exact_gittins.allocation.model import Model
from exact_gittins.allocation.template import Template
from exact_gittins.displayed import Displayed
from exact_gittins.errors import require_extra, unknown_name
from exact_gittins.files.reading import finite
from exact_gittins.filtrations.lattice import Point, PointLike, point_text
from exact_gittins.probability.numbers import Number, non_negative, text

from ..counterexamples.counterexample import Counterexample
from ..counterexamples.guided import climb
from ..counterexamples.shrinking import smaller_rewards, smallest
from ..counterexamples.target import POLICY, Target, read_claim
from .encoding import Encoding, OutOfTimeError, time_left
from .layers import inequalities_hold, rewards_are_layered

PROVABLE = {
    POLICY: "every index policy is optimal",
    "thm-7.1-value": "the decreasing-rewards formula gives the optimum",
    "thm-8.1": "Whittle's formula gives the optimum",
}
Result = Literal["proved", "refuted", "undecided"]


class DisagreementError(RuntimeError):
    """Z3's solution is not what the engine finds for the same rewards, so the encoding is wrong."""


@dataclass(frozen=True, repr=False)
class Proof(Displayed):
    """What ``prove`` found. It is true in an ``if`` only when proved."""

    result: Result
    claim: str
    scope: str
    method: str
    counterexample: Counterexample | None = None
    tails: bool = False
    """Whether the tails were free. If not they were 0, whatever the model's own are."""

    def __bool__(self) -> bool:
        return self.result == "proved"

    @property
    def settled(self) -> bool:
        """Whether the claim was proved or refuted."""
        return self.result != "undecided"

    def summary(self) -> list[str]:
        """The answer, its scope and its method."""
        answer = {
            "proved": "Proved: {0} for all rewards{1}.",
            "refuted": "Refuted: it is not true for all rewards{1} that {0}.",
            "undecided": "Undecided at the time limit: whether {0} for all rewards{1}.",
        }
        return [
            answer[self.result].format(PROVABLE[self.claim], "" if self.tails else " with tails 0"),
            f"Scope: {self.scope}.",
            f"Method: {self.method}.",
        ]

    def as_json(self) -> dict[str, Any]:
        """The result as plain data."""
        model = None if self.counterexample is None else self.counterexample.as_json()
        return {
            "result": self.result,
            "claim": self.claim,
            "scope": self.scope,
            "method": self.method,
            "model": model,
        }


def describe(lengths: Point, tails: bool, discount: Fraction, start: Point) -> str:
    """The family of models in words."""
    return (
        f"all non-negative predictable rewards with list lengths {point_text(lengths)} and "
        f"{'any tails' if tails else 'tails 0'}, at β = {text(discount)}, "
        f"start {point_text(start)} and M = 0"
    )


def deadline_after(seconds: Number) -> float:
    """The clock's reading after so many seconds."""
    return time.monotonic() + float(min(non_negative(seconds, "seconds"), Fraction(10**9)))


def _guesses(template: Template, discount: Fraction, target: Target) -> Iterator[Model]:
    """A few promising tables. They often refute at once, and play no part in a proof."""
    rng = random.Random(0)
    for seed in range(3 if template.slots else 0):
        table = [rng.randint(0, 9) for _ in template.slots]
        if target.claim.id == POLICY:
            table = climb(seed, template, discount, target, 30, table)[1]
        yield template.model(table, discount)


def _gap(encoding: Encoding, claim: str, start: Point, atom: int) -> Any:
    optimum = encoding.optimum(start, atom)
    if claim == POLICY:
        return encoding.played(start, atom) < optimum
    return (encoding.whittle if claim == "thm-8.1" else encoding.decreasing)(start, atom) != optimum


def decide(
    template: Template, discount: Fraction, claim: str, start: Point, deadline: float
) -> tuple[Result, str, Model | None]:
    """The result, the method, and a failing model if there is one."""
    target = Target(read_claim(claim), ("F4",), start=start, retirement=Fraction(0))
    try:
        if inequalities_hold(template, discount, start, claim == "thm-8.1", deadline) and (
            rewards_are_layered(template, discount, start, deadline)
        ):
            return (
                "proved",
                "Bellman's inequalities for every order of the indices, with (3.15) by Z3",
                None,
            )
        for model in _guesses(template, discount, target):
            if is_wrong(model, claim, start):
                return "refuted", "a guided guess, confirmed by the engine", model
            time_left(deadline)
        for atom in range(len(template.filtration[start])):
            encoding = Encoding(template, discount, deadline)
            if (solution := encoding.solve(_gap(encoding, claim, start, atom))) is not None:
                model = template.model(encoding.table(solution), discount)
                if not is_wrong(model, claim, start):
                    raise DisagreementError(f"the engine finds no failure of {claim} on\n{model}")
                return "refuted", "Z3, confirmed by the engine", model
    except OutOfTimeError:
        return "undecided", "none finished; raise --seconds", None
    return "proved", "Z3, on the direct encoding in linear real arithmetic", None


def is_wrong(model: Model, claim: str, start: Point) -> bool:
    """Whether the engine finds the index value, or the formula, off the optimum at M = 0."""
    if claim == POLICY:
        return index_value(model, start) != optimal_value(model, start)
    formula = whittle_function if claim == "thm-8.1" else decreasing_function
    return formula(model, start)(0) != optimal_value(model, start)


def as_counterexample(model: Model, claim: str, start: Point, name: str) -> Counterexample:
    """A failing model of the family, under a name."""
    target = Target(read_claim(claim), ("F4",), start=start, retirement=Fraction(0))
    return Counterexample.of(model.replace(name=name), target)


def prove(
    model: Model | str | os.PathLike[str],
    claim: str = POLICY,
    *,
    tails: bool = False,
    start: PointLike | None = None,
    seconds: Number = 60,
) -> Proof:
    """Decide a claim for all rewards, keeping a model's filtration, discount and list lengths.

    ``claim`` is ``thm-7.1-policy``, ``thm-7.1-value`` or ``thm-8.1``. It needs the extra ``prove``.

    >>> prove("shared-coin").result, prove("two-coins").result
    ('refuted', 'proved')
    """
    require_extra("z3", "prove")
    if claim not in PROVABLE:
        raise unknown_name("provable claim", claim, PROVABLE)
    read = finite(model)
    template, first = Template.of(read, tails), read.lattice.clip(read.filtration.point(start))
    deadline = deadline_after(seconds)
    result, method, found = decide(template, read.discount, claim, first, deadline)
    counterexample = None
    if found is not None:
        changes = [partial(smaller_rewards, tails=tails)]
        small = smallest(found, lambda x: is_wrong(x, claim, first), changes, deadline=deadline)
        counterexample = as_counterexample(small, claim, first, f"{read.name or 'model'}-refuted")
    return Proof(
        result,
        claim,
        describe(template.lengths, tails, read.discount, first),
        method,
        counterexample,
    )

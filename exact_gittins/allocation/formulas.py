"""The paper's formulas for the value, as functions of the retirement reward M.

They are computed from single arms alone, whether or not F4 holds. Under F4 each equals Φ.
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce

from ..errors import takes_model
from ..filtrations.lattice import PointLike
from ..probability.numbers import Time, power
from ..probability.partition import Partition
from ..stopping.piecewise import IDENTITY, ZERO, Piece, PiecewiseLinear
from ..stopping.random_function import RandomFunction
from .model import Arm, Model
from .timeline import timelines


def series_form(
    known: Partition, discount: Fraction, sequences: Sequence[Sequence[Fraction]]
) -> RandomFunction:
    """M ↦ (1 − β) E[Σ_t β^t (M ∨ x_t) | G], for a sequence x per outcome, whose end repeats."""
    (p, q), last = discount.as_integer_ratio(), max(map(len, sequences)) - 1
    shares = [(q - p) * p**t * q ** (last - t - 1) for t in range(last)] + [p**last]  # of q^last
    functions = []
    for cell, mass in zip(known.cells, known.weights, strict=True):
        weights: Counter[tuple[int, int]] = Counter()
        for k in cell:
            terms, weight = sequences[k], known.space.weights[k]
            for time, share in enumerate(shares):
                weights[terms[min(time, len(terms) - 1)].as_integer_ratio()] += weight * share
        functions.append(
            PiecewiseLinear.combination(
                (Fraction(weight, mass * q**last), _at_least(Fraction(*level)))
                for level, weight in weights.items()
            )
        )
    return RandomFunction.from_atoms(known, functions)


def _at_least(level: Fraction) -> PiecewiseLinear:
    return PiecewiseLinear.line(level).until(level, IDENTITY)


def integral_term(
    discount: Fraction, time: Callable[[Fraction], Time], jumps: Iterable[Fraction]
) -> PiecewiseLinear:
    """M ↦ M + ∫_M^∞ (1 − β^τ(m)) dm, for a step function τ that is 0 from its last jump on."""
    levels = sorted({ZERO, *jumps})
    steps = PiecewiseLinear(Piece(m, 1 - power(discount, time(m)), ZERO) for m in levels)
    area = steps.integral()
    return IDENTITY - area + area.at(levels[-1])


@takes_model
def decreasing_function(model: Model, start: PointLike | None = None) -> RandomFunction:
    """The decreasing-rewards value (4.20): M ↦ (1 − β) E[Σ_t β^t (M ∨ N(t; s)) | F(s)].

    >>> from exact_gittins import load
    >>> decreasing_function(load("shared-coin"))(0)
    RandomVariable(8/5)
    """
    first = model.filtration.point(start)
    sequences = [line.surrenders for line in timelines(model, first)]
    return series_form(model.filtration[first], model.discount, sequences)


@takes_model
def whittle_function(model: Model, start: PointLike | None = None) -> RandomFunction:
    """Whittle's formula (8.2): M ↦ K − ∫_M^K Π_i ∂V_i(s_i; m) dm below K, and M from there on.

    >>> from exact_gittins import load
    >>> whittle_function(load("shared-coin"))(0)
    RandomVariable(13/8)
    """
    slopes = [
        model.stopping_problem(arm).value(time).derivative()
        for arm, time in enumerate(model.filtration.point(start))
    ]
    return reduce(operator.mul, slopes).apply(whittle_integral, model.bound)


def whittle_integral(product: PiecewiseLinear, bound: Fraction) -> PiecewiseLinear:
    """(8.2), from the product of the arms' slopes and the bound K."""
    area = product.integral()
    return (area + (bound - area.at(bound))).until(bound, IDENTITY)


@takes_model
def companion(model: Model, start: PointLike | None = None) -> Model:
    """The model of Theorem 7.1 with rewards (1 − β) × the envelope since the start.

    They decrease from the start on. Earlier pulls, which a player at the start never makes, pay
    (1 − β) × the index.
    """
    arms = []
    for name, first, last in zip(
        model.names, model.filtration.point(start), model.horizon, strict=True
    ):
        problem = model.stopping_problem(name)
        rewards = [
            (1 - model.discount) * problem.envelope(min(first, t), t) for t in range(last + 1)
        ]
        arms.append(Arm(name, rewards[:-1], rewards[-1]))
    return model.replace(arms=arms)

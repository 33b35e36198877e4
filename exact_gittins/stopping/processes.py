"""The processes Z and U that Sections 2 and 3 build from one arm."""

from __future__ import annotations

from fractions import Fraction

from ..probability.variable import RandomVariable
from .problem import StoppingProblem


def snell(arm: StoppingProblem, time: int, m: Fraction) -> RandomVariable:
    """Z(t; m), in the form (2.5)."""
    return arm.earned(time) + arm.discount**time * arm.value(time)(m)


def surplus(arm: StoppingProblem, start: int, time: int) -> RandomVariable:
    """U(θ) of Proposition 3.4: the true rewards less the decreasing ones, past and to come."""
    beta, low = arm.discount, arm.envelope(start, time)
    past = (
        beta**u * (arm.reward(u) - (1 - beta) * arm.envelope(start, u)) for u in range(start, time)
    )
    return sum(past, beta**time * (arm.value(time)(low) - low))

"""Random piecewise linear functions of m, such as V(t; ·) and Φ(s; ·)."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from ..probability.numbers import Number, non_negative
from ..probability.partition import Partition
from ..probability.variable import OutcomeMap, RandomVariable
from .piecewise import PiecewiseLinear

Operand: TypeAlias = "OutcomeMap[Any] | PiecewiseLinear | Number"


class RandomFunction(OutcomeMap[PiecewiseLinear]):
    """A piecewise linear function for each outcome.

    ``v["H"]`` is one function, and ``v(m)`` the random variable of the values at m.
    """

    @staticmethod
    def _read(value: Any) -> PiecewiseLinear:
        return value if isinstance(value, PiecewiseLinear) else PiecewiseLinear.line(value)

    @staticmethod
    def _write(value: Any) -> str:
        return f"({value})"

    def _each(self, operation: Callable[..., Any], *operands: Operand) -> list[Any]:
        """Apply an operation outcome by outcome, once for each distinct choice of objects."""
        rows: list[Sequence[object]] = [self.row]
        for operand in operands:
            if isinstance(operand, OutcomeMap):
                self.space.require_same(operand.space)
            rows.append(operand.row if isinstance(operand, OutcomeMap) else [operand] * len(self))
        done: dict[tuple[int, ...], Any] = {}
        results = []
        for arguments in zip(*rows, strict=True):
            if (key := tuple(map(id, arguments))) not in done:
                done[key] = operation(*arguments)
            results.append(done[key])
        return results

    def apply(self, operation: Callable[..., PiecewiseLinear], *others: Operand) -> RandomFunction:
        """``operation(f, *others)`` on each outcome."""
        return RandomFunction.from_row(self.space, self._each(operation, *others))

    def __call__(self, m: Number | RandomVariable) -> RandomVariable:
        if isinstance(m, RandomVariable):
            return RandomVariable.from_row(self.space, self._each(PiecewiseLinear.__call__, m))
        level = non_negative(m, "m")
        return RandomVariable.from_row(self.space, self._each(PiecewiseLinear.at, level))

    @property
    def breakpoints(self) -> set[Fraction]:
        """The breakpoints of all the functions."""
        return {m for f in {id(f): f for f in self.row}.values() for m in f.breakpoints}

    def derivative(self) -> RandomFunction:
        """The right derivative."""
        return self.apply(PiecewiseLinear.derivative)

    def given(self, known: Partition) -> RandomFunction:
        """The conditional expectation, for every m at once."""
        self.space.require_same(known.space)
        functions = {id(f): f for f in self.row}
        means = []
        for cell, mass in zip(known.cells, known.weights, strict=True):
            weights: Counter[int] = Counter()
            for k in cell:
                weights[id(self.row[k])] += self.space.weights[k]
            terms = [(Fraction(weight, mass), functions[key]) for key, weight in weights.items()]
            means.append(terms[0][1] if len(terms) == 1 else PiecewiseLinear.combination(terms))
        return RandomFunction.from_atoms(known, means)

    def max(self, other: RandomFunction | PiecewiseLinear) -> RandomFunction:
        """The pointwise maximum."""
        return self.apply(PiecewiseLinear.max, other)

    def __add__(self, other: Operand) -> RandomFunction:
        return self.apply(operator.add, other)

    def __sub__(self, other: Operand) -> RandomFunction:
        return self.apply(operator.sub, other)

    def __mul__(self, other: Operand) -> RandomFunction:
        return self.apply(operator.mul, other)

    __radd__ = __add__
    __rmul__ = __mul__

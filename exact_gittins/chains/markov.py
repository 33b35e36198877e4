"""Finite Markov chain arms, and the exact index of every state in O(n³) steps.

The states are taken in order of decreasing index (Varaiya, Walrand and Buyukkoc). Let C be those
taken so far, and let R(x) and T(x) be the expected discounted reward and time from x until the
chain is next outside C. The next state is the one outside C with the greatest R/T, and that ratio
is its index as a rate. Adding a state to C is one pivot on the matrix [I − βP | r | 1], whose last
two columns hold R and T. Bareiss's exact division keeps the entries integers of modest size.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, NamedTuple, TypeAlias

import networkx as nx

from ..displayed import Displayed
from ..errors import InputError, located, quoted, unknown_name
from ..probability.numbers import Number, brief, discount_factor, non_negative, whole
from ..stopping.piecewise import ONE, ZERO, Piece, PiecewiseLinear

Scale: TypeAlias = Literal["lump", "rate"]


def scale_factor(scale: str, discount: Fraction) -> Fraction:
    """What turns a rate into an index on the given scale."""
    if scale not in ("lump", "rate"):
        raise unknown_name("scale", scale, ("lump", "rate"))
    return ONE if scale == "rate" else 1 / (1 - discount)


class MarkovArm(Displayed):
    """A pull pays the reward of the current state, and the chain then moves.

    ``transitions`` is a list of rows, a NumPy array, a sympy matrix, or a networkx graph whose
    edges have a ``probability`` (or ``weight``). A graph's nodes may carry their ``reward``.

    >>> arm = MarkovArm("A", [["1/2", "1/2"], [0, 1]], rewards=[1, 3])
    >>> arm.indices("1/2", scale="rate")
    (Fraction(5, 3), Fraction(3, 1))
    """

    def __init__(self, name: str, transitions: Any, rewards: Any = None, start: object = 0) -> None:
        self.name = str(name)
        with located(f"arm {quoted(self.name)}"):
            self.states: tuple[object, ...] = ()
            if isinstance(transitions, nx.Graph):
                self.states = tuple(transitions)
                transitions, rewards = _from_graph(transitions, rewards)
            self.transitions = _read_matrix(transitions)
            self.states = self.states or tuple(range(len(self.transitions)))
            self.rewards = tuple(
                non_negative(reward, f"reward of state {state}")
                for state, reward in enumerate(_entries(rewards, "rewards"))
            )
            if len(self.rewards) != len(self.states):
                raise InputError(
                    f"there are {len(self.states)} states but {len(self.rewards)} rewards; "
                    "give one reward for each state"
                )
            self.start = self.position(start, "start")

    def position(self, state: object, name: str = "state") -> int:
        """A state's position, from a graph's node or from the position itself."""
        if state in self.states and not isinstance(state, bool):
            return self.states.index(state)
        if (position := whole(state, name)) >= len(self.states):
            raise InputError(f"{name}: expected a position below {len(self.states)}, got {state}")
        return position

    def indices(self, discount: Number, *, scale: Scale = "lump") -> tuple[Fraction, ...]:
        """The Gittins index of each state."""
        beta = discount_factor(discount)
        factor = scale_factor(scale, beta)
        return tuple(stage.rate * factor for stage in sorted(_stages(self, beta)))

    def value(self, discount: Number, state: object = None) -> PiecewiseLinear:
        """V(state; ·), by default at the start."""
        beta, x = discount_factor(discount), self.start if state is None else self.position(state)
        pieces, floor = [], ZERO
        for stage in reversed(_stages(self, beta)):
            if x not in stage.totals:
                break
            reward, time = (Fraction(total, stage.divisor) for total in stage.totals[x])
            pieces.append(Piece(floor, reward, 1 - (1 - beta) * time))
            floor = stage.rate / (1 - beta)
        return PiecewiseLinear([*pieces, Piece(floor, ZERO, ONE)])

    def stopping_set(self, discount: Number, state: object = None) -> tuple[object, ...]:
        """The states of no greater index. Stopping at the next visit to them attains the index."""
        indices = self.indices(discount)
        level = indices[self.start if state is None else self.position(state)]
        return tuple(y for y, index in zip(self.states, indices, strict=True) if index <= level)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MarkovArm) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.name, self.rewards))

    def __repr__(self) -> str:
        return f"MarkovArm({self.name}: {len(self.states)} states, start {self.states[self.start]})"


class _Stage(NamedTuple):
    """One state joins C. ``totals`` has R and T, times ``divisor``, for each state now in C."""

    state: int
    rate: Fraction
    totals: dict[int, tuple[int, int]]
    divisor: int


@lru_cache(maxsize=32)
def _stages(arm: MarkovArm, discount: Fraction) -> list[_Stage]:
    rows = []
    for x, (chances, reward) in enumerate(zip(arm.transitions, arm.rewards, strict=True)):
        row = [*(int(x == y) - discount * chance for y, chance in enumerate(chances)), reward, ONE]
        common = math.lcm(*(entry.denominator for entry in row))
        rows.append([entry.numerator * (common // entry.denominator) for entry in row])
    waiting, divisor = list(range(len(rows))), 1
    stages: list[_Stage] = []
    while waiting:
        best = waiting[0]
        for x in waiting:
            if rows[x][-2] * rows[best][-1] > rows[best][-2] * rows[x][-1]:
                best = x
        column = waiting.index(best)
        del waiting[column]
        pivot_row = rows[best]
        pivot = pivot_row.pop(column)
        for x, entries in enumerate(rows):
            if x != best:
                lead = entries.pop(column)
                pairs = zip(entries, pivot_row, strict=True)
                rows[x] = [(entry * pivot - lead * other) // divisor for entry, other in pairs]
        divisor = pivot
        taken = [best, *(stage.state for stage in stages)]
        totals = {x: (rows[x][-2], rows[x][-1]) for x in taken}
        stages.append(_Stage(best, Fraction(*totals[best]), totals, divisor))
    return stages


def _entries(values: Any, name: str) -> list[Any]:
    if isinstance(values, str | Mapping) or not hasattr(values, "__len__"):
        raise InputError(f"{name}: expected a list, got {quoted(values)}")
    return list(values)


def _read_matrix(matrix: Any) -> tuple[tuple[Fraction, ...], ...]:
    if getattr(matrix, "is_Matrix", False):  # Iterating a sympy matrix flattens it.
        matrix = matrix.tolist()
    rows = _entries(matrix, "transitions")
    if not rows:
        raise InputError("transitions: expected at least one row")
    return tuple(_read_row(row, state, len(rows)) for state, row in enumerate(rows))


def _read_row(entries: Iterable[object], state: int, size: int) -> tuple[Fraction, ...]:
    place = f"transitions, row {state} (counting from 0)"
    row = tuple(
        non_negative(entry, f"{place}, column {column}")
        for column, entry in enumerate(_entries(entries, place))
    )
    if len(row) != size:
        raise InputError(f"{place}: it has {len(row)} entries; the matrix must be {size} × {size}")
    if gap := ONE - sum(row):
        raise InputError(
            f"{place}: it sums to {brief(ONE - gap)}, which is {brief(abs(gap))} "
            f"{'short of' if gap > 0 else 'more than'} 1; write exact fractions such as 1/3"
        )
    return row


def _from_graph(graph: nx.Graph[Any], rewards: Any) -> tuple[list[list[object]], Sequence[object]]:
    if not graph.is_directed() or graph.is_multigraph():
        raise InputError("transitions: a graph must be a networkx DiGraph")

    def chance(x: object, y: object) -> object:
        edge = graph.get_edge_data(x, y, default={"probability": 0})
        if "probability" not in edge and "weight" not in edge:
            raise InputError(f"transitions: the edge {quoted((x, y))} has no 'probability'")
        return edge.get("probability", edge.get("weight"))

    if rewards is None:
        rewards = nx.get_node_attributes(graph, "reward")
    if isinstance(rewards, Mapping):
        for node in graph:
            if node not in rewards:
                raise InputError(f"rewards: the node {quoted(node)} has no 'reward'")
        rewards = [rewards[node] for node in graph]
    return [[chance(x, y) for y in graph] for x in graph], rewards

"""Strategies and policies as decision trees."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from ..allocation.bellman import optimal_policy
from ..allocation.index_policies import index_policy
from ..allocation.model import Model, View
from ..allocation.strategy import Policy, Strategy
from ..errors import takes_model
from ..filtrations.lattice import Point, PointLike, step
from ..probability.numbers import Number
from .diagrams import as_policy
from .style import COLOURS, GREY, canvas, event_label, label, number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_LEAVES, MOST_LEVELS = 8, 9


@dataclass
class _Node:
    """A choice, made once ``event`` is known."""

    words: str
    colour: str
    event: str
    children: list[_Node]

    @property
    def leaves(self) -> int:
        return sum(child.leaves for child in self.children) or 1

    @property
    def levels(self) -> int:
        return 1 + max((child.levels for child in self.children), default=0)


def _news(model: Model, parts: list[list[int]], point: Point, pulled: int | None) -> list[str]:
    """Each branch's event. Long ones are told by the pulled arm's next reward, if that will do."""
    if len(parts) == 1:
        return [""]
    events = [event_label(model.space.names(part), 12) for part in parts]
    if pulled is not None and any("+" in event or "…" in event for event in events):
        rewards = [model.reward(pulled, point[pulled]).row[part[0]] for part in parts]
        if len(set(rewards)) == len(parts):
            return [f"next: {number(reward)}" for reward in rewards]
    return events


def _branches(policy: Policy, cell: list[int], point: Point, time: int, room: int) -> list[_Node]:
    """The choices at a time, on the atoms inside an event, in at most ``room`` leaves."""
    model, paths, times = policy.strategy.model, policy.strategy.paths, policy.retires.row
    atoms: dict[int, list[int]] = {}
    for k in cell:
        atoms.setdefault(model.filtration[point].labels[k], []).append(k)
    rests = {(paths[k][min(time, len(paths[k]) - 1) :], times[k]) for k in cell}
    parts = (
        [cell] if len(rests) == 1 else list(atoms.values())
    )  # News that changes nothing is not drawn.
    if len(parts) > room or time == MOST_LEVELS:
        return [_Node("…", GREY, "", [])]
    pulled = paths[cell[0]][min(time, len(paths[cell[0]])) - 1] if time else None
    nodes, news = list[_Node](), _news(model, parts, point, pulled)
    for place, part in enumerate(parts):
        path, until = paths[part[0]], times[part[0]]
        arm = path[min(time, len(path) - 1)]
        event = news[place]
        name, colour = label(model.names[arm], 11), COLOURS[arm % len(COLOURS)]
        if until == time:
            nodes.append(_Node("retire", GREY, event, []))
        elif all(times[k] == math.inf and len(paths[k]) <= time + 1 for k in part):
            nodes.append(_Node(f"{name}\nfor ever", colour, event, []))
        else:
            share = (room - sum(node.leaves for node in nodes)) // (len(parts) - place)
            nodes.append(
                _Node(
                    name, colour, event, _branches(policy, part, step(point, arm), time + 1, share)
                )
            )
    return nodes


def _root(policy: Policy) -> _Node:
    everything = list(range(len(policy.strategy.paths)))
    first = _branches(policy, everything, policy.strategy.start, 0, MOST_LEAVES)
    return first[0] if len(first) == 1 else _Node("start", GREY, "", first)


def _draw(ax: Axes, node: _Node, left: float, level: int) -> None:
    x = left + node.leaves / 2
    for child in node.children:
        below = left + child.leaves / 2
        ax.plot(
            [x, x, below, below],
            [-level, -level - 0.3, -level - 0.3, -level - 1],
            color=GREY,
            linewidth=1,
        )
        if child.event:
            blank = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
            ax.text(
                below,
                -level - 0.5,
                child.event,
                ha="center",
                va="center",
                size=8,
                color="black",
                bbox=blank,
            )
        _draw(ax, child, left, level + 1)
        left += child.leaves
    frame = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": node.colour, "lw": 1.8}
    ax.text(x, -level, node.words, ha="center", va="center", size=9, color="black", bbox=frame)


def _forest(ax: Axes | None, titled: dict[str, Policy]) -> Axes:
    roots = {title: _root(policy) for title, policy in titled.items()}
    widths = [max(root.leaves, 3) + 0.4 for root in roots.values()]
    levels = max(root.levels for root in roots.values())
    ax, left = canvas(ax, min(0.95 * sum(widths), 15), 0.85 * levels + 0.5), 0.0
    for (title, root), width in zip(roots.items(), widths, strict=True):
        ax.text(left + width / 2, 0.5, title, ha="center", va="bottom", size=11)
        _draw(ax, root, left + (width - root.leaves) / 2, 0)
        left += width
    ax.set(xlim=(0, left), ylim=(0.6 - levels, 0.9))
    ax.set_axis_off()
    return ax


def tree(subject: Strategy | Policy, *, ax: Axes | None = None) -> Axes:
    """The choices in turn. The tree branches where news changes them, and a large one is cut."""
    return _forest(ax, {f"The {type(subject).__name__.lower()}": as_policy(subject)})


@takes_model
def policies(
    model: Model,
    *,
    start: PointLike | None = None,
    retirement: Number = 0,
    view: View = "own",
    ax: Axes | None = None,
) -> Axes:
    """The worst index policy beside an optimal one, each with its expected reward."""

    def earns(policy: Policy) -> str:
        mean: Fraction = policy.reward(retirement).expectation()
        return f"earns {number(mean)}"

    played = index_policy(model, start, retirement, view=view)
    best = optimal_policy(model, start, retirement)
    return _forest(ax, {f"Index policy: {earns(played)}": played, f"Optimal: {earns(best)}": best})

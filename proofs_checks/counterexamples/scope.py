"""The models that a search may try."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_gittins.allocation.model import Model
from exact_gittins.probability.numbers import counted, text

from ..plain import plain


@dataclass(frozen=True)
class Scope:
    """Upper bounds on a model. With ``base``, its filtration is kept and only rewards vary."""

    arms: int
    outcomes: int
    horizon: int
    """Of each arm."""
    rewards: int
    """Rewards are the whole numbers from 0 to this."""
    weight: int
    """Probabilities are in the ratio of whole numbers up to this."""
    tails: bool
    discounts: tuple[Fraction, ...]
    base: Model | None = None

    def describe(self, rewards_matter: bool = True) -> str:
        """The scope in words."""
        chances = "equally likely" if self.weight == 1 else f"with weights up to {self.weight}"
        shape = (
            f"the filtration of {self.base.name or 'your model'}"
            if self.base
            else f"up to {counted(self.arms, 'arm')} of horizon up to {self.horizon}, up to "
            f"{counted(self.outcomes, 'outcome')} {chances}, a trivial F(0)"
        )
        if not rewards_matter:
            return f"{shape}, any rewards"
        tails = "tails included" if self.tails else "tails 0"
        betas = ", ".join(map(text, self.discounts))
        return f"{shape}, whole rewards up to {self.rewards} ({tails}), β in {{{betas}}}"

    def as_json(self) -> dict[str, Any]:
        """The bounds as plain data."""
        names = (
            "rewards",
            "tails",
            "discounts",
            *(() if self.base else ("arms", "outcomes", "horizon", "weight")),
        )
        return {name: plain(getattr(self, name)) for name in names}

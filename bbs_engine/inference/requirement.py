"""What a customer asks of a product's life, and whether the data show it."""

import math
from dataclasses import dataclass
from typing import Literal

from ..errors import InputError
from ..wording import DOWN, UP, digits_for, grouped, number, unit_suffix
from .confidence import Confidence
from .quantities import MEAN, Estimate, Quantity

Outcome = Literal["shown", "not_shown", "ruled_out"]


@dataclass(frozen=True)
class Requirement:
    """At most `percent` of the units fail by `life`, with one-sided `confidence`. With no percentage, the mean life."""

    life: float
    percent: float | None = 10.0
    confidence: float = 0.9

    def __post_init__(self) -> None:
        if not 0 < self.life < math.inf:
            raise InputError("The required life must be above 0.")
        if not 0.5 < self.confidence < 1:
            raise InputError("The requirement's confidence must lie between 50% and 100%.")
        self.quantity  # noqa: B018  (checks the percentage)

    @property
    def quantity(self) -> Quantity:
        return MEAN if self.percent is None else Quantity("b_life", self.percent)

    def one_sided(self, method: str) -> Confidence:
        return Confidence(self.confidence, method, "lower")

    def words(self, unit: str) -> str:
        name = "mean life" if self.percent is None else f"B{number(self.percent, 8)}"
        return (
            f"{name} at least {self.life:,.10g}{unit_suffix(unit)}, at {number(100 * self.confidence, 6)}% confidence"
        )


@dataclass(frozen=True)
class Compliance:
    """Each end of `estimate` is a one-sided bound at the requirement's confidence."""

    requirement: Requirement
    estimate: Estimate
    doubt: str = ""  # why a bound that clears the requirement still does not show it

    @property
    def outcome(self) -> Outcome:
        if self.doubt:
            return "not_shown"
        if self.estimate.lower >= self.requirement.life:
            return "shown"
        return "ruled_out" if self.estimate.upper < self.requirement.life else "not_shown"

    def words(self, unit: str) -> str:
        found, life = self.estimate, self.requirement.life
        start = f"The requirement ({self.requirement.words(unit)}) is {self.outcome.replace('_', ' ')}"

        def spelled(bound: float, rounding: str) -> str:
            # Enough digits that the bound is seen to be on its side of the requirement.
            return grouped(bound, digits_for(bound, life, math.nan), rounding) + unit_suffix(unit)

        if self.doubt:
            return f"{start}: {self.doubt}."
        if self.outcome == "ruled_out":
            return f"{start}: the upper bound is {spelled(found.upper, UP)}."
        if math.isnan(found.lower):
            return f"{start}: these data give no bound."
        hope = "" if self.outcome == "shown" else " Nor is it ruled out."
        return f"{start}: the lower bound is {spelled(found.lower, DOWN)}.{hope}"

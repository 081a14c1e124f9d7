"""What a customer asks of a product's life, and whether the data show it."""

import math
from dataclasses import dataclass
from typing import Literal

from ..data.life_data import LONGEST_TIME, SHORTEST_TIME
from ..errors import InputError
from ..wording import DOWN, UP, digits_for, grouped, listed, number, unit_suffix
from .confidence import Confidence
from .quantities import MEAN, Estimate, Quantity

Outcome = Literal["shown", "not_shown", "ruled_out"]
OUTCOME_WORDS = {"shown": "met", "not_shown": "not demonstrated", "ruled_out": "not met"}


@dataclass(frozen=True)
class Requirement:
    """At most `percent` of the units fail by `life`, with one-sided `confidence`. With no percentage, the mean life."""

    life: float
    percent: float | None = 10.0
    confidence: float = 0.9

    def __post_init__(self) -> None:
        if not SHORTEST_TIME <= self.life <= LONGEST_TIME:
            raise InputError(f"The required life must be above 0, and from {SHORTEST_TIME:g} to {LONGEST_TIME:g}.")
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
        return f"{name} at least {self.life:,.10g}{unit_suffix(unit)}"


@dataclass(frozen=True)
class Compliance:
    """Each end of `estimate` is a one-sided bound at the requirement's confidence."""

    requirement: Requirement
    estimate: Estimate
    doubt: str = ""  # why a bound that clears the requirement still does not show it
    oldest_age: float = math.inf  # in the data; for an accelerated test, moved to the stress in use
    bounding_model: str = ""  # the name of the model that sets the deciding bound, if it is not the recommended one
    assumed_model: str = ""  # the name of an adopted model, which alone gives the bounds

    @property
    def beyond_data(self) -> bool:
        return self.requirement.life > self.oldest_age

    def beyond_words(self, unit: str) -> str:
        age = grouped(self.oldest_age, 3 + (self.oldest_age >= 1000), DOWN)
        age = age.rstrip("0").rstrip(".") if "." in age and "e" not in age else age
        return f"beyond {age}{unit_suffix(unit)}, where the data end"

    @property
    def outcome(self) -> Outcome:
        if self.doubt:
            return "not_shown"
        if self.estimate.lower >= self.requirement.life:
            return "shown"
        return "ruled_out" if self.estimate.upper < self.requirement.life else "not_shown"

    def words(self, unit: str) -> str:
        estimate, life = self.estimate, self.requirement.life
        start = f"The requirement ({self.requirement.words(unit)}) is {OUTCOME_WORDS[self.outcome]}"
        beyond = ""
        # An upper bound inside the data refutes the requirement whatever happens later.
        is_conditional = self.outcome == "shown" or (self.outcome == "ruled_out" and estimate.upper > self.oldest_age)
        conditions = [
            *[f"{self.assumed_model} is the right model"] * bool(self.assumed_model and self.outcome != "not_shown"),
            *([f"this curve holds {self.beyond_words(unit)}"] if self.beyond_data and is_conditional else []),
        ]
        if conditions:
            start += f"{' only' if self.outcome == 'shown' else ','} if {listed(conditions)}"
        if self.beyond_data and not is_conditional:
            beyond = f", and the required life lies {self.beyond_words(unit)}"

        def spelled(side: str, bound: float, rounding: str) -> str:
            # Enough digits that the bound is seen to be on its side of the requirement.
            value = grouped(bound, digits_for(bound, life, math.nan), rounding) + unit_suffix(unit)
            by = f" (from {self.bounding_model})" if self.bounding_model else ""
            return f"the {number(100 * self.requirement.confidence, 6)}% one-sided {side} bound is {value}{by}"

        if self.doubt:
            return f"{start}: {self.doubt}{beyond}."
        if self.outcome == "ruled_out":
            return f"{start}: {spelled('upper', estimate.upper, UP)}{beyond}."
        if math.isnan(estimate.lower):
            return f"{start}: these data give no bound{beyond}."
        hope = "" if self.outcome == "shown" else " More data could still show it."
        return f"{start}: {spelled('lower', estimate.lower, DOWN)}{beyond}.{hope}"

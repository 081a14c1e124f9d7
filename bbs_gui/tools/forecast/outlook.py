"""A forecast's choices, and the predictions that follow from them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bbs_engine import Analysis, Estimate, Fit, InputError
from bbs_engine.decisions.fleet import Fleet
from bbs_engine.decisions.forecast import Prediction, predict, widest
from bbs_engine.decisions.hindsight import Backtest, backtest
from bbs_engine.importing.extraction import Extraction
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import counted, with_unit

from .choices import Horizons

_MOST_STEPS, _MOST_SHIPMENTS = 120, 10_000


@dataclass(frozen=True, eq=False)
class Outlook:
    extraction: Extraction
    analysis: Analysis
    fits: list[Fit]  # the plausible ones, the recommended one first
    choices: Horizons
    recorded_until: float | None  # the age up to which failures were recorded

    @property
    def warranty(self) -> float | None:
        return self.choices.warranty or self.recorded_until

    @cached_property
    def horizons(self) -> list[float]:
        if self.choices.within:
            return list(self.choices.within)
        return [3.0, 12.0] if self.extraction.shipments else [float(f"{self.analysis.data.span[1] / 4:.1g}")]

    @cached_property
    def step(self) -> float:
        """That of the plot and of the table by period."""
        longest = max(self.horizons)
        step = self.choices.period or (1.0 if self.extraction.shipments or self.choices.ship else longest / 10)
        return min(step * math.ceil(longest / step / _MOST_STEPS), max(longest, 1.0))

    @cached_property
    def running(self) -> Array:
        """The rows still in service. With a calendar, a unit that left before the data end was removed."""
        data, now = self.analysis.data, self.extraction.ages_now
        if now is None:
            return data.is_suspended
        return data.is_suspended & (data.lower >= now * (1 - 1e-9))

    @cached_property
    def shipments_to_come(self) -> tuple[float, ...]:
        ship, periods = self.choices.ship, max(self.horizons) / (self.choices.period or 1.0)
        if not (ship and self.choices.keeps_shipping):
            return ship
        if periods > _MOST_SHIPMENTS:
            raise InputError(f"That is more than {_MOST_SHIPMENTS:,} shipments. Give the period between them.")
        return ship + ship[-1:] * (math.ceil(periods) - len(ship))

    @cached_property
    def fleet(self) -> Fleet:
        choices = self.choices
        return Fleet.of(
            self.analysis.data,
            self.running,
            self.warranty,
            self.shipments_to_come,
            choices.period or 1.0,
            self.extraction.new_units,
        )

    def _predicted(self, horizons: Sequence[float]) -> list[list[Prediction]]:
        return [predict(fit, self.fleet, horizons, self.analysis.settings.confidence) for fit in self.fits]

    @cached_property
    def by_model(self) -> list[list[Prediction]]:
        return self._predicted(self.horizons)

    @property
    def period_ends(self) -> list[float]:
        return (self.step * np.arange(1, max(math.ceil(max(self.horizons) / self.step - 1e-9), 1) + 1)).tolist()

    @cached_property
    def by_period(self) -> list[Prediction]:
        return widest(self._predicted(self.period_ends))

    @cached_property
    def backtest(self) -> tuple[float, Backtest] | None:
        """How far back it looks, and what it found. It needs a calendar."""
        if (now := self.extraction.ages_now) is None:
            return None
        back = min(max(self.horizons), now.max() / 4)
        back = max(math.floor(back), 1) if self.extraction.shipments else float(f"{back:.2g}")
        found = backtest(self.analysis.data, now, back, self.analysis.settings, self.recorded_until)
        return (back, found) if found else None

    def cost(self, prediction: Prediction) -> Estimate:
        price = math.nan if self.choices.cost is None else self.choices.cost
        return Estimate(price * prediction.expected, price * prediction.lower, price * prediction.upper)

    def who(self, prediction: Prediction) -> str:
        """The units that a prediction is about."""
        unit, period = self.analysis.unit, self.choices.period or 1.0
        coming = [size for place, size in enumerate(self.shipments_to_come) if place * period < prediction.horizon]
        new = f", of which {round(sum(coming)):,} are to come in {counted(len(coming), 'shipment')}" if coming else ""
        paid = f", paid for up to an age of {with_unit(self.warranty, unit)}" if self.warranty else ""
        return f"{counted(prediction.at_risk, 'unit')}{new}{paid}"

    def beyond_words(self) -> str:
        oldest = self.analysis.data.span[1]
        if min(self.fleet.ages.max() + max(self.horizons), self.fleet.warranty) <= oldest * (1 + 1e-9):
            return ""
        return (
            f"Some units will pass the oldest age seen, {with_unit(oldest, self.analysis.unit)}. "
            "No interval covers a new way to fail."
        )

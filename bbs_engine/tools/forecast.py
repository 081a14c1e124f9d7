"""How many of the units in service, and of those still to be shipped, will fail."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from scipy import special

from ..analysis import Analysis
from ..data.calendar import Calendar
from ..data.life_data import LifeData
from ..data.shipments import Shipments
from ..datasets.data import Data
from ..decisions.fleet import Fleet, running_rows
from ..decisions.forecast import Prediction, most_failures, predict, widest
from ..decisions.hindsight import Backtest, backtest, history, odd_shipments
from ..decisions.lives import plausible_models
from ..errors import InputError, choose
from ..fitting.result import Fit
from ..inference.quantities import Estimate
from ..numerics.arrays import Array
from ..settings import Settings
from .population import analysis_of
from .shared_unit import shared_unit

_MOST_STEPS, _MOST_SHIPMENTS = 120, 10_000
_NO_UNITS = LifeData(np.empty(0), np.empty(0), np.empty(0), np.empty(0), np.empty(0, int))


@dataclass(frozen=True)
class Horizons:
    """With no horizon, one is chosen to suit the data. `warranty` is the age up to which failures are paid for.

    Unless it is given, that is the age up to which they were recorded.
    """

    within: tuple[float, ...] = ()
    warranty: float | None = None
    ship: tuple[float, ...] = ()
    period: float | None = None
    cost: float | None = None
    keeps_shipping: bool = False  # whether the last of `ship` is repeated in every later period


@dataclass(frozen=True, eq=False)
class Forecast:
    """`data` are the units in service, if there are any, and `analysis` is their life."""

    data: Data | None
    analysis: Analysis
    asked: Horizons
    unit: str

    @property
    def lives(self) -> LifeData:
        return self.data.lives if self.data else _NO_UNITS

    @property
    def shipments(self) -> Shipments | None:
        return self.data.extraction.shipments if self.data else None

    @property
    def ages_now(self) -> Array | None:
        return self.data.extraction.ages_now if self.data else None

    @property
    def is_own_life(self) -> bool:
        """Whether the life was fitted to these very units."""
        return self.analysis.data is self.lives

    @cached_property
    def fits(self) -> list[Fit]:
        """The plausible ones, the recommended one first. With no failure there is none, and only an upper bound."""
        if self.is_own_life and not self.lives.failed_units:
            return []
        return [model.fit for model in plausible_models(self.analysis) if model.fit]

    @property
    def recorded_until(self) -> float | None:
        """The age up to which failures were recorded."""
        return (self.data.roles.warranty if self.data else None) or (
            self.shipments.warranty if self.shipments else None
        )

    @property
    def warranty(self) -> float | None:
        return self.asked.warranty or self.recorded_until

    @cached_property
    def horizons(self) -> list[float]:
        if self.asked.within:
            return list(self.asked.within)
        return [3.0, 12.0] if self.shipments else [float(f"{self.analysis.oldest_age / 4:.1g}")]

    @cached_property
    def step(self) -> float:
        """That of the plot and of the table by period."""
        longest = max(self.horizons)
        is_periodic = self.shipments or len(self.shipments_to_come) > 1
        step = self.asked.period or (1.0 if is_periodic else longest / 10)
        return min(step * math.ceil(longest / step / _MOST_STEPS), max(longest, 1.0))

    @cached_property
    def running(self) -> Array:
        return running_rows(self.lives, self.ages_now)

    @cached_property
    def shipments_to_come(self) -> tuple[float, ...]:
        ship, periods = self.asked.ship, max(self.horizons) / (self.asked.period or 1.0)
        if not (ship and self.asked.keeps_shipping):
            return ship
        if periods > _MOST_SHIPMENTS:
            raise InputError(f"That is more than {_MOST_SHIPMENTS:,} shipments. Give the period between them.")
        return ship + ship[-1:] * (math.ceil(periods) - len(ship))

    @cached_property
    def fleet(self) -> Fleet:
        new_units = self.data.extraction.new_units if self.data else 0
        return Fleet.of(
            self.lives, self.running, self.warranty, self.shipments_to_come, self.asked.period or 1.0, new_units
        )

    def _predicted(self, horizons: Sequence[float]) -> list[list[Prediction]]:
        if not self.fits:
            shape = self.analysis["weibull"].fit.fixed["shape"]
            return [[self.upper_bound(horizon, shape) for horizon in horizons]]
        return [predict(fit, self.fleet, horizons, self.analysis.settings.confidence) for fit in self.fits]

    def upper_bound(self, horizon: float, shape: float) -> Prediction:
        """For data with no failure, under an assumed Weibull shape."""
        return most_failures(self.lives, shape, self.fleet, horizon, self.analysis.settings.confidence)

    @cached_property
    def by_model(self) -> list[list[Prediction]]:
        return self._predicted(self.horizons)

    @property
    def predictions(self) -> list[Prediction]:
        """One for each horizon, with an interval that covers every plausible model."""
        return widest(self.by_model)

    @cached_property
    def by_period(self) -> list[Prediction]:
        return widest(self._predicted(self.period_edges[self.period_edges > 0].tolist()))

    @property
    def calendar(self) -> Calendar | None:
        return self.data.extraction.calendar if self.data else None

    @cached_property
    def months(self) -> tuple[list[date], Array] | None:
        """The ends of the months, past and to come, with their times from now. None unless the periods are months."""
        calendar, longest = self.calendar, max(self.horizons)
        if calendar is None or not 1.5 < longest * (calendar.days or 30.44) / 30.44 <= _MOST_STEPS:
            return None
        if (self.asked.period or len(self.shipments_to_come) > 1) and (calendar.days, self.step) != (None, 1):
            return None
        return calendar.month_ends(self._oldest_now, longest)

    @property
    def _oldest_now(self) -> float:
        now = self.ages_now
        return float(now.max()) if now is not None and np.isfinite(now).all() else 0.0

    @cached_property
    def period_edges(self) -> Array:
        """As times from now, which is itself an edge. They go back to the first unit's start, if that is known."""
        if self.months:
            return np.union1d(self.months[1], [0.0])
        back, ahead = (math.ceil(time / self.step - 1e-9) for time in (self._oldest_now, max(self.horizons)))
        return self.step * np.arange(-min(back, _MOST_SHIPMENTS), max(ahead, 1) + 1.0)

    @property
    def history(self) -> Array:
        """The failures in each past period."""
        edges = self.period_edges[self.period_edges <= 0]
        return (
            history(self.lives, self.ages_now, edges) if self.ages_now is not None and len(edges) > 1 else np.empty(0)
        )

    def cost(self, prediction: Prediction) -> Estimate:
        price = math.nan if self.asked.cost is None else self.asked.cost
        return Estimate(price * prediction.expected, price * prediction.lower, price * prediction.upper)

    @property
    def is_beyond_data(self) -> bool:
        """Whether some unit will pass the oldest age that the life was fitted to."""
        return min(self.fleet.ages.max() + max(self.horizons), self.fleet.warranty) > self.analysis.oldest_age * (
            1 + 1e-9
        )

    @property
    def disagreement(self) -> tuple[float, float] | None:
        """The least and the most that the plausible models expect, if those are far apart."""
        expected = [max(prediction.expected for prediction in predictions) for predictions in self.by_model]
        return (min(expected), max(expected)) if max(expected) > 1.25 * min(expected) + 1 else None

    @cached_property
    def odd_shipments(self) -> list[tuple[str, int, float]]:
        """Each shipment that is out of line, with its returns and those expected."""
        return (
            odd_shipments(self.lives, self.data.extraction.indexes, self.shipments)
            if self.data and self.shipments
            else []
        )

    @cached_property
    def backtest(self) -> tuple[float, Backtest] | None:
        """How far back it looks, and what it found. It needs a calendar, and a life that was fitted to these units."""
        if (now := self.ages_now) is None or not self.is_own_life or not self.fits:
            return None
        back = min(max(self.horizons), now.max() / 4)
        back = max(math.floor(back), 1) if self.shipments else float(f"{back:.2g}")
        test = backtest(self.lives, now, back, self.analysis.settings, self.recorded_until)
        return (back, test) if test else None

    @property
    def units_outside_fit(self) -> int:
        """The running units whose rows are not among the life's own. It means something only if both share a table."""
        return int(self.lives.counts[self.running & ~np.isin(self.lives.rows, self.analysis.data.rows)].sum())

    @cached_property
    def expected_so_far(self) -> float | None:
        """The failures that a life from elsewhere gives these units to date, if they really had far more or fewer."""
        if self.is_own_life or not len(self.lives.lower) or (curve := self.fits[0].distribution) is None:
            return None
        lives = self.lives
        middles = (lives.lower + lives.last_seen) / 2
        expected = float(lives.counts @ (curve.cumulative_hazard(middles) - curve.cumulative_hazard(lives.entry)))
        seen = lives.failed_units
        tail = min(special.pdtr(seen, expected), special.pdtrc(seen - 1, expected) if seen else 1.0)
        return expected if tail < 0.005 and not 1 / 1.5 < seen / max(expected, 1e-300) < 1.5 else None


def forecast(
    data: Data | None,
    settings: Settings | None = None,
    *,
    life: Analysis | None = None,
    within: Sequence[float] = (),
    warranty: float | None = None,
    ship: Sequence[float] = (),
    period: float | None = None,
    cost: float | None = None,
    keeps_shipping: bool = False,
) -> Forecast:
    """The failures within each horizon, among the running units of `data` and the shipments to come in `ship`.

    Their life is fitted to `data`, unless `life` is given. The other arguments are those of `Horizons`.
    """
    if life is None:
        if data is None:
            raise InputError("A forecast needs data, or the life from another analysis.")
        life = analysis_of(data, settings or Settings())
    unit = shared_unit({**({data.name: data.unit} if data else {}), "The life": life.unit})
    result = Forecast(data, life, Horizons(tuple(within), warranty, tuple(ship), period, cost, keeps_shipping), unit)
    if not len(result.fleet.ages):
        text = "No unit is still running under warranty, so there is nothing to forecast. Add shipments to come."
        raise InputError(
            text if data else "Enter the shipments to come, or choose the units in service.", remedies=[choose("ship")]
        )
    return result

"""What the calendar adds to a forecast: the history of returns, a test against the past, and odd shipments."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..analysis import fit_all
from ..conclusions.candidates import Candidates
from ..data.life_data import LifeData
from ..data.shipments import Shipments
from ..inference.nonparametric import survival_steps
from ..inference.significance import LEVEL
from ..numerics.arrays import Array
from ..settings import Settings
from .fleet import Fleet
from .forecast import Prediction, predict, widest


@dataclass(frozen=True)
class Backtest:
    prediction: Prediction
    happened: int

    @property
    def held(self) -> bool:
        return not (self.happened < self.prediction.lower or self.happened > self.prediction.upper)


def history(data: LifeData, ages_now: Array, edges: Array) -> Array:
    """The failures between each of the `edges`, which are times from now. `ages_now` is each row's age then."""
    failed = ~data.is_suspended
    periods = np.searchsorted(edges, (data.upper - ages_now)[failed] - 1e-9 * (edges[-1] - edges[0])) - 1
    return np.bincount(periods.clip(0, len(edges) - 2), data.counts[failed], len(edges) - 1)


def backtest(
    data: LifeData, ages_now: Array, back: float, settings: Settings, warranty: float | None
) -> Backtest | None:
    """Repeats the whole analysis on the data as they stood `back` ago, and forecasts up to now. None if it cannot."""
    then = np.round(ages_now - back, 9)
    known, later = data.upper <= then, (then > data.entry) & (data.upper > then) & (data.lower >= then)
    upper = np.where(known, data.upper, np.inf)
    lower = np.where(known, data.lower, np.clip(np.minimum(data.lower, then), data.entry, None))
    past = LifeData(lower, upper, data.counts, data.entry, data.rows)
    if past.failed_units < 3 or not later.any():
        return None
    fits = fit_all(Candidates(past.informative()), settings).plausible_fits
    if not fits:
        return None
    fleet = Fleet.of(past, later, warranty)
    (prediction,) = widest([predict(fit, fleet, [back], settings.confidence) for fit in fits])
    return Backtest(
        prediction, int(data.counts[later & (data.upper <= (warranty or np.inf)) & ~data.is_suspended].sum())
    )


def odd_shipments(data: LifeData, which: Array, shipments: Shipments) -> list[tuple[str, int, float]]:
    """(label, returns, expected returns) of each shipment that is out of line with the rest, allowing for their number.

    `which` gives the shipment of each row of the data.
    """
    returns = np.bincount(which, data.counts * ~data.is_suspended, len(shipments.sizes))
    chances = 1 - survival_steps(data).sf(np.minimum(shipments.ages_now, shipments.warranty or np.inf))
    sizes, seen = shipments.sizes.astype(int), returns.astype(int)
    tails = np.minimum(
        special.bdtr(seen, sizes, chances),
        np.where(seen > 0, special.bdtrc(np.maximum(seen - 1, 0), sizes, chances), 1),
    )
    odd = np.flatnonzero(2 * tails * (sizes * chances > 0).sum() < LEVEL)
    return [(shipments.labels[i], int(seen[i]), float(sizes[i] * chances[i])) for i in odd[np.argsort(tails[odd])]]

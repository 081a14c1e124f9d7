"""New data from a fitted model, observed in the way that the real data were."""

import numpy as np

from ..data.life_data import LifeData
from ..data.rounding import find_rounding, rounded
from ..distributions import Distribution
from ..numerics.arrays import Array

MOST_UNITS = 200_000


class Design:
    """How each unit was watched: from which age, until when, at which inspections, and how its time was rounded.

    A suspended unit keeps its suspension time. A failed unit's is unknown, so it is drawn from the product-limit
    estimate of the suspension times beyond its failure (the conditional bootstrap of Davison and Hinkley).
    """

    def __init__(self, data: LifeData) -> None:
        self.data = data
        self.units = np.repeat(np.arange(len(data.counts)), data.counts.astype(int))
        suspensions = data.lower[data.is_suspended]
        self.stops_at_failure = bool(
            len(suspensions)
            and not (data.has_inspections or data.has_entry)
            and (suspensions == data.lower[data.is_exact].max()).all()
        )
        self.inspected_once = bool(data.has_inspections and not (data.is_exact | data.is_interval).any())
        self.rounding = find_rounding(data)
        self.schedule = _common_schedule(data)
        self.limits, which = np.unique(suspensions, return_inverse=True)
        leaving = np.bincount(which, data.counts[data.is_suspended], len(self.limits))
        watched = _at_least(data.last_seen, data.counts, self.limits) - _at_least(data.entry, data.counts, self.limits)
        # The last limit stays short of certainty so that differences of this sum are finite.
        self.limit_hazard = np.cumsum(-np.log1p(-np.minimum(leaving / watched, 1 - 1e-12)))
        self.last_limit = self.limits[-1] if len(self.limits) and self.limits[-1] >= data.span[1] else np.inf

    def draw(self, distribution: Distribution, rng: np.random.Generator) -> LifeData:
        data, units = self.data, self.units
        entry = data.entry[units]
        lives = np.maximum(
            distribution.isf((1 - rng.random(len(units))) * distribution.sf(entry)), np.maximum(entry, 1e-100)
        )
        if self.inspected_once:
            limit = data.last_seen[units]
            return _merged(np.where(lives <= limit, 0.0, limit), np.where(lives <= limit, limit, np.inf), entry)
        if self.rounding and not data.has_inspections:
            lives = np.maximum(rounded(lives, self.rounding.step), entry)
        limit = self._failure_limit(lives) if self.stops_at_failure else self._drawn_limits(rng)
        # A unit that never fails cannot be watched for ever.
        limit = np.where(np.isinf(limit) & (lives > 1e100), data.span[1], limit)
        lower, upper = self._inspect(lives, limit, rng) if data.has_inspections else (lives, lives)
        running = lives > limit
        return _merged(np.where(running, limit, lower), np.where(running, np.inf, upper), entry)

    def _failure_limit(self, lives: Array) -> Array:
        return np.full(len(lives), np.sort(lives)[self.data.failed_units - 1])

    def _drawn_limits(self, rng: np.random.Generator) -> Array:
        seen = self.data.last_seen[self.units]
        passed = np.concatenate([[0.0], self.limit_hazard])[np.searchsorted(self.limits, seen)]
        drawn = np.searchsorted(self.limit_hazard, passed + rng.exponential(size=len(seen)), "right")
        return np.where(self.data.is_suspended[self.units], seen, np.append(self.limits, self.last_limit)[drawn])

    def _inspect(self, lives: Array, limit: Array, rng: np.random.Generator) -> tuple[Array, Array]:
        data = self.data
        failures = self.units[~data.is_suspended[self.units]]
        # A unit that did not fail is watched like one, chosen at random, that did.
        like = np.where(data.is_suspended[self.units], rng.choice(failures, len(lives)), self.units)
        if self.schedule is not None:
            slot = np.searchsorted(self.schedule, lives).clip(1, len(self.schedule) - 1)
            lower, upper = self.schedule[slot - 1], self.schedule[slot]
        else:
            width = np.where(data.is_exact[like], 1.0, data.upper[like] - data.lower[like])
            lower = data.lower[like] + np.floor((lives - data.lower[like]) / width) * width
            lower, upper = np.maximum(lower, 0), lower + width
        exact = data.is_exact[like]
        if self.schedule is not None and not data.is_interval.any():
            exact = lives > self.schedule[-2]  # only failures before the first look lose their time
        lower = np.where(lower <= data.entry[self.units], 0.0, lower)
        return np.where(exact, lives, lower), np.where(exact, lives, np.minimum(upper, limit))


def _at_least(times: Array, counts: Array, thresholds: Array) -> Array:
    order = np.argsort(times)
    return counts.sum() - np.concatenate([[0.0], np.cumsum(counts[order])])[np.searchsorted(times[order], thresholds)]


def _common_schedule(data: LifeData) -> Array | None:
    """The inspection times, if all units share them: no interval then holds the end of another."""
    inspected = data.is_interval | data.is_left_censored
    times = np.unique(np.concatenate([[0.0], data.lower[inspected], data.upper[inspected]]))
    spanned = np.searchsorted(times, data.upper[inspected]) - np.searchsorted(times, data.lower[inspected])
    if (spanned > 1).any():
        return None
    if data.is_interval.any():
        times = np.union1d(times, data.lower[data.is_suspended & (data.lower > times[-1])])
    return np.append(times, np.inf)


def _merged(lower: Array, upper: Array, entry: Array) -> LifeData:
    order = np.lexsort((entry, upper, lower))
    rows = np.array([lower, upper, entry])[:, order]
    first = np.flatnonzero(np.concatenate([[True], (rows[:, 1:] != rows[:, :-1]).any(axis=0)]))
    counts = np.diff(first, append=len(order)).astype(float)
    return LifeData(rows[0, first], rows[1, first], counts, rows[2, first], first + 1).informative()

"""The mean cumulative function: the repairs, or their cost, that a system has had on average by each age."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..data.histories import Histories
from ..inference.bounds import on_sides
from ..inference.confidence import Confidence
from ..inference.quantities import Estimate
from ..inference.significance import Significance
from ..numerics.arrays import Array


@dataclass(frozen=True)
class Reading:
    """The function at one age. Beyond the last end of observation it is unknown."""

    estimate: Estimate
    se: float
    at_risk: int


def watched_at(histories: Histories, ages: Array) -> Array:
    return np.searchsorted(np.sort(histories.starts), ages) - np.searchsorted(np.sort(histories.ends), ages)


def unwatched_ages(histories: Histories) -> tuple[float, float] | None:
    """The first stretch of ages, before the last end, in which no system was watched."""
    order = np.argsort(histories.starts)
    starts, reached = histories.starts[order], np.append(0.0, np.maximum.accumulate(histories.ends[order])[:-1])
    gaps = np.flatnonzero(starts > reached)
    return (float(reached[gaps[0]]), float(starts[gaps[0]])) if len(gaps) else None


class MeanCumulative:
    """With Lawless and Nadeau's variance, which allows for systems that differ and for repairs that cluster."""

    def __init__(self, histories: Histories, of_costs: bool = False) -> None:
        self.histories, self.of_costs = histories.merged, of_costs
        self._amounts = self.histories.costs if of_costs and self.histories.costs is not None else self.histories.counts
        self.ages, self._places = np.unique(self.histories.ages, return_inverse=True)
        self.at_risk = watched_at(histories, self.ages)
        self.steps = np.bincount(self._places, self._amounts, len(self.ages)) / self.at_risk
        self.values = np.cumsum(self.steps)

    def variances(self, weights: Array) -> Array:
        """At each age, of the weighted sum of the steps so far: the sum of each system's squared deviation.

        A watched system's deviation is its own total less the fleet's, so sums of the totals and their squares serve.
        """
        histories, size, shares = self.histories, len(self.ages), weights / self.at_risk
        fleet = np.append(0.0, np.cumsum(self.steps * shares))
        first, past = (np.searchsorted(self.ages, ages, "right") for ages in (histories.starts, histories.ends))
        jumps = self._amounts * shares[self._places]
        added = histories.by_system(jumps)
        after = np.cumsum(jumps) - (np.cumsum(added) - added - fleet[first])[histories.owners]
        opening, closing = fleet[first], fleet[first] + added

        def running(at_start: Array, at_event: Array, at_end: Array) -> Array:
            changes = ((first, at_start), (self._places, at_event), (past, at_end))
            return np.cumsum(sum(np.bincount(places, values, size + 1) for places, values in changes))[:size]

        totals = running(opening, jumps, -closing)
        squares = running(opening**2, jumps * (2 * after - jumps), (closing - fleet[past]) ** 2 - closing**2)
        variances = squares - 2 * fleet[1:] * totals + self.at_risk * fleet[1:] ** 2
        return np.where(variances > 1e-12 * squares, variances, 0.0)

    @cached_property
    def errors(self) -> Array:
        return np.sqrt(self.variances(np.ones(len(self.ages))))

    def bounds(self, confidence: Confidence) -> tuple[Array, Array]:
        """At each age. With few systems the variance is widened, and is never less than that of Poisson repairs."""
        systems = np.searchsorted(np.sort(self.histories.starts), self.ages)
        firsts = np.flatnonzero(np.diff(systems, prepend=-1))
        counts, repeats = systems[firsts], np.diff(firsts, append=len(systems))
        poisson = np.sqrt(np.cumsum(np.bincount(self._places, self._amounts**2, len(self.ages)) / self.at_risk**2))
        with np.errstate(all="ignore"):
            factors = -special.stdtrit(counts - 1, confidence.tail) * np.sqrt(counts / (counts - 1))
            ratio = np.exp(np.maximum(np.repeat(factors, repeats) * self.errors, confidence.z * poisson) / self.values)
            return self.values / ratio, self.values * ratio

    def at(self, ages: Array, confidence: Confidence) -> list[Reading]:
        histories, places = self.histories, np.searchsorted(self.ages, ages, "right")
        columns = (np.append(0.0, self.values), np.append(0.0, self.errors))
        lower, upper = (np.append(np.nan, end)[places] for end in self.bounds(confidence))
        is_known, at_risk = np.where(ages <= histories.ends.max(), 1.0, np.nan), watched_at(histories, ages)
        values, errors = (column[places] * is_known for column in columns)
        errors = errors if histories.systems > 1 else errors * np.nan
        rows = np.column_stack([values, lower * is_known, upper * is_known, errors, at_risk]).tolist()
        return [
            Reading(on_sides(Estimate(value, low, high), confidence.sides), error, int(watched))
            for value, low, high, error, watched in rows
        ]


def difference_test(one: MeanCumulative, other: MeanCumulative) -> tuple[Significance, int] | None:
    """The test, and 1 or −1 as the first has more repairs or fewer. None if they cannot be compared."""
    score, variance, systems = 0.0, 0.0, one.histories.systems + other.histories.systems
    for sign, ours, theirs in ((1, one, other), (-1, other, one)):
        others = watched_at(theirs.histories, ours.ages)
        weights = ours.at_risk * others / (ours.at_risk + others)
        score += sign * float(weights @ ours.steps)
        variance += float(ours.variances(weights)[-1:].sum())
    if min(one.histories.systems, other.histories.systems) < 2 or not variance > 0:
        return None
    statistic = score**2 / variance
    p_value = special.fdtrc(1, systems - 2, statistic * (systems - 2) / systems)
    return Significance(statistic, 1, float(p_value), float(special.chdtrc(1, statistic))), 1 if score > 0 else -1


def differences(one: MeanCumulative, other: MeanCumulative, ages: Array, confidence: Confidence) -> list[Reading]:
    """The first less the other."""
    systems = one.histories.systems + other.histories.systems
    factor = -special.stdtrit(systems - 2, confidence.tail) * np.sqrt(systems / max(systems - 2, 1))
    readings = []
    for ours, theirs in zip(one.at(ages, confidence), other.at(ages, confidence), strict=True):
        value, error = ours.estimate.value - theirs.estimate.value, float(np.hypot(ours.se, theirs.se))
        width = float(factor * error) or np.nan
        estimate = on_sides(Estimate(value, value - width, value + width), confidence.sides)
        readings.append(Reading(estimate, error, ours.at_risk + theirs.at_risk))
    return readings

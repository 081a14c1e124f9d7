"""Burn-in: running new units for a while, so that the weak fail in the factory and not in the field."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..distributions import Distribution
from ..fitting.result import Fit
from ..inference.confidence import Confidence
from ..inference.region_points import region_points
from ..numerics.arrays import Array
from ..numerics.minima import crossing, least
from . import checks


@dataclass(frozen=True)
class BurnInCosts:
    per_time: float  # for each unit
    scrap: float  # of a unit lost in burn-in
    field: float  # of a failure in the mission

    def __post_init__(self) -> None:
        for cost in (self.per_time, self.scrap, self.field):
            checks.not_negative("A cost", cost)


@dataclass(frozen=True)
class Plan:
    time: float
    mission_reliability: float
    lost: float
    at_longest: bool


@dataclass(frozen=True, eq=False)
class BurnIn:
    """Times are equivalent hours in the field. No burn-in is longer than `longest`."""

    distribution: Distribution
    mission: float
    longest: float

    def __post_init__(self) -> None:
        checks.positive("The mission", self.mission)
        checks.positive("The longest burn-in", self.longest)

    @cached_property
    def grid(self) -> Array:
        marks = self.distribution.landmarks()
        times = np.concatenate(
            [np.linspace(0, self.longest, 400), self.longest * np.geomspace(1e-9, 1, 300), marks, marks - self.mission]
        )
        return np.unique(times[(times >= 0) & (times <= self.longest)])

    def risk(self, times: Array) -> Array:
        """The chance that a unit which survived the burn-in fails in its mission."""
        with np.errstate(invalid="ignore"):
            risks = -np.expm1(self.distribution.logsf(times + self.mission) - self.distribution.logsf(times))
        return np.nan_to_num(risks, nan=1.0)

    def cost(self, times: Array, costs: BurnInCosts) -> Array:
        """For each unit shipped."""
        with np.errstate(all="ignore"):
            factory = (costs.per_time * times + costs.scrap * self.distribution.cdf(times)) / self.distribution.sf(
                times
            )
        return factory + costs.field * self.risk(times)

    def plan(self, time: float) -> Plan:
        return Plan(
            time, float(1 - self.risk(np.array(time))), float(self.distribution.cdf(time)), time >= self.longest
        )

    def most_reliable(self) -> Plan:
        return self.plan(least(self.risk, self.grid))

    def cheapest(self, costs: BurnInCosts) -> Plan:
        return self.plan(least(lambda times: self.cost(times, costs), self.grid))

    def shortest(self, target: float) -> Plan | None:
        """The first time that gives a mission reliability of `target`. None if none does."""
        checks.probability("The target reliability", target)
        grid = np.union1d(self.grid, [self.most_reliable().time])
        meets = np.flatnonzero(self.risk(grid) <= 1 - target)
        if not len(meets):
            return None
        if meets[0] == 0:
            return self.plan(0.0)
        return self.plan(crossing(lambda times: self.risk(times) - (1 - target), grid[meets[0] - 1], grid[meets[0]]))


def _first_lowest(values: Array) -> Array:
    """In each line. The earliest wins a tie, so that rounding error never speaks for a burn-in."""
    return (values <= values.min(axis=1, keepdims=True) * (1 + 1e-7)).argmax(axis=1)


def time_bounds(
    burn_ins: Sequence[BurnIn],
    fits: Sequence[Fit],
    confidence: Confidence,
    target: float | None,
    costs: BurnInCosts | None,
) -> dict[str, tuple[float, float]]:
    """For "most_reliable", "shortest" and "cheapest": the range of times that are right for some curve the data allow.

    It covers each of `fits`, whose curves `burn_ins` have. An infinite time is a target that cannot be reached.
    """
    longest, best_places = burn_ins[0].longest, defaultdict[str, list[int]](list)
    times = np.union1d(np.linspace(0, longest, 121), longest * np.geomspace(1e-5, 1, 120))
    for burn_in, fit in zip(burn_ins, fits, strict=True):
        if not len(points := region_points(fit, replace(confidence, sides="two"))):
            return {}
        with np.errstate(all="ignore"):
            each = replace(burn_in, distribution=fit.distributions(points))
            risks = each.risk(times)
            places = {"most_reliable": _first_lowest(risks)}
            if costs:
                places["cheapest"] = _first_lowest(np.nan_to_num(each.cost(times, costs), nan=np.inf, posinf=np.inf))
        if target:
            meets = risks <= 1 - target
            places["shortest"] = np.where(meets.any(axis=1), meets.argmax(axis=1), len(times))
        for plan, plan_places in places.items():
            best_places[plan] += [plan_places.min(), plan_places.max()]
    # The true time lies within a step of the grid, so each range is widened by one.
    ends = np.append(times, np.inf)

    def widened(plan: str, first: int, last: int) -> tuple[float, float]:
        is_exact = plan == "shortest" or last in (0, len(times) - 1)
        return float(ends[first if first == len(times) else max(first - 1, 0)]), float(ends[last + (not is_exact)])

    return {plan: widened(plan, min(chosen), max(chosen)) for plan, chosen in best_places.items()}

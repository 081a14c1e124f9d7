"""Burn-in: running new units for a while, so that the weak fail in the factory and not in the field."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..distributions import Distribution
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
            found = -np.expm1(self.distribution.logsf(times + self.mission) - self.distribution.logsf(times))
        return np.nan_to_num(found, nan=1.0)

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

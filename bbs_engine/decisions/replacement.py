"""Age replacement: the age at which renewing a sound unit costs least in the long run."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..distributions import Distribution
from ..errors import InputError
from ..fitting.result import Fit
from ..inference.confidence import Confidence
from ..inference.joint import Joint
from ..inference.quantities import Estimate
from ..numerics.arrays import Array
from ..numerics.minima import crossing
from ..numerics.quadrature import panel_rule
from ..numerics.time_grid import time_rule
from . import checks

ALMOST_THE_SAME = 1.01
_UNIT_NODES, _UNIT_WEIGHTS = panel_rule(np.array([0.0, 1.0]))


@dataclass(frozen=True)
class Minimum:
    age: float
    cost_rate: float
    fail_first: float  # the share of the units that fail before that age


@dataclass(frozen=True, eq=False)
class Replacement:
    """`failure_cost` is the whole cost of a failure, the new part included."""

    distribution: Distribution
    planned_cost: float
    failure_cost: float

    def __post_init__(self) -> None:
        checks.positive("The cost of a planned replacement", self.planned_cost)
        checks.positive("The cost of a failure", self.failure_cost)
        if self.distribution.cdf(0.0) > 1e-3:
            raise InputError(f"This {self.distribution.name} gives some units a negative life. Use another model.")

    @cached_property
    def _edges(self) -> Array:
        marks = self.distribution.landmarks()
        logs = np.log(marks[marks > 0])
        return np.exp(np.interp(np.arange(0, len(logs) - 0.9, 0.25), np.arange(len(logs)), logs))

    def _between(self, start: Array, end: Array) -> Array:
        width = (end - start)[:, None]
        return (self.distribution.sf(start[:, None] + width * _UNIT_NODES) * width) @ _UNIT_WEIGHTS

    @cached_property
    def _lived_by_edges(self) -> Array:
        return np.concatenate([[0.0], np.cumsum(self._between(np.append(0.0, self._edges[:-1]), self._edges))])

    def _lived(self, ages: Array) -> Array:
        """The mean time in service, if units are replaced at these ages."""
        passed = np.searchsorted(self._edges, ages)
        return self._lived_by_edges[passed] + self._between(np.append(0.0, self._edges)[passed], ages)

    def cost_rate(self, ages: Array) -> Array:
        return (
            self.planned_cost + (self.failure_cost - self.planned_cost) * self.distribution.cdf(ages)
        ) / self._lived(ages)

    @cached_property
    def run_to_failure(self) -> float:
        return self.failure_cost / float(self.distribution.mean())

    @cached_property
    def minima(self) -> tuple[Minimum, ...]:
        if not self.failure_costs_more:
            return ()
        curve, level = self.distribution, self.planned_cost / (self.failure_cost - self.planned_cost)

        def slope(ages: Array) -> Array:
            """It has the sign of the cost rate's."""
            return curve.hazard(ages) * self._lived(ages) - curve.cdf(ages) - level

        edges = self._edges[curve.sf(self._edges) > 1e-12]
        rising = slope(edges) > 0
        ages = [crossing(slope, edges[i], edges[i + 1]) for i in np.flatnonzero(~rising[:-1] & rising[1:])]
        return tuple(Minimum(age, float(self.cost_rate(np.array([age]))[0]), float(curve.cdf(age))) for age in ages)

    @cached_property
    def best(self) -> Minimum | None:
        """None means never replace."""
        lowest = min(self.minima, key=lambda minimum: minimum.cost_rate, default=None)
        return lowest if lowest and lowest.cost_rate < self.run_to_failure * (1 - 1e-9) else None

    @property
    def saving(self) -> float:
        return self.saving_at(self.best.age) if self.best else 0.0

    def saving_at(self, age: float) -> float:
        """As a share of the cost of running to failure. It is negative for a loss."""
        return float(1 - self.cost_rate(np.array([age]))[0] / self.run_to_failure) if self.run_to_failure else -math.inf

    @cached_property
    def almost_as_good(self) -> list[tuple[float, float]]:
        """The ranges of ages that cost within 1% of the best."""
        if self.best is None:
            return []
        limit, grid = ALMOST_THE_SAME * self.best.cost_rate, np.union1d(self._edges, [m.age for m in self.minima])
        cheap = self.cost_rate(grid) < limit
        ends = [
            crossing(lambda ages: self.cost_rate(ages) - limit, grid[i], grid[i + 1])
            for i in np.flatnonzero(cheap[:-1] != cheap[1:])
        ]
        ends = [0.0] * bool(cheap[0]) + ends + [math.inf] * bool(cheap[-1])
        return list(zip(ends[::2], ends[1::2], strict=True))

    @property
    def failure_costs_more(self) -> bool:
        """Unless it does, replacement cannot pay, whatever the curve."""
        return self.failure_cost > self.planned_cost

    def why_never(self) -> str:
        if not self.failure_costs_more:
            return "a failure costs no more than a planned replacement"
        if self.run_to_failure == 0:
            return "the mean life is infinite, so in the long run that costs least"
        return "no age of replacement is cheaper" if self.minima else "the failure rate never rises enough to repay it"

    def bounded_saving(self, fit: Fit, age: float, confidence: Confidence) -> Estimate:
        """The saving from replacing at `age`, with the uncertainty of `fit`, whose curve this one is."""
        times, weights = time_rule(age * np.geomspace(1e-7, 1, 30))
        ratio = self.planned_cost / self.failure_cost

        def log_cost_ratio(points: list[Array], which: Array) -> Array:
            curves = fit.distributions(points[0])
            return np.log((ratio + (1 - ratio) * curves.cdf(age)) * curves.mean())[:, 0] - np.log(
                curves.sf(times) @ weights
            )

        return Joint([fit], confidence).estimates(log_cost_ratio, 1, lambda scores: -np.expm1(scores))[0]

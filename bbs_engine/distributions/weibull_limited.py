"""Limited-failure Weibull: only a fraction of the units can ever fail."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..numerics import jets
from ..numerics.arrays import Array, Value
from .base import Distribution
from .declaration import Coordinate, Edge, Held, Parameter, Point, Starts, Times
from .kernels import SmallestExtreme
from .weibull import Weibull

if TYPE_CHECKING:
    from ..fitting.sample import Sample


class WeibullLimited(Distribution):
    """The third coefficient is the log of the fraction."""

    key = "weibull_limited"
    name = "Limited Weibull"
    suits = "Only a defective fraction ever fails; the others survive."
    parameters = (*Weibull.parameters, Parameter("fraction", "Failing fraction", "logit", example=0.6, closed_at=1.0))
    axes = (*Weibull.axes, Coordinate(-40.0, 0.0, 1.5))
    several_maxima = True

    def __init__(self, shape: float, scale: float, fraction: float) -> None:
        super().__init__(shape, scale, fraction)

    def _failing_part(self) -> Distribution:
        return Weibull.at(self._coefficients[:2], self._reference)

    def landmarks(self) -> Array:
        return self._failing_part().landmarks()

    def logsf(self, t: Any) -> Any:
        return np.where(self._coefficients[2] == 0, self._failing_part().logsf(t), super().logsf(t))[()]

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        return [*Weibull.point_of(*values[:2]), np.log(values[2])]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        return [*Weibull.values_at(point), np.exp(point[2])]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        return Weibull.hold([*point[:2], np.log(held["fraction"]) if "fraction" in held else point[2]], held)

    @classmethod
    def log_density(cls, c: Point, t: Times) -> Value:
        *weibull, log_fraction = c
        return Weibull.log_density(weibull, t) + log_fraction

    @classmethod
    def log_failed(cls, c: Point, t: Times) -> Value:
        *weibull, log_fraction = c
        return Weibull.log_failed(weibull, t) + log_fraction

    @classmethod
    def log_survival(cls, c: Point, t: Times) -> Value:
        return jets.log1mexp(cls.log_failed(c, t))

    @classmethod
    def log_hazard(cls, c: Point, t: Times) -> Array:
        *weibull, log_fraction = c
        return np.where(
            log_fraction == 0, Weibull.log_hazard(weibull, t), cls.log_density(c, t) - cls.log_survival(c, t)
        )

    @classmethod
    def time_at(cls, c: Point, failed: Array, surviving: Array) -> Array:
        *weibull, log_fraction = c
        fraction = np.exp(log_fraction)
        left = np.where(failed < 0.5, fraction - failed, surviving + np.expm1(log_fraction)) / fraction
        return np.where(left > 0, Weibull.time_at(weibull, failed / fraction, left), np.inf)

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        *weibull, log_fraction = c
        return np.where(log_fraction < 0, np.inf, Weibull.raw_moment(weibull, order))

    @classmethod
    def edge(cls, point: Array, at_lower: Array, at_upper: Array, sample: "Sample") -> Edge | None:
        if at_upper[2]:
            return Edge("The best fit lets every unit fail: the data show no immune share. Use the plain Weibull.")
        return None

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        sketch = sample.sketch
        seen = min(sketch.masses.sum(), 1.0)
        logs = np.log(sketch.times)
        centre = sketch.shares @ logs
        points = [[*Weibull.line_through(sample, np.log), 0.0]]
        for fraction in (seen, min(1.5 * seen, (1 + seen) / 2), min(4 * seen, (3 + seen) / 4)):
            failed = np.minimum(sketch.failed / fraction, 0.999)
            z = SmallestExtreme.quantile(failed, 1 - failed)
            z_mean = sketch.shares @ z
            slope = np.sqrt((sketch.shares @ (z - z_mean) ** 2 + 1e-6) / (sketch.shares @ (logs - centre) ** 2 + 1e-6))
            points.append([z_mean - slope * centre, slope, np.log(fraction * 0.999)])
        if not sample.data.has_inspections:
            return Starts(np.array(points))
        # Inspections allow a steep rise anywhere between two of them, up to any level.
        spread = np.ptp(np.log(sketch.gaps))
        gaps, slopes, fractions = np.meshgrid(
            np.log(sketch.gaps),
            np.array([4, 12, 40, 150]) / spread,
            seen * np.array([0.5, 0.7, 0.85, 0.97]),
            indexing="ij",
        )
        scan = np.stack([-slopes * gaps, slopes, np.log(fractions)], axis=-1)
        return Starts(np.array(points), scan.transpose(1, 0, 2, 3).reshape(-1, 4, 3), keep=12)

"""Three-parameter Weibull: no unit fails before the threshold.

Its likelihood is infinite at the first failure when the shape is below 1, so the estimate is the
highest local maximum with a threshold from 0 up to that failure (Smith 1985).
"""

from math import comb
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


def _age(c: Point, t: Times) -> tuple[Array, Value, Value]:
    """Where the threshold is past, and there the log of the time since, and z."""
    offset, shape, threshold = c
    since = t.values - threshold
    begun = jets.plain(since) > 0
    log_age = jets.log(since if np.all(begun) else jets.where(begun, since, 1.0))
    return begun, log_age, shape * log_age + offset


def _from_threshold(begun: Array, value: Value, before: float) -> Value:
    return value if np.all(begun) else jets.where(begun, value, before)


class Weibull3(Distribution):
    key = "weibull3"
    name = "Weibull 3P"
    suits = "A Weibull that begins only after a failure-free period."
    parameters = (
        *Weibull.parameters,
        Parameter("threshold", "Threshold γ", dimension="time", example=0.5, closed_at=0.0),
    )
    axes = (*Weibull.axes, Coordinate(lower=0.0))
    several_maxima = True
    rivals_compete = False
    scales = False

    def __init__(self, shape: float, scale: float, threshold: float) -> None:
        super().__init__(shape, scale, threshold)

    def support(self) -> tuple[Any, float]:
        return self._coefficients[2] * self._reference, np.inf

    def entropy(self) -> float:
        return Weibull.at(self._coefficients[:2], self._reference).entropy()

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        return [*Weibull.point_of(*values[:2]), values[2]]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        return [*Weibull.values_at(point), point[2]]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        return Weibull.hold([*point[:2], held.get("threshold", point[2])], held)

    @classmethod
    def log_density(cls, c: Point, t: Times) -> Value:
        begun, log_age, z = _age(c, t)
        _, shape, _ = c
        return _from_threshold(begun, SmallestExtreme.log_density(z) + jets.log(shape) - log_age, -np.inf)

    @classmethod
    def log_survival(cls, c: Point, t: Times) -> Value:
        begun, _, z = _age(c, t)
        return _from_threshold(begun, SmallestExtreme.log_survival(z), 0.0)

    @classmethod
    def log_failed(cls, c: Point, t: Times) -> Value:
        begun, _, z = _age(c, t)
        return _from_threshold(begun, SmallestExtreme.log_failed(z), -np.inf)

    @classmethod
    def log_hazard(cls, c: Point, t: Times) -> Array:
        begun, log_age, z = _age(c, t)
        _, shape, _ = c
        return _from_threshold(begun, z + np.log(shape) - log_age, -np.inf)

    @classmethod
    def time_at(cls, c: Point, failed: Array, surviving: Array) -> Array:
        *weibull, threshold = c
        return threshold + Weibull.time_at(weibull, failed, surviving)

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        *weibull, threshold = c
        return np.sum(
            [comb(order, k) * threshold ** (order - k) * Weibull.raw_moment(weibull, k) for k in range(order + 1)],
            axis=0,
        )

    @classmethod
    def box(cls, sample: "Sample") -> tuple[Array, Array]:
        lower, upper = super().box(sample)
        upper[2] = sample.data.upper.min() / sample.reference * (1 - 1e-9)
        return lower, upper

    @classmethod
    def edge(cls, point: Array, at_lower: Array, at_upper: Array, sample: "Sample") -> Edge | None:
        first_failure = cls.box(sample)[1][2]
        if at_upper[2] or (point[1] <= 1 and point[2] > first_failure * (1 - 1e-4) and sample.data.is_exact.any()):
            return Edge(
                "The likelihood keeps rising as the threshold nears the first failure, so there is no estimate. "
                "Use the plain Weibull, or hold the threshold at a value known from the physics.",
                has_curves=False,
                yields=np.inf,
            )
        if at_lower[2]:
            return Edge("The best threshold is 0: the data show no failure-free period. Use the plain Weibull.")
        return None

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        sketch = sample.sketch
        first_failure = min(cls.box(sample)[1][2], sketch.times[0])
        thresholds = (
            [held["threshold"]] if "threshold" in held else first_failure * np.array([0, 0.5, 0.8, 0.95, 0.995])
        )
        lines = [Weibull.line_through(sample, lambda t, g=g: np.log(np.maximum(t - g, 1e-9))) for g in thresholds]
        return Starts(np.column_stack([lines, thresholds]))

"""Families in which an increasing function of time follows a standard kernel."""

from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..numerics import jets
from ..numerics.arrays import Array, Value
from .base import Distribution
from .declaration import Coordinate, Held, Point, Starts, Times
from .kernels import Kernel

if TYPE_CHECKING:
    from ..fitting.sample import Sample


class Transformed(Distribution):
    """The first two coefficients belong to the transform, and any others to the kernel."""

    kernel: ClassVar[type[Kernel]]

    @classmethod
    def standardize(cls, c: Point, t: Times) -> tuple[Value, Value]:
        """z, and the log of dz/dt."""
        raise NotImplementedError

    @classmethod
    def z(cls, c: Point, t: Times) -> Value:
        raise NotImplementedError

    @classmethod
    def time_of(cls, c: Point, z: Array) -> Array:
        raise NotImplementedError

    @classmethod
    def log_density(cls, c: Point, t: Times) -> Value:
        z, log_rate = cls.standardize(c, t)
        return cls.kernel.log_density(z, *c[2:]) + log_rate

    @classmethod
    def log_survival(cls, c: Point, t: Times) -> Value:
        return cls.kernel.log_survival(cls.z(c, t), *c[2:])

    @classmethod
    def log_failed(cls, c: Point, t: Times) -> Value:
        return cls.kernel.log_failed(cls.z(c, t), *c[2:])

    @classmethod
    def log_hazard(cls, c: Point, t: Times) -> Array:
        z, log_rate = cls.standardize(c, t)
        return cls.kernel.log_hazard(z, *c[2:]) + log_rate

    @classmethod
    def time_at(cls, c: Point, failed: Array, surviving: Array) -> Array:
        return cls.time_of(c, cls.kernel.quantile(failed, surviving, *c[2:]))


class LogLocationScale(Transformed):
    """z = offset + slope·log t, in which the log-likelihood is concave. The parameters are shape and scale."""

    axes: ClassVar[tuple[Coordinate, ...]] = (Coordinate(), Coordinate(lower=1e-6))

    @classmethod
    def z(cls, c: Point, t: Times) -> Value:
        offset, slope = c
        return slope * t.log + offset

    @classmethod
    def standardize(cls, c: Point, t: Times) -> tuple[Value, Value]:
        _, slope = c
        return cls.z(c, t), jets.log(slope) - t.log

    @classmethod
    def time_of(cls, c: Point, z: Array) -> Array:
        offset, slope = c
        return np.exp((z - offset) / slope)

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        shape, scale = values
        return [-shape * np.log(scale), shape]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        offset, slope = point[:2]
        return [slope, jets.exp(-offset / slope)]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        slope = held.get("shape", point[1])
        return [slope * -np.log(held["scale"]) if "scale" in held else point[0], slope, *point[2:]]

    @classmethod
    def from_centre(cls, log_centre: Value, log_spread: Value) -> Point:
        """The coefficients of a mixture's component."""
        slope = jets.exp(-log_spread)
        return [-log_centre * slope, slope]

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        return Starts(np.array([cls.line_through(sample, np.log)]))

    @classmethod
    def line_through(cls, sample: "Sample", transform: Callable[..., Value]) -> tuple[float, float]:
        """Offset and slope of a line through the probability plot, kept where no time is absurdly unlikely."""
        sketch = sample.sketch
        x, z = transform(sketch.times), cls.kernel.quantile(sketch.failed, 1 - sketch.failed)
        x_mean, z_mean = sketch.shares @ x, sketch.shares @ z
        x_variance, z_variance = sketch.shares @ (x - x_mean) ** 2, sketch.shares @ (z - z_mean) ** 2
        slope = np.sqrt(z_variance / x_variance) if x_variance > 0 and z_variance > 0 else 1.0
        reach = transform(sample.latest) - x_mean
        if reach > 0:
            slope = min(slope, max(4 - z_mean, 1) / reach)
        return z_mean - slope * x_mean, slope

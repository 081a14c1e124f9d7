"""Exponential: the Weibull of shape 1."""

from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from ..numerics.arrays import Array, Value
from .declaration import Coordinate, Held, Parameter, Point, Starts, Times
from .kernels import SmallestExtreme
from .transformed import Transformed

if TYPE_CHECKING:
    from ..fitting.sample import Sample


class Exponential(Transformed):
    key = "exponential"
    name = "Exponential"
    suits = "Failures at random, with no ageing: a constant hazard."
    parameters = (Parameter("scale", "Mean life θ", dimension="time"),)
    axes = (Coordinate(longest_step=5.0),)  # the log of the failure rate
    kernel = SmallestExtreme

    def __init__(self, scale: float) -> None:
        super().__init__(scale)

    @classmethod
    def z(cls, c: Point, t: Times) -> Value:
        (log_rate,) = c
        return log_rate + t.log

    @classmethod
    def standardize(cls, c: Point, t: Times) -> tuple[Value, Value]:
        return cls.z(c, t), -t.log

    @classmethod
    def time_of(cls, c: Point, z: Array) -> Array:
        (log_rate,) = c
        return np.exp(z - log_rate)

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        (log_rate,) = c
        return special.gamma(1 + order) * np.exp(-order * log_rate)

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        return [-np.log(values[0])]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        return [np.exp(-point[0])]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        return cls.point_of(held["scale"])

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        data = sample.data
        exposure = (data.counts * (data.last_seen - data.entry)).sum() / sample.reference
        return Starts(np.log([[data.failed_units / (exposure or 1.0)]]))

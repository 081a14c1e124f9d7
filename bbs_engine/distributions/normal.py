"""Normal. It is not truncated, so it gives some probability to negative times."""

from typing import TYPE_CHECKING

import numpy as np

from ..numerics import jets
from ..numerics.arrays import Array, Value
from .declaration import Coordinate, Held, Parameter, Point, Starts, Times
from .lognormal import MeanAndDeviation

if TYPE_CHECKING:
    from ..fitting.sample import Sample


class Normal(MeanAndDeviation):
    key = "normal"
    name = "Normal"
    suits = "Symmetric wear-out with little scatter."
    parameters = (
        Parameter("mu", "Mean μ", "identity", "time"),
        Parameter("sigma", "Deviation σ", dimension="time", example=0.2),
    )
    axes = (Coordinate(upper=30.0), Coordinate(lower=1e-100))
    earliest = -np.inf
    scales = False

    @classmethod
    def z(cls, c: Point, t: Times) -> Value:
        offset, slope = c
        return slope * t.values + offset

    @classmethod
    def standardize(cls, c: Point, t: Times) -> tuple[Value, Value]:
        _, slope = c
        return cls.z(c, t), jets.log(slope)

    @classmethod
    def time_of(cls, c: Point, z: Array) -> Array:
        offset, slope = c
        return (z - offset) / slope

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        mu, sigma = cls.values_at(c)
        before, moment = 0 * mu, 1 + 0 * mu
        for k in range(order):
            before, moment = moment, mu * moment + k * sigma**2 * before
        return moment

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        return Starts(np.array([cls.line_through(sample, np.positive)]))

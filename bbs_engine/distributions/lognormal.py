"""Lognormal: log T is normal with mean mu and standard deviation sigma."""

import numpy as np

from ..numerics.arrays import Array, Value
from .declaration import Held, Parameter, Point
from .kernels import Gaussian
from .transformed import LogLocationScale


class MeanAndDeviation(LogLocationScale):
    """The Gaussian kernel, with mu and sigma for parameters."""

    kernel = Gaussian

    def __init__(self, mu: float, sigma: float) -> None:
        super().__init__(mu, sigma)

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        mu, sigma = values
        return [-mu / sigma, 1 / sigma]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        offset, slope = point
        return [-offset / slope, 1 / slope]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        slope = 1 / held["sigma"] if "sigma" in held else point[1]
        return [slope * -held["mu"] if "mu" in held else point[0], slope]


class Lognormal(MeanAndDeviation):
    key = "lognormal"
    name = "Lognormal"
    suits = "Degradation that compounds: corrosion, diffusion, repair times."
    parameters = (
        Parameter("mu", "Log mean μ", "identity", "log_time", example=0.0),
        Parameter("sigma", "Log deviation σ", example=0.5),
    )

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        mu, sigma = cls.values_at(c)
        return np.exp(order * mu + (order * sigma) ** 2 / 2)

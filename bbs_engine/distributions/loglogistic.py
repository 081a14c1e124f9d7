"""Loglogistic: R(t) = 1/(1 + (t/scale)^shape)."""

import numpy as np

from ..numerics.arrays import Array
from .base import Point
from .declaration import Parameter
from .kernels import Logistic
from .transformed import LogLocationScale


class Loglogistic(LogLocationScale):
    key = "loglogistic"
    name = "Loglogistic"
    suits = "Like the lognormal, with heavier tails."
    parameters = (Parameter("shape", "Shape β", example=5.0), Parameter("scale", "Scale (median)", dimension="time"))
    kernel = Logistic

    def __init__(self, shape: float, scale: float) -> None:
        super().__init__(shape, scale)

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        return np.where(c[1] > order, np.exp(-order * c[0] / c[1]) / np.sinc(order / c[1]), np.inf)

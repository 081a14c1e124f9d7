"""Loglogistic: R(t) = 1/(1 + (t/scale)^shape)."""

import numpy as np

from ..numerics.arrays import Array
from .declaration import Parameter, Point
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
        offset, shape = c
        return np.where(shape > order, np.exp(-order * offset / shape) / np.sinc(order / shape), np.inf)

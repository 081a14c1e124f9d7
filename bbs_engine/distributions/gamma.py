"""Gamma. The coefficients are the logs of the shape and of the mean, which are nearly uncorrelated."""

from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from ..numerics import jets
from ..numerics.arrays import Array, Value
from .base import Distribution
from .declaration import Coordinate, Held, Parameter, Point, Starts, Times
from .lognormal import Lognormal

if TYPE_CHECKING:
    from ..fitting.sample import Sample

_UNDERFLOW = 1e-280
# The incomplete gamma function has no closed derivative in its shape.
_SHAPE_STEP = 2e-4


def _log_density_of_log(log_shape: Array, w: Array) -> Array:
    """The log density of w = log(t/mean)."""
    shape = np.exp(log_shape)
    stirling = 0.5 * (log_shape - np.log(2 * np.pi)) - 1 / (12 * shape)
    constant = np.where(shape > 1e4, stirling, shape * (log_shape - 1) - special.gammaln(shape))
    return constant + shape * (w - np.expm1(w))


def _far_hazard(shape: Array, x: Array) -> Array:
    """x times the hazard of a standard gamma far to the right, by Legendre's continued fraction."""
    fraction = x + 61 - shape
    for k in range(30, 0, -1):
        fraction = x + 2 * k - 1 - shape - k * (k - shape) / fraction
    return fraction


def _log_tail(log_shape: Array, w: Array, upper: bool) -> Array:
    shape = np.exp(log_shape)
    x = np.exp(log_shape + w)
    near, other = (special.gammaincc, special.gammainc) if upper else (special.gammainc, special.gammaincc)
    shape, x = np.broadcast_arrays(shape, x)
    tail = np.asarray(near(shape, x))
    value = np.asarray(np.log(tail))
    almost_all = tail > 0.9999
    value[almost_all] = np.log1p(-other(shape[almost_all], x[almost_all]))
    lost = tail < _UNDERFLOW
    if lost.any():
        k, far = shape[lost], x[lost]
        ratio = _far_hazard(k, far) if upper else k / special.hyp1f1(1, k + 1, far)
        value[lost] = np.asarray(_log_density_of_log(log_shape, w))[lost] - np.log(ratio)
    return value


def _shape_score(log_shape: Array, w: Array) -> Array:
    shape = np.exp(log_shape)
    return shape * (log_shape - special.digamma(shape) + w - np.expm1(w))


def _tail(c: Point, t: Times, upper: bool) -> Value:
    tracked_shape, log_mean = c
    log_ratio = t.log - log_mean
    log_shape, w = jets.plain(tracked_shape), jets.plain(log_ratio)
    value = _log_tail(log_shape, w, upper)
    if not jets.tracked(*c):
        return value
    above, below = (_log_tail(log_shape + step, w, upper) for step in (_SHAPE_STEP, -_SHAPE_STEP))
    dk, dkk = (above - below) / (2 * _SHAPE_STEP), (above - 2 * value + below) / _SHAPE_STEP**2
    dw = (-1 if upper else 1) * np.exp(_log_density_of_log(log_shape, w) - value)
    dww = dw * (-np.exp(log_shape) * np.expm1(w) - dw)
    return jets.chain2(tracked_shape, log_ratio, value, dk, dw, dkk, dw * (_shape_score(log_shape, w) - dk), dww)


class Gamma(Distribution):
    key = "gamma"
    name = "Gamma"
    suits = "Failure after several random shocks; the hazard levels off."
    parameters = (Parameter("shape", "Shape k", example=3.0), Parameter("scale", "Scale θ", dimension="time"))
    axes = (Coordinate(-12.0, 28.0, 2.0), Coordinate(-600.0, 600.0, 20.0))

    def __init__(self, shape: float, scale: float) -> None:
        super().__init__(shape, scale)

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        shape, scale = values
        return [np.log(shape), np.log(shape * scale)]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        return [np.exp(point[0]), np.exp(point[1] - point[0])]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        log_shape = np.log(held["shape"]) if "shape" in held else point[0]
        return [log_shape, log_shape + np.log(held["scale"]) if "scale" in held else point[1]]

    @classmethod
    def log_density(cls, c: Point, t: Times) -> Value:
        tracked_shape, log_mean = c
        log_ratio = t.log - log_mean
        log_shape, w = jets.plain(tracked_shape), jets.plain(log_ratio)
        value = _log_density_of_log(log_shape, w)
        if not jets.tracked(*c):
            return value - t.log
        shape = np.exp(log_shape)
        dk, dw = _shape_score(log_shape, w), -shape * np.expm1(w)
        dkk = dk + shape * (1 - shape * special.zeta(2, shape))
        return jets.chain2(tracked_shape, log_ratio, value, dk, dw, dkk, dw, dw - shape) - t.log

    @classmethod
    def log_survival(cls, c: Point, t: Times) -> Value:
        return _tail(c, t, upper=True)

    @classmethod
    def log_failed(cls, c: Point, t: Times) -> Value:
        return _tail(c, t, upper=False)

    @classmethod
    def log_hazard(cls, c: Point, t: Times) -> Array:
        shape, scale = cls.values_at(c)
        survival = cls.log_survival(c, t)
        far = np.log(_far_hazard(shape, t.values / scale)) - t.log
        return np.where(survival < np.log(_UNDERFLOW), far, cls.log_density(c, t) - survival)

    @classmethod
    def time_at(cls, c: Point, failed: Array, surviving: Array) -> Array:
        shape, scale = cls.values_at(c)
        return scale * np.where(
            failed < 0.5, special.gammaincinv(shape, failed), special.gammainccinv(shape, surviving)
        )

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        shape, scale = cls.values_at(c)
        return special.poch(shape, order) * scale**order

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        # For each of a range of shapes, the mean that puts the curve through the middle of the failures.
        sketch = sample.sketch
        slope = Lognormal.line_through(sample, np.log)[1]
        shapes = np.array([held["shape"]]) if "shape" in held else (slope**2 + slope) * 2.0 ** np.arange(-3, 4)
        middle = min(int(np.searchsorted(np.cumsum(sketch.shares), 0.5)), len(sketch.times) - 1)
        means = sketch.times[middle] * shapes / np.maximum(special.gammaincinv(shapes, sketch.failed[middle]), 1e-200)
        return Starts(np.empty((0, 2)), np.log([shapes, means]).T[None], keep=1)

"""Weibull: R(t) = exp(−(t/scale)^shape)."""

import math
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from ..numerics.arrays import Array
from .declaration import Held, Parameter, Point, Starts
from .kernels import SmallestExtreme
from .transformed import LogLocationScale

if TYPE_CHECKING:
    from ..fitting.sample import Sample


class Weibull(LogLocationScale):
    key = "weibull"
    name = "Weibull"
    suits = "The usual first choice: one failure mode with a rising, steady or falling hazard."
    parameters = (Parameter("shape", "Shape β", example=2.0), Parameter("scale", "Scale η", dimension="time"))
    kernel = SmallestExtreme

    def __init__(self, shape: float, scale: float) -> None:
        super().__init__(shape, scale)

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        offset, shape = c[:2]
        return np.exp(special.gammaln(1 + order / shape) - order * offset / shape)

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        if sample.data.has_inspections or sample.data.has_entry or "scale" in held:
            return super().starts(sample, held)
        return Starts(np.array([_solve_profile(sample, held.get("shape"))]))


def _solve_profile(sample: "Sample", known_shape: float | None) -> tuple[float, float]:
    """With only failures and suspensions the scale has a closed form, which leaves one equation for the shape."""
    logs = np.concatenate([group.times.log for group in sample.groups])
    counts = np.concatenate([group.counts for group in sample.groups])
    exact, top = len(sample.groups[0].counts), logs.max()
    failures = counts[:exact].sum()
    logs -= top
    first = counts * logs
    second = first * logs
    failure_mean = first[:exact].sum() / failures
    failure_variance = second[:exact].sum() / failures - failure_mean**2
    shape = known_shape or 1.28 / math.sqrt(max(failure_variance, 0.01 * failure_mean**2, 1e-300))
    for _ in range(60):
        powers = np.exp(shape * logs)
        total = np.einsum("i,i", counts, powers)
        if known_shape:
            break
        mean = np.einsum("i,i", first, powers) / total
        variance = np.einsum("i,i", second, powers) / total - mean * mean
        # Newton's method on 1/shape, in which the equation is nearly linear.
        change = (1 + shape * (failure_mean - mean)) / (1 + shape * shape * variance)
        if not abs(change) > 1e-9:
            break
        shape /= 1 - min(change, 0.8)
    return math.log(failures / total) - shape * top, shape

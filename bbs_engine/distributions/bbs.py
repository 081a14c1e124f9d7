"""The bimodal Birnbaum-Saunders distribution of Vila, Leão, Saulo, Nabeed and Santos-Neto.

Its kernel is ((1 − δz)² + 1)/(2 + δ²)·φ(z). The third coefficient is the angle θ with tan θ = δ/√2,
in which the factor is cos²θ − √2 sinθ cosθ·z + sin²θ·z², and δ = ±∞ is an ordinary point.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ..numerics import jets
from ..numerics.arrays import Array, Value
from ..numerics.roots import solve_increasing
from .bs import SCALE, SHAPE, FatigueLife, far_along, through_gaps, through_scores
from .declaration import Coordinate, Edge, Held, ManyStarts, Parameter, Point
from .kernels import LOG_ROOT_TWO_PI, Kernel, mills_ratio, normal_quantile
from .sketch import Sketch, sketch_of

if TYPE_CHECKING:
    from ..fitting.sample import Sample

_ROOT_TWO = np.sqrt(2)
# The δ that are tried for a curve through all the failures, and for a dip in a gap between them.
_SMOOTH_DELTAS = (0.0, -0.5, 0.5, -1.0, 1.0, -1.7, 1.7, -3.0, 3.0)
_DIPPING_DELTAS = (1.3, 2.0, 3.2, 6.0, 18.0)
# The same in bulk, where the smooth ones are scanned too, in runs of three.
_BULK_SMOOTH = (-4.0, -3.0, -2.2, -1.7, -1.3, -1.0, -0.5, 0.0, 0.5, 1.0, 1.3, 1.7, 2.2, 3.0, 4.0)
_BULK_DIPPING = (1.5, 3.2, 10.0)
_BULK_GAPS = 15
_LOG_ODDS = np.linspace(-24, 24, 193)


def angle_of(delta: Value) -> Value:
    return np.arctan(delta / _ROOT_TWO)


def delta_of(angle: Value) -> Value:
    return _ROOT_TWO * np.tan(angle)


def _terms(angle: Array) -> tuple[Array, ...]:
    """The factor's z², −z and constant terms, and the sine and cosine of 2θ from which their derivatives follow."""
    sine, cosine = np.sin(angle), np.cos(angle)
    square, constant, product = sine * sine, cosine * cosine, sine * cosine
    return square, _ROOT_TWO * product, constant, 2 * product, constant - square


class AlphaSkewNormal(Kernel):
    @staticmethod
    def log_density(z: Value, *shape: Value) -> Value:
        at, angle = jets.plain(z), jets.plain(shape[0])
        square, linear, constant, sine, cosine = _terms(angle)
        z2 = at * at
        factor = square * z2 - linear * at + constant
        value = np.log(factor) - 0.5 * z2 - LOG_ROOT_TWO_PI
        if not jets.tracked(z, *shape):
            return value
        inverse = 1 / factor
        dz = (2 * square * at - linear) * inverse
        z2 = z2 - 1
        da = (sine * z2 - _ROOT_TWO * cosine * at) * inverse
        daa = (2 * cosine * z2 + 4 * linear * at) * inverse - da * da
        dza = (2 * sine * at - _ROOT_TWO * cosine) * inverse - dz * da
        return jets.chain2(z, shape[0], value, dz - at, da, 2 * square * inverse - dz * dz - 1, dza, daa)

    @staticmethod
    def log_survival(z: Value, *shape: Value) -> Value:
        at, angle = jets.plain(z), jets.plain(shape[0])
        square, linear, constant, sine, cosine = _terms(angle)
        right, size, z2 = at > 0, np.abs(at), at * at
        log_phi = -0.5 * z2 - LOG_ROOT_TWO_PI
        phi = np.exp(log_phi)
        tail_over_phi = mills_ratio(size) + square * size - np.where(right, linear, -linear)
        value = np.where(right, log_phi + np.log(tail_over_phi), np.log1p(-phi * tail_over_phi))
        if not jets.tracked(z, *shape):
            return value
        ratio = np.where(right, 1 / tail_over_phi, phi / (1 - phi * tail_over_phi))  # φ/S
        dz = -(square * z2 - linear * at + constant) * ratio
        da = (sine * at - _ROOT_TWO * cosine) * ratio
        dzz = (linear - 2 * square * at) * ratio - dz * (at + dz)
        dza = (sine * (1 - z2) + _ROOT_TWO * cosine * at) * ratio - dz * da
        return jets.chain2(z, shape[0], value, dz, da, dzz, dza, (2 * cosine * at + 4 * linear) * ratio - da * da)

    @classmethod
    def log_failed(cls, z: Value, *shape: Value) -> Value:
        return cls.log_survival(-z, -shape[0])

    @staticmethod
    def quantile(failed: Array, surviving: Array, *shape: Value) -> Array:
        # Solved in the smaller tail, mirrored to the right.
        side = np.where(failed < surviving, -1.0, 1.0)
        angle, target = side * shape[0], np.log(np.minimum(failed, surviving))

        def excess(z: Array) -> tuple[Array, Array]:
            survival = AlphaSkewNormal.log_survival(z, angle)
            return target - survival, np.exp(AlphaSkewNormal.log_density(z, angle) - survival)

        guess = side * normal_quantile(failed, surviving) + 0 * angle
        return side * solve_increasing(excess, guess - 2.0, guess + 2.2)


@lru_cache(maxsize=256)
def _score_table(deltas: tuple[float, ...]) -> Array:
    failed = 1 / (1 + np.exp(-_LOG_ODDS))
    return np.array([AlphaSkewNormal.quantile(failed, failed[::-1], angle_of(delta)) for delta in deltas])


def _scores(deltas: Array, failed: Array) -> Array:
    """The kernel's quantiles [sample, δ, failure], by interpolation in a table."""
    distinct, which = np.unique(deltas, return_inverse=True)
    table = _score_table(tuple(distinct.tolist())).ravel()
    place = np.interp(np.log(failed / (1 - failed)), _LOG_ODDS, np.arange(len(_LOG_ODDS)))[:, None]
    below = np.minimum(place.astype(int), len(_LOG_ODDS) - 2)
    cells = which.reshape(deltas.shape)[..., None] * len(_LOG_ODDS) + below
    return table[cells] * (below + 1 - place) + table[cells + 1] * (place - below)


def _with_angles(points: Array, deltas: Array) -> Array:
    return np.concatenate([points, np.broadcast_to(angle_of(deltas), points.shape[:-1])[..., None]], axis=-1)


def _curves(sketch: Sketch, deltas: Array) -> Array:
    """points[sample, δ] that follow the probability plot. `deltas` has a row for each sample, or one for all."""
    return _with_angles(through_scores(sketch, _scores(deltas, sketch.failed)), deltas)


def _dips(sketch: Sketch, sizes: Array, signs: Sequence[int]) -> Array:
    """points[sample, sign and gap, size of δ] with the dip in that gap. They are NaN for a sample without the gap."""
    deltas = np.hstack([sign * sizes for sign in signs])
    z_at_gap = np.where(np.abs(deltas) > 0.3, 1 / deltas, np.nan)  # any further out, a dip is no obstacle
    points = _with_angles(through_gaps(sketch, _scores(deltas, sketch.failed), z_at_gap), deltas[:, None])
    return np.concatenate(np.split(points, len(signs), axis=2), axis=1)


class BBS(FatigueLife):
    key = "bbs"
    name = "BBS"
    suits = "Bimodal Birnbaum-Saunders: two peaks, or one skewed peak, with only three parameters."
    parameters = (SHAPE, SCALE, Parameter("delta", "Asymmetry δ", "identity", example=-2.0))
    axes = (*FatigueLife.axes, Coordinate(longest_step=0.3))
    kernel = AlphaSkewNormal
    several_maxima = True

    def __init__(self, alpha: float, beta: float, delta: float) -> None:
        super().__init__(alpha, beta, delta)

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        return [*super().point_of(*values[:2]), angle_of(values[2])]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        return [*super().values_at(point), delta_of(point[2])]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        return super().hold([*point[:2], angle_of(held["delta"]) if "delta" in held else point[2]], held)

    @classmethod
    def tidy(cls, points: Array) -> Array:
        return np.column_stack([points[:, :2], points[:, 2] - np.pi * np.round(points[:, 2] / np.pi)])

    @classmethod
    def edge(cls, point: Array, at_lower: Array, at_upper: Array, sample: "Sample") -> Edge | None:
        if abs(np.cos(point[2])) < 1e-5 and not at_lower.any():
            return Edge(
                "The fit keeps improving as asymmetry δ grows without end: two equal peaks with an empty gap between "
                "them. The curves can be used. For parameter values, fix δ or put it on the integer grid."
            )
        return super().edge(point, at_lower, at_upper, sample)

    @classmethod
    def starts_of_many(cls, samples: Sequence["Sample"], held: Held, in_bulk: bool) -> ManyStarts:
        """The density nearly vanishes at z = 1/δ, so each gap between failures can hold a maximum of its own."""
        # The sketch of inspections or of late entries is too rough to judge a start by its height.
        if in_bulk and not held and not any(s.data.has_inspections or s.data.has_entry for s in samples):
            sketch, count = sketch_of(samples, _BULK_GAPS), len(samples)
            runs = _curves(sketch, np.array([_BULK_SMOOTH])).reshape(count, -1, len(_BULK_DIPPING), 3)
            scan = np.concatenate([runs, _dips(sketch, np.array([_BULK_DIPPING]), (-1, 1))], axis=1)
            return ManyStarts.of_rectangle([np.empty((0, 3))] * count, scan, np.full(count, 3), crests=6)
        sketch, is_held = sketch_of(samples), "delta" in held
        smooth = held["delta"][:, None] if is_held else np.array([_SMOOTH_DELTAS])
        scan = _dips(sketch, smooth, (1,)) if is_held else _dips(sketch, np.array([_DIPPING_DELTAS]), (-1, 1))
        sure = [
            np.concatenate([points, far_along(sketch[task], points[:5, 2])]) if sample.data.has_entry else points
            for task, (sample, points) in enumerate(zip(samples, _curves(sketch, smooth), strict=True))
        ]
        keep = [(6 if is_held else 12) * (3 if sample.data.has_inspections else 1) for sample in samples]
        return ManyStarts.of_rectangle(sure, scan, np.array(keep))

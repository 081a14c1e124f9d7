"""The bimodal Birnbaum-Saunders distribution of Olmos, Martínez-Flórez and Bolfarine.

Its kernel φ(|a| + γ) is written exp(−(1 − s)z²/2 − s|z|), with a = z√(1 − s) and γ = s/√(1 − s).
The limit γ → ∞, a Laplace kernel, is then the ordinary point s = 1.
"""

from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from ..numerics import jets
from ..numerics.arrays import Array, Value
from ..numerics.quadrature import panel_rule
from ..numerics.roots import solve_increasing
from .bs import SCALE, SHAPE, FatigueLife, far_along, through_gaps, through_scores
from .declaration import Coordinate, Edge, Held, Parameter, Point, Starts, Times
from .kernels import LOG_ROOT_TWO_PI, Kernel, mills_ratio, normal_quantile

if TYPE_CHECKING:
    from ..fitting.sample import Sample

# Above this γ the moment recurrence loses its digits going up, and is run downwards instead.
_DOWNWARD_FROM = 12.0
_UNIT_RULE = panel_rule(np.array([0, 1e-4, 1e-3, 0.006, 0.025, 0.08, 0.16, 0.27, 0.4, 0.52, 0.65, 0.8, 1]))


def _s_of(gamma: Value) -> Value:
    root = np.sqrt(gamma * gamma + 4)
    return np.where(gamma > 0, 2 * gamma / (root + gamma), gamma * (root - gamma) / 2)


def _log_integral(square: Value, linear: Value) -> Value:
    """log ∫ exp(−square·x²/2 − linear·x) dx over x > 0. Its derivatives are moments of x."""
    a, b = np.maximum(jets.plain(square), 1e-200), jets.plain(linear)
    gamma = b / np.sqrt(a)
    log_ratio = np.log(mills_ratio(gamma))
    value = np.where(gamma < -20, gamma * gamma / 2 + LOG_ROOT_TWO_PI, log_ratio) - 0.5 * np.log(a)
    if not jets.tracked(square, linear):
        return value
    moments = [1.0, (np.exp(-value) - b) / a]
    for k in (1, 2, 3):
        moments.append((k * moments[k - 1] - b * moments[k]) / a)
    steep = gamma > _DOWNWARD_FROM
    if steep.any():
        ratios = [12 / b]
        for k in range(11, 0, -1):
            ratios.append(k / (b + a * ratios[-1]))
        downward = 1.0
        for k in (1, 2, 3, 4):
            downward = downward * ratios[-k]
            moments[k] = np.where(steep, downward, moments[k])
    _, m1, m2, m3, m4 = moments
    return jets.chain2(square, linear, value, -m2 / 2, -m1, (m4 - m2 * m2) / 4, (m3 - m1 * m2) / 2, m2 - m1 * m1)


def _exponent(z: Value, s: Value, rounding: float = 0.0) -> Value:
    at, weight = jets.plain(z), jets.plain(s)
    size, slope, bend = np.abs(at), np.where(at > 0, 1.0, -1.0), 0.0
    if rounding:
        # Only a peak (s > 0) stops Newton's method; it passes over a notch.
        near = (size < rounding) & (weight > 0)
        size = np.where(near, (at * at / rounding + rounding) / 2, size)
        slope, bend = np.where(near, at / rounding, slope), near / rounding
    half_square = 0.5 * at * at
    value = (weight - 1) * half_square - weight * size
    if not jets.tracked(z, s):
        return value
    dz = (weight - 1) * at - weight * slope
    return jets.chain2(z, s, value, dz, half_square - size, weight - 1 - weight * bend, at - slope, None)


def _log_normalizer(s: Value) -> Value:
    return _log_integral(1 - s, s) + np.log(2)


class Folded(Kernel):
    @staticmethod
    def log_density(z: Value, *shape: Value) -> Value:
        return _exponent(z, shape[0]) - _log_normalizer(shape[0])

    @staticmethod
    def log_survival(z: Value, *shape: Value) -> Value:
        s = shape[0]
        right = jets.plain(z) > 0
        size = z * np.where(right, 1.0, -1.0)
        tail = Folded.log_density(z, s) + _log_integral(1 - s, s + (1 - s) * size)
        return jets.where(right, tail, jets.log1mexp(tail))

    @staticmethod
    def quantile(failed: Array, surviving: Array, *shape: Value) -> Array:
        s = shape[0]
        tail = np.minimum(failed, surviving)
        target = np.log(tail)

        def excess(z: Array) -> tuple[Array, Array]:
            survival = Folded.log_survival(z, s)
            return target - survival, np.exp(Folded.log_density(z, s) - survival)

        high = 2 - target + 0 * s
        return np.where(
            tail == 0.5, 0.0, np.where(failed < surviving, -1, 1) * solve_increasing(excess, 0 * high, high)
        )


class BBSO(FatigueLife):
    key = "bbso"
    name = "BBSO"
    suits = "Olmos's bimodal Birnbaum-Saunders: two peaks that each hold half of the units."
    parameters = (SHAPE, SCALE, Parameter("gamma", "Separation γ", "identity", example=-1.5))
    axes = (*FatigueLife.axes, Coordinate(-1e7, 1.0))
    kernel = Folded
    several_maxima = True
    roundings = (0.03, 1e-3, 1e-5)

    def __init__(self, alpha: float, beta: float, gamma: float) -> None:
        super().__init__(alpha, beta, gamma)

    @classmethod
    def rounded_log_density(cls, c: Point, t: Times, width: float) -> Value:
        z, log_rate = cls.standardize(c, t)
        _, _, s = c
        return _exponent(z, s, width) - _log_normalizer(s) + log_rate

    @classmethod
    def half_line_rule(cls, *shape: Value) -> tuple[Array, Array]:
        s = shape[0]
        centre, deviation = np.where(s < 0, -s / (1 - s), 0.0), 1 / np.sqrt(1 - s)
        low = np.maximum(centre - 9 * deviation, 0)
        width = np.minimum(centre + 13 * deviation, 70) - low
        return low + width * _UNIT_RULE[0], width * _UNIT_RULE[1]

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        alpha, beta, gamma = values
        s = _s_of(gamma)
        return [*super().point_of(alpha * np.sqrt(1 - s), beta), s]

    @classmethod
    def values_at(cls, point: Point) -> Point:
        alpha, beta = super().values_at(point)
        root = np.sqrt(1 - point[2])
        return [alpha / root, beta, point[2] / root]

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        s = _s_of(held["gamma"]) if "gamma" in held else point[2]
        if "alpha" in held:
            held = {**held, "alpha": jets.sqrt(1 - s) * held["alpha"]}
        return super().hold([*point[:2], s], held)

    @classmethod
    def edge(cls, point: Array, at_lower: Array, at_upper: Array, sample: "Sample") -> Edge | None:
        if at_upper[2] and not at_lower.any():
            return Edge(
                "The fit keeps improving as separation γ and shape α grow without end, towards a curve with one sharp "
                "peak. The data show no two equal peaks, and there is no estimate. Use another model."
            )
        return super().edge(point, at_lower, at_upper, sample)

    @classmethod
    def hidden_information(cls, point: Array, sample: "Sample") -> Array | None:
        """Second derivatives miss the peak of −s|z| at z = 0, so its expected curvature is added."""
        u, v, s = point
        if s <= 0 or u * v <= 0:
            return None
        data, median = sample.data, sample.reference * v / u
        at_risk = data.counts[(data.entry < median) & (data.lower >= median)].sum()
        exact_share = data.counts[data.is_exact].sum() / data.failed_units
        hazard_at_peak = 2 * np.exp(-_log_normalizer(s))
        dz = np.array([np.sqrt(v / u), -np.sqrt(u / v), 0.0])
        return 2 * s * hazard_at_peak * at_risk * exact_share * np.outer(dz, dz)

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        """With γ < 0 the density has a notch at β, so each gap between failures can hold a maximum of its own."""
        sketch = sample.sketch
        gammas = np.array([held["gamma"]] if "gamma" in held else [0.0, 2.0, -0.7, -1.5, -3.0, -7.0])[:, None]
        tail = 2 * np.minimum(sketch.failed, 1 - sketch.failed)
        s = _s_of(gammas)
        sizes = (-special.ndtri_exp(np.log(tail) + special.log_ndtr(-gammas)) - gammas) / np.sqrt(1 - s)
        scores = np.sign(normal_quantile(sketch.failed, 1 - sketch.failed)) * sizes
        sure = np.column_stack([through_scores(sketch, scores), s])[:4]
        scan = through_gaps(sketch, scores, 0 * s[:, 0])
        scan = np.concatenate([scan, np.broadcast_to(s, (*scan.shape[:2], 1))], axis=-1)
        # The scores put half of the units on each side of the notch. Under censoring the failures can lie otherwise,
        # so each gap is also tried with all of them at the two peaks.
        if "gamma" not in held and sample.data.failed_units < sample.data.units:
            at_peaks = np.broadcast_to(-s / (1 - s), scores.shape)[-3:]
            deep = through_gaps(sketch, at_peaks, 0 * s[-3:, 0])
            scan = np.concatenate([scan, np.concatenate([deep, scan[:, -3:, 2:]], axis=-1)], axis=1)
        if sample.data.has_entry:
            sure = np.concatenate([sure, far_along(sketch, s[:, 0])])
        return Starts(sure, scan[:, 2:] if "gamma" not in held else scan, keep=8)

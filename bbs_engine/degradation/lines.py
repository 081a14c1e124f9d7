"""Readings that scatter about straight lines: the mixed model, and its special case of one reading an item."""

from copy import copy
from typing import NamedTuple

import numpy as np

from ..errors import InputError, choose
from ..numerics.arrays import Array
from .model import Clock, Link, Model
from .paths import Courses

# With more items the small-sample allowance alone is enough.
_CALIBRATED_UP_TO = 200
# Noise below this share of the readings' spread is taken as this, so that exact lines have a likelihood.
# Where both the intercepts and the rates vary, less than the second makes a ridge too narrow to climb.
_LEAST_NOISE, _LEAST_NOISE_ON_RIDGE = 1e-6, 1e-3
# The spread of the lines has a kink at 0, which is rounded over this share of a standard error.
_ROUNDING = 0.02


class _Line(NamedTuple):
    """The best mean line for given variances, its covariance, and the log-likelihood that it reaches."""

    level: Array
    rate: Array
    level_variance: Array
    covariance: Array
    rate_variance: Array
    height: Array


class Lines(Model):
    """Both y and τ are centred and scaled. The mean line is solved for, so a point has only the other parameters:
    the free entries of the Cholesky factor of the lines' covariance, the log of the noise, and the slopes.

    Each item comes down to two numbers, its readings' components along 1 and along τ. Items that were read at the
    same times under the same stress share their sums.
    """

    def __init__(self, courses: Courses, clock: Clock, is_mixed: bool) -> None:
        self.key, self.name = ("mixed", "Mixed model") if is_mixed else ("destructive", "Destructive test")
        self.courses, self.clock, self.observations = courses, clock, courses.readings.items
        self._is_mixed, self._is_held = is_mixed, courses.origin is not None
        self._free = [] if not is_mixed else [2] if self._is_held else [0, 1, 2]
        counts, tau = courses.counts, courses.tau
        self._y_centre = float(courses.y.mean()) if courses.origin is None else courses.origin
        self._y_scale, self._tau_scale = float(courses.y.std()), float(tau.std() or tau.mean())
        self._tau_centre = 0.0 if self._is_held else float(tau.mean())
        y = (courses.y - self._y_centre) / (self._y_scale or 1.0)
        _, rates, residuals = courses.off_own_line(y, through_origin=False)
        middles = courses.means(tau)
        widths = np.sqrt(courses.readings.by_item((tau - middles[courses.readings.owners]) ** 2)) * ~np.isnan(rates)
        kinds = np.column_stack([counts, middles, widths, clock.lines])
        kinds, self._kind_of_item, self._sizes = np.unique(kinds, axis=0, return_inverse=True, return_counts=True)
        self._roots, self._middles, self._widths, self._lines = (
            np.sqrt(kinds[:, 0]),
            kinds[:, 1],
            kinds[:, 2],
            kinds[:, 3:],
        )
        self._components = np.sqrt(counts) * courses.means(y), np.nan_to_num(rates) * widths
        self._spare = int(counts.sum() - len(counts) - (widths > 0).sum())
        self._check()
        self._hold(self._components[0][None], self._components[1][None], np.array([residuals @ residuals]))

    def _check(self) -> None:
        if not self._y_scale or not (self._is_held or np.ptp(self.courses.tau)):
            raise InputError("The readings, or their times, are all the same, so nothing shows how they change.")
        if self.observations < 3 + self.clock.slopes:
            raise InputError(f"At least {3 + self.clock.slopes} items are needed to tell how life varies among them.")
        if self._is_mixed and not (self._spare or (self._is_held and self._widths.any())):
            raise InputError(
                "No item was read often enough to tell noise from the spread between items.",
                remedies=[choose("approach", "pseudo" if self._widths.any() else "destructive")],
            )

    def _hold(self, first: Array, second: Array, squares: Array) -> None:
        """Takes as its samples the items' components, [sample, item], and each sample's residual sum of squares."""

        def sums(values: Array) -> Array:
            return np.array([np.bincount(self._kind_of_item.ravel(), row) for row in values])

        self._means = [sums(component) / self._sizes for component in (first, second)]
        one, two = (
            c - mean[:, self._kind_of_item.ravel()] for c, mean in zip((first, second), self._means, strict=True)
        )
        self._scatter, self._squares = [sums(one * one), sums(one * two), sums(two * two)], squares

    def _factor(self, points: Array) -> Array:
        """The entries 11, 21 and 22 of the Cholesky factor, each as a column."""
        entries = np.zeros((3, len(points), 1))
        entries[self._free] = points.T[: len(self._free), :, None]
        return entries

    def _noise(self, points: Array) -> Array:
        return np.exp(points[:, len(self._free), None]) + (
            _LEAST_NOISE_ON_RIDGE if len(self._free) > 1 else _LEAST_NOISE
        )

    def _scaled(self, tau: Array, log_speeds: Array) -> Array:
        sped = tau + log_speeds if self.courses.path.logs_time else tau * np.exp(log_speeds)
        return (sped - self._tau_centre) / self._tau_scale

    def _design(self, points: Array) -> tuple[Array, Array, Array]:
        """The first component's mean is a × level + b × rate, and the second's is c × rate."""
        speeds = self.clock.log_speeds(points, self._lines)
        widths = self._widths / self._tau_scale * np.exp(speeds * (not self.courses.path.logs_time))
        return self._roots, self._roots * self._scaled(self._middles, speeds), widths

    def _line(self, points: Array, samples: Array) -> _Line:
        (a, b, c), (l11, l21, l22), noise = self._design(points), self._factor(points), self._noise(points) ** 2
        p1, p2, q1, q2 = a * l11 + b * l21, b * l22, c * l21, c * l22
        first_variance = p1 * p1 + p2 * p2 + noise
        determinant = noise * (first_variance + q1 * q1 + q2 * q2) + (a * c * l11 * l22) ** 2
        # Less this share of the first component, the second is independent of it.
        share, sizes = (p1 * q1 + p2 * q2) / first_variance, self._sizes
        weights = sizes / first_variance, sizes * first_variance / determinant
        seen = self._means[0][samples], self._means[1][samples] - share * self._means[0][samples]
        of_level, of_rate = (a, -share * a), (b, c - share * b)

        def inner(x: tuple[Array, ...], y: tuple[Array, ...]) -> Array:
            return (weights[0] * x[0] * y[0] + weights[1] * x[1] * y[1]).sum(axis=1)

        bb, by = inner(of_rate, of_rate), inner(of_rate, seen)
        if self._is_held:
            level, rate, variances = 0 * by, by / bb, (0 * by, 0 * by, 1 / bb)
        else:
            aa, ab, ay = inner(of_level, of_level), inner(of_level, of_rate), inner(of_level, seen)
            rest = bb - ab * ab / aa
            rate = (by - ab * ay / aa) / rest
            level, variances = (ay - ab * rate) / aa, (bb / aa / rest, -ab / aa / rest, 1 / rest)
        off = tuple(y - level[:, None] * x - rate[:, None] * z for y, x, z in zip(seen, of_level, of_rate, strict=True))
        s11, s12, s22 = (each[samples] for each in self._scatter)
        within = (weights[0] * s11 + weights[1] * (s22 - 2 * share * s12 + share * share * s11)) / sizes
        count = len(self.courses.y)
        deviance = (
            inner(off, off) + (within + sizes * np.log(determinant)).sum(axis=1) + self._squares[samples] / noise[:, 0]
        )
        deviance += (count - 2 * self.observations) * np.log(noise[:, 0]) + count * np.log(2 * np.pi * self._y_scale**2)
        return _Line(level, rate, *variances, -deviance / 2)

    def _tau_in_use(self, points: Array, log_times: Array) -> Array:
        return self._scaled(
            log_times if self.courses.path.logs_time else np.exp(log_times), self.clock.log_speed_in_use(points)
        )

    def _margin(self, points: Array, line: _Line, tau: Array) -> tuple[Array, Array]:
        """How far the mean line has passed the threshold, and the variance between items there."""
        l11, l21, l22 = self._factor(points)[..., 0]
        variance = (l11 + l21 * tau) ** 2 + (l22 * tau) ** 2 if self._is_mixed else self._noise(points)[:, 0] ** 2
        limit = (self.courses.limit - self._y_centre) / self._y_scale
        return self.courses.direction * (line.level + line.rate * tau - limit), variance

    def heights(self, points: Array, samples: Array, constraint: tuple[Array, Array] | None = None) -> Array:
        line = self._line(points, samples)
        if constraint is None:
            return line.height
        tau = self._tau_in_use(points, constraint[0])
        margin, variance = self._margin(points, line, tau)
        error = line.level_variance + tau * (2 * line.covariance + tau * line.rate_variance)
        return line.height - (margin - constraint[1] * np.sqrt(variance + _ROUNDING**2 * error)) ** 2 / (2 * error)

    def scores(self, points: Array, samples: Array, log_times: Array) -> Array:
        margin, variance = self._margin(points, self._line(points, samples), self._tau_in_use(points, log_times))
        return margin / np.sqrt(variance + 1e-200)

    def starts(self) -> Array:
        """The spread of the items' own lines holds noise too, so it errs on the side that the climb can leave."""
        squares = self._squares[0] / self._spare if self._spare else 0.1
        start = np.append(
            [*np.zeros(len(self._free)), np.log(squares + _LEAST_NOISE**2) / 2], np.zeros(self.clock.slopes)
        )
        start = self.with_slopes_scanned(start)
        a, b, c = (
            np.broadcast_to(each, (1, len(self._sizes)))[0, self._kind_of_item.ravel()]
            for each in self._design(start[None])
        )
        line, (first, second) = self._line(start[None], np.zeros(1, int)), self._components
        first, second = first - a * line.level - b * line.rate, second - c * line.rate
        if not self._is_mixed:
            start[0] = np.log(np.mean(first**2) + _LEAST_NOISE**2) / 2
            return start[None]
        level_spread = np.sqrt(np.mean((first / a) ** 2))
        rate_spread = np.sqrt(
            (first @ first + second @ second) / (b @ b + c @ c) if self._is_held else second @ second / (c @ c)
        )
        starts = np.tile(start, (3, 1))
        factors = np.array([[1, 0, 1], [1, 0.9, 0.4], [0.5, -0.4, 0.3]]) * [level_spread, rate_spread, rate_spread]
        starts[:, : len(self._free)] = factors[:, self._free]
        return starts

    def parameters(self, points: Array, jitters: Array) -> dict[str, tuple[Array, Link]]:
        line, (l11, l21, l22) = self._line(points, np.zeros(len(points), int)), self._factor(points)[..., 0]
        rate_error = np.sqrt(line.rate_variance)
        rate = line.rate + rate_error * jitters[:, 0]
        apart = np.sqrt(np.maximum(line.level_variance - line.covariance**2 / line.rate_variance, 0))
        level = line.level + line.covariance / rate_error * jitters[:, 0] + apart * jitters[:, 1]
        speed = self.clock.log_speed_in_use(points)
        zero = self._scaled(0 * speed, speed)
        per_tau = self._y_scale / self._tau_scale * np.exp(speed * (not self.courses.path.logs_time))
        noise = self._y_scale * self._noise(points)[:, 0]
        mean_line: dict[str, tuple[Array, Link]] = {
            "intercept": (self._y_centre + self._y_scale * (level + rate * zero), "identity"),
            "rate": (rate * per_tau, "identity"),
        }
        if not self._is_mixed:
            return mean_line | {"sd": (noise, "log")}
        at_zero, of_rate = np.hypot(l11 + l21 * zero, l22 * zero), np.hypot(l21, l22)
        return mean_line | {
            "intercept_sd": (self._y_scale * at_zero, "log"),
            "rate_sd": (of_rate * per_tau, "log"),
            "correlation": ((l11 * l21 + zero * of_rate**2) / (at_zero * of_rate), "tanh"),
            "noise_sd": (noise, "log"),
        }

    def typical_y(self, point: Array, times: Array) -> Array:
        line = self._line(point[None], np.zeros(1, int))
        return self._y_centre + self._y_scale * (line.level + line.rate * self._tau_in_use(point[None], np.log(times)))

    def is_degenerate(self, point: Array) -> bool:
        """Whether the lines' covariance is singular: a spread of 0, or a correlation of ±1."""
        l11, _, l22 = np.abs(self._factor(point[None]).ravel())
        return self._is_mixed and bool(
            (l22 if self._is_held else min(l11, l22)) < 2e-3 * self._noise(point[None])[0, 0]
        )

    def resampled(self, point: Array, count: int, rng: np.random.Generator) -> "Lines | None":
        if not self._is_mixed or self.observations > _CALIBRATED_UP_TO:
            return None
        points, kinds = point[None], self._kind_of_item.ravel()
        a, b, c = (np.broadcast_to(each, (1, len(self._sizes)))[:, kinds] for each in self._design(points))
        line, (l11, l21, l22), noise = self._line(points, np.zeros(1, int)), self._factor(points), self._noise(points)
        draws = rng.normal(size=(4, count, len(kinds)))
        levels, rates = line.level + l11 * draws[0], line.rate + l21 * draws[0] + l22 * draws[1]
        squares = noise[0] ** 2 * (rng.chisquare(self._spare, count) if self._spare else np.zeros(count))
        other = copy(self)
        other._hold(a * levels + b * rates + noise * draws[2], c * rates + noise * draws[3] * (c > 0), squares)
        return other

"""The Wiener and the gamma process, in which every item gathers damage by independent increments at one rate."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..errors import InputError, choose
from ..numerics.arrays import Array
from ..numerics.roots import solve_increasing
from ..wording import number
from .model import Clock, Link, Model
from .paths import Courses


@dataclass(frozen=True, eq=False)
class Increments:
    """Each rise towards the threshold, with its time, its item and the row at which it ends."""

    rises: Array
    spans: Array
    owners: Array
    rows: Array

    @classmethod
    def of(cls, courses: Courses) -> "Increments":
        readings, is_first = courses.readings, courses.readings.is_first
        rises = np.where(is_first, courses.y - courses.first_level, np.diff(courses.y, prepend=0))
        spans = np.where(is_first, readings.times, np.diff(readings.times, prepend=0))
        used = ~is_first | (courses.origin is not None)
        return cls(courses.direction * rises[used], spans[used], readings.owners[used], readings.rows[used])


class Process(Model):
    """A point is log α, log β and the slopes, where α and β are those of the Birnbaum-Saunders law that it implies.

    Rises are measured in the distance to the threshold. Over a time t their mean is t/β, and their variance α²t/β.
    """

    pinned = 1

    def __init__(self, courses: Courses, clock: Clock) -> None:
        if courses.path.logs_time:
            raise InputError(f"A {self.name} takes no power path.", remedies=[choose("path", "linear")])
        self.courses, self.clock, self.increments = courses, clock, Increments.of(courses)
        self.distance, self.observations = abs(courses.limit - courses.first_level), len(self.increments.rises)
        self._check(self.increments)
        rises = self.increments.rises / self.distance
        kinds = np.column_stack([self.increments.spans, clock.lines[self.increments.owners]])
        kinds, which, self._sizes = np.unique(kinds, axis=0, return_inverse=True, return_counts=True)
        self._spans, self._lines, which = kinds[:, 0], kinds[:, 1:], which.ravel()
        self._means = np.bincount(which, rises) / self._sizes
        self._squares = np.bincount(which, (rises - self._means[which]) ** 2)
        self._logs = np.bincount(which, np.log(np.where(rises > 0, rises, 1)))

    def _check(self, increments: Increments) -> None:
        if self.observations < 3 + self.clock.slopes:
            raise InputError(f"A {self.name} needs at least {3 + self.clock.slopes} pairs of readings of one item.")
        if (twice := increments.spans <= 0).any():
            raise InputError(
                f"Row {increments.rows[twice].min()}: its item was read twice then. A {self.name} takes one."
            )
        if increments.rises.sum() <= 0:
            raise InputError(f"The readings do not move towards the threshold, so a {self.name} gives no life.")
        if np.ptp(rates := increments.rises / increments.spans) <= 1e-9 * rates.mean():
            raise InputError("Every reading lies on one line, so the scatter of life is unknown.")

    def _log_likelihoods(self, variance: Array, means: Array) -> Array:
        """Of each kind of increment, given α² and the mean rise."""
        raise NotImplementedError

    def _log_shares(self, alpha: Array, ages: Array) -> tuple[Array, Array]:
        """The logs of the shares that have failed and have not, at ages in units of β."""
        raise NotImplementedError

    def _score(self, alpha: Array, log_ages: Array) -> Array:
        failed, surviving = self._log_shares(alpha, np.exp(log_ages))
        return np.clip(np.where(failed < surviving, special.ndtri_exp(failed), -special.ndtri_exp(surviving)), -37, 37)

    def _log_age_at(self, alpha: Array, scores: Array) -> Array:
        def excess(log_ages: Array) -> tuple[Array, Array]:
            here = self._score(alpha, log_ages)
            return here - scores, (self._score(alpha, log_ages + 1e-6) - here) / 1e-6

        guess = 2 * np.arcsinh(alpha * scores / 2)
        return solve_increasing(excess, guess - 60, guess + 60)

    def heights(self, points: Array, samples: Array, constraint: tuple[Array, Array] | None = None) -> Array:
        alpha, log_beta = np.exp(points[:, 0]), points[:, 1]
        if constraint is not None:
            log_beta = constraint[0] + self.clock.log_speed_in_use(points) - self._log_age_at(alpha, constraint[1])
        means = self._spans * np.exp(self.clock.log_speeds(points, self._lines) - log_beta[:, None])
        return self._log_likelihoods(alpha[:, None] ** 2, means).sum(axis=1) - self.observations * np.log(self.distance)

    def scores(self, points: Array, samples: Array, log_times: Array) -> Array:
        return self._score(np.exp(points[:, 0]), log_times + self.clock.log_speed_in_use(points) - points[:, 1])

    def starts(self) -> Array:
        rises, lines = self._sizes * self._means, self._lines
        levels, which = np.unique(lines, axis=0, return_inverse=True)
        rates = np.bincount(which.ravel(), rises) / np.bincount(which.ravel(), self._sizes * self._spans)
        design = np.column_stack([np.ones(len(levels)), levels[:, :-1]])[rates > 0]
        start = np.append(
            0.0, np.linalg.lstsq(design, -np.log(rates[rates > 0]) - levels[rates > 0, -1], rcond=None)[0]
        )
        means = self._spans * np.exp(self.clock.log_speeds(start[None], lines)[0] - start[1])
        start[0] = (
            np.log(((self._squares + self._sizes * (self._means - means) ** 2) / means).sum() / self.observations) / 2
        )
        return start[None]

    def as_bs(self, points: Array) -> tuple[Array, Array]:
        """α and β in use."""
        return np.exp(points[:, 0]), np.exp(points[:, 1] - self.clock.log_speed_in_use(points))

    def typical_y(self, point: Array, times: Array) -> Array:
        return self.courses.first_level + self.courses.direction * self.distance * times / self.as_bs(point[None])[1]


class Wiener(Process):
    key, name = "wiener", "Wiener process"

    def _log_likelihoods(self, variance: Array, means: Array) -> Array:
        squares = self._squares + self._sizes * (self._means - means) ** 2
        return -(squares / (variance * means) + self._sizes * np.log(2 * np.pi * variance * means)) / 2

    def _log_shares(self, alpha: Array, ages: Array) -> tuple[Array, Array]:
        """The inverse Gaussian law of the first crossing."""
        ahead, behind = ((np.sqrt(ages) + sign / np.sqrt(ages)) / alpha for sign in (-1, 1))
        returned = np.log(special.erfcx(behind / np.sqrt(2)) / 2) - ahead**2 / 2
        below = special.log_ndtr(-ahead)
        surviving = below + np.log1p(-np.exp(np.minimum(returned - below, 0)))
        return np.minimum(np.logaddexp(special.log_ndtr(ahead), returned), 0), surviving

    def parameters(self, points: Array, jitters: Array) -> dict[str, tuple[Array, Link]]:
        alpha, beta = self.as_bs(points)
        return {"rate": (self.distance / beta, "log"), "diffusion": (self.distance * alpha / np.sqrt(beta), "log")}


class GammaProcess(Process):
    key, name = "gamma", "gamma process"

    def _check(self, increments: Increments) -> None:
        if (back := np.flatnonzero((increments.rises <= 0) & (increments.spans > 0))).size:
            first = back[increments.rows[back].argmin()]
            raise InputError(
                f"Row {increments.rows[first]}: the reading is no nearer the threshold than the one "
                f"{number(increments.spans[first], 6)} earlier, which a gamma process rules out.",
                remedies=[choose("approach", "wiener"), choose("approach", "mixed")],
            )
        super()._check(increments)

    def _log_likelihoods(self, variance: Array, means: Array) -> Array:
        shapes = means / variance
        return (shapes - 1) * self._logs - self._sizes * (
            self._means / variance + special.gammaln(shapes) + shapes * np.log(variance)
        )

    def _log_shares(self, alpha: Array, ages: Array) -> tuple[Array, Array]:
        return np.log(special.gammaincc(ages / alpha**2, alpha**-2)), np.log(
            special.gammainc(ages / alpha**2, alpha**-2)
        )

    def parameters(self, points: Array, jitters: Array) -> dict[str, tuple[Array, Link]]:
        alpha, beta = self.as_bs(points)
        return {"shape_rate": (1 / (beta * alpha**2), "log"), "scale": (self.distance * alpha**2, "log")}

"""Fitting a model of repairs, and its likelihood-ratio bounds.

With the extra parameter held, each likelihood is one smooth hill. So the extra is profiled, and a bound is the widest
over a few slices across its interval. That is also safe at its ends, where the estimate often lies.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..distributions.declaration import Point
from ..fitting.result import Status
from ..inference.bounds import on_sides
from ..inference.confidence import Confidence, drop_for_chance
from ..inference.landscape import Landscape
from ..inference.likelihood_ratio import Region
from ..inference.quantities import Estimate
from ..numerics import jets
from ..numerics.arrays import Array, Value
from ..numerics.newton import Climbs, maximize
from ..progress import checkpoint
from .processes import PowerLaw

# (points, their extras, which quantity is wanted at each) -> scores
Scores = Callable[[Array, Array, Array], Array]

_LONGEST_STEP = np.array([30.0, 1.0])
_SLICES = np.array([0.45, 0.8, 0.97])  # on each side, as shares of the way to the end of the extra's interval
# Beyond this many repairs and terms a slice is as good as quadratic, which is far quicker to bound.
_QUADRATIC_FROM = 2000


class _Slices:
    """A task for each value of the extra parameter."""

    def __init__(self, process: PowerLaw, extras: Array) -> None:
        self._process, self._extras = process, extras
        self.free = np.array([True, process.widest_bend > 0])

    def _logliks(self, points: Array, tasks: Array, split: Callable[[Array], Point]) -> list[tuple[Array, Value]]:
        pieces = []
        for task in np.unique(tasks).tolist():
            rows = np.flatnonzero(tasks == task)
            for some in np.array_split(rows, min(len(rows), len(rows) * self._process.size // 200_000 + 1)):
                checkpoint()
                pieces.append((some, self._process.loglik(split(points[some]), float(self._extras[task]))))
        return pieces

    def values(self, points: Array, tasks: Array) -> Array:
        values = np.empty(len(points))
        for rows, loglik in self._logliks(points, tasks, jets.columns):
            values[rows] = np.ravel(loglik)
        return np.where(np.isfinite(values), values, -np.inf)

    def derivatives(self, points: Array, tasks: Array) -> tuple[Array, Array, Array]:
        values, gradients, hessians = np.empty(len(points)), np.zeros(points.shape), np.zeros((len(points), 2, 2))
        for rows, loglik in self._logliks(points, tasks, jets.variables):
            values[rows] = loglik.value[:, 0]
            for i, term in loglik.first.items():
                gradients[rows, i] = np.ravel(term)
            for (i, j), term in loglik.second.items():
                hessians[rows, i, j] = hessians[rows, j, i] = np.ravel(term)
        return values, gradients, hessians

    def completed(self, points: Array, tasks: Array) -> Array:
        return points


class _Quadratic:
    def __init__(self, summits: Climbs, free: Array) -> None:
        self._summits, self.free = summits, free

    def values(self, points: Array, tasks: Array) -> Array:
        return self.derivatives(points, tasks)[0]

    def derivatives(self, points: Array, tasks: Array) -> tuple[Array, Array, Array]:
        offsets, hessians = points - self._summits.points[tasks], self._summits.hessians[tasks]
        gradients = np.einsum("bij,bj->bi", hessians, offsets)
        return self._summits.values[tasks] + (gradients * offsets).sum(axis=1) / 2, gradients, hessians

    def completed(self, points: Array, tasks: Array) -> Array:
        return points


def _box(process: PowerLaw, count: int) -> tuple[Array, Array]:
    upper = np.tile([np.inf, process.widest_bend], (count, 1))
    return -upper, upper


def _longest_steps(process: PowerLaw) -> Array:
    return _LONGEST_STEP * [1, max(process.widest_bend / 5, 1)]


def _climb(process: PowerLaw, extras: Array, start: Array) -> Climbs:
    """The summit of each slice."""
    steps = _longest_steps(process)
    starts = np.tile(start, (len(extras), 1))
    return maximize(_Slices(process, extras).derivatives, starts, *_box(process, len(extras)), steps, tolerance=1e-12)


@dataclass(frozen=True, eq=False)
class RepairFit:
    """Only an ok fit has answers; `message` explains any other."""

    process: PowerLaw
    confidence: Confidence
    status: Status
    message: str = ""
    summit: Climbs | None = None
    extra: float = 0.0

    @property
    def model(self) -> str:
        return self.process.key

    @property
    def name(self) -> str:
        return self.process.name

    @property
    def point(self) -> Array:
        assert self.summit is not None
        return self.summit.points[0]

    @property
    def loglik(self) -> float:
        process = self.process
        return float(self.summit.values[0] - process.repairs * math.log(process.reference)) if self.summit else math.nan

    @property
    def aic(self) -> float:
        return 2 * len(self.process.parameters) - 2 * self.loglik

    @cached_property
    def drop(self) -> float:
        return float(drop_for_chance(self.confidence.tail, self.process.repairs, len(self.process.parameters)))

    def _depth(self, extra: float) -> float:
        assert self.summit is not None
        return float(self.summit.values[0]) - height_at(self, extra)

    def _extra_ends(self, drop: float) -> tuple[float, float]:
        from scipy.optimize import brentq  # slow to import

        def end(limit: float) -> float:
            if limit == self.extra or self._depth(limit) <= drop:
                return limit
            # The root of the depth is nearly straight, so few steps are needed.
            return brentq(
                lambda x: math.sqrt(min(max(self._depth(x), 0), 1e9)) - math.sqrt(drop), self.extra, limit, rtol=1e-5
            )

        return end(self.process.extras[0]), end(self.process.extras[-1])

    @cached_property
    def slices(self) -> tuple[Array, Climbs]:
        """Values of the extra across its interval, and the summit at each. The first is the fit's own."""
        assert self.summit is not None
        if len(self.process.extras) == 1:
            return np.zeros(1), self.summit
        ends = [end for end in self._ends_of_extra if end != self.extra]
        walls = [end for end in ends if end in self.process.extras]
        extras = np.array([self.extra, *(self.extra + np.outer(np.array(ends) - self.extra, _SLICES)).ravel(), *walls])
        return extras, _climb(self.process, extras, self.point)

    @cached_property
    def _ends_of_extra(self) -> tuple[float, float]:
        return self._extra_ends(self.drop)

    def extremes(self, scores: Scores, count: int, drops: Array) -> Array:
        """ends[drop, quantity, (least, greatest)] of `count` quantities."""
        (extras, summits), process = self.slices, self.process
        depths, tasks = np.nonzero(drops[:, None] - (summits.values[0] - summits.values) > 1e-3)
        surface = _Slices(process, extras)
        is_large = min(process.repairs, process.size) > _QUADRATIC_FROM
        land = Landscape(
            _Quadratic(summits, surface.free) if is_large else surface,
            summits.points,
            list(summits.points[:, None]),
            *_box(process, len(extras)),
            _longest_steps(process),
            is_rugged=False,
        )
        region = Region(land.select(tasks), drops[depths] - (summits.values[0] - summits.values)[tasks])
        reached = region.extremes(lambda points, rows, which: scores(points, extras[tasks[rows]], which), count)
        ends = np.full((len(drops), count, 2), -np.inf)
        np.fmax.at(ends, depths, reached * [-1, 1])
        return ends * [-1, 1]

    @cached_property
    def covariance(self) -> Array:
        """Of the point and the extra, from the observed information. An extra at an end of its range counts as held."""
        assert self.summit is not None
        covariance, size, extras = np.zeros((3, 3)), 1 + (self.process.widest_bend > 0), self.process.extras
        covariance[:size, :size] = np.linalg.pinv(-self.summit.hessians[0, :size, :size])
        if (step := 1e-2 * min(self.extra - extras[0], extras[-1] - self.extra)) > 1e-7:
            near = _climb(self.process, self.extra + np.array([-step, step]), self.point)
            bend = (2 * self.summit.values[0] - near.values.sum()) / step**2
            direction = np.append((near.points[1] - near.points[0]) / (2 * step), 1.0)
            covariance += np.outer(direction, direction) / bend if bend > 0 else 0.0
        return covariance

    def errors(self, scores: Callable[[Array, Array], Array]) -> float:
        """The standard error of a function of points and extras, by the delta method."""
        steps = 1e-4 * np.diag(np.minimum(np.sqrt(np.diag(self.covariance)), [1, 1, self.extra]))
        around = np.append(self.point, self.extra) + np.concatenate([steps, -steps])
        up, down = np.split(scores(around[:, :2], around[:, 2]), 2)
        slopes = np.divide(up - down, 2 * np.diag(steps), out=np.zeros(3), where=np.diag(steps) > 0)
        return float(np.sqrt(slopes @ self.covariance @ slopes))

    def estimates(
        self, scores: list[Callable[[Array, Array], Array]], logged: list[bool]
    ) -> list[tuple[Estimate, float]]:
        """Each quantity with its standard error. One that is `logged` is scored by its log."""
        if self.status != "ok":
            return [(Estimate(), math.nan)] * len(scores)

        def chosen(points: Array, extras: Array, which: Array) -> Array:
            values = np.empty(len(points))
            for index in np.unique(which).tolist():
                values[which == index] = scores[index](points[which == index], extras[which == index])
            return values

        answers = []
        with np.errstate(all="ignore"):
            all_ends = self.extremes(chosen, len(scores), np.array([self.drop]))[0]
            for score, ends, is_log in zip(scores, all_ends, logged, strict=True):
                values = np.append(score(self.point[None], np.array([self.extra])), ends)
                value, lower, upper = (np.exp(values) if is_log else values).tolist()
                error = self.errors(score) * (value if is_log else 1)
                answers.append((on_sides(Estimate(value, lower, upper), self.confidence.sides), error))
        return answers

    @cached_property
    def mtbf_with_error(self) -> tuple[Estimate, float]:
        process, unit = self.process, math.log(self.process.reference)
        return self.estimates([lambda points, extras: process.log_mtbf(points, extras) + unit], [True])[0]

    @property
    def mtbf(self) -> Estimate:
        return self.mtbf_with_error[0]

    @cached_property
    def parameters(self) -> dict[str, tuple[Estimate, float]]:
        """Each with its standard error."""
        process, keys = self.process, list(self.process.parameters)
        scores = [lambda points, extras, i=i: process.parameter_scores(points)[i] for i in range(min(len(keys), 2))]
        answers = self.estimates(list(scores), [process.is_logged] * len(scores))
        if len(keys) > 2 and self.status == "ok":
            with np.errstate(all="ignore"):
                extra = on_sides(Estimate(self.extra, *self._ends_of_extra), self.confidence.sides)
            answers.append((extra, math.sqrt(self.covariance[2, 2]) or math.nan))
        return dict(zip(keys, [*answers, (Estimate(), math.nan)], strict=False))


def height_at(fit: RepairFit, extra: float) -> float:
    """The greatest log-likelihood with the extra held, on the scale of the fit's summit."""
    with np.errstate(all="ignore"):
        return float(_climb(fit.process, np.array([extra]), fit.point).values[0])


def fit_process(process: PowerLaw, confidence: Confidence) -> RepairFit:
    if reason := process.obstacle() if process.repairs else "No system has had a repair.":
        return RepairFit(process, confidence, "not_estimable", reason)
    with np.errstate(all="ignore"):
        extras = np.array(process.extras)
        scan = _climb(process, extras, np.array([np.log(process.repairs / (process.ends - process.starts).sum()), 0.0]))
        best = int(scan.values.argmax())
        extra, start = float(extras[best]), scan.points[best]
        if len(extras) > 1 and np.isfinite(scan.values[best]):
            from scipy.optimize import minimize_scalar  # slow to import

            between = extras[max(best - 1, 0)], extras[min(best + 1, len(extras) - 1)]
            search = minimize_scalar(
                lambda x: -_climb(process, np.array([x]), start).values[0], bounds=between, options={"xatol": 1e-6}
            )
            extra = float(search.x) if -search.fun > scan.values[best] + 1e-9 else extra
        summit = _climb(process, np.array([extra]), start)
    is_at_wall = process.widest_bend and abs(summit.points[0, 1]) >= process.widest_bend
    if is_at_wall or not summit.converged[0] or extra == max(process.extras) > 1:
        return RepairFit(
            process, confidence, "limit", "The fit keeps improving as a parameter runs off, so there is no estimate."
        )
    return RepairFit(process, confidence, "ok", "", summit, extra)

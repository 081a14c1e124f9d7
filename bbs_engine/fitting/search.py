"""The search for every local maximum that matters: scan widely, then climb from many starts at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..distributions.base import Distribution
from ..distributions.declaration import ManyStarts
from ..numerics.arrays import Array, places_within
from ..numerics.newton import Climbs, maximize
from .likelihood import Likelihood
from .result import Fit
from .sample import Sample

# Maxima further than this below the best lie outside any usual confidence region.
_WORTH_KEEPING = 10.0
_EXACT_UP_TO = 3000
# On samples up to this size a confidence region often has lobes far from any maximum.
_SMALL = 30
# With fewer samples than this, each step costs about the same however many starts are climbed.
_BULK = 20
_MOST_KEPT, _MOST_REFINED = 10, 4
_LONGEST_SLOPE_STEP = 5.0


@dataclass(frozen=True)
class Maxima:
    """The distinct local maxima of one task, highest first."""

    points: Array
    values: Array
    hessians: Array
    converged: Array


class Search:
    """The maximisation of many tasks of one family. A task is a sample and the parameters held in it."""

    def __init__(
        self, family: type[Distribution], samples: Sequence[Sample], held: Sequence[Mapping[str, float]]
    ) -> None:
        self.family = family
        self.samples = [sample.merged for sample in samples] if family.several_maxima else list(samples)
        self.held = held
        self.likelihood = Likelihood.of(family, self.samples, held)
        boxes = np.array([family.box(sample) for sample in self.samples])
        slopes = self.likelihood.slopes
        unbounded = np.full((len(boxes), slopes), np.inf)
        self.lower, self.upper = np.hstack([boxes[:, 0], -unbounded]), np.hstack([boxes[:, 1], unbounded])
        self.longest_step = np.array([axis.longest_step for axis in family.axes] + [_LONGEST_SLOPE_STEP] * slopes)

    @classmethod
    def around(cls, fits: Sequence[Fit], held: Sequence[Mapping[str, float]]) -> "Search":
        """For exploring the likelihood near maxima already found, at a cost that does not grow with the data."""
        search = cls(fits[0].family, [Sample.of(fit.data).merged for fit in fits], held)
        sample, summit = search.samples[0], fits[0].summit
        if summit and sample.rows > _EXACT_UP_TO and all(fit is fits[0] for fit in fits):
            search.likelihood = search.likelihood.binned_near(summit.point, sample)
        return search

    def run(self, starts: Array | None = None) -> list[Maxima]:
        """Every task's maxima, climbed from the family's own starts, or those of a single task from `starts`."""
        several = self.family.several_maxima
        coarse = [sample.coarse for sample in self.samples] if several else self.samples
        binned = not self.likelihood.correction and any(a is not b for a, b in zip(coarse, self.samples, strict=True))
        wide = Likelihood.of(self.family, coarse, self.held) if binned else self.likelihood
        in_bulk = len(self.samples) >= _BULK
        points, tasks = self.starts(wide, in_bulk=in_bulk) if starts is None else (starts, np.zeros(len(starts), int))
        if several:
            climbs = self._climb(
                wide.rounded(self.family.roundings[0]),
                points,
                tasks,
                iterations=45,
                tolerance=1e-5 if in_bulk else 1e-7,
            )
            rows = self._distinct(climbs, tasks, _MOST_REFINED if binned else _MOST_KEPT)
            points, tasks = climbs.points[rows], tasks[rows]
        return self.refine(points, tasks)

    def refine(self, points: Array, tasks: Array) -> list[Maxima]:
        """Climbs from `points` on the full data."""
        # Among many rows a kink is smoothed by their own density, and the finest rounding only costs steps.
        for width in self.family.roundings[: 2 if self.samples[0].rows > _EXACT_UP_TO else None]:
            climbs = self._climb(self.likelihood.rounded(width), points, tasks, iterations=200, tolerance=1e-11)
            points = climbs.points
        if width:
            climbs.values = self.likelihood.values(points, tasks)
            climbs.hessians = self.likelihood.derivatives(points, tasks)[2]
        rows = self._distinct(climbs, tasks, _MOST_KEPT)
        columns = [column[rows] for column in (climbs.points, climbs.values, climbs.hessians, climbs.converged)]
        edges = np.searchsorted(tasks[rows], np.arange(len(self.samples) + 1)).tolist()
        return [Maxima(*(column[start:end] for column in columns)) for start, end in pairwise(edges)]

    def ridges(self) -> tuple[Array, Array]:
        """High points far from the maxima, with their tasks: the starts, climbed with the last coordinate frozen."""
        points, tasks = self.starts(self.likelihood, breadth=4 if self.samples[0].rows <= _SMALL else 1)
        lower, upper = self.box(points, tasks)
        lower[:, -1] = upper[:, -1] = np.clip(points[:, -1], lower[:, -1], upper[:, -1])
        rough = self.likelihood.rounded(self.family.roundings[0])
        # A lobe may be only a shoulder of a higher hill, so the points passed on the way up count too.
        passed = [points]
        for steps in (1, 1, 4):
            climbs = maximize(
                lambda at, rows: rough.derivatives(at, tasks[rows]),
                passed[-1],
                lower,
                upper,
                self.longest_step,
                tolerance=1e-2,
                iterations=steps,
            )
            passed.append(climbs.points)
        owners = np.tile(tasks, len(passed) - 1)
        return self.likelihood.completed(np.concatenate(passed[1:]), owners), owners

    def tidy(self, points: Array) -> Array:
        size = len(self.family.axes)
        if points.shape[1] == size:
            return self.family.tidy(points)
        return np.hstack([self.family.tidy(points[:, :size]), points[:, size:]])

    def box(self, points: Array, tasks: Array) -> tuple[Array, Array]:
        free = self.likelihood.free
        return np.where(free, self.lower[tasks], points), np.where(free, self.upper[tasks], points)

    def _climb(self, likelihood: Likelihood, points: Array, tasks: Array, iterations: int, tolerance: float) -> Climbs:
        def climb(start: Array) -> Climbs:
            return maximize(
                lambda at, rows: likelihood.derivatives(at, tasks[rows]),
                start,
                *self.box(start, tasks),
                self.longest_step,
                tolerance=tolerance,
                iterations=iterations,
                rivals=tasks if self.family.rivals_compete else None,
            )

        climbs = climb(points)
        if not likelihood.held:
            tidied = self.tidy(climbs.points)
            if len(moved := np.flatnonzero((tidied != climbs.points).any(axis=1))):
                climbs.points = tidied
                climbs.hessians[moved] = likelihood.derivatives(tidied[moved], tasks[moved])[2]
        climbs.points = likelihood.completed(climbs.points, tasks)
        return climbs

    def starts(self, likelihood: Likelihood, breadth: int = 1, in_bulk: bool = False) -> tuple[Array, Array]:
        """The points to climb from, and their tasks: the family's sure ones, and the best of those it scans."""
        starts = self.family.starts_of_many(self.samples, likelihood.held, in_bulk)
        scan, tasks = starts.scan, starts.scan_tasks
        if not len(scan):
            return starts.sure, starts.sure_tasks
        inside = np.clip(scan, self.lower[tasks, None], self.upper[tasks, None]).reshape(-1, scan.shape[2])
        heights = likelihood.values(inside, np.repeat(tasks, scan.shape[1])).reshape(scan.shape[:2])
        best = heights.argmax(axis=1)
        rows = _worth_climbing(heights[np.arange(len(best)), best], starts, breadth)
        owners = np.concatenate([starts.sure_tasks, tasks[rows]])
        order = np.argsort(owners, kind="stable")
        return np.concatenate([starts.sure, scan[rows, best[rows]]])[order], owners[order]

    def _distinct(self, climbs: Climbs, tasks: Array, most: int) -> Array:
        """The rows of the distinct maxima, task by task, with the highest of each first."""
        if len(tasks) == len(self.samples):
            return np.arange(len(tasks))
        order = np.lexsort((-climbs.values, tasks))
        points, values = climbs.points[order], climbs.values[order]
        offsets = np.diff(points, axis=0)
        # The same summit, reached twice: as high, and a small fraction of a standard error away.
        distance = np.abs(np.einsum("bi,bij,bj->b", offsets, climbs.hessians[order[:-1]], offsets))
        repeated = (np.abs(np.diff(values)) < 1e-4) & (distance < 1e-2) & (np.diff(tasks[order]) == 0)
        order = order[np.concatenate([[True], ~repeated])]
        values, places = climbs.values[order], places_within(tasks[order])
        margin = _WORTH_KEEPING if self.family.rivals_compete else np.inf
        return order[(places < most) & ~(values < values[np.arange(len(order)) - places] - margin)]


def _worth_climbing(heights: Array, starts: ManyStarts, breadth: int) -> Array:
    """The rows of the scan that are highest, or that are the highest of those above both their neighbours."""
    tasks = starts.scan_tasks
    rows = np.lexsort((-heights, tasks))
    wanted = places_within(tasks) < breadth * starts.keep[tasks]
    if starts.crests:
        apart = tasks[1:] != tasks[:-1]
        rises, falls = (heights[1:] >= heights[:-1]) | apart, (heights[1:] < heights[:-1]) | apart
        crests = np.flatnonzero((np.append(True, rises) & np.append(falls, True))[rows])
        wanted[crests[places_within(tasks[crests]) < starts.crests]] = True
    return rows[wanted]

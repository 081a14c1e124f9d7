"""Likelihood-ratio bounds: the least and the greatest value of a quantity over the likelihood region."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics.arrays import Array
from .boundary import SLACKS, Boundary, RowScores, of_rows
from .landscape import Landscape

# (points, their tasks, which quantity is wanted at each) -> scores
Scores = Callable[[Array, Array, Array], Array]

_SCATTER_ROUNDS, _SCATTERED = 4, 250


@dataclass(frozen=True)
class Pool:
    """Points inside the region: first `maxima` local maxima, then outposts up to `outposts`, then scattered ones."""

    points: Array
    tasks: Array
    maxima: int
    outposts: int


class Region:
    """For each task of a landscape, the points whose log-likelihood is within its entry of `drops` of the fit's."""

    def __init__(self, landscape: Landscape, drops: Array) -> None:
        self.landscape = landscape
        heights, _, hessians = landscape.surface.derivatives(landscape.centres, np.arange(len(drops)))
        spreads = 1 / np.sqrt(np.abs(np.einsum("bii->bi", hessians)) + 1e-300)
        self.boundary = Boundary(landscape, heights - drops, drops, np.minimum(spreads, 1 + np.abs(landscape.centres)))

    def extremes(self, scores: Scores, count: int) -> Array:
        """ends[task, quantity, (least, greatest)] of `count` quantities."""
        ends = np.full((len(self.landscape.centres), count, 2), np.nan)
        if not self.landscape.is_rugged:
            tasks, quantities, sides = np.nonzero(np.isnan(ends))
            signed = _signed(scores, tasks, quantities, sides)
            ends[tasks, quantities, sides] = self.boundary.by_newton(self.landscape.centres[tasks], tasks, signed)[1]
        unsolved = np.flatnonzero(np.isnan(ends).any(axis=(1, 2)))
        if len(unsolved) == len(ends) and count:
            self._fill_from_pool(ends, scores)
        elif len(unsolved):
            rest, others = Region(self.landscape.select(unsolved), self.boundary.drops[unsolved]), ends[unsolved]
            rest._fill_from_pool(others, lambda points, tasks, which: scores(points, unsolved[tasks], which))
            ends[unsolved] = others
        return ends * [-1, 1]

    @cached_property
    def pool(self) -> Pool:
        """The region can be bent, or in pieces, so one start is not enough."""
        land, boundary = self.landscape, self.boundary
        tasks = np.repeat(np.arange(len(land.maxima)), [len(maximum) for maximum in land.maxima])
        maxima = np.concatenate(land.maxima)
        inside = land.surface.values(maxima, tasks) > boundary.floors[tasks] + 1e-3 * boundary.drops[tasks]
        maxima, tasks = maxima[inside], tasks[inside]
        grids = np.meshgrid(np.arange(len(maxima)), np.flatnonzero(land.surface.free), [-1.0, 1.0], indexing="ij")
        rows, axis, sign = (grid.ravel() for grid in grids)
        owners = tasks[rows]

        def along_axis(points: Array, which: Array) -> Array:
            return sign[which] * points[np.arange(len(points)), axis[which]]

        far = boundary.barrier_step(maxima[rows], owners, along_axis, 0.12 * boundary.spreads[owners, axis], 1e-2, 20)[
            0
        ]
        points, tasks = np.concatenate([maxima, far]), np.concatenate([tasks, owners])
        if land.ridges:
            more, more_tasks = land.ridges()
            inside = land.surface.values(more, more_tasks) > boundary.floors[more_tasks] + SLACKS[1]
            points, tasks = (
                np.concatenate([points, land.tidy(more[inside])]),
                np.concatenate([tasks, more_tasks[inside]]),
            )
        outposts = len(points)
        for seed in range(_SCATTER_ROUNDS if land.is_rugged else 0):
            points, tasks = self._scattered(points, tasks, seed)
        return Pool(points, tasks, len(maxima), outposts)

    def _scattered(self, known: Array, known_tasks: Array, seed: int) -> tuple[Array, Array]:
        """Adds points from all over the region, by differential evolution, to find lobes that no axis leads into."""
        land, draws = self.landscape, np.random.default_rng(seed).random((4, _SCATTERED))
        proposals = []
        for task in range(len(land.centres)):
            task_points = known[known_tasks == task]
            a, b, c = task_points[(draws[:3] * len(task_points)).astype(int)]
            proposals.append(a + draws[3, :, None] * (b - c))
        tasks = np.repeat(np.arange(len(proposals)), _SCATTERED)
        points = land.surface.completed(np.clip(np.concatenate(proposals), land.lower[tasks], land.upper[tasks]), tasks)
        inside = land.surface.values(points, tasks) > self.boundary.floors[tasks] + SLACKS[0]
        return np.concatenate([known, land.tidy(points[inside])]), np.concatenate([known_tasks, tasks[inside]])

    def _fill_from_pool(self, ends: Array, scores: Scores) -> None:
        pool, missing = self.pool, np.isnan(ends)
        chosen, spans = [], []
        for quantity in np.flatnonzero(missing.any(axis=(0, 2))):
            values = scores(pool.points, pool.tasks, np.full(len(pool.tasks), quantity))
            for task, side in zip(*np.nonzero(missing[:, quantity]), strict=True):
                members = np.flatnonzero(pool.tasks == task)
                signed = (2 * side - 1) * values[members]
                finite = signed[np.isfinite(signed)]
                span = min(float(np.ptp(finite)), 8.0) if len(finite) > 1 else 1.0
                ends[task, quantity, side] = np.fmax.reduce(signed, initial=-np.inf)
                if span > 0 and ends[task, quantity, side] < np.inf:
                    starts = self._promising(members, signed)
                    chosen += [(member, task, quantity, side) for member in starts]
                    spans += [span] * len(starts)
        if not chosen:
            return
        members, tasks, quantities, sides = np.array(chosen).T
        signed_scores, points = _signed(scores, tasks, quantities, sides), pool.points[members]
        reached = self.boundary.by_newton(points, tasks, signed_scores)[1]
        # A Newton search that lost ground has landed on some other part of the boundary.
        slow = np.flatnonzero(~(reached >= signed_scores(points, np.arange(len(points)))))
        if len(slow):
            weights = 0.08 * np.array(spans)[slow]
            reached[slow] = self.boundary.by_barrier(points[slow], tasks[slow], of_rows(signed_scores, slow), weights)
        np.fmax.at(ends, (tasks, quantities, sides), reached)

    def _promising(self, members: Array, scores: Array) -> set[int]:
        """Where in the pool to start from: the best point and, if the region may have lobes, some unlike it."""
        finite = np.isfinite(scores)
        ranked = members[finite][np.argsort(-scores[finite], kind="stable")]
        if not self.landscape.is_rugged:
            return set(ranked[:1].tolist())
        outposts, maxima = ranked[ranked < self.pool.outposts], ranked[ranked < self.pool.maxima]
        return {*ranked[:2].tolist(), *outposts[:4].tolist(), *maxima.tolist()}


def _signed(scores: Scores, tasks: Array, quantities: Array, sides: Array) -> RowScores:
    """Negated for a lower end, so that every end is a maximum."""
    return lambda points, rows: (2.0 * sides[rows] - 1) * scores(points, tasks[rows], quantities[rows])

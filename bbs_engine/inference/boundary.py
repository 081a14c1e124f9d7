"""Two ways to climb a score to the boundary of a likelihood region: a quick one, and a sure one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..numerics import differences
from ..numerics.arrays import Array
from ..numerics.newton import maximize
from .landscape import Landscape

# (points, the rows of the problem that they belong to) -> scores
RowScores = Callable[[Array, Array], Array]

# How far inside the boundary the barrier holds a point, first roughly and then closely.
SLACKS = (0.06, 0.005)
# A score that has moved this far and is still moving has no end.
ENDLESS = 14.0
_NEWTON_STEPS = 14


def of_rows(scores: RowScores, rows: Array) -> RowScores:
    return lambda points, which: scores(points, rows[which])


@dataclass(frozen=True, eq=False)
class Boundary:
    """Where each task's log-likelihood falls to its entry of `floors`. `spreads` are rough standard errors."""

    landscape: Landscape
    floors: Array
    drops: Array
    spreads: Array

    def at_depths(self, drops: Array) -> "Boundary":
        """For a landscape of one task: a task for each of `drops`."""
        same = np.zeros(len(drops), int)
        return Boundary(self.landscape.select(same), self.floors[0] + self.drops[0] - drops, drops, self.spreads[same])

    def _score_derivatives(self, points: Array, tasks: Array, rows: Array, scores: RowScores) -> tuple[Array, ...]:
        """Values, gradients and Hessians, by differences that stay inside the box."""
        surface, low, high = self.landscape.surface, self.landscape.lower[tasks], self.landscape.upper[tasks]
        steps = 1e-3 * self.spreads[tasks]
        steps = np.maximum(np.minimum(steps, 0.05 * np.minimum(points - low, high - points)), 1e-2 * steps)
        centres = np.where(surface.free, np.clip(points, low + 1.5 * steps, high - 1.5 * steps), points)
        offsets = differences.stencil(points.shape[1])
        around = np.concatenate([points[:, None], centres[:, None] + offsets * steps[:, None]], axis=1)
        repeated = np.repeat(np.arange(len(rows)), around.shape[1])
        around = surface.completed(around.reshape(len(repeated), -1), tasks[repeated])
        values = scores(around, rows[repeated]).reshape(len(rows), -1)
        return values[:, 0], *differences.derivatives(values[:, 1:], steps)

    def by_newton(self, starts: Array, tasks: Array, scores: RowScores) -> tuple[Array, Array]:
        """The points where the boundary is tangent to the score, and the scores there: NaN where none was reached.

        Each step solves the problem exactly for a quadratic likelihood, so a few steps do in the usual case.
        """
        land, free = self.landscape, self.landscape.surface.free
        points, last_sound = starts.copy(), starts.copy()
        ends, pulls, rows = np.full(len(starts), np.nan), np.zeros(len(starts)), np.arange(len(starts))
        for _ in range(_NEWTON_STEPS):
            here, owners = points[rows], tasks[rows]
            height, slope, curvature = land.surface.derivatives(here, owners)
            score, direction, bend = self._score_derivatives(here, owners, rows, scores)
            slack, drop, scale = height - self.floors[owners], self.drops[owners], self.spreads[owners] * free
            stiffness = -(curvature + pulls[rows, None, None] * bend) * scale[:, :, None] * scale[:, None, :]
            sound = np.isfinite(stiffness.sum(axis=(1, 2)) + score + direction.sum(axis=1)) & (slack > -1.5 * drop)
            stiffness[~sound] = np.eye(len(free))
            sizes, axes = np.linalg.eigh(stiffness + np.diag(~free))
            whiten = axes * scale[:, :, None] / np.sqrt(np.maximum(np.abs(sizes), 1e-12))[:, None, :]
            uphill, onward = (np.einsum("bi,bij->bj", vector, whiten) for vector in (slope, direction))
            room = np.maximum(2 * slack + (uphill**2).sum(axis=1), 1e-2 * drop)
            pull = np.sqrt(room / (onward**2).sum(axis=1))
            move = uphill + pull[:, None] * onward
            length = np.sqrt((move**2).sum(axis=1))
            step = np.einsum("bij,bj->bi", whiten, move)
            done = sound & (length < 1e-3) & (np.abs(slack) < 1e-2)
            ends[rows[done]] = (score + (direction * step).sum(axis=1))[done]
            sound &= np.isfinite(length)
            to_wall = np.where(
                step == 0, np.inf, (np.where(step < 0, land.lower[owners], land.upper[owners]) - here) / step
            )
            share = np.minimum.reduce(
                [np.sqrt(2 * drop) / length, 0.7 * to_wall.min(axis=1), (land.longest_step / np.abs(step)).min(axis=1)]
            )
            onwards = here + np.minimum(share, 1.0)[:, None] * step
            points[rows] = np.where(sound[:, None], onwards, (here + last_sound[rows]) / 2)
            last_sound[rows[sound]], pulls[rows[sound]] = here[sound], pull[sound]
            rows = rows[~done & ~(sound & (share < 0.02))]
            if not len(rows):
                break
        return land.surface.completed(points, tasks), ends

    def barrier_step(
        self, starts: Array, tasks: Array, scores: RowScores, weights: Array, tolerance: float, iterations: int
    ) -> tuple[Array, Array, Array]:
        """Maximises score/weight + log(slack), with slack the height above the boundary, and so stays in the region.

        Gives the points, which of them converged, and which met an infinite score.
        """
        land, free = self.landscape, self.landscape.surface.free
        lower, upper = np.where(free, land.lower[tasks], starts), np.where(free, land.upper[tasks], starts)
        endless = np.zeros(len(starts), bool)

        def objective(points: Array, rows: Array) -> tuple[Array, Array, Array]:
            height, slope, curvature = land.surface.derivatives(points, tasks[rows])
            slack, weight = height - self.floors[tasks[rows]], weights[rows]
            score, gradient, hessian = self._score_derivatives(points, tasks[rows], rows, scores)
            endless[rows[(slack > 0) & (score == np.inf)]] = True
            pull = slope / slack[:, None]
            gradient = gradient / weight[:, None] + pull
            hessian = hessian / weight[:, None, None] + curvature / slack[:, None, None]
            hessian -= pull[:, :, None] * pull[:, None, :]
            value = score / weight + np.log(slack)
            # A row that has proved its end infinite is told that it has arrived.
            over = endless[rows]
            value[over], gradient[over], hessian[over] = 1e100, 0.0, -np.eye(points.shape[1])
            return value, gradient, hessian

        climbs = maximize(
            objective, starts, lower, upper, land.longest_step, tolerance=tolerance, iterations=iterations
        )
        return land.surface.completed(climbs.points, tasks), climbs.converged, endless

    def by_barrier(self, points: Array, tasks: Array, scores: RowScores, weights: Array) -> Array:
        """The greatest scores, by `barrier_step` with shrinking weights. It copes with walls and endless regions."""
        everyone, surface = np.arange(len(points)), self.landscape.surface
        first = scores(points, everyone)
        points, converged, endless = self.barrier_step(points, tasks, scores, weights, 1e-2, 30)
        for target in (*SLACKS, SLACKS[-1]):
            slack = surface.values(points, tasks) - self.floors[tasks]
            rows = np.flatnonzero(~endless & (~converged | (slack > 2 * target)))
            if len(rows):
                weights[rows] *= np.clip(target / slack[rows], 0.02, 1.0)
                tolerance = 1e-5 if target == SLACKS[-1] else 1e-2
                points[rows], converged[rows], endless[rows] = self.barrier_step(
                    points[rows], tasks[rows], of_rows(scores, rows), weights[rows], tolerance, 30
                )
        slack = surface.values(points, tasks) - self.floors[tasks]
        last = scores(points, everyone)
        on_boundary = converged & (slack < 4 * SLACKS[-1])
        # At the barrier's maximum, the boundary lies `weight` further on, to second order.
        return np.where(endless | (~on_boundary & (last - first > ENDLESS)), np.inf, last + weights * on_boundary)

"""Likelihood-ratio bounds: the least and the greatest value of a quantity over the likelihood region.

Each end maximises ±score + weight·log(slack), where slack is the height of the likelihood above the cut-off.
As the weight shrinks the maximum moves to the region's rim, from the inside, whatever the quantity or model.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ..fitting.result import Fit
from ..fitting.search import Search
from ..numerics import differences
from ..numerics.arrays import Array
from ..numerics.newton import maximize
from .quantities import Scorer

# (points, the rows of the problem that they belong to) -> scores
RowScores = Callable[[Array, Array], Array]

_SLACKS = (0.06, 0.005)
# A score that has moved this far and is still moving has no end.
_ENDLESS = 14.0
_MOST_PEAKS = 5
_SCATTER_ROUNDS, _SCATTERED = 4, 250


def _of_rows(scores: RowScores, rows: Array) -> RowScores:
    return lambda points, which: scores(points, rows[which])


class Region:
    """For each of several fits of one model, the parameters whose log-likelihood is within `drop` of the fit's."""

    def __init__(self, fits: Sequence[Fit], drops: Array) -> None:
        free = [fit.relaxed if fit.relaxed and fit.relaxed.summit else fit for fit in fits]
        self.search = search = Search.around(free, [(fit.relaxed or fit).fixed for fit in fits])
        self.likelihood = search.likelihood.rounded(max(fits[0].family.roundings[-2:]))
        summits = [fit.summit for fit in fits if fit.summit]
        self.centres = np.array([summit.point for summit in summits])
        self.references = np.array([summit.reference for summit in summits])
        everyone = np.arange(len(fits))
        heights, _, hessians = self.likelihood.derivatives(self.centres, everyone)
        self.floors = heights - drops
        self.spreads = np.minimum(
            1 / np.sqrt(np.abs(np.einsum("bii->bi", hessians)) + 1e-300), 1 + np.abs(self.centres)
        )
        peaks = [
            np.vstack([centre, *([fit.summit.peaks] if fit.summit else [])])
            for centre, fit in zip(self.centres, free, strict=True)
        ]
        peaks = [
            found[: _MOST_PEAKS + 1] if fit.on_grid else found[1 : _MOST_PEAKS + 1]
            for found, fit in zip(peaks, fits, strict=True)
        ]
        tasks, points = np.repeat(everyone, [len(found) for found in peaks]), np.concatenate(peaks)
        inside = self.likelihood.values(points, tasks) > self.floors[tasks] + 1e-3 * drops[tasks]
        self.pool, self.pool_tasks = self._with_outposts(points[inside], tasks[inside])
        # The pool holds the peaks, then the outposts, then scattered points.
        self.peaks, self.outposts = int(inside.sum()), len(self.pool)
        if search.family.several_maxima:
            for round_number in range(_SCATTER_ROUNDS):
                self._scatter(round_number)

    def _scatter(self, seed: int) -> None:
        """Adds points from all over the region, by differential evolution, to find the lobes that no axis leads
        into.
        """
        draws = np.random.default_rng(seed).random((4, _SCATTERED))
        proposals = []
        for task in range(len(self.centres)):
            known = self.pool[self.pool_tasks == task]
            a, b, c = known[(draws[:3] * len(known)).astype(int)]
            proposals.append(a + 0.6 * draws[3, :, None] * (b - c))
        tasks = np.repeat(np.arange(len(proposals)), _SCATTERED)
        points = np.clip(np.concatenate(proposals), self.search.lower[tasks], self.search.upper[tasks])
        points = self.likelihood.completed(points, tasks) if self.likelihood.held else self.search.family.tidy(points)
        inside = self.likelihood.values(points, tasks) > self.floors[tasks] + _SLACKS[0]
        self.pool = np.concatenate([self.pool, points[inside]])
        self.pool_tasks = np.concatenate([self.pool_tasks, tasks[inside]])

    def _with_outposts(self, peaks: Array, tasks: Array) -> tuple[Array, Array]:
        """Adds the region's far points along each axis: it can be bent, or in pieces, so one start is not enough."""
        axes = np.flatnonzero(self.likelihood.free)
        rows, axis, sign = (
            grid.ravel() for grid in np.meshgrid(np.arange(len(peaks)), axes, [-1.0, 1.0], indexing="ij")
        )
        owners = tasks[rows]
        weights = 0.12 * self.spreads[owners, axis]
        far, _, _ = self._push(
            peaks[rows], owners, lambda at, which: sign[which] * at[np.arange(len(at)), axis[which]], weights, 1e-2, 20
        )
        return np.concatenate([peaks, far]), np.concatenate([tasks, owners])

    def _push(
        self, starts: Array, tasks: Array, scores: RowScores, weights: Array, tolerance: float, iterations: int
    ) -> tuple[Array, Array, Array]:
        """Maximises score/weight + log(slack). Gives the points, which converged, and which met an infinite score."""
        lower, upper = self.search.box(starts, tasks)
        offsets = differences.stencil(starts.shape[1])
        endless = np.zeros(len(starts), bool)

        def objective(points: Array, rows: Array) -> tuple[Array, Array, Array]:
            owners = tasks[rows]
            height, slope, curvature = self.likelihood.derivatives(points, owners)
            slack = height - self.floors[owners]
            low, high = self.search.lower[owners], self.search.upper[owners]
            steps = 1e-3 * self.spreads[owners]
            steps = np.maximum(np.minimum(steps, 0.05 * np.minimum(points - low, high - points)), 1e-2 * steps)
            centres = np.where(self.likelihood.free, np.clip(points, low + 1.5 * steps, high - 1.5 * steps), points)
            around = np.concatenate([points[:, None], centres[:, None] + offsets * steps[:, None]], axis=1)
            repeated = np.repeat(np.arange(len(rows)), around.shape[1])
            around = self.likelihood.completed(around.reshape(len(repeated), -1), owners[repeated])
            values = scores(around, rows[repeated]).reshape(len(rows), -1) / weights[rows, None]
            endless[rows[(slack > 0) & (values[:, 0] == np.inf)]] = True
            gradient, hessian = differences.derivatives(values[:, 1:], steps)
            pull = slope / slack[:, None]
            gradient += pull
            hessian += curvature / slack[:, None, None] - pull[:, :, None] * pull[:, None, :]
            value = values[:, 0] + np.log(slack)
            # A row that has proved its end infinite is told that it has arrived.
            over = endless[rows]
            value[over], gradient[over], hessian[over] = 1e100, 0.0, -np.eye(points.shape[1])
            return value, gradient, hessian

        climbs = maximize(
            objective, starts, lower, upper, self.search.longest_step, tolerance=tolerance, iterations=iterations
        )
        return self.likelihood.completed(climbs.points, tasks), climbs.converged, endless

    def extremes(self, scores: Callable[[Array, Array, Array], Array], count: int) -> Array:
        """ends[fit, quantity, (least, greatest)] of `scores(points, references, quantity)`."""
        pool_scores = np.array(
            [scores(self.pool, self.references[self.pool_tasks], np.full(len(self.pool), i)) for i in range(count)]
        )
        ends = np.full((len(self.centres), count, 2), -np.inf)
        chosen, spans = [], []
        for task in range(len(self.centres)):
            members = np.flatnonzero(self.pool_tasks == task)
            for quantity, values in enumerate(pool_scores[:, members]):
                finite = values[np.isfinite(values)]
                span = min(float(np.ptp(finite)), 8.0) if len(finite) > 1 else 1.0
                for side, signed in enumerate((-values, values)):
                    ends[task, quantity, side] = np.fmax.reduce(signed, initial=-np.inf)
                    if span > 0 and ends[task, quantity, side] < np.inf:
                        for member in self._promising(members, signed):
                            chosen.append((member, task, quantity, side))
                            spans.append(span)
        if chosen:
            members, tasks, quantities, sides = np.array(chosen).T
            signs = 2.0 * sides - 1

            def signed_scores(points: Array, rows: Array) -> Array:
                return signs[rows] * scores(points, self.references[tasks[rows]], quantities[rows])

            np.fmax.at(
                ends,
                (tasks, quantities, sides),
                self._follow(self.pool[members], tasks, signed_scores, 0.08 * np.array(spans)),
            )
        return ends * [-1, 1]

    def _promising(self, members: Array, scores: Array) -> set[int]:
        """Where in the pool to push from: the best point and, if the region may have lobes, some unlike it."""
        ranked = members[np.argsort(-scores, kind="stable")]
        ranked = ranked[np.isin(ranked, members[np.isfinite(scores)])]
        if not self.search.family.several_maxima:
            return set(ranked[:1].tolist())
        return {
            *ranked[:2].tolist(),
            *ranked[ranked < self.outposts][:2].tolist(),
            *ranked[ranked < self.peaks].tolist(),
        }

    def _follow(self, points: Array, tasks: Array, scores: RowScores, weights: Array) -> Array:
        everyone = np.arange(len(points))
        first = scores(points, everyone)
        points, converged, endless = self._push(points, tasks, scores, weights, 1e-2, 30)
        for target in (*_SLACKS, _SLACKS[-1]):
            slack = self.likelihood.values(points, tasks) - self.floors[tasks]
            rows = np.flatnonzero(~endless & (~converged | (slack > 2 * target)))
            if len(rows):
                weights[rows] *= np.clip(target / slack[rows], 0.02, 1.0)
                tolerance = 1e-5 if target == _SLACKS[-1] else 1e-2
                points[rows], converged[rows], endless[rows] = self._push(
                    points[rows],
                    tasks[rows],
                    _of_rows(scores, rows),
                    weights[rows],
                    tolerance,
                    30,
                )
        slack = self.likelihood.values(points, tasks) - self.floors[tasks]
        last = scores(points, everyone)
        on_rim = converged & (slack < 4 * _SLACKS[-1])
        # At the barrier's maximum, the rim lies `weight` further on, to second order.
        return np.where(endless | (~on_rim & (last - first > _ENDLESS)), np.inf, last + weights * on_rim)

    def score_ends(self, scorer: Scorer) -> Array:
        return self.extremes(scorer.scores, len(scorer.quantities))

    def angle_ends(self) -> Array:
        """The range of BBS's third coefficient, the angle, which can pass through δ = ±∞."""
        return self.extremes(lambda points, references, which: points[:, 2], 1)[:, 0]

"""Likelihood-ratio bounds for a system whose modes each have several plausible models.

The modes' log-likelihoods add, and so do their cumulative hazards. A bound therefore shares out one allowance of
log-likelihood among the modes. Each model is explored by itself, in its few parameters, for the most that each share
buys; the best way to spend the whole is then picked from those points, whichever models they belong to.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..distributions import Distribution
from ..fitting.result import Fit
from ..inference.boundary import ENDLESS, of_rows
from ..inference.confidence import Confidence
from ..inference.landscape import Landscape
from ..inference.likelihood_ratio import Region
from ..inference.quantities import Quantity
from ..numerics.arrays import Array
from .system import System

# Every model first tries these shares of the allowance. A chosen one then tries these multiples of its share.
_FIRST_SHARES, _MULTIPLES = np.array([0.3, 0.65, 1.0]), np.array([0.75, 1.0, 1.25])
_REFINEMENTS = 2
_BETWEEN = np.linspace(0, 1, 17)[1:, None]
_LONGEST_FRONT = 150


@dataclass(eq=False)
class _Goal:
    """One end of one quantity, with the best point found so far for each of its modes."""

    modes: Sequence[int]
    system: System
    quantity: Quantity
    sign: int  # 1 for the greatest score
    least_cut: float
    chosen: dict[int, tuple["_Model", int]] = field(default_factory=dict)
    score: float = np.nan
    hoped: dict[int, Array] = field(default_factory=dict)  # reliabilities to weigh by, in place of those chosen

    @property
    def harm(self) -> int:
        """1 where the end is reached by more failures."""
        return self.sign if self.quantity.kind == "reliability" else -self.sign

    @property
    def age(self) -> float:
        """Where the cumulative hazard decides the score, unless that is a mean."""
        return (
            self.quantity.at if self.quantity.kind == "reliability" else float(np.exp(np.clip(self.score, -600, 600)))
        )

    def weights(self, mode: int, ages: Array) -> Array:
        """The mean is about the sum of these times the mode's reliability at `ages`."""
        curves = self.hoped or {other: model.reliabilities[row] for other, (model, row) in self.chosen.items()}
        others = (curve for other, curve in curves.items() if other != mode)
        return np.prod([ages * np.gradient(np.log(ages)), *others], axis=0)

    def consider(self, chosen: dict[int, tuple["_Model", int]]) -> None:
        curves = [model.curves(model.points[row : row + 1]) for model, row in chosen.values()]
        score = float(self.system.scores(curves, self.quantity)[0])
        if not self.chosen or self.sign * score > self.sign * self.score:
            self.chosen, self.score = chosen, score


class _Model:
    """Points of one fit's likelihood region, the first being the fit itself, and how far below it each lies."""

    def __init__(self, fit: Fit, mode: int, cut: float, widest_cut: float, ages: Array) -> None:
        self.fit, self.mode, self.cut, self._widest_cut, self._ages = fit, mode, cut, widest_cut, ages
        self._region = Region(Landscape.of_each([fit]), np.array([widest_cut]))
        self._centre = self._region.landscape.centres
        self._height = self._region.boundary.floors[0] + widest_cut
        self.points, self.drops = self._centre, np.zeros(1)
        self.reliabilities = self.curves(self._centre).sf(ages)
        if self._region.landscape.surface.free.any():
            self._add(self._region.pool.points)

    def curves(self, points: Array) -> Distribution:
        return self.fit.distributions(points)

    def _add(self, points: Array) -> None:
        surface, tasks = self._region.landscape.surface, np.zeros(len(points), int)
        points = surface.completed(points, tasks)
        drops = np.maximum(self._height - surface.values(points, tasks), 0)
        inside = drops <= self._widest_cut
        self.points, self.drops = np.vstack([self.points, points[inside]]), np.append(self.drops, drops[inside])
        self.reliabilities = np.vstack([self.reliabilities, self.curves(points[inside]).sf(self._ages)])

    def shares(self, goal: _Goal) -> Array:
        """Of the allowance, which is wider for a model with few failures to spare."""
        return self.drops / max(self.cut, goal.least_cut)

    def gains(self, goal: _Goal) -> Array:
        """What each point does for the goal. The gains of different modes add."""
        if goal.quantity.kind == "mean":
            harms = -np.log(self.reliabilities @ goal.weights(self.mode, self._ages))
        else:
            harms = self.curves(self.points).cumulative_hazard(goal.age)[:, 0]
        return np.nan_to_num(goal.harm * harms, nan=-1e100, posinf=1e100, neginf=-1e100)

    def explore(self, goals: Sequence[_Goal], shares: Array) -> None:
        """Adds the best point for each goal at each of its `shares[goal, rung]`, and the paths between them."""
        land, count = self._region.landscape, shares.size
        if not (count and land.surface.free.any()):
            return
        which = np.repeat(np.arange(len(goals)), shares.shape[1])
        ages, harms = np.array([(goal.age, goal.harm) for goal in goals]).T
        is_mean = np.array([goal.quantity.kind == "mean" for goal in goals])
        weights = np.array([goal.weights(self.mode, self._ages) for goal in goals])

        def scores(points: Array, rows: Array) -> Array:
            owners, values = which[rows], np.empty(len(points))
            means = is_mean[owners]
            hazards = self.curves(points[~means]).cumulative_hazard(ages[owners[~means], None])
            values[~means] = np.log(hazards[:, 0])
            values[means] = -np.log((self.curves(points[means]).sf(self._ages) * weights[owners[means]]).sum(axis=1))
            return harms[owners] * values

        drops = (1 - 1e-5) * np.ravel(shares * [[max(self.cut, goal.least_cut)] for goal in goals])
        gains = np.array([self.gains(goal) for goal in goals])[which]
        starts = self.points[np.where(self.drops < 0.98 * drops[:, None], gains, -np.inf).argmax(axis=1)]
        boundary, rows = self._region.boundary.at_depths(drops), np.arange(count)
        reached, ends = boundary.by_newton(starts, rows, scores)
        if len(slow := np.flatnonzero(~(ends >= scores(starts, rows)))):
            moved = np.abs(scores(starts, rows) - scores(self._centre.repeat(count, axis=0), rows))[slow]
            pulls, reached[slow] = 0.05 * np.clip(np.nan_to_num(moved), 0.02, 8.0), starts[slow]
            for factor in (1.0, 0.1):
                step = boundary.barrier_step(reached[slow], slow, of_rows(scores, slow), factor * pulls, 1e-2, 10)
                reached[slow] = step[0]
        stops = reached.reshape(*shares.shape, 1, -1)
        before = np.concatenate([np.broadcast_to(self._centre, stops[:, :1].shape), stops[:, :-1]], axis=1)
        self._add((before + _BETWEEN * (stops - before)).reshape(-1, stops.shape[-1]))


def _front(shares: Array, gains: Array) -> Array:
    """The entries within the allowance that no cheaper one beats, cheapest first."""
    order = np.flatnonzero(shares <= 1)
    order = order[np.argsort(shares[order], kind="stable")]
    best = np.maximum.accumulate(gains[order])
    order = order[np.append(True, best[1:] > best[:-1])]
    return order[np.linspace(0, len(order) - 1, min(len(order), _LONGEST_FRONT)).round().astype(int)]


def _spend(goal: _Goal, models: Sequence[Sequence[_Model]]) -> None:
    """Picks a point for each mode, so that their shares fit into the allowance and their gains are greatest."""
    spent, gained, picks = np.zeros(1), np.zeros(1), np.empty((1, 0), int)
    for mode in goal.modes:
        shares = np.concatenate([model.shares(goal) for model in models[mode]])
        gains = np.concatenate([model.gains(goal) for model in models[mode]])
        offers = _front(shares, gains)
        sums = np.add.outer(spent, shares[offers]).ravel(), np.add.outer(gained, gains[offers]).ravel()
        kept = _front(*sums)
        spent, gained = sums[0][kept], sums[1][kept]
        picks = np.column_stack([picks[kept // len(offers)], offers[kept % len(offers)]])
    chosen = {}
    for mode, pick in zip(goal.modes, picks[-1].tolist(), strict=True):
        firsts = np.cumsum([0, *(len(model.points) for model in models[mode])])
        place = int(np.searchsorted(firsts, pick, "right")) - 1
        chosen[mode] = models[mode][place], pick - int(firsts[place])
    goal.consider(chosen)


def _spend_on_long_tails(goal: _Goal, models: Sequence[Sequence[_Model]]) -> None:
    """A long tail raises the mean only if every mode has one, which no change of one mode at a time would find."""
    goal.hoped = {
        mode: np.vstack([model.reliabilities[model.shares(goal) * len(goal.modes) <= 1] for model in models[mode]]).max(
            0
        )
        for mode in goal.modes
    }
    _spend(goal, models)
    goal.hoped = {}


def score_ends(
    fits: Sequence[Sequence[Fit]],
    systems: Sequence[Sequence[int]],
    quantities: Sequence[Quantity],
    confidence: Confidence,
) -> Array:
    """ends[system, quantity, (least, greatest)]. A system lists its modes; `fits[mode]` start with the recommended."""
    cuts = [[confidence.drop(fit) for fit in plausible] for plausible in fits]
    typical = [curve for plausible in fits if (curve := plausible[0].distribution)]
    least_cuts = [max(cuts[mode][0] for mode in modes) for modes in systems]
    with np.errstate(all="ignore"):
        ages = System(typical).edges
        models = [
            [_Model(fit, mode, cut, max(cut, *least_cuts), ages) for fit, cut in zip(each, cuts[mode], strict=True)]
            for mode, each in enumerate(fits)
        ]
        goals = []
        for modes, least_cut in zip(systems, least_cuts, strict=True):
            system = System([typical[mode] for mode in modes])
            goals += [_Goal(modes, system, quantity, sign, least_cut) for quantity in quantities for sign in (-1, 1)]
        for goal in goals:
            goal.consider({mode: (models[mode][0], 0) for mode in goal.modes})
        estimates = np.array([goal.score for goal in goals])
        for stage in range(_REFINEMENTS + 2):
            for model in (model for plausible in models for model in plausible if stage):
                model.explore(*_next_tries(model, goals, is_first=stage == 1))
            for goal in (goal for goal in goals if np.isfinite(goal.score)):
                _spend(goal, models)
                if goal.quantity.kind == "mean" and goal.sign > 0:
                    _spend_on_long_tails(goal, models)
        scores, signs = np.array([(goal.score, goal.sign) for goal in goals]).T
        ends = np.where(signs * (scores - estimates) > ENDLESS, signs * np.inf, scores)
    return ends.reshape(len(systems), len(quantities), 2)


def _next_tries(model: _Model, goals: Sequence[_Goal], is_first: bool) -> tuple[list[_Goal], Array]:
    goals = [goal for goal in goals if model.mode in goal.modes and np.isfinite(goal.score)]
    if is_first:
        return goals, np.tile(_FIRST_SHARES, (len(goals), 1))
    goals = [goal for goal in goals if goal.chosen[model.mode][0] is model]
    shares = np.array([model.shares(goal)[goal.chosen[model.mode][1]] for goal in goals])
    return goals, np.minimum(np.outer(np.maximum(shares, 0.02), _MULTIPLES), 1.0)

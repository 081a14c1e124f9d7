"""The answers of parts that have a fit of their own. The fits of one batch are bounded together."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import special

from ..decisions.fleet import chances_between
from ..decisions.forecast import count_ends
from ..fitting.result import Fit
from ..inference.confidence import Confidence, drop_for_chance
from ..inference.landscape import Landscape
from ..inference.likelihood_ratio import Region, Scores
from ..inference.quantities import Quantity, Scorer
from ..inference.requirement import Requirement
from ..numerics.arrays import Array
from .service import Service

# The depths at which a forecast's profile is found, as fractions of the cut-off's root.
_RUNGS = np.array([0.0, 0.6, 1.0])


class FittedBatch:
    """Ok fits of one model."""

    def __init__(self, fits: Sequence[Fit], confidence: Confidence) -> None:
        self.fits, self._confidence = fits, confidence
        self._land = Landscape.of_each(fits)
        self._references = np.array([fit.summit.reference for fit in fits if fit.summit])

    @cached_property
    def _failures(self) -> Array:
        return np.array([fit.data.failed_units for fit in self.fits])

    def _drops(self, tail: float) -> Array:
        if self._confidence.method == "lr":
            return np.full(len(self.fits), special.ndtri(tail) ** 2 / 2)
        return drop_for_chance(tail, self._failures, self.fits[0].free_parameters)

    def _ends(self, parts: Array, drops: Array, scores: Scores, count: int = 1) -> Array:
        """ends[depth, part, quantity, side], for `drops[depth, part]`."""
        owners = np.tile(parts, len(drops))
        region = Region(self._land.select(owners), drops.ravel())
        ends = region.extremes(lambda points, tasks, which: scores(points, owners[tasks], which), count)
        return ends.reshape(*drops.shape, count, 2)

    def _scores(self, scorer: Scorer) -> Scores:
        return lambda points, parts, which: scorer.scores(points, self._references[parts], which)

    def estimates(self, quantities: Sequence[Quantity]) -> Array:
        """[part, quantity, (estimate, lower, upper)]"""
        scorer, drops = Scorer(self.fits[0], quantities), self._drops(self._confidence.tail)[None]
        ends = self._ends(np.arange(len(self.fits)), drops, self._scores(scorer), len(quantities))[0]
        scores = np.concatenate([scorer.table(self._land.centres, self._references).T[..., None], ends], axis=2)
        values = np.stack([scorer.value(quantity, scores[:, i]) for i, quantity in enumerate(quantities)], axis=1)
        return np.concatenate([values[..., :1], np.sort(values[..., 1:], axis=2)], axis=2)

    def requirement_p_values(self, requirement: Requirement, tests: int) -> Array:
        """[part, (against its being too short, against its being long enough)], wherever one could decide anything."""
        scorer, target, tail = (
            Scorer(self.fits[0], [requirement.quantity]),
            np.log(requirement.life),
            1 - requirement.confidence,
        )
        first = -special.ndtri(tail)
        zs = np.linspace(first, max(-special.ndtri(tail / tests), first) + 0.1, 3)
        drops = np.array([self._drops(float(special.ndtr(-z))) for z in zs])
        ends = self._ends(np.arange(len(self.fits)), drops, self._scores(scorer))[:, :, 0]
        # How far each bound falls short of deciding; it grows with the depth.
        shortfalls = np.nan_to_num((ends - target) * [-1, 1], nan=1e3, posinf=1e3, neginf=-1e3).reshape(len(zs), -1)
        rising = np.maximum.accumulate(shortfalls).T
        reached = np.array([np.interp(0, row, zs) if row[0] <= 0 else -np.inf for row in rising])
        return special.ndtr(-reached).reshape(-1, 2)

    def forecasts(self, service: Service) -> Array:
        """[part, (expected, lower, upper)]: the prediction interval of a forecast for one data set."""
        like, units, tail = self.fits[0], service.units, self._confidence.tail
        rows = service.owners
        expected = service.expected(like.family.at(list(self._land.centres[rows].T), self._references[rows]))
        starts, ends, shares = service.classes

        def log_odds(points: Array, parts: Array, which: Array) -> Array:
            curves = like.distributions(points, self._references[parts])
            share = (chances_between(curves, starts[parts], ends[parts]) * shares[parts]).sum(axis=1)
            return special.logit(np.clip(share, 1e-300, 1 - 1e-12))

        drops, offsets, parts = self._drops(tail), np.zeros((len(units), len(_RUNGS), 2)), np.flatnonzero(units)
        if len(parts):
            reached = self._ends(parts, _RUNGS[1:, None] ** 2 * drops[parts], log_odds)[:, :, 0].swapaxes(0, 1)
            centres = log_odds(self._land.centres[parts], parts, parts)[:, None, None]
            offsets[parts, 1:] = np.clip(np.nan_to_num(reached - centres), -60, 60)
        lower, upper = count_ends(expected, units, drops, _RUNGS, offsets).T
        # It is never narrower than if the fitted curve were the truth, with one chance for every unit.
        chance = np.clip(expected / np.maximum(units, 1), 1e-12, 1 - 1e-12)
        least, most = (np.ceil(special.bdtrik(level, units, chance) - 1e-9) for level in (tail, 1 - tail))
        return np.column_stack([expected, np.fmin(lower, least), np.fmin(np.fmax(upper, most), units)]) + 0.0

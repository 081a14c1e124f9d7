"""Estimates with confidence bounds, by whichever method was chosen."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import special

from ..distributions import BBS
from ..distributions.bbs import delta_of
from ..fitting.fitter import fit as fit_model
from ..fitting.result import Fit
from ..numerics.arrays import Array
from ..wording import number
from . import weibayes
from .bootstrap import Replicates, percentile_ends
from .confidence import Confidence
from .landscape import Landscape
from .likelihood_ratio import Region
from .paper_bounds import paper_ends
from .quantities import Estimate, Quantity, Scorer
from .wald import score_errors, uncertain_summit


def score_ends(region: Region, fits: Sequence[Fit], scorer: Scorer) -> Array:
    """ends[fit, quantity, (least, greatest)] over the region of each fit."""
    references = np.array([fit.summit.reference for fit in fits if fit.summit])
    return region.extremes(
        lambda points, tasks, which: scorer.scores(points, references[tasks], which), len(scorer.quantities)
    )


def on_sides(estimate: Estimate, sides: str) -> Estimate:
    """Without the end that was not asked for."""
    if sides == "two":
        return estimate
    return replace(estimate, upper=np.nan) if sides == "lower" else replace(estimate, lower=np.nan)


def with_delta_held(fit: Fit) -> Fit:
    """The same estimates, with the errors that the paper gives: as if δ had been known."""
    if fit.family is not BBS or "delta" in fit.fixed or fit.status != "ok":
        return fit
    held = fit_model(fit.data, fit.model, fixed={**fit.fixed, "delta": fit.params["delta"]})
    return replace(held, condition=fit.condition)


class Estimator:
    """Answers any quantity of one fit, reusing the work that the answers share."""

    def __init__(self, fit: Fit, confidence: Confidence, replicates: Replicates | None = None) -> None:
        self.fit = fit
        self.confidence = confidence
        self.replicates = replicates
        self._known: dict[Quantity, Estimate] = {}

    def estimates(self, quantities: Sequence[Quantity], bounded: bool = True) -> list[Estimate]:
        estimates = self.with_both_ends(quantities) if bounded else self._computed(quantities, False)
        return [on_sides(estimate, self.confidence.sides) for estimate in estimates]

    def with_both_ends(self, quantities: Sequence[Quantity]) -> list[Estimate]:
        """Even for one-sided bounds, when each end holds with the whole confidence. Answers are remembered."""
        new = [quantity for quantity in dict.fromkeys(quantities) if quantity not in self._known]
        self._known.update(zip(new, self._computed(new, True), strict=True))
        return [self._known[quantity] for quantity in quantities]

    def _computed(self, quantities: Sequence[Quantity], bounded: bool) -> list[Estimate]:
        fit = self.fit
        if self.confidence.method_for(fit) == "weibayes":
            return weibayes.estimates(fit, quantities, self.confidence.tail)
        if fit.summit is None or not quantities:
            return [Estimate() for _ in quantities]
        with np.errstate(all="ignore"):
            scorer = Scorer(fit, quantities)
            scores = scorer.table(fit.summit.point[None], np.array([fit.summit.reference]))[:, 0]
            ends = self._ends(scorer, scores) if bounded and fit.status == "ok" else np.full((len(scores), 2), np.nan)
            return [
                self._estimate(q, float(scorer.value(q, score)), pair)
                for q, score, pair in zip(quantities, scores, ends, strict=True)
            ]

    def _estimate(self, quantity: Quantity, value: float, ends: Array) -> Estimate:
        fit, note = self.fit, ""
        if quantity.kind == "parameter":
            value = fit.params.get(quantity.parameter, np.nan)
            if quantity.parameter in (fit.relaxed or fit).fixed:
                return Estimate(value, note="Held")
        elif quantity.kind in ("mean", "variance", "remaining_life") and fit.status != "ok" and np.isfinite(value):
            return Estimate(note="Not given for a model at its limit.")
        lower, upper = (ends[1], ends[0]) if ends[0] > ends[1] else ends
        if quantity.kind in ("reliability", "mission") and np.isnan(ends).sum() == 1:
            lower, upper = ends[::-1]
        if quantity.parameter == "delta" and not np.isnan(lower) and self.confidence.method_for(fit).startswith("lr"):
            lower, upper, note = self._delta_ends()
        return Estimate(value, float(lower), float(upper), note)

    @cached_property
    def _region(self) -> Region:
        return Region(Landscape.of_each([self.fit]), np.array([self.confidence.drop(self.fit)]))

    def _delta_ends(self) -> tuple[float, float, str]:
        """δ is bounded through its angle, the third coordinate, which can pass through δ = ±∞."""
        low, high = self._region.extremes(lambda points, tasks, which: points[:, 2], 1)[0, 0]
        lower, upper = delta_of([low, high])
        if low > -np.pi / 2 and high < np.pi / 2:
            return lower, upper, ""
        note = f"δ between {number(upper, 3)} and {number(lower, 3)} is ruled out." if high - low < np.pi else ""
        return -np.inf, np.inf, note

    def _ends(self, scorer: Scorer, scores: Array) -> Sequence[Array] | Array:
        fit, z, method = self.fit, self.confidence.z, self.confidence.method_for(self.fit)
        ends = np.full((len(scores), 2), np.nan)
        if fit.free_parameters == 0:
            return ends
        if method.startswith("paper"):
            z_of_half = float(-special.ndtri(self.confidence.tail / 2))
            held = with_delta_held(fit)
            return (
                paper_ends(held, scorer, scores, z, z_of_half, method.endswith("loglog"))
                if held.status == "ok"
                else ends
            )
        if method == "wald" and (summit := uncertain_summit(fit)):
            ends = scores[:, None] + score_errors(scorer, summit)[:, None] * [-z, z]
        elif method == "bootstrap" and self.replicates:
            table = scorer.table(self.replicates.points, self.replicates.references)
            ends = np.array([percentile_ends(row, score, z) for row, score in zip(table, scores, strict=True)])
        elif method.startswith("lr"):
            # δ is bounded through its angle, so a stand-in keeps its place here.
            stand_ins = [replace(q, parameter="alpha") if q.parameter == "delta" else q for q in scorer.quantities]
            ends = score_ends(self._region, [fit], Scorer(fit, stand_ins))[0]
            ends[np.isnan(scores)] = np.nan
        return [scorer.value(quantity, pair) for quantity, pair in zip(scorer.quantities, ends, strict=True)]


def bounds_of_many(fits: Sequence[Fit], quantity: Quantity, confidence: Confidence) -> Array:
    """[fit, (lower, upper)] for ok fits of one model, sharing the array work where the method allows."""
    if not fits:
        return np.empty((0, 2))
    if not confidence.method.startswith("lr"):
        answers = [Estimator(fit, confidence).estimates([quantity])[0] for fit in fits]
        return np.array([[answer.lower, answer.upper] for answer in answers])
    with np.errstate(all="ignore"):
        scorer = Scorer(fits[0], [quantity])
        region = Region(Landscape.of_each(fits), np.array([confidence.drop(fit) for fit in fits]))
        ends = score_ends(region, fits, scorer)[:, 0]
        return np.sort(scorer.value(quantity, ends), axis=1)

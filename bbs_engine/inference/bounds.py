"""Estimates with confidence bounds, by whichever method was chosen."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ..distributions import BBS
from ..distributions.bbs import delta_of
from ..errors import InputError
from ..fitting.fitter import fit as fit_model
from ..fitting.result import Fit
from ..numerics.arrays import Array
from ..wording import number
from .bootstrap import Replicates, percentile_ends
from .likelihood_ratio import Region
from .paper_bounds import paper_ends
from .quantities import Estimate, Quantity, Scorer
from .wald import score_errors, uncertain_summit

BOUND_METHODS = {
    "lr-adjusted": "Likelihood ratio, small-sample",
    "lr": "Likelihood ratio",
    "wald": "Wald (Fisher matrix)",
    "bootstrap": "Parametric bootstrap",
    "paper": "Paper's, δ held fixed",
    "paper-loglog": "Paper's log(−log), δ held fixed",
}
DEFAULT_BOUNDS = "lr-adjusted"
SIDES = {"two": "two-sided", "lower": "one-sided lower", "upper": "one-sided upper"}


@dataclass(frozen=True)
class Confidence:
    level: float = 0.95
    method: str = DEFAULT_BOUNDS
    sides: str = "two"

    def __post_init__(self) -> None:
        if not 0.5 < self.level < 1 and not (self.level == 0.5 and self.sides == "two"):
            raise InputError(f"The confidence level must lie between 0.5 and 1 (50% and 100%), not {self.level:g}.")
        if self.method not in BOUND_METHODS:
            raise InputError(f'There are no "{self.method}" bounds. Choose from {", ".join(BOUND_METHODS)}.')
        if self.sides not in SIDES:
            raise InputError(f'Bounds must be {", ".join(SIDES)}, not "{self.sides}".')

    @property
    def tail(self) -> float:
        return (1 - self.level) / (2 if self.sides == "two" else 1)

    @property
    def z(self) -> float:
        return float(-special.ndtri(self.tail))

    @property
    def percent(self) -> str:
        return f"{number(100 * self.level, 6)}%"

    def method_for(self, fit: Fit) -> str:
        """A regression line has no likelihood theory behind it, so only the bootstrap applies."""
        return self.method if fit.method == "mle" else "bootstrap"

    def describe(self, fit: Fit | None = None) -> str:
        return (
            f"{self.percent} {SIDES[self.sides]} bounds: {BOUND_METHODS[self.method_for(fit) if fit else self.method]}"
        )

    def drop(self, fit: Fit) -> float:
        """How far below its maximum the log-likelihood is cut."""
        if self.method != "lr-adjusted":
            return self.z**2 / 2
        # The cut-off that is exact for a normal linear model, with failures in the place of observations.
        parameters = fit.free_parameters
        size = max(fit.data.failed_units, parameters + 2)
        spare = size - parameters
        return float(size * np.log1p(special.stdtrit(spare, self.tail) ** 2 / spare) / 2)


def with_delta_held(fit: Fit) -> Fit:
    """The same estimates, with the errors that the paper gives: as if δ had been known."""
    if fit.family is not BBS or "delta" in fit.fixed or fit.status != "ok":
        return fit
    return fit_model(fit.data, fit.model, fixed={**fit.fixed, "delta": fit.params["delta"]})


class Estimator:
    """Answers any quantity of one fit, reusing the work that the answers share."""

    def __init__(self, fit: Fit, confidence: Confidence, replicates: Replicates | None = None) -> None:
        self.fit = fit
        self.confidence = confidence
        self.replicates = replicates

    def estimates(self, quantities: Sequence[Quantity], bounded: bool = True) -> list[Estimate]:
        fit = self.fit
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
        if quantity.parameter == "delta" and not np.isnan(lower) and self.confidence.method.startswith("lr"):
            lower, upper, note = self._delta_ends()
        sides = self.confidence.sides
        return Estimate(
            value, float(lower) if sides != "upper" else np.nan, float(upper) if sides != "lower" else np.nan, note
        )

    @cached_property
    def _region(self) -> Region:
        return Region([self.fit], np.array([self.confidence.drop(self.fit)]))

    def _delta_ends(self) -> tuple[float, float, str]:
        low, high = self._region.angle_ends()[0]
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
            ends = self._region.score_ends(Scorer(fit, stand_ins))[0]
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
        ends = Region(fits, np.array([confidence.drop(fit) for fit in fits])).score_ends(scorer)[:, 0]
        return np.sort(scorer.value(quantity, ends), axis=1)

"""The analysis of a history of repairs. The fits are made at once, and all else when it is first asked for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ..conclusions.envelope import envelope
from ..data.histories import Histories
from ..decisions import checks
from ..errors import InputError
from ..inference.confidence import Confidence
from ..inference.quantities import Estimate
from ..numerics.arrays import Array
from ..wording import listed
from .fitting import RepairFit, fit_process, height_at
from .forecast import Outlook, burstiness, predict, without_repairs
from .frailty import Unlikeness, find_unlikeness, multipliers
from .mcf import MeanCumulative
from .processes import PROCESSES, Kijima1
from .trend import Test, Trend, cramer_von_mises, find_trend

# A model is ruled out for the recommendation once it is this far behind the best, and for the bounds at the second.
_RULED_OUT, _IMPLAUSIBLE = 2.0, 7.0


@dataclass(frozen=True)
class Overhaul:
    """By the power law. An overhaul makes a system as good as new, and a repair leaves it as old as it was."""

    advice: Literal["overhaul", "never", "not_established"]
    age: Estimate = field(default_factory=Estimate)
    cost_rate: float = math.nan


@dataclass(frozen=True)
class LastPeriod:
    """What the same analysis would have forecast `span` ago, and the repairs that then came."""

    span: float
    outlook: Outlook
    observed: int

    @property
    def holds(self) -> bool:
        return not (self.observed < self.outlook.lower or self.observed > self.outlook.upper)


@dataclass(frozen=True, eq=False)
class RepairAnalysis:
    histories: Histories
    fits: dict[str, RepairFit]
    confidence: Confidence
    unit: str
    _outlooks: dict[tuple[str, float], Outlook] = field(default_factory=dict, repr=False)

    @cached_property
    def mcf(self) -> MeanCumulative:
        return MeanCumulative(self.histories)

    @cached_property
    def cost_mcf(self) -> MeanCumulative | None:
        return None if self.histories.costs is None else MeanCumulative(self.histories, of_costs=True)

    @cached_property
    def trend(self) -> Trend:
        return find_trend(self.histories)

    @cached_property
    def power_law(self) -> RepairFit:
        """Overhauls, the Duane plot and the measure of bursts rest on it, whether or not it was asked for."""
        return self.fits.get("power_law") or fit_process(PROCESSES["power_law"](self.histories), self.confidence)

    @cached_property
    def power_law_test(self) -> Test | None:
        return cramer_von_mises(self.histories) if self.power_law.status == "ok" else None

    @cached_property
    def burstiness(self) -> float:
        return burstiness(self.power_law) if self.power_law.status == "ok" else 1.0

    @cached_property
    def unlikeness(self) -> Unlikeness | None:
        return find_unlikeness(self.fits["frailty"]) if "frailty" in self.fits else None

    @cached_property
    def multipliers(self) -> dict[str, tuple[Estimate, float]]:
        return multipliers(self.fits["frailty"]) if "frailty" in self.fits else {}

    @property
    def systems_differ(self) -> bool:
        return bool(self.unlikeness and self.unlikeness.is_established)

    @property
    def bad_actors(self) -> list[str]:
        """The systems whose rate is surely above the fleet's, worst first. None unless the systems do differ."""
        above = {name: each.value for name, (each, _) in self.multipliers.items() if each.lower > 1}
        return sorted(above, key=lambda name: -above[name]) if self.systems_differ else []

    @cached_property
    def scores(self) -> dict[str, float]:
        """AICc with the repairs as the sample size, of the ok fits. Lower is better."""
        scores = {}
        for model, fit in self.fits.items():
            loglik, size = fit.loglik, len(fit.process.parameters)
            if fit.summit and isinstance(fit.process, Kijima1) and fit.process.bundle > 1:
                # It was fitted to fewer events, so only its gain over the power law, at q = 1, can be compared.
                loglik = self.power_law.loglik + float(fit.summit.values[0]) - height_at(fit, 1.0)
            if math.isfinite(loglik):
                scores[model] = (
                    2 * size - 2 * loglik + 2 * size * (size + 1) / max(self.histories.repairs - size - 1, 0.5)
                )
        return scores

    @cached_property
    def plausible(self) -> list[str]:
        """The models that the bounds cover. The first is recommended: the simplest that the data do not rule out."""
        scores, sizes = self.scores, {model: len(PROCESSES[model].parameters) for model in self.scores}
        against_findings = {
            "constant": self.trend.direction in ("worsening", "improving"),
            "frailty": not self.systems_differ,
        }
        eligible = [model for model in scores if not against_findings.get(model)] or list(scores)
        if self.systems_differ and "frailty" in scores:
            eligible = [model for model in eligible if sizes[model] > 2]
        if not eligible:
            return []
        best = min(scores[model] for model in eligible)
        first = min((m for m in eligible if scores[m] <= best + _RULED_OUT), key=lambda m: (sizes[m], scores[m]))
        # A third parameter can always be added at little cost, so it must earn its place.
        simple = min((scores[model] for model in scores if sizes[model] < 3), default=math.inf)
        others = [m for m in scores if scores[m] < best + _IMPLAUSIBLE and (sizes[m] < 3 or scores[m] < simple)]
        return list(dict.fromkeys([first, *sorted(others, key=scores.__getitem__)]))

    @property
    def recommended(self) -> str | None:
        return next(iter(self.plausible), None)

    @cached_property
    def mtbf(self) -> Estimate:
        """Now, at the greatest age. With no repair there is only a lower bound, at a constant rate."""
        if not self.histories.repairs:
            return Estimate(lower=self.histories.exposure / -math.log1p(-self.confidence.level))
        return envelope([self.fits[model].mtbf for model in self.plausible]) if self.plausible else Estimate()

    def outlook_of(self, model: str, horizon: float) -> Outlook:
        if (model, horizon) not in self._outlooks:
            checks.positive("The coming period", horizon)
            self._outlooks[model, horizon] = predict(self.fits[model], horizon)
        return self._outlooks[model, horizon]

    def forecast(self, horizon: float) -> Outlook:
        """The repairs of the systems still running, with an interval that covers every plausible model."""
        if not self.histories.repairs:
            return without_repairs(self.histories, horizon, self.confidence)
        outlooks = [self.outlook_of(model, horizon) for model in self.plausible]
        if not (known := [outlook for outlook in outlooks if not math.isnan(outlook.expected)]):
            return Outlook()
        return Outlook(
            known[0].expected, min(each.lower for each in known), float(np.max([each.upper for each in known]))
        )

    def last_period(self, horizon: float) -> LastPeriod | None:
        """A record that stops at a repair would always seem to have too many, so it needs stated ends."""
        histories, running = self.histories, ~self.histories.is_retired
        if not (running.any() and histories.has_end.all()):
            return None
        span = min(horizon, float(f"{np.median((histories.ends - histories.starts)[running]) / 4:.2g}"))
        ends = np.where(running, histories.ends - span, histories.ends)
        is_kept, is_past = ends > histories.starts, histories.ages <= ends[histories.owners]
        earlier = replace(histories.with_events(is_past), ends=ends).with_systems(is_kept)
        if earlier.repairs < 5:
            return None
        outlook = analyze_histories(earlier, list(self.fits), self.confidence, self.unit).forecast(span)
        observed = int(histories.counts[~is_past & is_kept[histories.owners]].sum())
        return None if math.isnan(outlook.expected) else LastPeriod(span, outlook, observed)

    def overhaul(self, overhaul_cost: float, repair_cost: float) -> Overhaul:
        checks.positive("The cost of an overhaul", overhaul_cost)
        checks.positive("The cost of a repair", repair_cost)
        fit, ratio = self.power_law, math.log(overhaul_cost) - math.log(repair_cost)
        if fit.status != "ok":
            return Overhaul("not_established")
        if fit.point[1] <= 0:
            return Overhaul("never")

        def log_age(points: Array, extras: Array) -> Array:
            excess = np.log(np.maximum(np.expm1(points[:, 1]), 0))
            return np.log(fit.process.reference) + (ratio - excess - points[:, 0]) / np.exp(points[:, 1])

        age, shape = fit.estimates([log_age], [True])[0][0], math.exp(fit.point[1])
        cost_rate = overhaul_cost * shape / (shape - 1) / age.value if age.value else math.inf
        return Overhaul("overhaul" if self.trend.direction == "worsening" else "not_established", age, cost_rate)


def analyze_histories(
    histories: Histories, models: Sequence[str] = tuple(PROCESSES), confidence: Confidence | None = None, unit: str = ""
) -> RepairAnalysis:
    if unknown := [model for model in models if model not in PROCESSES]:
        raise InputError(f'There is no model of repairs "{unknown[0]}". Choose from {listed(PROCESSES, "or")}.')
    if not models:
        raise InputError("Choose at least one model.")
    confidence = confidence or Confidence()
    fits = {model: fit_process(PROCESSES[model](histories), confidence) for model in dict.fromkeys(models)}
    return RepairAnalysis(histories, fits, confidence, unit)

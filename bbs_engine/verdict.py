"""What an analysis says, as one typed value. Every sentence of the answer comes from it, so they agree."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from .analysis import Analysis
from .conclusions.cautions import FAR
from .data.life_data import LifeData
from .inference.bounds import on_sides
from .inference.confidence import Confidence
from .inference.nonparametric import survival_steps
from .inference.quantities import B10, KINDS, Estimate, Quantity
from .settings import Settings
from .wording import DOWN, digits_for, grouped, listed, unit_suffix, with_unit

# The share failed is given at the oldest age that this share of the units has reached.
_WELL_OBSERVED = 0.25
# Below this fraction of the plain Weibull bound, users who compare programs need to be told why.
_MUCH_LOWER = 0.6


@dataclass(frozen=True)
class Observed:
    """The share of the units that had failed by an age within the data, with no model."""

    age: float
    failed: Estimate


@dataclass(frozen=True)
class PlainBounds:
    """The lower bounds of a Weibull alone, with no allowance for a small sample."""

    fisher_matrix: float
    likelihood_ratio: float


def observed_share(data: LifeData, confidence: Confidence) -> Observed | None:
    """With exact binomial bounds for as many units as the estimate's variance amounts to (Korn and Graubard 1998)."""
    steps, order = survival_steps(data), np.argsort(-data.last_seen)
    age = float(data.last_seen[order[np.searchsorted(np.cumsum(data.counts[order]), _WELL_OBSERVED * data.units)]])
    step = int(np.searchsorted(steps.ends, age, "right")) - 1
    if steps.origin > 0 or step < 0 or not 0 < steps.survival[step] < 1 or not steps.errors[step] > 0:
        return None
    share = 1 - float(steps.survival[step])
    units = min(share * (1 - share) / steps.errors[step] ** 2, data.units)
    lower = special.betaincinv(share * units, (1 - share) * units + 1, confidence.tail)
    upper = special.betaincinv(share * units + 1, (1 - share) * units, 1 - confidence.tail)
    # A lower bound on life is an upper bound on the share that fails.
    sides = {"two": "two", "lower": "upper", "upper": "lower"}[confidence.sides]
    return Observed(age, on_sides(Estimate(share, float(lower), float(upper)), sides))


def first_quantities(settings: Settings) -> list[Quantity]:
    return list(settings.quantities[:3]) or [B10]


def clause_about(quantity: Quantity, estimate: Estimate, unit: str, is_first: bool) -> str:
    """Only the first clause of a sentence starts with a capital, unless it names a B-life."""
    is_bounded = math.isfinite(estimate.lower) or math.isfinite(estimate.upper)
    label = quantity.label(unit)
    label = label if is_first or label.startswith("B") else label[0].lower() + label[1:]
    if math.isfinite(estimate.value) or (math.isnan(estimate.value) and is_bounded):
        return f"{label} is {quantity.spell(estimate, unit)}"
    return f"{label} does not exist" if math.isinf(estimate.value) else f"{label} has no estimate"


@dataclass(frozen=True, eq=False)
class Verdict:
    """On `asked`, or else on the first quantities of the settings. `where` opens the answer, as in "At 40 °C, "."""

    analysis: Analysis
    asked: tuple[Quantity, ...] = ()
    where: str = ""

    @cached_property
    def answers(self) -> dict[Quantity, Estimate]:
        quantities = list(self.asked) or first_quantities(self.analysis.settings)
        return dict(zip(quantities, self.analysis.answer(quantities), strict=True))

    @property
    def _first(self) -> tuple[Quantity, Estimate]:
        return next(iter(self.answers.items()))

    @cached_property
    def observed(self) -> Observed | None:
        """What the data themselves show, where the life that was asked for lies far beyond them."""
        (quantity, estimate), data = self._first, self.analysis.data
        is_far = KINDS[quantity.kind].is_lifetime and estimate.value > FAR * data.span[1]
        return observed_share(data, self.analysis.settings.confidence) if is_far and not data.covariates else None

    @cached_property
    def bounding_models(self) -> dict[str, str]:
        """The models that set the first answer's "lower" and "upper" bounds, unless the recommended one does."""
        quantity, estimate = self._first
        sides = [side for side in ("lower", "upper") if not math.isnan(getattr(estimate, side))]
        return {side: fit.name for side in sides if (fit := self.analysis.bounding_model(quantity, side))}

    @cached_property
    def plain_bounds(self) -> PlainBounds | None:
        """Those of the first answer, if ours is much lower."""
        (quantity, estimate), candidates = self._first, self.analysis.candidates
        if not KINDS[quantity.kind].is_lifetime or not estimate.lower >= 0 or self.analysis.data.covariates:
            return None
        if self.analysis.settings.fixed:
            return None
        if self.analysis.settings.method != "mle" or (weibull := candidates.free_fit("weibull")).status != "ok":
            return None
        asked = self.analysis.settings.confidence
        wald, ratio = (
            candidates.estimator(weibull, Confidence(asked.level, method, asked.sides)).estimates([quantity])[0].lower
            for method in ("wald", "lr")
        )
        return (
            PlainBounds(wald, ratio)
            if estimate.lower < _MUCH_LOWER * max(wald, ratio) and ratio > estimate.lower
            else None
        )

    def answer_words(self) -> list[str]:
        """The headline. If that is what was observed, the answer that was asked for follows it."""
        analysis, unit = self.analysis, self.analysis.unit
        if analysis.model is None:
            return [analysis.choice.words]
        confidence, seen = analysis.settings.confidence.words, self.observed
        clauses = listed(
            clause_about(quantity, estimate, unit, is_first=not (place or self.where or seen))
            for place, (quantity, estimate) in enumerate(self.answers.items())
        )
        clauses += f" by {analysis[analysis.model].fit.name} alone" if analysis.settings.adopted else ""
        if seen is None:
            return [f"{self.where}{clauses}, with {confidence}."]
        end = with_unit(analysis.data.span[1], unit, 6)
        return [
            f"By {with_unit(seen.age, unit, 6)}, {seen.failed.as_share()} of the units had failed, with {confidence}.",
            f"If the fitted curve holds far beyond the data, which end at {end}, {clauses}.",
        ]

    def bound_words(self) -> list[str]:
        """Where the first answer's bounds come from, when that would surprise."""
        if self.analysis.model is None:
            return []
        if self.analysis.settings.adopted:
            is_same = self.analysis.as_recommended.plausible == self.analysis.plausible
            return [] if is_same else [self._recommended_words()]
        setters, plain, unit = self.bounding_models, self.plain_bounds, self.analysis.unit
        if len(setters) == 2 and len(set(setters.values())) == 1:
            sentences = [f"{setters['lower']} sets both bounds."]
        else:
            sentences = [listed(f"{name} sets the {side} bound" for side, name in setters.items()) + "."] * bool(
                setters
            )
        if plain:
            wald, ratio = (grouped(bound, digits_for(bound, 0, math.nan), DOWN) for bound in vars(plain).values())
            is_adjusted = (
                self.analysis.settings.confidence.method == "lr-adjusted" and self.analysis.data.failed_units < 30
            )
            source = setters.get("lower") or self.analysis.plausible_fits[0].name
            reasons = ["for the few failures"] * is_adjusted + [f"for {source}"] * (source != "Weibull")
            why = listed(reasons or ["for more of the uncertainty"])
            sentences.append(
                f"Other programs print a plain Weibull lower bound of {wald}{unit_suffix(unit)} (Fisher matrix) or "
                f"{ratio} (likelihood ratio). Ours is lower because it allows {why}."
            )
        return sentences

    def _recommended_words(self) -> str:
        """The answer that an adopted model stands in for."""
        usual, quantity = self.analysis.as_recommended, self._first[0]
        clause = clause_about(quantity, usual.answer([quantity])[0], usual.unit, is_first=False)
        covering = ", with bounds that cover every plausible model" * (len(usual.plausible) > 1)
        return f"By the recommended {usual.plausible_fits[0].name}{covering}, {clause}."

    def finding_words(self) -> list[str]:
        """The model, the peaks and the trend of the failure rate."""
        analysis = self.analysis
        if analysis.model is None:
            return []
        if not analysis.data.failed_units:
            shape = analysis["weibull"].fit.fixed["shape"]
            return [f"No unit has failed, so this is only a bound. It rests on an assumed Weibull shape of {shape:g}."]
        unlikely, model = analysis.unlikely_models, analysis.plausible_fits[0].name
        lacks = "has only one peak" if analysis.peaks == "two" else "has a constant failure rate"
        return [
            analysis.choice.words_apart_from(unlikely),
            analysis.peak_finding.words(
                analysis.settings.confidence, analysis.unit, analysis.has_two_established_peaks
            ),
            analysis.ageing_finding.words(analysis.unit),
            *[f"But {model} {lacks}, so the answer above does not allow for that."] * (analysis.model in unlikely),
        ]

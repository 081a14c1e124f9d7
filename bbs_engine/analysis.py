"""Settings in, Analysis out. The window, the command line and the report all show this one value."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property

from .conclusions import cautions, ranking
from .conclusions.ageing import Ageing, Trend, find_ageing
from .conclusions.candidates import Candidates
from .conclusions.choice import Choice, better_unticked, choose
from .conclusions.envelope import envelopes
from .conclusions.fit_check import FitCheck, check_fit
from .conclusions.peaks import Count, PeakFinding, find_peaks, two_peaks_of
from .data.life_data import LifeData
from .errors import InputError
from .fitting.estimability import missing_failures
from .fitting.result import Fit
from .inference.bounds import on_sides
from .inference.confidence import Confidence
from .inference.delta_zero import DeltaZeroTest, delta_zero_test, with_bootstrap
from .inference.descriptive import Description, describe_data
from .inference.quantities import Estimate, Quantity
from .inference.requirement import Compliance
from .inference.resampling import MOST_UNITS
from .inference.significance import LEVEL
from .model_result import ModelResult
from .progress import Progress
from .settings import Settings
from .wording import listed, with_unit

# On samples this small the χ² test of δ = 0 misleads, so a quick bootstrap is run unasked.
SMALL_SAMPLE, QUICK_REPLICATES = 100, 199


@dataclass(frozen=True, eq=False)
class Analysis:
    """The fits are made at once. Bounds, findings and tests are computed when first asked for, and then kept."""

    candidates: Candidates
    settings: Settings
    unit: str
    results: tuple[ModelResult, ...]  # in order of AIC
    choice: Choice
    bootstrapped_test: DeltaZeroTest | None = None

    def __getitem__(self, model: str) -> ModelResult:
        return {result.fit.model: result for result in self.results}[model]

    @property
    def data(self) -> LifeData:
        return self.candidates.data

    @property
    def fits(self) -> list[Fit]:
        return [result.fit for result in self.results]

    @property
    def recommended(self) -> str | None:
        return self.choice.recommended

    @property
    def model(self) -> str | None:
        """The one that answers: the adopted model, or else the recommended one."""
        return next(iter(self.plausible), None)

    @property
    def plausible(self) -> tuple[str, ...]:
        """The models that the bounds cover, with `model` first: all that the data cannot rule out, or one adopted."""
        return self.choice.plausible

    def adopting(self, model: str) -> "Analysis":
        """The same fits, answering by that model alone. With "" they answer as recommended."""
        if model == self.settings.adopted:
            return self
        choice = self.choice.overruled or self.choice
        choice = choice.adopting(self[model].fit) if model else choice
        return replace(self, settings=replace(self.settings, adopted=model), choice=choice)

    @cached_property
    def as_recommended(self) -> "Analysis":
        return self.adopting("")

    @property
    def adopts_implausible(self) -> bool:
        return self.model is not None and self.model not in self.as_recommended.plausible

    @property
    def plausible_fits(self) -> list[Fit]:
        return [self[model].fit for model in self.plausible]

    @cached_property
    def oldest_age(self) -> float:
        """Where the data end. Under stresses, that is the oldest age in use that any unit's test amounted to."""
        fit = self.plausible_fits[0] if self.plausible else None
        if not (self.data.covariates and fit and fit.summit):
            return self.data.span[1]
        return fit.lives_at_condition().span[1]

    def ask(self, model: str, quantities: Sequence[Quantity], bounded: bool = True) -> list[Estimate]:
        """One model's own answers."""
        return self[model].ask(quantities, bounded)

    def answer(self, quantities: Sequence[Quantity]) -> list[Estimate]:
        """The estimates of `model`, with bounds that cover every plausible model."""
        confidence = self.settings.confidence
        return [on_sides(estimate, confidence.sides) for estimate in self._envelopes(quantities, confidence)]

    def two_sided_answer(self, quantity: Quantity) -> Estimate:
        """With both of the bounds that the settings' confidence gives, even if only one is shown."""
        return self._envelopes([quantity], self.settings.confidence)[0]

    def _envelopes(self, quantities: Sequence[Quantity], confidence: Confidence) -> list[Estimate]:
        if self.model is None:
            note = "The adopted model has no estimate." if self.settings.adopted else "No model can be recommended."
            return [Estimate(note=note) for _ in quantities]
        if any(quantity.kind == "parameter" for quantity in quantities):
            raise InputError("A parameter belongs to one model. Ask that model for it.")
        return envelopes([result.with_both_ends(quantities, confidence) for result in self._bounding_results])

    @cached_property
    def _bounding_results(self) -> list[ModelResult]:
        results = [self[model] for model in self.plausible]
        if (unrounded := self.candidates.unrounded) is not self.candidates:
            fits = [unrounded.fit(model, self.settings, by_likelihood=True) for model in self.plausible]
            results += [ModelResult(fit, unrounded, self.settings, self.unit) for fit in fits]
        return results

    def bounding_model(self, quantity: Quantity, side: str, confidence: Confidence | None = None) -> Fit | None:
        """The model that sets the "lower" or "upper" bound, unless the answering one's own is about the same."""
        sign, results = -1 if side == "lower" else 1, self._bounding_results
        ends = [getattr(result.with_both_ends([quantity], confidence)[0], side) for result in results]
        known = [(sign * end, result.fit) for end, result in zip(ends, results, strict=True) if not math.isnan(end)]
        if not known or math.isnan(ends[0]):
            return None
        farthest, fit = max(known, key=lambda entry: entry[0])
        return None if fit.model == self.model or math.isclose(sign * farthest, ends[0], rel_tol=0.01) else fit

    @cached_property
    def peak_finding(self) -> PeakFinding:
        return PeakFinding("unclear") if self.data.covariates else find_peaks(self.candidates, self.settings)

    @property
    def peaks(self) -> Count:
        """What the data establish: "two", "one" or "unclear"."""
        return self.peak_finding.count

    @property
    def has_two_established_peaks(self) -> bool:
        """They are only likely while a model with one peak stays in the bounds."""
        usual = self.as_recommended
        return self.peaks == "two" and (not usual.unlikely_models or usual.model in usual.unlikely_models)

    @cached_property
    def ageing_finding(self) -> Ageing:
        return find_ageing(self.candidates)

    @property
    def ageing(self) -> Trend:
        """What the data establish: "wear_out", "early_failures", "both" or "unclear"."""
        return self.ageing_finding.trend

    @cached_property
    def fit_check(self) -> FitCheck:
        """Whether the answering model fits at all."""
        if self.model is None or self.data.covariates:
            return FitCheck()
        if not math.isnan(p_value := self[self.model].p_values[1]):
            return FitCheck(p_value < LEVEL, p_value)
        return check_fit(self[self.model].tested_fit, self.settings.seed)

    @cached_property
    def better_unticked(self) -> Fit | None:
        return better_unticked(self.candidates, self.settings, self.choice) if self.data.failed_units else None

    def misfit_words(self) -> str:
        if self.model and self.fit_check.rejected:
            fault = f"does not fit these data ({self.fit_check.evidence()})"
        elif self.model and self.recommended and self.adopts_implausible:
            fault = f"suits these data less well than {self[self.recommended].fit.name}"
        else:
            return ""
        return f"{self[self.model].fit.name} {fault}, so its answers may be wrong by more than their bounds."

    def unticked_words(self) -> str:
        if not (better := self.better_unticked):
            return ""
        how = "fits far better" if self.recommended else "can be fitted"
        return f"{better.name}, which is not among the models chosen, {how}."

    def rounding_words(self) -> str:
        if not (rounding := self.candidates.rounding) or not rounding.is_coarse:
            return ""
        allowed = (
            " The findings and the bounds allow for that." if self.candidates.unrounded is not self.candidates else ""
        )
        return f"The failure times look rounded to the nearest {with_unit(rounding.step, self.unit)}.{allowed}"

    @property
    def verdict(self) -> str:
        choice = self.choice.words_apart_from(self.unlikely_models)
        return " ".join(filter(None, [choice, self.misfit_words(), self.unticked_words()]))

    @cached_property
    def unlikely_models(self) -> tuple[str, ...]:
        """Those in the bounds that go against a finding: one peak where there are two, or a constant failure rate."""
        if self.data.covariates:
            return ()
        fits = [fit for fit in self.plausible_fits if fit.distribution]
        has_trend = any(fit.model == "exponential" for fit in fits) and self.ageing != "unclear"
        return tuple(
            fit.model
            for fit in fits
            if (has_trend and fit.model == "exponential") or (self.peaks == "two" and two_peaks_of(fit) is None)
        )

    def compliance(self, checked: bool = True) -> Compliance | None:
        """Whether the requirement is met. Unless `checked`, the slower checks of the model are left out."""
        if (requirement := self.settings.requirement) is None:
            return None
        confidence = requirement.one_sided(self.settings.confidence.method)
        (estimate,) = self._envelopes([requirement.quantity], confidence)
        bounding = self.bounding_model(
            requirement.quantity, "upper" if estimate.upper < requirement.life else "lower", confidence
        )
        doubted = checked and (self.fit_check.rejected or (self.model and self.better_unticked))
        doubt = "the model is in doubt, so its bounds prove nothing" if doubted or self.adopts_implausible else ""
        assumed = self[self.model].fit.name if self.model and self.settings.adopted else ""
        return Compliance(requirement, estimate, doubt, self.oldest_age, bounding.name if bounding else "", assumed)

    @cached_property
    def description(self) -> Description:
        return describe_data(self.data)

    @cached_property
    def bs_test(self) -> DeltaZeroTest | None:
        if self.bootstrapped_test or "bbs" not in self.settings.models or not self.data.failed_units:
            return self.bootstrapped_test
        fit, settings = self["bbs"].fit, self.settings
        if self.data.units > SMALL_SAMPLE or self.data.covariates:
            return delta_zero_test(fit)
        count = settings.replicates if settings.confidence.method == "bootstrap" else QUICK_REPLICATES
        return with_bootstrap(delta_zero_test(fit), fit, count, settings.seed, None, Progress())

    def model_warnings(self, models: Sequence[str]) -> list[str]:
        """Those about the ranking, then those about `models`. A warning that several share is given once."""
        concerning: dict[str, list[str]] = {}
        for result in self.results:
            for text in result.warnings if result.fit.model in models else ():
                concerning.setdefault(text, []).append(result.fit.name)
        return [*cautions.data_warnings(self.fits), *(f"{listed(names)}: {text}" for text, names in concerning.items())]

    def warnings(self, model: str | None = None) -> list[str]:
        """Those about the whole analysis, then those about `model`, or about every model."""
        general = filter(None, [self.misfit_words(), self.unticked_words(), self.rounding_words()])
        return [*general, *self.model_warnings([model] if model else self.settings.models)]


def analyze(
    data: LifeData,
    settings: Settings | None = None,
    *,
    unit: str = "",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Analysis:
    """Fits and ranks the models. Bootstraps that `settings` ask for run on `executor`, or else in this thread."""
    progress = progress or Progress()
    return with_bootstraps(fit_all(Candidates(data), settings or Settings(), unit, progress), executor, progress)


def fit_all(candidates: Candidates, settings: Settings, unit: str = "", progress: Progress | None = None) -> Analysis:
    """An analysis without bootstraps. It reuses whatever `candidates` have already fitted."""
    if not settings.models:
        raise InputError("Choose at least one model.")
    progress, fits = progress or Progress(), []
    with progress.watching():
        for index, model in enumerate(settings.models):
            progress.report(index / len(settings.models), "Fitting")
            fits.append(candidates.fit(model, settings))
        if error := missing_failures(candidates.data):
            if not any(fit.status == "bound_only" for fit in fits):
                raise error
            settings = replace(settings, confidence=_lower_only(settings.confidence))
        ranked = ranking.rank(fits)
        weights = ranking.akaike_weights(ranked)
        results = tuple(
            ModelResult(fit, candidates, settings, unit, weights.get(fit.model, math.nan)) for fit in ranked
        )
        analysis = Analysis(candidates, replace(settings, adopted=""), unit, results, choose(candidates, settings))
        return analysis.adopting(settings.adopted)


def _lower_only(confidence: Confidence) -> Confidence:
    """With no failure life has no upper bound, so the lower one takes the whole confidence."""
    return Confidence(max(confidence.level, 0.5000001), "weibayes", "lower")


def with_bootstraps(analysis: Analysis, executor: Executor | None, progress: Progress) -> Analysis:
    """Runs the bootstraps that the settings ask for. If they ask for none, the analysis comes back as it is."""
    if not any(result.wants_bootstrap for result in analysis.results):
        return analysis
    settings, test = analysis.settings, None
    results = tuple(result.bootstrapped(executor, progress) for result in analysis.results)
    if settings.p_values and "bbs" in settings.models and analysis.data.units <= MOST_UNITS:
        fit = analysis["bbs"].fit
        test = with_bootstrap(delta_zero_test(fit), fit, settings.replicates, settings.seed, executor, progress)
    return replace(analysis, results=results, bootstrapped_test=test)

"""Settings in, Analysis out. The window, the command line and the report all show this one value."""

import logging
import math
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

from .data.life_data import LifeData
from .errors import InputError
from .fitting.estimability import missing_failures
from .fitting.fitter import fit as fit_model
from .fitting.rank_regression import REGRESSION_MODELS
from .fitting.result import Fit
from .inference import bootstrap, verdict
from .inference.bounds import Estimator, with_delta_held
from .inference.delta_zero import BsTest, bs_test, with_bootstrap
from .inference.descriptive import Description, describe_data
from .inference.goodness import distances
from .inference.quantities import MEAN, MEDIAN, VARIANCE, Estimate, Quantity, parameters_of
from .inference.resampling import MOST_UNITS
from .inference.shape import Properties, describe
from .progress import Progress
from .settings import Settings
from .wording import listed

# On samples this small the χ² test of δ = 0 misleads, so a quick bootstrap is run unasked.
SMALL_SAMPLE, QUICK_REPLICATES = 100, 199

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class ModelResult:
    fit: Fit
    estimator: Estimator
    estimates: Mapping[Quantity, Estimate]
    weight: float = math.nan
    distances: tuple[float, float] = (math.nan, math.nan)  # Kolmogorov-Smirnov, Anderson-Darling
    p_values: tuple[float, float] = (math.nan, math.nan)
    se_delta_held: Mapping[str, float] = field(default_factory=dict)
    properties: Properties | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Analysis:
    data: LifeData
    settings: Settings
    unit: str
    results: tuple[ModelResult, ...]  # in rank order
    verdict: str
    description: Description
    bs_test: BsTest | None
    has_bounds: bool = False

    def __getitem__(self, model: str) -> ModelResult:
        return {result.fit.model: result for result in self.results}[model]

    @property
    def fits(self) -> list[Fit]:
        return [result.fit for result in self.results]

    @property
    def recommended(self) -> str | None:
        best = self.results[0].fit
        return best.model if best.status == "ok" else None

    def warnings(self, model: str | None = None) -> list[str]:
        """Those about the whole analysis, then those about `model`, or about every model."""
        concerning: dict[str, list[str]] = {}
        for result in self.results:
            if model in (None, result.fit.model):
                far = [
                    q.label(self.unit)
                    for q, e in result.estimates.items()
                    if "Extrapolates far" in e.note and q != VARIANCE
                ]
                extrapolated = (
                    [f"Far outside the data, so resting on the model alone: {', '.join(far)}."] if far else []
                )
                for text in (*result.warnings, *extrapolated):
                    concerning.setdefault(text, []).append(result.fit.name)
        return [*verdict.data_warnings(self.fits), *(f"{listed(names)}: {text}" for text, names in concerning.items())]

    def ask(self, model: str, quantities: Sequence[Quantity], bounded: bool = True) -> list[Estimate]:
        return list(_answers(self[model].estimator, quantities, self.unit, bounded).values())


def analyze(
    data: LifeData,
    settings: Settings | None = None,
    *,
    unit: str = "",
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Analysis:
    """Fits, ranks and bounds the models. Bootstraps run on `executor`, or in this thread without one."""
    *_, analysis = analysis_stages(data, settings or Settings(), unit, executor, progress or Progress())
    return analysis


def analysis_stages(
    data: LifeData, settings: Settings, unit: str, executor: Executor | None, progress: Progress
) -> Iterator[Analysis]:
    """Ever more complete analyses: the estimates, then their bounds, then the slow p-values."""
    if not settings.models:
        raise InputError("Choose at least one model.")
    if error := missing_failures(data):
        raise error
    with progress.watching():
        analysis = _estimated(data, settings, unit, progress)
    yield analysis
    with progress.watching():
        results = []
        for index, result in enumerate(analysis.results):
            progress.report(index / len(analysis.results), f"Bounds for {result.fit.name}")
            results.append(_bounded(result, settings, unit, executor, progress))
    analysis = replace(analysis, results=tuple(results), has_bounds=True)
    yield analysis
    if analysis.bs_test and data.units <= (MOST_UNITS if settings.p_values else SMALL_SAMPLE):
        count = (
            settings.replicates if settings.p_values or settings.confidence.method == "bootstrap" else QUICK_REPLICATES
        )
        yield replace(
            analysis,
            bs_test=with_bootstrap(analysis.bs_test, analysis["bbs"].fit, count, settings.seed, executor, progress),
        )


def with_quantities(analysis: Analysis, quantities: tuple[Quantity, ...], progress: Progress) -> Analysis:
    """The same fits with another list of answers. Only the new ones are computed."""
    results = []
    with progress.watching():
        for index, result in enumerate(analysis.results):
            progress.report(index / len(analysis.results), f"Bounds for {result.fit.name}")
            wanted = _wanted(result.fit, quantities)
            known = {
                **result.estimates,
                **_answers(result.estimator, [q for q in wanted if q not in result.estimates], analysis.unit, True),
            }
            results.append(replace(result, estimates={quantity: known[quantity] for quantity in wanted}))
    return replace(analysis, settings=replace(analysis.settings, quantities=quantities), results=tuple(results))


def _wanted(fit: Fit, quantities: Sequence[Quantity]) -> list[Quantity]:
    return list(dict.fromkeys([*parameters_of(fit), *quantities, MEDIAN, MEAN, VARIANCE]))


def _answers(
    estimator: Estimator, quantities: Sequence[Quantity], unit: str, bounded: bool
) -> dict[Quantity, Estimate]:
    try:
        estimates = estimator.estimates(quantities, bounded)
    except (ArithmeticError, ValueError, IndexError):
        if not bounded:
            raise
        _log.warning("Bounds for %s failed", estimator.fit.model, exc_info=True)
        estimates = [
            replace(e, note="Its bounds could not be computed.") for e in estimator.estimates(quantities, False)
        ]
    return {q: verdict.annotated(estimator.fit, q, e, unit) for q, e in zip(quantities, estimates, strict=True)}


def _estimated(data: LifeData, settings: Settings, unit: str, progress: Progress) -> Analysis:
    fits = []
    for index, model in enumerate(settings.models):
        progress.report(index / len(settings.models), "Fitting")
        method = settings.method if model in REGRESSION_MODELS else "mle"
        fits.append(fit_model(data, model, delta=settings.delta, fixed=settings.fixed.get(model), method=method))
    ranked = verdict.rank(fits)
    weights = verdict.akaike_weights(ranked)
    results = []
    for fit in ranked:
        progress.check()
        estimator = Estimator(fit, settings.confidence)
        results.append(
            ModelResult(
                fit,
                estimator,
                _answers(estimator, _wanted(fit, settings.quantities), unit, bounded=False),
                weight=weights.get(fit.model, math.nan),
                distances=distances(fit),
                se_delta_held=with_delta_held(fit).se if fit.model == "bbs" else {},
                properties=describe(fit.distribution) if fit.distribution and fit.status == "ok" else None,
                warnings=tuple(verdict.fit_warnings(fit)),
            )
        )
    test = next((bs_test(fit) for fit in fits if fit.model == "bbs"), None)
    return Analysis(data, settings, unit, tuple(results), verdict.verdict(ranked), describe_data(data), test)


def _bounded(
    result: ModelResult, settings: Settings, unit: str, executor: Executor | None, progress: Progress
) -> ModelResult:
    fit = result.fit
    if fit.status != "ok":
        return result
    estimator, warnings, p_values = result.estimator, list(result.warnings), result.p_values
    if settings.p_values or settings.confidence.method_for(fit) == "bootstrap":
        if fit.data.units > MOST_UNITS:
            warnings.append(f"No bootstrap: it takes at most {MOST_UNITS:,} units. Use likelihood-ratio bounds.")
        else:
            replicates = bootstrap.replicate(
                fit, settings.replicates, settings.seed, settings.p_values, executor, progress
            )
            estimator = Estimator(fit, settings.confidence, replicates)
            ks, ad = (bootstrap.p_value(replicates.distances[:, i], result.distances[i]) for i in (0, 1))
            p_values = (ks, ad)
            if (lost := replicates.drawn - len(replicates.points)) > 0.02 * replicates.drawn:
                warnings.append(
                    f"{lost} of {replicates.drawn} bootstrap samples had no fit and are left out, "
                    "so its results may be too narrow."
                )
            if ad < 0.05:
                warnings.append(f"It does not fit the data well (Anderson-Darling p = {ad:.3f}).")
    estimates = _answers(estimator, list(result.estimates), unit, bounded=True)
    return replace(result, estimator=estimator, estimates=estimates, warnings=tuple(warnings), p_values=p_values)

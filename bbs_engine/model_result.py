"""One model within an analysis. Whatever is slow is computed when first asked for, and then kept."""

import logging
import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property

from .conclusions import cautions
from .conclusions.candidates import Candidates
from .fitting.result import Fit
from .inference import bootstrap
from .inference.bounds import Estimator, on_sides, with_delta_held
from .inference.confidence import Confidence
from .inference.goodness import distances
from .inference.quantities import MEAN, MEDIAN, VARIANCE, Estimate, Quantity, parameters_of
from .inference.resampling import MOST_UNITS
from .inference.shape import Properties, describe
from .progress import Progress
from .settings import Settings

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class ModelResult:
    fit: Fit
    candidates: Candidates
    settings: Settings
    unit: str
    weight: float = math.nan
    replicates: bootstrap.Replicates | None = None
    p_values: tuple[float, float] = (math.nan, math.nan)  # Kolmogorov-Smirnov, then Anderson-Darling
    why_unbounded: str = ""  # if given, the answers carry this note in place of bounds

    @property
    def wants_bootstrap(self) -> bool:
        asked = self.settings.p_values or self.settings.confidence.method_for(self.fit) == "bootstrap"
        return asked and self.fit.status == "ok" and not self.fit.data.covariates

    def bootstrapped(self, executor: Executor | None, progress: Progress) -> "ModelResult":
        if not self.wants_bootstrap or self.fit.data.units > MOST_UNITS:
            return self
        count, seed, measured = self.settings.replicates, self.settings.seed, self.settings.p_values
        tested = self.tested_fit if measured else self.fit
        replicates = bootstrap.replicate(tested, count, seed, measured, executor, progress)
        ks, ad = map(bootstrap.p_value, replicates.distances.T, distances(tested))
        if tested is not self.fit and self.settings.confidence.method_for(self.fit) == "bootstrap":
            replicates = bootstrap.replicate(self.fit, count, seed, False, executor, progress)
        return replace(self, replicates=replicates, p_values=(ks, ad))

    @property
    def tested_fit(self) -> Fit:
        """The fit whose goodness is tested. Coarsely rounded times are tested as intervals, or ties would drown it."""
        if self.fit.method != "mle" or self.candidates.unrounded is self.candidates:
            return self.fit
        as_intervals = self.candidates.unrounded.fit(self.fit.model, self.settings)
        return as_intervals if as_intervals.status == "ok" else self.fit

    def estimator(self, confidence: Confidence | None = None) -> Estimator:
        confidence = confidence or self.settings.confidence
        if self.replicates and confidence.method_for(self.fit) == "bootstrap":
            return Estimator(self.fit, confidence, self.replicates)
        return self.candidates.estimator(self.fit, confidence)

    def ask(self, quantities: Sequence[Quantity], bounded: bool = True) -> list[Estimate]:
        """This model's own answers, with notes on any that lie outside the data."""
        estimates = self.with_both_ends(quantities) if bounded else self._noted(quantities, self._plain(quantities))
        return [on_sides(estimate, self.settings.confidence.sides) for estimate in estimates]

    def with_both_ends(self, quantities: Sequence[Quantity], confidence: Confidence | None = None) -> list[Estimate]:
        if self.why_unbounded:
            return [replace(estimate, note=self.why_unbounded) for estimate in self._plain(quantities)]
        try:
            estimates = self.estimator(confidence).with_both_ends(quantities)
        except (ArithmeticError, ValueError, IndexError):
            _log.warning("Bounds for %s failed", self.fit.model, exc_info=True)
            estimates = [
                replace(estimate, note="Its bounds could not be computed.") for estimate in self._plain(quantities)
            ]
        return self._noted(quantities, estimates)

    def _plain(self, quantities: Sequence[Quantity]) -> list[Estimate]:
        return self.estimator().estimates(quantities, bounded=False)

    def _noted(self, quantities: Sequence[Quantity], estimates: list[Estimate]) -> list[Estimate]:
        return [cautions.annotated(self.fit, q, e, self.unit) for q, e in zip(quantities, estimates, strict=True)]

    @property
    def quantities(self) -> list[Quantity]:
        """Those that the tables show."""
        return list(dict.fromkeys([*parameters_of(self.fit), *self.settings.quantities, MEDIAN, MEAN, VARIANCE]))

    @cached_property
    def estimates(self) -> Mapping[Quantity, Estimate]:
        return dict(zip(self.quantities, self.ask(self.quantities), strict=True))

    @cached_property
    def distances(self) -> tuple[float, float]:
        """Kolmogorov-Smirnov, then Anderson-Darling."""
        return (math.nan, math.nan) if self.fit.data.covariates else distances(self.fit)

    @cached_property
    def se_delta_held(self) -> Mapping[str, float]:
        return with_delta_held(self.fit).se if self.fit.model == "bbs" else {}

    @cached_property
    def properties(self) -> Properties | None:
        return describe(self.fit.distribution) if self.fit.distribution and self.fit.status == "ok" else None

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        fit, replicates, sentences = self.fit, self.replicates, cautions.fit_warnings(self.fit)
        method = self.settings.confidence.method_for(fit)
        if self.wants_bootstrap and fit.data.units > MOST_UNITS:
            sentences.append(f"No bootstrap: it takes at most {MOST_UNITS:,} units. Use likelihood-ratio bounds.")
        if replicates and (lost := replicates.drawn - len(replicates.points)) > 0.02 * replicates.drawn:
            sentences.append(
                f"{lost} of {replicates.drawn} bootstrap samples had no fit and are left out, "
                "so its results may be too narrow."
            )
        if replicates and method == "bootstrap" and (caution := cautions.bootstrap_caution(fit)):
            sentences.append(caution)
        if fit.status == "ok" and self.settings.confidence.method == "weibayes" != method:
            sentences.append(
                "Weibayes bounds need a Weibull with its shape held, and exact times. These are likelihood-ratio ones."
            )
        if (p_value := self.p_values[1]) < 0.05:
            sentences.append(f"It does not fit the data well (Anderson-Darling p = {p_value:.3f}).")
        asked = [q for q in self.quantities if q != VARIANCE and q.kind != "parameter"]
        pairs = zip(asked, self.ask(asked, bounded=False), strict=True)
        if far := [quantity.label(self.unit) for quantity, estimate in pairs if "Extrapolates far" in estimate.note]:
            sentences.append(f"Far outside the data, so resting on the model alone: {', '.join(far)}.")
        return tuple(sentences)

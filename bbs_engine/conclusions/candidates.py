"""The fits of one data set, made when first wanted and kept for as long as the data stay the same."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby

from ..data.exposure import DutyCycle
from ..data.life_data import LifeData
from ..data.rounding import Rounding, as_intervals, find_rounding
from ..fitting.fitter import fit_many
from ..fitting.rank_regression import REGRESSION_MODELS
from ..fitting.result import Fit
from ..inference.bounds import Estimator
from ..inference.confidence import Confidence
from ..numerics.arrays import Array
from ..settings import Settings

_FREE = Settings()


class Candidates:
    def __init__(
        self, data: LifeData, condition: Array | DutyCycle | None = None, is_judged_as_read: bool = False
    ) -> None:
        """With covariates, the fits speak for `condition`. Data `is_judged_as_read` once rounding is allowed for."""
        self.data, self.condition, self._is_judged_as_read = data, condition, is_judged_as_read
        self._fits: dict[object, Fit] = {}
        self._estimators: dict[tuple[Fit, Confidence], Estimator] = {}

    def fit(self, model: str, settings: Settings, by_likelihood: bool = False) -> Fit:
        """The model as `settings` have it, or by maximum likelihood whatever their method."""
        return self.fit_each([self], model, settings, by_likelihood)[0]

    @staticmethod
    def fit_each(
        many: Sequence["Candidates"], model: str, settings: Settings, by_likelihood: bool = False
    ) -> list[Fit]:
        """As `fit` on each. Data sets of about the same size share their array work."""
        delta = settings.delta if model == "bbs" else "free"
        method = settings.method if model in REGRESSION_MODELS and not by_likelihood else "mle"
        fixed = settings.fixed.get(model, {})
        key = (model, delta, method, tuple(sorted(fixed.items())))
        unfitted = sorted((each for each in many if key not in each._fits), key=lambda each: len(each.data.counts))
        for _, alike in groupby(unfitted, lambda each: len(each.data.counts).bit_length()):
            batch = list(alike)
            fits = fit_many([each.data for each in batch], model, delta=delta, fixed=fixed, method=method)
            for owner, fitted in zip(batch, fits, strict=True):
                owner._fits[key] = fitted if owner.condition is None else fitted.at(owner.condition)
        return [each._fits[key] for each in many]

    def free_fit(self, model: str) -> Fit:
        """By maximum likelihood, with nothing held."""
        return self.fit(model, _FREE)

    def estimator(self, fit: Fit, confidence: Confidence) -> Estimator:
        return self._estimators.setdefault((fit, confidence), Estimator(fit, confidence))

    def at(self, condition: Array | DutyCycle) -> "Candidates":
        """The same fits, speaking for another condition of the covariates."""
        moved = Candidates(self.data, condition)
        moved._fits = {key: replace(fit, condition=condition) for key, fit in dict(self._fits).items()}
        return moved

    @cached_property
    def rounding(self) -> Rounding | None:
        return None if self.data.covariates or self._is_judged_as_read else find_rounding(self.data)

    @cached_property
    def unrounded(self) -> "Candidates":
        """The candidates that the evidence is judged on. Coarse rounding makes ties that look like peaks."""
        if self.rounding and self.rounding.is_coarse:
            as_steps = Candidates(as_intervals(self.data, self.rounding.step))
            if as_steps.free_fit("weibull").status == "ok":
                return as_steps
        return self

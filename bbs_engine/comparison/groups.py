"""Groups compared three ways: each by itself, with a common shape, and pooled."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..analysis import Analysis, fit_all
from ..conclusions.candidates import Candidates
from ..conclusions.choice import CLOSE, DECISIVE, MARGIN, PLAUSIBLE, Choice, is_flexible, margin, score
from ..conclusions.envelope import envelope
from ..data.labels import Labels
from ..data.life_data import LifeData
from ..distributions import family_of
from ..errors import InputError
from ..fitting.estimability import missing_failures
from ..fitting.result import Fit
from ..inference.confidence import Confidence
from ..inference.joint import Joint
from ..inference.quantities import Estimate, Quantity
from ..inference.significance import Significance, likelihood_ratio_test
from ..model_result import ModelResult
from ..numerics.arrays import Array
from ..settings import Settings, for_covariates, only_adopted
from .log_rank import log_rank
from .overlap import bounded_chance

_FEWEST_FOR_FLEXIBLE, _MOST_ROWS_FOR_ALL_BOUNDS = 10, 5000


class Groups:
    """The data split by their labels. It keeps every fit, so a change of settings refits only what it touches."""

    def __init__(self, data: LifeData, labels: Labels) -> None:
        labels.check_few("groups")
        if (labels.codes < 0).any():
            row = data.rows[np.argmax(labels.codes < 0)]
            raise InputError(
                f'Row {row}, column "{labels.column}": the group is missing. Fill it in, or leave the row out.'
            )
        if len(labels.names) < 2:
            raise InputError(f'Column "{labels.column}" holds only one value, so there is nothing to compare.')
        if error := missing_failures(data):
            raise error
        self.data, self.labels = data, labels
        self.each = {name: Candidates(data.select(labels.codes == i)) for i, name in enumerate(labels.names)}
        self.pooled = Candidates(data)
        # A group with no failure has an infinite life under a common shape, and then adds nothing to the likelihood.
        self.failing = [name for name, group in self.each.items() if group.data.failed_units]
        rows = np.isin(labels.codes, [labels.names.index(name) for name in self.failing])
        self.common = Candidates(data.select(rows).with_factor(labels.among(rows).codes[rows]))


@dataclass(frozen=True, eq=False)
class ModelComparison:
    """The groups under one family. Everything is computed when first asked for."""

    groups: Groups
    model: str
    settings: Settings
    baseline: str
    unit: str
    why_unbounded: str = ""
    _joints: dict[tuple[str, Confidence], Joint] = field(default_factory=dict)

    @cached_property
    def each(self) -> dict[str, ModelResult]:
        fits = Candidates.fit_each(list(self.groups.each.values()), self.model, self.settings)
        return {
            name: ModelResult(fit, group, self.settings, self.unit, why_unbounded=self.why_unbounded)
            for (name, group), fit in zip(self.groups.each.items(), fits, strict=True)
        }

    @property
    def pooled(self) -> Fit:
        return self.groups.pooled.fit(self.model, self.settings)

    @property
    def common(self) -> Fit:
        return self.groups.common.fit(self.model, self.settings)

    @cached_property
    def tests(self) -> dict[str, Significance | None]:
        separate = [result.fit for result in self.each.values()]
        corrected = self.settings.confidence.likelihood_method == "lr-adjusted"
        sound = [self.each[name].fit for name in self.groups.failing]
        complete = len(sound) == len(separate)
        return {
            "all_equal": likelihood_ratio_test(separate, [self.pooled], corrected),
            "equal_shapes": likelihood_ratio_test(sound, [self.common], corrected),
            "equal_scales": likelihood_ratio_test([self.common], [self.pooled], corrected) if complete else None,
        }

    def _lacking(self, name: str, fits: list[Fit]) -> Estimate | None:
        for group in (self.baseline, name):
            if group not in self.groups.failing:
                return Estimate(note=f"{group} has no failure.")
        return next((Estimate(note=fit.message) for fit in fits if fit.summit is None), None)

    def life_ratios(self, confidence: Confidence | None = None) -> dict[str, Estimate]:
        """How many times as long each other group lasts as the baseline, if the shape is common."""
        fit, failing = self.common, self.groups.failing
        lacking = {name: self._lacking(name, [fit]) for name in self.groups.each if name != self.baseline}
        names = [name for name, reason in lacking.items() if reason is None]
        by_group = {name: reason for name, reason in lacking.items() if reason}
        if names:
            assert fit.data.covariates is not None
            design = fit.data.covariates.design
            contrasts = design[[failing.index(name) for name in names]] - design[failing.index(self.baseline)]
            ratios = Joint([fit], confidence or self.settings.confidence, bounded=not self.why_unbounded).estimates(
                lambda points, which: (points[0][:, -fit.slopes :] * contrasts[which]).sum(axis=1), len(names)
            )
            by_group |= dict(zip(names, ratios, strict=True))
        return {name: by_group[name] for name in lacking}

    def b10_ratio(self, name: str, confidence: Confidence | None = None) -> Estimate:
        fits = [self.each[name].fit, self.each[self.baseline].fit]

        def log_ratio(points: list[Array], which: Array) -> Array:
            group_b10, base = (fit.distributions(some).ppf(0.1) for fit, some in zip(fits, points, strict=True))
            return np.log(group_b10 / base)[:, 0]

        return self._lacking(name, fits) or self._joint(name, confidence).estimates(log_ratio, 1)[0]

    def _joint(self, name: str, confidence: Confidence | None = None) -> Joint:
        """Of a group and the baseline. It is kept, since mapping its region is the slow part of every bound."""
        confidence = confidence or self.settings.confidence
        fits = [self.each[name].fit, self.each[self.baseline].fit]
        return self._joints.setdefault((name, confidence), Joint(fits, confidence, bounded=not self.why_unbounded))

    def outlasts(self, name: str) -> Estimate:
        """The chance that a unit of this group outlasts one of the baseline."""
        fits = [self.each[name].fit, self.each[self.baseline].fit]
        return self._lacking(name, fits) or bounded_chance(fits, self.settings.confidence, self._joint(name))

    @cached_property
    def least_score(self) -> float:
        """What `handicapped_score` cannot be below: a common shape is never more likely than separate ones."""
        separate = [self.each[name].fit for name in self.groups.failing]
        if any(fit.status != "ok" for fit in separate):
            return -math.inf
        return -2 * sum(fit.loglik for fit in separate)

    @cached_property
    def handicapped_score(self) -> float:
        """The better of the common-shape and the separate fits, with a flexible family's margin added to it."""
        separate = [self.each[name].fit for name in self.groups.failing]
        flexible = is_flexible(separate[0])
        together = score(self.common) + flexible * margin(self.common) if self.common.status == "ok" else math.inf
        if any(fit.status != "ok" for fit in separate):
            return together
        return min(together, sum(score(fit) + flexible * MARGIN for fit in separate))


@dataclass(frozen=True, eq=False)
class Comparison:
    groups: Groups
    settings: Settings
    baseline: str
    models: tuple[ModelComparison, ...]  # the best first
    plausible: tuple[ModelComparison, ...]  # the recommended one first

    @property
    def others(self) -> list[str]:
        return [name for name in self.groups.each if name != self.baseline]

    @cached_property
    def log_rank(self) -> Significance | None:
        corrected = self.settings.confidence.likelihood_method == "lr-adjusted"
        return log_rank(self.groups.data, self.groups.labels.codes, corrected)

    @property
    def shapes_differ(self) -> bool:
        best = self.plausible[0]
        test = best.tests["equal_shapes"]
        return best.common.status != "ok" or bool(test and test.rejects)

    @cached_property
    def ratios(self) -> dict[str, Estimate]:
        """The ratios of life to sign, or of B10 if the shapes differ.

        Their bounds cover every plausible model, and hold for all groups at once (Bonferroni).
        """
        given = self.settings.confidence
        together = Confidence(1 - (1 - given.level) / len(self.others), given.method)
        if self.shapes_differ:
            return {
                name: envelope([model.b10_ratio(name, together) for model in self.plausible]) for name in self.others
            }
        by_model = [model.life_ratios(together) for model in self.plausible]
        return {name: envelope([ratios[name] for ratios in by_model]) for name in self.others}

    def analysis_of(self, name: str) -> Analysis:
        """One group by itself, under the models that are plausible for all the groups together."""
        alone = fit_all(self.groups.each[name], self.settings, self.models[0].unit)
        models = tuple(model.model for model in self.plausible if model.each[name].fit.distribution)
        if not models:
            return alone
        return replace(alone, choice=Choice(models[0], models, f"{alone[models[0]].fit.name} suits the groups best."))

    def answer(self, name: str, quantity: Quantity) -> Estimate:
        """For one group by itself, with bounds that cover every plausible model."""
        return envelope([model.each[name].ask([quantity])[0] for model in self.plausible or self.models[:1]])


def _scores(models: list[ModelComparison]) -> dict[ModelComparison, float]:
    """A model that cannot come near the best is spared its common-shape fit, which is the slowest."""
    scores: dict[ModelComparison, float] = {}
    for model in sorted(models, key=lambda candidate: candidate.least_score):
        is_hopeless = model.least_score > min(scores.values(), default=math.inf) + DECISIVE
        scores[model] = model.least_score if is_hopeless else model.handicapped_score
    return scores


def _why_unbounded(groups: Groups, flexible: bool) -> str:
    """For a model that is not plausible: why its bounds, which would be slow to find and say nothing, are left out."""
    if len(groups.data.counts) > _MOST_ROWS_FOR_ALL_BOUNDS:
        return "The data rule this model out. For its bounds, fit it alone."
    if flexible and min(groups.each[name].data.failed_units for name in groups.failing) < _FEWEST_FOR_FLEXIBLE:
        return "Too few failures in a group to bound a model that is not plausible."
    return ""


def compare(groups: Groups, settings: Settings, baseline: str = "", unit: str = "") -> Comparison:
    """The baseline is the first group that has a failure, unless named."""
    if not settings.models:
        raise InputError("Choose at least one model.")
    baseline = groups.labels.names[groups.labels.index(baseline)] if baseline else groups.failing[0]
    settings = for_covariates(only_adopted(settings))
    scores = _scores([ModelComparison(groups, model, settings, baseline, unit) for model in settings.models])
    models = sorted(scores, key=scores.__getitem__)
    best, flexible = scores[models[0]], {m.model: len(family_of(m.model).parameters) > 2 for m in models}
    simple_reach = DECISIVE if flexible[models[0].model] else PLAUSIBLE
    plausible = [m for m in models if scores[m] - best <= (MARGIN + CLOSE if flexible[m.model] else simple_reach)]
    models = [
        model if model in plausible else replace(model, why_unbounded=_why_unbounded(groups, flexible[model.model]))
        for model in models
    ]
    return Comparison(groups, settings, baseline, tuple(models), tuple(plausible))

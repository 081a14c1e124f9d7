"""Competing failure modes: a model for each, the life of the whole, and what removing each would bring."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..analysis import Analysis, fit_all
from ..conclusions.candidates import Candidates
from ..conclusions.envelope import envelopes
from ..data.labels import Labels
from ..data.life_data import LifeData
from ..errors import InputError, Question, choose
from ..fitting.estimability import missing_failures
from ..fitting.result import Fit
from ..inference.quantities import B10, Estimate, Quantity
from ..model_result import ModelResult
from ..settings import Settings, for_covariates, only_adopted
from ..wording import listed, with_unit
from .aalen_johansen import AalenJohansen
from .system import MOST_PARAMETERS_FOR_REGION, incidence, system_answers

INDEPENDENCE = "The modes are assumed to act independently, which these data cannot test."
# With more modes than this, other plausible models are tried for all modes together and not for each in turn.
_SWAPPED_SINGLY = 3


class Modes:
    """The data of each mode, in which the failures by other modes are suspensions."""

    def __init__(self, data: LifeData, labels: Labels) -> None:
        if error := missing_failures(data):
            raise error
        failed = ~data.is_suspended
        self.data, self.labels = data, labels.among(failed)
        self.labels.check_few("modes")
        if (unnamed := failed & (self.labels.codes < 0)).any():
            text = (
                f'Row {data.rows[unnamed.argmax()]}: the unit failed, but "{labels.column}" gives no mode. '
                "Which was it?"
            )
            raise Question(text, choose("no_mode", remark="(it may be a new mode, such as Unknown)"))
        self.each = {name: Candidates(self._only(i)) for i, name in enumerate(self.labels.names)}

    def _only(self, mode: int) -> LifeData:
        # A unit lost to another mode between inspections was last known sound at the earlier one.
        data = self.data
        return replace(data, upper=np.where(self.labels.codes == mode, data.upper, np.inf)).informative()

    @cached_property
    def observed(self) -> AalenJohansen | None:
        return None if self.data.has_inspections else AalenJohansen(self.data, self.labels.codes)


@dataclass(frozen=True, eq=False)
class ModeAnalysis:
    modes: Modes
    settings: Settings
    unit: str
    each: dict[str, Analysis]

    @cached_property
    def results(self) -> dict[str, ModelResult]:
        """Each mode's recommended model or, where it has none, the fit that says why."""
        return {name: a[a.model] if a.model else a.results[0] for name, a in self.each.items()}

    @property
    def fitted(self) -> list[str]:
        return [name for name, analysis in self.each.items() if analysis.model]

    @cached_property
    def shares(self) -> dict[str, float]:
        """The chance of ending by each mode."""
        curves = [curve for name in self.fitted if (curve := self.results[name].fit.distribution)]
        eventual = incidence(curves, np.array([np.inf]))[:, 0].tolist() if curves else []
        return dict.fromkeys(self.each, math.nan) | dict(zip(self.fitted, eventual, strict=True))

    def _variants(self, names: list[str]) -> list[list[Fit]]:
        """The recommended model of each mode, and then the same with other plausible models swapped in."""
        options = [self.each[name].plausible_fits for name in names]
        variants = [
            [alternatives[min(rank, len(alternatives) - 1)] for alternatives in options]
            for rank in range(max(map(len, options)))
        ]
        if len(names) <= _SWAPPED_SINGLY:
            best = variants[0]
            variants += [
                [*best[:i], other, *best[i + 1 :]]
                for i, alternatives in enumerate(options)
                for other in alternatives[1:]
            ]
        return [list(variant) for variant in dict.fromkeys(map(tuple, variants))]

    def answer(self, quantities: Sequence[Quantity], without: str | None = None) -> list[Estimate]:
        """For the unit as a whole, or with one mode designed out. The bounds allow for the choice of models."""
        names = [name for name in self.fitted if name != without]
        if not names:
            return [Estimate(note="No fitted mode is left.") for _ in quantities]
        if len(names) == 1:
            estimates = self.each[names[0]].answer(quantities)
        else:
            estimates = envelopes(
                [system_answers(fits, quantities, self.settings.confidence) for fits in self._variants(names)]
            )
        return [self._noted(quantity, estimate) for quantity, estimate in zip(quantities, estimates, strict=True)]

    def _noted(self, quantity: Quantity, estimate: Estimate) -> Estimate:
        last = self.modes.data.span[1]
        beyond = (quantity.at if quantity.kind == "reliability" else estimate.value) > last
        note = f"Extrapolates beyond the data, which end at {with_unit(last, self.unit)}."
        return replace(estimate, note=estimate.note or note) if beyond else estimate

    @cached_property
    def b10(self) -> dict[str | None, Estimate]:
        """Of the whole, under None, and without each mode."""
        return {name: self.answer([B10], name)[0] for name in (None, *self.fitted)}

    @cached_property
    def _by_gain(self) -> list[str]:
        return sorted(self.fitted, key=lambda name: -self.b10[name].value)

    @property
    def fix_first(self) -> str | None:
        """The mode whose removal gains most, if each of the two best gains lies outside the other's bounds."""
        if len(self.fitted) < 2:
            return None
        best, next_best = (self.b10[name] for name in self._by_gain[:2])
        is_settled = not (best.lower <= next_best.value or next_best.upper >= best.value)
        return self._by_gain[0] if is_settled and not (math.isnan(best.lower) and math.isnan(next_best.upper)) else None

    def verdict(self) -> list[str]:
        if not self.fitted:
            return ["No mode has enough failures for a model."]
        now = self.b10[None]
        if len(self.fitted) == 1:
            return [f"Only {self.fitted[0]} can be fitted. By itself it gives a B10 of {now.words(self.unit)}."]
        first, second = self._by_gain[:2]
        best, next_best = (self.b10[name].words(self.unit) for name in (first, second))
        if self.fix_first:
            return [
                f"Fix {first} first: without it, B10 would go from {now.words(self.unit)} to {best}.",
                f"Without {second} instead, it would be {next_best}.",
                INDEPENDENCE,
            ]
        return [
            f"The data do not settle whether fixing {first} or {second} gains more.",
            f"B10 is {now.words(self.unit)}. Without {first} it would be {best}, and without {second} {next_best}.",
            INDEPENDENCE,
        ]

    def warnings(self) -> list[str]:
        sentences = [
            f"{name} has no model, and is left out of the system, whose life is therefore overstated. "
            f"{result.fit.message}"
            for name, result in self.results.items()
            if name not in self.fitted
        ]
        sentences += [
            f"{name}, {text}"
            for name in self.fitted[:8]
            for text in self.each[name].model_warnings(self.each[name].plausible[:1])
        ]
        if far := [name for name in self.fitted if "Extrapolates" in self.b10[name].note]:
            sentences.append(f"B10 without {listed(far, 'or')} lies outside the data, and rests on the models alone.")
        if sum(self.results[name].fit.free_parameters for name in self.fitted) > MOST_PARAMETERS_FOR_REGION:
            sentences.append("With so many parameters, the system's bounds are Wald bounds.")
        if self.modes.data.has_inspections:
            sentences.append(
                "A unit lost to one mode between inspections counts for the others as sound until the earlier one."
            )
        return sentences


def fit_modes(
    modes: Modes, settings: Settings, unit: str = "", models: Mapping[str, str] | None = None
) -> ModeAnalysis:
    """Each mode gets the model recommended among those of `settings`, unless `models` names one for it."""
    if not settings.models:
        raise InputError("Choose at least one model.")
    settings = replace(for_covariates(only_adopted(settings)), fixed=settings.fixed, requirement=None)
    chosen = {modes.labels.names[modes.labels.index(name)]: model for name, model in (models or {}).items()}
    each = {
        name: fit_all(candidates, replace(settings, models=(chosen[name],)) if name in chosen else settings, unit)
        for name, candidates in modes.each.items()
    }
    return ModeAnalysis(modes, settings, unit, each)

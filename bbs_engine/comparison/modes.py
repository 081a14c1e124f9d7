"""Competing failure modes: a model for each, the life of the whole, and what removing each would bring."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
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
from ..inference.bounds import on_sides
from ..inference.quantities import B10, KINDS, MEAN, MEDIAN, Estimate, Quantity
from ..model_result import ModelResult
from ..regression.accelerated import Accelerated, fit_stresses
from ..regression.design import Design
from ..regression.relations import Stress
from ..regression.words import warnings
from ..settings import Settings, for_covariates, only_adopted
from ..wording import listed, with_unit
from .aalen_johansen import AalenJohansen
from .system import MOST_PARAMETERS_FOR_REGION, SYSTEM_KINDS, incidence, system_answers
from .system_bounds import score_ends

INDEPENDENCE = "The modes are assumed to act independently, which these data cannot test."
# With more modes than this, other plausible models are tried for all modes together and not for each in turn.
_SWAPPED_SINGLY = 3


class Modes:
    """The data of each mode, in which the failures by other modes are suspensions."""

    def __init__(self, data: LifeData, labels: Labels, design: Design | None = None) -> None:
        """`design` gives the rows' stresses, if they have any."""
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
        lives = {name: self._only(index) for index, name in enumerate(self.labels.names)}
        self.design, self.designs = design, {name: design.of_lives(lives[name]) for name in lives} if design else {}
        self.each = {
            name: Candidates(self.designs[name].data if design else lives[name].informative()) for name in lives
        }

    def _only(self, mode: int) -> LifeData:
        # A unit lost to another mode between inspections was last known sound at the earlier one.
        data = self.data
        return replace(data, upper=np.where(self.labels.codes == mode, data.upper, np.inf))

    @cached_property
    def observed(self) -> AalenJohansen | None:
        return None if self.data.has_inspections or self.design else AalenJohansen(self.data, self.labels.codes)


@dataclass(frozen=True, eq=False)
class ModeAnalysis:
    modes: Modes
    settings: Settings
    unit: str
    each: dict[str, Analysis]
    accelerated: dict[str, Accelerated] = field(default_factory=dict)  # under stresses: the tests behind `each`
    _ends: dict[tuple[tuple[str, ...], Quantity], list[float]] = field(default_factory=dict, repr=False)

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

    @property
    def use(self) -> dict[str, float | str]:
        """The stresses that every answer holds at."""
        return next((test.steady_use for test in self.accelerated.values()), {})

    @property
    def where(self) -> str:
        return next((test.where for test in self.accelerated.values()), "")

    @cached_property
    def oldest_age(self) -> float:
        """Where the data end. Under stresses, that is soonest for the mode that they hasten least."""
        moved = (self.each[name].oldest_age for name in self.fitted if self.accelerated)
        return min(moved, default=self.modes.data.span[1])

    def lives_of(self, name: str) -> LifeData:
        """Those of one mode, moved to the stress in use if it has a fit."""
        test = self.accelerated.get(name)
        return test.best.lives_at_condition() if test and test.best else self.results[name].fit.data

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
        elif self._has_one_region(names):
            confidence = self.settings.confidence
            method = "wald" if self._parameters(names) > MOST_PARAMETERS_FOR_REGION else confidence.method
            by_variant = (
                system_answers(fits, quantities, replace(confidence, method=method)) for fits in self._variants(names)
            )
            estimates = envelopes(list(by_variant))
        else:
            estimates = self._shared_out(quantities, names)
        return [self._noted(quantity, estimate) for quantity, estimate in zip(quantities, estimates, strict=True)]

    def _parameters(self, names: Sequence[str]) -> int:
        return sum(self.results[name].fit.free_parameters for name in names)

    def _has_one_region(self, names: Sequence[str]) -> bool:
        """Whether each combination of models is quick to bound by itself."""
        is_wald = self.settings.confidence.method == "wald" or self._parameters(names) > MOST_PARAMETERS_FOR_REGION
        options = [self.each[name].plausible_fits for name in names]
        has_errors = all(fit.status == "ok" for fits in options for fit in fits)
        return is_wald or not has_errors or all(len(f) == 1 and not f[0].family.several_maxima for f in options)

    def _shared_out(self, quantities: Sequence[Quantity], names: Sequence[str]) -> list[Estimate]:
        """Every system and every usual quantity is bounded at once, since they share most of the work."""
        confidence = self.settings.confidence
        estimates = system_answers([self.results[name].fit for name in names], quantities, confidence, bounded=False)
        usual = [q for q in (B10, MEDIAN, MEAN, *self.settings.quantities) if q.kind in SYSTEM_KINDS]
        for wanted in (usual, quantities):
            if new := list(dict.fromkeys(q for q in wanted if (tuple(names), q) not in self._ends)):
                self._ends.update(self._all_ends(new))
        ends = (self._ends[tuple(names), quantity] for quantity in quantities)
        return [
            on_sides(replace(estimate, lower=lower, upper=upper), confidence.sides)
            for estimate, (lower, upper) in zip(estimates, ends, strict=True)
        ]

    def _all_ends(self, quantities: Sequence[Quantity]) -> dict[tuple[tuple[str, ...], Quantity], list[float]]:
        every = (tuple(name for name in self.fitted if name != without) for without in (None, *self.fitted))
        systems = [names for names in every if len(names) > 1 and not self._has_one_region(names)]
        modes = list(dict.fromkeys(name for names in systems for name in names))
        fits, places = [self.each[name].plausible_fits for name in modes], [[*map(modes.index, s)] for s in systems]
        scores = score_ends(fits, places, quantities, self.settings.confidence)
        with np.errstate(over="ignore"):
            return {
                (names, quantity): sorted(KINDS[quantity.kind].value(ends).tolist())
                for names, row in zip(systems, scores, strict=True)
                for quantity, ends in zip(quantities, row, strict=True)
            }

    def _noted(self, quantity: Quantity, estimate: Estimate) -> Estimate:
        last = self.oldest_age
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
        stated = ["Each mode has its own acceleration, so the order may differ at other stresses."]
        first, *others = self._findings()
        return [f"A{self.where[1:]}: {first}", *others[:1], *stated, *others[1:]] if self.where else [first, *others]

    def _findings(self) -> list[str]:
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
        sentences += [
            f"{name}: {text}" for name in self.fitted if self.where for text in warnings(self.accelerated[name])
        ]
        if far := [name for name in self.fitted if "Extrapolates" in self.b10[name].note]:
            sentences.append(f"B10 without {listed(far, 'or')} lies outside the data, and rests on the models alone.")
        if self._parameters(self.fitted) > MOST_PARAMETERS_FOR_REGION:
            sentences.append("With so many parameters, the system's bounds are Wald bounds.")
        if self.modes.data.has_inspections:
            sentences.append(
                "A unit lost to one mode between inspections counts for the others as sound until the earlier one."
            )
        return sentences


def fit_modes(
    modes: Modes,
    settings: Settings,
    unit: str = "",
    models: Mapping[str, str] | None = None,
    stresses: Sequence[Stress] = (),
) -> ModeAnalysis:
    """Each mode gets the model recommended among those of `settings`, unless `models` names one for it.

    `stresses` are those of the modes' design, with their values in use.
    """
    if not settings.models:
        raise InputError("Choose at least one model.")
    settings = replace(for_covariates(only_adopted(settings)), fixed=settings.fixed, requirement=None)
    chosen = {modes.labels.names[modes.labels.index(name)]: model for name, model in (models or {}).items()}
    wanted = {name: replace(settings, models=(chosen[name],)) if name in chosen else settings for name in modes.each}
    if not modes.design:
        return ModeAnalysis(
            modes, settings, unit, {name: fit_all(modes.each[name], wanted[name], unit) for name in wanted}
        )
    tests = {name: fit_stresses(modes.designs[name], stresses, wanted[name], unit, modes.each[name]) for name in wanted}
    return ModeAnalysis(modes, settings, unit, {name: test.analysis for name, test in tests.items()}, tests)

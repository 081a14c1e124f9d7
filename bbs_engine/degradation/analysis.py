"""The analysis of degradation by one approach. Every answer is at the stress in use."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ..analysis import Analysis, fit_all
from ..conclusions.candidates import Candidates
from ..data.labels import Labels
from ..data.life_data import LONGEST_TIME, SHORTEST_TIME, LifeData
from ..data.readings import Readings
from ..distributions import BS, Distribution
from ..errors import InputError, choose
from ..inference.bounds import on_sides
from ..inference.quantities import Estimate, Quantity
from ..inference.requirement import Compliance
from ..numerics.arrays import Array
from ..regression.accelerated import Accelerated, fit_stresses
from ..regression.design import Design
from ..regression.relations import Stress
from ..settings import Settings, for_covariates
from . import checks
from .checks import Check
from .fitting import PathFit
from .lines import Lines
from .model import Clock, Model
from .paths import Courses
from .processes import GammaProcess, Process, Wiener

APPROACHES = {
    "mixed": "Mixed model",
    "pseudo": "Pseudo-failure times",
    "wiener": "Wiener process",
    "gamma": "Gamma process",
    "destructive": "Destructive test",
}
_LARGEST_SPEED = 1e40


@dataclass(frozen=True, eq=False)
class Degradation:
    """Pseudo-failure times give an `analysis` of lives, and under stress a `test`. The others give a `fit`."""

    courses: Courses
    approach: str
    settings: Settings
    unit: str
    design: Design | None = None  # with a row for each item
    use: Array | None = None
    fit: PathFit | None = None
    analysis: Analysis | None = None
    test: Accelerated | None = None

    @property
    def approach_name(self) -> str:
        return APPROACHES[self.approach]

    @property
    def where(self) -> str:
        return f"at {self.design.label(self.use)}" if self.design and self.use is not None else ""

    @property
    def life(self) -> Distribution | None:
        if self.fit:
            return self.fit.life
        return self.analysis.plausible_fits[0].distribution if self.analysis and self.analysis.model else None

    def answer(self, quantities: Sequence[Quantity]) -> list[Estimate]:
        if self.analysis:
            return self.analysis.answer(quantities)
        assert self.fit is not None
        confidence = self.settings.confidence
        return [on_sides(estimate, confidence.sides) for estimate in self.fit.answer(quantities, confidence)]

    @cached_property
    def speeds(self) -> Array:
        """How many times as fast each item aged as it would in use. NaN where that has no estimate."""
        if self.fit:
            return self.fit.speeds
        if self.test and self.design and self.test.best and self.test.best.summit:
            return self.test.factors(self.test.best)[self.design.levels]
        return np.full(self.courses.readings.items, np.nan if self.design else 1.0)

    @cached_property
    def ages(self) -> Array:
        """Of each reading, moved to the stress in use."""
        return self.courses.readings.times * self.speeds[self.courses.readings.owners]

    @property
    def oldest_age(self) -> float:
        return float(np.nan_to_num(self.ages).max())

    @cached_property
    def standings(self) -> Array:
        """For each item, a number that is lower the sooner it would fail in use. NaN where it has no line."""
        courses = self.courses
        if self.approach != "destructive":
            return courses.pseudo_times * self.speeds
        tau = courses.path.tau(self.ages)
        line = np.column_stack([np.ones(len(tau)), tau / np.abs(tau).max()])
        return courses.direction * (line @ np.linalg.lstsq(line, courses.y, rcond=None)[0] - courses.y)

    @cached_property
    def slopes(self) -> dict[str, Estimate]:
        """Of log life on each transformed stress."""
        if self.test:
            return self.test.signed_slopes
        if not (self.fit and self.design and self.design.data.covariates):
            return {}
        ends = self.fit.slopes(self.settings.confidence) / self.design.data.covariates.spreads[:, None]
        held = {s.column: Estimate(s.slope, note="Held") for s in self.design.stresses if s.slope is not None}
        return {name: Estimate(*row) for name, row in zip(self.design.slope_names, ends.tolist(), strict=True)} | held

    @cached_property
    def parameters(self) -> dict[str, Estimate]:
        return self.fit.parameters(self.settings.confidence) if self.fit else {}

    @property
    def never_fail(self) -> float | None:
        """Under the mixed model, the share of the items whose paths lead away from the threshold."""
        if self.approach != "mixed":
            return None
        rate, spread = (self.parameters[key].value for key in ("rate", "rate_sd"))
        return float(special.ndtr(-self.courses.direction * rate / max(spread, 1e-300)))

    @property
    def as_bs(self) -> BS | None:
        """The Birnbaum-Saunders law that a process implies: the normal approximation to its damage."""
        if not (self.fit and isinstance(self.fit.model, Process)):
            return None
        return BS(*(float(value[0]) for value in self.fit.model.as_bs(self.fit.point[None])))

    @cached_property
    def path_check(self) -> Check | None:
        if self.approach == "destructive":
            return checks.bend_of_specimens(
                self.courses, self.speeds, len(self.design.slope_names) if self.design else 0
            )
        return checks.bend_of_items(self.courses)

    @cached_property
    def rate_check(self) -> Check | None:
        model = self.fit.model if self.fit else None
        return checks.unequal_rates(model.increments, self.speeds) if isinstance(model, Process) else None

    @cached_property
    def relation_check(self) -> Check | None:
        """The relation, against a speed of its own for each level."""
        if not (self.fit and self.design):
            return None
        count, slopes, observations = len(self.design.values), self.fit.model.clock.slopes, self.fit.model.observations
        if not slopes < count - 1 <= min(8, observations / 3):
            return None
        as_fitted = -np.log(self.speeds / np.median(self.speeds))
        free = Clock(np.column_stack([np.eye(count)[self.design.levels, 1:], as_fitted]), np.zeros(count))
        gain = 2 * (PathFit.of(_model(self.approach, self.courses, free)).loglik - self.fit.loglik)
        return checks.f_test(
            math.expm1(min(max(gain, 0) / observations, 300)), count - 1 - slopes, 1.0, observations - count
        )

    @property
    def doubt(self) -> str:
        """Why the bounds prove nothing, if a check says so."""
        faults = {
            "the readings do not follow this path": self.path_check,
            "the items do not share one rate": self.rate_check,
            "the relation does not fit the levels": self.relation_check,
        }
        return next(
            (f"{fault}, so the bounds prove nothing" for fault, check in faults.items() if check and check.rejects), ""
        )

    def compliance(self) -> Compliance | None:
        if (requirement := self.settings.requirement) is None:
            return None
        if of_lives := self.test or self.analysis:
            result = of_lives.compliance()
            return result and replace(result, doubt=self.doubt or result.doubt, oldest_age=self.oldest_age)
        assert self.fit is not None
        (estimate,) = self.fit.answer([requirement.quantity], requirement.one_sided(self.settings.confidence.method))
        return Compliance(requirement, estimate, self.doubt, self.oldest_age)


def _model(approach: str, courses: Courses, clock: Clock) -> Model:
    if approach in ("wiener", "gamma"):
        return (Wiener if approach == "wiener" else GammaProcess)(courses, clock)
    return Lines(courses, clock, is_mixed=approach == "mixed")


def pseudo_lives(courses: Courses) -> LifeData:
    """A line that never crosses is suspended at its last reading, and one that starts beyond had failed by then."""
    readings, times = courses.readings, courses.pseudo_times
    if np.isnan(times).all():
        raise InputError(
            "No item has enough readings for a line of its own.", remedies=[choose("approach", "destructive")]
        )
    lasts = np.maximum(readings.times[readings.is_last], SHORTEST_TIME)
    is_exact = (times > SHORTEST_TIME) & (times < LONGEST_TIME)
    is_past = (times <= SHORTEST_TIME) | (np.isnan(times) & courses.have_crossed)
    lower = np.where(is_exact, times, np.where(is_past, 0.0, lasts))
    upper = np.where(is_exact, times, np.where(is_past, lasts, np.inf))
    return LifeData(lower, upper, np.ones(len(times)), np.zeros(len(times)), readings.rows[readings.is_last])


def _of_items(courses: Courses, columns: Mapping[str, Array | Labels]) -> dict[str, Array | Labels]:
    """From a value for each of the original readings to one for each item."""
    readings, per_item = courses.readings, dict[str, Array | Labels]()
    for name, column in columns.items():
        values = (column.codes if isinstance(column, Labels) else column)[courses.kept]
        firsts = values[readings.is_first]
        if (changed := values != firsts[readings.owners]).any():
            raise InputError(
                f'Row {readings.rows[changed].min()}, column "{name}": the stress differs from that of the item\'s '
                "first reading. Each item must stay at one stress, and have a name of its own."
            )
        per_item[name] = replace(column, codes=firsts) if isinstance(column, Labels) else firsts
    return per_item


def fit_readings(
    readings: Readings,
    threshold: float,
    path: str = "linear",
    approach: str = "mixed",
    start: float | None = None,
    settings: Settings | None = None,
    unit: str = "",
    stresses: Sequence[Stress] = (),
    columns: Mapping[str, Array | Labels] | None = None,
) -> Degradation:
    """`columns` has each stress for each reading."""
    if approach not in APPROACHES:
        raise InputError(f'There is no approach "{approach}". Choose from {", ".join(APPROACHES)}.')
    courses = Courses.of(readings.one_an_item() if approach == "destructive" else readings, path, threshold, start)
    settings, count = settings or Settings(), courses.readings.items
    result = Degradation(courses, approach, settings, unit)
    rows = courses.readings.rows[courses.readings.is_first]
    items = pseudo_lives(courses) if approach == "pseudo" else replace(LifeData.from_times(np.ones(count)), rows=rows)
    if stresses:
        design = Design.of(items, stresses, _of_items(courses, columns or {}))
        result = replace(result, design=design, use=design.use_values(stresses))
    if approach == "pseudo":
        if not items.failed_units:
            raise InputError("No item's line leads to the threshold, so there is no pseudo-failure time.")
        test = fit_stresses(result.design, stresses, settings, unit) if result.design else None
        return replace(
            result, test=test, analysis=test.analysis if test else fit_all(Candidates(items), settings, unit)
        )
    fit = PathFit.of(_model(approach, courses, _clock(result)), settings.seed)
    with np.errstate(over="ignore"):
        if not 1 / _LARGEST_SPEED < fit.speeds.min() <= fit.speeds.max() < _LARGEST_SPEED:
            raise InputError(
                "Life in use would differ from that on test beyond any number. Check the stress in use and its unit."
            )
    result = replace(result, fit=fit, settings=for_covariates(settings))
    if isinstance(fit.model, Lines):
        rate = result.parameters["rate"]
        if courses.direction * rate.lower < 0 and courses.direction * rate.upper < 0:
            raise InputError(
                f"The readings {'fall' if courses.direction > 0 else 'rise'}, away from the threshold, so the items "
                "have either failed from the start or never will. Check the threshold."
            )
    return result


def _clock(result: Degradation) -> Clock:
    if result.design is None or result.use is None or (covariates := result.design.data.covariates) is None:
        return Clock.steady(result.courses.readings.items)
    if covariates.obstacle:
        raise InputError(covariates.obstacle)
    lines = np.column_stack([covariates.design, covariates.offsets])[covariates.levels]
    return Clock(lines, result.design.condition(result.use))

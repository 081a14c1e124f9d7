"""The analysis of an accelerated test. Every answer is at the use stress, unless another is named."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..analysis import Analysis, fit_all
from ..conclusions.candidates import Candidates
from ..conclusions.envelope import envelopes
from ..errors import InputError
from ..fitting.estimability import missing_failures
from ..fitting.result import Fit
from ..inference.joint import Joint
from ..inference.quantities import Estimate
from ..inference.requirement import Compliance
from ..numerics.arrays import Array
from ..settings import Settings, for_covariates
from .changing import ChangingDesign, duty_cycle
from .checks import MOST_LEVELS, Checks, check_levels, odd_level
from .design import Design
from .profiles import Profile
from .relations import Stress

# Far beyond any real acceleration, and within what floating point can square.
_LARGEST_FACTOR = 1e40


@dataclass(frozen=True, eq=False)
class Accelerated:
    design: Design
    use: Array
    analysis: Analysis
    duty: Profile | None = None  # if it is in use, `use` has the highest values of its stresses
    _checks: dict[Fit, Checks] = field(default_factory=dict)

    @property
    def best(self) -> Fit | None:
        return self.analysis.plausible_fits[0] if self.analysis.plausible else None

    @property
    def where(self) -> str:
        """Such as "at 55 °C"."""
        if self.duty is None:
            return f"at {self.design.label(self.use)}"
        steady = [s.spell(value) for s in self.design.stresses if (value := self.steady_use.get(s.column)) is not None]
        return f'under the duty cycle "{self.duty.name}"' + f" at {', '.join(steady)}" * bool(steady)

    @property
    def steady_use(self) -> dict[str, float | str]:
        cycled = self.duty.columns if self.duty else []
        return {name: value for name, value in self.design.stresses_at(self.use).items() if name not in cycled}

    @property
    def is_changing(self) -> bool:
        """Whether some stress changed during the test."""
        return isinstance(self.design, ChangingDesign) and bool(self.design.changing)

    def at(self, values: Array) -> Analysis:
        """The same fits, answering at other stresses."""
        analysis = self.analysis
        return fit_all(analysis.candidates.at(self.design.condition(values)), analysis.settings, analysis.unit)

    def _linear(self, fit: Fit, lines: Array, bounded: bool = True, in_use: bool = False) -> list[Estimate]:
        """For each line of a condition's form, the sum of its terms and, if `in_use`, of the log stretch in use."""

        def sums(points: list[Array], which: Array) -> Array:
            total = (points[0][:, len(fit.family.axes) :] * lines[which, :-1]).sum(axis=1) + lines[which, -1]
            return total + np.log(fit.stretch(points[0])) if in_use else total

        joint = Joint([fit], self.analysis.settings.confidence)
        return joint.estimates(sums, len(lines), np.positive, bounded and fit.slopes > 0)

    def slopes(self, fit: Fit) -> dict[str, tuple[Estimate, float]]:
        """Each slope of log life on its transformed stress, with its standard error."""
        design, covariates = self.design, fit.data.covariates
        by_name = {s.column: (Estimate(s.slope, note="Held"), math.nan) for s in design.stresses if s.slope is not None}
        by_name |= dict.fromkeys(design.unfailed, (Estimate(note="No unit failed at this level."), math.nan))
        if fit.summit is None or covariates is None:
            return dict.fromkeys(design.slope_names, (Estimate(), math.nan)) | by_name
        estimates = self._linear(fit, np.eye(fit.slopes, fit.slopes + 1) / covariates.spreads[:, None])
        root = fit.summit.root
        errors = np.linalg.norm(root[len(fit.family.axes) :], axis=1) if root is not None else np.nan
        pairs = zip(estimates, (errors / covariates.spreads).tolist(), strict=True)
        return dict(zip(design.slope_names, pairs, strict=True)) | by_name

    @cached_property
    def signed_slopes(self) -> dict[str, Estimate]:
        """The recommended model's, with bounds that cover every plausible one."""
        by_model = [self.slopes(fit) for fit in self.analysis.plausible_fits]
        widest = envelopes([[estimate for estimate, _ in slopes.values()] for slopes in by_model])
        return dict(zip(by_model[0], widest, strict=True)) if by_model else {}

    @cached_property
    def _conditions(self) -> Array:
        """Of each level or, if its stresses change, of the highest that it reaches."""
        covariates = self.design.data.covariates
        assert covariates is not None
        if self.is_changing:
            with np.errstate(all="ignore"):
                return np.array([self.design.condition(values) for values in self.design.values])
        return np.column_stack([covariates.design, covariates.offsets])

    def accelerations(self, fit: Fit, most: int) -> list[Estimate]:
        """How many times as fast life is used up as in use, at each of the first `most` levels."""
        values = self.design.values[:most]
        if fit.summit is None or fit.condition is None:
            return [Estimate() for _ in values]
        logs = self._linear(fit, -self._conditions[:most], len(values) <= MOST_LEVELS, in_use=True)
        with np.errstate(over="ignore"):
            return [
                Estimate(*np.exp([log.value, log.lower, log.upper]).tolist()) if known else Estimate()
                for log, known in zip(logs, self.design.is_estimable_at(values), strict=True)
            ]

    def factors(self, fit: Fit) -> Array:
        """The accelerations alone, as an array."""
        assert fit.summit is not None and fit.condition is not None
        lines, point = self._conditions, fit.summit.point
        multipliers = fit.stretch(point) * np.exp(-lines[:, :-1] @ point[len(fit.family.axes) :] - lines[:, -1])
        return np.where(self.design.is_estimable_at(self.design.values), multipliers, np.nan)

    def b10_at(self, conditions: Sequence[Array], fit: Fit) -> list[Estimate]:
        """One model's own B10 at several conditions."""
        lines, size, centred = np.array(conditions), len(fit.family.axes), replace(fit, condition=None)

        def log_b10(points: list[Array], which: Array) -> Array:
            shifts = (points[0][:, size:] * lines[which, :-1]).sum(axis=1) + lines[which, -1]
            return np.log(centred.distributions(points[0]).ppf(0.1))[:, 0] + shifts

        return Joint([fit], self.analysis.settings.confidence).estimates(log_b10, len(lines))

    def expected_failures(self, fit: Fit) -> Array:
        """At each level. A unit that failed would have been watched until its level's last suspension, or for ever."""
        design, data = self.design, self.design.whole
        if fit.distribution is None:
            return np.full(len(design.values), np.nan)
        ends = np.zeros(len(design.values))
        np.maximum.at(ends, design.levels[data.is_suspended], data.lower[data.is_suspended])
        watched = np.where(
            data.is_suspended, data.lower, np.where(ends[design.levels] >= data.upper, ends[design.levels], np.inf)
        )
        factors = self.factors(fit)[design.levels]
        with np.errstate(all="ignore"):
            log_survival = fit.distribution.logsf(watched * factors)
            if data.has_entry:
                log_survival = log_survival - fit.distribution.logsf(data.entry * factors)
        return np.bincount(design.levels, data.counts * -np.expm1(log_survival))

    @property
    def _corrected(self) -> bool:
        return self.analysis.settings.confidence.method == "lr-adjusted"

    def checks(self, fit: Fit) -> Checks:
        if fit not in self._checks:
            self._checks[fit] = check_levels(self.design, fit, self._corrected)
        return self._checks[fit]

    @cached_property
    def odd_level(self) -> int | None:
        """The level, if any, that behaves as if another failure mechanism had set in."""
        if self.best is None or self.is_changing or not self.checks(self.best).fails:
            return None
        return odd_level(self.design, self.best, self.factors(self.best), self._corrected)

    def compliance(self) -> Compliance | None:
        unchecked = self.analysis.compliance(checked=False)
        if unchecked and self.best and self.checks(self.best).fails:
            return replace(unchecked, doubt="the model fails a check, so its bounds prove nothing")
        return unchecked

    def highest_stress(self) -> float | None:
        """The first numeric stress at which the requirement is only just shown, the others being as in use.

        None without a requirement, or unless it is established that more of that stress shortens life.
        """
        requirement = self.analysis.settings.requirement
        index = next((i for i, stress in enumerate(self.design.stresses) if stress.relation != "factor"), None)
        if (
            requirement is None
            or index is None
            or self.duty
            or self.best is None
            or direction_of(self.design.stresses[index], self.signed_slopes) >= 0
            or self.checks(self.best).fails
        ):
            return None
        from scipy.optimize import root_scalar  # slow to import

        stress = self.design.stresses[index]

        def margin(place: float) -> float:
            values = self.use.copy()
            values[index] = stress.untransformed(np.float64(place))  # type: ignore[arg-type]
            if not math.isfinite(place) or stress.impossible(values[index : index + 1])[0].any():
                return math.nan
            compliance = self.at(values).compliance(checked=False)
            return (
                math.log(compliance.estimate.lower / requirement.life)
                if compliance and compliance.estimate.lower > 0
                else math.nan
            )

        # The log of the bound is nearly linear in the transformed stress, so secants converge in a few steps.
        places = stress.transformed(np.array([self.design.values[:, index].max(), self.use[index]])).tolist()
        places[0] += 0.01 * (abs(places[0]) or 1) * (places[0] == places[1])
        with warnings.catch_warnings(action="ignore"):  # a search that fails says so in its result
            search = root_scalar(
                margin, method="secant", x0=places[0], x1=places[1], xtol=1e-5 * abs(places[0] - places[1]), maxiter=12
            )
        is_found = search.converged and abs(margin(search.root)) < 1e-3
        return float(stress.untransformed(np.array(search.root))) if is_found else None


def direction_of(stress: Stress, slopes: Mapping[str, Estimate]) -> int:
    """−1 where more of this numeric stress is established to shorten life, 1 to lengthen it, and otherwise 0."""
    slope = slopes.get(stress.column, Estimate())
    lower, upper = (slope.value if math.isnan(end) else end for end in (slope.lower, slope.upper))
    sign = 1 if lower > 0 else -1 if upper < 0 else 0
    return sign if stress.relation in ("power", "linear") else -sign


def fit_stresses(
    design: Design,
    stresses: Sequence[Stress],
    settings: Settings,
    unit: str = "",
    earlier: Candidates | None = None,
    duty: Profile | None = None,
) -> Accelerated:
    """`stresses` are those of the design, with their values in use.

    `earlier` holds fits of the same design, which are reused. `duty` repeats in use, for the stresses that it has.
    """
    if error := missing_failures(design.whole):
        raise InputError(f"No unit has failed ({design.whole.summary()}), so no life can be estimated.") from error
    design.refuse_if_hopeless()
    cycled = {name: duty.course(name).max() or 1.0 for name in duty.columns} if duty else {}
    use = design.use_values([replace(s, use=str(cycled[s.column])) if s.column in cycled else s for s in stresses])
    condition = duty_cycle(design, duty, use) if duty else design.condition(use)
    candidates = Candidates(design.data) if earlier is None else earlier
    if not design.is_estimable_at(use[None])[0]:
        reason = f"No unit failed at {design.label(use)}, so its life has no estimate. Choose another level for use."
        candidates = Candidates(replace(design.data, covariates=replace(design.data.covariates, obstacle=reason)))  # type: ignore[type-var]
    result = Accelerated(design, use, fit_all(candidates.at(condition), for_covariates(settings), unit), duty)
    with np.errstate(all="ignore"):
        factors = np.concatenate(
            [[1.0], *(result.factors(fit) for fit in result.analysis.plausible_fits if fit.summit)]
        )
    if not (factors.min() > 1 / _LARGEST_FACTOR and factors.max() < _LARGEST_FACTOR):
        raise InputError(
            f"Life {result.where} would differ from that on test by a factor of more than {_LARGEST_FACTOR:g}. "
            "Check the stress in use, its unit and any slope that is held."
        )
    return result

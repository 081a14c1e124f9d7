"""The numbers that can be asked of a model, each with a scale on which it is unbounded."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..distributions import Distribution
from ..errors import InputError
from ..fitting.result import Fit
from ..fitting.sample import Sample
from ..numerics.arrays import Array
from ..numerics.quadrature import panel_rule
from ..wording import bounded, bounded_share, number, with_unit


@dataclass(frozen=True)
class Quantity:
    """`kind` is a key of KINDS or "parameter". `at` is a time, a percentage or a period, as the kind says."""

    kind: str
    at: float = 0.0
    age: float = 0.0
    parameter: str = ""

    def __post_init__(self) -> None:
        if self.kind == "parameter":
            return
        if self.kind not in KINDS:
            raise InputError(f'There is no quantity "{self.kind}".')
        takes = KINDS[self.kind].takes
        if takes == "percent" and not 0 < self.at < 100:
            raise InputError(f"A percentage must lie between 0 and 100, not {self.at:g}.")
        if not (0 <= self.at < math.inf and 0 <= self.age < math.inf):
            raise InputError("A time must be a number, 0 or more.")

    def label(self, unit: str = "") -> str:
        return KINDS[self.kind].label.format(
            time=with_unit(self.at, unit, 6), age=with_unit(self.age, unit, 6), percent=number(self.at, 8)
        )

    def spell(self, estimate: "Estimate", time_unit: str) -> str:
        """The answer and its bounds, for a sentence."""
        is_share = self.kind in ("reliability", "unreliability", "mission")
        return estimate.as_share() if is_share else estimate.words(self.unit(time_unit))

    def unit(self, time_unit: str) -> str:
        if self.kind == "variance" and " " in time_unit:
            time_unit = f"({time_unit})"
        if self.kind == "hazard" and time_unit.isalpha() and len(time_unit) > 3:
            time_unit = time_unit.removesuffix("s")  # per hour
        return KINDS[self.kind].unit.format(time_unit) if time_unit or "{" not in KINDS[self.kind].unit else ""


@dataclass(frozen=True)
class Estimate:
    """An infinite end is unbounded; NaN is unknown, or the side that was not asked for."""

    value: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    note: str = ""

    def words(self, unit: str = "") -> str:
        """With as many digits as the bounds justify: "3,900 hours (1,900 to 64,000)"."""
        return bounded(self.value, self.lower, self.upper, unit)

    def as_share(self) -> str:
        return bounded_share(self.value, self.lower, self.upper)


# Scores take a column of distributions, and columns of `at` and `age` to match.
Score = Callable[[Distribution, Array, Array, Fit], Array]


@dataclass(frozen=True)
class Kind:
    title: str
    label: str
    takes: str  # what `at` means: "time", "percent", "period" or nothing
    unit: str
    score: Score
    value: Callable[[Array], Array] = np.exp
    takes_age: bool = False
    is_lifetime: bool = False


def _lifetime(distribution: Distribution, times: Array, fit: Fit) -> Array:
    return np.log(times) if distribution.earliest == 0 else times / Sample.of(fit.data).reference


def _log_cumulative_hazard(distribution: Distribution, at: Array, age: Array, fit: Fit) -> Array:
    return np.log(distribution.cumulative_hazard(at))


def _remaining_life(distribution: Distribution, at: Array, age: Array, fit: Fit) -> Array:
    assert fit.distribution is not None
    marks = fit.distribution.landmarks()
    start = float(age.flat[0])
    ahead = np.log(marks[marks > start] - start)
    middle = np.log(start) if start > 0 else np.median(ahead)
    offsets = np.concatenate([np.arange(-24.0, 12.0), np.geomspace(12, 400, 16)])
    logs, weights = panel_rule(np.union1d(middle + offsets, ahead[::2]))
    surviving = np.exp(distribution.logsf(start + np.exp(logs)) - distribution.logsf(start) + logs)
    return np.log(np.where(np.isinf(distribution.mean()), np.inf, (surviving @ weights)[:, None]))


def _coming_failures(distribution: Distribution, at: Array, age: Array, fit: Fit) -> Array:
    sample = Sample.of(fit.data).merged
    running = next((group for group in sample.groups if group.kind == "suspended"), None)
    if running is None:
        return np.full(at.shape, np.nan)
    if len(running.counts) > 2000:
        running = running.pooled(np.round(running.times.log / np.ptp(running.times.log) * 2000))
    ages = running.times.values * sample.reference
    failing = -np.expm1(distribution.logsf(ages + at) - distribution.logsf(ages))
    return special.logit(failing @ running.counts / running.counts.sum())[:, None]


def _reliability(score: Array) -> Array:
    return np.exp(-np.exp(score))


KINDS = {
    "reliability": Kind(
        "Reliability at a time", "Reliability at {time}", "time", "", _log_cumulative_hazard, _reliability
    ),
    "unreliability": Kind(
        "Unreliability at a time",
        "Unreliability at {time}",
        "time",
        "",
        _log_cumulative_hazard,
        lambda score: -np.expm1(-np.exp(score)),
    ),
    "hazard": Kind(
        "Hazard at a time", "Hazard at {time}", "time", "per {}", lambda d, at, age, fit: np.log(d.hazard(at))
    ),
    "b_life": Kind(
        "B-life: time by which a share has failed",
        "B{percent} life",
        "percent",
        "{}",
        lambda d, at, age, fit: _lifetime(d, d.ppf(at / 100), fit),
        is_lifetime=True,
    ),
    "reliable_life": Kind(
        "Life at a required reliability",
        "Life at {percent}% reliability",
        "percent",
        "{}",
        lambda d, at, age, fit: _lifetime(d, d.isf(at / 100), fit),
        is_lifetime=True,
    ),
    "mean": Kind(
        "Mean life", "Mean life", "", "{}", lambda d, at, age, fit: _lifetime(d, d.mean(), fit), is_lifetime=True
    ),
    "median": Kind(
        "Median life", "Median life", "", "{}", lambda d, at, age, fit: _lifetime(d, d.median(), fit), is_lifetime=True
    ),
    "variance": Kind("Variance of life", "Variance", "", "{}²", lambda d, at, age, fit: np.log(d.var())),
    "mission": Kind(
        "Reliability over a further mission",
        "Reliability over a further {time} at age {age}",
        "period",
        "",
        lambda d, at, age, fit: np.log(d.logsf(age) - d.logsf(age + at)),
        _reliability,
        takes_age=True,
    ),
    "remaining_life": Kind(
        "Mean remaining life", "Mean remaining life at age {age}", "", "{}", _remaining_life, takes_age=True
    ),
    "coming_failures": Kind(
        "Failures to expect among running units",
        "Failures expected within a further {time}",
        "period",
        "units",
        _coming_failures,
        special.expit,
    ),
}

MEAN, VARIANCE, MEDIAN, B10 = Quantity("mean"), Quantity("variance"), Quantity("median"), Quantity("b_life", 10.0)


def parameters_of(fit: Fit) -> list[Quantity]:
    return [Quantity("parameter", parameter=parameter.key) for parameter in fit.family.parameters]


class Scorer:
    """Evaluates a list of quantities of one model at many points of its search space."""

    def __init__(self, fit: Fit, quantities: Sequence[Quantity]) -> None:
        self.fit = fit
        self.quantities = quantities
        self._parameters = {parameter.key: parameter for parameter in fit.family.parameters}
        self._reference = Sample.of(fit.data).reference
        keys = [(q.kind, q.parameter, q.age) for q in quantities]
        self._batches = np.array([keys.index(key) for key in keys], dtype=int)
        self._at = np.array([q.at for q in quantities], dtype=float)

    def scores(self, points: Array, references: Array, which: Array) -> Array:
        """The score of quantity `which[i]` at `points[i]`."""
        result = np.empty(len(points))
        batches = self._batches[which]
        for batch in np.unique(batches):
            quantity, members = self.quantities[batch], np.flatnonzero(batches == batch)
            for rows in np.array_split(members, len(members) // (200 if quantity.kind in _WIDE_KINDS else 4000) + 1):
                distribution = self.fit.distributions(points[rows], references[rows])
                at = self._at[which[rows], None]
                if quantity.kind == "parameter":
                    result[rows] = self._parameter_score(distribution, quantity.parameter)[:, 0]
                else:
                    result[rows] = KINDS[quantity.kind].score(
                        distribution, at, np.full(at.shape, quantity.age), self.fit
                    )[:, 0]
        return result

    def table(self, points: Array, references: Array) -> Array:
        """scores[quantity, point]."""
        count = len(self.quantities)
        which = np.repeat(np.arange(count), len(points))
        return self.scores(np.tile(points, (count, 1)), np.tile(references, count), which).reshape(count, len(points))

    def _parameter_score(self, distribution: Distribution, key: str) -> Array:
        parameter, value = self._parameters[key], distribution.params[key]
        if parameter.link == "identity":
            return value / self._reference if parameter.dimension == "time" else value
        return np.log(value) if parameter.link == "log" else special.logit(value)

    def value(self, quantity: Quantity, scores: Array) -> Array:
        """Back from scores to the quantity's own scale. Reliability falls as its score rises."""
        if quantity.kind == "parameter":
            parameter = self._parameters[quantity.parameter]
            if parameter.link == "identity":
                return scores * self._reference if parameter.dimension == "time" else scores
            return np.exp(scores) if parameter.link == "log" else special.expit(scores)
        kind, data = KINDS[quantity.kind], self.fit.data
        if kind.is_lifetime and self.fit.family.earliest < 0:
            return scores * self._reference
        return kind.value(scores) * (data.units - data.failed_units if quantity.kind == "coming_failures" else 1)


# These integrate or sum over many times for each point.
_WIDE_KINDS = ("remaining_life", "coming_failures", "mean", "variance")

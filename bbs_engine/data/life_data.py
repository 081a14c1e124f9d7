"""Validated lifetimes: the one input of every statistic."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..numerics.arrays import Array
from ..wording import counted
from .covariates import Covariates

Result = TypeVar("Result")

SHORTEST_TIME, LONGEST_TIME = 1e-100, 1e100
LARGEST_COUNT = 1e12


def _plainly_sound(lower: Array, upper: Array, counts: Array, entry: Array) -> bool:
    """A quick test for the usual case of failures and suspensions."""
    return bool(
        len(lower)
        and SHORTEST_TIME <= lower.min() <= lower.max() <= LONGEST_TIME
        and ((upper == lower) | (upper == np.inf)).all()
        and (counts == 1).all()
        and not entry.any()
    )


def find_faults(lower: Array, upper: Array, counts: Array, entry: Array) -> list[tuple[Array, str, str]]:
    """Each rule that rows can break, as (the rows that break it, the field at fault, why)."""
    if _plainly_sound(lower, upper, counts, entry):
        return []
    unusable = f"is outside the range {SHORTEST_TIME:g} to {LONGEST_TIME:g}"
    rules = [
        (np.isnan(lower), "lower", "the time is missing"),
        (np.isnan(upper), "upper", "the time is missing"),
        (lower < 0, "lower", "a time cannot be negative"),
        (upper < 0, "upper", "a time cannot be negative"),
        (lower > upper, "lower", "the lower time is above the upper time"),
        (
            (upper == 0) & (counts > 0),
            "upper",
            "a failure at time 0 has no lifetime; if it failed before the first inspection, "
            "enter it as left censored at that inspection, such as <10",
        ),
        ((lower > LONGEST_TIME) | ((lower < SHORTEST_TIME) & (lower > 0)), "lower", f"the time {unusable}"),
        (
            ((upper > LONGEST_TIME) & (upper < np.inf)) | ((upper < SHORTEST_TIME) & (upper > 0)),
            "upper",
            f"the time {unusable}",
        ),
        (
            ~((counts >= 0) & (counts <= LARGEST_COUNT) & (counts == np.floor(counts))),
            "count",
            f"a count must be a whole number from 0 to {LARGEST_COUNT:g}",
        ),
    ]
    if entry.any():
        too_late = np.where(lower > 0, entry > lower, (entry >= upper) | np.isinf(upper) & (entry > 0))
        rules += [
            (~((entry >= 0) & (entry <= LONGEST_TIME)), "entry", "an entry age must be a number, 0 or more"),
            (too_late, "entry", "the entry age is later than the unit's time"),
        ]
    return [rule for rule in rules if rule[0].any()]


def _vector(values: Any, name: str, size: int | None = None) -> Array:
    try:
        vector = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError) as error:
        raise InputError(f"The {name} must be numbers: {error}.") from None
    if vector.ndim != 1:
        raise InputError(f"The {name} must be a flat list.")
    if size is not None and len(vector) != size:
        raise InputError(f"There are {size} times but {len(vector)} {name}.")
    return vector


@dataclass(frozen=True, eq=False)
class LifeData:
    """Each row holds `counts` units that failed in (lower, upper] and were watched from age `entry`.

    Equal ends are an exact failure, an infinite upper end a suspension, a lower end of 0 left censoring.
    `rows` are the row numbers that the user knows. Build one with `from_times` or `from_intervals`.
    """

    lower: Array
    upper: Array
    counts: Array
    entry: Array
    rows: Array
    covariates: Covariates | None = None

    def __post_init__(self) -> None:
        for array in (self.lower, self.upper, self.counts, self.entry, self.rows):
            array.flags.writeable = False

    @classmethod
    def from_times(
        cls,
        times: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> "LifeData":
        lower = _vector(times, "times")
        if failed is None:
            return cls.from_intervals(lower, lower, counts, entry)
        flags = _vector(failed, "failure flags", len(lower))
        is_failure = flags == 1
        if not (is_failure | (flags == 0)).all():
            raise InputError("Failure flags must be True (failed) or False (suspended).")
        return cls.from_intervals(lower, np.where(is_failure, lower, np.inf), counts, entry)

    @classmethod
    def from_intervals(
        cls, lower: ArrayLike, upper: ArrayLike, counts: ArrayLike | None = None, entry: ArrayLike | None = None
    ) -> "LifeData":
        low = _vector(lower, "times")
        size = len(low)
        high = _vector(upper, "upper times", size)
        weights = np.ones(size) if counts is None else _vector(counts, "counts", size)
        ages = np.zeros(size) if entry is None else _vector(entry, "entry ages", size)
        for broken, _, reason in find_faults(low, high, weights, ages):
            raise InputError(f"Row {broken.argmax() + 1}: {reason}.")
        data = cls(low, high, weights, ages, np.arange(1, size + 1)).informative()
        if not len(data.lower):
            raise InputError("There are no units to analyse.")
        return data

    def informative(self) -> "LifeData":
        """Without the rows that add nothing: no units, or suspended at the age at which they entered."""
        keep = self.is_informative
        return self if keep.all() else self.select(keep)

    @property
    def is_informative(self) -> Array:
        return (self.counts > 0) & ((self.lower > self.entry) | (self.upper < np.inf))

    def select(self, which: Array) -> "LifeData":
        columns = (self.lower, self.upper, self.counts, self.entry, self.rows)
        lower, upper, counts, entry, rows = (column[which] for column in columns)
        return LifeData(lower, upper, counts, entry, rows, self.covariates and self.covariates.select(which))

    def with_covariates(self, levels: Array, design: Array, offsets: Array, obstacle: str = "") -> "LifeData":
        """`levels` gives each row's line of `design` and `offsets`, which are in the user's units."""
        failures = np.bincount(levels, self.counts * ~self.is_suspended, len(design))
        return replace(self, covariates=replace(Covariates.of(levels, design, offsets, failures), obstacle=obstacle))

    def with_factor(self, levels: Array) -> "LifeData":
        """Each level, numbered from 0, gets a scale of its own."""
        count = int(levels.max()) + 1
        return self.with_covariates(levels, np.eye(count)[:, 1:], np.zeros(count))

    def residuals(self, slopes: Array) -> "LifeData":
        """The lives with the effect of the covariates divided out, which leaves one population."""
        assert self.covariates is not None
        covariates = self.covariates
        return self.retimed(lambda times: covariates.aged(times, slopes[None])[0])

    def retimed(self, convert: Callable[[Array], Array]) -> "LifeData":
        """As one population, with every time passed through a rising function."""
        entry = convert(self.entry) if self.has_entry else self.entry
        return LifeData(convert(self.lower), convert(self.upper), self.counts, entry, self.rows)

    def in_other_unit(self, old_size: float, new_size: float) -> "LifeData":
        """With every time converted. Multiplying before dividing keeps 48 hours at exactly 2 days."""
        lower, upper, entry = (times * old_size / new_size for times in (self.lower, self.upper, self.entry))
        return replace(self, lower=lower, upper=upper, entry=entry)

    def derived(self, compute: Callable[["LifeData"], Result]) -> Result:
        """`compute` of these data, worked out once and kept for as long as they are."""
        kept = self.__dict__.setdefault("_derived", {})
        if compute not in kept:
            kept[compute] = compute(self)
        return kept[compute]

    def __getstate__(self) -> dict[str, Any]:
        """Another process gets the rows alone."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @cached_property
    def is_exact(self) -> Array:
        return self.lower == self.upper

    @cached_property
    def is_suspended(self) -> Array:
        return self.upper == np.inf

    @cached_property
    def is_left_censored(self) -> Array:
        return self.lower == 0

    @cached_property
    def is_interval(self) -> Array:
        return ~(self.is_exact | self.is_suspended | self.is_left_censored)

    @cached_property
    def has_inspections(self) -> bool:
        """Whether some failure is known only to lie between two times."""
        return not (self.is_exact | self.is_suspended).all()

    @cached_property
    def has_entry(self) -> bool:
        return bool(self.entry.any())

    @cached_property
    def units(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def failed_units(self) -> int:
        """Failures of every kind: exact, left censored and in intervals."""
        return int((self.counts * ~self.is_suspended).sum())

    @cached_property
    def last_seen(self) -> Array:
        """The latest time recorded for each row."""
        return np.where(self.is_suspended, self.lower, self.upper)

    @cached_property
    def span(self) -> tuple[float, float]:
        """The earliest and the latest time in the data."""
        return float(np.where(self.lower > 0, self.lower, self.upper).min()), float(self.last_seen.max())

    def fingerprint(self) -> Array:
        """Equal for equal lives, whatever the order of their rows and however they are grouped."""
        kinds, which = np.unique(np.column_stack([self.lower, self.upper, self.entry]), axis=0, return_inverse=True)
        return np.column_stack([kinds, np.bincount(which.ravel(), self.counts)])

    def tally(self) -> dict[str, int]:
        kinds = {
            "failures": self.is_exact,
            "right_censored": self.is_suspended,
            "left_censored": self.is_left_censored,
            "interval_censored": self.is_interval,
        }
        return {"units": self.units} | {name: int(self.counts[rows].sum()) for name, rows in kinds.items()}

    def summary(self) -> str:
        """For example "70 units: 12 failed, 58 suspended"."""
        tally = self.tally()
        words = {
            "failures": "failed",
            "left_censored": "left censored",
            "interval_censored": "failed between inspections",
            "right_censored": "suspended",
        }
        text = f"{counted(self.units, 'unit')}: " + ", ".join(f"{tally[k]:,} {w}" for k, w in words.items() if tally[k])
        late = int(self.counts[self.entry > 0].sum())
        return f"{text}; {late:,} entered late" if late else text

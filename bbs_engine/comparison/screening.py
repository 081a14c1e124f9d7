"""Which unused columns life depends on, by rank tests that need no model and allow for the number tried."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from ..data.labels import MOST_LABELS, Labels
from ..data.life_data import LifeData
from ..inference.nonparametric import survival_steps
from ..numerics.arrays import Array
from ..progress import checkpoint
from ..wording import p_words

# A "part" is a group among too many to compare side by side.
Kind = Literal["group", "part", "mode", "number"]

# A column whose ranks follow the time's this closely is another record of it.
_RESTATES = 0.97
_FEW_LEVELS = 8
# Nobody asked for these tests, so they must err under 5% of the time, even where χ² is only roughly right.
_LEVEL = 0.035


@dataclass(frozen=True, eq=False)
class Suspect:
    """A column as labels, as numbers, or as both where it has a few numeric levels."""

    column: str
    labels: Labels | None
    numbers: Array | None


@dataclass(frozen=True)
class Explanation:
    column: str
    kind: Kind
    p_value: float  # multiplied by the number of columns tried
    splits_peaks: bool = False

    def words(self) -> str:
        start = {"number": "Life depends on", "mode": "The age at failure differs by"}.get(self.kind, "Life differs by")
        peaks = ", and this accounts for the two peaks" if self.splits_peaks else ""
        return f"{start} {self.column} ({p_words(self.p_value)}){peaks}."


def _scores(data: LifeData) -> Array:
    """Generalised Wilcoxon scores (Peto and Peto 1972): high for an early failure, and 0 on average at every age."""
    steps = survival_steps(data)
    lower = np.where(data.is_exact, np.nextafter(data.lower, 0), np.maximum(data.lower, data.entry))
    after = np.where(data.is_suspended, 0.0, steps.sf(data.last_seen))
    return steps.sf(lower) + after - steps.sf(data.entry)


def _ranks(values: Array, counts: Array) -> Array:
    which = np.unique(values, return_inverse=True)[1]
    units = np.bincount(which, counts)
    return (np.cumsum(units) - units / 2)[which] / counts.sum()


def _p_value(scores: Array, counts: Array, codes: Array, places: Array | None = None) -> float:
    """Whether the scores differ between the classes `codes` or, if each class has one of `places`, follow those.

    Two variances are tried and the larger p-value is kept: one assumes that censoring is alike in all classes, and the
    other needs many failures in each.
    """
    scores = scores - np.average(scores, weights=counts)
    units, sums, squares = (np.bincount(codes, counts * scores**power) for power in (0, 1, 2))
    statistics = []
    for variances in (units * squares.sum() / max(units.sum() - 1, 1), squares):
        if places is None:
            weights = 1 / np.where(variances > 0, variances, np.inf)
            common = (weights * units) @ sums / (weights @ units**2 or 1.0)
            statistics.append(weights @ (sums - common * units) ** 2)
        else:
            centred = places - np.average(places, weights=units)
            statistics.append((sums @ centred) ** 2 / max(variances @ centred**2, 1e-300))
    df = np.count_nonzero(units) - 1 if places is None else 1
    return float(special.chdtrc(df, min(statistics))) if df else 1.0


def _by_labels(scores: Array, counts: Array, labels: Labels) -> float:
    rows = labels.codes >= 0
    return _p_value(scores[rows], counts[rows], labels.codes[rows]) if rows.any() else 1.0


def _test(data: LifeData, scores: Array, suspect: Suspect) -> tuple[Kind, float, Array] | None:
    """What kind of column it is, its p-value, and its rows sorted into a few classes. None if it is to be skipped."""
    labels, numbers, failed = suspect.labels, suspect.numbers, ~data.is_suspended
    if labels and len(labels.names) > MOST_LABELS:
        if not failed.all() and not (labels.codes[~failed] >= 0).any():
            return None
        return "part", _by_labels(scores, data.counts, labels), np.zeros(len(failed), int)
    if labels and not failed.all() and not np.intersect1d(labels.codes[failed], labels.codes[~failed]).size:
        # No suspension shares a value with a failure, so the column tells the status, and perhaps the mode.
        modes = labels.among(failed)
        if len(modes.names) < 2:
            return None
        return "mode", _by_labels(_ranks(data.last_seen, data.counts * failed), data.counts, modes), modes.codes
    tests = []
    if numbers is not None:
        rows = ~np.isnan(numbers)
        if rows.sum() < 3 or np.ptp(numbers[rows]) == 0 or (not failed.all() and not (rows & ~failed).any()):
            return None
        ranks, time_ranks = (_ranks(values[rows], data.counts[rows]) for values in (numbers, data.last_seen))
        if np.ptp(time_ranks) and abs(np.corrcoef(ranks, time_ranks)[0, 1]) > _RESTATES:
            return None
        tests.append(_p_value(scores[rows], data.counts[rows], np.arange(len(ranks)), ranks))
        if labels is None or len(labels.names) > _FEW_LEVELS:
            classes = np.full(len(numbers), -1)
            classes[rows] = ranks * _FEW_LEVELS
            return "number", tests[0], classes
    if labels is None or len(labels.names) < 2:
        return None
    tests.append(_by_labels(scores, data.counts, labels))
    is_mode = (
        any(word in suspect.column.casefold() for word in ("mode", "cause"))
        and "model" not in suspect.column.casefold()
    )
    return "mode" if is_mode else "group", min(tests) * len(tests), labels.codes


def _splits(data: LifeData, classes: Array, dip: float) -> bool:
    """Whether knowing a failure's class removes two thirds of the errors in guessing its side of the dip."""
    sides = [(data.upper <= dip) & (classes >= 0), (data.lower >= dip) & (classes >= 0)]
    early, late = (np.bincount(classes[rows], data.counts[rows], classes.max() + 1) for rows in sides)
    return bool(np.minimum(early, late).sum() <= min(early.sum(), late.sum()) / 3)


def explain(data: LifeData, suspects: Sequence[Suspect], dip: float | None = None) -> list[Explanation]:
    """The columns on which life depends, strongest first. `dip` lies between the two peaks, if there are two."""
    if not suspects or data.failed_units < 2:
        return []
    scores, tested = _scores(data), {}
    for suspect in suspects:
        checkpoint()
        if outcome := _test(data, scores, suspect):
            tested[suspect.column] = outcome
    explanations = [
        Explanation(column, kind, p_value * len(tested), dip is not None and _splits(data, classes, dip))
        for column, (kind, p_value, classes) in tested.items()
        if p_value * len(tested) < _LEVEL
    ]
    return sorted(explanations, key=lambda explanation: explanation.p_value)

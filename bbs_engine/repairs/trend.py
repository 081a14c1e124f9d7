"""Whether systems are getting worse or better. Only the order of the gaps between repairs decides."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from ..data.histories import Histories
from ..inference.significance import LEVEL
from ..numerics.arrays import Array, places_within

Direction = Literal["worsening", "improving", "rate_changes", "unclear"]

_FEWEST_FOR_ROBUST = 10
_SIMULATIONS, _LARGEST_SIMULATED, _MOST_TESTED = 1999, 400, 2_000_000


@dataclass(frozen=True)
class Test:
    statistic: float
    df: int | None
    p_value: float

    @property
    def rejects(self) -> bool:
        return self.p_value < LEVEL


def _normal_test(total: float, variance: float) -> Test | None:
    if not variance > 0:
        return None
    z = total / math.sqrt(variance)
    return Test(z, None, float(2 * special.ndtr(-abs(z))))


@dataclass(frozen=True)
class Trend:
    """A test is None where the data do not allow it. The first two assume Poisson repairs, and often mislead."""

    laplace: Test | None
    mil_hdbk_189: Test | None
    robust: Test | None
    gap_order: Test | None

    @property
    def direction(self) -> Direction:
        if self.gap_order and self.gap_order.rejects:
            return "worsening" if self.gap_order.statistic > 0 else "improving"
        return "rate_changes" if self.robust and self.robust.rejects else "unclear"


def free_counts(histories: Histories) -> Array:
    """Each event's repairs, less the one that ends a failure-terminated record: its age was not left to chance."""
    return histories.counts - histories.ends_record


def find_trend(histories: Histories) -> Trend:
    counts, start, end = free_counts(histories), histories.starts[histories.owners], histories.ends[histories.owners]
    # In units of the longest record, so that no square can overflow.
    longest, total = histories.ends.max(), int(counts.sum())
    lateness = histories.by_system(counts * (histories.ages - (start + end) / 2) / longest)
    statistic = float(2 * counts @ np.log((end - start) / (histories.ages - start)))
    tail = min(special.chdtr(2 * total, statistic), special.chdtrc(2 * total, statistic))
    is_fleet = histories.systems >= _FEWEST_FOR_ROBUST
    return Trend(
        _normal_test(float(lateness.sum()), float(counts @ ((end - start) / longest) ** 2) / 12),
        Test(statistic, 2 * total, float(2 * tail)) if total else None,
        _normal_test(float(lateness.sum()), float(lateness @ lateness)) if is_fleet else None,
        _gap_order(histories.merged),
    )


def has_known_gap(histories: Histories) -> Array:
    """Whether each event ends a whole gap. The first of a system that was not watched from new does not."""
    return ~(histories.is_first & (histories.starts[histories.owners] > 0))


def _gap_order(histories: Histories) -> Test | None:
    """Lewis and Robinson's statistic, with its exact variance when each system's gaps are shuffled."""
    whole = has_known_gap(histories)
    owners, gaps = histories.owners[whole], histories.gaps[whole] / histories.ends.max()
    sizes = np.bincount(owners, minlength=histories.systems)
    deviations = gaps - (np.bincount(owners, gaps, histories.systems) / np.maximum(sizes, 1))[owners]
    deviations[np.abs(deviations) < 1e-12] = 0.0
    total = float(((sizes[owners] - 1) / 2 - places_within(owners)) @ deviations)
    return _normal_test(total, float((sizes * (sizes + 1) / 12)[owners] @ deviations**2))


def unbiased_shape(histories: Histories) -> float:
    """Of the power law. It needs every system to be watched from new."""
    counts = free_counts(histories)
    logs = float(counts @ np.log(histories.ends[histories.owners] / histories.ages))
    return (counts.sum() - 1) / logs if not histories.starts.any() and counts.sum() > 1 and logs > 0 else math.nan


def cramer_von_mises(histories: Histories) -> Test | None:
    """Whether the power law fits. The statistic's law depends only on the number of repairs, and is simulated."""
    counts = free_counts(histories)
    if math.isnan(unbiased_shape(histories)) or not 3 <= counts.sum() <= _MOST_TESTED:
        return None

    def distances(ratios: Array) -> Array:
        size, logs = ratios.shape[-1], np.log(np.sort(ratios))
        shapes = (size - 1) / -logs.sum(axis=-1, keepdims=True)
        return 1 / (12 * size) + ((np.exp(shapes * logs) - (np.arange(size) + 0.5) / size) ** 2).sum(axis=-1)

    ratios = np.repeat(histories.ages / histories.ends[histories.owners], counts.astype(int))
    statistic = float(distances(ratios))
    drawn = distances(1 - np.random.default_rng(0).random((_SIMULATIONS, min(len(ratios), _LARGEST_SIMULATED))))
    return Test(statistic, None, float(1 + (drawn >= statistic).sum()) / (_SIMULATIONS + 1))

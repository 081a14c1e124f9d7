"""Running summaries, whose memory does not grow with the number of replications."""

import math
from dataclasses import dataclass

import numpy as np

from ..numerics.arrays import Array


@dataclass(frozen=True)
class Average:
    count: int = 0
    mean: float = math.nan
    squares: float = 0.0  # the sum of squared deviations

    @classmethod
    def of(cls, values: Array | list[float]) -> "Average":
        """NaN stands for no value."""
        known = np.asarray(values, dtype=float)
        known = known[np.isfinite(known)]
        return cls(len(known), float(known.mean()), float(((known - known.mean()) ** 2).sum())) if len(known) else cls()

    def __add__(self, other: "Average") -> "Average":
        if not (self.count and other.count):
            return self if self.count else other
        count, gap = self.count + other.count, other.mean - self.mean
        return Average(
            count,
            self.mean + gap * other.count / count,
            self.squares + other.squares + gap * gap * self.count * other.count / count,
        )

    @property
    def error(self) -> float:
        """The Monte Carlo standard error of the mean."""
        return math.sqrt(self.squares / (self.count - 1) / self.count) if self.count > 1 else math.nan


_RATIO_EDGES = np.geomspace(1e-4, 200, 2001)


def ratio_counts(ratios: Array) -> Array:
    """A histogram of log ratios in bins of 0.7%, from which a median can be read."""
    with np.errstate(all="ignore"):
        return np.bincount(
            np.searchsorted(_RATIO_EDGES, np.log(ratios[~np.isnan(ratios)])), minlength=len(_RATIO_EDGES) + 1
        )


def median_ratio(counts: Array) -> float:
    if not counts.sum():
        return math.nan
    slot = int(np.searchsorted(np.cumsum(counts), counts.sum() / 2))
    return (
        math.inf
        if slot == len(_RATIO_EDGES)
        else math.exp(math.sqrt(_RATIO_EDGES[max(slot - 1, 0)] * _RATIO_EDGES[slot]))
    )

"""The units of each part that are still running, and how many of them a curve expects to fail."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..decisions.fleet import chances_between
from ..distributions import Distribution
from ..numerics.arrays import Array, places_within

_CLASSES = 8


@dataclass(frozen=True, eq=False)
class Service:
    """`counts[i]` units of part `owners[i]` will pass from age `starts[i]` to `ends[i]`. The rows are in that order."""

    size: int  # how many parts there are
    owners: Array
    starts: Array
    ends: Array
    counts: Array

    @classmethod
    def of(cls, size: int, owners: Array, ages: Array, counts: Array, horizon: float, warranty: float) -> "Service":
        rows = np.flatnonzero(ages < warranty)
        rows = rows[np.lexsort((ages[rows], owners[rows]))]
        return cls(size, owners[rows], ages[rows], np.minimum(ages[rows] + horizon, warranty), counts[rows])

    def select(self, parts: list[int]) -> "Service":
        """Those parts alone, numbered by their place in the list."""
        places = np.full(self.size, -1)
        places[parts] = np.arange(len(parts))
        rows = np.flatnonzero(places[self.owners] >= 0)
        rows = rows[np.argsort(places[self.owners[rows]], kind="stable")]
        return Service(len(parts), places[self.owners[rows]], self.starts[rows], self.ends[rows], self.counts[rows])

    def total(self, by_unit: Array | float) -> Array:
        return np.bincount(self.owners, self.counts * by_unit, self.size)

    @cached_property
    def units(self) -> Array:
        return self.total(1.0)

    def expected(self, by_row: Distribution) -> Array:
        """`by_row` holds a distribution for each row."""
        return self.total(chances_between(by_row, self.starts, self.ends))

    @cached_property
    def classes(self) -> tuple[Array, Array, Array]:
        """Starts, ends and shares [part, class], with each part's ages pooled into a few classes."""
        rows = np.bincount(self.owners, minlength=self.size)
        cells = self.owners * _CLASSES + places_within(self.owners) * _CLASSES // rows[self.owners]
        counts, starts, ends = (
            np.bincount(cells, self.counts * values, self.size * _CLASSES).reshape(-1, _CLASSES)
            for values in (1.0, self.starts, self.ends)
        )
        divisor = np.maximum(counts, 1)
        return starts / divisor, ends / divisor, counts / np.maximum(self.units, 1)[:, None]

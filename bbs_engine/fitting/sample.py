"""Life data laid out for the likelihood: grouped by kind of row, in units of a reference time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal
from weakref import proxy

import numpy as np

from ..data.exposure import Moments
from ..data.life_data import LifeData
from ..distributions.declaration import Times
from ..distributions.sketch import Sketch, sketch_of
from ..numerics.arrays import Array, take_rows

Kind = Literal["exact", "suspended", "left", "interval", "entry"]

# Arrays of about this size stay in the processor's cache, and bound the memory of a fit.
BLOCK = 16_384
# Above this many rows a group is binned for the first, wide stage of a search.
_COARSE_FROM = 320


@dataclass(frozen=True)
class Group:
    """Rows of one kind. The arrays are flat for one data set, and [data set, row] for a stack of them."""

    kind: Kind
    times: Times
    counts: Array
    ends: Times | None = None  # the upper ends of intervals
    levels: Array | None = None  # of the covariates

    def take(self, data_sets: Array) -> "Group":
        if self.counts.ndim == 1:
            return self
        return Group(
            self.kind,
            self.times.take(data_sets),
            take_rows(self.counts, data_sets),
            self.ends and self.ends.take(data_sets),
            None if self.levels is None else take_rows(self.levels, data_sets),
        )

    @cached_property
    def moments(self) -> list[Moments]:
        """Under changing stress, the likelihood keeps here where the times and the ends fall in the profiles."""
        return []

    @cached_property
    def blocks(self) -> list["Group"]:
        if self.counts.ndim == 2 or len(self.counts) <= BLOCK:
            return [self]
        spans = [slice(start, start + BLOCK) for start in range(0, len(self.counts), BLOCK)]
        return [
            Group(
                self.kind,
                Times(self.times.values[span]),
                self.counts[span],
                self.ends and Times(self.ends.values[span]),
                None if self.levels is None else self.levels[span],
            )
            for span in spans
        ]

    def pooled(self, cells: Array) -> "Group":
        """One row for each distinct value of `cells`, at the geometric mean of the rows in it."""
        if self.levels is not None:
            cells = np.unique(cells, return_inverse=True)[1] * (int(self.levels.max()) + 1) + self.levels
        _, first, which = np.unique(cells, return_index=True, return_inverse=True)
        if len(first) == len(cells):
            return self
        counts = np.bincount(which, self.counts)

        def mean(times: Times) -> Times:
            excess = np.bincount(which, self.counts * (times.log - times.log[first][which])) / counts
            return Times(times.values[first] * np.exp(excess))

        levels = None if self.levels is None else self.levels[first]
        return Group(self.kind, mean(self.times), counts, self.ends and mean(self.ends), levels)

    def without_ties(self) -> "Group":
        if self.ends is not None:
            return self.pooled(self.times.values + 1j * self.ends.values)
        ordered = np.sort(self.times.values)
        return self.pooled(self.times.values) if (ordered[1:] == ordered[:-1]).any() else self

    def coarse(self) -> "Group":
        if len(self.counts) <= _COARSE_FROM:
            return self
        if self.ends is None:
            return self.pooled(_bins(self.times.log, 110 if self.levels is None else 400))
        return self.pooled(_bins(self.times.log, 16) * 1000 + _bins(self.ends.log, 16))


def _bins(logs: Array, count: int) -> Array:
    """Bins that are narrow both where rows are dense and where they are sparse, with the extremes alone."""
    ordered = np.sort(logs)
    tail = np.unique(np.geomspace(1, max(len(logs) / count, 2), count // 8).astype(int))
    ranks = np.concatenate([np.linspace(0, len(logs) - 1, count).astype(int), tail, len(logs) - tail])
    return np.searchsorted(np.union1d(ordered[ranks], np.linspace(ordered[0], ordered[-1], count)), logs, "right")


class Sample:
    def __init__(self, data: LifeData, groups: list[Group], reference: float) -> None:
        self.data = data
        self.groups = groups
        self.reference = reference

    @staticmethod
    def of(data: LifeData) -> "Sample":
        return data.derived(_sample_within)

    @staticmethod
    def owning(data: LifeData) -> "Sample":
        """As `of`, for data that nothing else keeps alive."""
        return Sample(data, *_grouped(data))

    def rebase(self, reference: float) -> None:
        """Measures the times in another reference time. Call it before anything else."""
        factor, self.reference = self.reference / reference, reference
        self.groups = [
            Group(g.kind, Times(g.times.values * factor), g.counts, g.ends and Times(g.ends.values * factor))
            for g in self.groups
        ]

    @cached_property
    def latest(self) -> float:
        return float(self.data.last_seen.max()) / self.reference

    @cached_property
    def log_unit(self) -> float:
        """What measuring densities in the reference time adds to the log-likelihood."""
        exact = self.groups[0].counts.sum() if self.groups[0].kind == "exact" else 0.0
        return float(exact * np.log(self.reference))

    @cached_property
    def rows(self) -> int:
        return sum(len(group.counts) for group in self.groups)

    @cached_property
    def merged(self) -> "Sample":
        """The same likelihood from fewer rows."""
        return _Merged(self.data, [group.without_ties() for group in self.groups], self.reference)

    @cached_property
    def coarse(self) -> "Sample":
        """Nearly the same likelihood from a few hundred rows."""
        if all(len(group.counts) <= _COARSE_FROM for group in self.groups):
            return self
        return Sample(self.data, [group.coarse() for group in self.groups], self.reference)

    @cached_property
    def sketch(self) -> Sketch:
        return sketch_of([self])[0]

    @cached_property
    def scatter(self) -> float:
        """The standard deviation of the logs of the recorded times: the yardstick for a guess at an unseen time."""
        watched = [group for group in self.groups if group.kind != "entry"]
        logs = np.concatenate([group.times.log for group in watched])
        counts = np.concatenate([group.counts for group in watched])
        deviations = logs - np.average(logs, weights=counts)
        return float(np.sqrt(np.average(deviations**2, weights=counts))) if np.ptp(logs) else 1.0


class _Merged(Sample):
    @property
    def merged(self) -> Sample:
        return self


def _sample_within(data: LifeData) -> Sample:
    """The data keep this sample, so it refers back to them weakly, and both are freed at once."""
    return Sample(proxy(data), *_grouped(data))


def _grouped(data: LifeData) -> tuple[list[Group], float]:
    kinds: list[tuple[Kind, Array, Array, Array | None]] = [
        ("exact", data.is_exact, data.lower, None),
        ("suspended", data.is_suspended, data.lower, None),
    ]
    if data.has_inspections:
        left = data.is_left_censored & (data.entry == 0)
        between = ~(data.is_exact | data.is_suspended | left)
        kinds += [
            ("left", left, data.upper, None),
            ("interval", between, np.maximum(data.lower, data.entry), data.upper),
        ]
    if data.has_entry:
        kinds.append(("entry", data.entry > 0, data.entry, None))
    parts = []
    for kind, which, times, ends in kinds:
        rows = np.flatnonzero(which)
        if len(rows):
            levels = data.covariates.levels.take(rows) if data.covariates else None
            ends = None if ends is None else ends.take(rows)
            parts.append((kind, times.take(rows), data.counts.take(rows), ends, levels))
    failures = [(times, counts) for kind, times, counts, *_ in parts if kind not in ("suspended", "entry")]
    log_total = sum(np.einsum("i,i", np.log(times), counts) for times, counts in failures)
    reference = float(np.exp(log_total / max(data.failed_units, 1)))
    groups = [
        Group(kind, Times(times / reference), counts, None if ends is None else Times(ends / reference), levels)
        for kind, times, counts, ends, levels in parts
    ]
    return groups, reference


def stacked(samples: Sequence[Sample]) -> list[Group]:
    """The groups of many data sets as rectangles, padded with rows that hold no units."""
    if all(sample is samples[0] for sample in samples):
        return samples[0].groups
    by_kind: dict[Kind, dict[int, Group]] = {}
    for index, sample in enumerate(samples):
        for group in sample.groups:
            by_kind.setdefault(group.kind, {})[index] = group
    return [
        _rectangle([members.get(index) or _empty(kind, sample) for index, sample in enumerate(samples)])
        for kind, members in by_kind.items()
    ]


def _empty(kind: Kind, sample: Sample) -> Group:
    """A row with no units. It is never multiplied away unless it is finite, so it sits where there is probability."""
    is_survival = kind in ("suspended", "entry")
    age = np.array([1.0 if is_survival else sample.sketch.times[len(sample.sketch.times) // 2]])
    ends = Times(age * np.exp(sample.scatter)) if kind == "interval" else None
    return Group(kind, Times(age), np.zeros(1), ends, np.zeros(1, int) if sample.data.covariates else None)


def _rectangle(groups: Sequence[Group]) -> Group:
    """A short group is padded with copies of its last row."""
    sizes = np.array([[len(group.counts)] for group in groups])
    places = np.arange(sizes.max())
    rows = np.cumsum(sizes)[:, None] - sizes + np.minimum(places, sizes - 1)
    # NumPy loops fastest along the axis that is contiguous, so that should be the long one.
    order: Literal["C", "F"] = "F" if len(places) ** 2 < BLOCK else "C"

    def laid_out(parts: Sequence[Array], factor: Array | float = 1.0) -> Array:
        return np.asarray(np.concatenate(parts)[rows] * factor, order=order)

    ends = [group.ends.values for group in groups if group.ends is not None]
    levels = [group.levels for group in groups if group.levels is not None]
    times, counts = [group.times.values for group in groups], [group.counts for group in groups]
    return Group(
        groups[0].kind,
        Times(laid_out(times)),
        laid_out(counts, places < sizes),
        Times(laid_out(ends)) if ends else None,
        laid_out(levels, 1) if levels else None,
    )

"""Life data laid out for the likelihood: grouped by kind of row, in units of a reference time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal
from weakref import proxy

import numpy as np

from ..data.life_data import LifeData
from ..distributions.declaration import Times
from ..numerics.arrays import Array

Kind = Literal["exact", "suspended", "left", "interval", "entry"]

# Arrays of about this size stay in the processor's cache, and bound the memory of a fit.
BLOCK = 16_384
# Above this many rows a group is binned for the first, wide stage of a search.
_COARSE_FROM = 320
_MOST_GAPS = 36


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
            self.kind, self.times.take(data_sets), self.counts[data_sets], self.ends and self.ends.take(data_sets)
        )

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


@dataclass(frozen=True)
class Sketch:
    """A rough probability plot, good enough to start a search from."""

    times: Array
    shares: Array  # of the failures
    masses: Array  # of the whole population
    failed: Array
    gaps: Array  # times between failures, where a density could dip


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
        return _sketch(self) if self.coarse is self else self.coarse.sketch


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


def _scatter(sample: Sample) -> float:
    """The standard deviation of the logs of the recorded times: the yardstick for every guess at an unseen time."""
    watched = [group for group in sample.groups if group.kind != "entry"]
    logs = np.concatenate([group.times.log for group in watched])
    counts = np.concatenate([group.counts for group in watched])
    deviations = logs - np.average(logs, weights=counts)
    return float(np.sqrt(np.average(deviations**2, weights=counts))) if np.ptp(logs) else 1.0


def _sketch(sample: Sample) -> Sketch:
    """A product-limit estimate, with each inspected failure put inside its interval."""
    failures, others = [], [np.zeros((2, 0))]
    for group in sample.groups:
        times = group.times.values
        if group.kind in ("suspended", "entry"):
            others.append(np.array([times, group.counts if group.kind == "suspended" else -group.counts]))
        elif group.ends is not None:
            failures.append(np.array([(times + group.ends.values) / 2, group.counts]))
        else:
            earlier = np.exp(-_scatter(sample) / 2) if group.kind == "left" else 1.0
            failures.append(np.array([times * earlier, group.counts]))
    failure_times, failure_counts = np.concatenate(failures, axis=1)
    times, which = np.unique(failure_times, return_inverse=True)
    counts = np.bincount(which, failure_counts)
    other_times, other_counts = np.concatenate(others, axis=1)
    leaving = np.bincount(np.searchsorted(times, other_times, "right"), other_counts, len(times) + 1)
    at_risk = np.maximum(np.cumsum((leaving[1:] + counts)[::-1])[::-1], counts)
    surviving = np.concatenate([[1.0], np.cumprod(1 - counts / (at_risk + 0.3))])
    failed = np.clip(1 - (surviving[1:] + surviving[:-1]) / 2, 1e-14, 1 - 1e-10)
    masses = np.maximum(-np.diff(surviving), 1e-14)
    return Sketch(times, counts / counts.sum(), masses, failed, _gaps(times, 1 - surviving[1:-1], sample))


def _gaps(times: Array, failed_before: Array, sample: Sample) -> Array:
    middles = np.sqrt(times[1:] * times[:-1])
    widths = np.log(times[1:] / times[:-1])
    widest = np.argsort(-widths * failed_before * (1 - failed_before))
    # An inspected failure has no exact time, so a dip can lie anywhere along the way, even on top of it.
    split, shares = (widest[:8], [0.0, 0.25, 0.75]) if sample.data.has_inspections else (widest[:3], [0.2, 0.8])
    off_centre = times[split] * np.exp(np.outer(shares, widths[split]))
    if len(middles) > _MOST_GAPS:
        even = np.arange(_MOST_GAPS // 3) * (len(middles) - 1) // (_MOST_GAPS // 3 - 1)
        kept = np.zeros(len(middles), bool)
        kept[widest[: 2 * _MOST_GAPS // 3]] = kept[even] = True
        middles = middles[kept]
    stride = np.log(times[-1] / times[0]) / 4 or _scatter(sample)
    beyond = [
        times[-1] * np.exp(stride / 2),
        max(sample.latest, times[-1]) * np.exp(stride),
        times[0] * np.exp(-stride / 2),
    ]
    return np.concatenate([middles, off_centre.ravel(), beyond, _between_inspections(sample)])


def _between_inspections(sample: Sample) -> Array:
    """Times between neighbouring inspections and before the first, where a dip leaves no trace in the sketch."""
    inspected = [group for group in sample.groups if group.kind in ("left", "interval")]
    if not inspected:
        return np.empty(0)
    looks = [times.log for group in inspected for times in (group.times, group.ends) if times is not None]
    logs = np.unique(np.concatenate([*looks, *(g.times.log for g in sample.groups if g.kind == "suspended")]))
    logs = logs[np.unique(np.linspace(0, len(logs) - 1, _MOST_GAPS).astype(int))]
    inside = logs[:-1] + np.outer([0.1, 0.5, 0.9], np.diff(logs))
    return np.exp(np.concatenate([inside.ravel(), logs[0] - _scatter(sample) * np.array([0.1, 0.3, 0.6, 1, 2])]))


def stacked(samples: Sequence[Sample]) -> list[Group]:
    """The groups of many data sets as rectangles, padded with rows that hold no units."""
    if all(sample is samples[0] for sample in samples):
        return samples[0].groups
    by_kind: dict[Kind, dict[int, Group]] = {}
    for index, sample in enumerate(samples):
        for group in sample.groups:
            by_kind.setdefault(group.kind, {})[index] = group
    groups = []
    for kind, members in by_kind.items():
        shape = (len(samples), max(len(group.counts) for group in members.values()))
        # Padding is never multiplied away unless it is finite, so it sits where each data set has probability.
        padding = np.array([[sample.sketch.times[len(sample.sketch.times) // 2]] for sample in samples])
        times, counts = np.broadcast_to(padding, shape).copy(), np.zeros(shape)
        ends = times * np.exp([[_scatter(sample)] for sample in samples]) if kind == "interval" else None
        for index, group in members.items():
            size = len(group.counts)
            times[index, :size], counts[index, :size] = group.times.values, group.counts
            if ends is not None and group.ends is not None:
                ends[index, :size] = group.ends.values
        groups.append(Group(kind, Times(times), counts, None if ends is None else Times(ends)))
    return groups

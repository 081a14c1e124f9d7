"""A rough probability plot of each of many samples, good enough to start a search from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..numerics.arrays import Array, places_within

if TYPE_CHECKING:
    from ..fitting.sample import Sample

_MOST_GAPS = 36


@dataclass(frozen=True)
class Sketch:
    """The arrays are flat for one sample, and [sample, place] for many, padded with shares of 0 and gaps of NaN."""

    times: Array
    shares: Array  # of the failures
    masses: Array  # of the whole population
    failed: Array
    gaps: Array  # times between failures, where a density could dip; in order

    def __getitem__(self, sample: int) -> "Sketch":
        real, gaps = self.shares[sample] > 0, self.gaps[sample]
        times, shares, masses, failed = (a[sample][real] for a in (self.times, self.shares, self.masses, self.failed))
        return Sketch(times, shares, masses, failed, gaps[~np.isnan(gaps)])


def sketch_of(samples: Sequence["Sample"], most_gaps: int = _MOST_GAPS) -> Sketch:
    """Product-limit estimates, with each inspected failure put inside its interval."""
    samples = [sample.coarse for sample in samples]
    times, counts, leaving = _tallies(samples)
    at_risk = np.maximum(np.cumsum((leaving + counts)[:, ::-1], axis=1)[:, ::-1], counts)
    after = np.cumprod(1 - counts / (at_risk + 0.3), axis=1)
    before = np.hstack([np.ones((len(samples), 1)), after[:, :-1]])
    failed = np.clip(1 - (before + after) / 2, 1e-14, 1 - 1e-10)
    shares = counts / counts.sum(axis=1, keepdims=True)
    gaps = _gaps(times, 1 - after[:, :-1], samples, most_gaps)
    return Sketch(times, shares, np.maximum(before - after, 1e-14), failed, gaps)


def _tallies(samples: Sequence["Sample"]) -> tuple[Array, Array, Array]:
    """Each sample's distinct failure times, the failures at each, and the net units lost from watch before the next."""
    parts = []
    for index, sample in enumerate(samples):
        for group in sample.groups:
            at = group.times.values
            if group.ends is not None:
                at = (at + group.ends.values) / 2
            elif group.kind == "left":
                at = at * np.exp(-sample.scatter / 2)
            units = -group.counts if group.kind == "entry" else group.counts
            parts.append((at, units, index, group.kind in ("suspended", "entry")))
    ages, weights, indices, kinds = zip(*parts, strict=True)
    sizes = [len(at) for at in ages]
    columns = (np.repeat(kinds, sizes), np.concatenate(ages), np.repeat(indices, sizes))
    order = np.lexsort(columns)
    survived, at, owners, units = (column[order] for column in (*columns, np.concatenate(weights)))
    is_new = ~survived & np.concatenate([[True], (at[1:] != at[:-1]) | (owners[1:] != owners[:-1])])
    distinct = np.bincount(owners, is_new).astype(int)
    # Column 0 collects what happens before the first failure.
    places = np.cumsum(is_new) - (np.cumsum(distinct) - distinct)[owners]
    shape = (len(samples), distinct.max() + 1)
    cells = owners * shape[1] + places
    times, counts, leaving = (
        np.bincount(cells, values, shape[0] * shape[1]).reshape(shape)[:, 1:]
        for values in (at * is_new, units * ~survived, units * survived)
    )
    return np.maximum.accumulate(times, axis=1), counts, leaving


def _gaps(times: Array, failed_before: Array, samples: Sequence["Sample"], most: int) -> Array:
    """Of many gaps, the widest and an even spread of the others."""
    widths = np.log(times[:, 1:] / times[:, :-1])
    real, size = widths > 0, (widths > 0).sum(axis=1, keepdims=True)
    widest = np.argsort(np.where(real, -widths * failed_before * (1 - failed_before), 1.0), axis=1, kind="stable")
    ranks = np.argsort(widest, axis=1)
    kept = (ranks < 2 * most // 3) | (size <= most)
    if not kept.all():
        even = np.arange(most // 3) * np.maximum(size - 1, 0) // (most // 3 - 1)
        np.put_along_axis(kept, even, True, axis=1)
    inspected = np.array([[sample.data.has_inspections] for sample in samples])
    # An inspected failure has no exact time, so a dip can lie anywhere along the way, even on top of it.
    splits = [(0.5, kept), *((share, (ranks < 3) & ~inspected) for share in (0.2, 0.8))]
    splits += [(share, (ranks < 8) & inspected) for share in (0.0, 0.25, 0.75) if inspected.any()]
    parts = [np.where(real & wanted, times[:, :-1] * np.exp(share * widths), np.nan) for share, wanted in splits]
    first, last = times[:, 0], times[:, -1]
    stride = np.log(last / first) / 4
    for index in np.flatnonzero(stride == 0).tolist():
        stride[index] = samples[index].scatter
    latest = np.maximum([sample.latest for sample in samples], last)
    parts.append(np.column_stack([last * np.exp(stride / 2), latest * np.exp(stride), first * np.exp(-stride / 2)]))
    if inspected.any():
        looks = [_between_inspections(sample) for sample in samples]
        owners = np.repeat(np.arange(len(looks)), [len(ages) for ages in looks])
        parts.append(np.full((len(looks), max(map(len, looks))), np.nan))
        parts[-1][owners, places_within(owners)] = np.concatenate(looks)
    gaps = np.sort(np.hstack(parts), axis=1)
    return gaps[:, : (~np.isnan(gaps)).sum(axis=1).max()]


def _between_inspections(sample: "Sample") -> Array:
    """Times between neighbouring inspections and before the first, where a dip leaves no trace in the sketch."""
    inspected = [group for group in sample.groups if group.kind in ("left", "interval")]
    if not inspected:
        return np.empty(0)
    looks = [times.log for group in inspected for times in (group.times, group.ends) if times is not None]
    logs = np.unique(np.concatenate([*looks, *(g.times.log for g in sample.groups if g.kind == "suspended")]))
    logs = logs[np.unique(np.linspace(0, len(logs) - 1, _MOST_GAPS).astype(int))]
    inside = logs[:-1] + np.outer([0.1, 0.5, 0.9], np.diff(logs))
    return np.exp(np.concatenate([inside.ravel(), logs[0] - sample.scatter * np.array([0.1, 0.3, 0.6, 1, 2])]))

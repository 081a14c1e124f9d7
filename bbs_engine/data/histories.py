"""Repair histories: the ages at which each of some systems was repaired, and the ages over which it was watched."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics.arrays import Array, order_within
from ..wording import counted


@dataclass(frozen=True, eq=False)
class Histories:
    """System i is watched over the ages (starts[i], ends[i]].

    Event j is `counts[j]` repairs of system `owners[j]` at `ages[j]`, which cost `costs[j]` together. The events are
    in the order of their systems, and then of their ages. `rows` are the row numbers that the user knows.
    """

    names: tuple[str, ...]
    starts: Array
    ends: Array
    has_end: Array  # False where no end was stated, so that the record stops at its last row
    is_retired: Array
    owners: Array
    ages: Array
    counts: Array
    rows: Array
    costs: Array | None = None

    @classmethod
    def watched(cls, ends: Array, owners: Array, ages: Array) -> "Histories":
        """Of systems that were watched from new, with one repair an event."""
        order, size = order_within(owners, ages), len(ends)
        systems = (np.zeros(size), ends, np.ones(size, bool), np.zeros(size, bool))
        return cls(tuple(map(str, range(size))), *systems, owners[order], ages[order], np.ones(len(ages)), order + 1)

    @property
    def systems(self) -> int:
        return len(self.names)

    @cached_property
    def repairs(self) -> int:
        return int(self.counts.sum())

    @property
    def exposure(self) -> float:
        return float((self.ends - self.starts).sum())

    @property
    def mean_cost(self) -> float | None:
        """Of one repair, if the data give any."""
        return None if self.costs is None or not self.repairs else float(self.costs.sum()) / self.repairs

    def by_system(self, values: Array) -> Array:
        return np.bincount(self.owners, values, self.systems)

    @cached_property
    def repairs_of_each(self) -> Array:
        return self.by_system(self.counts)

    @cached_property
    def is_first(self) -> Array:
        """Whether each event is the first of its system."""
        return np.diff(self.owners, prepend=-1) != 0

    @cached_property
    def is_last(self) -> Array:
        return np.roll(self.is_first, -1)

    @cached_property
    def gaps(self) -> Array:
        """The time up to each event, from the one before it or from the start of the watch."""
        return self.ages - np.where(self.is_first, self.starts[self.owners], np.roll(self.ages, 1))

    @cached_property
    def ends_record(self) -> Array:
        """Whether each event is the one at which a failure-terminated system stops."""
        return self.is_last & ~self.has_end[self.owners] & (self.ages == self.ends[self.owners])

    @cached_property
    def merged(self) -> "Histories":
        """With the events of one system at one age as one."""
        is_new = self.is_first | (self.gaps > 0)
        if is_new.all():
            return self
        firsts = np.flatnonzero(is_new)
        costs = None if self.costs is None else np.add.reduceat(self.costs, firsts)
        return replace(self.with_events(firsts), counts=np.add.reduceat(self.counts, firsts), costs=costs)

    def with_events(self, which: Array) -> "Histories":
        """Every system, and the same watch, with only these events."""
        owners, ages, counts, rows = (column[which] for column in (self.owners, self.ages, self.counts, self.rows))
        costs = None if self.costs is None else self.costs[which]
        return replace(self, owners=owners, ages=ages, counts=counts, rows=rows, costs=costs)

    def with_systems(self, kept: Array) -> "Histories":
        chosen = self.with_events(kept[self.owners])
        return replace(
            chosen,
            names=tuple(name for name, is_kept in zip(self.names, kept.tolist(), strict=True) if is_kept),
            **{name: getattr(self, name)[kept] for name in ("starts", "ends", "has_end", "is_retired")},
            owners=(np.cumsum(kept) - 1)[chosen.owners],
        )

    def in_other_unit(self, old_size: float, new_size: float) -> "Histories":
        starts, ends, ages = (times * old_size / new_size for times in (self.starts, self.ends, self.ages))
        return replace(self, starts=starts, ends=ends, ages=ages)

    def fingerprint(self) -> Array:
        """Equal for equal histories, whatever their systems are called."""
        return np.concatenate([np.sort(self.starts), np.sort(self.ends), np.sort(self.ages), np.sort(self.counts)])

    def tally(self) -> dict[str, float]:
        stopped = int(self.ends_record.sum())
        return {
            "systems": self.systems,
            "repairs": self.repairs,
            "exposure": self.exposure,
            "failure_terminated": stopped,
        }

    def summary(self) -> str:
        """For example "41 systems: 48 repairs; 3 retired"."""
        counts = {"retired": self.is_retired.sum(), "watched from a later age": np.count_nonzero(self.starts)}
        remarks = "".join(f"; {count:,} {words}" for words, count in counts.items() if count)
        return f"{counted(self.systems, 'system')}: {counted(self.repairs, 'repair')}{remarks}"

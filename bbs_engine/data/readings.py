"""Readings of degradation: something that was measured on each of some items as they aged."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..numerics.arrays import Array
from ..wording import counted


@dataclass(frozen=True, eq=False)
class Readings:
    """Reading j is `values[j]`, of item `owners[j]` at the age `times[j]`. They are in order of item, then of age."""

    names: tuple[str, ...]
    owners: Array
    times: Array
    values: Array
    rows: Array  # the row numbers that the user knows

    @classmethod
    def of_grid(cls, times: Array, values: Array) -> "Readings":
        """`values` has a row for each item, and a column for each of the `times`."""
        owners, names = np.repeat(np.arange(len(values)), len(times)), tuple(str(i + 1) for i in range(len(values)))
        return cls(names, owners, np.tile(times, len(values)), values.ravel(), np.arange(values.size) + 2)

    @property
    def items(self) -> int:
        return len(self.names)

    @property
    def are_repeated(self) -> bool:
        return len(self.times) > self.items

    @cached_property
    def is_first(self) -> Array:
        return np.diff(self.owners, prepend=-1) != 0

    @cached_property
    def is_last(self) -> Array:
        return np.diff(self.owners, append=-1) != 0

    def by_item(self, values: Array) -> Array:
        return np.bincount(self.owners, values, self.items)

    def select(self, which: Array) -> "Readings":
        """Items that are left with no reading go."""
        kept, owners = np.unique(self.owners[which], return_inverse=True)
        names = tuple(self.names[item] for item in kept)
        return Readings(names, owners, self.times[which], self.values[which], self.rows[which])

    def one_an_item(self) -> "Readings":
        """With each reading as a specimen of its own."""
        return replace(self, names=tuple(self.names[item] for item in self.owners), owners=np.arange(len(self.times)))

    def in_other_unit(self, old_size: float, new_size: float) -> "Readings":
        return replace(self, times=self.times * old_size / new_size)

    def fingerprint(self) -> Array:
        cells = np.column_stack([self.times, self.values, np.bincount(self.owners)[self.owners]])
        return cells[np.lexsort(cells.T)]

    def tally(self) -> dict[str, int]:
        return {"items": self.items, "readings": len(self.times)}

    def summary(self) -> str:
        return f"{counted(len(self.times), 'reading')} of {counted(self.items, 'item')}"

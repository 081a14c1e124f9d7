"""A column of cells, each a number, a text or empty."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ...numerics.arrays import Array

# A number, a text, or "" for an empty cell.
Cell: TypeAlias = float | str


def spell(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    short = f"{cell + 0.0:.15g}"
    return short if float(short) == cell else repr(cell)


def key_of(cell: Cell) -> str:
    """What makes two cells the same value: letter case and stray spaces do not matter."""
    return " ".join(spell(cell).split()).casefold()


@dataclass(frozen=True, eq=False)
class Column:
    """`numbers` is NaN where a cell is not a number. `codes` point into `labels`, and are −1 where it is not text.

    A cell such as 007 or 1.10 can be both: a number to compute with, and a text that names a group.
    """

    name: str
    numbers: Array
    codes: Array
    labels: tuple[str, ...] = ()

    @classmethod
    def of(cls, name: str, cells: Iterable[Cell]) -> "Column":
        labels: dict[str, int] = {"": -1}
        numbers, codes = [], []
        for cell in cells:
            is_text = isinstance(cell, str)
            numbers.append(np.nan if is_text else cell)
            codes.append(labels.setdefault(cell, len(labels) - 1) if isinstance(cell, str) else -1)
        return cls(name, np.array(numbers, dtype=float), np.array(codes, dtype=np.int32), tuple(labels)[1:])

    @classmethod
    def of_numbers(cls, name: str, numbers: Array) -> "Column":
        return cls(name, numbers, np.full(len(numbers), -1, np.int32))

    def __getitem__(self, index: int | np.integer) -> Cell:
        if self.codes[index] >= 0:
            return self.labels[self.codes[index]]
        number = float(self.numbers[index])
        return "" if number != number else number

    def equals(self, other: "Column") -> bool:
        is_same_text = self.labels == other.labels and np.array_equal(self.codes, other.codes)
        return is_same_text and np.array_equal(self.numbers, other.numbers, equal_nan=True)

    def select(self, rows: Array | slice) -> "Column":
        return Column(self.name, self.numbers[rows], self.codes[rows], self.labels)

    def followed_by(self, other: "Column") -> "Column":
        codes = np.where(other.codes < 0, -1, other.codes + len(self.labels)).astype(np.int32)
        return Column(
            self.name,
            np.concatenate([self.numbers, other.numbers]),
            np.concatenate([self.codes, codes]),
            self.labels + other.labels,
        )

    def by_label(self, function: Callable[[str], object], otherwise: object) -> Array:
        """`function` of each text cell, computed once for each distinct text."""
        return np.array([*map(function, self.labels), otherwise])[self.codes]

    @property
    def by_value(self) -> "Column":
        """The same column with its numbers as numbers only, so that 1.0 and 1 are alike."""
        if not self.labels or not (spelled := (self.codes >= 0) & ~np.isnan(self.numbers)).any():
            return self
        codes = np.where(spelled, -1, self.codes)
        kept = np.flatnonzero(np.bincount(codes + 1, minlength=len(self.labels) + 1)[1:])
        renumbered = np.full(len(self.labels) + 1, -1, np.int32)
        renumbered[kept] = np.arange(len(kept))
        return Column(self.name, self.numbers, renumbered[codes], tuple(self.labels[code] for code in kept))

    def keys_of(self, text: str, value: Cell) -> list[str]:
        """The keys of the cells that are spelled as `text`, or else of those that equal `value`."""
        if key_of(text) in self.categories[0]:
            return [key_of(text)]
        rows = np.flatnonzero(self.numbers == value) if isinstance(value, float) else np.empty(0, int)
        return [list(self.categories[0])[slot] for slot in np.unique(self.categories[1][rows])]

    @cached_property
    def is_blank(self) -> Array:
        return np.isnan(self.numbers) & (self.codes < 0) if self.labels else np.isnan(self.numbers)

    @cached_property
    def categories(self) -> tuple[dict[str, str], Array]:
        """The distinct values, as key → spelling, and the position of each row's value among them."""
        ones = self.numbers == 1
        if not self.labels and 0 < np.count_nonzero(ones) == len(ones) - np.count_nonzero(self.numbers == 0) < len(
            ones
        ):
            return {"0": "0", "1": "1"}, ones.astype(np.intp)  # the usual status, with no sorting
        is_number = ~np.isnan(self.numbers) & (self.codes < 0)
        values, which = np.unique(self.numbers[is_number], return_inverse=True)
        cells: list[Cell] = ["", *self.labels, *values.tolist()]
        slots = self.codes.astype(np.intp) + 1
        slots[is_number] = which + 1 + len(self.labels)
        spellings: dict[str, str] = {}
        positions: dict[str, int] = {}
        renumbered = np.zeros(len(cells), np.intp)
        for slot in np.flatnonzero(np.bincount(slots, minlength=len(cells))):
            key = key_of(cells[slot])
            spellings.setdefault(key, spell(cells[slot]))
            renumbered[slot] = positions.setdefault(key, len(positions))
        return spellings, renumbered[slots]

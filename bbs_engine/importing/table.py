"""A sheet of cells as the user knows it, before any column has a meaning."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..wording import quoted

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
    """`numbers` is NaN where a cell is not a number. `codes` point into `labels`, and are −1 where it is not text."""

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

    @cached_property
    def is_blank(self) -> Array:
        return np.isnan(self.numbers) & (self.codes < 0)

    @cached_property
    def categories(self) -> tuple[dict[str, str], Array]:
        """The distinct values, as key → spelling, and the position of each row's value among them."""
        is_number = ~np.isnan(self.numbers)
        if is_number.all() and ((self.numbers == 0) | (self.numbers == 1)).all():
            cells: list[Cell] = [0.0, 1.0]
            slots = self.numbers.astype(np.intp)
        else:
            values, which = np.unique(self.numbers[is_number], return_inverse=True)
            cells = ["", *self.labels, *values.tolist()]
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


@dataclass(frozen=True, eq=False)
class Table:
    """`rows` are the row numbers in the user's file. `notes` say what the reader decided."""

    columns: tuple[Column, ...]
    rows: Array
    left_out: Array
    source: str = ""
    checksum: str = ""
    notes: tuple[str, ...] = ()
    edited: bool = False

    @classmethod
    def of(cls, columns: Sequence[Column], source: str = "") -> "Table":
        size = len(columns[0].numbers)
        return cls(tuple(columns), np.arange(2, size + 2), np.zeros(size, bool), source)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def column(self, name: str) -> Column:
        """By its name, then without regard to case or a bracketed unit, then by its number from 1."""
        tests: tuple[Callable[[int, str], bool], ...] = (
            lambda _, own: own == name,
            lambda _, own: key_of(own) == key_of(name),
            lambda _, own: key_of(own.replace("(", "[").split("[")[0]) == key_of(name),
            lambda index, _: str(index + 1) == name.strip(),
        )
        for matches in tests:
            found = [column for index, column in enumerate(self.columns) if matches(index, column.name)]
            if len(found) == 1:
                return found[0]
        raise InputError(f'There is no column "{name}". The columns are {quoted(self.names, most=20)}.')


def unique_names(names: Iterable[str]) -> list[str]:
    result: list[str] = []
    taken: set[str] = set()
    for index, given in enumerate(names):
        name = candidate = given or f"Column {index + 1}"
        copy = 1
        while candidate in taken:
            copy += 1
            candidate = f"{name} #{copy}"
        taken.add(candidate)
        result.append(candidate)
    return result

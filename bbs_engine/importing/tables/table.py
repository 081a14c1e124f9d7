"""A sheet of cells as the user knows it, before any column has a meaning."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...errors import InputError, choose
from ...numerics.arrays import Array
from ...wording import quoted
from ..cells.column import Column, key_of


@dataclass(frozen=True, eq=False)
class Table:
    """`rows` are the row numbers in the user's file. `notes` say what the reader decided.

    `reasons` says, by row number, why the reader left a row out. `title` is the text above the header.
    """

    columns: tuple[Column, ...]
    rows: Array
    left_out: Array
    source: str = ""
    checksum: str = ""
    notes: tuple[str, ...] = ()
    edited: bool = False
    reasons: Mapping[int, str] = field(default_factory=dict)
    title: str = ""

    @classmethod
    def of(cls, columns: Sequence[Column], source: str = "") -> "Table":
        size = len(columns[0].numbers)
        return cls(tuple(columns), np.arange(2, size + 2), np.zeros(size, bool), source)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def select(self, rows: Array | slice) -> "Table":
        columns = tuple(column.select(rows) for column in self.columns)
        return replace(self, columns=columns, rows=self.rows[rows], left_out=self.left_out[rows])

    def with_rows(self, numbers: Sequence[int], left_out: bool) -> "Table":
        """With the rows of these numbers left out, or used."""
        if not len(numbers):
            return self
        if absent := np.setdiff1d(numbers, self.rows).tolist():
            raise InputError(
                f"The table has no row {absent[0]}. Is it above the header?", remedies=[choose("header_row")]
            )
        return replace(self, left_out=np.where(np.isin(self.rows, numbers), left_out, self.left_out))

    def with_column(self, column: Column) -> "Table":
        """In place of the column of that name, or else after the last."""
        return replace(self, columns=tuple(({old.name: old for old in self.columns} | {column.name: column}).values()))

    def has_column(self, name: str) -> bool:
        """By name, and not by number."""
        return not name.strip().isdigit() and self._find(name) is not None

    def column(self, name: str) -> Column:
        if (column := self._find(name)) is None:
            raise InputError(f'There is no column "{name}". The columns are {quoted(self.names, most=20)}.')
        return column

    def _find(self, name: str) -> Column | None:
        """By its name, then without regard to case or a bracketed unit, then by its number from 1."""
        tests: tuple[Callable[[int, str], bool], ...] = (
            lambda _, header: header == name,
            lambda _, header: key_of(header) == key_of(name),
            lambda _, header: key_of(header.replace("(", "[").split("[")[0]) == key_of(name),
            lambda index, _: str(index + 1) == name.strip(),
        )
        for matches in tests:
            matching = [column for index, column in enumerate(self.columns) if matches(index, column.name)]
            if len(matching) == 1:
                return matching[0]
        return None


def unique_names(names: Iterable[str]) -> list[str]:
    result: list[str] = []
    used: set[str] = set()
    for index, given in enumerate(names):
        name = candidate = given or f"Column {index + 1}"
        copy = 1
        while candidate in used:
            copy += 1
            candidate = f"{name} #{copy}"
        used.add(candidate)
        result.append(candidate)
    return result

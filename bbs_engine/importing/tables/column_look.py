"""What a column seems to hold, judged by its header and a sample of its cells."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...numerics.arrays import Array
from ..cells import vocabulary
from ..cells.column import Cell, Column, key_of
from ..cells.dates import is_date, is_serial_date
from ..cells.numbers import is_infinite, is_missing, is_number_like
from ..cells.vocabulary import TRUTHS, meaning_of_word
from .table import Table

_SAMPLED_ROWS = 400


def looks_at(table: Table) -> list["ColumnLook"]:
    """A look at each column, through the first rows in use and an even spread of the others."""
    rows = np.flatnonzero(~table.left_out)
    if len(rows) > _SAMPLED_ROWS:
        rows = np.concatenate([rows[:50], rows[np.linspace(50, len(rows) - 1, _SAMPLED_ROWS).astype(int)]])
    return [ColumnLook(column, [column[row] for row in rows.tolist()], rows) for column in table.columns]


@dataclass(frozen=True)
class ColumnLook:
    column: Column
    cells: list[Cell]
    rows: Array

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def topic(self) -> str:
        return vocabulary.topic(self.name)

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if not (isinstance(cell, str) and (is_missing(cell) or is_infinite(cell)))]

    @cached_property
    def keys(self) -> set[str]:
        return set(map(key_of, self.cells))

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_number_like, self.filled)) >= len(self.filled) > 0

    @cached_property
    def is_dates(self) -> bool:
        if self.filled and vocabulary.date_topic(self.name) and self.topic not in ("lower", "upper", "time"):
            cued = set(vocabulary.tokens(self.name)) & {
                "date",
                "on",
                "service",
                "installed",
                "commissioned",
                "removed",
                "as",
            }
            if cued and all(isinstance(cell, float) and is_serial_date(cell) for cell in self.filled):
                return True
        return 2 * sum(isinstance(cell, str) and is_date(cell) for cell in self.filled) > len(self.filled)

    @cached_property
    def numbers(self) -> Array:
        return np.array([cell for cell in self.filled if isinstance(cell, float)])

    @property
    def has_gaps(self) -> bool:
        return len(self.filled) < len(self.cells) or bool(self.column.is_blank[self.rows[0] : self.rows[-1]].any())

    @property
    def is_whole(self) -> bool:
        numbers = self.numbers
        return len(numbers) == len(self.filled) > 0 and bool(((numbers >= 0) & (numbers == np.floor(numbers))).all())

    @property
    def is_rising(self) -> bool:
        return len(self.numbers) > 1 and bool((np.diff(self.numbers) > 0).all())

    @property
    def is_coded(self) -> bool:
        keys = self.keys - {""}
        return bool(keys) and (keys <= TRUTHS.keys() or keys <= {"-1", "0", "1", "2"})

    @property
    def is_serial(self) -> bool:
        steps = np.diff(self.column.numbers[: min(len(self.cells), 50)])
        return len(steps) > 1 and bool((steps == 1).all())

    @cached_property
    def status_likeness(self) -> int:
        """From 0 (none) to 4 (the header and the values both say so)."""
        keys = self.keys - {""}
        meanings = [meaning_of_word(key) for key in keys]
        headed = self.topic in ("failed", "suspended", "status")
        if not keys or self.is_dates or (self.is_numeric and len(keys) > 12):
            return 0
        if all(meanings) and (headed or "failed" in meanings or any(len(key) > 5 for key in keys)):
            return 4 if headed else 3
        if headed and self.is_coded:
            return 4 if vocabulary.coded_meaning(self.name) else 3
        wordy = any(
            meaning_of_word(word) in ("failed", "suspended")
            for key in keys
            for word in (key, *key.split())
            if len(word) > 3
        )
        if headed or wordy or {"f", "s"} <= keys:
            return 2
        if keys == {"0", "1"}:
            return 1
        few = 1 < len(self.keys) <= min(3, len(self.cells) - 1)
        return int(
            self.topic in ("", "number")
            and ((self.is_coded and (few or keys == {"0"})) or (few and not self.is_numeric))
        )

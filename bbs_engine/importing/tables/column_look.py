"""What a column holds, judged by a sample of its cells."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...numerics.arrays import Array
from ..cells import vocabulary
from ..cells.amounts import amounts_in
from ..cells.column import Cell, Column, key_of
from ..cells.dates import day_numbers, is_date, is_packed_date, is_serial_date
from ..cells.numbers import is_infinite, is_missing, is_number_like, written_time
from ..cells.periods import period_of
from ..cells.status_words import TRUTHS, meaning_of_word
from .table import Table

_SAMPLED_ROWS, _FIRST_ROWS = 400, 200
_CODES = {"-1", "0", "1", "2"}


def looks_at(table: Table) -> list["ColumnLook"]:
    """A look at each column, through the first rows in use and an even spread of the others."""
    rows = np.flatnonzero(~table.left_out)
    if len(rows) > _SAMPLED_ROWS:
        spread = np.linspace(_FIRST_ROWS, len(rows) - 1, _SAMPLED_ROWS - _FIRST_ROWS).astype(int)
        rows = np.concatenate([rows[:_FIRST_ROWS], rows[spread]])
    return [ColumnLook(table, place, rows) for place in range(len(table.columns))]


def look_at(table: Table, name: str) -> "ColumnLook":
    return looks_at(table)[table.names.index(table.column(name).name)]


@dataclass(frozen=True, eq=False)
class ColumnLook:
    """`rows` are the indexes of the sample, and `place` is the column's in the table."""

    table: Table
    place: int
    rows: Array

    @property
    def column(self) -> Column:
        return self.table.columns[self.place]

    @property
    def name(self) -> str:
        return self.column.name

    @cached_property
    def topic(self) -> str:
        """That of its header. A lone "c" heads a censoring code only if the cells are codes."""
        topic = vocabulary.topic(self.name)
        return "" if topic == "status" and len(self.name) == 1 and self.is_numeric and not self.is_coded else topic

    def says(self, words: str) -> bool:
        """Whether the header has one of these words."""
        return vocabulary.has_word(self.name, words)

    @cached_property
    def cells(self) -> list[Cell]:
        sample = self.column.select(self.rows)
        return [sample[row] if number != number else number for row, number in enumerate(sample.numbers.tolist())]

    @cached_property
    def is_filled(self) -> Array:
        return np.array([not (isinstance(c, str) and (is_missing(c) or is_infinite(c))) for c in self.cells], bool)

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell, is_filled in zip(self.cells, self.is_filled, strict=True) if is_filled]

    @cached_property
    def row_keys(self) -> list[str]:
        return list(map(key_of, self.cells))

    @cached_property
    def keys(self) -> set[str]:
        return set(self.row_keys)

    @cached_property
    def filled_keys(self) -> set[str]:
        return set(map(key_of, set(self.filled)))

    @cached_property
    def groups(self) -> Array:
        """A number for each row, the same for equal cells."""
        numbers: dict[Cell, int] = {}
        return np.array([numbers.setdefault(cell, len(numbers)) for cell in self.cells], int)

    @cached_property
    def meanings(self) -> set[str | None]:
        """What its words would mean as a status, with None for those that are unknown."""
        return set(map(meaning_of_word, self.filled_keys))

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_number_like, self.filled)) >= len(self.filled) > 0

    @cached_property
    def values(self) -> Array:
        """Each row's number, also where it has a unit or a mark, or else NaN."""
        return np.array([written_time(cell).last if isinstance(cell, str) else cell for cell in self.cells], float)

    @cached_property
    def amounts(self) -> Array:
        """Each row's number, also where the column is written with a unit such as mm or %, or else NaN."""
        is_name = any(isinstance(cell, str) and cell[0].isalpha() for cell in self.filled[:1])
        return self.values if self.is_numeric or is_name else amounts_in(Column.of("", self.cells))

    @cached_property
    def is_measured(self) -> bool:
        return not self.is_dates and (self.is_numeric or 2 * np.isfinite(self.amounts).sum() > len(self.filled))

    @cached_property
    def numbers(self) -> Array:
        return self.values[~np.isnan(self.values)]

    @cached_property
    def has_marks(self) -> bool:
        """Whether it has cells such as "410 h", "780+" or "120:30"."""
        return self.is_numeric and len(self.numbers) > sum(isinstance(cell, float) for cell in self.cells)

    @cached_property
    def may_be_dates(self) -> bool:
        """Whether its numbers could all be dates of this century, as spreadsheets store them."""
        numbers = self.numbers
        return len(numbers) == len(self.filled) > 0 and bool(((numbers > 36_500) & (numbers < 55_000)).all())

    @cached_property
    def is_dates(self) -> bool:
        numbers = self.numbers
        if len(numbers) == len(self.filled) > 0 and not self.has_marks and not vocabulary.unit_of(self.name):
            is_dated = self.says("date on service installed commissioned removed as") and self.topic != "time"
            if is_dated and is_serial_date(numbers).all():
                return True
            if is_packed_date(numbers).all() and (self.says("date") or bool(vocabulary.date_topic(self.name))):
                return True
        return 2 * sum(isinstance(cell, str) and is_date(cell) for cell in self.filled) > len(self.filled)

    @cached_property
    def days(self) -> Array:
        """Each row's day number, in whichever order of day and month reads more of the dates."""
        return _days_in(Column.of("", self.cells))

    @property
    def all_days(self) -> Array:
        """The same for every row of the table."""
        return _days_in(self.column)

    @cached_property
    def is_calendar(self) -> bool:
        """Whether its cells are dates, or periods such as "Jul 2010" or 201007."""
        return bool(self.filled) and all(
            (period := period_of(cell)) and period.is_calendar for cell in set(self.filled)
        )

    @cached_property
    def has_gaps(self) -> bool:
        if len(self.filled) < len(self.cells):
            return True
        return bool((self.column.is_blank & ~self.table.left_out).any())

    @property
    def is_short(self) -> bool:
        """Whether its cells end before the table does, with no gap among them."""
        return len(self.filled) < len(self.cells) and bool(self.is_filled[: len(self.filled)].all())

    @cached_property
    def is_whole(self) -> bool:
        numbers = self.numbers
        is_plain = len(numbers) == len(self.filled) > 0 and not self.has_marks
        return is_plain and bool(((numbers >= 0) & (numbers == np.floor(numbers))).all())

    @cached_property
    def is_rising(self) -> bool:
        return len(self.numbers) > 1 and bool((np.diff(self.numbers) > 0).all())

    @cached_property
    def is_coded(self) -> bool:
        return bool(self.filled_keys) and (self.filled_keys <= TRUTHS.keys() or self.filled_keys <= _CODES)

    @cached_property
    def is_serial(self) -> bool:
        steps = np.diff(self.values[:50])
        return len(steps) > 1 and bool((steps == 1).all())

    @cached_property
    def is_levels(self) -> bool:
        """Whether it has a few values, each in several rows, as a stress or a group does."""
        often = np.bincount(self.groups)
        return 0 < 3 * len(often) <= len(self.cells) and 6 * often.min() > often.max() and often.min() > 1


def _days_in(column: Column) -> Array:
    return min((day_numbers(column, order) for order in ("dmy", "mdy")), key=lambda days: np.isnan(days).sum())

"""What every kind of workbook gives: named sheets of cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ....errors import InputError, choose
from ....numerics.arrays import Array
from ...cells.column import Cell
from ..limits import MOST_COLUMNS, MOST_ROWS, SPARE_ROWS, check_shape

# What stands in a cell that the spreadsheet could not compute, or never did. Neither can pass for an empty cell.
# The cell's address follows, as in #ERROR!B3.
ERROR, NO_VALUE = "#ERROR!", "#FORMULA!"
# (first row, first column, last row, last column), counted from 0
Span = tuple[int, int, int, int]

_LONGEST_GAP = 3
_SUMMING = re.compile(
    r"=?\+?(?:ROUND\()?(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|STDEV[.A-Z]*|MIN|MAX|COUNTA?)\((?:\d+[,;] ?)?"
    r"(?:\[?\.?\$?([A-Z]+)\$?(\d+):\.?\$?\1\$?(\d+)\]?|\w*\[[^\]@.]+\])\)(?:[,;] ?\d\))?"
)


@dataclass(frozen=True)
class Sheet:
    records: list[list[Cell]]
    row_numbers: Array | None = None  # as the user sees them, where long runs of empty rows were closed up
    summing_rows: frozenset[int] = frozenset()  # the numbers of those with a formula that sums the cells above it


class Book(Protocol):
    """`names` are the sheets of cells, and `hidden` those that the user does not see."""

    names: tuple[str, ...]
    hidden: set[str]

    def sheet(self, name: str) -> Sheet: ...


def cell_name(row: int, column: int) -> str:
    """Such as Z12, for a row and a column counted from 0."""
    letters, column = "", column + 1
    while column:
        column, place = divmod(column - 1, 26)
        letters = chr(65 + place) + letters
    return f"{letters}{row + 1}"


def sums_cells_above(formula: str, row: int, column: int) -> bool:
    """Whether it is a total, a mean or the like of its own column. The row and the column count from 0."""
    if not (match := _SUMMING.fullmatch(formula.upper().replace("OF:", "").replace("_XLFN.", ""))):
        return False
    is_named_column = match[1] is None
    return is_named_column or (f"{match[1]}1" == cell_name(0, column) and int(match[2]) < int(match[3]) <= row)


def check_place(row: int, column: int) -> None:
    if row >= MOST_ROWS + SPARE_ROWS or column >= MOST_COLUMNS:
        raise InputError(
            f"Cell {cell_name(row, column)} lies beyond the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns. "
            "Delete it, or choose another sheet.",
            remedies=[choose("sheet")],
        )


@dataclass(frozen=True)
class Packing:
    """The rows and columns of a sheet that are worth keeping, in order."""

    rows: Array
    columns: Array

    @classmethod
    def of(cls, filled_rows: Array, filled_columns: Array) -> "Packing":
        """Both are sorted and distinct.

        A few empty rows stay after each filled one, since they part a table from notes.
        """
        rows = np.unique(np.append(filled_rows, -1)[:, None] + np.arange(_LONGEST_GAP + 1))
        rows = rows[(rows >= 0) & (rows <= filled_rows[-1])]
        columns = np.union1d(filled_columns, np.arange(filled_columns[filled_columns < 8].max(initial=0)))
        check_shape(len(rows), len(columns))
        return cls(rows, columns)

    def place(self, row: int, column: int) -> tuple[int, int]:
        return int(np.searchsorted(self.rows, row)), int(np.searchsorted(self.columns, column))

    def span(self, span: Span) -> Span:
        bottom, right = self.place(span[2] + 1, span[3] + 1)
        return (*self.place(*span[:2]), bottom - 1, right - 1)


def sheet_of(rows: dict[int, dict[int, Cell]], merged: Iterable[Span]) -> Sheet:
    """From the filled cells, by row and then by column."""
    if not rows:
        return Sheet([])
    for index, cells in rows.items():
        if unsound := [column for column, cell in cells.items() if cell in (ERROR, NO_VALUE)]:
            rows[index] = cells | {column: f"{cells[column]}{cell_name(index, column)}" for column in unsound}
    packing = Packing.of(np.array(sorted(rows)), np.array(sorted(set().union(*rows.values()))))
    columns = packing.columns.tolist()
    records = [
        [row.get(column, "") for column in columns] if (row := rows.get(i)) else [] for i in packing.rows.tolist()
    ]
    fill_merged(records, [packing.span(span) for span in merged])
    return Sheet(records, packing.rows + 1)


def put_cell(records: list[list[Cell]], row: int, column: int, cell: Cell) -> None:
    records.extend([] for _ in range(row + 1 - len(records)))
    records[row].extend([""] * (column + 1 - len(records[row])))
    records[row][column] = cell


def fill_merged(records: list[list[Cell]], merged: Sequence[Span]) -> None:
    """A cell merged downwards holds for each of its rows that has anything else in it.

    One merged sideways is a title or a heading, and stays single.
    """
    for top, left, bottom, _ in merged:
        if top < len(records) and left < len(records[top]):
            for row in range(top + 1, min(bottom + 1, len(records))):
                if any(cell != "" for cell in records[row]):
                    put_cell(records, row, left, records[top][left])


def duration(seconds: float) -> str:
    """As hours:minutes:seconds, which is how a duration is read from text too."""
    minutes, rest = divmod(round(abs(seconds), 3), 60)
    return f"{'-' if seconds < 0 else ''}{minutes // 60:.0f}:{minutes % 60:02.0f}:{rest:06.3f}".removesuffix(".000")

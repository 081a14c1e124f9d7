"""Columns that are computed from others, and computed again whenever those change."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..errors import InputError
from ..importing.cells.amounts import amounts_in
from ..importing.cells.column import Column, spell
from ..importing.cells.dates import day_numbers, infer_order, month_numbers, period_name
from ..importing.tables.column_look import look_at
from ..importing.tables.table import Table
from ..numerics.arrays import Array

OPERATIONS = {
    "difference": "Difference of two columns",
    "product": "Product of two columns",
    "ratio": "Ratio of two columns",
    "month": "Month of a date",
    "quarter": "Quarter of a date",
    "bands": "Bands of a number",
}
ARITHMETIC = {"difference": (np.subtract, "−"), "product": (np.multiply, "×"), "ratio": (np.divide, "÷")}
_MONTHS_IN = {"month": 1, "quarter": 3}


@dataclass(frozen=True)
class DerivedColumn:
    """`sources` are two columns for arithmetic, and otherwise one. Each of the `edges` of bands starts a band."""

    name: str
    operation: str
    sources: tuple[str, ...]
    edges: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if self.operation not in OPERATIONS or len(self.sources) != 1 + (self.operation in ARITHMETIC):
            raise InputError(f'There is no operation "{self.operation}" on {len(self.sources)} columns.')
        if self.operation == "bands" and not (self.edges and all(low < high for low, high in pairwise(self.edges))):
            raise InputError("Bands need one or more edges, in rising order, such as 100; 200; 500.")

    def words(self) -> str:
        if self.operation in ARITHMETIC:
            return f" {ARITHMETIC[self.operation][1]} ".join(self.sources)
        return f"{self.operation.capitalize()} of {self.sources[0]}"

    def computed(self, table: Table, date_order: str = "") -> Column:
        """A cell is empty where it has no value: beside an empty cell or a text, or in a division by 0."""
        columns = [table.column(name) for name in self.sources]
        are_dates = [look_at(table, name).is_dates for name in self.sources]
        if self.operation in _MONTHS_IN or any(are_dates):
            return self._of_dates(columns, are_dates, date_order)
        if self.operation == "bands":
            return self._bands(amounts_in(columns[0]))
        with np.errstate(all="ignore"):
            return self._of_numbers(ARITHMETIC[self.operation][0](*map(amounts_in, columns)))

    def _of_numbers(self, values: Array) -> Column:
        """Rounded to 12 digits, so that 0.3 − 0.1 and 0.2 are one value and not two."""
        with np.errstate(all="ignore"):
            scales = 10.0 ** np.clip(11 - np.floor(np.log10(np.abs(values))), 0, 22)
            return Column.of_numbers(
                self.name, np.where(np.isfinite(values), np.round(values * scales) / scales, np.nan)
            )

    def _of_dates(self, columns: Sequence[Column], are_dates: Sequence[bool], date_order: str) -> Column:
        for column, is_dates in zip(columns, are_dates, strict=True):
            if not is_dates and not column.is_blank.all():
                raise InputError(f'"{column.name}" holds no dates, so "{self.words()}" cannot be computed.')
        if self.operation not in (*_MONTHS_IN, "difference"):
            raise InputError("Dates have a month, a quarter and a difference, but no product, ratio or bands.")
        order = date_order or infer_order([label for column in columns for label in column.labels])
        days = [day_numbers(column, order) for column in columns]
        if self.operation == "difference":
            return self._of_numbers(days[0] - days[1])
        known, size = ~np.isnan(days[0]), _MONTHS_IN[self.operation]
        starts, which = np.unique(month_numbers(days[0][known]) // size * size, return_inverse=True)
        return self._of_labels([period_name(month, size) for month in starts], known, which)

    def _bands(self, values: Array) -> Column:
        edges, known = [spell(float(edge)) for edge in self.edges], ~np.isnan(values)
        labels = [
            f"under {edges[0]}",
            *(f"from {low} to under {high}" for low, high in pairwise(edges)),
            f"from {edges[-1]}",
        ]
        return self._of_labels(labels, known, np.searchsorted(self.edges, values[known], "right"))

    def _of_labels(self, labels: Sequence[str], known: Array, which: Array) -> Column:
        codes = np.full(len(known), -1, np.int32)
        codes[known] = which
        return Column(self.name, np.full(len(known), np.nan), codes, tuple(labels))


def with_derived_columns(table: Table, derived: Sequence[DerivedColumn], date_order: str = "") -> Table:
    """In order, so that one may be computed from another."""
    for column in derived:
        table = table.with_column(column.computed(table, date_order))
    return table

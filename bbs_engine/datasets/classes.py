"""Any column as a handful of classes, few enough to tell apart by colour."""

from itertools import pairwise

import numpy as np

from ..data.labels import Labels
from ..importing.cells.amounts import amounts_in
from ..importing.cells.column import Column
from ..importing.other_columns import period_labels
from ..importing.tables.column_look import look_at
from ..importing.tables.table import Table
from ..numerics.arrays import Array
from ..wording import number

MOST_CLASSES = 8
_BANDS = 4


def classes_of(table: Table, name: str, date_order: str = "") -> Labels:
    """For each row. Dates go by period, many numbers by quarters of the rows, and rare texts are pooled."""
    column = table.column(name)
    if look_at(table, column.name).is_dates:
        return _commonest(period_labels(column, date_order))
    amounts = amounts_in(column)
    known = amounts[~np.isnan(amounts)]
    if len(np.unique(known)) > MOST_CLASSES and len(known) > 0.9 * np.count_nonzero(~column.is_blank):
        return _bands(column.name, amounts, known)
    return _commonest(_values(column))


def _values(column: Column) -> Labels:
    """In the order of the file, as groups are, so that each keeps its colour."""
    spellings, slots = column.categories
    names = list(spellings.values())
    order = [slot for slot in np.argsort(np.unique(slots, return_index=True)[1]).tolist() if names[slot]]
    codes = np.full(len(names), -1)
    codes[order] = np.arange(len(order))
    return Labels(column.name, tuple(names[slot] for slot in order), codes[slots])


def _bands(name: str, amounts: Array, known: Array) -> Labels:
    quartiles = np.quantile(known, np.arange(1, _BANDS) / _BANDS)
    # Edges are as short as they can be while they still differ, and are then exactly what their names say.
    for digits in range(2, 16):
        edges = np.unique([float(f"{edge:.{digits}g}") for edge in quartiles])
        if len(edges) == len(np.unique(quartiles)):
            break
    spelled = [number(edge, max(digits, 6)) for edge in edges]
    middle = (f"{low} to under {high}" for low, high in pairwise(spelled))
    codes = np.where(np.isnan(amounts), -1, np.searchsorted(edges, amounts, "right"))
    return Labels(name, (f"under {spelled[0]}", *middle, f"{spelled[-1]} or more"), codes)


def _commonest(labels: Labels) -> Labels:
    if len(labels.names) <= MOST_CLASSES:
        return labels
    sizes = np.bincount(labels.codes + 1, minlength=len(labels.names) + 1)[1:]
    kept = np.sort(np.argsort(-sizes, kind="stable")[: MOST_CLASSES - 1])
    codes = np.full(len(labels.names), len(kept))
    codes[kept] = np.arange(len(kept))
    names = (*(labels.names[index] for index in kept), f"{len(labels.names) - len(kept):,} other values")
    return Labels(labels.column, names, np.append(codes, -1)[labels.codes])

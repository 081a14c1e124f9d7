"""Edits of the sheet. Each gives a new table and leaves the old one for undo."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.cells.column import Column
from bbs_engine.importing.cells.numbers import Evidence, clean
from bbs_engine.importing.cells.typed import typed_column
from bbs_engine.importing.files.limits import check_shape
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.tables.table import Table, unique_names
from bbs_engine.numerics.arrays import Array


def blank_data_set() -> DataSet:
    table = Table.of([Column.of("Time", []), Column.of("Status", [])], "Typed data")
    return DataSet(table, Roles({"time": "Time", "status": "Status"}, {"": "failed"}), table.source)


def insert_rows(table: Table, at: int, count: int) -> Table:
    check_shape(len(table) + count, len(table.columns))
    blank = Column.of_numbers("", np.full(count, np.nan))
    grown = replace(
        table,
        columns=tuple(column.followed_by(blank) for column in table.columns),
        rows=np.concatenate([table.rows, table.rows.max(initial=0) + np.arange(1, count + 1)]),
        left_out=np.concatenate([table.left_out, np.zeros(count, bool)]),
        edited=True,
    )
    return grown.select(np.insert(np.arange(len(table)), at, np.arange(len(table), len(grown))))


def delete_rows(table: Table, rows: Array) -> Table:
    return replace(table.select(np.delete(np.arange(len(table)), rows)), edited=True)


def leave_out(table: Table, rows: Array, out: bool) -> Table:
    left_out = table.left_out.copy()
    left_out[rows] = out
    # From here on it is the user who decides about these rows.
    changed = set(table.rows[left_out != table.left_out].tolist()) if table.reasons else set()
    return replace(table, left_out=left_out, reasons={n: why for n, why in table.reasons.items() if n not in changed})


def sort_rows(table: Table, index: int, descending: bool) -> Table:
    """Numbers first, then text, then empty cells. Rows keep their numbers."""
    column = table.columns[index]
    ranks = np.append(np.argsort(np.argsort([label.casefold() for label in column.labels])), np.nan)[column.codes]
    sign = -1 if descending else 1
    return table.select(np.lexsort((sign * ranks, sign * column.numbers)))


def add_column(table: Table, name: str = "") -> Table:
    check_shape(len(table), len(table.columns) + 1)
    column = Column.of_numbers(unique_names([*table.names, name.strip()])[-1], np.full(len(table), np.nan))
    return replace(table, columns=(*table.columns, column), edited=True)


def delete_column(table: Table, index: int) -> Table:
    if len(table.columns) == 1:
        raise InputError("The last column cannot be deleted.")
    return replace(table, columns=table.columns[:index] + table.columns[index + 1 :], edited=True)


def _with_cells(table: Table, index: int, rows: Array, cells: Column) -> Table:
    column = table.columns[index]
    order = np.arange(len(table))
    order[rows] = np.arange(len(table), len(table) + len(rows))
    merged = column.followed_by(cells).select(order)
    # Texts that no cell holds any longer are dropped.
    kept, codes = (
        np.unique(np.append(merged.codes, -1), return_inverse=True)
        if merged.labels
        else (np.array([-1]), np.zeros(len(table) + 1))
    )
    changed = Column(
        column.name, merged.numbers, (codes[:-1] - 1).astype(np.int32), tuple(merged.labels[code] for code in kept[1:])
    )
    return replace(table, columns=(*table.columns[:index], changed, *table.columns[index + 1 :]), edited=True)


def clear_cells(table: Table, rows: Array, columns: Sequence[int]) -> Table:
    for index in columns:
        table = _with_cells(table, index, rows, Column.of_numbers("", np.full(len(rows), np.nan)))
    return table


def set_cells(table: Table, top: int, left: int, block: Sequence[Sequence[str | None]], decimal: str = ".") -> Table:
    """Types or pastes a block of text, growing the table to hold it. `decimal` is the sign of the user's locale."""
    return set_cells_at(
        table, np.arange(top, top + len(block)), range(left, left + max(map(len, block))), block, decimal
    )


def set_cells_at(
    table: Table, rows: Array, columns: Sequence[int], block: Sequence[Sequence[str | None]], decimal: str
) -> Table:
    """As `set_cells`, in rows and columns that need not be neighbours. None leaves a cell as it is."""
    if rows[-1] >= len(table):
        table = insert_rows(table, len(table), int(rows[-1]) + 1 - len(table))
    while columns[-1] >= len(table.columns):
        table = add_column(table)
    for offset, index in enumerate(columns):
        cells = [row[offset] if offset < len(row) else "" for row in block]
        texts = [clean(cell) for cell in cells if cell is not None]
        # Numbers that can be read in only one way tell how their neighbours are written. Otherwise the locale does.
        sign = Evidence.of(texts[:2000]).verdict or decimal
        given = rows[np.array([cell is not None for cell in cells])]
        table = _with_cells(table, index, given, typed_column(texts, sign, table.columns[index]))
    return table


def _places_in(original: Table, edited: Table) -> Array:
    """Where each row stood in the original. Joined files share row numbers, so the k-th row 5 goes with the k-th."""

    def keys(table: Table) -> Array:
        order = np.argsort(table.rows, kind="stable")
        repeats = np.empty(len(table), int)
        repeats[order] = np.arange(len(table)) - np.searchsorted(table.rows[order], table.rows[order])
        return table.rows + 1j * repeats

    order = np.argsort(before := keys(original))
    return order[np.minimum(np.searchsorted(before[order], keys(edited)), len(original) - 1)]


def reapplied(original: Table, edited: Table, fresh: Table) -> tuple[Table, bool]:
    """`fresh` with the edits that turned `original` into `edited`, and whether they could all be kept.

    Cells can be matched only if the new reading has the same rows and columns. Otherwise rows stay left out by number.
    """
    if fresh.names != original.names or not np.array_equal(fresh.rows, original.rows):
        marked = edited.rows[edited.left_out & ~np.isin(edited.rows, original.rows[original.left_out])]
        return replace(fresh, left_out=fresh.left_out | np.isin(fresh.rows, marked)), not edited.edited
    places = _places_in(original, edited)
    from_file, table = original.rows[places] == edited.rows, edited
    for index, column in enumerate(edited.columns):
        if column.name in original.names:
            before, after = (source.column(column.name).select(places) for source in (original, fresh))
            same_number = (column.numbers == before.numbers) | (np.isnan(column.numbers) & np.isnan(before.numbers))
            rows = np.flatnonzero(from_file & same_number & (column.by_label(str, "") == before.by_label(str, "")))
            table = _with_cells(table, index, rows, after.select(rows))
    return replace(table, notes=fresh.notes, edited=edited.edited), True

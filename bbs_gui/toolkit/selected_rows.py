"""The rows that are selected on a plot: what they hold, and leaving them out."""

from collections.abc import Iterator

import numpy as np

from bbs_engine.datasets.data_set import DataSet
from bbs_engine.datasets.tracing import row_words
from bbs_engine.importing.cells.column import spell
from bbs_engine.numerics.arrays import Array

from ..document.edits import leave_out
from ..document.project import Project
from ..findings.grid import Entry, Grid, whole
from ..findings.reading import RowSelection

_MOST_LISTED = 500


def _by_data_set(project: Project, selection: RowSelection) -> Iterator[tuple[DataSet, Array]]:
    return ((data_set, selection[data_set.id]) for data_set in project.data_sets if data_set.id in selection)


def left_out_marks(project: Project, selection: RowSelection) -> Array:
    """For each selected row, whether it is left out."""
    marks = (data_set.table.left_out[places] for data_set, places in _by_data_set(project, selection))
    return np.concatenate([np.zeros(0, bool), *marks])


def with_rows_left_out(project: Project, selection: RowSelection, out: bool) -> Project:
    for data_set, places in _by_data_set(project, selection):
        project = project.with_data_set(data_set.with_table(leave_out(data_set.table, places, out)))
    return project


def selection_words(project: Project, selection: RowSelection) -> str:
    """One row is spelled out, since leaving it out takes all that it holds."""
    clauses = []
    for data_set, places in _by_data_set(project, selection):
        table, of = data_set.table, f" of {data_set.name}" * (len(project.data_sets) > 1)
        if len(places) == 1:
            cells = (f"{column.name} {spell(column[places[0]])}" for column in table.columns if column[places[0]] != "")
            clauses.append(f"Row {table.rows[places[0]]}{of}: {', '.join(cells)}")
        else:
            clauses.append(f"{len(places):,} rows{of}: {row_words(table.rows[places]).removeprefix('rows ')}")
    return ". ".join(clauses)


def selection_grid(project: Project, selection: RowSelection) -> Grid:
    parts = list(_by_data_set(project, selection))
    names = list(dict.fromkeys(name for data_set, _ in parts for name in data_set.table.names))
    rows: list[list[Entry]] = []
    for data_set, places in parts:
        table, columns = data_set.table, {column.name: column for column in data_set.table.columns}
        rows += [
            [
                data_set.name * (len(parts) > 1),
                whole(table.rows[place]),
                *(spell(columns[name][place]) if name in columns else "" for name in names),
                "left out" * bool(table.left_out[place]),
            ]
            for place in places[:_MOST_LISTED]
        ]
    total = sum(len(places) for _, places in parts)
    note = f"The first {len(rows):,} of {total:,}. The data sheet shows them all." * (len(rows) < total)
    return Grid("Selected rows", ["Data set", "Row", *names, "Use"], rows, note).without_empty_columns()

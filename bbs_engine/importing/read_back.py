"""A reading in words, and as a tidy table, so that the user can check it."""

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..wording import counted, number, with_unit
from .account import account_for, unused_columns
from .cells.column import Column
from .detection import detect_roles
from .extraction import Extraction, extract
from .layouts.roles import Roles
from .other_columns import aligned
from .tables.table import Table, unique_names


def first_rows_in_words(extraction: Extraction, unit: str, most: int = 5) -> list[str]:
    """Such as "Row 2: 3 units failed between 0 and 24 hours"."""
    data, shipments, sentences = extraction.data, extraction.shipments, []
    for index in np.unique(extraction.indexes)[:most].tolist():
        lives_of_row = np.flatnonzero(extraction.indexes == index)
        # Of a long row, the first events and the survivors say enough.
        parts = [
            _event(extraction, row, unit)
            for row in (lives_of_row if len(lives_of_row) <= 3 else lives_of_row[[0, 1, -1]]).tolist()
        ]
        parts[2:2] = ["…"] if len(lives_of_row) > 3 else []
        where = shipments.labels[index] if shipments else f"Row {data.rows[lives_of_row[0]]}"
        sentences.append(f"{where}: {'; '.join(parts)}")
    return sentences


def _event(extraction: Extraction, row: int, unit: str) -> str:
    data = extraction.data
    lower, upper, count = float(data.lower[row]), float(data.upper[row]), int(data.counts[row])
    if data.is_suspended[row]:
        what = f"had not failed by {with_unit(lower, unit, 6)}"
    elif data.is_exact[row]:
        what = f"failed at {with_unit(lower, unit, 6)}"
    else:
        what = f"failed between {number(lower, 6)} and {with_unit(upper, unit, 6)}"
    watched = f", watched from age {number(data.entry[row], 6)}" if data.entry[row] else ""
    return f"{counted(count, 'unit')} {what}{watched}"


def tidy_table(table: Table, roles: Roles, extraction: Extraction) -> tuple[Table, list[str]]:
    """The life data under plain headers, and the names of the other columns that could not come along.

    A column is left behind only if it would make the tidy table read differently.
    """
    data, unit = extraction.data, f" [{roles.answer_unit}]" if roles.answer_unit else ""
    if data.has_inspections:
        ends = {"lower": data.lower, "upper": np.where(data.is_suspended, np.nan, data.upper)}
        lives = {role: Column.of_numbers(f"{role.capitalize()}{unit}", cells) for role, cells in ends.items()}
    else:
        status = Column(
            "Status", np.full(len(data.lower), np.nan), data.is_suspended.astype(np.int32), ("Failed", "Suspended")
        )
        lives = {"time": Column.of_numbers(f"Life{unit}", data.lower), "status": status}
    lives["count"] = Column.of_numbers("Count", data.counts)
    if data.has_entry:
        lives["entry"] = Column.of_numbers(f"Entry{unit}", data.entry)
    wanted, columns, dropped = {role: cells.name for role, cells in lives.items()}, list(lives.values()), []
    kept = [
        *(roles.columns[role] for role in ("system", "part") if role in roles.columns),
        *unused_columns(table, roles),
    ]
    if "status" in roles.columns and len(roles.meanings) > 2:
        kept.append(roles.columns["status"])  # its words may name the modes
    for name in () if extraction.shipments else kept:
        cells = aligned(table, roles, extraction, name)
        trial = [*columns, replace(cells, name=unique_names([*(column.name for column in columns), name])[-1])]
        if _reads_as(Table.of(trial), wanted):
            columns = trial
        else:
            dropped.append(name)
    return Table.of(columns, table.source), dropped


def _reads_as(table: Table, columns: dict[str, str]) -> bool:
    try:
        roles = detect_roles(table)
        doubts = account_for(table, roles, extract(table, roles)).doubts
    except InputError:
        return False
    return roles.columns == columns and table.names[-1] not in (doubt.column for doubt in doubts)

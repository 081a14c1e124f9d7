"""A reading in words, and as a tidy table, so that the user can check it."""

from dataclasses import replace

import numpy as np

from ..data.histories import Histories
from ..data.readings import Readings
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
    if extraction.kind == "repairs":
        return _first_systems(extraction.histories, unit, most)
    if extraction.kind == "degradation":
        return _first_items(extraction.readings, unit, most)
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


def _first_systems(histories: Histories, unit: str, most: int) -> list[str]:
    sentences = []
    for system, name in enumerate(histories.names[:most]):
        ages = [number(age, 6) for age in histories.ages[histories.owners == system][:5]]
        repairs = counted(int(histories.repairs_of_each[system]), "repair")
        where = f", at {', '.join(ages[:4])}{', …' * (len(ages) > 4)}" if ages else ""
        end = "" if histories.has_end[system] else ", its last row"
        watch = (
            f"watched from {number(histories.starts[system], 6)} to {with_unit(histories.ends[system], unit, 6)}{end}"
        )
        sentences.append(f"{name}: {watch}{', then retired' * bool(histories.is_retired[system])}; {repairs}{where}")
    return sentences


def _first_items(readings: Readings, unit: str, most: int) -> list[str]:
    sentences = []
    for item, name in enumerate(readings.names[:most]):
        own = np.flatnonzero(readings.owners == item)
        ends = (
            f"{number(readings.values[j], 6)} at {with_unit(readings.times[j], unit, 6)}"
            for j in np.unique(own[[0, -1]])
        )
        sentences.append(f"{name}: {counted(len(own), 'reading')}, {'from ' * (len(own) > 1)}{' to '.join(ends)}")
    return sentences


def _tidy_readings(table: Table, roles: Roles, extraction: Extraction) -> Table:
    readings, unused = extraction.readings, unused_columns(table, roles)
    columns = [
        Column.of("Item", (readings.names[owner] for owner in readings.owners)),
        Column.of_numbers(f"Time [{roles.answer_unit}]" if roles.answer_unit else "Time", readings.times),
        Column.of_numbers("Reading", readings.values),
        *(table.column(name).select(extraction.indexes) for name in unused),
    ]
    names = unique_names(column.name for column in columns)
    return Table.of([replace(column, name=name) for column, name in zip(columns, names, strict=True)], table.source)


def _tidy_history(table: Table, roles: Roles, extraction: Extraction) -> Table:
    """A row for each repair, and then one for the end of each record that has one."""
    histories, unit = extraction.histories, f" [{roles.answer_unit}]" if roles.answer_unit else ""
    closed = np.flatnonzero(histories.has_end | (histories.by_system(histories.ends_record) == 0))
    owners, blanks = np.concatenate([histories.owners, closed]), np.full(len(closed), np.nan)
    words = ["repair"] * len(histories.ages) + np.where(histories.is_retired[closed], "retired", "end").tolist()
    columns = [
        Column.of("System", (histories.names[owner] for owner in owners)),
        Column.of_numbers(f"Age{unit}", np.concatenate([histories.ages, histories.ends[closed]])),
        Column.of("Status", words),
        Column.of_numbers("Count", np.concatenate([histories.counts, blanks])),
        Column.of_numbers(f"Entry{unit}", histories.starts[owners]),
        *([] if histories.costs is None else [Column.of_numbers("Cost", np.concatenate([histories.costs, blanks]))]),
    ]
    if unused := unused_columns(table, roles):
        assert extraction.owners is not None
        last_rows = np.zeros(histories.systems + 1, int)
        last_rows[extraction.owners] = np.arange(len(table))
        rows, names = (
            np.concatenate([extraction.indexes, last_rows[closed]]),
            unique_names([*(c.name for c in columns), *unused]),
        )
        columns += [
            replace(table.column(old).select(rows), name=new)
            for old, new in zip(unused, names[len(columns) :], strict=True)
        ]
    return Table.of(columns, table.source)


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
    """The data under plain headers, and the names of the other columns that could not come along.

    A column is left behind only if it would make the tidy table read differently.
    """
    if extraction.kind == "repairs":
        return _tidy_history(table, roles, extraction), []
    if extraction.kind == "degradation":
        return _tidy_readings(table, roles, extraction), []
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

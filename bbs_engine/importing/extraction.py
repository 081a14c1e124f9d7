"""A table and its roles in, life data out. Every row is used, counted as left out, or reported as bad."""

from dataclasses import dataclass

import numpy as np

from ..data.life_data import LifeData, find_faults
from ..data.stopping import stop_after, stop_at
from ..errors import InputError, Question
from ..numerics.arrays import Array
from ..wording import counted, number, quoted
from .cells import is_number_like
from .lifetimes import LEFT_OUT, from_dates, from_intervals, from_times, status_kinds
from .roles import Roles
from .row_reader import RowReader, left_out_rows
from .table import Table

# How each form gives its lives, and the roles to blame for a bad lower and a bad upper end.
_FORMS = {
    "times": (from_times, "time", "time"),
    "intervals": (from_intervals, "lower", "upper"),
    "dates": (from_dates, "ended", "ended"),
}


@dataclass(frozen=True)
class Extraction:
    data: LifeData
    notes: tuple[str, ...]


def extract(table: Table, roles: Roles) -> Extraction:
    reader = RowReader(table, roles)
    _check_roles(reader)
    _skip_unfilled_rows(reader)
    kinds = status_kinds(reader)
    reader.used &= kinds != LEFT_OUT
    if left_out := int((left_out_rows(table, roles) | (kinds == LEFT_OUT)).sum()):
        reader.notes.append(f"{counted(left_out, 'row')} left out.")
    parts = _parts(reader, kinds)
    reader.raise_faults()
    data = LifeData(*(parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))))
    return Extraction(_stopped(reader, _informative(reader, data)), tuple(reader.notes))


def _parts(reader: RowReader, kinds: Array) -> list[list[Array]]:
    """The arrays of a LifeData for the main columns, and for any suspensions that stand beside them."""
    columns, used = reader.columns, reader.used
    read_ends, *ends = _FORMS[reader.roles.form]
    lower, upper = read_ends(reader, kinds)
    counts, entry = np.ones(len(lower)), np.zeros(len(lower))
    if "count" in columns:
        counts = reader.numbers("count", blank=0.0 if "suspension_counts" in columns else None)
    if "entry" in columns:
        entry = reader.numbers("entry", blank=0.0)
    has_time = used & ~columns["time"].is_blank if "suspension_times" in columns else used
    parts = [_part(reader, has_time, [lower, upper, counts, entry], *ends, "count")]
    if (role := "suspension_times") in columns:
        times = reader.numbers(role, blank=np.nan)
        arrays = [times, np.full(len(times), np.inf), counts, entry]
        parts.append(_part(reader, used & ~np.isnan(times), arrays, role, role, "count"))
    if (role := "suspension_counts") in columns:
        arrays = [lower, np.full(len(lower), np.inf), reader.numbers(role, blank=0.0), entry]
        parts.append(_part(reader, used, arrays, *ends, role))
    return parts


def _check_roles(reader: RowReader) -> None:
    for doubt in reader.roles.doubts:
        raise Question(doubt.text, doubt.option)
    names = list(reader.roles.columns.values())
    if repeated := {name for name in names if names.count(name) > 1}:
        raise InputError(f"Column {quoted(repeated)} cannot have two roles.")
    form = reader.roles.form
    if form == "times" and "time" not in reader.columns:
        numeric = [
            c.name
            for c in reader.table.columns
            if not np.isnan(c.numbers).all() or any(map(is_number_like, c.labels[:50]))
        ]
        if not numeric:
            raise InputError(f"No column holds numbers. The columns are {quoted(reader.table.names)}.")
        split = (
            " If these are numbers with a decimal comma, say so instead (--decimal comma)."
            if numeric == ["Column 1", "Column 2"]
            else ""
        )
        raise Question(f"Which column holds the times: {quoted(numeric, 'or')}?{split}", "--time COLUMN")
    if form == "intervals" and not reader.columns.keys() >= {"lower", "upper"}:
        raise Question(
            "Intervals need a lower and an upper column. Which are they?", "--lower COLUMN and --upper COLUMN"
        )
    if form != "times" and reader.columns.keys() & {"suspension_times", "suspension_counts"}:
        raise InputError(
            "Columns of suspension times or counts go with a column of times, not with intervals or dates."
        )
    if form == "dates" and "ended" not in reader.columns:
        raise Question("Which column holds the dates of failure?", "--ended COLUMN")


def _skip_unfilled_rows(reader: RowReader) -> None:
    unfilled = reader.used & np.logical_and.reduce([column.is_blank for column in reader.columns.values()])
    if unfilled.any():
        reader.used &= ~unfilled
        noted = unfilled & ~np.logical_and.reduce([column.is_blank for column in reader.table.columns])
        if noted.any():
            reader.notes.append(
                f"{counted(int(noted.sum()), 'row')} with no time set aside, "
                f"the first being row {reader.table.rows[noted.argmax()]}."
            )


def _part(reader: RowReader, rows: Array, arrays: list[Array], *sources: str) -> list[Array]:
    role_of = dict(zip(("lower", "upper", "count"), sources, strict=True))
    for broken, field, reason in find_faults(*arrays):
        reader.fault(broken & rows, role_of.get(field, field), reason)
    arrays = [*arrays, reader.table.rows.view()]
    return arrays if rows.all() else [array[rows] for array in arrays]


def _informative(reader: RowReader, everything: LifeData) -> LifeData:
    data = everything.informative()
    if data is not everything:
        if (empty := int((everything.counts == 0).sum())) and "suspension_counts" not in reader.columns:
            reader.notes.append(f"{counted(empty, 'row')} with a count of 0.")
        if idle := everything.units - data.units:
            reader.notes.append(
                f"{counted(idle, 'unit')} suspended at time 0 or at the entry age set aside: they add nothing."
            )
    if not len(data.lower):
        raise InputError("There are no units to analyse: every row is empty or left out.")
    return data


def _stopped(reader: RowReader, data: LifeData) -> LifeData:
    units = data.units
    if reader.roles.stop_time is not None:
        data = stop_at(data, reader.roles.stop_time)
        reader.notes.append(
            f"The test stopped at {number(reader.roles.stop_time, 8)}: later times are suspensions there."
        )
    if reader.roles.stop_failures is not None:
        data = stop_after(data, reader.roles.stop_failures)
        reader.notes.append(
            f"The test stopped after {counted(reader.roles.stop_failures, 'failure')}, at {number(data.span[1], 8)}."
        )
    if data.units < units:
        reader.notes.append(f"{counted(units - data.units, 'unit')} that entered after the stop set aside.")
    return data

"""A table and its roles in, life data out. Every row is used, counted as left out, or reported as bad."""

from dataclasses import dataclass, replace

import numpy as np

from ..data.life_data import LifeData, find_faults
from ..data.rounding import as_intervals
from ..data.shipments import Shipments
from ..data.stopping import stop_after, stop_at
from ..errors import InputError, Question
from ..numerics.arrays import Array
from ..wording import counted, number, quoted
from .cells.numbers import is_number_like
from .cells.vocabulary import tokens
from .layouts.chart import read_chart
from .layouts.life_tables import withdrawals
from .layouts.lifetimes import LEFT_OUT, from_dates, from_intervals, from_times, status_kinds
from .layouts.roles import Roles
from .layouts.row_reader import RowReader, left_out_rows
from .tables.table import Table

# How each form gives its lives, and the roles to blame for a bad lower and a bad upper end.
_FORMS = {
    "times": (from_times, "time", "time"),
    "intervals": (from_intervals, "lower", "upper"),
    "dates": (from_dates, "ended", "ended"),
}

# The roles that make the table a life table, in which "count" is the number that failed.
_TALLIES = {"suspension_counts", "survivors"}


@dataclass(frozen=True, eq=False)
class Extraction:
    data: LifeData
    notes: tuple[str, ...]
    # For each row of the data: its index in the table or, for a chart, among the shipments.
    indexes: Array
    # Where the file has a calendar: how old each row's units are as the data end, or would be had they not failed.
    ages_now: Array | None = None
    shipments: Shipments | None = None
    ages: str = ""  # how a chart's ages were read
    new_units: int = 0  # in service but of age 0: they say nothing about life, yet may fail in the future


def extract(table: Table, roles: Roles) -> Extraction:
    reader = RowReader(table, roles)
    if roles.warranty is not None and not 0 < roles.warranty < np.inf:
        raise InputError("The warranty must be above 0.")
    if roles.form == "chart":
        data, shipments, notes, ages = read_chart(table, roles)
        reader.notes += notes
        return _finished(reader, data, shipments.rows, shipments.ages_now, shipments, ages)
    _check_roles(reader)
    _skip_unfilled_rows(reader)
    kinds = status_kinds(reader)
    reader.used &= kinds != LEFT_OUT
    if left_out := int((left_out_rows(table, roles) | (kinds == LEFT_OUT)).sum()):
        reader.notes.append(f"{counted(left_out, 'row')} left out.")
    parts = _parts(reader, kinds)
    reader.raise_faults()
    data = LifeData(*(parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))))
    return _finished(reader, data, table.rows, reader.ages_now)


def _finished(
    reader: RowReader,
    data: LifeData,
    row_numbers: Array,
    ages_now: Array | None,
    shipments: Shipments | None = None,
    ages: str = "",
) -> Extraction:
    """So far the data's `rows` are indexes into `row_numbers` and `ages_now`."""
    new_units = int(data.counts[data.is_suspended & (data.lower == 0)].sum())
    data = data.informative() if shipments else _informative(reader, data)
    if not len(data.lower):
        raise InputError("There are no units to analyse: every row is empty or left out.")
    data = _unrounded(reader, _stopped(reader, data, row_numbers))
    numbered = replace(data, rows=row_numbers[data.rows])
    return Extraction(
        numbered,
        tuple(reader.notes),
        data.rows,
        None if ages_now is None else ages_now[data.rows],
        shipments,
        ages,
        new_units,
    )


def _parts(reader: RowReader, kinds: Array) -> list[list[Array]]:
    """The arrays of a LifeData for the main columns, and for any suspensions that stand beside them."""
    columns, used = reader.columns, reader.used
    read_ends, *ends = _FORMS[reader.roles.form]
    lower, upper = read_ends(reader, kinds)
    counts, entry = np.ones(len(lower)), np.zeros(len(lower))
    if "count" in columns:
        counts = reader.numbers("count", blank=0.0 if columns.keys() & _TALLIES else None)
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
    if (role := "survivors") in columns and used.any():
        leaving, order = np.zeros(len(lower)), np.flatnonzero(used)[np.argsort(upper[used], kind="stable")]
        at_risk = bool({"risk", "atrisk"} & set(tokens(columns[role].name)))
        leaving[order] = withdrawals(counts[order], reader.numbers(role, blank=None)[order], at_risk)
        reader.fault(leaving < 0, role, "the number still on test does not fall by the failures")
        reader.notes.append(f'"{columns[role].name}" is read as a running number of the units still on test.')
        parts.append(_part(reader, used, [upper, np.full(len(lower), np.inf), leaving, entry], *ends, role))
    return parts


def _check_roles(reader: RowReader) -> None:
    for question in reader.roles.questions:
        raise Question(question.text, question.option)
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
        block = ", or --time all if they are all times" if len(numeric) > 1 else ""
        raise Question(f"Which column holds the times: {quoted(numeric, 'or')}?{split}", f"--time COLUMN{block}")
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
    arrays = [*arrays, np.arange(len(rows))]
    return arrays if rows.all() else [array[rows] for array in arrays]


def _informative(reader: RowReader, everything: LifeData) -> LifeData:
    data = everything.informative()
    if data is not everything:
        if (empty := int((everything.counts == 0).sum())) and not reader.columns.keys() & _TALLIES:
            reader.notes.append(f"{counted(empty, 'row')} with a count of 0.")
        if idle := everything.units - data.units:
            reader.notes.append(
                f"{counted(idle, 'unit')} suspended at time 0 or at the entry age set aside: they add nothing."
            )
    return data


def _unrounded(reader: RowReader, data: LifeData) -> LifeData:
    if (step := reader.roles.inspected_every) is not None:
        reader.notes.append(
            f"Each failure is read as found at an inspection, within {number(step, 8)} of its happening."
        )
        return as_intervals(data, step, found_late=True)
    if (step := reader.roles.rounded_to) is not None:
        reader.notes.append(f"Failure times are read as rounded to the nearest {number(step, 8)}.")
        return as_intervals(data, step)
    return data


def _stopped(reader: RowReader, data: LifeData, row_numbers: Array) -> LifeData:
    units = data.units
    if (warranty := reader.roles.warranty) is not None and reader.roles.form != "chart":
        data = stop_at(data, warranty, row_numbers=row_numbers)
        reader.notes.append(
            f"Failures are recorded up to the warranty of {number(warranty, 8)}: older units are suspended there."
        )
    if reader.roles.stop_time is not None:
        unmarked = reader.roles.form == "times" and not reader.columns.keys() & {
            "status",
            "suspension_times",
            *_TALLIES,
        }
        run_outs = int(data.counts[data.is_exact & (data.lower == reader.roles.stop_time)].sum()) if unmarked else 0
        data = stop_at(data, reader.roles.stop_time, bool(run_outs), row_numbers)
        if run_outs:
            reader.notes.append(
                f"With no status column, {counted(run_outs, 'unit')} recorded at exactly the stop count as suspended."
            )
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

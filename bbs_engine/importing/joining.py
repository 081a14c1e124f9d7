"""One table from failures and suspensions, from returns and sales, or from several columns of times."""

from dataclasses import replace
from functools import reduce

import numpy as np

from ..errors import InputError
from ..wording import quoted
from .cells.column import Column, spell
from .cells.dates import day_numbers, infer_order
from .cells.periods import names_shipments
from .cells.vocabulary import unit_of
from .detection import detect_roles
from .layouts.roles import Roles
from .tables.column_look import looks_at
from .tables.table import Table, unique_names

# The column that stacking adds.
STACKED_FROM = "Group"


def join_suspensions(failures: Table, roles: Roles, suspensions: Table) -> tuple[Table, Roles]:
    """`roles` describe the failures. Columns are matched by role, then by name, and none is lost."""
    if roles.form != "times" or "time" not in roles.columns or "status" in roles.columns:
        raise InputError(
            f"To add a file of suspensions, {failures.source} must hold failure times only, with no status column."
        )
    shared = {
        role: name
        for role, name in roles.columns.items()
        if name in suspensions.names and not name.startswith("Column ")
    }
    theirs = detect_roles(suspensions, {"suspension_times": None, **shared})
    spare = [
        c.name for c in suspensions.columns if c.name not in theirs.columns.values() and not np.isnan(c.numbers).all()
    ]
    if "time" not in theirs.columns and len(spare) == 1:
        theirs = detect_roles(suspensions, {"time": spare[0]})
    if "time" not in theirs.columns or theirs.questions or set(theirs.meanings.values()) - {"suspended"}:
        raise InputError(
            f"{suspensions.source} must hold suspension times only, in a column named like the failures' column."
        )
    if roles.unit and theirs.unit and roles.unit != theirs.unit:
        raise InputError(
            f"The failures are in {roles.unit} but the suspensions are in {theirs.unit}. Convert one of them."
        )
    columns = {**{role: name for role, name in theirs.columns.items() if role != "status"}, **roles.columns}
    renamed = {name: columns[role] for role, name in theirs.columns.items() if role in columns}
    added = {
        renamed.get(c.name, c.name if c.name not in columns.values() else f"{c.name} (suspensions)"): c
        for c in suspensions.columns
    }

    def filler(name: str, size: int) -> Column:
        return Column.of_numbers(name, np.full(size, 1.0 if name == columns.get("count") else np.nan))

    own = {column.name: column for column in failures.columns}
    joined = [
        own.get(name, filler(name, len(failures))).followed_by(added.get(name, filler(name, len(suspensions))))
        for name in own | added
    ]
    status = unique_names([*(own | added), "Status"])[-1]
    codes = np.repeat(np.array([0, 1], np.int32), [len(failures), len(suspensions)])
    table = replace(
        failures,
        columns=(*joined, Column(status, np.full(len(codes), np.nan), codes, ("Failed", "Suspended"))),
        rows=np.concatenate([failures.rows, suspensions.rows]),
        left_out=np.concatenate([failures.left_out, suspensions.left_out]),
        source=f"{failures.source} + {suspensions.source}",
        checksum=f"{failures.checksum} + {suspensions.checksum}",
        notes=(*failures.notes, *(f"{suspensions.source}: {note}" for note in suspensions.notes)),
    )
    return table, replace(
        roles, columns={**columns, "status": status}, meanings={"failed": "failed", "suspended": "suspended"}
    )


def join_sales(returns: Table, roles: Roles, sales: Table) -> tuple[Table, Roles]:
    """One table of dates: the returns, then what is left of each date's sales, still in service."""
    if not roles.columns.keys() >= {"started", "ended"} or "status" in roles.columns:
        raise InputError(f"To add sales, {returns.source} must hold returns only, with dates in service and of return.")
    looks = looks_at(sales)
    dated = [look.column for look in looks if look.is_dates]
    counting = [look for look in looks if not look.is_dates and look.is_whole and not look.is_serial]
    counting = [look for look in counting if look.topic == "count" or names_shipments(look.name)] or counting
    if len(dated) != 1 or len(counting) > 1:
        raise InputError(f"{sales.source} must hold one column of dates in service, and at most one of quantities.")
    started, kept = returns.column(roles.columns["started"]), np.flatnonzero(~sales.left_out)
    order = roles.date_order or infer_order(
        [*started.labels, *dated[0].labels, *returns.column(roles.columns["ended"]).labels]
    )
    sold_on, returned_from = day_numbers(dated[0], order)[kept], day_numbers(started, order)
    sold = counting[0].column.numbers[kept] if counting else np.ones(len(kept))
    for index in np.flatnonzero(np.isnan(sold_on + sold)):
        raise InputError(f"{sales.source}, row {sales.rows[kept[index]]}: the date or the quantity cannot be read.")
    days, first, which = np.unique(np.floor(sold_on), return_index=True, return_inverse=True)
    left = np.bincount(which, sold)
    count = roles.columns.get("count", unique_names([*returns.names, "Quantity"])[-1])
    counts = returns.column(count) if "count" in roles.columns else Column.of_numbers(count, np.ones(len(returns)))
    for index in np.flatnonzero(~returns.left_out & ~np.isnan(returned_from + counts.numbers)):
        day = np.floor(returned_from[index])
        place = min(int(np.searchsorted(days, day)), len(days) - 1)
        left[place] -= counts.numbers[index]
        if days[place] != day or left[place] < 0:
            raise InputError(
                f'Row {returns.rows[index]}, column "{started.name}": more units of {spell(started[index])} have come '
                f"back than {sales.source} says were sold on that date."
            )
    added = {started.name: dated[0].select(kept[first]), count: Column.of_numbers(count, left)}
    blank = Column.of_numbers("", np.full(len(days), np.nan))
    own = {column.name: column for column in (*returns.columns, counts)}
    table = replace(
        returns,
        columns=tuple(column.followed_by(added.get(name, blank)) for name, column in own.items()),
        rows=np.concatenate([returns.rows, sales.rows[kept[first]]]),
        left_out=np.concatenate([returns.left_out, np.zeros(len(days), bool)]),
        source=f"{returns.source} + {sales.source}",
        checksum=f"{returns.checksum} + {sales.checksum}",
        notes=(*returns.notes, f"Each return is subtracted from the sales of its date in {sales.source}."),
    )
    return table, replace(roles, columns={**roles.columns, "count": count})


def stack_columns(table: Table) -> tuple[Table, Roles]:
    """Every column of times, one below the other, with a second column that says where each came from."""
    looks = [look for look in looks_at(table) if look.is_numeric and not look.is_dates]
    columns = [look.column for look in looks if not (look.is_serial and look.topic == "other")]
    if not columns:
        raise InputError("No column holds numbers.")
    rows = [np.flatnonzero(~column.is_blank) for column in columns]
    times = reduce(Column.followed_by, (column.select(some) for column, some in zip(columns, rows, strict=True)))
    codes = np.repeat(np.arange(len(columns), dtype=np.int32), [len(some) for some in rows])
    origins = Column(STACKED_FROM, np.full(len(codes), np.nan), codes, tuple(column.name for column in columns))
    order = np.concatenate(rows)
    stacked = replace(
        table,
        columns=(replace(times, name="Time"), origins),
        rows=table.rows[order],
        left_out=table.left_out[order],
        notes=(*table.notes, f"The columns {quoted(origins.labels)} are all read as times."),
    )
    units = {unit_of(column.name) for column in columns}
    return stacked, Roles({"time": "Time"}, unit=units.pop() if len(units) == 1 else "")

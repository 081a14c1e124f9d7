"""One table from two files: failures and suspensions, or returns and sales."""

from dataclasses import replace

import numpy as np

from ..errors import InputError, choose
from ..numerics.arrays import Array
from .cells import vocabulary
from .cells.column import Column, spell
from .cells.dates import day_numbers, infer_order
from .detection import detect_roles
from .layouts import dates
from .layouts.roles import Roles
from .tables.column_look import ColumnLook, looks_at
from .tables.table import Table, unique_names


def _joined(first: Table, second: Table, columns: list[Column], rows: Array | slice, *notes: str) -> Table:
    """The rows of the first table, then these `rows` of the second."""
    return replace(
        first,
        columns=tuple(columns),
        rows=np.concatenate([first.rows, second.rows[rows]]),
        left_out=np.concatenate([first.left_out, second.left_out[rows]]),
        reasons={**second.reasons, **first.reasons},
        source=f"{first.source} + {second.source}",
        checksum=f"{first.checksum} + {second.checksum}",
        notes=(*first.notes, *(f"{second.source}: {note}" for note in second.notes), *notes),
    )


def join_suspensions(failures: Table, roles: Roles, suspensions: Table) -> tuple[Table, Roles]:
    """`roles` describe the failures. Columns are matched by role, then by name, and none is lost."""
    if roles.layout != "units" or "time" not in roles.columns or "status" in roles.columns:
        raise InputError(
            f"To add a file of suspensions, {failures.source} must hold failure times only, with no status column."
        )
    shared = {
        role: name
        for role, name in roles.columns.items()
        if name in suspensions.names and not name.startswith("Column ")
    }
    theirs = detect_roles(suspensions, {"suspension_times": None, **shared}, layout="units")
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

    by_name = {column.name: column for column in failures.columns}
    joined = [
        by_name.get(name, filler(name, len(failures))).followed_by(added.get(name, filler(name, len(suspensions))))
        for name in by_name | added
    ]
    status = unique_names([*(by_name | added), "Status"])[-1]
    codes = np.repeat(np.array([0, 1], np.int32), [len(failures), len(suspensions)])
    joined.append(Column(status, np.full(len(codes), np.nan), codes, ("Failed", "Suspended")))
    table = _joined(failures, suspensions, joined, slice(None))
    return table, replace(
        roles, columns={**columns, "status": status}, meanings={"failed": "failed", "suspended": "suspended"}
    )


def join_sales(returns: Table, roles: Roles, sales: Table) -> tuple[Table, Roles]:
    """One table of dates: the returns, then the units sold that have not come back."""
    looks = looks_at(sales)
    dated = sorted((look for look in looks if look.is_dates), key=dates.started, reverse=True)
    if not dated or (len(dated) > 1 and dates.started(dated[0]) == dates.started(dated[1])):
        raise InputError(f"{sales.source} must hold one column of dates in service.")
    if serials := _shared_serials(returns, looks):
        return _join_by_serial(returns, roles, sales, dated[0].column, *serials)
    if roles.layout != "dates":
        roles = _as_dates(returns, roles, {"status": None})
    if not roles.columns.keys() >= {"started", "ended"}:
        raise InputError(
            f"To add sales, {returns.source} needs the dates in service and of return, "
            "or serial numbers that the sales have too."
        )
    counting = [look for look in looks if not look.is_dates and look.is_whole and not look.is_serial]
    named = [look for look in counting if look.topic == "count" or vocabulary.names_shipments(look.name)]
    counting = named or [look for look in counting if look.topic == ""]
    if len(counting) > 1:
        raise InputError(f"{sales.source} must hold at most one column of quantities.")
    if "status" in roles.columns:
        raise InputError(
            f"To add sales, {returns.source} must hold returns only, with no status column.",
            remedies=[choose("status", "none")],
        )
    return _join_by_date(returns, roles, sales, dated[0].column, counting[0].column if counting else None)


def _as_dates(table: Table, roles: Roles, given: dict[str, str | None]) -> Roles:
    """The user's choices, with the columns read as dates. An age that only the returns have is of no use."""
    named = {role: name for role, name in roles.columns.items() if role in roles.settled and role in dates.LAYOUT.roles}
    detected = detect_roles(table, {**named, **given}, layout="dates")
    unit = roles.unit if roles.layout == "dates" else detected.unit
    return replace(
        roles,
        layout="dates",
        columns=detected.columns,
        meanings={},
        unit=unit,
        questions=(),
        settled=(*roles.settled, "layout"),
    )


def _shared_serials(returns: Table, sales: list[ColumnLook]) -> tuple[Column, Column] | None:
    """The column of each table that names single units. The sales have each once, and most of those returned."""
    unique = [look for look in sales if not look.is_dates and look.topic in ("", "other") and not look.has_gaps]
    unique = [look for look in unique if len({look.column[row] for row in look.rows.tolist()}) == len(look.cells)]
    shares = {}
    for theirs in unique:
        for ours in looks_at(returns):
            is_named = vocabulary.names_system(theirs.name) and vocabulary.names_system(ours.name)
            if ours.filled and (
                vocabulary.tokens(ours.name) == vocabulary.tokens(theirs.name) or is_named or not ours.is_numeric
            ):
                keys = ours.column.categories[0].keys()
                is_counter = ours.is_serial and theirs.is_serial and ours.numbers[0] <= 1
                if not is_counter and not vocabulary.names_shipments(theirs.name) and not theirs.says("lot batch"):
                    shares[ours.column, theirs.column] = len(keys & theirs.column.categories[0].keys()) / len(keys)
    best = max(shares, key=shares.__getitem__, default=None)
    has_quantities = any(
        vocabulary.names_shipments(look.name) and look.is_whole and look.keys != {"1"} for look in sales
    )
    return best if best and shares[best] > 0.5 and not has_quantities else None


def _join_by_serial(
    returns: Table, roles: Roles, sales: Table, sold_on: Column, ours: Column, theirs: Column
) -> tuple[Table, Roles]:
    their_keys, their_slots = theirs.categories
    kept = np.flatnonzero(~sales.left_out)
    for index in kept[np.bincount(their_slots[kept])[their_slots[kept]] > 1][1:2]:
        raise InputError(f'{sales.source}, row {sales.rows[index]}: "{spell(theirs[index])}" is sold more than once.')
    row_of = dict(zip(np.array(list(their_keys), object)[their_slots[kept]], kept.tolist(), strict=True))
    matches = np.array([row_of.get(key, -1) for key in ours.categories[0]])[ours.categories[1]]
    for index in np.flatnonzero((matches < 0) & ~returns.left_out)[:1]:
        raise InputError(
            f'Row {returns.rows[index]}, column "{ours.name}": "{spell(ours[index])}" is not in {sales.source}. '
            "Correct it, or leave the row out."
        )
    others = np.setdiff1d(kept, matches[~returns.left_out])
    blank, order = Column.of_numbers("", np.full(len(others), np.nan)), np.concatenate([matches, others])
    from_sales = {column.name: column.select(order) for column in sales.columns if column is not theirs}
    columns = {
        each.name: each.followed_by(theirs.select(others) if each is ours else blank) for each in returns.columns
    }
    # Where both tables have a column, that of the sales describes every unit. Only the date of return is the claim's.
    ended = max((look for look in looks_at(returns) if look.is_dates), key=dates.ended, default=None)
    if "ended" in roles.settled and "ended" in roles.columns:
        ended = next(look for look in looks_at(returns) if look.name == roles.columns["ended"])
    if ended is None:
        raise InputError(f"To add sales by serial number, {returns.source} needs the date of each return.")
    renamed = f"{ended.name} (sales)"
    if ended.name in from_sales:
        from_sales[renamed] = replace(from_sales.pop(ended.name), name=renamed)
    started = sold_on.name if sold_on.name != ended.name else renamed
    note = f'Each return is matched to its sale in {sales.source} by "{ours.name}".'
    table = _joined(returns, sales, list((columns | from_sales).values()), others, note)
    # A life ends at the first return. A later one is that of a repaired unit.
    by_date = np.flatnonzero(~returns.left_out)[np.argsort(ended.all_days[~returns.left_out], kind="stable")]
    later = np.setdiff1d(by_date, by_date[np.unique(matches[by_date], return_index=True)[1]])
    table.left_out[later] = True
    reasons = dict.fromkeys(returns.rows[later].tolist(), "it is a later return of a unit that had already come back")
    table = replace(table, reasons={**table.reasons, **reasons})
    given = {**dict.fromkeys(dates.LAYOUT.roles), "started": started, "ended": ended.name}
    return table, replace(dated := _as_dates(table, roles, given), settled=(*dated.settled, *given))


def _join_by_date(
    returns: Table, roles: Roles, sales: Table, dated: Column, quantities: Column | None
) -> tuple[Table, Roles]:
    started, kept = returns.column(roles.columns["started"]), np.flatnonzero(~sales.left_out)
    order = roles.date_order or infer_order(
        [*started.labels, *dated.labels, *returns.column(roles.columns["ended"]).labels]
    )
    sold_on, returned_from = day_numbers(dated, order)[kept], day_numbers(started, order)
    sold = quantities.numbers[kept] if quantities else np.ones(len(kept))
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
    added = {started.name: dated.select(kept[first]), count: Column.of_numbers(count, left)}
    blank = Column.of_numbers("", np.full(len(days), np.nan))
    by_name = {column.name: column for column in (*returns.columns, counts)}
    columns = [column.followed_by(added.get(name, blank)) for name, column in by_name.items()]
    note = f"Each return is subtracted from the sales of its date in {sales.source}."
    joined = replace(roles, columns={**roles.columns, "count": count}, settled=(*roles.settled, "layout", "count"))
    return _joined(returns, sales, columns, kept[first], note), joined


JOINS = {"suspensions": join_suspensions, "sales": join_sales}

"""One data set below another. Each row keeps the meaning that it had, or the two are not appended."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..data.kinds import Record
from ..data.life_data import LifeData
from ..data.units import unit_sizes
from ..errors import InputError
from ..importing.cells.column import Column, key_of
from ..importing.doubts.doubt import settling
from ..importing.extraction import extract
from ..importing.files.limits import check_shape
from ..importing.layouts import LAYOUTS
from ..importing.layouts.row_reader import left_out_rows
from ..importing.tables.table import Table, unique_names
from .data_set import DataSet
from .derived_columns import with_derived_columns

ORIGIN = "Data set"
_TIME_ROLES = ("time", "lower", "upper", "entry", "suspension_times")


def append(first: DataSet, second: DataSet) -> DataSet:
    """`first`, with the rows of `second` below its own and a column that says where each came from.

    Columns are matched by role, and then by name.
    """
    if first.roles.layout != second.roles.layout:
        layouts = [f'"{part.name}" is read as {LAYOUTS[part.roles.layout].phrase}' for part in (first, second)]
        raise InputError(f"{layouts[0]}, but {layouts[1]}. They can be compared, but not appended.")
    expected = _totals(
        [
            extract(part.table, replace(part.roles, convert_to=_common_unit(part, first))).record
            for part in (first, second)
        ]
    )
    first, second = _with_same_status(first, _in_unit_of(first, second))
    roles = replace(first.roles, meanings={**second.roles.meanings, **first.roles.meanings})
    roles = replace(roles, columns={**second.roles.columns, **roles.columns}, unit=roles.unit or second.roles.unit)
    table = with_derived_columns(_stacked(first, second, roles.columns), first.derived, roles.date_order)
    try:
        totals = _totals([extract(table, roles).record])
    except InputError:
        totals = None
    if totals is None or not np.allclose(totals, expected, rtol=1e-9, atol=0):
        raise InputError(
            f'In one table, the rows of "{first.name}" and "{second.name}" would no longer mean what they do now. '
            "Give both the same end of observation, stop and rules, or compare them instead."
        )
    return replace(first, table=table, roles=settling(roles, f"any:{ORIGIN}"), files=(*first.files, *second.files))


def _common_unit(part: DataSet, first: DataSet) -> str:
    return first.roles.answer_unit if part.roles.unit and first.roles.unit else part.roles.convert_to


def _totals(parts: list[Record]) -> np.ndarray:
    """Totals that any change in the lives would alter. A later file may carry a history on, so only events count."""
    if not isinstance(parts[0], LifeData):
        return np.array([sum(len(part.rows) for part in parts)])
    counts, lower, last, entry, suspended = (
        np.concatenate([getattr(data, name) for data in parts])
        for name in ("counts", "lower", "last_seen", "entry", "is_suspended")
    )
    return np.array([counts.sum(), counts @ suspended, counts @ lower, counts @ last, counts @ entry])


def _in_unit_of(first: DataSet, second: DataSet) -> DataSet:
    old, new, table = second.roles.unit, first.roles.unit, second.table
    if not (old and new) or old == new or second.roles.layout == "dates":
        return second
    old_size, new_size = unit_sizes(old, new)
    for name in (name for role, name in second.roles.columns.items() if role in _TIME_ROLES):
        column = table.column(name).by_value
        table = table.with_column(replace(column, numbers=column.numbers * old_size / new_size))
    return replace(second, table=replace(table, notes=(*table.notes, f"Its times were converted from {old} to {new}.")))


def _with_same_status(first: DataSet, second: DataSet) -> tuple[DataSet, DataSet]:
    """Where only one has a status, or a code means other things in each, the meanings are written out as words."""
    ours, theirs = first.roles.meanings, second.roles.meanings
    if bool(ours) == bool(theirs) and all(ours.get(key, meaning) == meaning for key, meaning in theirs.items()):
        return first, second
    return _with_status_words(first) if not ours else first, _with_status_words(second)


def _with_status_words(data_set: DataSet) -> DataSet:
    table, roles = data_set.table, data_set.roles
    name = roles.columns.get("status") or unique_names([*table.names, "Status"])[-1]
    codes, words = np.zeros(len(table), np.int32), LAYOUTS[roles.layout].meanings
    if "status" in roles.columns:
        spellings, slots = table.column(name).by_value.categories
        places = [list(words).index(roles.meanings[key]) if key in roles.meanings else -1 for key in spellings]
        codes = np.array(places, np.int32)[slots]
    status = Column(name, np.full(len(table), np.nan), codes, tuple(words.values()))
    meanings = {key_of(word): meaning for meaning, word in words.items()}
    return replace(
        data_set,
        table=table.with_column(status),
        roles=replace(roles, columns={**roles.columns, "status": name}, meanings=meanings),
    )


def _with_origin(data_set: DataSet) -> list[Column]:
    table = data_set.table
    origin = Column(ORIGIN, np.full(len(table), np.nan), np.zeros(len(table), np.int32), (data_set.name,))
    return [*table.columns, *([] if ORIGIN in table.names else [origin])]


def _stacked(first: DataSet, second: DataSet, roles: Mapping[str, str]) -> Table:
    top, bottom = first.table, second.table
    ours = {column.name: column for column in _with_origin(first)}
    by_role = {name: roles[role] for role, name in second.roles.columns.items()}
    by_key = {key_of(name): name for name in ours if name not in by_role.values()}
    theirs = {}
    for column in _with_origin(second):
        name = by_role.get(column.name) or by_key.get(key_of(column.name), column.name)
        is_taken = column.name not in by_role and name in roles.values()
        theirs[f"{name} ({second.name})" if is_taken else name] = column
    check_shape(len(top) + len(bottom), len(ours | theirs))

    def filler(name: str, size: int) -> Column:
        return Column.of_numbers(name, np.full(size, 1.0 if name == roles.get("count") else np.nan))

    names = sorted(ours | theirs, key=ORIGIN.__eq__)
    shift = int(top.rows.max(initial=1)) + 1 - int(bottom.rows.min(initial=0))
    return replace(
        top,
        columns=tuple(
            ours.get(name, filler(name, len(top))).followed_by(theirs.get(name, filler(name, len(bottom))))
            for name in names
        ),
        rows=np.concatenate([top.rows, bottom.rows + shift]),
        left_out=np.concatenate([top.left_out, left_out_rows(bottom, second.roles)]),
        reasons={**top.reasons, **{row + shift: why for row, why in bottom.reasons.items()}},
        source=f"{top.source} + {bottom.source}",
        checksum=" + ".join(filter(None, [top.checksum, bottom.checksum])),
        edited=top.edited or bottom.edited,
        notes=(
            *top.notes,
            f'"{second.name}" is appended, with {shift:,} added to its row numbers.',
            *(f"{bottom.source}: {note}" for note in bottom.notes),
        ),
    )

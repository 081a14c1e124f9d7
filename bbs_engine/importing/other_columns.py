"""The columns beside the lives, lined up with the rows of the life data: groups, failure modes and stresses."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..comparison.screening import Suspect
from ..data.labels import MOST_LABELS, MOST_PARTS, Labels
from ..errors import BadCell, BadCells, InputError
from ..numerics.arrays import Array
from .cells import vocabulary
from .cells.amounts import amounts_in, unit_in_cells
from .cells.column import Column, spell
from .cells.dates import day_numbers, infer_order, month_numbers, period_name
from .cells.numbers import is_missing
from .cells.status_words import meaning_of_word
from .extraction import Extraction
from .layouts.roles import Roles
from .layouts.status import guess_meanings
from .tables.column_look import ColumnLook, look_at, looks_at
from .tables.table import Table

_MOST_PERIODS = 8


def suspensions_own_column(table: Table, roles: Roles, name: str) -> str:
    """Beside two lists of times, "failure load" may have a partner, "suspension load". Its name, or nothing."""
    if "suspension_times" not in roles.columns:
        return ""

    def rest(header: str) -> list[str]:
        return [word for word in vocabulary.tokens(header) if vocabulary.topic(word) not in ("failed", "suspended")]

    candidate, spare = (
        table.column(name),
        [column for column in table.columns if column.name not in roles.columns.values()],
    )
    filled = ~table.column(roles.columns["suspension_times"]).is_blank
    for other in spare[spare.index(candidate) + 1 :] if candidate in spare else ():
        if rest(other.name) == rest(candidate.name) and (other.is_blank != filled).all():
            return other.name
    return ""


def aligned(table: Table, roles: Roles, extraction: Extraction, name: str) -> Column:
    """The column with a cell for each row of the life data."""
    if extraction.shipments:
        raise InputError("A warranty chart has no other columns to compare by.")
    column = table.column(name)
    indexes = extraction.column_indexes.get(column.name, extraction.indexes)
    if partner := suspensions_own_column(table, roles, column.name):
        return column.followed_by(table.column(partner)).select(indexes + len(table) * extraction.data.is_suspended)
    is_whole = len(indexes) == len(table) and (indexes == np.arange(len(table))).all()
    return column if is_whole else column.select(indexes)


def rows_of_owners(extraction: Extraction, column: Column) -> Array | None:
    """For a column that describes whole systems, a row of each that has its value. Otherwise None.

    It has one value for each. One that is filled only in the rows of events, and not for all, describes those.
    """
    owners = extraction.owners
    assert owners is not None
    in_use, slots = np.flatnonzero(owners >= 0), column.categories[1]
    if not len(in_use):
        return None
    filled = in_use[~column.is_blank[in_use]]
    rows = np.zeros(owners.max() + 1, int)
    rows[owners[in_use]] = in_use
    rows[owners[filled]] = filled
    is_only_of_events = np.isin(filled, extraction.indexes).all() and len(np.unique(owners[filled])) < len(rows)
    return None if is_only_of_events or (slots[filled] != slots[rows[owners[filled]]]).any() else rows


def owner_labels(table: Table, roles: Roles, extraction: Extraction, name: str) -> Labels:
    """The group of each system."""
    if (rows := rows_of_owners(extraction, table.column(name))) is None:
        raise InputError(f'Column "{name}" does not give each system one value, so it cannot sort them into groups.')
    labels = labels_of(table, roles, replace(extraction, indexes=rows), name)
    if (labels.codes < 0).any():
        raise InputError(f'Row {table.rows[rows[labels.codes.argmin()]]}, column "{name}": the system has no group.')
    return labels


def labels_of(table: Table, roles: Roles, extraction: Extraction, name: str) -> Labels:
    """Dates are named by their month, quarter or year, whichever gives a handful of groups."""
    column = aligned(table, roles, extraction, name)
    if look_at(table, column.name).is_dates:
        return period_labels(column, roles.date_order)
    spellings, slots = column.categories
    firsts = np.full(len(spellings), len(table))
    np.minimum.at(firsts, slots, extraction.indexes)
    keys = list(spellings)
    order = [slot for slot in np.argsort(firsts).tolist() if not is_missing(keys[slot]) or keys[slot] == "none"]
    codes = np.full(len(keys), -1)
    codes[order] = np.arange(len(order))
    return Labels(column.name, tuple(spellings[keys[slot]] for slot in order), codes[slots])


def period_labels(column: Column, order: str) -> Labels:
    days = day_numbers(column, order or infer_order(column.labels))
    known = ~np.isnan(days)
    months = month_numbers(days[known])
    size = next((size for size in (1, 3) if len(np.unique(months // size)) <= _MOST_PERIODS), 12)
    starts, which = np.unique(months // size * size, return_inverse=True)
    codes = np.full(len(days), -1)
    codes[known] = which
    return Labels(column.name, tuple(period_name(month, size) for month in starts), codes)


def numbers_of(table: Table, roles: Roles, extraction: Extraction, name: str) -> Array:
    """A stress may be written with its unit, if that is the same throughout."""
    column = aligned(table, roles, extraction, name)
    unit, numbers = unit_in_cells(column.by_value), amounts_in(column)
    if len(bad := np.flatnonzero(np.isnan(numbers))):
        cell = spell(column[bad[0]])
        what = f"in {unit}, as the other stresses are" if unit else "a number"
        reason = f'"{cell}" is not {what}' if cell else "the stress is missing"
        cells = tuple(BadCell(int(extraction.indexes[row]), column.name, reason) for row in bad[:1000])
        raise BadCells(f'Row {table.rows[extraction.indexes[bad[0]]]}, column "{column.name}": {reason}.', cells)
    return numbers


def with_modes_as_failures(table: Table, roles: Roles, name: str) -> Roles:
    """Where the mode column is all that says who failed, each mode is a failure and a blank is a suspension."""
    column = table.column(name)
    if roles.columns.get("status", column.name) != column.name or (
        "status" not in roles.columns and (roles.layout != "units" or "suspension_times" in roles.columns)
    ):
        return roles
    if column.name in roles.columns.values() and "status" not in roles.columns:
        raise InputError(f'Column "{column.name}" cannot have two roles.')
    keys = list(column.by_value.categories[0])[: MOST_LABELS + 200]
    known = {key: meaning for key, meaning in guess_meanings(table, column.name).items() if len(key) != 1 or key == "s"}
    sound = {key: "suspended" for key in keys if is_missing(key) or key in ("0", "ok", "no failure")}
    meanings = {
        **dict.fromkeys(keys, "failed"),
        **known,
        **sound,
        **(roles.meanings if len(roles.meanings) >= len(keys) else {}),
    }
    return replace(roles, columns={**roles.columns, "status": column.name}, meanings=meanings, questions=())


def names_many_parts(look: ColumnLook) -> bool:
    """Whether the column sorts the rows into more kinds than can be compared side by side, each with several rows."""
    is_name = not look.is_numeric or vocabulary.names_identifier(look.name) or look.says("part item sku article pn")
    if look.is_dates or look.topic == "mode" or not is_name or len(look.keys) < 3:
        return False
    return MOST_LABELS < len(look.column.categories[0]) <= min(MOST_PARTS, len(look.table) / 3)


def suspects(table: Table, roles: Roles, extraction: Extraction) -> list[Suspect]:
    """The columns on which life might depend. Identifiers, and other records of the time, are not among them."""
    suspected: list[Suspect] = []
    if extraction.shipments:
        return suspected
    for look in looks_at(table):
        role = next((role for role, name in roles.columns.items() if name == look.name), None)
        # The date in service tells the batch, and a status column's words may tell the mode.
        if role not in (None, "started", "status", "part") or look.name == roles.observed_until or len(look.keys) < 2:
            continue
        if (
            look.topic in ("time", "lower", "upper", "entry", "count", "survivors", "tested", "downtime")
            and not look.is_dates
        ):
            continue
        if role in (None, "part") and names_many_parts(look):
            suspected.append(Suspect(look.name, labels_of(table, roles, extraction, look.name), None))
            continue
        if look.is_serial or vocabulary.names_identifier(look.name):
            continue
        if look.is_dates and (role == "status" or vocabulary.date_topic(look.name) != "started"):
            continue
        numbers = (
            aligned(table, roles, extraction, look.name).numbers if look.is_numeric and not look.is_dates else None
        )
        labels = None
        if look.is_dates or len(look.keys) <= min(MOST_LABELS, max(len(look.cells) / 2, 3)):
            try:
                labels = labels_of(table, roles, extraction, look.name)
            except InputError:
                continue  # dates whose order is unknown
        if labels and len(labels.names) > MOST_LABELS:
            labels = None
        if role == "status" and labels:
            modes = {name: "" for name in labels.names if meaning_of_word(name.casefold())}
            labels, numbers = labels.renamed(modes), None
        if labels or numbers is not None:
            suspected.append(Suspect(look.name, labels, numbers))
    return suspected


def with_columns_freed(roles: Roles, names: Collection[str], keep_status: bool = False) -> Roles:
    """With these columns set free for another use. One that was only guessed to be a status or a count is none."""
    guessed = {role for role, name in roles.columns.items() if name in names and role in ("count", "status")}
    guessed |= {"item"} if roles.columns.get("item") in names and "item" not in roles.settled else set()
    guessed -= {"status"} if keep_status else set()
    return replace(
        roles,
        columns={role: name for role, name in roles.columns.items() if role not in guessed},
        meanings={} if "status" in guessed else roles.meanings,
        questions=tuple(question for question in roles.questions if set(names).isdisjoint(question.columns)),
        settled=(*roles.settled, *(f"used:{name}" for name in names)),
    )

"""The columns beside the lives, lined up with the rows of the life data: groups, failure modes and stresses."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ..comparison.screening import Suspect
from ..data.labels import MOST_LABELS, Labels
from ..errors import BadCell, BadCells, InputError
from ..numerics.arrays import Array
from .cells import vocabulary
from .cells.column import Column, spell
from .cells.dates import day_numbers, infer_order
from .cells.numbers import is_missing
from .detection import guess_meanings
from .extraction import Extraction
from .layouts.roles import Roles
from .tables.column_look import looks_at
from .tables.table import Table

_MOST_PERIODS = 8


def _aligned(table: Table, extraction: Extraction, name: str) -> Column:
    if extraction.shipments:
        raise InputError("A warranty chart has no other columns to compare by.")
    column = table.column(name)
    whole = len(extraction.indexes) == len(table) and (extraction.indexes == np.arange(len(table))).all()
    return column if whole else column.select(extraction.indexes)


def labels_of(table: Table, roles: Roles, extraction: Extraction, name: str) -> Labels:
    """Dates are named by their month, quarter or year, whichever gives a handful of groups."""
    column = _aligned(table, extraction, name)
    if next(look for look in looks_at(table) if look.name == column.name).is_dates:
        return _periods(column, roles.date_order)
    spellings, slots = column.categories
    firsts = np.full(len(spellings), len(table))
    np.minimum.at(firsts, slots, extraction.indexes)
    keys = list(spellings)
    order = [slot for slot in np.argsort(firsts).tolist() if not is_missing(keys[slot]) or keys[slot] == "none"]
    codes = np.full(len(keys), -1)
    codes[order] = np.arange(len(order))
    return Labels(column.name, tuple(spellings[keys[slot]] for slot in order), codes[slots])


def _periods(column: Column, order: str) -> Labels:
    days = day_numbers(column, order or infer_order(column.labels))
    known = ~np.isnan(days)
    months = (np.datetime64("1899-12-30") + days[known].astype("timedelta64[D]")).astype("datetime64[M]").astype(int)
    size = next((size for size in (1, 3) if len(np.unique(months // size)) <= _MOST_PERIODS), 12)
    starts, which = np.unique(months // size * size, return_inverse=True)
    codes = np.full(len(days), -1)
    codes[known] = which
    suffixes = {1: "-{month:02}", 3: " Q{quarter}", 12: ""}
    names = (f"{1970 + m // 12}" + suffixes[size].format(month=m % 12 + 1, quarter=m % 12 // 3 + 1) for m in starts)
    return Labels(column.name, tuple(names), codes)


def numbers_of(table: Table, extraction: Extraction, name: str) -> Array:
    column = _aligned(table, extraction, name)
    if len(bad := np.flatnonzero(np.isnan(column.numbers))):
        cell = spell(column[bad[0]])
        reason = f'"{cell}" is not a number' if cell else "the stress is missing"
        cells = tuple(BadCell(int(extraction.indexes[row]), column.name, reason) for row in bad[:1000])
        raise BadCells(f'Row {extraction.data.rows[bad[0]]}, column "{column.name}": {reason}.', cells)
    return column.numbers


def with_modes_as_failures(table: Table, roles: Roles, name: str) -> Roles:
    """Where the mode column is all that says who failed, each mode is a failure and a blank is a suspension."""
    column = table.column(name)
    if roles.columns.get("status", column.name) != column.name or (
        "status" not in roles.columns and roles.form != "times"
    ):
        return roles
    if column.name in roles.columns.values() and "status" not in roles.columns:
        raise InputError(f'Column "{column.name}" cannot have two roles.')
    keys = list(column.categories[0])[: MOST_LABELS + 200]
    known = {key: meaning for key, meaning in guess_meanings(table, column.name).items() if len(key) != 1 or key == "s"}
    sound = {key: "suspended" for key in keys if is_missing(key) or key in ("0", "ok", "no failure")}
    meanings = {
        **dict.fromkeys(keys, "failed"),
        **known,
        **sound,
        **(roles.meanings if len(roles.meanings) >= len(keys) else {}),
    }
    return replace(roles, columns={**roles.columns, "status": column.name}, meanings=meanings, questions=())


def suspects(table: Table, roles: Roles, extraction: Extraction) -> list[Suspect]:
    """The columns on which life might depend. Identifiers, and other records of the time, are not among them."""
    found: list[Suspect] = []
    if extraction.shipments:
        return found
    for look in looks_at(table):
        role = next((role for role, name in roles.columns.items() if name == look.name), None)
        # The date in service tells the batch, and a status column's words may tell the mode.
        if role not in (None, "started", "status") or look.name == roles.observed_until or len(look.keys) < 2:
            continue
        if look.topic in ("time", "lower", "upper", "entry", "count", "survivors") and not look.is_dates:
            continue
        if look.is_serial or vocabulary.names_identifier(look.name):
            continue
        if look.is_dates and (role == "status" or vocabulary.date_topic(look.name) != "started"):
            continue
        numbers = _aligned(table, extraction, look.name).numbers if look.is_numeric and not look.is_dates else None
        labels = None
        if look.is_dates or len(look.keys) <= min(MOST_LABELS, max(len(look.cells) / 2, 3)):
            try:
                labels = labels_of(table, roles, extraction, look.name)
            except InputError:
                continue  # dates whose order is unknown
        if labels and len(labels.names) > MOST_LABELS:
            labels = None
        if role == "status" and labels:
            modes = {name: "" for name in labels.names if vocabulary.meaning_of_word(name.casefold())}
            labels, numbers = labels.renamed(modes), None
        if labels or numbers is not None:
            found.append(Suspect(look.name, labels, numbers))
    return found


def released(roles: Roles, names: Collection[str], keep_status: bool = False) -> Roles:
    """With these columns set free for another use. One that was only guessed to be a status or a count is none."""
    guessed = {role for role, name in roles.columns.items() if name in names and role in ("count", "status")}
    guessed -= {"status"} if keep_status else set()
    return replace(
        roles,
        columns={role: name for role, name in roles.columns.items() if role not in guessed},
        meanings={} if "status" in guessed else roles.meanings,
        questions=tuple(own for own in roles.questions if not any(f'"{name}"' in own.text for name in names)),
        settled=(*roles.settled, *(f"any:{name}" for name in names)),
    )

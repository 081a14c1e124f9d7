"""From lives back to the rows of their data set, and the lives of the rows that the user has left out.

A *place* is a row's index in the data set's table. Unlike its number, which joined files share, it is unique.
"""

from dataclasses import replace

import numpy as np

from ..data.life_data import LifeData
from ..errors import BadCells, InputError
from ..importing.tables.table import Table
from ..numerics.arrays import Array
from ..wording import listed
from .data import Data

NOWHERE = -1
_MOST_NAMED = 8


def places_of(data: Data, lives: LifeData | None = None) -> Array:
    """Of each of the data's lives, or of `lives` that were taken from them, such as one group's."""
    extraction, among = data.extraction, data.selection.places
    if extraction.kind != "lives":
        return extraction.indexes
    if extraction.shipments:  # a life of a warranty chart is a cell, and no row
        return np.full(len((lives or data.lives).rows), NOWHERE)
    places = extraction.indexes if among is None else among[extraction.indexes]
    if lives is None or lives is data.lives:
        return places
    known, wanted = data.lives.rows, lives.rows
    if len(np.unique(known)) < len(known):
        known, wanted = (
            each.rows + 1j * each.lower * np.where(each.is_suspended, -1, 1) for each in (data.lives, lives)
        )
    order = np.argsort(known, kind="stable")
    nearest = order[np.minimum(np.searchsorted(known[order], wanted), len(order) - 1)]
    return np.where(known[nearest] == wanted, places[nearest], NOWHERE)


def left_out_by_user(table: Table) -> Array:
    """Not the rows that the reader set aside, such as totals."""
    return table.left_out & ~np.isin(table.rows, list(table.reasons)) if table.reasons else table.left_out


def left_out_lives(data: Data) -> tuple[LifeData, Array] | None:
    """Those that the user's left-out rows would add to the data, and their places. None if there are none."""
    return data.remember("left-out lives", lambda: _read_left_out(data)) if data.kind == "lives" else None


def _read_left_out(data: Data) -> tuple[LifeData, Array] | None:
    table = data.data_set.table
    wanted = left_out_by_user(table).copy()
    while wanted.any():
        restored = Data(
            replace(data.data_set, table=replace(table, left_out=table.left_out & ~wanted)), data.conditions
        )
        try:
            places = places_of(restored)
        except BadCells as error:  # a row may have been left out because it cannot be read
            bad, among = np.array([cell.index for cell in error.cells], int), _places_in_error(restored)
            bad = bad if among is None else among[bad]
            if not wanted[bad].any():
                return None
            wanted[bad] = False
        except InputError:
            return None
        else:
            chosen = wanted[places] & (places != NOWHERE)
            return (restored.lives.select(chosen), places[chosen]) if chosen.any() else None
    return None


def _places_in_error(data: Data) -> Array | None:
    """Bad cells are counted within the subset, unless they stopped it from being made."""
    try:
        return data.selection.places
    except InputError:
        return None


def row_words(numbers: Array) -> str:
    """Such as "row 7" or "rows 7, 9 and 12"."""
    more = [f"{len(numbers) - _MOST_NAMED:,} more"] * (len(numbers) > _MOST_NAMED)
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed([*map(str, numbers[:_MOST_NAMED]), *more])}"


def left_out_words(data: Data) -> str:
    numbers = data.table.rows[left_out_by_user(data.table)]
    return f"The author left out {row_words(numbers)}." if len(numbers) else ""

"""A history of repairs with one column for each system, which lists the ages at its repairs."""

from dataclasses import replace

import numpy as np

from ...errors import BadCell, BadCells
from ...wording import quoted
from ..tables.column_look import ColumnLook
from ..tables.reshaping import STACKED_FROM, stack_columns, stacked_unit
from . import clues, repair_clues, repairs
from .layout import NEVER, UNFIT, Cast, Form, Layout, Records, Spare
from .roles import Roles
from .row_reader import RowReader


def _list_of_ages(look: ColumnLook) -> float:
    is_list = look.is_numeric and not look.is_dates and not look.is_serial and not look.is_coded
    return 0.0 if is_list and repair_clues.cost(look) < 0 and not clues.is_identifier(look) else NEVER


def _together(cast: Cast, spare: Spare) -> float:
    """Lists of different lengths, or under like names, are no columns of one table."""
    lists = [cast["time"], *(look for look in spare if look.filled and not look.is_serial)]
    if len(lists) < 2 or any(_list_of_ages(look) < 0 or (look.has_gaps and not look.is_short) for look in lists):
        return UNFIT
    stems = {
        look.name.rstrip("0123456789 ").removesuffix(look.name[-1] if look.name[-1].isupper() else "") for look in lists
    }
    is_ragged = len({len(look.filled) for look in lists}) > 1
    is_first = cast["time"].place == min(look.place for look in lists)
    return UNFIT if not is_first else 12.0 if is_ragged or len(stems) == 1 else -5.0


def _read(reader: RowReader) -> Records:
    table, stacked = reader.table, stack_columns(reader.table)
    origins, places = stacked.column(STACKED_FROM), np.searchsorted(table.rows, stacked.rows)
    names = origins.labels
    are_gaps = reader.roles.cumulative is None and all(map(repair_clues.says_between, names))
    roles = replace(reader.roles, columns={"time": "Time", "system": STACKED_FROM}, left_out_values={})
    inner = RowReader(
        replace(stacked, left_out=~reader.used[places]), replace(roles, cumulative=False) if are_gaps else roles
    )
    try:
        records = repairs.read(inner)
    except BadCells as error:
        cells = tuple(BadCell(int(places[c.index]), names[origins.codes[c.index]], c.reason) for c in error.cells)
        first = cells[0]
        raise BadCells(f'Row {table.rows[first.index]}, column "{first.column}": {first.reason}.', cells) from None
    reader.note(f"Each of the columns {quoted(names)} is read as the repairs of one system.")
    reader.notes += inner.notes
    return Records(records.record, places[records.indexes], np.full(len(table), -1))


def _completed(roles: Roles, cast: Cast, spare: Spare) -> Roles:
    return replace(roles, unit=stacked_unit(stack_columns(cast["time"].table))) if cast else roles


LAYOUT = Layout(
    "repair-columns",
    "Repairs, a column for each system",
    "a column of repairs for each system",
    (Form({"time": _list_of_ages}, {}, _together),),
    _read,
    lambda cast, spare: "",
    _completed,
    labels={"time": "First system"},
    kind="repairs",
    uses_every_column=True,
)

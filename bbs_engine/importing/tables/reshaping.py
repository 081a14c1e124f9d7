"""Tables that were printed in pieces side by side, put one below the other."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ...errors import InputError
from ...wording import quoted
from ..cells.column import Column
from ..cells.vocabulary import unit_of
from .column_look import ColumnLook, looks_at
from .header import are_levels
from .table import Table, unique_names

# The column that says from which column a stacked time came.
STACKED_FROM = "Group"


def reshaped(table: Table) -> Table:
    """The table in one piece, if its headers repeat or are the levels of a stress. Otherwise itself."""
    names = [re.sub(r"( #\d+|(?<=\D)\.\d)$", "", name) for name in table.names]
    width = len(set(names))
    if width < len(names) and names == names[:width] * (len(names) // width):
        return _unfolded(table, width)
    levels = [look for look in looks_at(table) if not _only_numbers_rows(look)] if re.search(r"\d", names[-1]) else []
    is_stress = are_levels([look.name for look in levels]) and all(look.is_numeric for look in levels)
    return stack_columns(table) if is_stress else table


def _only_numbers_rows(look: ColumnLook) -> bool:
    return look.is_serial and (look.topic == "other" or (look.place == 0 and look.numbers[0] <= 1 and look.topic == ""))


def _stacked(table: Table, blocks: Sequence[Sequence[Column]]) -> tuple[Table, np.ndarray]:
    """The filled rows of each block in turn, and the block of each."""
    rows = [np.flatnonzero(~np.logical_and.reduce([column.is_blank for column in block])) for block in blocks]
    pieces = [[column.select(some) for column in block] for block, some in zip(blocks, rows, strict=True)]
    columns = tuple(reduce(Column.followed_by, parts) for parts in zip(*pieces, strict=True))
    order = np.concatenate(rows)
    origins = np.repeat(np.arange(len(blocks), dtype=np.int32), [len(some) for some in rows])
    return replace(table, columns=columns, rows=table.rows[order], left_out=table.left_out[order]), origins


def _unfolded(table: Table, width: int) -> Table:
    blocks = [table.columns[start : start + width] for start in range(0, len(table.columns), width)]
    whole, origins = _stacked(table, blocks)
    # Unless some column goes on rising from block to block, they may be different groups.
    if not any((steps := np.diff(column.numbers)).any() and (steps >= 0).all() for column in whole.columns):
        block = Column.of_numbers(unique_names([*whole.names, "Block"])[-1], origins + 1.0)
        whole = replace(whole, columns=(*whole.columns, block))
    note = f"The table is printed in {len(blocks)} blocks side by side, which are read one below the other."
    return replace(whole, notes=(*table.notes, note))


def stack_columns(table: Table) -> Table:
    """Every column of times, one below the other, with a second column that says where each came from."""
    columns = [
        look.column
        for look in looks_at(table)
        if look.is_numeric and not look.is_dates and not _only_numbers_rows(look)
    ]
    if not columns:
        raise InputError("No column holds numbers.")
    whole, origins = _stacked(table, [[column] for column in columns])
    names = tuple(column.name for column in columns)
    return replace(
        whole,
        columns=(
            replace(whole.columns[0], name="Time"),
            Column(STACKED_FROM, np.full(len(origins), np.nan), origins, names),
        ),
        notes=(*table.notes, f"The columns {quoted(names)} are all read as times."),
    )


def stacked_unit(stacked: Table) -> str:
    """The unit of time that the headers of all the stacked columns share."""
    names = stacked.column(STACKED_FROM).labels
    units = {unit_of(name) for name in names}
    return units.pop() if len(units) == 1 and not are_levels(names) else ""

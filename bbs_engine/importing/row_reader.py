"""Reading the cells of the rows in use, and collecting what is wrong with them."""

import numpy as np

from ..errors import BadCell, BadCells, Question
from ..numerics.arrays import Array
from ..wording import counted
from .cells import is_ambiguous, is_missing
from .roles import Roles
from .table import Table, spell

_MOST_MARKED, _MOST_LISTED = 10_000, 5


def left_out_rows(table: Table, roles: Roles) -> Array:
    rows = table.left_out
    for name, keys in roles.left_out_values.items():
        spellings, slots = table.column(name).categories
        rows = rows | np.array([key in keys for key in spellings], bool)[slots]
    return rows


class RowReader:
    def __init__(self, table: Table, roles: Roles) -> None:
        self.table, self.roles = table, roles
        self.columns = {role: table.column(name) for role, name in roles.columns.items()}
        self.notes: list[str] = []
        self.faults: dict[tuple[int, str], str] = {}
        self.bad = np.zeros(len(table), bool)
        self.used = ~left_out_rows(table, roles)

    def fault(self, rows: Array, role: str, reason: str) -> None:
        """`reason` may hold {} for the cell. Only the first fault of a row is kept."""
        found = np.flatnonzero(rows & self.used & ~self.bad)
        self.bad[found] = True
        column = self.columns[role]
        for index in found[: _MOST_MARKED - len(self.faults)]:
            self.faults[int(index), column.name] = reason.replace("{}", spell(column[index])[:40])

    def raise_faults(self) -> None:
        if not self.faults:
            return
        cells = tuple(BadCell(index, name, reason) for (index, name), reason in sorted(self.faults.items()))
        lines = [
            f'Row {self.table.rows[cell.index]}, column "{cell.column}": {cell.reason}.'
            for cell in cells[:_MOST_LISTED]
        ]
        if (more := int(self.bad.sum()) - len(lines)) > 0:
            lines.append(f"{counted(more, 'more row')} cannot be read.")
        raise BadCells("\n".join(lines), cells)

    def check_texts(self, role: str, unreadable: Array) -> None:
        column = self.columns[role]
        unreadable = unreadable & self.used
        if unreadable.any():
            ambiguous = unreadable & column.by_label(is_ambiguous, False)
            if ambiguous.any():
                index = int(ambiguous.argmax())
                text = (
                    f'Row {self.table.rows[index]}, column "{column.name}": '
                    f'does "{column[index]}" have a decimal sign or a thousands separator?'
                )
                raise Question(text, "--decimal point or --decimal comma")
            self.fault(unreadable, role, '"{}" is not a number')

    def numbers(self, role: str, blank: float | None) -> Array:
        column = self.columns[role]
        absent = (
            column.is_blank | column.by_label(is_missing, False)
            if blank is not None and role != "suspension_times"
            else column.is_blank
        )
        self.check_texts(role, (column.codes >= 0) & ~absent)
        if blank is None:
            self.fault(absent, role, "the cell is empty")
        return np.where(absent, np.nan if blank is None else blank, column.numbers)

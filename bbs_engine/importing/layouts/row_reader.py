"""Reading the cells of the rows in use, and collecting what is wrong with them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...errors import BadCell, BadCells, Question
from ...numerics.arrays import Array
from ...wording import counted, listed, number
from ..cells.column import spell
from ..cells.dates import DAYS_IN
from ..cells.numbers import WrittenTime, is_ambiguous, is_missing, written_time
from ..cells.vocabulary import unit_named
from ..files.workbooks.book import ERROR, NO_VALUE
from ..tables.table import Table
from .roles import Roles

_MOST_MARKED, _MOST_LISTED = 10_000, 5
_TIME_ROLES = ("time", "lower", "upper", "entry", "suspension_times")
_UNCOMPUTED = {
    ERROR: "the cell holds a spreadsheet error",
    NO_VALUE: "the formula has no saved value; open the workbook in a spreadsheet and save it again",
}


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
        self.ages_now: Array | None = None  # with dates: how old each row's units are, or would be, as the data end
        self._written: dict[str, list[WrittenTime]] = {}
        for role in list(self.columns):
            if self.columns[role].labels:
                self._check_computed(role)
                if role in _TIME_ROLES:
                    self._convert_units(role)

    def _check_computed(self, role: str) -> None:
        column = self.columns[role]
        for text, reason in _UNCOMPUTED.items():
            if text in column.labels:
                self.fault(column.by_label(text.__eq__, False), role, reason)

    def _convert_units(self, role: str) -> None:
        """Turns cells such as "410 h" and "120:30" into numbers in the data's unit. Marks and ranges stay as text."""
        column, wanted = self.columns[role], unit_named(self.roles.unit)
        written = [written_time(label, "minutes" if wanted == "minutes" else "hours") for label in column.labels]
        units = [time.unit for time in written if time.unit]
        if units and (wanted not in DAYS_IN or units[0] not in DAYS_IN) and len(set(units)) == 1:
            wanted = units[0]  # the user's name for the unit is then only a label
        factors = [
            1.0 if time.unit in ("", wanted) else DAYS_IN.get(time.unit, np.nan) / DAYS_IN.get(wanted, np.nan)
            for time in written
        ]
        self.fault(np.isnan([*factors, 1.0])[column.codes], role, '"{}" is in another unit than the other times')
        if others := sorted(set(units) - {wanted}):
            self.notes.append(f"Times in {listed(others)} are converted to {wanted}.")
        if (
            clock := next((i for i, label in enumerate(column.labels) if ":" in label and written[i].unit), None)
        ) is not None:
            self.notes.append(
                f'"{column.labels[clock]}" is read as {number(written[clock].first, 6)} {written[clock].unit}.'
            )
        written = [replace(t, first=t.first * f, last=t.last * f) for t, f in zip(written, factors, strict=True)]
        plain = np.array([*(t.first if t.first == t.last and not t.status else np.nan for t in written), np.nan])[
            column.codes
        ]
        is_plain = ~np.isnan(plain)
        self._written[role] = written
        self.columns[role] = replace(
            column, numbers=np.where(is_plain, plain, column.numbers), codes=np.where(is_plain, -1, column.codes)
        )

    def written(self, role: str, part: Callable[[WrittenTime], object], otherwise: object) -> Array:
        """For each row whose time is marked or a range, that `part` of it."""
        return np.array([*map(part, self._written.get(role, [])), otherwise])[self.columns[role].codes]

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

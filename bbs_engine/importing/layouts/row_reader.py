"""Reading the cells of the rows in use, and collecting what is wrong with them."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice

import numpy as np

from ...data.life_data import LifeData, find_faults
from ...errors import BadCell, BadCells, Question, Remedy, choose
from ...numerics.arrays import Array
from ...wording import counted, listed, number
from ..cells.column import Column, spell
from ..cells.dates import DAYS_IN
from ..cells.numbers import WrittenTime, is_ambiguous, is_missing, written_time
from ..cells.vocabulary import topic, unit_named
from ..files.workbooks.book import ERROR, NO_VALUE
from ..tables.table import Table
from .roles import Roles

_MOST_MARKED, _MOST_LISTED = 10_000, 5
_TIME_ROLES = ("time", "lower", "upper", "entry", "suspension_times")
_UNCOMPUTED = {
    ERROR: "holds a spreadsheet error",
    NO_VALUE: "holds a formula with no saved value; open the workbook in a spreadsheet and save it again",
}


@dataclass(frozen=True, eq=False)
class SetAside:
    """Rows that are not used, by their numbers in the file. `why` follows "because", and speaks of one row."""

    rows: Array
    why: str
    can_return: bool = False  # whether they are only marked, in the table or by the values of `column`
    column: str = ""

    def words(self) -> str:
        numbers = [*map(str, self.rows[:8]), *([f"{len(self.rows) - 8:,} more"] if len(self.rows) > 8 else [])]
        return f"{'Row' if len(self.rows) == 1 else 'Each of rows'} {listed(numbers)} is set aside: {self.why}."


@dataclass(frozen=True)
class Note:
    """Something that the reader decided. `remedy` is the choice that would change it."""

    text: str
    remedy: Remedy | None = None


def rows_with_values(table: Table, name: str, keys: Collection[str]) -> Array:
    spellings, slots = table.column(name).categories
    return np.array([key in keys for key in spellings], bool)[slots]


def left_out_rows(table: Table, roles: Roles) -> Array:
    rules = (rows_with_values(table, name, keys) for name, keys in roles.left_out_values.items())
    return reduce(np.logical_or, rules, table.left_out)


def keeping_rows(table: Table, roles: Roles, numbers: Sequence[int]) -> tuple[Table, Roles]:
    """With the rows of these numbers in use. A rule that would leave one out is applied to its other rows by hand."""
    if not len(numbers):
        return table, roles
    wanted, rules = np.isin(table.rows, numbers), dict(roles.left_out_values)
    for name, keys in roles.left_out_values.items():
        if (wanted & (matched := rows_with_values(table, name, keys))).any():
            table = replace(table, left_out=table.left_out | matched)
            del rules[name]
    settled = (*roles.settled, *(f"row:{number}" for number in numbers[:100]))
    return table.with_rows(numbers, left_out=False), replace(roles, left_out_values=rules, settled=settled)


def marked_rows(table: Table, roles: Roles) -> list[SetAside]:
    by_reason: dict[str, list[int]] = {}
    for row in table.rows[table.left_out].tolist():
        by_reason.setdefault(table.reasons.get(row, "you left it out"), []).append(row)
    asides = [SetAside(np.array(rows), why, True) for why, rows in by_reason.items()]
    for name, keys in roles.left_out_values.items():
        spellings = table.column(name).categories[0]
        values = listed((spellings.get(key, key) or "empty" for key in keys), "or")
        if len(rows := table.rows[rows_with_values(table, name, keys) & ~table.left_out]):
            asides.append(SetAside(rows, f'you left out the rows where "{name}" is {values}', True, name))
    return asides


def decimal_question(table: Table, index: int, column: Column) -> Question:
    text = f'Row {table.rows[index]}, column "{column.name}": does "{column[index]}" have a decimal sign '
    return Question(text + "or a thousands separator?", choose("decimal", "point"), choose("decimal", "comma"))


class RowReader:
    def __init__(self, table: Table, roles: Roles) -> None:
        self.table, self.roles = table, roles
        self.columns = {role: table.column(name).by_value for role, name in roles.columns.items()}
        self.notes: list[Note] = []
        self.faults: dict[tuple[int, str], str] = {}
        self.bad = np.zeros(len(table), bool)
        self.used = ~left_out_rows(table, roles)
        self.unrecorded_failures = 0
        self.asides = marked_rows(table, roles)
        self._written: dict[str, list[WrittenTime]] = {}
        for role in list(self.columns):
            if self.columns[role].labels:
                self._check_computed(role)
                if role in _TIME_ROLES and roles.layout != "chart":
                    self._convert_units(role)

    def note(self, text: str, remedy: Remedy | None = None) -> None:
        self.notes.append(Note(text, remedy))

    def _check_computed(self, role: str) -> None:
        column = self.columns[role]
        for mark, reason in _UNCOMPUTED.items():
            for code, label in islice(
                ((c, spelling) for c, spelling in enumerate(column.labels) if spelling.startswith(mark)), 200
            ):
                where = f"cell {label.removeprefix(mark)}" if label != mark else "the cell"
                self.fault(column.codes == code, role, f"{where} {reason}")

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
            self.note(f"Times in {listed(others)} are converted to {wanted}.")
        if (
            clock := next((i for i, label in enumerate(column.labels) if ":" in label and written[i].unit), None)
        ) is not None:
            self.note(f'"{column.labels[clock]}" is read as {number(written[clock].first, 6)} {written[clock].unit}.')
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
        faulty = np.flatnonzero(rows & self.used & ~self.bad)
        self.bad[faulty] = True
        column = self.columns[role]
        for index in faulty[: _MOST_MARKED - len(self.faults)]:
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
                raise decimal_question(self.table, int(ambiguous.argmax()), column)
            self.fault(unreadable, role, '"{}" is not a number')

    def is_absent(self, role: str) -> Array:
        return self.columns[role].is_blank | self.columns[role].by_label(is_missing, False)

    def numbers(self, role: str, blank: float | None) -> Array:
        """`blank` stands for an empty cell, which is a fault if it is None."""
        column = self.columns[role]
        absent = column.is_blank if blank is None else self.is_absent(role)
        self.check_texts(role, (column.codes >= 0) & ~absent)
        if blank is None:
            self.fault(absent, role, "the cell is empty")
        return np.where(absent, np.nan if blank is None else blank, column.numbers)

    def numbered(self, column: Column) -> tuple[tuple[str, ...], Array]:
        """Its values in the order of the file, and each row's place among them. A row that is not in use has −1."""
        spellings, slots = column.categories
        present, firsts = np.unique(slots[self.used], return_index=True)
        order, places, names = present[np.argsort(firsts)], np.full(len(spellings), -1), list(spellings.values())
        places[order] = np.arange(len(order))
        return tuple(names[slot] for slot in order), np.where(self.used, places[slots], -1)

    def counts(self) -> Array:
        if "count" not in self.columns:
            return np.ones(len(self.table))
        # Under "Failures" an empty cell is none, and beside a second list it belongs to no unit.
        is_optional = topic(self.columns["count"].name) == "failed" or "suspension_times" in self.columns
        counts = self.numbers("count", blank=np.nan if is_optional else None)
        if "suspension_times" not in self.columns:
            counts = np.nan_to_num(counts) if is_optional else counts
            self.set_aside(counts == 0, "its count is 0")
        return counts

    def entry_ages(self) -> Array:
        return self.numbers("entry", blank=0.0) if "entry" in self.columns else np.zeros(len(self.table))

    def set_aside(self, rows: Array, why: str) -> None:
        if (rows := rows & self.used & ~self.bad).any():
            self.used = self.used & ~rows
            self.asides.append(SetAside(self.table.rows[rows], why))

    def skip_unfilled_rows(self) -> None:
        if (unfilled := np.logical_and.reduce([column.is_blank for column in self.columns.values()])).any():
            self.used = self.used & ~np.logical_and.reduce([column.is_blank for column in self.table.columns])
            self.set_aside(unfilled, "it is empty in every column in use")

    def part(
        self, rows: Array, lower: Array, upper: Array, counts: Array, entry: Array, blame: tuple[str, str, str]
    ) -> list[Array]:
        """The arrays of a LifeData. `blame` has the roles at fault for a bad lower end, upper end and count."""
        role_of, rows = dict(zip(("lower", "upper", "count"), blame, strict=True)), rows & self.used
        for broken, field, reason in find_faults(lower, upper, counts, entry):
            self.fault(broken & rows, role_of.get(field, field), reason)
        arrays = [lower, upper, counts, entry, np.arange(len(rows))]
        return arrays if rows.all() else [array[rows] for array in arrays]

    def data(self, *parts: list[Array]) -> LifeData:
        self.raise_faults()
        return LifeData(*(parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))))

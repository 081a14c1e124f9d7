"""Conditions that choose the rows of a subset. They are compared with the cells, and never evaluated as code."""

import operator
import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from ..errors import InputError, Question
from ..importing.cells.amounts import amounts_in
from ..importing.cells.column import Column, key_of
from ..importing.cells.dates import DATE_ORDERS, day_number, day_numbers, infer_order
from ..importing.cells.numbers import is_ambiguous, parse_cell
from ..importing.tables.column_look import ColumnLook
from ..importing.tables.table import Table
from ..numerics.arrays import Array
from ..wording import listed

OPERATORS = {"=": "is", "!=": "is not", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
DATE_OPERATORS = {**OPERATORS, "<": "before", "<=": "up to", ">": "after", ">=": "from"}
_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_OPERATOR = re.compile(r"!=|<=|>=|==|[=<>]")


@dataclass(frozen=True)
class Condition:
    """`values` are as typed, with "" for an empty cell. Only "=" and "!=" take several, of which any one counts."""

    column: str
    operator: str
    values: tuple[str, ...]

    def __post_init__(self) -> None:
        if self.operator not in OPERATORS or not self.values:
            raise InputError(f"A condition needs one of {' '.join(OPERATORS)}, and a value.")
        if self.operator in _ORDERINGS and (len(self.values) > 1 or not self.values[0]):
            raise InputError(f'"{self.column} {self.operator}" takes one value.')

    def words(self) -> str:
        sign = {"=": "=", "!=": "≠"}.get(self.operator) or OPERATORS[self.operator]
        return f"{self.column} {sign} {listed((value or '(empty)' for value in self.values), 'or')}"


def split_values(text: str, column: Column) -> tuple[str, ...]:
    """A|B is either, unless a cell holds just that text."""
    is_literal = "|" in text and key_of(text) in map(key_of, column.labels)
    return tuple(_unquoted(value) for value in ([text] if is_literal else text.split("|")))


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


def parse_condition(text: str, table: Table) -> Condition:
    """Reads "supplier = A|B" or "hours >= 100". A column's name may itself hold an operator."""
    signs = list(_OPERATOR.finditer(text))
    if not signs:
        raise InputError(f'A condition is a column, one of {" ".join(OPERATORS)} and a value, unlike "{text}".')
    sign = next((sign for sign in signs if table.has_column(_unquoted(text[: sign.start()]))), signs[0])
    column = table.column(_unquoted(text[: sign.start()]))
    return Condition(column.name, sign[0].replace("==", "="), split_values(text[sign.end() :], column))


@dataclass(frozen=True, eq=False)
class Matches:
    """Which cells meet a condition, the values of it that no cell has, and the cells that could not be compared."""

    rows: Array
    absent: tuple[str, ...]
    incomparable: Array


def matches(condition: Condition, column: Column, look: ColumnLook, date_order: str = "") -> Matches:
    """`look` is at the whole column, of which `column` may hold the cells in another order."""
    order = (date_order or infer_order(look.column.labels)) if look.is_dates else ""
    if condition.operator in _ORDERINGS:
        scale, limit = _ordered(condition, column, look, order)
        return Matches(_ORDERINGS[condition.operator](scale, limit), (), np.isnan(scale))
    each = {value: _equal(value, column, look, order) for value in condition.values}
    rows = np.logical_or.reduce(list(each.values()))
    absent = tuple(value for value, equal in each.items() if not equal.any())
    return Matches(rows if condition.operator == "=" else ~rows, absent, np.zeros(len(rows), bool))


def _number(text: str) -> float | None:
    if "," in text and is_ambiguous(text):
        raise InputError(f'"{text}" could have a decimal comma or a thousands separator. Leave the comma out.')
    return value if isinstance(value := parse_cell(text, "."), float) else None


def _equal(text: str, column: Column, look: ColumnLook, order: str) -> Array:
    if not text:
        return column.is_blank
    if look.is_dates and (period := _period(text, look, order)):
        days = day_numbers(column, order)
        return (days >= period[0]) & (days < period[1])
    # Spelling comes first, since lots 1.1 and 1.10 are two.
    spelled = column.by_label(lambda label: key_of(label) == key_of(text), False)
    if spelled.any() or (number := _number(text)) is None:
        return spelled | ((column.codes < 0) & (column.numbers == _plain_number(text)))
    return amounts_in(column) == number


def _plain_number(text: str) -> float:
    """NaN unless the text is just how a number is shown."""
    value = parse_cell(text, ".")
    return value if isinstance(value, float) and key_of(value) == key_of(text) else np.nan


def _ordered(condition: Condition, column: Column, look: ColumnLook, order: str) -> tuple[Array, float]:
    """The cells on a scale, with NaN for those that have no place on it, and the condition's value on that scale."""
    (text,) = condition.values
    if look.is_dates:
        if (period := _period(text, look, order)) is None:
            raise InputError(f'"{column.name}" holds dates, and "{text}" is not one such as 2025-12-31 or 2025-12.')
        # "Up to" a day or a month includes all of it.
        is_past_end = condition.operator in ("<=", ">")
        return day_numbers(column, order), np.nextafter(period[1], 0) if is_past_end else period[0]
    amounts = amounts_in(column)
    if 2 * np.count_nonzero(~np.isnan(amounts)) > np.count_nonzero(~column.is_blank):
        if (number := _number(text)) is None:
            raise InputError(f'"{column.name}" holds numbers, and "{text}" is not one.')
        return amounts, number
    spellings, slots = column.categories
    ranks = {key: rank for rank, key in enumerate(sorted({*spellings, key_of(text)}, key=_natural))}
    return np.array([ranks[key] if key else np.nan for key in spellings])[slots], ranks[key_of(text)]


def _natural(text: str) -> list[str]:
    """A key under which lot 9 comes before lot 10."""
    return [part.zfill(30) if part.isdigit() else part for part in re.split(r"(\d+)", text)]


def _period(text: str, look: ColumnLook, order: str) -> tuple[float, float] | None:
    """The day numbers at which a typed year, month, day or moment starts and ends."""
    if whole := re.fullmatch(r"([12]\d{3})(?:-(0?[1-9]|1[0-2]))?", text):
        first = 12 * int(whole[1]) + int(whole[2] or 1) - 1
        start, end = (date(month // 12, month % 12 + 1, 1) for month in (first, first + (1 if whole[2] else 12)))
        return day_number(start.isoformat(), order), day_number(end.isoformat(), order)
    readings = {day for each in DATE_ORDERS if not np.isnan(day := day_number(text, each))}
    if len(readings) > 1:
        # It is read as the column's own dates are, if those are written that way too.
        if not any(re.match(r"\d{1,2}\D\d{1,2}\D", label) for label in look.column.labels[:200]):
            raise Question(f'Day and month could swap in "{text}". Write it with the year first, as in 2025-12-31.')
        readings = {day_number(text, order)}
    return next(((day, day + (1e-6 if ":" in text else 1.0)) for day in readings), None)

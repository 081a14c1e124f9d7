"""The labels of a warranty chart: periods such as "Jul 2010" or "Month 3", and the number shipped."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from .column import Cell, spell
from .dates import day_number
from .languages import without_accents
from .numbers import is_number_like
from .vocabulary import SHIPPED, tokens, unit_named

_MONTHS = (
    "jan|ene feb|fev mar|mrz apr|avr|abr may|mai jun|juin jul|juil aug|aou|ago sep|set oct|okt|out nov dec|dez|dic"
)
_COUNTED = re.compile(r"(?:([a-z]+)[ _.]*)?(?:in service )?(\d{1,3})(?: ?([a-z]+))?")
_LETTERS = {
    "m": "months",
    "mis": "months",
    "w": "weeks",
    "q": "quarters",
    "quarter": "quarters",
    "p": "",
    "period": "",
    "age": "",
}


@dataclass(frozen=True)
class Period:
    """`index` rises by 1 a period, or by 1 a day where `unit` is "dates"."""

    index: float
    unit: str
    is_calendar: bool


def _month(name: str) -> int | None:
    found = [i for i, starts in enumerate(_MONTHS.split()) if name.startswith(tuple(starts.split("|")))]
    return found[-1] if found else None


def period_of(cell: Cell) -> Period | None:
    text = without_accents(spell(cell)).casefold().strip()
    if named := re.fullmatch(r"([a-z]{3,10})\.?(?:[-/ ']+(\d{4}|\d\d))?|(\d{4}|\d\d)[-/ ]([a-z]{3,10})", text):
        month, year = _month(named[1] or named[4]), named[2] or named[3]
        if month is not None:
            return (
                Period(12 * (int(year) % 100) + month, "months", True) if year else Period(month, "month names", True)
            )
    if numbered := re.fullmatch(r"((?:19|20)\d\d)[-/.m]?(\d\d?)|(\d\d?)[-/.]((?:19|20)\d\d)", text):
        return Period(
            12 * (int(numbered[1] or numbered[4]) % 100) + int(numbered[2] or numbered[3]) - 1, "months", True
        )
    if quarter := re.fullmatch(r"(\d{4})[- ]?q([1-4])|q([1-4])[- /']*(\d{4}|\d\d)", text):
        return Period(4 * (int(quarter[1] or quarter[4]) % 100) + int(quarter[2] or quarter[3]), "quarters", True)
    if re.fullmatch(r"(19|20)\d\d", text):
        return Period(int(text), "years", True)
    if (day := day_number(text, "dmy")) == day or (day := day_number(text, "mdy")) == day:
        # 02/01/2024 in a run of months is the first of February.
        swapped = day_number(text, "mdy")
        return Period(
            swapped if swapped == swapped and _date(swapped).day == 1 != _date(day).day else day, "dates", True
        )
    if counted := _COUNTED.fullmatch(text):
        word = counted[1] or counted[3] or "p"
        if word in _LETTERS or unit_named(word):
            return Period(int(counted[2]), _LETTERS.get(word, unit_named(word)), False)
    return None


def _date(day: float) -> datetime:
    return datetime(1899, 12, 30) + timedelta(days=day)


def in_steps(periods: Sequence[Period], like: Sequence[Period]) -> tuple[list[float], str]:
    """The indexes of `periods` in whole steps of the run `like`, and the unit of a step."""
    unit = like[0].unit
    if unit == "dates":
        step = (like[-1].index - like[0].index) / max(len(like) - 1, 1)
        if step < 27:
            unit = {1: "days", 7: "weeks"}.get(round(step), "periods")
            return [round((period.index - like[0].index) / (step or 1)) for period in periods], unit
        months = round(step / 30.44)
        dates = [_date(period.index) for period in periods]
        return [(12 * date.year + date.month - 1) // months for date in dates], {
            1: "months",
            3: "quarters",
            12: "years",
        }.get(months, "periods")
    indexes = [period.index for period in periods]
    if unit == "month names":
        for place in range(1, len(indexes)):
            indexes[place] = indexes[place - 1] + (indexes[place] - indexes[place - 1] - 1) % 12 + 1
        return indexes, "months"
    return indexes, unit or "periods"


def period_run(cells: Sequence[Cell]) -> list[int]:
    """The places of the longest run of neighbouring cells that name consecutive periods, if there are two or more."""
    periods, best, run = [period_of(cell) for cell in cells], list[int](), list[int]()
    for place, period in enumerate(periods):
        before = periods[place - 1] if run else None
        if period is None:
            run = []
        elif before and before.unit == period.unit and _follows(before, period):
            run.append(place)
        else:
            run = [place]
        best = run if len(run) > len(best) else best
    return best if len(best) > 1 else []


def _follows(before: Period, after: Period) -> bool:
    step = after.index - before.index
    return 0 < step < 370 if before.unit == "dates" else step == 1 or (before.unit == "month names" and step == -11)


def names_shipments(cell: Cell) -> bool:
    """Whether a label such as "Qty shipped" or "Units" could head the number of units in each shipment."""
    words = set(tokens(spell(cell)))
    dated = words & {"date", "month", "week", "period", "quarter", "year", "returned", "returns"}
    return bool(words & (SHIPPED | {"quantity", "qty", "units", "count", "population", "installed"})) and not dated


def chart_header_row(head: Sequence[Sequence[Cell]]) -> int | None:
    """The header of a warranty chart, counted from 1. Its periods would otherwise pass for data."""
    for row, record in enumerate(head[:30]):
        run = period_run(record[:400])
        if not run:
            continue
        beside = any(names_shipments(cell) for cell in record[: run[0]])
        below = any(r and names_shipments(r[0]) and any(map(is_number_like, r[1:3])) for r in head[row + 1 :])
        if (beside and not names_shipments(record[0])) or below or (beside and _starts_a_count(record[run[0]])):
            return row + 1
    return None


def _starts_a_count(cell: Cell) -> bool:
    period = period_of(cell)
    return period is not None and (period.is_calendar or period.index <= 1)

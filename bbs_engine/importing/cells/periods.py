"""The labels of a warranty chart: periods of the calendar, such as "Jul 2010", and ages, such as "2 months later"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from .column import Cell, spell
from .dates import date_of, day_number, is_packed_date
from .languages import month_named, without_accents
from .vocabulary import tokens, unit_named

_STEP_WORDS = {"m": "months", "mis": "months", "mos": "months", "w": "weeks", "q": "quarters", "quarter": "quarters"}
# Words that make a numbered period an age, and words that say nothing.
_AGE_WORDS = {"mis", "age", "after", "later", "service", "old", "nach", "spater", "apres", "despues", "tras", "apos"}
_IDLE_WORDS = {"p", "period", "periods", "in", "of", "st", "nd", "rd", "th", "plus", "tard", "returns", "failures"}
_YEAR = r"((?:19|20)\d\d)"


@dataclass(frozen=True)
class Period:
    """`index` rises by 1 a period, or by 1 a day where `unit` is "dates".

    One that is neither of the calendar nor an age, such as "Month 3", could be either.
    """

    index: float
    unit: str
    is_calendar: bool
    is_age: bool = False


@lru_cache(maxsize=4096)
def period_of(cell: Cell) -> Period | None:
    text = without_accents(spell(cell)).casefold().strip()
    if len(text) > 40:
        return None
    return _month(text) or _longer_or_shorter(text) or _day(text) or _numbered(text)


def _month(text: str) -> Period | None:
    text = re.sub(r"^(returns|returned|failures|claims) (in )?", "", text)
    if named := re.fullmatch(r"([a-z]{3,10})\.?(?:(?:[-/ ']*| de )(\d{4}|\d\d))?|(\d{4}|\d\d)[-/ ]([a-z]{3,10})", text):
        month, year = month_named(named[1] or named[4]), named[2] or named[3]
    elif numbered := re.fullmatch(rf"{_YEAR}(?:[-/._m年]|(?=\d\d))(\d\d?)月?|(\d\d?)[-/.]{_YEAR}|(\d\d?)月", text):
        month, year = int(numbered[2] or numbered[3] or numbered[5]), numbered[1] or numbered[4]
    else:
        return None
    if not month or month > 12:
        return None
    return (
        Period(12 * (int(year) % 100) + month - 1, "months", True) if year else Period(month - 1, "month names", True)
    )


def _longer_or_shorter(text: str) -> Period | None:
    if quarter := re.fullmatch(r"(\d{4})[- ]?q([1-4])|q([1-4])[- /']*(\d{4}|\d\d)", text):
        return Period(4 * (int(quarter[1] or quarter[4]) % 100) + int(quarter[2] or quarter[3]), "quarters", True)
    if week := re.fullmatch(rf"{_YEAR}[- ]?w(\d\d?)", text):
        fourth = day_number(f"{week[1]}-01-04", "dmy")  # which always lies in week 1
        return Period((fourth - 2) // 7 + int(week[2]), "weeks", True)
    return Period(int(text), "years", True) if re.fullmatch(_YEAR, text) else None


def _day(text: str) -> Period | None:
    if text.isascii() and text.isdigit():
        if is_packed_date(int(text)):
            text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
        elif 32_000 < int(text) < 60_000:
            return Period(int(text), "dates", True)
    day, swapped = day_number(text, "dmy"), day_number(text, "mdy")
    if day != day:
        return Period(swapped, "dates", True) if swapped == swapped else None
    # 02/01/2024 in a run of months is the first of February.
    return Period(
        swapped if swapped == swapped and date_of(swapped).day == 1 != date_of(day).day else day, "dates", True
    )


def _numbered(text: str) -> Period | None:
    if not (match := re.fullmatch(r"([^\d-]*)(?:(\d{1,3})-)?(\d{1,3})(\D*)", text, re.ASCII)):
        return None
    if match[2] and int(match[3]) != int(match[2]) + 1:
        return None
    words = set(tokens(f"{match[1]} {match[4]}".replace("monaten", "monate"))) - _IDLE_WORDS
    units = {_STEP_WORDS.get(word) or unit_named(word) for word in words - (_AGE_WORDS - {"mis"})}
    if "" in units or len(units) > 1 or (match[2] and not units):
        return None
    is_age = bool(words & _AGE_WORDS or "+" in match[1] or match[2] or (units and not match[1] and match[4][-1] == "s"))
    return Period(int(match[3]), units.pop() if units else "", False, is_age)


def in_steps(periods: Sequence[Period], like: Sequence[Period]) -> tuple[list[float], str]:
    """The indexes of `periods` in whole steps of the run `like`, and the unit of a step."""
    unit = like[0].unit
    if unit == "dates":
        step = min((b.index - a.index for a, b in pairwise(like) if b != a), default=30)
        if step < 27:
            unit = {1: "days", 7: "weeks"}.get(round(step), "periods")
            return [round((period.index - like[0].index) / (step or 1)) for period in periods], unit
        months = round(step / 30.44)
        dates = [date_of(period.index) for period in periods]
        unit = {1: "months", 3: "quarters", 12: "years"}.get(months, "periods")
        return [(12 * (date.year % 100) + date.month - 1) // months for date in dates], unit
    indexes = [period.index for period in periods]
    if unit == "month names":
        # Each name is taken to be the nearest such month to the one before it, looking ahead first.
        for place in range(1, len(indexes)):
            indexes[place] = indexes[place - 1] + (indexes[place] - indexes[place - 1] + 3) % 12 - 3
        return indexes, "months"
    return indexes, unit or "periods"


def period_run(cells: Sequence[Cell]) -> list[int]:
    """The places, earliest first, of the longest run of neighbours that name consecutive periods, if two or more do."""
    forwards, backwards = _rising_run(cells), [len(cells) - 1 - place for place in _rising_run(cells[::-1])]
    return backwards if len(backwards) > max(len(forwards), 2) else forwards


def _rising_run(cells: Sequence[Cell]) -> list[int]:
    periods, best, run = [period_of(_without_copy_mark(cell)) for cell in cells], list[int](), list[int]()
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


def heading_period(cell: Cell) -> Period | None:
    return period_of(_without_copy_mark(cell))


def _without_copy_mark(cell: Cell) -> Cell:
    """A second January among the headers is named "January #2"."""
    return re.sub(r"(?<=\D) #\d+$", "", cell) if isinstance(cell, str) else cell


def _follows(before: Period, after: Period) -> bool:
    step = after.index - before.index
    if before.unit == "dates":
        return step in (1, 7, 14) or 28 <= step <= 35 or 89 <= step <= 92 or step in (365, 366)
    return step == 1 or (before.unit == "month names" and step == -11)

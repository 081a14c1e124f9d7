"""Dates as people write them."""

import math
import re
from collections.abc import Iterable
from datetime import datetime, timedelta

import numpy as np

from ...errors import InputError, Question, choose
from ...numerics.arrays import Array, Value
from .column import Column
from .languages import month_named, without_accents

DATE_ORDERS = {"dmy": "day first", "mdy": "month first"}
DAYS_IN = {
    "seconds": 1 / 86400,
    "minutes": 1 / 1440,
    "hours": 1 / 24,
    "days": 1.0,
    "weeks": 7.0,
    "months": 365.25 / 12,
    "years": 365.25,
}

_DATE = re.compile(
    r"(\d{1,4}|[a-z]{3,10})(?:[-/.]|\.? )(\d{1,2}|[a-z]{3,10})(?:[-/.]|[.,]? )(\d{4}|\d{1,2})"
    r"(?:(?:t|,? +)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(am|pm)?(z|[+-]\d\d:?\d\d)?)?",
    re.ASCII,
)
_EPOCH = datetime(1899, 12, 30)  # that of spreadsheets


def day_number(text: str, order: str) -> float:
    """The day as a spreadsheet numbers it, or NaN. `order` settles day and month where both are numbers."""
    match = _DATE.fullmatch(without_accents(text).lower()) if len(text) < 50 else None
    if not match or re.fullmatch(r"\d+ \d+ \d+", text):
        return math.nan
    first, second, third, hour, minute, seconds, half, zone = match.groups()
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif not first.isdigit() or (second.isdigit() and order == "mdy"):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) == 1 or not year.isdigit():
        return math.nan
    try:
        full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 69 else 1900)
        hours = int(hour or 0) % 12 + 12 * (half == "pm") if half else int(hour or 0)
        moment = datetime(
            full_year,
            int(month) if month.isdigit() else month_named(month) or 0,
            int(day),
            hours,
            int(minute or 0),
        )
    except ValueError:
        return math.nan
    ahead = int(zone[:3]) + int(zone[0] + zone[-2:]) / 60 if zone and zone != "z" else 0
    return (moment - _EPOCH + timedelta(seconds=float(seconds or 0), hours=-ahead)) / timedelta(days=1)


def is_serial_date(number: Value) -> Value:
    """Whether it could be a date from 1954 to 2119 as spreadsheets store it."""
    return (number > 20_000) & (number < 80_000)


def is_packed_date(number: Value) -> Value:
    """Whether it could be a date written as yyyymmdd."""
    month, day = number // 100 % 100, number % 100
    return (number > 19_500_000) & (number < 21_200_000) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)


def day_numbers(column: Column, order: str) -> Array:
    """NaN where a cell is no date."""
    days = column.by_label(lambda label: day_number(label, order), np.nan)
    if (packed := is_packed_date(column.numbers)).any():
        values, which = np.unique(column.numbers[packed].astype(int), return_inverse=True)
        days[packed] = np.array([day_number(f"{v // 10_000}-{v // 100 % 100}-{v % 100}", order) for v in values])[which]
    return np.where(is_serial_date(column.numbers), column.numbers, days)


def month_numbers(days: Array) -> Array:
    """The month of each day, counted from January 1970."""
    return (np.datetime64(_EPOCH, "D") + days.astype("timedelta64[D]")).astype("datetime64[M]").astype(int)


def period_name(month: int, months: int) -> str:
    """The name of the month, quarter or year, as `months` is 1, 3 or 12, that starts with this month number."""
    year, place = divmod(month, 12)
    return f"{1970 + year}" + {1: f"-{place + 1:02}", 3: f" Q{place // 3 + 1}", 12: ""}[months]


def date_of(day: float) -> datetime:
    return _EPOCH + timedelta(days=day)


def is_date(text: str) -> bool:
    return any(not math.isnan(day_number(text, order)) for order in DATE_ORDERS)


def infer_order(texts: Iterable[str]) -> str:
    only: dict[str, str] = {}
    swappable = ""
    for text in texts:
        day_first, month_first = day_number(text, "dmy"), day_number(text, "mdy")
        if math.isnan(day_first) != math.isnan(month_first):
            only.setdefault("mdy" if math.isnan(day_first) else "dmy", text)
        elif abs(day_first - month_first) > 0:
            swappable = swappable or text
    if len(only) == 2:
        raise InputError(f'The dates mix two orders: "{only["dmy"]}" has the day first and "{only["mdy"]}" the month.')
    if swappable and not only:
        raise Question(
            f'Day and month could swap in dates such as "{swappable}". Which comes first?',
            *(choose("date_order", order) for order in DATE_ORDERS),
        )
    return next(iter(only), "dmy")

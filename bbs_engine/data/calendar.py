"""The day on which dated data end, which turns a time from now into a date."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from ..numerics.arrays import Array

# Not the system's names, which would follow its language while the rest of a sentence does not.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_MOST_YEARS = 500


def month_end(year: int, month: int) -> date:
    """`month` counts from 1, and may run over into other years."""
    following_year, following = divmod(12 * year + month, 12)
    return date(following_year, following + 1, 1) - timedelta(days=1)


def month_name(day: date, short: bool = False) -> str:
    return f"{_MONTHS[day.month - 1][: 3 if short else None]} {day.year}"


@dataclass(frozen=True)
class Calendar:
    """A unit of time is `days` long or, where that is None, one month of the calendar."""

    last_day: date
    days: float | None = None
    is_inferred: bool = False  # from a chart by age, whose first month is taken to follow that of shipment

    def in_other_unit(self, ratio: float) -> "Calendar":
        """`ratio` is the length of the new unit over that of the old."""
        return self if self.days is None else replace(self, days=self.days * ratio)

    def day_after(self, time: float) -> date | None:
        """None if it is centuries away."""
        if abs(time) * (self.days or 31) > 365 * _MOST_YEARS:
            return None
        if self.days is not None:
            return self.last_day + timedelta(days=math.floor(time * self.days + 1e-9))
        months = math.floor(time + 1e-9)
        start, end = (month_end(self.last_day.year, self.last_day.month + count) for count in (months, months + 1))
        return start + (end - start) * max(time - months, 0)

    def words(self, time: float) -> str:
        """Such as "the end of May 2026" or "19 July 2026". Empty if it is centuries away."""
        if (day := self.day_after(time)) is None:
            return ""
        is_month_end = day == month_end(day.year, day.month)
        return f"{'the end of' if is_month_end else day.day} {month_name(day)}"

    def month_ends(self, back: float, ahead: float) -> tuple[list[date], Array]:
        """The ends of months that enclose the time from `back` ago to `ahead`, and each one's time from now."""
        first, last = (self.day_after(time) or self.last_day for time in (-back, ahead))
        count = 12 * (last.year - first.year) + last.month - first.month
        ends = [month_end(first.year, first.month + place) for place in range(-1, count + 1)]
        ends = ends[1:] if ends[1] == first else ends
        if self.days is None:
            return ends, np.array(
                [12.0 * (end.year - self.last_day.year) + end.month - self.last_day.month for end in ends]
            )
        return ends, np.array([(end - self.last_day).days / self.days for end in ends])

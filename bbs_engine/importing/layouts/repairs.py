"""A history of repairs: each row is a repair of one system, or the start or the end of that system's record."""

from dataclasses import dataclass

import numpy as np

from ...data.calendar import Calendar
from ...data.histories import Histories
from ...data.life_data import LARGEST_COUNT, LONGEST_TIME, SHORTEST_TIME
from ...errors import InputError, Question, choose
from ...numerics.arrays import Array, greatest_of_each, order_within
from ..cells.amounts import costs_in
from ..cells.dates import DAYS_IN, day_number, infer_order
from ..tables.column_look import look_at
from . import dates
from . import repair_clues as clues
from .layout import Form, Layout, Records
from .log import typed_age
from .repair_words import END, MEANINGS, OTHER, REPAIR, RETIRED, START, guess_meanings, row_kinds
from .row_reader import RowReader, SetAside

_ONLY_SYSTEM = "System"


@dataclass(frozen=True)
class _Clock:
    """For each row, on the table's own scale: its time, and when its system was new, first watched and last watched."""

    time: Array
    origin: Array
    start: Array
    end: Array
    is_dated: bool
    per_unit: float = 1.0
    calendar: Calendar | None = None


def _dated_clock(reader: RowReader) -> _Clock:
    roles, unknown, unit = reader.roles, np.full(len(reader.table), np.nan), dates.age_unit(reader.roles)
    entry = reader.columns.get("entry")
    is_entry_dated = entry is not None and look_at(reader.table, entry.name).is_dates
    days, order_words = dates.read_days(reader, ["time", "started", *["entry"] * is_entry_dated])
    origin, start = days.get("started", unknown), days.get("entry", unknown)
    if entry is not None and not is_entry_dated:
        start = origin + reader.numbers("entry", np.nan) * DAYS_IN[unit]
    if text := roles.observed_from:
        day = day_number(text.strip(), roles.date_order or infer_order([*reader.columns["time"].labels, text]))
        if np.isnan(day):
            raise InputError(f'The start of the records, "{text}", is not a date such as 2020-01-01.')
        start = np.where(np.isnan(start), day, start)
    since = f'"{reader.columns["started"].name}"' if "started" in days else "each system's record began"
    reader.note(f"Ages are in {unit} since {since}{order_words}.", None if "started" in days else choose("started"))
    calendar = dates.calendar_of(days["observed"][reader.used], unit)
    return _Clock(days["time"], origin, start, days["observed"], True, DAYS_IN[unit], calendar)


def _meter_clock(reader: RowReader) -> _Clock:
    roles, size = reader.roles, len(reader.table)
    if roles.observed_until in reader.table.names:
        reader.columns["observed"] = reader.table.column(roles.observed_until).by_value
    origin, start, end = (
        reader.numbers(role, np.nan) if role in reader.columns else np.full(size, usual)
        for role, usual in (("started", 0.0), ("entry", np.nan), ("observed", np.nan))
    )
    if roles.observed_from:
        start = np.where(np.isnan(start), typed_age(reader, roles.observed_from), start)
    if roles.observed_until and "observed" not in reader.columns:
        end = np.full(size, typed_age(reader, roles.observed_until))
    return _Clock(reader.numbers("time", np.nan), origin, start, end, False)


class _Systems:
    """The systems of the rows in use, numbered in the order of the file."""

    def __init__(self, reader: RowReader) -> None:
        self._reader = reader
        self.names: tuple[str, ...] = (_ONLY_SYSTEM,)
        self.of_row = np.where(reader.used, 0, -1)
        if "system" not in reader.columns:
            reader.note("All rows are read as one system.", choose("system"))
            return
        reader.fault(reader.is_absent("system"), "system", "the system is not named")
        self.names, self.of_row = reader.numbered(reader.table.column(reader.columns["system"].name))

    def greatest(self, values: Array) -> Array:
        """Of each system's rows; NaN where none has a value."""
        rows = self.of_row >= 0
        return greatest_of_each(self.of_row[rows], values[rows], len(self.names))

    def agreed(self, values: Array, role: str, what: str) -> Array:
        """The one value that each system's rows give."""
        greatest = self.greatest(values)
        if role in self._reader.columns:
            self._reader.fault(values < greatest[self.of_row], role, f"another row of the system gives a later {what}")
        return greatest


def _are_gaps(reader: RowReader, times: Array, kinds: Array, systems: _Systems) -> bool:
    """Whether the times are those between repairs. Ages that go up and down within a system are asked about."""
    if reader.roles.cumulative is not None:
        return not reader.roles.cumulative
    name = reader.columns["time"].name
    if clues.says_between(name):
        return True
    rows = np.flatnonzero(reader.used & (kinds == REPAIR) & ~np.isnan(times))
    rows = rows[np.argsort(systems.of_row[rows], kind="stable")]
    steps = np.where(np.diff(systems.of_row[rows]) == 0, np.diff(times[rows]), 0)
    ends = systems.greatest(np.where(np.isin(kinds, (END, RETIRED)), times, np.nan))[systems.of_row[rows]]
    is_newest_first = (steps <= 0).all() and (steps < 0).sum() > 5
    is_closed = len(set(systems.of_row[rows].tolist())) > 4 and (times[rows] <= ends).all()
    if not (steps < 0).any() or is_newest_first or is_closed:
        return False
    raise Question(
        f"In row {reader.table.rows[rows[1:][steps < 0].min()]}, the time is lower than at the repair before it. Are "
        "these the times between repairs, or ages that are out of order?",
        choose("times", "gaps"),
        choose("times", "ages"),
        *[choose("system", remark="if there are several")] * ("system" not in reader.columns),
    )


def _summed(reader: RowReader, gaps: Array, systems: _Systems) -> Array:
    reader.fault(gaps < 0, "time", "a time cannot be negative")
    reader.note("The times are read as those between repairs, in the order of the rows.", choose("times", "ages"))
    order = np.argsort(systems.of_row, kind="stable")
    pieces = np.split(np.nan_to_num(gaps[order]), np.flatnonzero(np.diff(systems.of_row[order])) + 1)
    ages = np.empty(len(gaps))
    ages[order] = np.concatenate([np.cumsum(piece) for piece in pieces])
    return np.where(np.isnan(gaps), np.nan, ages)


def _counts(reader: RowReader, is_repair: Array) -> Array:
    if "count" not in reader.columns:
        return np.ones(len(is_repair))
    counts = reader.numbers("count", np.nan)
    is_count = (counts >= 0) & (counts <= LARGEST_COUNT) & (counts == np.floor(counts))
    reader.fault(is_repair & ~is_count, "count", "a count of repairs must be a whole number, 0 or more")
    return counts


def _costs(reader: RowReader, is_repair: Array) -> Array | None:
    if "cost" not in reader.columns:
        return None
    costs = costs_in(reader.columns["cost"])
    reader.fault(costs < 0, "cost", "a cost cannot be negative")
    reader.fault(is_repair & reader.is_absent("cost"), "cost", "the repair has no cost; enter 0, or use no cost column")
    reader.fault(is_repair & ~(costs < LONGEST_TIME), "cost", '"{}" is not a number')
    return costs


def read(reader: RowReader) -> Records:
    if "time" not in reader.columns:
        raise Question("Which column holds the ages or dates of the repairs?", choose("time"))
    reader.skip_unfilled_rows()
    if not reader.used.any():
        raise InputError("There are no systems to analyse: every row is empty or left out.")
    clock = (_dated_clock if look_at(reader.table, reader.columns["time"].name).is_dates else _meter_clock)(reader)
    systems, time = _Systems(reader), clock.time
    kinds, of_row = row_kinds(reader, ~np.isnan(time)), systems.of_row
    if "status" in reader.columns:
        reader.fault(np.isnan(time) & (kinds != OTHER), "time", "the time is missing")
    kinds = np.where(np.isnan(time), OTHER, kinds)
    origin = systems.agreed(clock.origin, "started", "start of service")
    if not clock.is_dated and _are_gaps(reader, time, kinds, systems):
        time = _summed(reader, time, systems) + np.fmax(origin, systems.greatest(clock.start))[of_row]
    counts = _counts(reader, kinds == REPAIR)
    is_repair = reader.used & (kinds == REPAIR) & (counts > 0)
    costs = _costs(reader, is_repair)

    opening = systems.agreed(np.where(kinds == START, time, np.nan), "time", "start")
    start = np.where(np.isnan(opening), systems.agreed(clock.start, "entry", "start"), opening)
    if "started" in reader.columns:
        reader.fault(np.isnan(origin)[of_row], "started", "no row of the system says when it entered service")
        reader.fault(time < origin[of_row], "time", "this is before the system entered service")
    elif clock.is_dated:
        origin, is_repair = _first_known_days(reader, systems, start, time, is_repair)
    start = np.fmax(start, origin)
    closing = systems.agreed(np.where(np.isin(kinds, (END, RETIRED)), time, np.nan), "time", "end")
    stated = np.where(np.isnan(closing), systems.agreed(clock.end, "observed", "end"), closing)
    end = np.where(np.isnan(stated), systems.greatest(time), stated)
    ages = (time - origin[of_row]) / clock.per_unit
    reader.fault(ages < 0, "time", "an age cannot be negative")
    reader.fault((ages > LONGEST_TIME) | ((ages > 0) & (ages < SHORTEST_TIME)), "time", "the age is out of range")
    reader.fault(is_repair & (time > end[of_row]), "time", "the repair is after the end of its system's record")
    reader.fault((time < start[of_row]) & (kinds != OTHER), "time", "this is before its system's record begins")
    at_start = "a repair cannot be at the very start of its system's record; give it a later time, or leave it out"
    reader.fault(is_repair & (time == start[of_row]), "time", at_start)
    reader.raise_faults()

    if (other := reader.used & ~np.isnan(time) & (kinds == OTHER)).any():
        reader.asides.append(SetAside(reader.table.rows[other], "its status is not that of a repair"))
    if len(unended := np.flatnonzero(np.isnan(end))):
        text = f'"{systems.names[unended[0]]}" has no repair and no end. Until when were the systems watched?'
        raise Question(text, choose("observed_until" if clock.is_dated else "end"))
    is_watched = end > start
    reader.set_aside(~is_watched[of_row], "its system was not watched for any length of time")
    if not is_watched.any():
        raise InputError("No system was watched for any length of time.")
    events = np.flatnonzero(is_repair)
    events = events[order_within(of_row[events], ages[events])]
    histories = Histories(
        systems.names,
        (start - origin) / clock.per_unit,
        (end - origin) / clock.per_unit,
        ~np.isnan(stated),
        systems.greatest(1.0 * (kinds == RETIRED)) > 0,
        of_row[events],
        ages[events],
        counts[events],
        reader.table.rows[events],
        None if costs is None else costs[events],
    )
    numbers = np.append(np.where(is_watched, np.cumsum(is_watched) - 1, -1), -1)
    is_one_day = np.all((end == np.nanmax(clock.end, initial=0)) | histories.is_retired | ~is_watched)
    return Records(histories.with_systems(is_watched), events, numbers[of_row], clock.calendar if is_one_day else None)


def _first_known_days(
    reader: RowReader, systems: _Systems, start: Array, time: Array, is_repair: Array
) -> tuple[Array, Array]:
    """With no date in service, a system's clock starts with its record or, failing that, at its first row."""
    first = -systems.greatest(-time)
    is_opening = is_repair & (time == np.where(np.isnan(start), first, np.nan)[systems.of_row])
    if is_opening.any():
        reader.asides.append(SetAside(reader.table.rows[is_opening], "it only starts its system's clock"))
        reader.note(
            "With no date on which the records begin, each system's first repair does.", choose("observed_from")
        )
    return np.where(np.isnan(start), first, start), is_repair & ~is_opening


LAYOUT = Layout(
    "repairs",
    "Repairs of systems",
    "a history of repairs",
    (
        Form(
            {"time": clues.time},
            {role: getattr(clues, role) for role in ("system", "status", "started", "entry", "count", "cost")},
            clues.together,
        ),
    ),
    read,
    clues.objection,
    clues.completed,
    labels={"time": "Age or date", "entry": "Records from", "count": "Repairs"},
    kind="repairs",
    meanings=MEANINGS,
    guess_meanings=guess_meanings,
)

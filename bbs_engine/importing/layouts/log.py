"""A maintenance log: each row renews one system, or one part of it. The lives are the spans between its rows."""

import math
from dataclasses import replace

import numpy as np

from ...data.calendar import Calendar
from ...data.life_data import LONGEST_TIME
from ...data.units import unit_sizes
from ...errors import InputError, Question, choose
from ...numerics.arrays import Array, greatest_of_each
from ...wording import counted
from ..cells import vocabulary
from ..cells.column import Column
from ..cells.dates import DAYS_IN, is_date
from ..cells.typed import typed_number
from ..tables.column_look import ColumnLook, look_at
from . import clues, dates
from .layout import NEVER, UNFIT, Cast, Form, Layout, Lives, Spare
from .roles import Roles
from .row_reader import RowReader
from .status import FAILED, SUSPENDED, UNSTATED, guess_meanings, status_kinds

# Enough to outweigh any reading that takes each row for a new unit.
_HISTORY = 8.0
# A column whose header names no machine. Only rows that end each of its records can make it one.
_OTHERWISE_NAMED = -1.0
_END_WORDS = ("end", "retired", "scrapped")


def _system(look: ColumnLook) -> float:
    if look.is_dates or len(look.filled) < 0.9 * len(look.cells) or (look.is_numeric and not look.is_whole):
        return NEVER
    if vocabulary.names_system(look.name):
        return 0.5
    is_unexplained = look.topic == "" and not look.is_coded and not look.meanings - {None}
    if is_unexplained or look.says("specimen sample"):
        return -0.5
    return _OTHERWISE_NAMED if look.topic == "other" else UNFIT


def _time(look: ColumnLook) -> float:
    if not look.is_dates:
        return points + 1.0 * look.says("odometer meter reading") if (points := clues.life(look)) > -2 else UNFIT
    return {"failed": 1.5, "removed": 1.0, "started": 0.6, "": 0.5, "ended": 0.0}.get(
        vocabulary.date_topic(look.name), -3.0
    )


def _part(look: ColumnLook) -> float:
    if look.is_dates or not look.filled:
        return NEVER
    return 0.6 if look.says("part component") and len(look.keys) < len(look.cells) else -4.0


def _started(look: ColumnLook) -> float:
    points = dates.started(look)
    return 0.6 if points >= 3 and vocabulary.date_topic(look.name) != "started" else min(points, -4.0)


def _is_history(cast: Cast, spare: Spare) -> bool:
    """Whether each system's ages rise as those of one machine do, beyond what chance or sorting explains."""
    if sure := [look for look in spare if clues.status(look) >= clues.SURE_STATUS and "status" not in cast]:
        cast = {**cast, "status": sure[0]}
    system = cast["system"]
    sizes = np.bincount(system.groups)
    is_named = _system(system) > 0
    is_many = len(sizes) > 4 and 2 <= sizes.mean() <= 40 and _system(system) > _OTHERWISE_NAMED
    if "status" in cast and (is_named or is_many or "end" in cast["status"].keys) and _each_has_an_end(cast):
        return True
    if not (is_named or is_many):
        return False
    is_one_thing = system.says("serial sn vin id tag") and len(sizes) > 1
    if "status" in cast and len(sizes) <= 3 and not is_one_thing and np.bincount(system.groups, _ended(cast)).max() > 1:
        return False  # a few groups, each with its survivors
    # The log of the number of orders in which each system's rows could have come.
    surprise = sum(math.lgamma(size + 1) for size in sizes.tolist())
    calendar = next((look for look in spare if look.is_dates and not look.has_gaps and len(look.keys) > 2), None)
    for order in (np.arange(len(system.cells)), *([np.argsort(calendar.days, kind="stable")] if calendar else [])):
        ages, systems = cast["time"].values[order], system.groups[order]
        by_system = np.argsort(systems, kind="stable")
        steps = np.diff(ages[by_system])[np.diff(systems[by_system]) == 0]
        if not len(steps) or (steps > 0).mean() < 0.9 or (steps < 0).mean() > 0.03:
            continue
        # In a table that is sorted by time, the times of any group rise.
        is_sorted = bool((np.diff(ages) >= 0).all()) and not (calendar and (np.diff(calendar.days[order]) >= 0).all())
        if is_named and (is_one_thing or (surprise > 2 and (len(sizes) > 3 or not is_sorted))):
            return True
        if is_many and surprise > 5 and not is_sorted:
            return True
    return False


def _ended(cast: Cast) -> Array:
    """The rows with a plain word for a suspension. A preventive replacement ends no record."""
    status = cast["status"]
    meanings = guess_meanings(status.table.select(status.rows), status.name)
    ends = {
        key
        for key, meaning in meanings.items()
        if meaning == "suspended" and not key.startswith(("prev", "plan", "sched"))
    }
    return np.array([key in ends for key in status.row_keys], bool)


def _each_has_an_end(cast: Cast) -> bool:
    """One suspension for each system, at its highest age, is the end of its record."""
    sizes = np.bincount(cast["system"].groups)
    is_unlikely = (len(sizes) > 1 and np.log(sizes).sum() > 3) or "repair" in cast["status"].keys
    return bool(is_unlikely) and clues.ends_each(cast["system"], cast["time"], _ended(cast))


def _together(cast: Cast, spare: Spare) -> float:
    system, time = cast["system"], cast["time"]
    if not time.is_dates:
        return _HISTORY if "started" not in cast and _is_history(cast, spare) else UNFIT
    repeats = len(set(zip(system.groups.tolist(), time.cells, strict=True))) - len(system.keys)
    if (
        repeats < 1
        or _system(system) <= _OTHERWISE_NAMED
        or len(time.filled) < 0.5 * len(time.cells)
        or (_system(system) < 0 and not any(look.topic == "mode" for look in spare))
    ):
        return UNFIT
    if "started" in cast:
        # One date in service for each system, and then several events.
        is_once = len(set(zip(system.groups.tolist(), cast["started"].cells, strict=True))) == len(system.keys)
        return _HISTORY if is_once and _system(system) > 0 else UNFIT
    # Dates alone speak for a log only against a column that is no life.
    return -0.7


def _assumption(cast: Cast) -> str:
    system, time = cast["system"].name, cast["time"]
    return (
        f'The same "{system}" appears again and again at {"later dates" if time.is_dates else "rising ages"}, as in a '
        "history of repairs. Its rows are then not separate units, and fitting them as such invents wear-out."
    )


def typed_age(reader: RowReader, text: str) -> float:
    """In the table's unit. Like every time that the user gives, it is typed in the unit of the answers."""
    if is_date(text):
        raise InputError(f'"{reader.columns["time"].name}" holds ages, so "{text}" must be an age too.')
    roles, age = reader.roles, typed_number(text)
    if not 0 <= age <= LONGEST_TIME:
        raise InputError(f"An age must be from 0 to {LONGEST_TIME:g}, not {text}.")
    new_size, old_size = (
        unit_sizes(roles.convert_to, vocabulary.unit_named(roles.unit)) if roles.convert_to and roles.unit else (1, 1)
    )
    return float(f"{age * new_size / old_size:.13g}")


def _clock(reader: RowReader) -> tuple[Array, Array, Array, Calendar | None]:
    """Each row's time, its system's time in service, and the end of observation; NaN where they are unknown."""
    columns, until, unknown = reader.columns, reader.roles.observed_until, np.full(len(reader.table), np.nan)
    if look_at(reader.table, columns["time"].name).is_dates:
        if not until:
            raise Question(
                f'This is read as a log of each "{columns["system"].name}", by the dates in "{columns["time"].name}". '
                "Until when were they observed?",
                choose("observed_until"),
            )
        unit = dates.age_unit(reader.roles)
        days, order_words = dates.read_days(reader, ["time", "started"])
        reader.note(f"Lives are in {unit}{order_words}.")
        time, start, end = (days.get(role, unknown) / DAYS_IN[unit] for role in ("time", "started", "observed"))
        return time, start, end, dates.calendar_of(days["observed"][reader.used], unit)
    end = reader.table.column(until).numbers if until in reader.table.names else unknown
    end = np.full(len(end), typed_age(reader, until)) if until and until not in reader.table.names else end
    start = reader.numbers("started", np.nan) if "started" in columns else np.zeros(len(end))
    return reader.numbers("time", blank=np.nan), start, end, None


def _by_system(systems: Array, values: Array, used: Array) -> Array:
    """For each row, the value that any row of its system gives."""
    return greatest_of_each(systems[used], values[used], systems.max(initial=0) + 1)[systems]


def _numbered(column: Column | None, size: int) -> Array:
    return column.categories[1] if column is not None else np.zeros(size, int)


def _read(reader: RowReader) -> Lives:
    for role, what in (("system", "names the machine"), ("time", "holds the dates or ages")):
        if role not in reader.columns:
            raise Question(f"Which column of the log {what}?", choose(role))
    reader.skip_unfilled_rows()
    columns, size = reader.columns, len(reader.table)
    time, start, end, calendar = _clock(reader)
    # A row with no time only declares its system.
    declared, kinds = reader.used.copy(), status_kinds(reader, ~np.isnan(time))
    systems, parts = (
        _numbered(reader.table.column(columns[r].name) if r in columns else None, size) for r in ("system", "part")
    )
    start, end = _by_system(systems, start, declared), _by_system(systems, end, declared)
    reader.fault(columns["system"].is_blank, "system", "the system is not named")
    reader.fault(~np.isin(kinds, (UNSTATED, FAILED, SUSPENDED)), "time", "a row of a log is a failure or a suspension")
    reader.fault(time < start, "time", "this is before the system entered service")
    reader.fault(time > end, "time", "this is after the end of observation")
    reader.raise_faults()
    is_end = (
        columns["status"].by_label(lambda text: text.casefold().startswith(_END_WORDS), False)
        if "status" in columns
        else np.zeros(size, bool)
    )
    closing = _by_system(systems, np.where(is_end, time, np.nan), reader.used)
    end = np.where(np.isnan(closing), end, closing)
    events = np.flatnonzero(reader.used & ~np.isnan(time) & ~is_end)
    events = events[np.lexsort((kinds[events] == SUSPENDED, time[events], parts[events], systems[events]))]
    places = systems * (parts.max(initial=0) + 1) + parts
    repeated = np.append(False, (np.diff(places[events]) == 0) & (np.diff(time[events]) == 0))[: len(events)]
    reader.set_aside(np.isin(np.arange(size), events[repeated]), "it repeats another row of the same system and time")
    events = events[~repeated]
    is_first = np.append(True, np.diff(places[events]) != 0)[: len(events)]
    last = events[np.roll(is_first, -1)]
    spans = time[events] - np.where(is_first, start[events], time[np.roll(events, 1)])
    untouched, part_rows = _never_replaced(systems, parts, events, np.flatnonzero(declared))
    sources = np.concatenate([events, last, untouched])
    lower = np.concatenate([spans, end[last] - time[last], end[untouched] - start[untouched]])
    failed = np.concatenate([kinds[events] != SUSPENDED, np.zeros(len(last) + len(untouched), bool)])
    _note_what_is_unknown(reader, int(np.isnan(spans).sum()), int(np.isnan(end[last]).sum()))
    known = np.flatnonzero(lower > 0)
    data = reader.data([lower[known], np.where(failed, lower, np.inf)[known], np.ones(len(known)), 0.0 * known, known])
    of_part = {columns["part"].name: np.concatenate([events, last, part_rows])} if "part" in columns else {}
    # Only a part that is still in place can fail in the future.
    in_place = (np.arange(len(lower)) >= len(events)) & np.isnan(closing[sources])
    ages_now = np.where(in_place, lower, np.inf) if reader.roles.observed_until else None
    return Lives(data, ages_now, sources=sources, column_sources=of_part, calendar=calendar)


def _never_replaced(systems: Array, parts: Array, events: Array, declared: Array) -> tuple[Array, Array]:
    """For each part that has no row on some system: a row of that system, and a row of that part."""
    system_rows = declared[np.unique(systems[declared], return_index=True)[1]]
    part_rows = events[np.unique(parts[events], return_index=True)[1]]
    if len(system_rows) * len(part_rows) > 5_000_000:
        raise InputError("The log has too many systems and parts to give each system one of each part.")
    of_system, of_part = (grid.ravel() for grid in np.meshgrid(system_rows, part_rows))
    width = parts.max(initial=0) + 1
    absent = ~np.isin(systems[of_system] * width + parts[of_part], systems[events] * width + parts[events])
    return of_system[absent], of_part[absent]


def _note_what_is_unknown(reader: RowReader, unstarted: int, unended: int) -> None:
    what = f'one "{reader.columns["part"].name}" of ' if "part" in reader.columns else ""
    reader.note(
        f'Read as a log: each row makes {what}its "{reader.columns["system"].name}" as good as new, and a life runs '
        "from one row to the next. The log is taken to be complete."
    )
    if unstarted:
        reader.note(f"{counted(unstarted, 'first span')} with no known start cannot be used.", choose("started"))
    if unended:
        reader.note(
            f"{counted(unended, 'record')} with no end of observation stop at their last row.", choose("observed_until")
        )


def _completed(roles: Roles, cast: Cast, spare: Spare) -> Roles:
    is_dated = "time" in cast and cast["time"].is_dates
    return dates.completed(roles, cast, spare) if is_dated else replace(clues.with_unit(roles, cast, spare))


LAYOUT = Layout(
    "log",
    "A log of replacements",
    "a log of replacements",
    (
        Form(
            {"system": _system, "time": _time},
            {"status": clues.status, "part": _part, "started": _started},
            _together,
        ),
    ),
    _read,
    lambda cast, spare: "",
    _completed,
    _assumption,
    labels={"time": "Date or age"},
    on_request=("started",),
)

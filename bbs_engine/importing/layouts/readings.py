"""Readings of degradation: a row for each reading, or a row for each time and a column for each item."""

from dataclasses import replace

import numpy as np

from ...data.life_data import LONGEST_TIME
from ...data.readings import Readings
from ...errors import InputError, Question, choose
from ...numerics.arrays import Array, least_of_each, order_within
from ...wording import quoted
from ..cells import vocabulary
from ..cells.amounts import amounts_in, unit_in_cells
from ..cells.dates import DAYS_IN
from ..tables.column_look import ColumnLook, look_at, looks_at
from . import clues, dates
from .layout import NEVER, UNFIT, Cast, Form, Layout, Records, Spare
from .roles import Roles
from .row_reader import RowReader

_DEGRADING = "degradation wear drift depth crack resistance strength lumen capacity thickness"
_MEASURES = f"{_DEGRADING} value reading measurement measured loss change increase decrease output percent response y"


def _time(look: ColumnLook) -> float:
    if look.is_dates:
        return -1.0 if dates.started(look) >= 3 else 2.0
    if not look.is_numeric:
        return NEVER
    if look.topic == "time" or vocabulary.is_period(look.name) or look.name.casefold() == "t":
        return 5.0
    return -3.0 if look.topic == "other" or clues.is_identifier(look) else 0.0


def _value(look: ColumnLook) -> float:
    if not look.is_measured:
        return NEVER
    if clues.is_identifier(look) or look.is_serial:
        return -5.0
    is_varied = len(look.keys) > max(0.2 * len(look.cells), 4)
    return 2.0 * look.says(_MEASURES) + (2.0 if is_varied else -2.0) + 1.0 * (not look.is_whole)


def _names_items(look: ColumnLook) -> bool:
    return clues.is_identifier(look) or look.says("item unit specimen sample device part subject")


def _item(look: ColumnLook) -> float:
    if look.is_dates or not look.filled or (look.is_numeric and len(look.numbers) and (look.numbers % 1).any()):
        return NEVER
    if len(look.keys) == len(look.cells):
        return -1.0
    return 2.0 * _names_items(look) + 1.0 * (not look.is_numeric) + 0.01 * min(len(look.keys), 50)


def _started(look: ColumnLook) -> float:
    return dates.started(look) - 1.0 if look.is_dates else NEVER


def _long_together(cast: Cast, spare: Spare) -> float:
    """An item is as a rule read once at each time. A stress or a batch has several readings then."""
    if "started" in cast and not cast["time"].is_dates:
        return UNFIT
    if "item" not in cast:
        return 0.0
    item, time = cast["item"], cast["time"]
    pairs = {pair for pair in zip(item.row_keys, time.row_keys, strict=True) if pair[0]}
    once = len(pairs) / max(len(item.filled), 1)
    return 3.0 if once > 0.9 else 0.0 if _names_items(item) else -8.0


def _is_series(look: ColumnLook) -> bool:
    return look.is_measured and not look.is_serial


def _wide_together(cast: Cast, spare: Spare) -> float:
    time, series = cast["time"], [look for look in spare if _is_series(look)]
    is_schedule = len(time.filled_keys) == len(time.filled) and (time.is_rising or _time(time) > 0)
    if len(series) < 2 or not is_schedule:
        return UNFIT
    return 8.0 + 2.0 * (time.place == 0)


def _trend(times: Array, values: Array) -> int:
    """1 or −1 if three or more readings plainly rise or fall with time, and otherwise 0."""
    both = ~np.isnan(times + values)
    if both.sum() < 3 or not (np.ptp(times[both]) and np.ptp(values[both])):
        return 0
    ranks = [np.argsort(np.argsort(each[both])) for each in (times, values)]
    correlation = float(np.ravel(np.corrcoef(np.array(ranks)))[1])
    return int(np.sign(correlation)) if abs(correlation) > 0.6 else 0


def drift_together(cast: Cast, spare: Spare) -> bool:
    """Whether the columns plainly hold measurements of several items, nearly all of which drift one way."""
    time, item, value = cast["time"], cast.get("item"), cast.get("value")
    # A meter's reading rises with the date too, so beside dates the header must name something that degrades.
    is_timed = bool(value and value.says(_DEGRADING)) if time.is_dates else _time(time) > 0
    if not is_timed or any(clues.status(look) >= clues.SURE_STATUS for look in spare):
        return False
    series = [value] if value else [look for look in spare if _is_series(look)]
    if any(
        look.topic not in ("", "other", "number") or (look.is_whole and not look.says(_MEASURES)) for look in series
    ):
        return False
    if value is None:
        trends = [_trend(time.values, look.amounts) for look in series] * (time.is_rising and len(series) > 2)
    elif item and (value.says(_MEASURES) or 2 * len(time.keys) <= len(time.cells)):
        groups = (item.groups == group for group in np.flatnonzero(np.bincount(item.groups) > 2)[:30])
        trends = [_trend((time.days if time.is_dates else time.values)[rows], value.amounts[rows]) for rows in groups]
    else:
        trends = []
    return len(trends) > 1 and abs(sum(trends)) >= 0.7 * len(trends)


def _ages_from_dates(reader: RowReader, items: Array) -> Array:
    unit = dates.age_unit(reader.roles)
    days, order_words = dates.read_days(reader, ["time", "started"])
    reader.fault(np.isnan(days["time"]), "time", "the date is missing")
    # Rows that are left out count too, or leaving one out would move its item's other readings.
    firsts = least_of_each(items, days.get("started", days["time"]), items.max(initial=0) + 1)
    origins = np.fmax(firsts[items], days.get("started", np.nan))
    if "started" in days:
        reader.fault(np.isnan(origins), "started", "the date in service is missing")
        reader.fault(days["time"] < origins, "time", "the date is before the date in service")
        reader.note(f'Ages are in {unit} since "{reader.columns["started"].name}"{order_words}.')
    else:
        since = "each item's first date" if "item" in reader.columns else "the first date"
        remedy = choose("started") if reader.roles.layout == "readings" else None
        reader.note(f"Ages, and so lives, are in {unit} since {since}{order_words}.", remedy)
    return (days["time"] - origins) / DAYS_IN[unit]


def _times(reader: RowReader) -> Array:
    if "time" not in reader.columns:
        raise Question("Which column has the age or the date of each reading?", choose("time"))
    if look_at(reader.table, reader.columns["time"].name).is_dates:
        item = reader.columns.get("item")
        return _ages_from_dates(reader, np.zeros(len(reader.table), int) if item is None else item.categories[1])
    times = reader.numbers("time", None)
    reader.fault(~((times >= 0) & (times <= LONGEST_TIME)), "time", "a time must be a number, 0 or more")
    return times


def _values(reader: RowReader, role: str) -> Array:
    column = reader.columns[role]
    if unit := unit_in_cells(column):
        values = amounts_in(column)
        reader.fault(np.isnan(values) & ~reader.is_absent(role), role, f'"{{}}" is not in {unit}, as the others are')
    else:
        values = reader.numbers(role, np.nan)
    reader.fault(np.abs(values) > LONGEST_TIME, role, "the reading is too large")
    return values


def _records(reader: RowReader, names: list[str], owners: Array, places: Array, times: Array, values: Array) -> Records:
    """`places` are those of the readings in the table."""
    reader.raise_faults()
    if not len(places):
        raise InputError("There are no readings to analyse: every row is empty or left out.")
    order = order_within(owners, times)
    readings = Readings(tuple(names), owners, times, values, reader.table.rows[places]).select(order)
    return Records(readings, places[order])


def _read_long(reader: RowReader) -> Records:
    if "value" not in reader.columns:
        raise Question("Which column has the readings?", choose("value"))
    reader.skip_unfilled_rows()
    reader.set_aside(reader.is_absent("value"), "it has no reading")
    times, values, places = _times(reader), _values(reader, "value"), np.flatnonzero(reader.used)
    if "item" not in reader.columns:
        names, owners = [f"Row {row}" for row in reader.table.rows[places]], np.arange(len(places))
        return _records(reader, names, owners, places, times[places], values[places])
    reader.fault(reader.columns["item"].is_blank, "item", "the reading has no item")
    items, of_row = reader.numbered(reader.columns["item"])
    return _records(reader, list(items), of_row[places], places, times[places], values[places])


def _read_wide(reader: RowReader) -> Records:
    table, time = reader.table, reader.roles.columns.get("time")
    names = [look.name for look in looks_at(table) if look.name != time and _is_series(look)]
    # Each item's column is checked as a role of its own.
    roles = {f"item {place}": name for place, name in enumerate(names)}
    every = RowReader(table, replace(reader.roles, columns={**reader.roles.columns, **roles}))
    every.skip_unfilled_rows()
    times, grid = _times(every), np.array([_values(every, role) for role in roles]).reshape(len(roles), len(table))
    if len(units := {unit_in_cells(every.columns[role]) for role in roles} - {""}) > 1:
        raise InputError(f"The columns of readings are in different units: {quoted(sorted(units))}.")
    owners, places = np.nonzero(~np.isnan(grid) & every.used)
    reader.asides, reader.notes = every.asides, every.notes
    reader.note(f"Each of the columns {quoted(names)} is read as one item.")
    if others := [name for name in table.names if name != time and name not in names]:
        reader.note(f"Not used: {quoted(others)}.")
    return _records(every, names, owners, places, times[places], grid[owners, places])


def _completed(roles: Roles, cast: Cast, spare: Spare) -> Roles:
    is_dated = "time" in cast and cast["time"].is_dates
    return replace(roles, unit="days") if is_dated else clues.with_unit(roles, cast, spare)


LONG = Layout(
    "readings",
    "Degradation, a row for each reading",
    "readings of degradation",
    (Form({"time": _time, "value": _value}, {"item": _item, "started": _started}, _long_together),),
    _read_long,
    lambda cast, spare: "",
    _completed,
    kind="degradation",
)
WIDE = Layout(
    "reading-columns",
    "Degradation, a column for each item",
    "a column of readings for each item",
    (Form({"time": _time}, {}, _wide_together),),
    _read_wide,
    lambda cast, spare: "",
    _completed,
    kind="degradation",
    uses_every_column=True,
)

"""The dates on which each unit entered service, and failed or was removed."""

from dataclasses import replace

import numpy as np

from ...data.calendar import Calendar
from ...errors import InputError, Question, choose
from ...numerics.arrays import Array
from ...wording import counted
from ..cells import dates
from ..cells.numbers import is_missing
from ..cells.status_words import meaning_of_word
from ..cells.vocabulary import UNIT_NAMES, date_topic
from ..tables.column_look import ColumnLook
from . import clues
from .layout import NEVER, UNFIT, Cast, Clue, Form, Layout, Lives, Spare
from .roles import Roles
from .row_reader import RowReader
from .status import FAILED, INTERVAL, SUSPENDED, UNSTATED, ends_of, status_kinds


def _dated(by_event: dict[str, float], if_empty: str = "") -> Clue:
    def clue(look: ColumnLook) -> float:
        event = date_topic(look.name)
        points = by_event.get(event, -2.5)
        if look.is_dates or (not look.filled and event == if_empty != ""):
            return points
        return points - 0.5 if look.may_be_dates and not look.says("km miles mileage odometer hours cycles") else NEVER

    return clue


started = _dated({"installed": 4.5, "sold": 3.0, "started": 3.0, "built": 1.0, "": 0.5})
ended = _dated({"failed": 4.0, "removed": 2.0, "ended": 3.0, "observed": -0.5, "": 0.5}, if_empty="failed")
_removed = _dated({"removed": 2.5, "observed": -4.0}, if_empty="removed")


def _together(cast: Cast, spare: Spare) -> float:
    start, end = cast["started"], cast["ended"]
    is_named = started(start) >= 2.5 and ended(end) >= 1.5
    if not is_named and (end.days < start.days).sum() > 0.2 * len(end.filled):
        return UNFIT
    if not (start.is_dates or end.is_dates or is_named):
        return UNFIT
    # Hours or miles that every unit has say more about its age than the calendar does.
    meters = [
        clues.life(look) for look in spare if look.topic in ("time", "upper") and look.is_numeric and not look.has_gaps
    ]
    return -6.5 * any(points >= 2.5 for points in meters) - 3.0 * (len(start.filled) < 0.75 * len(start.cells))


def age_unit(roles: Roles) -> str:
    unit = UNIT_NAMES.get(roles.unit.casefold(), roles.unit or "days")
    if unit not in dates.DAYS_IN:
        raise InputError(f'Ages from dates can be in {", ".join(dates.DAYS_IN)}, not "{roles.unit}".')
    return unit


def read_days(reader: RowReader, roles: list[str]) -> tuple[dict[str, Array], str]:
    """The day numbers in each of these roles and of the end of observation, and a clause on how they were read."""
    until = reader.roles.observed_until
    dated = {role: reader.columns[role] for role in roles if role in reader.columns}
    if until in reader.table.names:
        dated["observed"] = reader.columns["observed"] = reader.table.column(until)
    texts = [label for column in dated.values() for label in column.labels]
    order = reader.roles.date_order or dates.infer_order([*texts, until])
    days = {role: dates.day_numbers(column, order) for role, column in dated.items()}
    for role, column in dated.items():
        absent = column.by_label(
            lambda text: is_missing(text) or meaning_of_word(text.casefold()) == "suspended", False
        )
        reader.fault(np.isnan(days[role]) & ~absent & ~column.is_blank, role, '"{}" is not a date')
    if "observed" not in days:
        days["observed"] = np.full(len(reader.table), day := dates.day_number(until.strip(), order))
        if until and np.isnan(day):
            raise InputError(f'The end of observation, "{until}", is not a date such as 2025-12-31.')
    swappable = any(dates.day_number(t, "dmy") != dates.day_number(t, "mdy") for t in texts if dates.is_date(t))
    return days, f", with dates read {dates.DATE_ORDERS[order]}" if swappable else ""


def _read(reader: RowReader) -> Lives:
    for role, event in (("started", "in service"), ("ended", "of failure")):
        if role not in reader.columns:
            raise Question(f"Which column holds the dates {event}?", choose(role))
    reader.skip_unfilled_rows()
    kinds, unit = status_kinds(reader), age_unit(reader.roles)
    days, order_words = read_days(reader, ["started", "ended", "removed"])
    reader.fault(np.isnan(days["started"]), "started", "the date in service is missing")
    failed, until = ~np.isnan(days["ended"]), days["observed"]
    end = np.where(failed, days["ended"], days.get("removed", np.nan))
    running = np.isnan(end)
    reader.fault(running & (kinds != UNSTATED) & (kinds != SUSPENDED), "ended", "the unit failed, but has no date")
    if (still := running & reader.used & ~reader.bad).any() and not reader.roles.observed_until:
        raise Question(
            f"{counted(int(still.sum()), 'row')} without an end date must be units still running. "
            "Until when were they observed?",
            choose("observed_until"),
        )
    reader.fault(end > until, "ended", "the date is after the end of observation")
    ages = (np.where(running, until, end) - days["started"]) / dates.DAYS_IN[unit]
    ages_now = (np.where(np.isnan(until), np.nanmax(end, initial=0), until) - days["started"]) / dates.DAYS_IN[unit]
    reader.fault(running & (ages < 0), "started", "the unit entered service after the end of observation")
    reader.fault(ages < 0, "ended", "the date is before the date in service")
    reader.fault(kinds == INTERVAL, "ended", "an interval needs a lower and an upper column")
    reader.note(f'Ages are in {unit} since "{reader.columns["started"].name}"{order_words}.')
    if "status" not in reader.columns:
        reader.note(f'A date under "{reader.columns["ended"].name}" is read as a failure.')
    lower, upper = ends_of(ages, np.where(kinds != UNSTATED, kinds, np.where(failed, FAILED, SUSPENDED)))
    part = reader.part(reader.used, lower, upper, reader.counts(), reader.entry_ages(), ("ended", "ended", "count"))
    return Lives(reader.data(part), ages_now, calendar=calendar_of(until[reader.used], unit))


def calendar_of(observed_until: Array, unit: str) -> Calendar | None:
    """Units that were last seen on different days share no "now"."""
    days = observed_until[~np.isnan(observed_until)]
    if not len(days) or days.min() < days.max():
        return None
    return Calendar(dates.date_of(days[0]).date(), dates.DAYS_IN[unit])


def _objection(cast: Cast, _: Spare) -> str:
    start, end = cast["started"], cast["ended"]
    events = date_topic(start.name), date_topic(end.name)
    is_sure = "status" in cast and {"failed", "suspended"} <= cast["status"].meanings | _coded(cast["status"])
    if events[1] in ("failed", "removed") and events[0] != "failed" and not start.says("repair downtime outage"):
        return ""
    if (events[0] == "installed" and events[1] == "ended") or (is_sure and np.nanmedian(end.days - start.days) > 7):
        return ""
    return (
        f'Lives are read as the time from "{start.name}" to "{end.name}", but nothing says that these are the dates '
        "in service and of failure. They may be the start and the end of a repair."
    )


def _coded(status: ColumnLook) -> set[str | None]:
    return {"failed", "suspended"} if status.is_coded else set()


def completed(roles: Roles, _: Cast, spare: Spare) -> Roles:
    until = next((look.name for look in spare if look.is_dates and date_topic(look.name) == "observed"), "")
    return replace(roles, unit="days", observed_until=until)


LAYOUT = Layout(
    "dates",
    "Dates",
    "dates in service and of failure",
    (
        Form(
            {"started": started, "ended": ended},
            {
                "removed": _removed,
                "status": clues.plain_status,
                "count": lambda look: clues.count(look) - 2.0 * (look.topic == ""),
                "entry": lambda look: clues.entry(look) if look.topic == "entry" else NEVER,
            },
            _together,
        ),
    ),
    _read,
    _objection,
    completed,
)

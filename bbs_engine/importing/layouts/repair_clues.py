"""The evidence that a column has a role in a history of repairs."""

from dataclasses import replace

import numpy as np

from ..cells import vocabulary
from ..cells.numbers import money_in
from ..tables.column_look import ColumnLook
from . import clues, dates
from .layout import NEVER, UNFIT, Cast, Spare
from .repair_words import meaning_in_history
from .roles import Roles

_BEGINS = "records record data observed observation watched monitored logged log"
_ENDS = "end until last current now today final"


def time(look: ColumnLook) -> float:
    if look.is_dates:
        events = {"failed": 3.5, "removed": 2.5, "": 3.0, "ended": 1.0, "started": 1.5}
        return events.get(vocabulary.date_topic(look.name), -3.0)
    if look.topic == "downtime" or cost(look) > 0:
        return -3.0
    return clues.life(look) + 1.0 * look.says("odometer meter reading cumulative") - 2.0 * look.says(f"{_ENDS} start")


def system(look: ColumnLook) -> float:
    if look.is_dates or not look.filled or (look.is_numeric and not look.is_whole) or look.topic in ("time", "mode"):
        return NEVER
    if vocabulary.names_system(look.name):
        repeats = len(look.keys) < len(look.cells) or len(look.column.categories[0]) < len(look.table)
        return 4.0 - 1.0 * look.says("type class") if repeats else -1.0 if look.is_serial else 0.8
    is_unexplained = look.topic == "" and not any(map(meaning_in_history, look.filled_keys))
    repeats = 1 < len(look.keys) <= 0.9 * len(look.cells) and not look.has_gaps
    return (-1.0 if look.is_coded and "0" in look.keys else 1.5) if is_unexplained and repeats else -3.5


def status(look: ColumnLook) -> float:
    if look.is_dates or not look.filled or len(look.filled_keys) > 12:
        return NEVER
    if look.is_numeric:
        return clues.status(look) if look.is_coded else -4.0
    known = {meaning for key in look.filled_keys if len(key) > 1 and (meaning := meaning_in_history(key))}
    if known - {"failed"} or (known and look.topic != "other"):
        return 5.0
    return 3.0 if clues.status(look) >= clues.SURE_STATUS else -4.0


def count(look: ColumnLook) -> float:
    if not look.is_whole or look.is_dates or look.is_serial:
        return NEVER
    is_named = look.topic == "count" or look.says("repairs failures events replacements")
    return 4.0 if is_named and not look.says("cumulative cum total") else -4.0


def cost(look: ColumnLook) -> float:
    if look.is_dates or not (look.is_numeric or any(money_in(str(cell)) >= 0 for cell in look.filled[:20])):
        return NEVER
    return (
        3.0 if look.says("cost costs price amount spend usd eur gbp") or "$" in look.name or "€" in look.name else -4.0
    )


def entry(look: ColumnLook) -> float:
    if not (look.is_dates or look.is_numeric):
        return NEVER
    is_named = look.topic == "entry" or (look.says(_BEGINS) and look.says("from since start begin"))
    return 4.0 if is_named else 2.5 if look.says("start begin") and not look.is_dates else -4.0


def started(look: ColumnLook) -> float:
    points = dates.started(look) if look.is_dates else NEVER if not look.is_numeric else -4.0
    return points if points >= 1.0 and entry(look) < 0 else min(points, -4.0)


def is_one_for_each(look: ColumnLook, systems: ColumnLook | None) -> bool:
    """Whether no system has two different values."""
    groups = systems.groups if systems else np.zeros(len(look.cells), int)
    pairs = set(zip(groups[look.is_filled].tolist(), look.filled, strict=True))
    return len(pairs) == len({group for group, _ in pairs})


def together(cast: Cast, spare: Spare) -> float:
    for look in (cast[role] for role in ("started", "entry") if role in cast):
        if not is_one_for_each(look, cast.get("system")) or (look.is_dates and not cast["time"].is_dates):
            return UNFIT
    if "system" in cast and "status" in cast and 1 < len(cast["system"].keys) < len(cast["system"].cells):
        ends = {key for key in cast["status"].keys if meaning_in_history(key) in ("suspended", "retired")}
        if clues.ends_each(cast["system"], cast["time"], np.isin(cast["status"].row_keys, list(ends))):
            return 6.0
    is_constant = len(cast["time"].filled) > 3 and "system" in cast and is_one_for_each(cast["time"], cast["system"])
    return -3.0 * (is_constant and len(cast["system"].keys) < 0.7 * len(cast["time"].filled))


def objection(cast: Cast, spare: Spare) -> str:
    look = cast["time"]
    if look.topic == "downtime" or cost(look) > 0 or clues.is_identifier(look):
        return f'"{look.name}" is read as the ages at the repairs, but its header says that it holds something else.'
    return ""


def completed(roles: Roles, cast: Cast, spare: Spare) -> Roles:
    if "time" not in cast:
        return roles
    is_dated = cast["time"].is_dates
    ends = (
        look.name
        for look in spare
        if (look.is_dates if is_dated else look.is_numeric and not look.is_dates)
        and (look.says(_ENDS) or vocabulary.date_topic(look.name) == "observed")
        and (is_dated or look.topic in ("time", "upper"))
        and is_one_for_each(look, cast.get("system"))
    )
    roles = replace(roles, unit="days") if is_dated else clues.with_unit(roles, cast, spare)
    return replace(roles, observed_until=next(ends, ""))


def says_between(header: str) -> bool:
    """Whether it heads the times between repairs."""
    return vocabulary.has_word(
        header, "between tbf tbr gap gaps interarrival interfailure interval intervals previous"
    ) or (vocabulary.has_word(header, "since") and vocabulary.has_word(header, "last"))

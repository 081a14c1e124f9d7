"""A row for each time or interval, with the number that failed and a number from which the survivors follow."""

from dataclasses import replace

import numpy as np

from ...errors import Question, choose
from ...numerics.arrays import Array
from ..cells import vocabulary
from ..tables.column_look import ColumnLook
from . import clues, intervals, units
from .layout import NEVER, UNFIT, Cast, Form, Layout, Lives, Spare
from .roles import Roles
from .row_reader import RowReader
from .status import status_kinds


def _are_counts(look: ColumnLook) -> bool:
    return look.is_whole and not look.is_dates


def _time(look: ColumnLook) -> float:
    return clues.life(look) + 1.0 * (look.is_rising and look.topic == "") + 2.0 * (look.is_serial and look.topic == "")


def failures(look: ColumnLook) -> float:
    if not _are_counts(look):
        return -1.0 if look.topic == "failed" and look.is_numeric else NEVER
    if look.says("status") or (look.says("event") and look.is_coded) or vocabulary.names_identifier(look.name):
        return -4.0
    if look.topic == "failed" or (vocabulary.names_returns(look.name) and look.topic != "time"):
        return 3.0 - 2.0 * clues.may_be_totals(look)
    return {"count": 1.0, "number": 0.0, "": -0.5}.get(look.topic, -4.0)


def _suspensions(look: ColumnLook) -> float:
    if look.topic == "suspended" and (look.is_numeric or not look.filled) and not look.is_dates:
        return 3.5
    if not _are_counts(look):
        return NEVER
    if look.topic != "":
        return -4.0
    # Most rows have none, and the last has all that remain.
    counts = np.nan_to_num(look.values)
    return 0.6 if (counts == 0).mean() >= 0.4 and counts[-1] == counts.max() > 1 else -1.0


def _survivors(look: ColumnLook) -> float:
    by_topic = {"survivors": 4.0, "tested": 3.0, "suspended": 2.0, "count": 1.5, "number": 1.5, "": -0.5}
    return by_topic.get(look.topic, -4.0) if _are_counts(look) else NEVER


def _tested(look: ColumnLook) -> float:
    by_topic = {"tested": 4.0, "count": 3.0, "number": 2.5, "": -0.5, "failed": -4.0}
    return by_topic.get(look.topic, 1.5 if look.says("total size") else -4.0) if _are_counts(look) else NEVER


def _falls_by(lost: Array, on_test: Array, exactly: bool) -> bool:
    """Whether the number on test falls from row to row by those lost, or by at least that many."""
    falls = -np.diff(on_test)
    if not falls.sum() > 0:
        return bool(len(falls) and on_test[0] > 0 and not falls.any() and not lost[1:].any())
    return any((falls == shifted).all() if exactly else (falls >= shifted).all() for shifted in (lost[1:], lost[:-1]))


def _is_one_number(on_test: Array) -> bool:
    """The number that started, in every row or only in the first."""
    return len(on_test) > 1 and not np.isnan(on_test[0]) and len(set(on_test[~np.isnan(on_test)])) == 1


def _is_start(name: str, on_test: Array, failed: Array) -> bool:
    """A number of survivors also stays the same, if nothing fails after the first row."""
    is_after = vocabulary.topic(name) == "suspended" or vocabulary.has_word(name, "remaining")
    return _is_one_number(on_test) and not (is_after and not failed[1:].any())


def _failed(cast: Cast) -> Array:
    counts = np.nan_to_num(cast["count"].values)
    return np.diff(counts, prepend=0) if vocabulary.names_running_total(cast["count"].name) else counts


def _time_fit(cast: Cast) -> float:
    """Columns of failure times are large and all different, as tallies seldom are."""
    tally = cast["count"].numbers
    is_list = len(tally) > 2 and tally.min() >= 10 and len(set(tally)) == len(tally) and cast["count"].topic == "failed"
    is_named = "time" not in cast or cast["time"].topic == "time" or vocabulary.is_period(cast["time"].name)
    return (intervals.ends_fit(cast) if "lower" in cast else 0.0) - 3.0 * (is_list and not is_named)


def _in_time_order(cast: Cast) -> bool:
    return cast["time" if "time" in cast else "lower"].is_rising


def _with_suspensions(cast: Cast, _: Spare) -> float:
    failed, leaving = _failed(cast), np.nan_to_num(cast["suspension_counts"].values)
    if "survivors" in cast:
        is_kept = _falls_by(failed + leaving, cast["survivors"].values, exactly=True)
        return _time_fit(cast) + (3.0 if is_kept or _is_one_number(cast["survivors"].values) else UNFIT)
    return _time_fit(cast) - 1.5 * (len(failed) > 2 and _falls_by(failed, leaving, exactly=True))


def _with_survivors(cast: Cast, spare: Spare) -> float:
    failed, on_test = _failed(cast), cast["survivors"].values
    if not _in_time_order(cast):
        return UNFIT
    if (
        _is_start(cast["survivors"].name, on_test, failed)
        and on_test[0] >= failed.sum()
        and cast["survivors"].topic != "suspended"
    ):
        is_sure = vocabulary.names_running_total(cast["count"].name) or "lower" in cast or np.isnan(on_test[1])
        return _time_fit(cast) + (UNFIT if _tells_rows_apart(spare) else 3.5 if is_sure else 0.0)
    if _falls_by(failed, on_test, exactly=True):
        return _time_fit(cast) + (3.5 if len(failed) > 2 else 1.0)
    is_falling = _falls_by(failed, on_test, exactly=False) and not _tells_rows_apart(spare)
    return _time_fit(cast) + (
        0.6 * min(len(failed) - 2, 3) - 1.0 * (cast["survivors"].topic == "suspended") if is_falling else UNFIT
    )


def _tells_rows_apart(spare: Spare) -> bool:
    """Whether a stress or a group differs between the rows, which are then different units."""
    return any(
        look.topic == "other" and len(look.keys) > 1 and not look.is_serial and not look.has_gaps for look in spare
    )


def _with_tested(cast: Cast, _: Spare) -> float:
    failed, tested = np.nan_to_num(cast["count"].values), cast["tested"].values
    if (failed <= tested).mean() < (0.7 if cast["tested"].topic == "tested" else 1.0):
        return UNFIT
    return _time_fit(cast) - 1.0 * (len(failed) > 2 and _falls_by(failed, tested, exactly=True))


def _withdrawals(failed: Array, suspended: Array, on_test: Array, is_start: bool, is_at_risk: bool) -> Array:
    """The units that leave at each row's time beyond those `suspended`. A negative entry marks a row that is wrong.

    The number on test is that after each row's losses, or that at risk before them. The figures decide which if they
    can, and otherwise `is_at_risk` does.
    """
    lost = failed + suspended
    if is_start:
        return np.append(np.zeros(len(lost) - 1), on_test[0] - lost.sum())
    after = np.append(-np.diff(on_test) - lost[1:], on_test[-1])
    before = np.append(-np.diff(on_test), on_test[-1]) - lost
    readings = (before, after) if is_at_risk else (after, before)
    return min(readings, key=lambda reading: (bool((reading < 0).any()), bool(reading[:-1].any())))


def _leaving(reader: RowReader, order: Array, failed: Array) -> tuple[Array, str]:
    """The units suspended in each row, and the role that says so. `order` has the rows in use, by their time."""
    columns, role = reader.columns, "suspension_counts"
    leaving = reader.numbers(role, blank=0.0) if role in columns else np.zeros(len(failed))
    if (role := "tested") in columns:
        leaving = reader.numbers(role, blank=None) - failed
        reader.fault(leaving < 0, role, "more units failed than were tested")
    elif (role := "survivors") in columns and len(order):
        is_start = _is_start(columns[role].name, columns[role].numbers[order], failed[order])
        on_test, name = reader.numbers(role, blank=np.nan if is_start else None)[order], columns[role].name
        is_at_risk = vocabulary.topic(name) == "tested" or vocabulary.has_word(name, "risk atrisk start entering")
        more = np.zeros(len(failed))
        more[order] = _withdrawals(failed[order], leaving[order], on_test, is_start, is_at_risk)
        reader.fault(more < 0, role, "the number still on test does not fall by the failures")
        meaning = "the number of units that started" if is_start else "a running number of the units still on test"
        reader.note(f'"{name}" is read as {meaning}.')
        leaving = leaving + more
    else:
        role = "suspension_counts" if "suspension_counts" in columns else "count"
    return leaving, role


def _read(reader: RowReader) -> Lives:
    columns, has_ends = reader.columns, bool(reader.columns.keys() & {"lower", "upper"})
    (intervals.require_ends if has_ends else units.require_time)(reader)
    if not columns.keys() & {"count", "suspension_counts", "survivors"}:
        raise Question("Which column holds the number that failed?", choose("count"))
    reader.skip_unfilled_rows()
    kinds = status_kinds(reader)
    lower, upper = (intervals.ends_from_intervals if has_ends else units.ends_from_times)(reader, kinds)
    latest, entry = np.where(np.isinf(upper), lower, upper), reader.entry_ages()
    order = np.flatnonzero(reader.used)[np.argsort(latest[reader.used], kind="stable")]
    failed = reader.numbers("count", blank=0.0) if "count" in columns else np.ones(len(lower))
    if reader.roles.cumulative and "count" in columns:
        totals = np.where(reader.is_absent("count"), np.nan, failed)[order]
        failed[order] = np.diff(
            np.where(np.isnan(totals), np.fmax.accumulate(np.nan_to_num(totals)), totals), prepend=0
        )
        reader.fault(failed < 0, "count", "a running total cannot fall")
        reader.note(f'"{columns["count"].name}" is read as a running total.', choose("returns"))
    leaving, role = _leaving(reader, order, failed)
    if "tested" in columns and not has_ends:
        lower = np.where(lower == upper, np.minimum(lower, 0), lower)
        reader.note("Each row is read as different units, whose failures came at some time up to the row's own.")
    if (reader.used & (leaving > 0) & (lower > 0) & (lower < latest)).any():
        reader.note("Suspensions are placed at the end of their interval.")
    ends = ("lower", "upper") if has_ends else ("time", "time")
    failed_part = reader.part(reader.used, lower, upper, failed, entry, (*ends, "count"))
    survivors = reader.part(reader.used, latest, np.full(len(lower), np.inf), leaving, entry, (*ends, role))
    return Lives(reader.data(failed_part, survivors))


def _objection(cast: Cast, spare: Spare) -> str:
    time = cast.get("time")
    if time is None:
        return intervals.objection(cast, spare)
    if "suspension_counts" in cast and len(time.cells) > 2:
        failed, others = cast["count"], cast["suspension_counts"]
        if len(totals := set((failed.values + others.values).tolist())) == 1 and min(totals) > 1:
            return (
                f'"{failed.name}" and "{others.name}" are added up over the rows, but they make {min(totals):g} in '
                "every row. If the same units were counted each time, they are counted more than once."
            )
    if "tested" in cast:
        for look in (look for look in spare if 1 < len(look.keys) <= len(look.cells) / 2 and look.topic == "other"):
            group_times = [time.values[look.groups == group] for group in set(look.groups.tolist())]
            if all(len(times) > 1 and (np.diff(times) > 0).all() for times in group_times):
                return (
                    f'Each row is read as different units, but each "{look.name}" has several rows at rising times. '
                    "If the same units were inspected again, they are counted more than once."
                )
    is_vouched_for = cast["count"].topic == "failed" and time.topic == "" and time.is_rising and not time.is_calendar
    return "" if is_vouched_for else clues.life_objection(time, cast, spare)


def _completed(roles: Roles, cast: Cast, spare: Spare) -> Roles:
    is_total = "count" in cast and "tested" not in cast and vocabulary.names_running_total(cast["count"].name)
    return replace(clues.with_unit(roles, cast, spare), cumulative=is_total or None)


def _totals_alone(cast: Cast, _: Spare) -> float:
    """Failures with no survivors are a plain list with counts, unless they are running totals."""
    return _time_fit(cast) + (2.5 if vocabulary.names_running_total(cast["count"].name) else UNFIT / 3)


_TIMES = ({"time": _time}, {"lower": intervals.lower_end, "upper": intervals.upper_end})
_ENTRY = {"entry": lambda look: clues.entry(look) if look.topic == "entry" else NEVER}
LAYOUT = Layout(
    "life-table",
    "A life table",
    "a life table",
    (
        *(
            form
            for times in _TIMES
            for form in (
                Form(
                    {**times, "count": failures, "suspension_counts": _suspensions},
                    {"survivors": _survivors, **_ENTRY},
                    _with_suspensions,
                ),
                Form({**times, "count": failures, "survivors": _survivors}, _ENTRY, _with_survivors),
                Form({**times, "count": failures}, _ENTRY, _totals_alone),
            )
        ),
        Form({"time": _time, "count": failures, "tested": _tested}, _ENTRY, _with_tested),
    ),
    _read,
    _objection,
    _completed,
    labels={"count": "Number failed", "suspension_counts": "Number suspended"},
)

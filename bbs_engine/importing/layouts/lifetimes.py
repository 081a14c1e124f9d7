"""The ends of each row's life, from times, intervals or dates, and from its status."""

import numpy as np

from ...errors import InputError, Question
from ...numerics.arrays import Array
from ...wording import counted, quoted
from ..cells import dates
from ..cells.column import Column
from ..cells.numbers import is_infinite, is_missing
from ..cells.vocabulary import ANY_OTHER, MEANINGS, TRUTHS, UNIT_NAMES, meaning_of_word, tokens
from .row_reader import RowReader

_UNSTATED, _FAILED, _SUSPENDED, _LEFT, _INTERVAL, LEFT_OUT = range(-1, 5)
_CODES = dict(zip(MEANINGS, range(5), strict=True))


def status_kinds(reader: RowReader) -> Array:
    if "status" not in reader.columns:
        return np.full(len(reader.table), _UNSTATED, np.int8)
    column, meanings = reader.columns["status"], reader.roles.meanings
    spellings, slots = column.categories
    if ANY_OTHER in meanings:
        reader.notes.append(f'A date under "{column.name}" is read as a failure, and none as a suspension.')
        gaps = [is_missing(key) or meanings.get(key) == "suspended" for key in spellings]
        return np.where(gaps, _SUSPENDED, _FAILED).astype(np.int8)[slots]
    present = np.bincount(slots, reader.used, len(spellings)) > 0
    keys = [key for key, here in zip(spellings, present, strict=True) if here]
    unknown = [key for key in keys if key not in meanings and (key or reader.roles.form == "times")]
    if unknown:
        row = reader.table.rows[(reader.used & (slots == list(spellings).index(unknown[0]))).argmax()]
        values = quoted(spellings[key] or "(empty)" for key in keys)
        odd = f' Row {row} has "{spellings[unknown[0]] or "(empty)"}".' if len(unknown) < len(keys) else ""
        reader.raise_faults()
        is_tally = all(key.isdigit() for key in keys) and "count" not in reader.columns
        raise Question(
            f'Column "{column.name}" holds {values}.{odd} Which values mean that the unit failed?',
            f"--failed VALUE{', --count COLUMN if it counts units' if is_tally else ''}, or --status none "
            "if it is no status",
        )
    stated = [
        f"{spellings[key] or '(empty)'} = {MEANINGS[meanings[key]].lower()}" for key in keys[:12] if key in meanings
    ]
    reader.notes.append(f'Column "{column.name}" is read as {", ".join(stated)}{", …" if len(keys) > 12 else "."}')
    return np.array([_CODES.get(meanings.get(key, ""), _UNSTATED) for key in spellings], np.int8)[slots]


def from_times(reader: RowReader, kinds: Array) -> tuple[Array, Array]:
    column = reader.columns["time"]
    times = latest = column.numbers
    if column.labels:
        marks = reader.written("time", lambda time: _CODES.get(time.status, _UNSTATED), _UNSTATED)
        marked, is_text = marks != _UNSTATED, column.codes >= 0
        times = np.where(is_text, reader.written("time", lambda time: time.first, np.nan), times)
        latest = np.where(is_text, reader.written("time", lambda time: time.last, np.nan), times)
        reader.check_texts("time", is_text & np.isnan(times))
        clash = marked & (kinds != _UNSTATED) & (kinds != marks) & ~((marks == _LEFT) & (kinds == _FAILED))
        if "status" in reader.columns:
            clash &= ~reader.columns["status"].is_blank
        reader.fault(clash, "time", 'the mark in "{}" contradicts the status')
        kinds = np.where(marked, marks, kinds)
        reader.fault(
            (latest > times) & (kinds == _SUSPENDED), "time", 'a suspended unit has one time, but "{}" is a range'
        )
        if starred := next((label for label in column.labels if label[-1:] in "*†" and len(label) > 1), None):
            reader.notes.append(f'Times marked like "{starred}" are read as suspensions.')
    reader.fault((kinds == _INTERVAL) & ~(latest > times), "time", "an interval needs a lower and an upper column")
    lower, upper = _ends(times, kinds)
    return lower, upper if latest is times else np.where(latest > times, latest, upper)


def _ends(times: Array, kinds: Array) -> tuple[Array, Array]:
    left = kinds == _LEFT
    lower = np.where(left, np.minimum(times, 0), times) if left.any() else times.view()
    return lower, np.where(kinds == _SUSPENDED, np.inf, times)


def from_intervals(reader: RowReader, kinds: Array) -> tuple[Array, Array]:
    def end(role: str, is_open: Array) -> Array:
        column = reader.columns[role]
        reader.check_texts(role, (column.codes >= 0) & ~is_open)
        return np.where(is_open | column.is_blank, 0.0 if role == "lower" else np.inf, column.numbers)

    low, high = reader.columns["lower"], reader.columns["upper"]
    lower = end(
        "lower",
        low.by_label(
            lambda label: is_missing(label) or (is_infinite(label.removeprefix("-")) and label[0] == "-"), False
        ),
    )
    upper = end(
        "upper", high.by_label(lambda label: is_missing(label) or is_infinite(label), False) | (high.numbers == -1)
    )
    reader.fault(np.isnan(low.numbers) & np.isinf(upper), "lower", "the row has neither a lower nor an upper time")
    reader.fault((lower < 0) | (upper < 0), "lower", "a time cannot be negative")
    reader.fault(lower > upper, "lower", "the lower time is above the upper time")
    two_times = (lower > 0) & (lower < upper) & np.isfinite(upper)
    if not any(word.startswith("inspect") for word in tokens(low.name)):
        reader.fault(
            two_times & (kinds == _SUSPENDED) & ~_other_mode(reader),
            "upper",
            "a suspended unit has one time, but this row has two",
        )
    reader.fault(two_times & (kinds == _LEFT), "lower", "a left-censored unit has one time, but this row has two")
    reader.fault((kinds == _INTERVAL) & (lower == upper), "upper", "an interval needs two different ends")
    one_time = (kinds == _SUSPENDED) | (kinds == _LEFT) | ((kinds == _FAILED) & np.isinf(upper))
    # A unit lost to another failure mode between inspections was last known sound at the earlier one.
    time = np.where(np.isinf(upper) | (two_times & _other_mode(reader)), lower, upper)
    single = _ends(time, kinds)
    return np.where(one_time, single[0], lower), np.where(one_time, single[1], upper)


def _other_mode(reader: RowReader) -> Array:
    """Rows whose status is no word for a suspension, though it is read as one."""
    if "status" not in reader.columns:
        return np.zeros(len(reader.table), bool)
    return reader.columns["status"].by_label(
        lambda label: meaning_of_word(label.casefold()) != "suspended" and label.casefold() not in TRUTHS, False
    )


def _days(reader: RowReader, column: Column, role: str, order: str) -> Array:
    days = dates.day_numbers(column, order)
    absent = column.is_blank | column.by_label(
        lambda label: is_missing(label) or meaning_of_word(label.casefold()) == "suspended", False
    )
    reader.fault(np.isnan(days) & ~absent, role, '"{}" is not a date')
    return days


def from_dates(reader: RowReader, kinds: Array) -> tuple[Array, Array]:
    roles = reader.roles
    unit = UNIT_NAMES.get(roles.unit.casefold(), roles.unit or "days")
    if unit not in dates.DAYS_IN:
        raise InputError(f'Ages from dates can be in {", ".join(dates.DAYS_IN)}, not "{roles.unit}".')
    dated: dict[str, Column] = {
        role: reader.columns[role] for role in ("started", "ended", "removed") if role in reader.columns
    }
    if roles.observed_until in reader.table.names:
        dated["observed"] = reader.columns["observed"] = reader.table.column(roles.observed_until)
    texts = [label for column in dated.values() for label in column.labels]
    order = roles.date_order or dates.infer_order([*texts, roles.observed_until])
    days = {role: _days(reader, column, role, order) for role, column in dated.items()}
    reader.fault(np.isnan(days["started"]), "started", "the date in service is missing")
    failed = ~np.isnan(days["ended"])
    end = np.where(failed, days["ended"], days.get("removed", np.nan))
    running = np.isnan(end)
    reader.fault(running & (kinds != _UNSTATED) & (kinds != _SUSPENDED), "ended", "the unit failed, but has no date")
    until = days.get("observed", dates.day_number(roles.observed_until.strip(), order))
    if "observed" not in days and roles.observed_until and np.isnan(until):
        raise InputError(f'The end of observation, "{roles.observed_until}", is not a date such as 2025-12-31.')
    if (still := running & reader.used & ~reader.bad).any() and not roles.observed_until:
        raise Question(
            f"{counted(int(still.sum()), 'row')} without an end date must be units still running. "
            "Until when were they observed?",
            "--observed-until DATE",
        )
    reader.fault(end > until, "ended", "the date is after the end of observation")
    ages = (np.where(running, until, end) - days["started"]) / dates.DAYS_IN[unit]
    reader.ages_now = (np.where(np.isnan(until), np.nanmax(end, initial=0), until) - days["started"]) / dates.DAYS_IN[
        unit
    ]
    reader.fault(running & (ages < 0), "started", "the unit entered service after the end of observation")
    reader.fault(ages < 0, "ended", "the date is before the date in service")
    reader.fault(kinds == _INTERVAL, "ended", "an interval needs a lower and an upper column")
    swappable = any(
        dates.day_number(text, "dmy") != dates.day_number(text, "mdy") for text in texts if dates.is_date(text)
    )
    reader.notes.append(
        f'Ages are in {unit} since "{dated["started"].name}"'
        + (f", with dates read {dates.DATE_ORDERS[order]}." if swappable else ".")
    )
    if "status" not in reader.columns:
        reader.notes.append(f'A date under "{dated["ended"].name}" is read as a failure.')
    return _ends(ages, np.where(kinds != _UNSTATED, kinds, np.where(failed, _FAILED, _SUSPENDED)))

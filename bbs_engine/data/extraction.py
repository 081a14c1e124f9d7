"""A table and its roles in, life data out. Every row is used, counted as left out, or reported as bad."""

from dataclasses import dataclass

import numpy as np

from ..errors import BadCell, BadCells, InputError, Question
from ..numerics.arrays import Array
from ..wording import counted, number, quoted
from . import dates
from .cells import is_ambiguous, is_infinite, is_missing, is_number_like, marked_number
from .life_data import LifeData, find_faults
from .roles import Roles
from .stopping import stop_after, stop_at
from .table import Column, Table, spell
from .vocabulary import MEANINGS, TRUTHS, UNIT_NAMES, meaning_of_word, tokens

_UNSTATED, _FAILED, _SUSPENDED, _LEFT, _INTERVAL, _LEFT_OUT = range(-1, 5)
_CODES = dict(zip(MEANINGS, range(5), strict=True))
_MOST_MARKED, _MOST_LISTED = 10_000, 5


@dataclass(frozen=True)
class Extraction:
    data: LifeData
    notes: tuple[str, ...]


def extract(table: Table, roles: Roles) -> Extraction:
    return _Extractor(table, roles).run()


def left_out_rows(table: Table, roles: Roles) -> Array:
    rows = table.left_out
    for name, keys in roles.left_out_values.items():
        spellings, slots = table.column(name).categories
        rows = rows | np.array([key in keys for key in spellings], bool)[slots]
    return rows


class _Extractor:
    def __init__(self, table: Table, roles: Roles) -> None:
        self.table, self.roles = table, roles
        self.columns = {role: table.column(name) for role, name in roles.columns.items()}
        self.notes: list[str] = []
        self.faults: dict[tuple[int, str], str] = {}
        self.bad = np.zeros(len(table), bool)
        self.used = ~left_out_rows(table, roles)

    def run(self) -> Extraction:
        self._check_roles()
        self._skip_unfilled_rows()
        kinds = self._kinds()
        self.used &= kinds != _LEFT_OUT
        if left_out := int((left_out_rows(self.table, self.roles) | (kinds == _LEFT_OUT)).sum()):
            self.notes.append(f"{counted(left_out, 'row')} left out.")
        form = self.roles.form
        lower, upper = (
            self._intervals(kinds)
            if form == "intervals"
            else self._ages(kinds)
            if form == "dates"
            else self._times(kinds)
        )
        paired = "suspension_counts" in self.columns
        counts = (
            self._numbers("count", blank=0.0 if paired else None) if "count" in self.columns else np.ones(len(lower))
        )
        entry = self._numbers("entry", blank=0.0) if "entry" in self.columns else np.zeros(len(lower))
        ends = (
            ("lower", "upper") if form == "intervals" else ("ended", "ended") if form == "dates" else ("time", "time")
        )
        has_time = self.used & ~self.columns["time"].is_blank if "suspension_times" in self.columns else self.used
        parts = [self._part(has_time, lower, upper, counts, entry, *ends, "count")]
        never = (
            np.full(len(lower), np.inf) if self.columns.keys() & {"suspension_times", "suspension_counts"} else upper
        )
        if "suspension_times" in self.columns:
            times = self._numbers("suspension_times", blank=np.nan)
            parts.append(
                self._part(
                    self.used & ~np.isnan(times),
                    times,
                    never,
                    counts,
                    entry,
                    "suspension_times",
                    "suspension_times",
                    "count",
                )
            )
        if paired:
            parts.append(
                self._part(
                    self.used,
                    lower,
                    never,
                    self._numbers("suspension_counts", blank=0.0),
                    entry,
                    *ends,
                    "suspension_counts",
                )
            )
        self._raise_faults()
        data = LifeData(*(parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))))
        return Extraction(self._stopped(self._informative(data)), tuple(self.notes))

    def _check_roles(self) -> None:
        for doubt in self.roles.doubts:
            raise Question(doubt.text, doubt.option)
        names = list(self.roles.columns.values())
        if repeated := {name for name in names if names.count(name) > 1}:
            raise InputError(f"Column {quoted(repeated)} cannot have two roles.")
        form = self.roles.form
        if form == "times" and "time" not in self.columns:
            numeric = [
                c.name
                for c in self.table.columns
                if not np.isnan(c.numbers).all() or any(map(is_number_like, c.labels[:50]))
            ]
            if not numeric:
                raise InputError(f"No column holds numbers. The columns are {quoted(self.table.names)}.")
            split = (
                " If these are numbers with a decimal comma, say so instead (--decimal comma)."
                if numeric == ["Column 1", "Column 2"]
                else ""
            )
            raise Question(f"Which column holds the times: {quoted(numeric, 'or')}?{split}", "--time COLUMN")
        if form == "intervals" and not self.columns.keys() >= {"lower", "upper"}:
            raise Question(
                "Intervals need a lower and an upper column. Which are they?", "--lower COLUMN and --upper COLUMN"
            )
        if form == "dates" and "ended" not in self.columns:
            raise Question("Which column holds the dates of failure?", "--ended COLUMN")

    def _skip_unfilled_rows(self) -> None:
        unfilled = self.used & np.logical_and.reduce([column.is_blank for column in self.columns.values()])
        if unfilled.any():
            self.used &= ~unfilled
            noted = unfilled & ~np.logical_and.reduce([column.is_blank for column in self.table.columns])
            if noted.any():
                self.notes.append(
                    f"{counted(int(noted.sum()), 'row')} with no time set aside, "
                    f"the first being row {self.table.rows[noted.argmax()]}."
                )

    def _fault(self, rows: Array, role: str, reason: str) -> None:
        """`reason` may hold {} for the cell. Only the first fault of a row is kept."""
        found = np.flatnonzero(rows & self.used & ~self.bad)
        self.bad[found] = True
        column = self.columns[role]
        for index in found[: _MOST_MARKED - len(self.faults)]:
            self.faults[int(index), column.name] = reason.replace("{}", spell(column[index])[:40])

    def _raise_faults(self) -> None:
        if not self.faults:
            return
        cells = tuple(BadCell(index, name, reason) for (index, name), reason in sorted(self.faults.items()))
        lines = [
            f'Row {self.table.rows[cell.index]}, column "{cell.column}": {cell.reason}.'
            for cell in cells[:_MOST_LISTED]
        ]
        if (more := int(self.bad.sum()) - len(lines)) > 0:
            lines.append(f"{counted(more, 'more row')} cannot be read.")
        raise BadCells("\n".join(lines), cells)

    def _kinds(self) -> Array:
        if "status" not in self.columns:
            return np.full(len(self.table), _UNSTATED, np.int8)
        column, meanings = self.columns["status"], self.roles.meanings
        spellings, slots = column.categories
        present = np.bincount(slots, self.used, len(spellings)) > 0
        keys = [key for key, here in zip(spellings, present, strict=True) if here]
        unknown = [key for key in keys if key not in meanings and (key or self.roles.form == "times")]
        if unknown:
            row = self.table.rows[(self.used & (slots == list(spellings).index(unknown[0]))).argmax()]
            values = quoted(spellings[key] or "(empty)" for key in keys)
            odd = f' Row {row} has "{spellings[unknown[0]] or "(empty)"}".' if len(unknown) < len(keys) else ""
            raise Question(
                f'Column "{column.name}" holds {values}.{odd} Which values mean that the unit failed?',
                "--failed VALUE, or --status none if it is no status",
            )
        stated = [
            f"{spellings[key] or '(empty)'} = {MEANINGS[meanings[key]].lower()}" for key in keys[:12] if key in meanings
        ]
        self.notes.append(f'Column "{column.name}" is read as {", ".join(stated)}{", …" if len(keys) > 12 else "."}')
        return np.array([_CODES.get(meanings.get(key, ""), _UNSTATED) for key in spellings], np.int8)[slots]

    def _check_texts(self, role: str, unreadable: Array) -> None:
        column = self.columns[role]
        unreadable = unreadable & self.used
        if unreadable.any():
            ambiguous = unreadable & column.by_label(is_ambiguous, False)
            if ambiguous.any():
                index = int(ambiguous.argmax())
                text = (
                    f'Row {self.table.rows[index]}, column "{column.name}": '
                    f'does "{column[index]}" have a decimal sign or a thousands separator?'
                )
                raise Question(text, "--decimal point or --decimal comma")
            self._fault(unreadable, role, '"{}" is not a number')

    def _numbers(self, role: str, blank: float | None) -> Array:
        column = self.columns[role]
        absent = (
            column.is_blank | column.by_label(is_missing, False)
            if blank is not None and role != "suspension_times"
            else column.is_blank
        )
        self._check_texts(role, (column.codes >= 0) & ~absent)
        if blank is None:
            self._fault(absent, role, "the cell is empty")
        return np.where(absent, np.nan if blank is None else blank, column.numbers)

    def _times(self, kinds: Array) -> tuple[Array, Array]:
        column = self.columns["time"]
        times = column.numbers
        if column.labels:
            marks = column.by_label(
                lambda label: {">": _SUSPENDED, "<": _LEFT, "": _UNSTATED}[marked_number(label)[0]], _UNSTATED
            )
            marked = marks != _UNSTATED
            self._check_texts("time", (column.codes >= 0) & ~marked)
            clash = marked & (kinds != _UNSTATED) & (kinds != marks) & ~((marks == _LEFT) & (kinds == _FAILED))
            if "status" in self.columns:
                clash &= ~self.columns["status"].is_blank
            self._fault(clash, "time", 'the mark in "{}" contradicts the status')
            times = np.where(marked, column.by_label(lambda label: marked_number(label)[1], np.nan), times)
            kinds = np.where(marked, marks, kinds)
        self._fault(kinds == _INTERVAL, "time", "an interval needs a lower and an upper column")
        return self._ends(times, kinds)

    def _ends(self, times: Array, kinds: Array) -> tuple[Array, Array]:
        left = kinds == _LEFT
        lower = np.where(left, np.minimum(times, 0), times) if left.any() else times.view()
        return lower, np.where(kinds == _SUSPENDED, np.inf, times)

    def _intervals(self, kinds: Array) -> tuple[Array, Array]:
        def end(role: str, is_open: Array) -> Array:
            column = self.columns[role]
            self._check_texts(role, (column.codes >= 0) & ~is_open)
            return np.where(is_open | column.is_blank, 0.0 if role == "lower" else np.inf, column.numbers)

        low, high = self.columns["lower"], self.columns["upper"]
        lower = end(
            "lower",
            low.by_label(
                lambda label: is_missing(label) or (is_infinite(label.removeprefix("-")) and label[0] == "-"), False
            ),
        )
        upper = end(
            "upper", high.by_label(lambda label: is_missing(label) or is_infinite(label), False) | (high.numbers == -1)
        )
        self._fault(np.isnan(low.numbers) & np.isinf(upper), "lower", "the row has neither a lower nor an upper time")
        self._fault((lower < 0) | (upper < 0), "lower", "a time cannot be negative")
        self._fault(lower > upper, "lower", "the lower time is above the upper time")
        two_times = (lower > 0) & (lower < upper) & np.isfinite(upper)
        if not any(word.startswith("inspect") for word in tokens(low.name)):
            self._fault(
                two_times & (kinds == _SUSPENDED) & ~self._other_mode(),
                "upper",
                "a suspended unit has one time, but this row has two",
            )
        self._fault(two_times & (kinds == _LEFT), "lower", "a left-censored unit has one time, but this row has two")
        self._fault((kinds == _INTERVAL) & (lower == upper), "upper", "an interval needs two different ends")
        one_time = (kinds == _SUSPENDED) | (kinds == _LEFT) | ((kinds == _FAILED) & np.isinf(upper))
        # A unit lost to another failure mode between inspections was last known sound at the earlier one.
        time = np.where(np.isinf(upper) | (two_times & self._other_mode()), lower, upper)
        single = self._ends(time, kinds)
        return np.where(one_time, single[0], lower), np.where(one_time, single[1], upper)

    def _other_mode(self) -> Array:
        """Rows whose status is no word for a suspension, though it is read as one."""
        if "status" not in self.columns:
            return np.zeros(len(self.table), bool)
        return self.columns["status"].by_label(
            lambda label: meaning_of_word(label.casefold()) != "suspended" and label.casefold() not in TRUTHS, False
        )

    def _days(self, column: Column, role: str, order: str) -> Array:
        days = column.by_label(lambda label: dates.day_number(label, order), np.nan)
        days = np.where(dates.is_serial_date(column.numbers), column.numbers, days)
        absent = column.is_blank | column.by_label(
            lambda label: is_missing(label) or meaning_of_word(label.casefold()) == "suspended", False
        )
        self._fault(np.isnan(days) & ~absent, role, '"{}" is not a date')
        return days

    def _ages(self, kinds: Array) -> tuple[Array, Array]:
        roles = self.roles
        unit = UNIT_NAMES.get(roles.unit.casefold(), roles.unit or "days")
        if unit not in dates.DAYS_IN:
            raise InputError(f'Ages from dates can be in {", ".join(dates.DAYS_IN)}, not "{roles.unit}".')
        dated: dict[str, Column] = {
            role: self.columns[role] for role in ("started", "ended", "removed") if role in self.columns
        }
        if roles.observed_until in self.table.names:
            dated["observed"] = self.columns["observed"] = self.table.column(roles.observed_until)
        texts = [label for column in dated.values() for label in column.labels]
        order = roles.date_order or dates.infer_order([*texts, roles.observed_until])
        days = {role: self._days(column, role, order) for role, column in dated.items()}
        self._fault(np.isnan(days["started"]), "started", "the date in service is missing")
        failed = ~np.isnan(days["ended"])
        end = np.where(failed, days["ended"], days.get("removed", np.nan))
        running = np.isnan(end)
        self._fault(running & (kinds != _UNSTATED) & (kinds != _SUSPENDED), "ended", "the unit failed, but has no date")
        until = days.get("observed", dates.day_number(roles.observed_until.strip(), order))
        if "observed" not in days and roles.observed_until and np.isnan(until):
            raise InputError(f'The end of observation, "{roles.observed_until}", is not a date such as 2025-12-31.')
        if (still := running & self.used & ~self.bad).any() and not roles.observed_until:
            raise Question(
                f"{counted(int(still.sum()), 'row')} without an end date must be units still running. "
                "Until when were they observed?",
                "--observed-until DATE",
            )
        self._fault(end > until, "ended", "the date is after the end of observation")
        ages = (np.where(running, until, end) - days["started"]) / dates.DAYS_IN[unit]
        self._fault(running & (ages < 0), "started", "the unit entered service after the end of observation")
        self._fault(ages < 0, "ended", "the date is before the date in service")
        self._fault(kinds == _INTERVAL, "ended", "an interval needs a lower and an upper column")
        swappable = any(
            dates.day_number(text, "dmy") != dates.day_number(text, "mdy") for text in texts if dates.is_date(text)
        )
        self.notes.append(
            f'Ages are in {unit} since "{dated["started"].name}"'
            + (f", with dates read {dates.DATE_ORDERS[order]}." if swappable else ".")
        )
        if "status" not in self.columns:
            self.notes.append(f'A date under "{dated["ended"].name}" is read as a failure.')
        return self._ends(ages, np.where(kinds != _UNSTATED, kinds, np.where(failed, _FAILED, _SUSPENDED)))

    def _part(self, rows: Array, lower: Array, upper: Array, counts: Array, entry: Array, *sources: str) -> list[Array]:
        role_of = dict(zip(("lower", "upper", "count"), sources, strict=True))
        for broken, field, reason in find_faults(lower, upper, counts, entry):
            self._fault(broken & rows, role_of.get(field, field), reason)
        arrays = [lower, upper, counts, entry, self.table.rows.view()]
        return arrays if rows.all() else [array[rows] for array in arrays]

    def _informative(self, everything: LifeData) -> LifeData:
        data = everything.informative()
        if data is not everything:
            if (empty := int((everything.counts == 0).sum())) and "suspension_counts" not in self.columns:
                self.notes.append(f"{counted(empty, 'row')} with a count of 0.")
            if idle := everything.units - data.units:
                self.notes.append(
                    f"{counted(idle, 'unit')} suspended at time 0 or at the entry age set aside: they add nothing."
                )
        if not len(data.lower):
            raise InputError("There are no units to analyse: every row is empty or left out.")
        return data

    def _stopped(self, data: LifeData) -> LifeData:
        units = data.units
        if self.roles.stop_time is not None:
            data = stop_at(data, self.roles.stop_time)
            self.notes.append(
                f"The test stopped at {number(self.roles.stop_time, 8)}: later times are suspensions there."
            )
        if self.roles.stop_failures is not None:
            data = stop_after(data, self.roles.stop_failures)
            self.notes.append(
                f"The test stopped after {counted(self.roles.stop_failures, 'failure')}, at {number(data.span[1], 8)}."
            )
        if data.units < units:
            self.notes.append(f"{counted(units - data.units, 'unit')} that entered after the stop set aside.")
        return data

"""Guessing the roles of a table's columns. Where a wrong guess would be silent, it is left open or made a question."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from ..errors import InputError
from ..wording import quoted
from .cells import vocabulary
from .cells.column import Cell, Column, key_of
from .cells.dates import is_date, is_serial_date
from .cells.numbers import is_missing, is_number_like, parse_cell, written_time
from .cells.vocabulary import ANY_OTHER, TRUTHS, meaning_of_word
from .layouts.chart import chart_unit, find_shipped
from .layouts.life_tables import is_running_number
from .layouts.roles import COLUMN_ROLES, OpenQuestion, Roles
from .tables.column_look import ColumnLook, looks_at
from .tables.table import Table

MOST_STATUS_VALUES = 200
_COUNTING_WORDS = {"number", "num", "#"}


def detect_roles(table: Table, given: Mapping[str, str | None] | None = None, failed: Sequence[str] = ()) -> Roles:
    """`given` overrules the guess for a role, with None for "no such column".

    `failed` lists the status values of failures.
    """
    if (shipped := _chart_column(table, given or {})) is not None:
        return Roles({"shipped": shipped}, unit=chart_unit(table, shipped))
    guess = _Guess(looks_at(table))
    for role, name in (given or {}).items():
        guess.settle(role, None if name is None else table.column(name).name)
    guess.run(wants_status=bool(failed))
    columns = guess.columns
    if failed and "status" not in columns:
        raise InputError("--failed needs a status column, and none was found. Name it with --status.")
    meanings = guess_meanings(table, columns["status"], failed) if "status" in columns else {}
    if "started" in columns:
        unit = "days"
    else:
        unit = next(
            (
                found
                for role in ("time", "upper", "lower")
                if role in columns and (found := _unit_of(table.column(columns[role])))
            ),
            "",
        )
    # Naming a role, even as "none", answers any doubt about it.
    settled = tuple(given or ())
    return Roles(columns, meanings, unit, guess.observed_until, questions=tuple(guess.questions), settled=settled)


def _chart_column(table: Table, given: Mapping[str, str | None]) -> str | None:
    if name := given.get("shipped"):
        return table.column(name).name
    return None if "shipped" in given or any(given.values()) else find_shipped(table)


def _unit_of(column: Column) -> str:
    """That of the header, or else the commonest in the cells."""
    units = Counter(unit for label in column.labels[:2000] if (unit := written_time(label).unit))
    return vocabulary.unit_of(column.name) or next((unit for unit, _ in units.most_common(1)), "")


def guess_meanings(table: Table, name: str, failed: Sequence[str] = ()) -> dict[str, str]:
    """The meaning of each value that has a certain one."""
    spellings, slots = table.column(name).categories
    present = np.bincount(slots[~table.left_out] if table.left_out.any() else slots, minlength=len(spellings)) > 0
    keys = [key for key, here in zip(spellings, present, strict=True) if here]
    if not failed and _is_dates_with_gaps(name, keys):
        return {**{key: "suspended" for key in keys if is_missing(key)}, ANY_OTHER: "failed"}
    if failed:
        wanted = {key_of(parse_cell(value.strip(), ".")) for value in failed}
        if absent := wanted - set(keys):
            raise InputError(
                f'Column "{name}" holds no {quoted(sorted(absent), "or")}. '
                f"Its values are {quoted(spellings[key] for key in keys)}."
            )
        inspected = {
            key: meaning for key in keys if len(key) > 1 and (meaning := meaning_of_word(key)) in ("left", "interval")
        }
        return {key: "failed" if key in wanted else inspected.get(key, "suspended") for key in keys}
    if len(keys) > MOST_STATUS_VALUES:
        return {}
    meanings = {key: meaning for key in keys if (meaning := meaning_of_word(key))}
    true_means = vocabulary.coded_meaning(name)
    if true_means and not any(key not in TRUTHS and key and is_number_like(key) for key in keys):
        false_means = "suspended" if true_means == "failed" else "failed"
        meanings |= {key: true_means if TRUTHS[key] else false_means for key in keys if key in TRUTHS}
    return meanings


def _is_dates_with_gaps(name: str, keys: list[str]) -> bool:
    filled = [key for key in keys[:200] if not is_missing(key)]
    is_serial = "date" in vocabulary.tokens(name) or "on" in vocabulary.tokens(name)
    return bool(filled) and all(
        is_date(key) or (is_serial and key.isdigit() and is_serial_date(int(key))) for key in filled
    )


class _Guess:
    def __init__(self, looks: list[ColumnLook]) -> None:
        self.looks = looks
        self.columns: dict[str, str] = {}
        self.settled: set[str] = set()
        self.questions: list[OpenQuestion] = []
        self.observed_until = ""

    def settle(self, role: str, name: str | None) -> None:
        self.settled.add(role)
        if name is not None:
            if name in self.columns.values():
                raise InputError(f'Column "{name}" cannot have two roles.')
            self.columns[role] = name

    def spare(self, *topics: str) -> list[ColumnLook]:
        return [
            look
            for look in self.looks
            if look.name not in self.columns.values() and (not topics or look.topic in topics)
        ]

    def numeric(self, *topics: str) -> list[ColumnLook]:
        return [look for look in self.spare(*topics) if look.is_numeric]

    def take(self, role: str, candidates: list[ColumnLook]) -> None:
        if role in self.settled or not candidates:
            return
        self.settle(role, candidates[0].name)
        if len(candidates) > 1:
            names = quoted((look.name for look in candidates), "or")
            self.questions.append(
                OpenQuestion(
                    f"Which column is the {COLUMN_ROLES[role].lower()}: {names}?", f"--{role.replace('_', '-')} COLUMN"
                )
            )

    def run(self, wants_status: bool) -> None:
        if "time" not in self.columns:
            self._dates()
        if not self.columns.keys() & {"time", "started"}:
            self._intervals()
        if not self.columns.keys() & {"started", "lower", "upper"}:
            self._times()
        self.take(
            "entry", [look for look in self.numeric("entry") if not (look.is_coded and "trunc" in look.name.casefold())]
        )
        self.take("count", [look for look in self.spare("count") if look.filled])
        self.take(
            "count", [look for look in self.numeric("failed") if _COUNTING_WORDS & set(vocabulary.tokens(look.name))]
        )
        if "time" in self.columns and not wants_status:
            self._tallies()
        if not self.columns.keys() & {"suspension_times", "suspension_counts", "survivors"}:
            self._status(wants_status)
        if "time" in self.columns and not self.columns.keys() & {"suspension_times", "suspension_counts", "survivors"}:
            # A date of failure that some units lack says which of them failed.
            dated = [look for look in self.spare() if look.is_dates and vocabulary.names_failures(look.name)]
            self.take("status", [look for look in dated if look.has_gaps][:1])
        self._leftovers()

    def _dates(self) -> None:
        dated = [
            look for look in self.spare() if look.is_dates or (not look.filled and vocabulary.date_topic(look.name))
        ]
        has_ages = any(look.is_numeric for look in self.spare("time", "upper"))
        if not self.columns.keys() & {"started", "ended"} and (has_ages or len(dated) < 2 or "lower" in self.columns):
            return
        for role in ("started", "ended", "removed"):
            self.take(role, [look for look in dated if vocabulary.date_topic(look.name) == role])
        self.observed_until = next(
            (look.name for look in dated if vocabulary.date_topic(look.name) == "observed" and look.filled), ""
        )
        if "ended" not in self.columns and "removed" in self.columns and "ended" not in self.settled:
            self.columns["ended"] = self.columns.pop("removed")
        unnamed = [look for look in dated if look.name not in (*self.columns.values(), self.observed_until)]
        for role in ("started", "ended"):
            if role not in self.columns and unnamed:
                self.settle(role, unnamed.pop(0).name)
                self.questions.append(
                    OpenQuestion(
                        f'Is "{self.columns[role]}" the date "{COLUMN_ROLES[role].lower()}"?', f"--{role} COLUMN"
                    )
                )

    def _intervals(self) -> None:
        lower, upper = (
            [look for look in self.spare(role) if look.is_numeric or not look.filled] for role in ("lower", "upper")
        )
        if not (lower and upper) and not self.settled & {"lower", "upper"}:
            ends = {
                vocabulary.interval_end(look.name): look
                for look in self.spare("", "time", "lower", "upper")
                if look.is_numeric
            }
            for (end, words), look in ends.items():
                if end == "lower" and ("upper", words) in ends:
                    lower, upper = [look], [ends["upper", words]]
        inspected = any(word.startswith("inspect") for look in lower for word in vocabulary.tokens(look.name))
        upper = upper or (self.numeric("time") if inspected or "lower" in self.columns else [])
        if not ((lower or "lower" in self.columns) and (upper or "upper" in self.columns)):
            return
        asked = bool(self.settled & {"lower", "upper"})
        self.take("lower", lower)
        self.take("upper", upper)
        if asked or not self.columns.keys() >= {"lower", "upper"}:
            return
        start, stop = self.columns["lower"], self.columns["upper"]
        if times := self.numeric("time"):
            self.questions.append(
                OpenQuestion(
                    f'Are the lives in "{times[0].name}", or between "{start}" and "{stop}"?',
                    "--time, or --lower and --upper",
                )
            )
        elif "start" in vocabulary.tokens(start) and any(
            look.keys == {"0", "1"} and look.status_likeness > 2 for look in self.spare()
        ):
            text = (
                f'Did each unit fail between "{start}" and "{stop}", or was it watched from the one age to the other?'
            )
            self.questions.append(OpenQuestion(text, "--lower and --upper, or --entry and --time"))

    def _times(self) -> None:
        failures = [look for look in self.numeric("failed", "time") if vocabulary.names_failures(look.name)]
        suspensions = [
            look for look in self.spare("suspended", "suspension_times") if look.is_numeric or not look.filled
        ]
        ages = [look for look in self.numeric("time") if look not in failures]
        periods = [look for look in self.numeric() if vocabulary.is_period(look.name) and look.is_rising]
        if not ages and len(periods) == 1 and any(look.is_whole for look in failures):
            self.take("time", periods)
        if len(failures) == len(suspensions) == 1 and "status" not in self.columns:
            if ages or "time" in self.columns:
                if failures[0].topic == "failed" and suspensions[0].topic == "suspended":
                    self.take("count", failures)
                    running = is_running_number(
                        failures[0].column.numbers[failures[0].rows], suspensions[0].column.numbers[failures[0].rows]
                    )
                    if running and "suspension_counts" not in self.settled:
                        self.take("survivors", suspensions)
                    if "survivors" not in self.columns:
                        self.take("suspension_counts", suspensions)
            elif not suspensions[0].is_coded or suspensions[0].topic == "suspension_times":
                self.take("time", failures)
                self.take("suspension_times", suspensions)
        self.take("suspension_times", self.numeric("suspension_times"))
        named = (
            self.numeric("time")
            or self.numeric("upper")
            or [look for look in self.spare("time") if not look.is_dates and look.filled and not self.numeric("")]
        )
        named = [look for look in named if vocabulary.is_plainly_life(look.name) or not self._precedes_entry(look)]
        unnamed = [look for look in self.numeric("", "failed", "number") if not look.is_coded]
        unnamed = [look for look in unnamed if not look.is_serial] or (unnamed if len(self.looks) == 1 else [])
        if len(self.looks) == 1:
            unnamed = self.spare()
        plain = [look for look in named if vocabulary.is_plainly_life(look.name)]
        candidates = plain if len(plain) == 1 else named or unnamed
        if len(candidates) == 1:
            self.take("time", candidates)

    def _precedes_entry(self, look: ColumnLook) -> bool:
        """A column that is mostly below the entry ages cannot hold the lives, whatever its header suggests."""
        entries = [entry for entry in self.numeric("entry") if not entry.is_coded]
        return any(np.mean(look.column.numbers < entry.column.numbers) > 0.5 for entry in entries)

    def _tallies(self) -> None:
        """A column of "Failures" that holds more than codes counts them, perhaps beside the number still on test."""
        candidates = [look for look in self.numeric("failed") if look.is_whole and not look.is_coded]
        running = [
            (look, other)
            for look in candidates
            for other in self.numeric()
            if other.is_whole and is_running_number(look.column.numbers[look.rows], other.column.numbers[look.rows])
        ]
        if len(running) == 1 and not self.settled & {"count", "status", "survivors", "suspension_counts"}:
            self.take("count", [running[0][0]])
            self.take("survivors", [running[0][1]])
            return
        tallies = [look for look in candidates if {"failures", "deaths"} & set(vocabulary.tokens(look.name))]
        if not self.columns.keys() & {"status", "suspension_times"} and not any(
            look.status_likeness > 2 for look in self.spare()
        ):
            self.take("count", tallies[:1])
        if (
            "count" in self.columns
            and vocabulary.names_failures(self.columns["count"])
            and "suspension_counts" not in self.columns
        ):
            self.take("survivors", [look for look in self.numeric("survivors") if look.is_whole][:1])

    def _status(self, wanted: bool) -> None:
        best = max((look.status_likeness for look in self.spare()), default=0)
        if best == 0 and wanted:
            self.take("status", [look for look in self.spare() if not look.is_numeric and not look.is_dates][:2])
        # Intervals and dates say by themselves who failed, so a column that only might be a status is not one.
        if best < (2 if self.columns.keys() & {"lower", "started"} else 1) or "status" in self.settled:
            return
        candidates = [look for look in self.spare() if look.status_likeness == best]
        if best == 2 and self.columns.keys() & {"lower", "started"}:
            candidates = [look for look in candidates if not set(vocabulary.tokens(look.name)) & {"mode", "cause"}]
        readings = {
            tuple(
                meaning_of_word(key_of(cell))
                or (vocabulary.coded_meaning(look.name) and _coded(look, cell))
                or id(look)
                for cell in look.cells
            )
            for look in candidates
        }
        self.take("status", candidates[:1] if len(readings) == 1 else candidates)
        if best < 3 and candidates and all(meaning_of_word(key) for key in candidates[0].keys):
            self.questions.append(
                OpenQuestion(f'Is column "{candidates[0].name}" a status?', "--status COLUMN or --status none")
            )

    def _leftovers(self) -> None:
        for look in self.spare("failed", "suspended", "status"):
            if not look.filled and "time" in self.columns and not self.settled & {"status", "suspension_times"}:
                self.questions.append(
                    OpenQuestion(f'Column "{look.name}" is empty. Did every unit fail?', "--status none")
                )
        if "count" in self.settled:
            return
        for look in self.spare("count"):
            self.questions.append(OpenQuestion(f'Column "{look.name}" is empty. Is each row one unit?', "--count none"))
        for look in self.numeric("number", "failed"):
            whole = all(isinstance(cell, float) and cell == int(cell) for cell in look.filled)
            if whole and not look.is_serial and look.keys != {"1"} and not (look.topic == "failed" and look.is_coded):
                self.take("count", [look])
                self.questions.append(
                    OpenQuestion(
                        f'Is column "{look.name}" the number of units in each row?', "--count COLUMN or --count none"
                    )
                )
                return
        unnamed = [
            look
            for look in self.numeric("")
            if look.name.startswith("Column ") and not look.is_serial and look.keys != {"1"}
        ]
        if unnamed and "time" in self.columns and self.columns["time"].startswith("Column "):
            self.questions.append(
                OpenQuestion(f'"{unnamed[0].name}" has no header. Is it a count?', "--count COLUMN or --count none")
            )


def _coded(look: ColumnLook, cell: Cell) -> str | None:
    truth = TRUTHS.get(key_of(cell))
    return (
        None
        if truth is None
        else "failed"
        if truth == (vocabulary.coded_meaning(look.name) == "failed")
        else "suspended"
    )

"""Second thoughts about a reading: anything left unused that would change the result if it meant what it seems to.

A doubt stops nothing. It is shown beside the answer until the user takes one of its choices or dismisses it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..data.life_data import LifeData
from ..wording import counted, number, quoted
from .cells import vocabulary
from .cells.column import key_of, spell
from .detection import guess_meanings
from .layouts.chart import rising_steps
from .layouts.life_tables import is_running_number
from .layouts.roles import COLUMN_ROLES, Roles
from .tables.column_look import ColumnLook, looks_at
from .tables.table import Table

_MOST_STATUS_WORDS, _SUMMARY_ROWS = 8, 6


@dataclass(frozen=True)
class Doubt:
    """`kind` is the role in question, or what else is. `option` settles it; `choices` are (label, new roles)."""

    kind: str
    column: str
    text: str
    option: str
    choices: tuple[tuple[str, Roles], ...] = ()

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.column}"

    @property
    def message(self) -> str:
        return f"{self.text} Settle it with {self.option}."


def dismissed(roles: Roles, doubt: Doubt) -> Roles:
    return replace(roles, settled=(*roles.settled, doubt.key))


def running_totals(table: Table, roles: Roles) -> Iterator[Doubt]:
    if roles.cumulative is None and 5 <= rising_steps(table, roles) < 20:
        choices = (
            ("Running totals", replace(roles, cumulative=True)),
            ("Each period's", replace(roles, cumulative=False)),
        )
        text = "No entry of the chart is below the one before it. Are they running totals, or each period's returns?"
        yield Doubt("returns", roles.columns["shipped"], text, "--returns cumulative or --returns each", choices)


class Suspicions:
    """The tests of the unused columns and the last rows. Each gives a doubt, or None."""

    def __init__(self, table: Table, roles: Roles, data: LifeData, unused: tuple[str, ...]) -> None:
        self.table, self.roles, self.data = table, roles, data
        looks = {look.name: look for look in looks_at(table)}
        self.unused = [looks[name] for name in unused if looks[name].filled and name not in roles.left_out_values]
        self.time = looks.get(roles.columns.get("time", roles.columns.get("upper", "")))
        self.says_who_failed = roles.form != "times" or bool(
            roles.columns.keys() & {"status", "suspension_times", "suspension_counts", "survivors"}
        )

    def all(self) -> Iterator[Doubt]:
        tables = (self._survivors, self._life_table, self._tallies_by_period)
        tests = (self._curve, self._mixed_units, *tables, self._status, self._better_life)
        for look in self.unused:
            doubts = [doubt for test in (*tests, self._entry, self._count) if (doubt := test(look))]
            if doubts:
                yield self._together(doubts)
        for test in (self._run_outs, self._summary, self._falling_suspensions):
            if doubt := test():
                yield doubt

    def _together(self, doubts: list[Doubt]) -> Doubt:
        """One doubt for a column, with the choices of each thing that it may be."""
        doubts = [doubt for doubt in doubts if doubt.kind not in self.roles.settled] or doubts
        first, others = doubts[0], [doubt for doubt in doubts[1:] if doubt.kind in COLUMN_ROLES]
        if first.kind not in ("time", "entry", "count"):
            return first
        also = "".join(
            f" It could also be the {COLUMN_ROLES[doubt.kind].lower()} (--{doubt.kind})." for doubt in others
        )
        return replace(
            first, text=first.text + also, choices=tuple(c for doubt in (first, *others) for c in doubt.choices)
        )

    def _as_role(self, role: str, look: ColumnLook, why: str) -> Doubt:
        roles = replace(self.roles, columns={**self.roles.columns, role: look.name})
        if role == "status":
            roles = replace(roles, meanings=guess_meanings(self.table, look.name))
        if role == "time":
            roles = replace(roles, unit=vocabulary.unit_of(look.name), settled=(*roles.settled, "time"))
        keep = f'--time "{self.roles.columns.get("time")}"' if role == "time" else f"--{role} none"
        choice = (f"Use it as the {COLUMN_ROLES[role].lower()}", roles)
        return Doubt(
            role,
            look.name,
            f'Column "{look.name}" is not used, but {why}.',
            f'--{role} "{look.name}" or {keep}',
            (choice,),
        )

    def _beside_times(self, look: ColumnLook) -> tuple[np.ndarray, np.ndarray]:
        """The times and this column's numbers, in the sampled rows that have both."""
        assert self.time is not None
        times, values = self.time.column.numbers[look.rows], look.column.numbers[look.rows]
        both = ~np.isnan(times + values)
        return times[both], values[both]

    def _is_open_number(self, look: ColumnLook) -> bool:
        """Numbers whose header does not explain them."""
        return (
            self.time is not None
            and look.is_numeric
            and not look.is_dates
            and look.topic != "other"
            and len(look.numbers) > 2
        )

    def _curve(self, look: ColumnLook) -> Doubt | None:
        if self.time is None or not look.is_numeric or look.is_serial or self.says_who_failed or len(look.numbers) < 4:
            return None
        times, values = self._beside_times(look)
        steps = np.diff(values[np.argsort(times, kind="stable")])
        as_percent = look.topic != "other" and re.search(
            r"%|percent|reliab|surviv|^[rfs](\(t\))?$", look.name.casefold()
        )
        in_range = len(values) > 3 and values.min() >= 0 and values.max() <= (100 if as_percent else 1)
        # Plotting positions beside real lives rise in even steps, and are harmless.
        is_ranks = in_range and np.ptp(steps) < 0.1 * np.abs(steps).mean() and np.ptp(np.diff(np.sort(times))) > 0
        if not in_range or is_ranks or len(set(values)) < 4 or not ((steps >= 0).all() or (steps <= 0).all()):
            return None
        text = (
            f'Column "{look.name}" looks like a reliability curve. If so, "{self.time.name}" holds the '
            "curve's grid and "
            "not lives, and this fit means nothing."
        )
        return Doubt("curve", look.name, text, f'--unused "{look.name}" if the times are real failures')

    def _mixed_units(self, look: ColumnLook) -> Doubt | None:
        units = {vocabulary.unit_named(key) for key in look.keys - {""}}
        if len(units) < 2 or "" in units or all(len(key) < 2 for key in look.keys):
            return None
        text = (
            f'Column "{look.name}" names different units ({quoted(sorted(units))}), but the times are read as '
            "all alike."
        )
        return Doubt("units", look.name, text, f'--unused "{look.name}", once the times are in one unit')

    def _survivors(self, look: ColumnLook) -> Doubt | None:
        if not self._is_open_number(look) or self.says_who_failed or not look.is_whole or look.has_gaps:
            return None
        count = self.roles.columns.get("count")
        failures = self.table.column(count).numbers[look.rows] if count else np.ones(len(look.rows))
        # Units numbered backwards fall by one a row too, but end at 0 or 1.
        if not is_running_number(failures, look.numbers, exactly=not count) or (not count and look.numbers[-1] < 2):
            return None
        return self._as_role("survivors", look, "it falls like the number of units still on test")

    def _falling_suspensions(self) -> Doubt | None:
        columns = self.roles.columns
        if not columns.keys() >= {"count", "suspension_counts"}:
            return None
        name, used = columns["suspension_counts"], ~self.table.left_out
        if not is_running_number(
            self.table.column(columns["count"]).numbers[used], self.table.column(name).numbers[used], False
        ):
            return None
        running = {("survivors" if role == "suspension_counts" else role): own for role, own in columns.items()}
        text = f'Column "{name}" is added up as suspensions, but it falls like the number of units still on test.'
        choice = ("It is the number still on test", replace(self.roles, columns=running))
        return Doubt(
            "suspension_counts", name, text, f'--survivors "{name}" or --suspension-counts "{name}"', (choice,)
        )

    def _life_table(self, look: ColumnLook) -> Doubt | None:
        columns = self.roles.columns
        if "suspension_times" not in columns or not (self.time and self.time.is_whole and not self.time.has_gaps):
            return None
        if not (look.is_numeric and look.is_rising) or (look.is_serial and look.topic == "other"):
            return None
        table = {"time": look.name, "count": columns["time"], "suspension_counts": columns["suspension_times"]}
        text = f'"{columns["time"]}" is read as times, but it may be the number that failed at each "{look.name}".'
        choice = ("Read it as a life table", replace(self.roles, columns=table, settled=(*self.roles.settled, "time")))
        return Doubt("time", look.name, text, f'--time "{look.name}" or --time "{columns["time"]}"', (choice,))

    def _tallies_by_period(self, look: ColumnLook) -> Doubt | None:
        """Small whole numbers that were taken for times only for want of others, beside a column of periods."""
        time = self.time
        if time is None or time.topic == "time" or not time.is_whole or self.says_who_failed:
            return None
        if not (vocabulary.is_period(look.name) and look.is_numeric and look.is_rising):
            return None
        text = f'"{time.name}" is read as times, but it may be the number that failed in each "{look.name}".'
        roles = replace(
            self.roles, columns={"time": look.name, "count": time.name}, settled=(*self.roles.settled, "time")
        )
        option = f'--time "{look.name}" --count "{time.name}", or --time "{time.name}"'
        return Doubt("time", look.name, text, option, (("Read it as a life table", roles),))

    def _status(self, look: ColumnLook) -> Doubt | None:
        if self.says_who_failed:
            return None
        if look.is_dates:
            return (
                self._as_role("status", look, "only some units have a date in it, as if only they had failed")
                if look.has_gaps
                else None
            )
        repeats = 1 < len(look.keys) <= min(2 if look.is_numeric else _MOST_STATUS_WORDS, len(look.cells) - 2)
        # Remarks are mostly blank or all different, but a cause of failure is blank for a unit still running.
        remarks = not look.is_numeric and look.has_gaps and look.topic == ""
        if not (repeats or remarks) or look.topic == "other" or self.data.failed_units < self.data.units:
            return None
        values = quoted(dict.fromkeys(spell(cell) or "(empty)" for cell in look.cells), most=5)
        return self._as_role(
            "status", look, f"it holds {values}, which may say who failed. Every unit now counts as failed"
        )

    def _better_life(self, look: ColumnLook) -> Doubt | None:
        if (
            not self._is_open_number(look)
            or "time" not in self.roles.columns
            or look.is_serial
            or look.numbers.min() <= 0
        ):
            return None
        assert self.time is not None
        varied = len(look.keys) > max(0.6 * len(look.cells), 3) or len(look.keys) >= len(self.time.keys) > 3
        # A header that says "life" and nothing else is challenged only by another that names a time.
        weak = not vocabulary.is_plainly_life(self.time.name) or len(self.time.keys) < 0.3 * len(look.keys)
        if not varied or not (look.topic == "time" or (weak and look.topic in ("", "failed"))):
            return None
        return self._as_role("time", look, f'it may hold the lives, in place of "{self.time.name}"')

    def _entry(self, look: ColumnLook) -> Doubt | None:
        if not self._is_open_number(look) or "entry" in self.roles.columns or look.is_serial or look.is_coded:
            return None
        times, values = self._beside_times(look)
        late = values > 0
        if not late.any() or values.min() < 0 or (values > times).any() or (values == times).all():
            return None
        # A stress has a few levels. Entry ages vary, or are 0 for the units watched from new.
        varied = len(set(values[late])) > max(0.3 * late.sum(), 2) or not late.all() or look.topic in ("time", "lower")
        if not varied or (values[late] / times[late]).max() < 0.25:
            return None
        return self._as_role(
            "entry", look, "it is never above the time, like the age at which a unit came under observation"
        )

    def _count(self, look: ColumnLook) -> Doubt | None:
        if "count" in self.roles.columns or look.topic not in ("", "number", "failed", "suspended") or look.is_dates:
            return None
        if not look.is_whole or look.is_serial or look.keys <= {"0", "1", ""} or look.is_rising:
            return None
        values, often = np.unique(look.numbers, return_counts=True)
        # The numbers of a few groups run 1, 2, 3 and are about equally common.
        like_groups = values[-1] <= len(values) and often.min() >= max(0.5 * often.max(), 2)
        small_ones = values[0] <= 2 and not like_groups
        grouped_rows = len(look.cells) <= 40 and len(values) > 0.5 * len(look.cells) and values[0] < 100
        return (
            self._as_role("count", look, "its whole numbers may be the units in each row")
            if small_ones or grouped_rows
            else None
        )

    def _run_outs(self) -> Doubt | None:
        data = self.data
        if self.says_who_failed or data.failed_units < data.units or self.time is None or data.has_inspections:
            return None
        longest = data.span[1]
        tied = int(data.counts[data.lower == longest].sum())
        if tied < 2 or tied == data.units:
            return None
        times, which = np.unique(data.lower, return_inverse=True)
        others = np.bincount(which, data.counts)[:-1]
        is_round = float(f"{longest:.2g}") == longest and np.mean([float(f"{t:.2g}") == t for t in times[-50:-1]]) < 0.5
        if not ((tied >= 3 and tied > 1.4 * others[-10:].max()) or (is_round and tied > others[-10:].max())):
            return None
        text = (
            f"{counted(tied, 'unit')} share the longest time, {number(longest, 10)}, and count as failed. "
            "They may be run-outs."
        )
        choice = ("They were still running", replace(self.roles, stop_time=longest))
        return Doubt("status", self.time.name, text, f"--censor-at {longest:.15g} or --status none", (choice,))

    def _summary(self) -> Doubt | None:
        """Last rows whose label breaks the pattern of its column."""
        rows = np.flatnonzero(~self.table.left_out)
        for column in (self.table.column(name) for name in self.table.names if name not in self.roles.columns.values()):
            patterns = [re.sub(r"\d+", "9", spell(column[row])) for row in rows[-200:].tolist()]
            usual = max(set(patterns), key=patterns.count)
            odd = len(patterns) - 1 - patterns[::-1].index(usual)
            labels = (
                [column[row] for row in rows[odd + 1 - len(patterns) :].tolist()] if odd + 1 < len(patterns) else []
            )
            regular = odd >= 2 and patterns[: odd + 1].count(usual) >= 0.9 * (odd + 1) and ("9" in usual or not usual)
            is_remark = not usual and column is not self.table.columns[0]
            keys = [key_of(label) for label in labels if isinstance(label, str) and label]
            if (
                regular
                and not is_remark
                and 0 < len(set(keys)) == len(labels) <= _SUMMARY_ROWS
                and column.name not in self.roles.left_out_values
            ):
                text = (
                    f"The last {'row' if len(keys) == 1 else 'rows'}, labelled {quoted(map(spell, labels))}, "
                    "may be a summary and not units."
                )
                option = " ".join(f'--leave-out "{column.name}={spell(label)}"' for label in labels)
                left_out = replace(self.roles, left_out_values={**self.roles.left_out_values, column.name: tuple(keys)})
                return Doubt(
                    "summary",
                    column.name,
                    text,
                    f'{option} or --unused "{column.name}"',
                    (("Leave them out", left_out),),
                )
        return None

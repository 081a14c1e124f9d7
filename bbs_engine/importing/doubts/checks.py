"""Doubts that come from what was read: data that look wrong, and unused cells that would change them."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...data.life_data import LifeData
from ...errors import Remedy, choose
from ...wording import counted, number, quoted
from ..cells import vocabulary
from ..cells.column import key_of, spell
from ..cells.status_words import TRUTHS, is_planned, meaning_of_word
from ..extraction import Extraction, says_who_failed
from ..layouts.chart import odds_of_totals
from ..layouts.clues import is_reason
from ..layouts.roles import Roles, with_failures_found_late
from ..other_columns import suspensions_own_column
from ..tables.column_look import ColumnLook
from ..tables.table import Table
from .doubt import Alternative, Doubt, settling

_SUMMARY_ROWS = 6
# Log-odds beyond which a chart's entries are surely running totals, or surely not.
_SURELY = 6.0
_TOPICS_THAT_MATTER = {
    "count": "counts units",
    "tested": "counts the units tested",
    "survivors": "counts survivors",
    "suspended": "concerns suspensions",
    "suspension_times": "holds suspension times",
    "entry": "holds entry ages",
}


def _ends_in_tied_failures(data: LifeData) -> bool:
    failures, others = data.lower[data.is_exact], data.lower[data.is_suspended]
    is_tied = data.failed_units > 1 and failures.min() == data.lower.max()
    return bool(is_tied and len(set(others[:200])) >= max(3, 0.6 * len(others[:200])))


class Checks:
    def __init__(self, table: Table, roles: Roles, extraction: Extraction, looks: list[ColumnLook]) -> None:
        self.table, self.roles, self.extraction, self.data = table, roles, extraction, extraction.data
        by_name = {look.name: look for look in looks}
        self.cast = {role: by_name[name] for role, name in roles.columns.items()}
        in_use = {*roles.columns.values(), roles.observed_until, *roles.left_out_values}
        self.spare = [look for look in looks if look.filled and look.name not in in_use]
        self.unused = [look for look in self.spare if f"used:{look.name}" not in roles.settled]
        self.time = self.cast.get("time") or self.cast.get("upper")
        self.all_failed = self.data.failed_units == self.data.units
        self.is_unmarked = not says_who_failed(roles) and self.all_failed

    def all(self) -> Iterator[Doubt]:
        if self.roles.layout == "chart":
            yield from filter(None, [self._running_totals()])
            return
        of_the_whole = (
            *(self._no_survivors, self._tally_without_survivors, self._rows_without_time, self._single_inspections),
            *(self._reversed_status, self._reasons, self._run_outs, self._labelled_summary, self._unlabelled_summary),
            self._renewals,
        )
        yield from filter(None, (check() for check in of_the_whole))
        yield from filter(None, map(self._planned_removals, self.spare))
        for look in self.unused:
            checks = (self._curve, self._mixed_units, self._measurements, self._telling_header)
            yield from [doubt for check in checks if (doubt := check(look))][:1]

    def _running_totals(self) -> Doubt | None:
        if self.roles.cumulative is not None or abs(odds := odds_of_totals(self.table, self.roles)) > _SURELY:
            return None
        now, other = ("running totals", "each period's returns")[:: 1 if odds > 0 else -1]
        text = f"No entry of the chart is below the one before it. They are read as {now}, but may be {other}."
        alternative = Alternative(f"They are {other}", replace(self.roles, cumulative=odds <= 0))
        return Doubt(
            "returns",
            self.roles.columns["shipped"],
            text,
            (choose("returns", "cumulative"), choose("returns", "each")),
            (alternative,),
            True,
        )

    def _renewals(self) -> Doubt | None:
        """A log that names no part may be one of repairs, which leave a system as old as it was."""
        if self.roles.layout != "log" or "part" in self.cast or "layout" in self.roles.settled:
            return None
        name = self.cast["system"].name
        text = (
            f'Each row is taken to make its "{name}" as good as new. If the rows are repairs of a system that goes on '
            "ageing, the times between them are not lives."
        )
        return Doubt("layout", name, text, (choose("layout", "log", "if each row is a renewal"),), may_be="repairs")

    def _no_survivors(self) -> Doubt | None:
        named = [n for n in self.table.names if vocabulary.names_returns(n) or vocabulary.has_word(n, "vin dealer")]
        is_titled = vocabulary.names_returns(self.table.title) or vocabulary.names_returns(self.table.source)
        if not self.all_failed or not (named or is_titled) or self.roles.layout == "log":
            return None
        lives, clue = self.time or self.cast["ended"], f'the column "{named[0]}"' if named else "its name"
        text = (
            f"Every unit counts as failed, and {clue} suggests a list of claims or returns. "
            "Without the units that did not come back, life looks far too short."
        )
        remedies = (choose("sales"), choose("suspensions"), choose("status", "none", "if every unit did fail"))
        wanted = "sales" if "ended" in self.cast or any(look.is_dates for look in self.spare) else "suspensions"
        alternative = Alternative(f"Add a file of {wanted}…", second_file=wanted)
        doubt = Doubt("survivors", lives.name, text, remedies, (alternative,), True)
        return None if "status" in self.roles.settled and "status" not in self.cast else doubt

    def _tally_without_survivors(self) -> Doubt | None:
        """A number of failures for each machine or lot, in a time for which the others ran too."""
        tally, time = self.cast.get("count"), self.time
        if not tally or not time or not self.is_unmarked or tally.topic != "failed" or time.is_rising:
            return None
        if not self.spare and (tally.values > 0).all():
            return None
        text = (
            f'"{tally.name}" is read as the units that failed at each "{time.name}", and no column says how many did '
            "not. If these are the failures of a machine or a lot within that time, they are not lives."
        )
        return Doubt("count", tally.name, text, (choose("tested"), choose("count", tally.name)), about_rows=True)

    def _single_inspections(self) -> Doubt | None:
        time, status = self.time, self.cast.get("status")
        if not time or not status or self.roles.layout != "units" or not self.data.is_exact.any():
            return None
        if not time.says("inspection inspected examination teardown"):
            return None
        text = f'Failures are placed exactly at "{time.name}". If they were only found then, they came earlier.'
        alternative = Alternative("They were found then", with_failures_found_late(self.roles))
        return Doubt("time", time.name, text, (choose("found_failed"), choose("time", time.name)), (alternative,))

    def _rows_without_time(self) -> Doubt | None:
        if (
            not self.is_unmarked
            or self.time is None
            or (
                self.time.is_short
                and len(self.spare) == sum(look.is_numeric and not look.is_serial for look in self.spare)
            )
        ):
            return None
        blank = int((self.time.column.is_blank & ~self.table.left_out).sum())
        if blank < max(2, 0.1 * len(self.table)) or not self.spare:
            return None
        text = (
            f'{counted(blank, "row")} with nothing under "{self.time.name}" are set aside. If those units have not '
            "failed, they need a time and a status, or life looks too short."
        )
        return Doubt(
            "status",
            self.time.name,
            text,
            (Remedy(remark="a time for each unit"), choose("status", "none")),
            about_rows=True,
        )

    def _reversed_status(self) -> Doubt | None:
        """Programs disagree on what 1 means. A stopped test leaves its survivors tied last, and not its failures."""
        status, data = self.cast.get("status"), self.data
        if not status or not status.filled_keys <= TRUTHS.keys() or data.has_inspections:
            return None
        indexes = self.extraction.indexes
        stresses = [look.column.categories[1][indexes] for look in self.spare if look.is_levels and len(look.keys) < 12]
        groups = (
            level_of_row == level
            for level_of_row in (np.zeros(len(indexes)), *stresses[:4])
            for level in np.unique(level_of_row)[:12]
        )
        if data.failed_units and not any(_ends_in_tied_failures(data.select(rows)) for rows in groups):
            return None
        if not data.failed_units and len(set(data.lower[:200])) < max(3, 0.6 * len(data.lower[:200])):
            return None
        sign = "the failures all share the last time, after scattered suspensions"
        sign = sign if data.failed_units else "no unit has failed"
        text = f'As "{status.name}" is read, {sign}. Its values may mean the opposite.'
        opposite = {
            key: "suspended" if meaning == "failed" else "failed" for key, meaning in self.roles.meanings.items()
        }
        value = next(key for key, meaning in opposite.items() if meaning == "failed")
        alternative = Alternative("Swap their meanings", settling(replace(self.roles, meanings=opposite), "status"))
        return Doubt(
            "status", status.name, text, (choose("failed", value), choose("status", status.name)), (alternative,), True
        )

    def _reasons(self) -> Doubt | None:
        """A reason for removal that the vocabulary lacks counts as a failure, which it need not be."""
        status = self.cast.get("status")
        if not status or not is_reason(status):
            return None
        spellings = status.column.by_value.categories[0]
        guessed = [
            spellings.get(k, k)
            for k, meaning in self.roles.meanings.items()
            if meaning == "failed" and not meaning_of_word(k)
        ]
        text = f'Under "{status.name}", {quoted(guessed)} count as failures. '
        text += "A planned removal among them would be a suspension."
        return Doubt("status", status.name, text, (choose("failed", remark="for each failure"),)) if guessed else None

    def _planned_removals(self, look: ColumnLook) -> Doubt | None:
        if (
            look.is_numeric
            or look.is_dates
            or look.name in self.roles.suspended_values
            or len(look.column.labels) > 20_000
        ):
            return None
        failed = look.column.codes[self.extraction.indexes[~self.data.is_suspended]]
        labels = [look.column.labels[code] for code in np.flatnonzero(np.bincount(failed + 1, minlength=1)[1:])]
        # A maintenance plan or a product may be called "Preventive" too, so a known bystander must be a remark.
        if look.topic == "other" and not look.says("comment comments note notes remark remarks description work"):
            return None
        if not (planned := [label for label in labels if is_planned(label)]):
            return None
        text = (
            f'Rows with {quoted(planned, "or", 3)} under "{look.name}" count as failures. '
            "A unit that was removed before it failed is a suspension."
        )
        rule = {**self.roles.suspended_values, look.name: tuple(map(key_of, planned))}
        remedies = (
            Remedy(tuple(("suspended", f"{look.name}={label}") for label in planned[:3])),
            choose("unused", look.name),
        )
        alternative = Alternative("They are suspensions", replace(self.roles, suspended_values=rule))
        return Doubt("planned", look.name, text, remedies, (alternative,), True)

    def _curve(self, look: ColumnLook) -> Doubt | None:
        if self.time is None or not look.is_numeric or look.is_serial or not self.is_unmarked or len(look.numbers) < 4:
            return None
        both = ~np.isnan(self.time.values + look.values)
        times, values = self.time.values[both], look.values[both]
        steps = np.diff(values[np.argsort(times, kind="stable")])
        as_percent = re.search(r"percent|reliab|surviv|^[rfs](\(t\))?$|(^|fail.*)%", look.name.casefold())
        in_range = len(values) > 3 and values.min() >= 0 and values.max() <= (100 if as_percent else 1)
        # Plotting positions beside real lives rise in even steps, and are harmless.
        is_ranks = in_range and np.ptp(steps) < 0.1 * np.abs(steps).mean() and np.ptp(np.diff(np.sort(times))) > 0
        if not in_range or is_ranks or len(set(values)) < 4 or not ((steps >= 0).all() or (steps <= 0).all()):
            return None
        text = (
            f'Column "{look.name}" looks like a reliability curve. If so, "{self.time.name}" holds the '
            "curve's grid and not lives, and a fit means nothing."
        )
        return Doubt(
            "curve", look.name, text, (choose("unused", look.name, "if the times are real failures"),), about_rows=True
        )

    def _measurements(self, look: ColumnLook) -> Doubt | None:
        """Times on a schedule, at each of which something was measured."""
        time = self.time
        if time is None or not self.is_unmarked or "count" in self.cast or not look.is_numeric or look.is_dates:
            return None
        steps = np.diff(time.values[:50])
        is_schedule = 3 * len(time.keys) <= len(time.cells) or (
            len(steps) > 5 and steps[0] > 0 and np.ptp(steps) < 1e-9
        )
        if (
            not is_schedule
            or len(look.keys) < max(min(0.3 * len(look.cells), 2 * len(time.keys)), 5)
            or look.is_serial
            or vocabulary.names_identifier(look.name)
        ):
            return None
        if vocabulary.names_failures(time.name) or time.says("life lifetime ttf"):
            return None
        text = (
            f'"{time.name}" follows a schedule, and "{look.name}" looks like something measured at each time. '
            "If so, the rows are inspections and not failures, and a fit means nothing."
        )
        remedy = choose("unused", time.name, "if the times are real failures")
        return Doubt("curve", time.name, text, (remedy,), about_rows=True, may_be="degradation")

    def _mixed_units(self, look: ColumnLook) -> Doubt | None:
        units = {vocabulary.unit_named(key) for key in look.filled_keys} if len(look.keys) < 12 else set()
        if len(units) < 2 or "" in units or all(len(key) < 2 for key in look.keys):
            return None
        names = quoted(sorted(units))
        text = f'Column "{look.name}" names different units ({names}), but the times are read as all alike.'
        return Doubt("units", look.name, text, (choose("unused", look.name, "once the times are in one unit"),))

    def _telling_header(self, look: ColumnLook) -> Doubt | None:
        """A column that fits no reading is still not harmless if its header says that it matters."""
        what = _TOPICS_THAT_MATTER.get(look.topic)
        if look.topic == "failed" and not self.cast.keys() & {"status", "count"}:
            what = "concerns failures"
        if (
            not what
            or not look.is_numeric
            or look.is_dates
            or look.keys <= {"0", "1", ""}
            or self.roles.layout == "log"
        ):
            return None
        partners = {suspensions_own_column(self.table, self.roles, spare.name) for spare in self.spare}
        kind = {"suspended": "suspension_counts", "failed": "count"}.get(look.topic, look.topic)
        if look.name in partners or suspensions_own_column(self.table, self.roles, look.name):
            return None
        text = f'Column "{look.name}" is not used, though its header suggests that it {what}.'
        return Doubt(kind, look.name, text, (Remedy(remark="a role for it"), choose("unused", look.name)))

    def _run_outs(self) -> Doubt | None:
        data = self.data
        if not self.is_unmarked or self.time is None or data.has_inspections:
            return None
        if "count" in self.cast and self.cast["count"].topic == "failed":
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
        alternative = Alternative("They were still running", replace(self.roles, stop_time=longest))
        return Doubt(
            "status",
            self.time.name,
            text,
            (choose("censor_at", f"{longest:.15g}"), choose("status", "none")),
            (alternative,),
        )

    def _summary_doubt(self, rows: list[int], column: str, text: str) -> Doubt | None:
        if all(f"row:{row}" in self.roles.settled for row in rows):
            return None
        remedies = tuple(Remedy(tuple((name, str(row)) for row in rows)) for name in ("leave_out_row", "keep_row"))
        alternative = Alternative("Leave it out" if len(rows) == 1 else "Leave them out", leave_out=tuple(rows))
        return Doubt("summary", column, text, remedies, (alternative,))

    def _last_rows(self, most: int) -> list[int]:
        """The indexes of the last rows that give data."""
        return np.unique(self.extraction.indexes[self.extraction.indexes >= len(self.table) - most]).tolist()

    def _labelled_summary(self) -> Doubt | None:
        """Last rows whose label breaks the pattern of its column."""
        rows = self._last_rows(200)
        for column in (look.column for look in self.spare if rows and "status" not in self.cast):
            patterns = [re.sub(r"\d+", "9", spell(column[row])) for row in rows]
            usual = max(set(patterns), key=patterns.count)
            regular = len(patterns) - patterns[::-1].index(usual)
            labels = [column[row] for row in rows[regular:]]
            is_pattern = regular >= 3 and patterns.count(usual) >= 0.9 * regular
            is_numbered = "9" in usual or (not usual and column is self.table.columns[0])
            words = {key_of(label) for label in labels if isinstance(label, str) and label}
            if is_pattern and is_numbered and 0 < len(words) == len(labels) <= _SUMMARY_ROWS:
                last = "row" if len(labels) == 1 else "rows"
                text = f"The last {last}, labelled {quoted(map(spell, labels))}, may be a summary and not units."
                return self._summary_doubt(self.table.rows[rows[regular:]].tolist(), column.name, text)
        return None

    def _unlabelled_summary(self) -> Doubt | None:
        """A last row that nothing shows to be a unit, with a time that equals the total or mean of those above."""
        if self.time is None or self.roles.layout != "units" or "status" in self.cast:
            return None
        table, times = self.table, np.where(self.table.left_out, np.nan, self.time.column.numbers)
        for index in (index for index in self._last_rows(3) if index >= 3):
            above, value = times[:index][~np.isnan(times[:index])], times[index]
            stands_apart = (np.diff(table.rows[max(len(table) - 4, 0) : index + 1]) > 1).any() or any(
                column.is_blank[index] and not column.is_blank[:index].any() for column in table.columns
            )
            if len(above) < 3:
                continue
            is_total = np.isclose(value, above.sum(), rtol=1e-6, atol=0) and (stands_apart or value > 2 * above.max())
            is_mean = stands_apart and np.isclose(value, above.mean(), rtol=5e-3, atol=0) and above.std() > 0.02 * value
            if is_total or is_mean:
                rows = table.rows[[line for line in self._last_rows(3) if line >= index]].tolist()
                what = "total" if is_total else "mean"
                text = f"Row {rows[0]} is read as a unit, but its time equals the {what} of those above."
                return self._summary_doubt(rows, self.time.name, text)
        return None

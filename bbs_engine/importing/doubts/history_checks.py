"""Doubts about a history of repairs: systems or time that may be missing, and rows that may be no repairs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import special

from ...data.histories import Histories
from ...errors import Remedy, choose
from ...wording import grouped, quoted
from ..cells.column import key_of
from ..cells.status_words import is_planned
from ..extraction import Extraction
from ..layouts.roles import Roles
from ..tables.column_look import ColumnLook
from .doubt import Alternative, Doubt


def history_doubts(roles: Roles, extraction: Extraction, looks: list[ColumnLook]) -> Iterator[Doubt]:
    histories, in_use = extraction.histories, {*roles.columns.values(), *roles.left_out_values}
    yield from filter(None, (_unrepaired_missing(roles, histories), _late_records(roles, histories)))
    for look in looks:
        if look.name not in in_use and not (look.is_numeric or look.is_dates) and len(look.column.labels) < 20_000:
            yield from filter(None, [_planned_work(roles, extraction, look)])


def _unrepaired_missing(roles: Roles, histories: Histories) -> Doubt | None:
    if histories.systems < 2 or not histories.repairs_of_each.all():
        return None
    text = (
        "Every system has a repair. If some were never repaired, each needs a row too, or the rate of repairs looks "
        "too high."
    )
    name = roles.columns.get("system") or roles.columns["time"]
    return Doubt("unrepaired", name, text, (choose("unused", name, "if none is missing"),))


def _late_records(roles: Roles, histories: Histories) -> Doubt | None:
    """A meter that was far along when the records began looks like a long time with no repair."""
    if histories.starts.any() or "entry" in roles.columns or roles.observed_from or roles.cumulative is False:
        return None
    merged = histories.merged
    later = merged.gaps[~merged.is_first]
    if len(later) < 3 or (first := merged.ages.min()) < 0.4 * histories.ends.max():
        return None
    expected = histories.systems * first * len(merged.ages) / np.maximum(histories.ends - first, 0).sum()
    if special.betainc(len(merged.ages), 1, len(merged.ages) / (len(merged.ages) + expected)) > 1e-6 or expected < 12:
        return None
    text = (
        f"No repair is recorded before the age of {grouped(first, 3)}, and many after it. If the records only begin "
        "about then, the time before must not count, or it invents worsening."
    )
    name = roles.columns["time"]
    remedies = (choose("observed_from"), choose("entry"), choose("entry", "none", "if all were watched from new"))
    return Doubt("entry", name, text, remedies, about_rows=True)


def _planned_work(roles: Roles, extraction: Extraction, look: ColumnLook) -> Doubt | None:
    if look.topic == "other" and not look.says("comment comments note notes remark remarks description work"):
        return None
    codes = np.unique(look.column.codes[extraction.indexes])
    if not (planned := [label for code in codes[codes >= 0] if is_planned(label := look.column.labels[code])]):
        return None
    text = f'Rows with {quoted(planned, "or", 3)} under "{look.name}" count as repairs. They may be planned work.'
    rule = {**roles.left_out_values, look.name: tuple(map(key_of, planned))}
    leaving = Remedy(tuple(("leave_out", f"{look.name}={label}") for label in planned[:3]))
    alternative = Alternative("Leave them out", replace(roles, left_out_values=rule))
    return Doubt("planned", look.name, text, (leaving, choose("unused", look.name)), (alternative,), True)

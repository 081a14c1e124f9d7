"""Stress profiles from a table that has a row for each segment, and back."""

import math
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..errors import InputError
from ..regression.profiles import Profile, Segment
from ..wording import number
from .cells.amounts import amounts_in
from .cells.column import Cell, Column, spell
from .cells.vocabulary import tokens
from .tables.reading import ImportOptions, read_file
from .tables.table import Table

_HEADERS = {
    "profile": {"profile", "name", "schedule", "pattern"},
    "start": {"start", "from", "begin"},
    "end": {"end", "to", "until", "stop"},
    "duration": {"duration", "hold", "length", "dwell"},
}
_RAMP_END = re.compile(r"[ _](end|to)\b", re.IGNORECASE)
ONLY_PROFILE = "Test"


def _frame(table: Table) -> dict[str, Column]:
    """The columns that are no stresses."""
    frame: dict[str, Column] = {}
    for column in table.columns:
        words = set(tokens(column.name)) - {"time", "segment", "step"}
        for role, names in _HEADERS.items():
            if words and words <= names:
                frame.setdefault(role, column)
    return frame


def holds_profiles(table: Table) -> bool:
    return bool(_frame(table).keys() & {"end", "duration"})


def read_profiles(path: str | Path, sheet: str | None = None) -> tuple[Profile, ...]:
    """The profiles in a file. With no `sheet`, those of the first that holds any."""
    reading = read_file(path, ImportOptions(sheet))
    for other in () if sheet or holds_profiles(reading.table) else reading.sheets:
        try:
            table = read_file(path, ImportOptions(other)).table
        except InputError:  # a sheet of notes or pictures
            continue
        if holds_profiles(table):
            return profiles_in(table)
    return profiles_in(reading.table)


def _stress_columns(table: Table, frame: dict[str, Column]) -> dict[str, tuple[Column, Column | None]]:
    """Each stress's column, and the one that has the ends of its ramps."""
    numeric = [c for c in table.columns if c not in frame.values() and not np.isnan(amounts_in(c)).all()]
    others = [column for column in table.columns if column not in frame.values()]
    ends = {
        table.column(bare).name: column
        for column in others
        if (bare := _RAMP_END.sub("", column.name)) != column.name and table.has_column(bare)
    }
    numbering = {"step", "segment", "no", "number", "#"}
    return {
        column.name: (column, ends.get(column.name))
        for column in numeric
        if column not in ends.values() and not set(tokens(column.name)) <= numbering
    }


def profiles_in(table: Table) -> tuple[Profile, ...]:
    frame = _frame(table)
    stresses = _stress_columns(table, frame)
    if not holds_profiles(table) or not stresses:
        raise InputError('The profiles need the columns "profile", "start" and "end", and one for each stress.')
    amounts = {column.name: amounts_in(column) for column in table.columns}

    def value(column: Column | None, row: int, if_blank: float | None = None) -> float:
        if if_blank is not None and (column is None or column.is_blank[row]):
            return if_blank
        assert column is not None
        if not math.isfinite(amount := float(amounts[column.name][row])):
            reason = f'"{spell(column[row])}" is not a number' if spell(column[row]) else "the cell is empty"
            raise InputError(f'Profiles, row {table.rows[row]}, column "{column.name}": {reason}.')
        return amount

    segments: dict[str, list[Segment]] = {}
    name = ONLY_PROFILE
    for row in np.flatnonzero(~np.all([column.is_blank for column in table.columns], axis=0)).tolist():
        name = (spell(frame["profile"][row]) if "profile" in frame else "") or name
        earlier = segments.setdefault(name, [])
        due = earlier[-1].end if earlier else 0.0
        start = value(frame.get("start"), row, due)
        end = value(frame["end"], row) if "end" in frame else start + value(frame["duration"], row)
        if fault := _fault(name, due, start, end):
            raise InputError(f"Profiles, row {table.rows[row]}: {fault}.")
        firsts = {stress: value(column, row) for stress, (column, _) in stresses.items()}
        earlier.append(Segment(end, {s: (first, value(stresses[s][1], row, first)) for s, first in firsts.items()}))
    return tuple(Profile(name, tuple(each)) for name, each in segments.items())


def _fault(name: str, due: float, start: float, end: float) -> str:
    if not math.isclose(start, due, rel_tol=1e-9):
        kind = "a gap" if start > due else "an overlap"
        return f'profile "{name}" has {kind}: this segment starts at {number(start, 8)}, and must at {number(due, 8)}'
    return "" if end > start else "the segment must end after it starts"


def profile_cells(profiles: Sequence[Profile], columns: Sequence[str]) -> tuple[list[str], list[list[Cell]]]:
    """The headers and the rows of a table that `profiles_in` reads back."""
    rows: list[list[Cell]] = []
    for profile in profiles:
        for start, segment in zip(profile.edges, profile.segments, strict=False):
            rows.append([profile.name, start, segment.end])
            for column in columns:
                first, last = segment.stresses.get(column, ("", ""))
                rows[-1] += [first, "" if last == first else last]
    return ["profile", "start", "end", *(name for column in columns for name in (column, f"{column}_end"))], rows

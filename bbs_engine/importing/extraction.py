"""A table and its roles in, data out. Every row is used, counted as left out, or reported as bad."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..data.calendar import Calendar
from ..data.histories import Histories
from ..data.kinds import Kind, Record, WrongKind
from ..data.life_data import LifeData
from ..data.readings import Readings
from ..data.rounding import as_intervals
from ..data.shipments import Shipments
from ..data.stopping import stop_after, stop_at
from ..data.units import unit_sizes
from ..errors import InputError, Question
from ..numerics.arrays import Array
from ..wording import counted, number, quoted
from .cells.vocabulary import unit_named
from .layouts import LAYOUTS
from .layouts.layout import Lives, Records
from .layouts.roles import Roles
from .layouts.row_reader import Note, RowReader, SetAside
from .tables.table import Table


@dataclass(frozen=True, eq=False)
class Extraction:
    record: Record
    notes: tuple[Note, ...]
    # For each row of the data: its index in the table or, for a chart, among the shipments.
    indexes: Array
    # Where the file has a calendar: how old each row's units are as the data end, or would be had they not failed.
    ages_now: Array | None = None
    shipments: Shipments | None = None
    ages: str = ""  # how a chart's ages were read
    new_units: int = 0  # in service but of age 0: they say nothing about life, yet may fail in the future
    set_aside: tuple[SetAside, ...] = ()
    unrecorded_failures: int = 0  # in the table, but after the age up to which failures are said to be recorded
    column_indexes: Mapping[str, Array] = field(default_factory=dict)  # for columns that do not follow `indexes`
    calendar: Calendar | None = None  # where the data end on one known day
    kind: Kind = "lives"
    owners: Array | None = None  # in a history of repairs, the system of each row of the table, or −1

    @property
    def data(self) -> LifeData:
        if not isinstance(self.record, LifeData):
            raise WrongKind(self.kind, "lives")
        return self.record

    @property
    def histories(self) -> Histories:
        if not isinstance(self.record, Histories):
            raise WrongKind(self.kind, "repairs")
        return self.record

    @property
    def readings(self) -> Readings:
        if not isinstance(self.record, Readings):
            raise WrongKind(self.kind, "degradation")
        return self.record

    def select(self, rows: Array) -> "Extraction":
        """With only these rows of the data."""
        return replace(
            self,
            record=self.data.select(rows),
            indexes=self.indexes[rows],
            ages_now=None if self.ages_now is None else self.ages_now[rows],
            column_indexes={name: indexes[rows] for name, indexes in self.column_indexes.items()},
        )


def extract(table: Table, roles: Roles) -> Extraction:
    _check(roles)
    reader = RowReader(table, roles)
    layout = LAYOUTS[roles.layout]
    if isinstance(read := layout.read(reader), Records):
        old_size, new_size = _unit_sizes(reader)
        record = read.record.in_other_unit(old_size, new_size)
        calendar, notes = read.calendar and read.calendar.in_other_unit(new_size / old_size), tuple(reader.notes)
        return Extraction(
            record,
            notes,
            read.indexes,
            set_aside=tuple(reader.asides),
            calendar=calendar,
            kind=layout.kind,
            owners=read.owners,
        )
    lives = _converted(reader, read)
    data, sources = lives.data, lives.sources
    row_numbers = lives.shipments.rows if lives.shipments else table.rows if sources is None else table.rows[sources]
    informative = data.informative()
    new_units = 0 if informative is data else int(data.counts[data.is_suspended & (data.lower == 0)].sum())
    if informative is not data and not lives.shipments:
        idle = data.rows[(data.counts > 0) & data.is_suspended & (data.lower <= data.entry)]
        why = "it is suspended at time 0 or at its entry age, which says nothing about life"
        reader.asides += [SetAside(row_numbers[idle], why)] if len(idle) else []
    if not len(informative.lower):
        raise InputError("There are no units to analyse: every row is empty or left out.")
    data = _unrounded(reader, _stopped(reader, informative, row_numbers))
    return Extraction(
        replace(data, rows=row_numbers.take(data.rows)),
        tuple(reader.notes),
        data.rows if sources is None else sources[data.rows],
        None if lives.ages_now is None else lives.ages_now[data.rows],
        lives.shipments,
        lives.ages,
        new_units,
        tuple(reader.asides),
        reader.unrecorded_failures,
        {name: sources[data.rows] for name, sources in lives.column_sources.items()},
        lives.calendar,
    )


def _check(roles: Roles) -> None:
    if roles.warranty is not None and not 0 < roles.warranty < np.inf:
        raise InputError("The age up to which failures are recorded must be above 0.")
    for question in roles.questions:
        raise Question(question.text, *question.remedies)
    names = list(roles.columns.values())
    if repeated := {name for name in names if names.count(name) > 1}:
        raise InputError(f"Column {quoted(repeated)} cannot have two roles.")


def _unit_sizes(reader: RowReader) -> tuple[float, float]:
    old, new = unit_named(reader.roles.unit) or reader.roles.unit, reader.roles.convert_to
    if not new or new == old:
        return 1.0, 1.0
    if reader.roles.layout == "chart":
        raise InputError("A warranty chart counts in its own periods, so its times cannot be converted.")
    reader.note(f"The times are converted from {old} to {new}.")
    return unit_sizes(old, new)


def _converted(reader: RowReader, lives: Lives) -> Lives:
    old_size, new_size = _unit_sizes(reader)
    if old_size == new_size:
        return lives
    ages_now = None if lives.ages_now is None else lives.ages_now * old_size / new_size
    calendar = lives.calendar and lives.calendar.in_other_unit(new_size / old_size)
    return replace(lives, data=lives.data.in_other_unit(old_size, new_size), ages_now=ages_now, calendar=calendar)


def says_who_failed(roles: Roles) -> bool:
    return roles.layout != "units" or bool(roles.columns.keys() & {"status", "suspension_times"})


def _unrounded(reader: RowReader, data: LifeData) -> LifeData:
    if (step := reader.roles.inspected_every) is not None:
        reader.note(f"Each failure is read as found at an inspection, within {number(step, 8)} of its happening.")
        return as_intervals(data, step, found_late=True)
    if (step := reader.roles.rounded_to) is not None:
        reader.note(f"Failure times are read as rounded to the nearest {number(step, 8)}.")
        return as_intervals(data, step)
    return data


def _stopped(reader: RowReader, data: LifeData, row_numbers: Array) -> LifeData:
    before = data
    if (warranty := reader.roles.warranty) is not None and reader.roles.layout != "chart":
        data = stop_at(data, warranty, row_numbers=row_numbers)
        reader.note(f"Failures are recorded up to age {number(warranty, 8)}: older units are suspended there.")
        reader.unrecorded_failures = before.failed_units - data.failed_units
    if reader.roles.stop_time is not None:
        unmarked = not says_who_failed(reader.roles)
        run_outs = int(data.counts[data.is_exact & (data.lower == reader.roles.stop_time)].sum()) if unmarked else 0
        data = stop_at(data, reader.roles.stop_time, bool(run_outs), row_numbers)
        if run_outs:
            reader.note(
                f"With no status column, {counted(run_outs, 'unit')} recorded at exactly the stop count as suspended."
            )
        reader.note(f"The test stopped at {number(reader.roles.stop_time, 8)}: later times are suspensions there.")
    if reader.roles.stop_failures is not None:
        data = stop_after(data, reader.roles.stop_failures)
        reader.note(
            f"The test stopped after {counted(reader.roles.stop_failures, 'failure')}, at {number(data.span[1], 8)}."
        )
    if data.units < before.units:
        reader.asides.append(SetAside(row_numbers[np.setdiff1d(before.rows, data.rows)], "it entered after the stop"))
    return data

"""Applying conditions to a data set, and what the user must know of the rows that remain."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, Question, choose
from ..importing.cells.column import Column
from ..importing.cells.dates import day_numbers, infer_order
from ..importing.cells.vocabulary import topic
from ..importing.extraction import Extraction
from ..importing.layouts.roles import Roles
from ..importing.layouts.row_reader import left_out_rows
from ..importing.other_columns import aligned, rows_of_owners
from ..importing.tables.column_look import look_at
from ..importing.tables.table import Table
from ..numerics.arrays import Array, least_of_each
from ..wording import counted, listed, quoted
from .conditions import Condition, Matches, matches
from .data_set import DataSet

# The roles that say when or how a life ended.
_OUTCOMES = ("time", "status", "lower", "upper", "ended", "removed", "suspension_times")


@dataclass(frozen=True, eq=False)
class Selection:
    """`kept` of the `total` rows remain. Where lives are chosen, `extraction` has them and `table` is whole."""

    table: Table
    kept: int
    total: int
    conditions: tuple[Condition, ...] = ()
    cautions: tuple[str, ...] = ()
    extraction: Extraction | None = None
    places: Array | None = None  # of the table's rows in the data set's, unless they are all there
    noun: str = ""  # what is counted, unless it is rows or lives

    def count_words(self) -> str:
        noun = self.noun or ("lives" if self.extraction else "rows")
        return f"{self.kept:,} of {self.total:,} {noun}" if self.conditions else f"All {counted(self.total, 'row')}"

    def words(self) -> str:
        conditions = " and ".join(condition.words() for condition in self.conditions)
        return f"Only where {conditions}: {self.count_words()}." if conditions else ""


def outcome_columns(data_set: DataSet) -> set[str]:
    """The columns that tell when or how a life ended, and those derived from them."""
    roles = data_set.roles
    # A log's dates are those of the calendar, and not ages.
    names = {
        name for role, name in roles.columns.items() if role in _OUTCOMES and (role, roles.layout) != ("time", "log")
    }
    for column in data_set.derived:
        names |= {column.name} if names.intersection(column.sources) else set()
    return names if roles.layout != "chart" and data_set.kind != "degradation" else set()


def select(data_set: DataSet, conditions: Sequence[Condition], read_whole: Callable[[], Extraction]) -> Selection:
    """As if the other rows were not in the file. Where a row is not one life, as in a log, lives are chosen."""
    table, roles = data_set.table, data_set.roles
    if not conditions:
        return Selection(table, len(table), len(table))
    if lost := [condition.column for condition in conditions if condition.column not in table.names]:
        raise Question(
            f"The subset needs the column {quoted(lost)}, which the data lack. Which stands for it?", choose("where")
        )
    if data_set.kind == "repairs":
        return _among_histories(data_set, conditions, read_whole())
    whole = read_whole() if roles.layout == "log" or "suspension_times" in roles.columns else None
    columns = [aligned(table, roles, whole, c.column) if whole else table.column(c.column) for c in conditions]
    each = [
        matches(condition, column, look_at(table, condition.column), roles.date_order)
        for condition, column in zip(conditions, columns, strict=True)
    ]
    used = np.ones(len(whole.indexes), bool) if whole else ~left_out_rows(table, roles)
    rows = np.logical_and.reduce([match.rows for match in each])
    if not (rows & used).any():
        raise InputError(_why_none(conditions, columns, each))
    cautions = tuple(_cautions(data_set, conditions, each, used))
    kept, total = int((rows & used).sum()), int(used.sum())
    if whole:
        return Selection(table, kept, total, tuple(conditions), cautions, whole.select(rows))
    if data_set.kind == "degradation":
        _check_origins_stay(data_set, rows)
    rows = rows | _chart_headers(table, roles, read_whole)
    return Selection(table.select(rows), kept, total, tuple(conditions), cautions, places=np.flatnonzero(rows))


def _check_origins_stay(data_set: DataSet, rows: Array) -> None:
    """Dated readings age from the first date, so a subset without it would make their items younger."""
    table, columns = data_set.table, data_set.roles.columns
    if "started" in columns or "time" not in columns or not (time := look_at(table, columns["time"])).is_dates:
        return
    items = table.column(columns["item"]).categories[1] if "item" in columns else np.zeros(len(table), int)
    days = day_numbers(time.column, data_set.roles.date_order or infer_order(time.column.labels))
    size = items.max() + 1
    if (least_of_each(items[rows], days[rows], size) > least_of_each(items, days, size)).any():
        raise InputError(
            "The subset drops a first date, from which the ages count. Leave those rows out instead, or give the "
            "column of the dates in service."
        )


def _among_histories(data_set: DataSet, conditions: Sequence[Condition], whole: Extraction) -> Selection:
    """A condition on what a system is chooses systems. Any other chooses repairs, and every system stays watched."""
    table, roles, histories, owners = data_set.table, data_set.roles, whole.histories, whole.owners
    if owners is None or (owners < 0).all():
        raise InputError("Each system has a column here, so no condition on the rows can choose among them.")
    systems, events, cautions = np.ones(histories.systems, bool), np.ones(len(whole.indexes), bool), list[str]()
    for condition in conditions:
        name, column = condition.column, table.column(condition.column)
        if name in (roles.columns["time"], roles.columns.get("status")):
            raise InputError(
                f'A subset by "{name}" would drop repairs but keep the time in which they came. '
                "Set the start and the end of observation instead."
            )
        rows = rows_of_owners(whole, column)
        among = column.select(whole.indexes if rows is None else rows)
        match = matches(condition, among, look_at(table, name), roles.date_order)
        if not match.rows.any():
            raise InputError(_why_none([condition], [among], [match]))
        cautions += _cautions(data_set, [condition], [match], np.ones(len(match.rows), bool), of_lives=False)
        if rows is None:
            events &= match.rows
        else:
            systems &= match.rows
    if not systems.any():
        raise InputError(_why_none(conditions, [], []))
    kept = histories.with_events(events).with_systems(systems)
    numbers = np.append(np.where(systems, np.cumsum(systems) - 1, -1), -1)
    chosen = replace(
        whole, record=kept, indexes=whole.indexes[events & systems[histories.owners]], owners=numbers[owners]
    )
    noun = f"systems, with {kept.repairs:,} of {counted(histories.repairs, 'repair')}"
    return Selection(table, kept.systems, histories.systems, tuple(conditions), tuple(cautions), chosen, noun=noun)


def _chart_headers(table: Table, roles: Roles, read_whole: Callable[[], Extraction]) -> Array:
    """The rows at the top of a chart's grid that are no shipments. Every subset needs them."""
    none = np.zeros(len(table), bool)
    try:
        shipments = read_whole().shipments if roles.columns.keys() == {"shipped"} else None
    except InputError:
        return none
    if shipments and len(set(shipments.rows.tolist())) < len(shipments.rows):
        raise InputError("This chart has its shipments in columns, so no condition on its rows can choose among them.")
    return table.rows < shipments.rows.min() if shipments and not table.left_out[0] else none


def _why_none(conditions: Sequence[Condition], columns: Sequence[Column], each: Sequence[Matches]) -> str:
    for condition, column, match in zip(conditions, columns, each, strict=False):
        if not match.rows.any():
            values = quoted(value or "(empty)" for value in column.categories[0].values())
            return f"No row has {condition.words()}." + (f" The column holds {values}." if match.absent else "")
    return f"No row in use has {' and '.join(condition.words() for condition in conditions)}."


def _cautions(
    data_set: DataSet, conditions: Sequence[Condition], each: Sequence[Matches], used: Array, of_lives: bool = True
) -> Iterator[str]:
    outcomes = outcome_columns(data_set)
    for condition, match in zip(conditions, each, strict=True):
        name = condition.column
        if match.absent:
            absent = listed((value or "an empty cell" for value in match.absent), "or")
            yield f'No row has {absent} under "{name}". Check the subset.'
        if unknown := int((match.incomparable & used).sum()):
            yield f'The subset leaves out {counted(unknown, "row")} whose "{name}" is empty or cannot be compared.'
        if (match.rows | ~used).all() or not of_lives:
            continue
        if name in outcomes:
            yield (
                f'The subset chooses units by "{name}", which tells when or how their lives ended. That biases the '
                "answer, since the other units' time in service is lost. They should count as suspensions."
            )
        elif topic(name) == "mode" and data_set.roles.layout != "log":
            yield (
                f'The subset chooses units by "{name}". If that is how they failed, life looks too short, since the '
                "other units survived that mode. An analysis of failure modes counts them as suspensions."
            )

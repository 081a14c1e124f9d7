"""Applying conditions to a data set, and what the user must know of the rows that remain."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError, Question, choose
from ..importing.cells.column import Column
from ..importing.cells.vocabulary import topic
from ..importing.extraction import Extraction
from ..importing.layouts.roles import Roles
from ..importing.layouts.row_reader import left_out_rows
from ..importing.other_columns import aligned
from ..importing.tables.column_look import look_at
from ..importing.tables.table import Table
from ..numerics.arrays import Array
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

    def count_words(self) -> str:
        noun = "lives" if self.extraction else "rows"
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
    return names if roles.layout != "chart" else set()


def select(data_set: DataSet, conditions: Sequence[Condition], read_whole: Callable[[], Extraction]) -> Selection:
    """As if the other rows were not in the file. Where a row is not one life, as in a log, lives are chosen."""
    table, roles = data_set.table, data_set.roles
    if not conditions:
        return Selection(table, len(table), len(table))
    if lost := [condition.column for condition in conditions if condition.column not in table.names]:
        raise Question(
            f"The subset needs the column {quoted(lost)}, which the data lack. Which stands for it?", choose("where")
        )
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
    rows = rows | _chart_headers(table, roles, read_whole)
    return Selection(table.select(rows), kept, total, tuple(conditions), cautions, places=np.flatnonzero(rows))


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
    for condition, column, match in zip(conditions, columns, each, strict=True):
        if not match.rows.any():
            values = quoted(value or "(empty)" for value in column.categories[0].values())
            return f"No row has {condition.words()}." + (f" The column holds {values}." if match.absent else "")
    return f"No row in use has {' and '.join(condition.words() for condition in conditions)}."


def _cautions(
    data_set: DataSet, conditions: Sequence[Condition], each: Sequence[Matches], used: Array
) -> Iterator[str]:
    outcomes = outcome_columns(data_set)
    for condition, match in zip(conditions, each, strict=True):
        name = condition.column
        if match.absent:
            absent = listed((value or "an empty cell" for value in match.absent), "or")
            yield f'No row has {absent} under "{name}". Check the subset.'
        if unknown := int((match.incomparable & used).sum()):
            yield f'The subset leaves out {counted(unknown, "row")} whose "{name}" is empty or cannot be compared.'
        if (match.rows | ~used).all():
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

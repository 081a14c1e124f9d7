"""The cells of a warranty chart as one grid, whether its shipments are rows or columns or it is a long list."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...data.calendar import Calendar, month_end
from ...errors import BadCell, BadCells, InputError, Question, choose
from ...numerics.arrays import Array
from ..cells.column import Cell, Column, spell
from ..cells.dates import date_of
from ..cells.numbers import is_ambiguous, is_missing
from ..cells.periods import Period, heading_period, in_steps, period_of, period_run
from ..cells.vocabulary import names_shipments
from ..tables.asides import is_total
from ..tables.table import Table
from .roles import Roles
from .row_reader import decimal_question

_MOST_PERIODS = 2_000


@dataclass(frozen=True, eq=False)
class Grid:
    """`returns[shipment, period]` is NaN where blank. `places` gives each cell's row and column in the table."""

    table: Table
    labels: list[Cell]
    shipped: Array
    periods: list[Period]
    returns: Array
    places: Array

    def refuse(self, shipment: int, period: int, reason: str) -> BadCells:
        row, column = self.places[shipment, period]
        return _bad_cell(self.table, row, column, reason)


def _bad_cell(table: Table, row: int, column: int, reason: str) -> BadCells:
    name = table.names[column]
    return BadCells(f'Row {table.rows[row]}, column "{name}": {reason}.', (BadCell(int(row), name, reason),))


def grid_of(table: Table, columns: Mapping[str, str]) -> Grid:
    if "shipped" not in columns:
        raise Question("Which column holds the number of units shipped?", choose("shipped"))
    if columns.keys() & {"started", "ended", "time", "count"}:
        return _long(table, columns)
    column = table.names.index(columns["shipped"])
    turned = shipped_row(table) if column == 0 else None
    return _wide(table, column) if turned is None else _turned(table, turned)


def shipped_row(table: Table) -> int | None:
    """For a chart with its shipments in columns: the row of their sizes."""
    first = table.columns[0]
    if not first.labels or len(table) > _MOST_PERIODS:
        return None
    rows = [row for row in np.flatnonzero(~table.left_out).tolist() if first[row] != "" and not period_of(first[row])]
    rows = [row for row in rows if any(not np.isnan(column.numbers[row]) for column in table.columns[1:])]
    named = [row for row in rows if names_shipments(spell(first[row]))]
    return named[0] if len(named) == 1 else rows[0] if len(rows) == 1 else None


def _periods(heads: list[Cell], candidates: list[int]) -> tuple[list[int], list[Period]]:
    """The places that name periods. Where none does, all the candidates are taken as periods 1, 2, 3."""
    if run := [candidates[place] for place in period_run([heads[place] for place in candidates])]:
        return run, [period for place in run if (period := heading_period(heads[place]))]
    if not candidates:
        raise InputError("A warranty chart needs the returns of at least one period beside the numbers shipped.")
    return candidates, [Period(index, "", False) for index in range(1, len(candidates) + 1)]


def _is_calendar(column: Column, rows: Array) -> bool:
    return all((period := period_of(column[row])) and period.is_calendar for row in rows)


def _wide(table: Table, column: int) -> Grid:
    heads: list[Cell] = list(table.names)
    others = [place for place in range(len(heads)) if place != column and not is_total(heads[place])]
    is_headed = bool(period_run([heads[place] for place in others]))
    run, periods = _periods(heads, others if is_headed else [place for place in others if place > column])
    rows = np.flatnonzero(~table.left_out)
    beside = [table.columns[place] for place in others if place not in run]
    beside = [each for each in beside if table.columns.index(each) < min(run) or _is_calendar(each, rows[:3])]
    labelled = max(beside, key=lambda each: sum(bool(period_of(each[row])) for row in rows[:50]), default=None)
    labels = [labelled[row] if labelled else "" for row in rows]
    if labelled and "" in labels and any(map(period_of, labels)):
        reason = 'this row has no period; if it is a total, label it "Total" or leave it out'
        raise _bad_cell(table, rows[labels.index("")], table.names.index(labelled.name), reason)
    return _checked(table, labels, periods, np.stack(np.meshgrid(rows, [column, *run], indexing="ij"), axis=-1))


def _turned(table: Table, sizes: int) -> Grid:
    heads = [table.columns[0][row] for row in range(len(table))]
    run, periods = _periods(heads, [row for row in np.flatnonzero(~table.left_out).tolist() if row != sizes])
    columns = [place for place, name in enumerate(table.names) if place and not is_total(name)]
    labels: list[Cell] = [table.names[place].partition(" #")[0] for place in columns]
    return _checked(table, labels, periods, np.stack(np.meshgrid([sizes, *run], columns), axis=-1))


def _checked(table: Table, labels: list[Cell], periods: list[Period], places: Array) -> Grid:
    """The first of each shipment's `places` is that of its size."""
    if not places.size:
        raise InputError("The warranty chart has no shipment.")
    numbers = np.column_stack([column.numbers for column in table.columns])[places[..., 0], places[..., 1]]
    for row, column in places[~((numbers >= 0) & (numbers == np.floor(numbers)))].tolist():
        cell = table.columns[column][row]
        if isinstance(cell, str) and is_ambiguous(cell):
            raise decimal_question(table, row, table.columns[column])
        if not (isinstance(cell, str) and (is_missing(cell) or cell.casefold() == "x")):
            raise _bad_cell(table, row, column, f'"{spell(cell)}" is not a whole number of units')
    for row, column in places[np.isnan(numbers[:, 0]) & (numbers[:, 1:] > 0).any(axis=1), 0].tolist():
        raise _bad_cell(table, row, column, "the number shipped is missing")
    return Grid(table, labels, np.nan_to_num(numbers[:, 0]), periods, numbers[:, 1:], places[:, 1:])


def _periods_in(table: Table, column: Column, rows: Array) -> list[Period | None]:
    periods = [period_of(column[row]) for row in rows.tolist()]
    for row, period in zip(rows.tolist(), periods, strict=True):
        if period is None and not is_missing(spell(column[row])):
            raise _bad_cell(table, row, table.names.index(column.name), f'"{spell(column[row])}" is not a period')
    return periods


def _on_one_scale(periods: list[Period]) -> tuple[dict[Period, int], str]:
    """Each period's place on a scale of whole steps, and their unit. Month names follow the order of first mention."""
    distinct = list(dict.fromkeys(periods))
    if len({period.unit for period in distinct}) > 1:
        raise InputError("The periods of the chart are written in different ways.")
    if distinct[0].unit == "month names":
        return {
            period: int(distinct[0].index + (period.index - distinct[0].index) % 12) for period in distinct
        }, "months"
    distinct.sort(key=lambda period: period.index)
    steps, unit = in_steps(distinct, distinct)
    return dict(zip(distinct, map(int, steps), strict=True)), unit


def _long(table: Table, columns: Mapping[str, str]) -> Grid:
    """A row for each shipment and period of return. A pair that is not listed had no returns."""
    when = "ended" if "ended" in columns else "time"
    for role, what in (("started", "period of shipment"), (when, "period of return"), ("count", "number returned")):
        if role not in columns:
            raise Question(f"Which column holds the {what}?", choose("ended" if role == when else role))
    rows = np.flatnonzero(~table.left_out)
    at = {role: table.names.index(name) for role, name in columns.items()}
    left, back = (_periods_in(table, table.columns[at[role]], rows) for role in ("started", when))
    if None in left or not any(back):
        raise _bad_cell(table, rows[left.index(None) if None in left else 0], at["started"], "a period is missing")
    steps, unit = _on_one_scale([period for period in (*left, *(back if when == "ended" else ())) if period])
    ship = np.array([steps[period] for period in left if period])
    came = np.array([np.nan if not each else steps[each] if when == "ended" else each.index for each in back])
    ages = came - ship * (when == "ended")
    shipments, firsts, which = np.unique(ship, return_index=True, return_inverse=True)
    served = np.nanmax(ship + ages) - shipments
    if served.max() > _MOST_PERIODS:
        raise InputError(f"The chart spans more than {_MOST_PERIODS:,} periods.")
    cells = np.stack(np.meshgrid(rows, [at["shipped"], at["count"]], indexing="ij"), axis=-1)
    listed = _checked(table, [], [], np.concatenate([cells[:, 1:], cells[:, 1:]], axis=1))
    sizes = np.full(len(shipments), np.nan)
    np.fmax.at(sizes, which, given := table.columns[at["shipped"]].numbers[rows])
    for broken, role, reason in (
        (ages < 0, when, "units came back before they were shipped"),
        (np.isnan(ages) & (listed.shipped > 0), when, "the period of return is missing"),
        (~(sizes[which] == np.floor(sizes[which])), "shipped", "the number shipped is missing, or is not whole"),
        (given < sizes[which], "shipped", "another row gives this shipment a different size"),
    ):
        if broken.any():
            raise _bad_cell(table, rows[broken.argmax()], at[role], reason)
    span, dated = np.arange(int(np.nanmin(ages) > 0), int(served.max()) + 1), ~np.isnan(ages)
    returns = np.where(span <= served[:, None], 0.0, np.nan)
    places = np.broadcast_to(cells[firsts, 1][:, None], (*returns.shape, 2)).copy()
    np.add.at(returns, slots := (which[dated], ages[dated].astype(int) - span[0]), listed.shipped[dated])
    places[slots] = cells[dated, 1]
    labels = [table.columns[at["started"]][row] for row in rows[firsts].tolist()]
    return Grid(table, labels, sizes, [Period(age, unit, False, True) for age in span.tolist()], returns, places)


def ship_steps(grid: Grid) -> tuple[Array, bool]:
    """When each shipment left, in periods, and whether that is on the calendar of the returns."""
    periods, first = [period for label in grid.labels if (period := period_of(label))], grid.periods[0]
    if len(periods) < len(grid.labels) or len({period.unit for period in periods}) > 1:
        return np.arange(len(grid.labels)), False
    if first.is_calendar and periods[0].is_calendar and periods[0].unit == first.unit != "month names":
        return np.array(in_steps(periods, grid.periods)[0]), True
    steps, unit = in_steps(
        periods, periods if periods[0].unit == "month names" else sorted(periods, key=lambda each: each.index)
    )
    (start, *_), their_unit = in_steps(grid.periods, grid.periods)
    if not (first.is_calendar and periods[0].is_calendar and unit == their_unit == "months"):
        return np.array(steps), False
    # Without a year on both sides, the first shipment is taken to lie in the twelve months up to the first returns.
    has_years = "month names" not in (first.unit, periods[0].unit)
    return np.array(steps) + (0 if has_years else start - (start - min(steps)) % 12 - min(steps)), True


def calendar_of(grid: Grid, periods_since: Array, has_return_dates: bool) -> Calendar | None:
    """For a chart in months that names a year. `periods_since` lead from each shipment to the end of the data."""
    first, shipped = grid.periods[0], [period for label in grid.labels if (period := period_of(label))]
    month = _last_month(grid.periods)
    if month is None and len(shipped) == len(grid.labels) and first.unit in ("months", "month names", ""):
        month = None if (last := _last_month(shipped)) is None else last + int(periods_since[-1])
    if month is None:
        return None
    year, is_inferred = month // 12, not (first.is_calendar or has_return_dates or first.index == 0)
    return Calendar(month_end(year + (2000 if year < 69 else 1900), month % 12 + 1), None, is_inferred)


def _last_month(periods: list[Period]) -> int | None:
    """That of the last period, counted from the start of its century, if they are months with a year."""
    if {(period.unit, period.is_calendar) for period in periods} not in ({("months", True)}, {("dates", True)}):
        return None
    steps, unit = in_steps(periods, sorted(periods, key=lambda period: period.index))
    return int(steps[-1]) if unit == "months" else None


def shipment_name(label: Cell, place: int) -> str:
    period = period_of(label)
    if period and period.unit == "dates" and isinstance(label, float):
        return date_of(period.index).date().isoformat()
    return spell(label).removesuffix("T00:00:00") or f"Shipment {place + 1}"


def cell_roles(table: Table, roles: Roles) -> dict[tuple[int, int], str] | None:
    """For a chart that is laid out as a grid: "shipped" or "returns" by row and column. None for any other table."""
    if roles.layout != "chart" or roles.columns.keys() != {"shipped"}:
        return None
    try:
        grid = grid_of(table, roles.columns)
    except InputError:
        return {}
    column = table.names.index(roles.columns["shipped"])
    sizes = shipped_row(table) if column == 0 else None
    role_of_cell = dict.fromkeys(map(tuple, grid.places[~np.isnan(grid.returns)].tolist()), "returns")
    return role_of_cell | {
        (row, column) if sizes is None else (sizes, place): "shipped" for row, place in grid.places[:, 0].tolist()
    }

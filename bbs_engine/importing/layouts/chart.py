"""Nevada charts: units shipped in each period, and how many of them came back in each later one."""

from dataclasses import dataclass

import numpy as np

from ...data.life_data import LifeData
from ...data.shipments import Shipments
from ...errors import BadCell, BadCells, InputError
from ...numerics.arrays import Array
from ...wording import counted, number
from ..cells.column import Cell, spell
from ..cells.numbers import is_missing
from ..cells.periods import Period, in_steps, names_shipments, period_of, period_run
from ..tables.table import Table
from .roles import Roles

# Counts for single periods seldom rise or hold this many times running, so such a chart holds running totals.
_STEPS_OF_TOTALS = 9
_READINGS = {
    "interval": "a return in its k-th period of service failed between ages k − 1 and k",
    "half": "units were shipped in mid-period, so a return in its k-th period failed between ages k − 1½ and k − ½",
    "exact": "a return in its k-th period of service failed at exactly age k",
}


@dataclass(frozen=True, eq=False)
class _Chart:
    """`returns[shipment, period]` is NaN where blank. `places` gives each cell's row and column in the table."""

    table: Table
    labels: list[Cell]
    shipped: Array
    periods: list[Period]
    returns: Array
    places: Array

    def refuse(self, shipment: int, period: int, reason: str) -> BadCells:
        row, column = self.places[shipment, period]
        name = self.table.names[column]
        return BadCells(f'Row {self.table.rows[row]}, column "{name}": {reason}.', (BadCell(int(row), name, reason),))


def _is_total(cell: Cell) -> bool:
    return spell(cell).casefold().startswith(("total", "sum", "grand", "gesamt"))


def _shipped_row(table: Table) -> int | None:
    """For a chart with shipments in columns."""
    first = table.columns[0]
    rows = np.flatnonzero(first.by_label(names_shipments, False)) if len(first.labels) < 2000 else np.empty(0)
    return int(rows[0]) if len(rows) == 1 and len(table) < 2000 else None


def find_shipped(table: Table) -> str | None:
    """If the table is a chart: the column of numbers shipped, or the column that labels a row of them."""
    if len(table.columns) < 3:
        return None
    if _shipped_row(table) is not None and period_run([table.columns[0][row] for row in range(len(table))]):
        return table.names[0]
    run = period_run(table.names)
    before = (
        [c for c in table.columns[: run[0]] if names_shipments(c.name) and not np.isnan(c.numbers).all()] if run else []
    )
    return before[-1].name if before else None


def _chart(table: Table, shipped: str) -> _Chart:
    column, rows = table.names.index(shipped), np.flatnonzero(~table.left_out)
    turned = _shipped_row(table) if column == 0 else None
    if turned is None:
        heads: list[Cell] = list(table.names)
        run = [place for place in period_run(heads) if place > column]
        labelled = next((c for c in table.columns[: run[0] if run else 0] if c.name != shipped), None)
        rows = np.array([row for row in rows if not (labelled and _is_total(labelled[row]))], np.intp)
        labels = [labelled[row] if labelled else "" for row in rows]
        places = np.stack(np.meshgrid(rows, [column, *run], indexing="ij"), axis=-1)
    else:
        heads = [table.columns[0][row] for row in range(len(table))]
        run = [row for row in period_run(heads) if not table.left_out[row]]
        columns = [i for i, name in enumerate(table.names) if i and not _is_total(name)]
        labels = [table.names[i] for i in columns]
        places = np.stack(np.meshgrid([turned, *run], columns), axis=-1)
    if not run or not len(places):
        raise InputError(
            "A warranty chart needs a run of periods, such as Jul 2010, Aug 2010 or 1, 2, 3, as its headings."
        )
    numbers = np.column_stack([c.numbers for c in table.columns])[places[..., 0], places[..., 1]]
    periods = [period for place in run if (period := period_of(heads[place]))]
    chart = _Chart(table, labels, np.nan_to_num(numbers[:, 0]), periods, numbers[:, 1:], places[:, 1:])
    everything = _Chart(table, labels, chart.shipped, periods, numbers, places)
    for shipment, place in zip(*np.nonzero(~((numbers >= 0) & (numbers == np.floor(numbers)))), strict=True):
        cell = table.columns[places[shipment, place, 1]][places[shipment, place, 0]]
        if not (isinstance(cell, str) and (is_missing(cell) or cell.casefold() == "x")):
            raise everything.refuse(shipment, place, f'"{spell(cell)}" is not a whole number of units')
    for shipment in np.flatnonzero(np.isnan(numbers[:, 0]) & (chart.returns > 0).any(axis=1)).tolist():
        raise everything.refuse(shipment, 0, "the number shipped is missing")
    return chart


def chart_unit(table: Table, shipped: str) -> str:
    turned = table.names[0] == shipped and _shipped_row(table) is not None
    heads = [table.columns[0][row] for row in range(len(table))] if turned else list(table.names)
    periods = [period for place in period_run(heads) if (period := period_of(heads[place]))]
    return in_steps(periods, periods)[1] if periods else "periods"


def _ship_steps(chart: _Chart) -> tuple[Array, bool]:
    """When each shipment left, in periods, and whether that is on the calendar of the returns."""
    found = [period for label in chart.labels if (period := period_of(label))]
    if len(found) < len(chart.labels) or len({period.unit for period in found}) > 1:
        return np.arange(len(chart.labels)), False
    alike = found[0].unit == chart.periods[0].unit and found[0].is_calendar
    steps = np.array(in_steps(found, chart.periods if alike else sorted(found, key=lambda period: period.index))[0])
    if alike and found[0].unit == "month names":
        steps -= 12 * (steps[0] > chart.periods[0].index)
    return steps, alike


def _service(chart: _Chart) -> tuple[Array, Array, bool]:
    """For each shipment: the column of its first period of service, and its periods of service so far.

    Also whether that first period is the one in which it was shipped.
    """
    steps, on_calendar = _ship_steps(chart)
    width, filled, any_return = len(chart.periods), ~np.isnan(chart.returns), chart.returns > 0
    columns = np.arange(width)
    if on_calendar:
        own = (steps - in_steps(chart.periods, chart.periods)[0][0]).astype(int)
        on_own = columns == own[:, None]
        has_blanks = not filled[columns < own[:, None]].all()
        at_once = bool(
            (any_return & on_own).any()
            or (has_blanks and on_own.any() and filled[on_own & (chart.shipped > 0)[:, None]].all())
        )
        first = own + (not at_once)
        return first, width - first, at_once
    later = (steps - steps.min()).astype(int)
    before_shipment = columns < later[:, None]
    not_yet_reached = columns >= width - later[:, None]
    by_calendar = chart.periods[0].is_calendar or (
        not any_return[before_shipment].any()
        and (any_return[not_yet_reached].any() or filled[before_shipment].sum() < filled[not_yet_reached].sum())
    )
    if by_calendar:
        return later, width - later, False
    reached = np.where(filled.any(axis=1), width - filled[:, ::-1].argmax(axis=1), 0)
    if filled.all() and len(later) > 1:
        # Zeros stand for the future too, so the last return anywhere shows how far the data go.
        reached = np.maximum(np.where(any_return.any(axis=1), width - any_return[:, ::-1].argmax(axis=1), 0), 1)
    now = (reached + later)[reached > 0].max(initial=0)
    return 0 * later, now - later, chart.periods[0].index == 0


def _by_age(chart: _Chart, first: Array, served: Array) -> Array:
    """returns[shipment, period of service]."""
    width = len(chart.periods)
    for shipment, period in zip(*np.nonzero((chart.returns > 0) & (np.arange(width) < first[:, None])), strict=True):
        raise chart.refuse(shipment, period, "units came back before they were shipped")
    if (first[chart.shipped > 0] < 0).any():
        shipment = int(np.argmax((first < 0) & (chart.shipped > 0)))
        raise chart.refuse(
            shipment, 0, "this shipment's earlier returns are not in the chart; add them or leave it out"
        )
    columns = first[:, None] + np.arange(max(served.max(), 1))
    inside = (columns < width) & (np.arange(columns.shape[1]) < served[:, None])
    return np.where(inside, np.take_along_axis(chart.returns, np.clip(columns, 0, width - 1), axis=1), np.nan)


def rising_steps(table: Table, roles: Roles) -> int:
    """How many times a shipment's entry is followed by another, if none is ever lower; otherwise 0."""
    chart = _chart(table, roles.columns["shipped"])
    return _rising_steps(_by_age(chart, *_service(chart)[:2]))


def _rising_steps(returns: Array) -> int:
    steps = np.diff(returns, axis=1)[returns[:, :-1] > 0]
    return int((steps >= 0).sum()) if not (steps < 0).any() else 0


def _recorded_age(returns: Array, served: Array, shipped: Array) -> int | None:
    """The age after which the chart is blank for every shipment old enough, if blanks do not simply mean 0."""
    filled = ~np.isnan(returns[shipped > 0])
    ends = np.where(filled.any(axis=1), filled.shape[1] - filled[:, ::-1].argmax(axis=1), 0)
    last = int(ends.max(initial=0))
    complete = (ends == np.minimum(served[shipped > 0], last)).all()
    return last if complete and 0 < last < served.max() else None


def read_chart(table: Table, roles: Roles) -> tuple[LifeData, Shipments, list[str], str]:
    """The life data, whose `rows` number the shipments from 0; the shipments; notes; and the reading of the ages."""
    chart = _chart(table, roles.columns["shipped"])
    first, served, at_once = _service(chart)
    returns, reading = _by_age(chart, first, served), roles.ages or ("half" if at_once else "interval")
    notes = [f"Read as a warranty chart of {counted(len(first), 'shipment')}: {_READINGS[reading]} (--ages {reading})."]
    shift = 0.5 if reading == "half" else 0.0
    limit = int(np.ceil(roles.warranty)) if roles.warranty else _recorded_age(returns, served, chart.shipped)
    if not chart.periods[0].is_calendar and not first.any():
        limit = min(limit or len(chart.periods), len(chart.periods)) if served.max() > len(chart.periods) else limit
    if limit and not roles.warranty:
        notes.append(f"No return is recorded after {limit} periods, so survivors are suspended there (--warranty).")
    if roles.cumulative or (roles.cumulative is None and _rising_steps(returns) >= _STEPS_OF_TOTALS):
        notes.append("The entries are read as running totals (--returns).")
        returns = np.diff(_carried(returns), prepend=0)
    returns = np.nan_to_num(returns)
    for faulty, reason in (
        (returns < 0, "a running total cannot fall"),
        (returns.cumsum(axis=1) > chart.shipped[:, None], "more units have come back than were shipped"),
    ):
        for shipment, age in zip(*np.nonzero(faulty), strict=True):
            raise chart.refuse(shipment, first[shipment] + age, reason)
    if limit and (late := returns[:, limit:].sum()):
        notes.append(
            f"{counted(int(late), 'return')} after the warranty of {number(limit)} periods count as survivors."
        )
    returns, watched = returns[:, :limit], np.maximum(np.minimum(served, limit or served), 0)
    shipments, ages = np.nonzero(returns)
    upper = ages + 1.0 - shift
    everyone = np.arange(len(first))
    data = LifeData(
        np.concatenate([upper if reading == "exact" else np.maximum(upper - 1, 0), np.maximum(watched - shift, 0.0)]),
        np.concatenate([upper, np.full(len(first), np.inf)]),
        np.concatenate([returns[shipments, ages], chart.shipped - returns.sum(axis=1)]),
        np.zeros(len(ages) + len(first)),
        np.concatenate([shipments, everyone]),
    )
    labels = tuple(
        spell(label).removesuffix("T00:00:00") or f"Shipment {i + 1}" for i, label in enumerate(chart.labels)
    )
    ages_now = np.maximum(served - shift, 0.0)
    rows = table.rows[chart.places[:, 0, 0]]
    return data, Shipments(labels, rows, ages_now, chart.shipped, limit - shift if limit else None), notes, reading


def _carried(totals: Array) -> Array:
    """A blank repeats the total before it."""
    latest = np.maximum.accumulate(np.where(np.isnan(totals), 0, np.arange(totals.shape[1])), axis=1)
    return np.nan_to_num(np.take_along_axis(totals, latest, axis=1))

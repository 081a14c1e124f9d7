"""Warranty (Nevada) charts: units shipped in each period, and how many of them came back in each later one."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.special import gammaln

from ...data.life_data import LifeData
from ...data.shipments import Shipments
from ...errors import InputError, choose
from ...numerics.arrays import Array
from ...wording import counted, number
from ..cells import vocabulary
from ..cells.periods import in_steps, period_of, period_run
from ..tables.column_look import ColumnLook
from ..tables.table import Table
from . import life_table
from .chart_grid import Grid, calendar_of, grid_of, ship_steps, shipment_name, shipped_row
from .layout import NEVER, UNFIT, Cast, Clue, Form, Layout, Lives, Spare
from .roles import Roles
from .row_reader import RowReader, left_out_rows

# One chart in five is taken to hold running totals, before its cells are looked at.
_PRIOR_LOG_ODDS = float(np.log(1 / 4))
# Counts for single periods often rise or hold a few times running, and seldom this many.
_FEWEST_STEPS, _STEPS_OF_TOTALS = 5, 9
_STRONG_LOG_ODDS, _TOO_FEW_SHIPMENTS = 3.0, 3
_READINGS = {
    "interval": "a return in its k-th period of service failed between ages k − 1 and k",
    "half": "units were shipped in mid-period, so a return in its k-th period failed between ages k − 1½ and k − ½",
    "exact": "a return in its k-th period of service failed at exactly age k",
}


def _shipped(look: ColumnLook) -> float:
    if look.place == 0 and (row := shipped_row(look.table)) is not None:
        return 3.0 if vocabulary.names_shipments(str(look.column[row])) else 0.0
    if vocabulary.names_shipments(look.name) and look.is_numeric:
        return 3.0
    if not look.is_whole or look.is_dates or look.is_serial or look.topic == "time":
        return NEVER
    return -4.0 if period_of(look.name) or (look.is_calendar and look.numbers.min() > 10_000) else 0.0


def _grid(cast: Cast) -> Grid | None:
    with suppress(InputError):
        return grid_of(cast["shipped"].table, {role: look.name for role, look in cast.items()})
    return None


def _is_triangle(grid: Grid) -> bool:
    """Each later shipment has been out for one period less."""
    filled = (~np.isnan(grid.returns)).sum(axis=1)
    return len(filled) > 2 and filled.max() > filled.min() + 1 and set(np.diff(filled)) in ({-1}, {1}, {-1, 0}, {0, 1})


def _wide_or_turned(cast: Cast, _: Spare) -> float:
    look = cast["shipped"]
    table, is_named = look.table, _shipped(look) > 0
    is_turned = look.place == 0 and shipped_row(table) is not None
    run = period_run(look.cells if is_turned else table.names)
    if not run and (len(table) > 500 or len(table.columns) < 4 or not any(c.is_blank.any() for c in table.columns)):
        return UNFIT
    if (grid := _grid(cast)) is None:
        # Under plain headers, a bad cell is one to report.
        return 5.0 + 1.5 * len(run) if run and is_named else UNFIT
    fits = bool((np.nan_to_num(grid.returns).max(axis=1) <= grid.shipped).all())
    is_beside = bool(run) and look.place == run[0] - 1
    if run and is_named:
        return 5.0 + 1.5 * len(run) + 0.6 * is_beside
    is_sparse = np.nansum(grid.returns) < 0.5 * grid.shipped.sum()
    if fits and (_is_triangle(grid) or (run and is_sparse)):
        return 3.0 + 1.5 * len(run) + 3.0 * _is_triangle(grid) + 0.6 * is_beside
    return UNFIT


def _period(events: tuple[str, ...], others: tuple[str, ...]) -> Clue:
    def clue(look: ColumnLook) -> float:
        if not look.filled or not all(map(period_of, set(look.filled))):
            return NEVER
        event = vocabulary.date_topic(look.name)
        if not (look.is_calendar or event or look.says("period month week quarter")):
            return NEVER
        return (1.0 if look.is_calendar else -2.0) + 1.0 * (event in events) - 2.0 * (event in others)

    return clue


def _age(look: ColumnLook) -> float:
    if not look.filled or not all((period := period_of(cell)) and not period.is_calendar for cell in set(look.filled)):
        return NEVER
    return 2.0 if look.topic == "time" or vocabulary.is_period(look.name) else -1.0


def _long(cast: Cast, _: Spare) -> float:
    started, sizes, when = cast["started"], cast["shipped"], cast.get("ended") or cast["time"]
    pairs = set(zip(started.cells, when.cells, strict=True))
    if (
        not 1 < len(started.keys) <= 0.8 * len(started.cells)
        or len(pairs) < 0.9 * len(started.cells)
        or len(sizes.table) > 50_000
    ):
        return UNFIT
    if len({(group, size) for group, size in zip(started.groups, sizes.cells, strict=True) if size != ""}) > len(
        started.keys
    ):
        return UNFIT
    if (grid := _grid(cast)) is None:
        return 6.0 if _shipped(sizes) > 0 and cast["count"].topic != "count" and started.is_calendar else UNFIT
    is_regular = grid.periods[0].unit in ("months", "weeks", "quarters", "years") or not started.is_calendar
    return 8.0 if is_regular and (np.nanmax(grid.returns, axis=1, initial=0) <= grid.shipped).all() else UNFIT


def _log_chance(returns: Array, shipped: Array) -> float:
    """Of these counts, if they are Poisson with a rate for each age, and the rates scatter exponentially."""
    exposed = np.where(np.isnan(returns), 0.0, shipped[:, None])
    counts = np.nan_to_num(returns)
    prior, sums = exposed.sum() / max(counts.sum(), 1), counts.sum(axis=0)
    by_age = gammaln(1 + sums) - (1 + sums) * np.log(exposed.sum(axis=0) + prior) + np.log(prior)
    return float(by_age.sum() + (counts * np.log(np.maximum(exposed, 1)) - gammaln(counts + 1)).sum())


def _odds_of_totals(grid: Grid, returns: Array) -> float:
    """The log-odds that the entries are running totals, and not each period's returns."""
    steps = np.diff(returns, axis=1)[returns[:, :-1] > 0]
    if (steps < 0).any() or not (steps >= 0).any():
        return -np.inf
    if any(map(vocabulary.names_running_total, (grid.table.title, *grid.table.names))):
        return np.inf
    if (np.nansum(returns, axis=1) > grid.shipped).any():
        return np.inf
    each = np.where(np.isnan(returns), np.nan, np.diff(_carried(returns), prepend=0))
    odds = _PRIOR_LOG_ODDS + _log_chance(np.maximum(each, 0), grid.shipped) - _log_chance(returns, grid.shipped)
    count = int((steps >= 0).sum())
    if count < _FEWEST_STEPS and odds < _STRONG_LOG_ODDS:
        return min(odds, -0.1) if odds > _PRIOR_LOG_ODDS and len(returns) > _TOO_FEW_SHIPMENTS else -np.inf
    # Returns that rise with age look like running totals, so the cells alone never put those beyond doubt.
    return min(max(odds, 0.1) if count >= _STEPS_OF_TOTALS else odds, _STRONG_LOG_ODDS)


def _with_rules_applied(table: Table, roles: Roles) -> Grid:
    return grid_of(replace(table, left_out=left_out_rows(table, roles)), roles.columns)


def odds_of_totals(table: Table, roles: Roles) -> float:
    grid = _with_rules_applied(table, roles)
    return _odds_of_totals(grid, _by_age(grid, *_service(grid)[:2]))


def _service(chart: Grid) -> tuple[Array, Array, bool]:
    """For each shipment: the column of its first period of service, and its periods of service so far.

    Also whether that first period is the one in which it was shipped.
    """
    steps, on_calendar = ship_steps(chart)
    width, filled, any_return = len(chart.periods), ~np.isnan(chart.returns), chart.returns > 0
    columns = np.arange(width)
    if on_calendar:
        shipped_at = (steps - in_steps(chart.periods, chart.periods)[0][0]).astype(int)
        is_shipping_period = columns == shipped_at[:, None]
        has_blanks = not filled[columns < shipped_at[:, None]].all()
        at_once = bool(
            (any_return & is_shipping_period).any()
            or (
                has_blanks
                and is_shipping_period.any()
                and filled[is_shipping_period & (chart.shipped > 0)[:, None]].all()
            )
        )
        first = shipped_at + (not at_once)
        return first, width - first, at_once
    later = (steps - steps.min()).astype(int)
    before_shipment = columns < later[:, None]
    not_yet_reached = columns >= width - later[:, None]
    by_calendar = chart.periods[0].is_calendar or (
        not chart.periods[0].is_age
        and not any_return[before_shipment].any()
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


def _by_age(chart: Grid, first: Array, served: Array) -> Array:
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


def _recorded_age(returns: Array, served: Array, shipped: Array) -> int | None:
    """The age after which the chart is blank for every shipment old enough, if blanks do not simply mean 0."""
    filled = ~np.isnan(returns[shipped > 0])
    ends = np.where(filled.any(axis=1), filled.shape[1] - filled[:, ::-1].argmax(axis=1), 0)
    last = int(ends.max(initial=0))
    complete = (ends == np.minimum(served[shipped > 0], last)).all()
    return last if complete and 0 < last < served.max() else None


def _read(reader: RowReader) -> Lives:
    table, roles = reader.table, reader.roles
    chart = _with_rules_applied(table, roles)
    first, served, at_once = _service(chart)
    returns, reading = _by_age(chart, first, served), roles.ages or ("half" if at_once else "interval")
    reader.note(
        f"Read as a warranty chart of {counted(len(first), 'shipment')}: {_READINGS[reading]}.", choose("ages", reading)
    )
    shift = 0.5 if reading == "half" else 0.0
    limit = int(np.ceil(roles.warranty)) if roles.warranty else _recorded_age(returns, served, chart.shipped)
    if not chart.periods[0].is_calendar and not first.any():
        limit = min(limit or len(chart.periods), len(chart.periods)) if served.max() > len(chart.periods) else limit
    if limit and not roles.warranty:
        reader.note(
            f"No return is recorded after {limit} periods, so survivors are suspended there.", choose("recorded_until")
        )
    if roles.cumulative or (roles.cumulative is None and _odds_of_totals(chart, returns) > 0):
        reader.note("The entries are read as running totals.", choose("returns"))
        returns = np.diff(_carried(returns), prepend=0)
    returns = np.nan_to_num(returns)
    for faulty, reason in (
        (returns < 0, "a running total cannot fall"),
        (returns.cumsum(axis=1) > chart.shipped[:, None], "more units have come back than were shipped"),
    ):
        for shipment, age in zip(*np.nonzero(faulty), strict=True):
            raise chart.refuse(shipment, min(first[shipment] + age, len(chart.periods) - 1), reason)
    if limit and (late := returns[:, limit:].sum()):
        reader.note(f"{counted(int(late), 'return')} after the warranty of {number(limit)} periods count as survivors.")
    returns, watched = returns[:, :limit], np.maximum(np.minimum(served, limit or served), 0)
    returned, ages = np.nonzero(returns)
    upper = ages + 1.0 - shift
    everyone = np.arange(len(first))
    data = LifeData(
        np.concatenate([upper if reading == "exact" else np.maximum(upper - 1, 0), np.maximum(watched - shift, 0.0)]),
        np.concatenate([upper, np.full(len(first), np.inf)]),
        np.concatenate([returns[returned, ages], chart.shipped - returns.sum(axis=1)]),
        np.zeros(len(ages) + len(first)),
        np.concatenate([returned, everyone]),
    )
    labels = tuple(shipment_name(label, place) for place, label in enumerate(chart.labels))
    ages_now = np.maximum(served - shift, 0.0)
    rows = table.rows[chart.places[:, 0, 0]]
    shipments = Shipments(labels, rows, ages_now, chart.shipped, limit - shift if limit else None)
    return Lives(
        data, ages_now, shipments, reading, calendar=calendar_of(chart, served - at_once, "ended" in roles.columns)
    )


def _carried(totals: Array) -> Array:
    """A blank repeats the total before it."""
    latest = np.maximum.accumulate(np.where(np.isnan(totals), 0, np.arange(totals.shape[1])), axis=1)
    return np.nan_to_num(np.take_along_axis(totals, latest, axis=1))


def _objection(cast: Cast, _: Spare) -> str:
    grid = _grid(cast)
    if _shipped(cast["shipped"]) > 0 or (grid and _is_triangle(grid)):
        return ""
    name = cast["shipped"].name
    return f'The table is read as a warranty chart, but nothing says that "{name}" holds the units shipped.'


def _completed(roles: Roles, cast: Cast, _: Spare) -> Roles:
    grid = _grid(cast) if "shipped" in cast else None
    return replace(roles, unit=in_steps(grid.periods, grid.periods)[1] if grid else "periods")


_LONG = {
    "shipped": _shipped,
    "started": _period(("sold", "built", "installed", "started"), ("failed",)),
    "count": life_table.failures,
}
LAYOUT = Layout(
    "chart",
    "A warranty chart",
    "a warranty chart",
    (
        Form({"shipped": _shipped}, {}, _wide_or_turned),
        Form({**_LONG, "ended": _period(("failed",), ("sold", "built", "installed"))}, {}, _long),
        Form({**_LONG, "time": _age}, {}, _long),
    ),
    _read,
    _objection,
    _completed,
    labels={"started": "Shipped in", "ended": "Returned in", "time": "Age at return", "count": "Number returned"},
)

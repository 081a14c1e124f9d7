"""What lies at a spot on a chart: the values of its curves, and the rows behind its points."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

import numpy as np

from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import number

from .chart import Chart, Reading, Rows, Series

# By the id of a data set, the places of some of its rows, in rising order.
RowSelection: TypeAlias = Mapping[str, Array]

_NEAR_PIXELS, _MOST_CURVES = 7, 8


def _spelled(chart: Chart) -> Callable[[float], str]:
    return (lambda share: f"{number(100 * share, 3)}%") if chart.y.scale.kind == "percent" else lambda y: number(y, 3)


def _x_words(chart: Chart, x: float) -> str:
    names = chart.x.scale.names
    return f"{chart.x.title}: {names[int(np.clip(round(x), 0, len(names) - 1))] if names else number(x, 6)}"


def reading_at(chart: Chart, x: float) -> Reading:
    """Read off the curves and the bands as they are drawn."""
    spell, lines, heights = _spelled(chart), [], []
    for series in chart.legend:
        is_curve = series.kind in ("line", "area") and len(series.x) > 1 and (np.diff(series.x) >= 0).all()
        if not is_curve or not series.x[0] <= x <= series.x[-1] or chart.y.scale.names:
            continue
        height = _height(chart, series, series.y, x)
        if series.base is not None and series.base.any():
            low, high = sorted([_height(chart, series, series.base, x), height])
            lines.append(f"{series.name}: {spell(low)} to {spell(high)}")
        elif not np.isnan(height):
            lines.append(f"{series.name}: {spell(height)}")
            heights.append(height)
    return Reading(x, next(iter(heights), np.nan), (_x_words(chart, x), *lines[:_MOST_CURVES]))


def _height(chart: Chart, series: Series, heights: Array, x: float) -> float:
    if series.at and heights is series.y and series.base is None:
        return float(series.at(np.array([x])).y[0])
    across, up = chart.x.scale.place, chart.y.scale.place
    return chart.y.scale.value_at(float(np.interp(across(x), across(series.x), up(heights))))


def nearest_point(chart: Chart, spot: tuple[float, float], pixel: tuple[float, float]) -> tuple[Series, int] | None:
    """Of the points that stand for rows. `spot` is a position along the axes, and `pixel` the size of one there."""
    nearest, least = None, float(_NEAR_PIXELS)
    for series, x, y in chart.points:
        close = np.flatnonzero(np.abs(x - spot[0]) <= least * pixel[0]) if series.rows else np.empty(0, int)
        gaps = np.nan_to_num(np.hypot((x[close] - spot[0]) / pixel[0], (y[close] - spot[1]) / pixel[1]), nan=np.inf)
        if len(gaps) and gaps.min() < least:
            nearest, least = (series, int(close[gaps.argmin()])), float(gaps.min())
    return nearest


def point_lines(chart: Chart, series: Series, index: int) -> list[str]:
    assert series.rows is not None
    row = [f"Row {series.rows.numbers[index]}"] if series.rows.places[index] >= 0 else []
    height = [] if series.is_rug else [f"{chart.y.title}: {_spelled(chart)(series.y[index])}"]
    return [*row, _x_words(chart, series.x[index]), *height]


def rows_at(series: Series, index: int) -> RowSelection:
    """Rows whose points lie exactly on each other go together."""
    assert series.rows is not None
    return _gathered([series.rows.select((series.x == series.x[index]) & (series.y == series.y[index]))])


def rows_within(chart: Chart, across: tuple[float, float], up: tuple[float, float]) -> RowSelection:
    """Between these positions along the axes."""
    return _gathered(
        series.rows.select((x >= min(across)) & (x <= max(across)) & (y >= min(up)) & (y <= max(up)))
        for series, x, y in chart.points
        if series.rows
    )


def _gathered(parts: Iterable[Rows]) -> RowSelection:
    selection: RowSelection = {}
    for rows in parts:
        selection = joined(selection, {rows.data_set: rows.places[rows.places >= 0]})
    return selection


def joined(first: RowSelection, second: RowSelection) -> RowSelection:
    def union(id: str) -> Array:
        places = np.concatenate([part[id] for part in (first, second) if id in part])
        return np.flatnonzero(np.bincount(places))

    return {id: places for id in {**first, **second} if len(places := union(id))}


def selected(series: Series, selection: RowSelection) -> Array:
    """Which of its points stand for selected rows."""
    if series.rows is None or series.rows.data_set not in selection:
        return np.zeros(len(series.x), bool)
    return np.isin(series.rows.places, selection[series.rows.data_set], kind="table")


def next_point(chart: Chart, selection: RowSelection, forward: bool) -> tuple[Series, int] | None:
    """The one beside the selection in the order of x, for the keyboard."""
    candidates = [series for series, _, _ in chart.points if series.rows]
    if not candidates:
        return None
    x = np.concatenate([series.x for series in candidates])
    order = np.argsort(x, kind="stable")[:: 1 if forward else -1]
    chosen = np.flatnonzero(np.concatenate([selected(series, selection) for series in candidates])[order])
    index = int(order[min(chosen[-1] + 1, len(order) - 1) if len(chosen) else 0])
    for series in candidates:
        if index < len(series.x):
            return series, index
        index -= len(series.x)
    return None

"""A chart as the user has edited it. The screen, the clipboard and every report draw what this gives."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bbs_engine.data.life_data import LONGEST_TIME, SHORTEST_TIME
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import counted

from .chart import Axis, Callout, Chart, Place, Series, Style
from .chart_edits import BOX, AxisEdits, ChartEdits, Marker
from .reading import reading_at
from .scales import AMOUNT_SCALES, SHARE_SCALES, Scale

_CURVE_POINTS = 300
_MARKER = Style(dashes=(2, 2), width=1.0, opacity=0.8)


def scales_for(axis: Axis) -> Mapping[str, tuple[str, Scale]]:
    """None for an axis of names."""
    return {} if axis.scale.names else SHARE_SCALES if axis.scale.kind == "percent" else AMOUNT_SCALES


def can_show(scale: Scale, value: float | None) -> bool:
    if value is None or not (value == 0 or SHORTEST_TIME <= abs(value) <= LONGEST_TIME):
        return False
    return bool(np.isfinite(scale.place(value)))


def edited(chart: Chart, edits: ChartEdits) -> Chart:
    if not chart.series:
        return chart
    edits = edits.suited_to(chart)
    x = _axis(chart.x, edits.x, [series.x for series in chart.series])
    y = _axis(chart.y, edits.y, [series.y for series in chart.series if not series.is_rug])
    # On other scales the chart is no longer the probability paper that its title and remark speak of.
    is_other_paper = chart.ruled and (x.scale, y.scale) != (chart.x.scale, chart.y.scale)
    result = replace(
        chart,
        title=edits.title or ("Probability plot" if is_other_paper else chart.title),
        x=x,
        y=y,
        series=chart.series if replace(x, title=chart.x.title) == chart.x else _redrawn(chart.series, x),
        remark="" if is_other_paper else chart.remark,
        shows_box=chart.shows_box if edits.shows_box is None else edits.shows_box,
        legend_place=edits.legend or chart.legend_place,
        usual=chart,
    )
    if (
        edits.legend is None
        and isinstance(chart.legend_place, tuple)
        and _would_hide_points(result, chart.legend_place)
    ):
        result = replace(result, legend_place="below")
    result = _annotated(result, edits)
    return replace(result, remark=f"{result.remark} {_outside_words(result)}".strip())


def _axis(axis: Axis, edits: AxisEdits, values: list[Array]) -> Axis:
    """An end that the scale cannot show, such as 0 on a logarithmic one, gives way to the nearest that it can."""
    scale = scales_for(axis).get(edits.scale, ("", axis.scale))[1]

    low, high = axis.low, axis.high
    if not (can_show(scale, low) and can_show(scale, high)):
        shown = np.concatenate(values)
        shown = shown[np.isfinite(scale.place(shown)) & (shown >= low) & (shown <= high)]
        if not len(shown):
            return replace(axis, title=edits.title or axis.title)
        low = low if can_show(scale, low) else max(float(shown.min()), 1e-4 * float(shown.max()))
        high = high if can_show(scale, high) else float(shown.max())
    start, end = (
        usual if given is None or not can_show(scale, given) else given
        for given, usual in ((edits.low, low), (edits.high, high))
    )
    return Axis(edits.title or axis.title, *((start, end) if end - start > 1e-9 * abs(end) else (low, high)), scale)


def _redrawn(series: tuple[Series, ...], axis: Axis) -> tuple[Series, ...]:
    values = axis.scale.back(np.linspace(*axis.ends, _CURVE_POINTS))
    values = values[values > 0]
    return tuple(each.at(values) if each.at and len(values) else each for each in series)


def _would_hide_points(chart: Chart, legend_place: Place) -> bool:
    """Judged for the smallest frame that a chart is printed in, so that the legend lies alike at every size."""
    names = [series.name for series in chart.legend]
    width, height = (45 + 6 * max(map(len, names), default=0)) / 590, (16 + 13 * len(names)) / 330
    left, top = legend_place[0] * (1 - width), legend_place[1] * (1 - height)
    for series, x, y in chart.points:
        across, down = (x - chart.x.ends[0]) / np.ptp(chart.x.ends), (chart.y.ends[1] - y) / np.ptp(chart.y.ends)
        if (
            not series.is_rug
            and ((across > left) & (across < left + width) & (down > top) & (down < top + height)).any()
        ):
            return True
    return False


def _annotated(chart: Chart, edits: ChartEdits) -> Chart:
    callouts = [Callout(BOX, chart.box, edits.box_place)] if chart.box and chart.shows_box else []
    marks = []
    for key, part in edits.movable.items():
        if not isinstance(part, Marker):
            callouts.append(Callout(key, tuple(part.text.splitlines()), part.place))
        elif chart.x.low <= part.at <= chart.x.high:
            reading = chart.probe(part.at) if chart.probe else reading_at(chart, part.at)
            height = chart.y.high if np.isnan(reading.y) else float(np.clip(reading.y, chart.y.low, chart.y.high))
            marks.append(Series("line", np.full(2, part.at), np.array([chart.y.low, height]), _MARKER))
            callouts.append(Callout(key, reading.lines, part.place, (part.at, height)))
    return replace(chart, series=(*chart.series, *marks), callouts=tuple(callouts))


def _outside_words(chart: Chart) -> str:
    """A range that was set for last month's data must not hide this month's in silence."""
    (left, right), (bottom, top) = chart.x.ends, chart.y.ends
    usual = chart.usual or chart
    if (chart.x.ends, chart.y.ends) == (usual.x.ends, usual.y.ends):
        return ""
    count = sum(
        int(np.count_nonzero((x < left) | (x > right) | (y < bottom) | (y > top)))
        for series, x, y in chart.points
        if series.rows
    )
    return f"{counted(count, 'point')} {'lies' if count == 1 else 'lie'} outside the axes." if count else ""

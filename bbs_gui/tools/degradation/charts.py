"""The paths with the threshold and the life that results, the share failed, and the residuals."""

from dataclasses import replace

import numpy as np

from bbs_engine import Data, Distribution, Quantity
from bbs_engine.data.readings import Readings
from bbs_engine.degradation.analysis import Degradation
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import titled

from ...findings import overlays
from ...findings.chart import ALERT, Axis, Chart, Rows, Series, Style, curve, level, numbered_style, padded
from ...findings.findings import Plot
from ...findings.scales import LINEAR, LOG

_MOST_ITEMS = 100
_FITTED = Style(width=2.6)
_LIFE = numbered_style(0, 2.0)


def plots_of(data: Data, result: Degradation) -> list[Plot]:
    measured = Plot("readings", "Readings", lambda: [_as_measured(data, result)])
    if (life := result.life) is None:
        return [measured]
    return [
        Plot("paths", "Paths and life", lambda: [_paths(data, result, life)]),
        *[measured] * bool(result.design),
        Plot(
            "failed",
            "Share failed",
            lambda: [_failed(result, life, True)],
            sketch=lambda: [_failed(result, life, False)],
        ),
        Plot("residuals", "Residuals", lambda: [_residuals(data, result)]),
        *overlays.three_views([overlays.Curve(life.name, _LIFE, life)], result.unit, in_report=False),
    ]


def _series(data: Data, readings: Readings, x: Array, y: Array, groups: dict[str, Array]) -> list[Series]:
    """A thin line and dots for each item, coloured by its group. Of very many items, an even sample is drawn."""
    most = _MOST_ITEMS if readings.are_repeated else 2000
    is_drawn = np.isin(readings.owners, np.linspace(0, readings.items - 1, most).round())
    table_rows, series = data.data_set.table.rows, []
    rows = Rows(data.data_set.id, np.searchsorted(table_rows, readings.rows), readings.rows)
    for place, (name, members) in enumerate(groups.items()):
        which, style = is_drawn & members[readings.owners], replace(numbered_style(place + 1, 0.8), opacity=0.6)
        breaks = np.flatnonzero(readings.is_first[which])
        if readings.are_repeated:
            series.append(
                Series("line", np.insert(x[which], breaks, np.nan), np.insert(y[which], breaks, np.nan), style)
            )
        if which.sum() <= 1500 or not readings.are_repeated:
            series.append(Series("dots", x, y, style, name, rows=rows).select(which))
    return series


def _groups(result: Degradation | None, items: int) -> dict[str, Array]:
    if result is None or (design := result.design) is None or len(design.values) >= overlays.MOST_CURVES:
        return {"Readings": np.ones(items, bool)}
    return {design.label(values): design.levels == place for place, values in enumerate(design.values)}


def readings_chart(data: Data, readings: Readings, result: Degradation | None = None) -> Chart:
    series = _series(data, readings, readings.times, readings.values, _groups(result, readings.items))
    x, y = padded(titled("Time", data.unit), readings.times), padded(_value_title(data), readings.values)
    return Chart(
        "Readings",
        x,
        y,
        tuple(series),
        f"{_MOST_ITEMS} of the items are drawn." * (readings.items > _MOST_ITEMS and readings.are_repeated),
    )


def _value_title(data: Data) -> str:
    return data.roles.columns.get("value", "Reading")


def _threshold(result: Degradation, x: Axis) -> Series:
    return replace(level(result.courses.threshold, x, "Threshold"), style=Style(ALERT, (3, 2), 1.5))


def _as_measured(data: Data, result: Degradation) -> Chart:
    chart = readings_chart(data, result.courses.readings, result)
    threshold = _threshold(result, chart.x)
    y = padded(chart.y.title, np.append(result.courses.readings.values, threshold.y))
    return replace(chart, y=y, series=(*chart.series, threshold))


def _ages(result: Degradation, life: Distribution, share: float) -> Axis:
    """As far as that share has failed, unless that would shrink the readings to nothing."""
    lives = life.ppf([0.1, 0.5, share])
    lives = lives[lives < np.inf]
    title, end = titled("Time in use" if result.design else "Time", result.unit), max(result.oldest_age, *lives, 0)
    if result.courses.path.logs_time:
        return padded(title, np.append(result.ages, end), LOG)
    return Axis(title, 0.0, 1.05 * min(end, 3 * max(result.oldest_age, *lives[:2], 0)))


def _paths(data: Data, result: Degradation, life: Distribution) -> Chart:
    courses, x = result.courses, _ages(result, life, 0.98)
    readings, scale = courses.readings, LOG if courses.path.logs_value else LINEAR
    threshold, times = _threshold(result, x), x.scale.back(np.linspace(*x.ends, 241)[1:])
    series = _series(data, readings, result.ages, readings.values, _groups(result, readings.items))
    if fit := result.fit:
        series.append(
            curve(lambda ages: courses.path.values(fit.model.typical_y(fit.point, ages)), times, _FITTED, "Mean path")
        )
    else:
        crossings = courses.pseudo_times * result.speeds
        series.append(
            Series("crosses", crossings, np.full(len(crossings), threshold.y[0]), Style(), "Pseudo-failure times")
        )
    # The density of life stands on the threshold, on the side that the paths have not come from.
    base, heights = float(scale.place(threshold.y[0])), life.pdf(times) * (times if x.scale is LOG else 1)
    span = np.ptp(scale.place(np.append(readings.values, threshold.y)))
    tops = scale.back(base + courses.direction * 0.25 * span * heights / (heights.max() or 1))
    density = Series(
        "area", times, tops, replace(_LIFE, opacity=0.35), "Spread of life", np.full(len(times), threshold.y[0])
    )
    y = padded(_value_title(data), np.concatenate([readings.values, tops]), scale)
    remark = "Each reading is at the age that it amounts to in use." * bool(result.design)
    return Chart("Paths and life", x, y, (density, *series, threshold), remark)


def _failed(result: Degradation, life: Distribution, bounded: bool) -> Chart:
    x = _ages(result, life, 0.95)
    series = [curve(lambda ages: 100 * life.cdf(ages), x.scale.back(np.linspace(*x.ends, 241)[1:]), _LIFE, life.name)]
    if bounded:
        shares = np.array([1, 5, 15, 30, 50, 70, 85, 95.0])
        estimates = result.answer([Quantity("b_life", share) for share in shares.tolist()])
        name = f"{result.settings.confidence.percent} bounds"
        for side in ("lower", "upper"):
            ends = np.array([getattr(estimate, side) for estimate in estimates])
            series.append(
                Series("line", np.where(ends < np.inf, ends, np.nan), shares, Style(_LIFE.colour, (5, 2), 1.2), name)
            )
    end = Series(
        "line",
        np.full(2, result.oldest_age),
        np.array([0.0, 100.0]),
        Style(dashes=(4, 3), width=1.0),
        "The readings end",
    )
    return Chart("Share failed", x, Axis("Failed (%)", 0, 100), (*series, end))


def _residuals(data: Data, result: Degradation) -> Chart:
    courses, fit = result.courses, result.fit
    readings, residuals, about = courses.readings, courses.own_lines[2], "each item's own line"
    times, title = readings.times, "Time"
    if fit and not readings.are_repeated:
        times, title = result.ages, "Time in use" if result.design else "Time"
        residuals, about = courses.y - fit.model.typical_y(fit.point, np.maximum(times, 1e-300)), "the fitted path"
    x = padded(titled(title, result.unit), times, LOG if courses.path.logs_time else LINEAR)
    y = padded(f"Residual{' of the log' * courses.path.logs_value}", residuals)
    series = (level(0.0, x), *_series(data, readings, times, residuals, _groups(result, readings.items)))
    return Chart("Residuals", x, y, series, f"About {about}. A bend that they share means that the path is wrong.")

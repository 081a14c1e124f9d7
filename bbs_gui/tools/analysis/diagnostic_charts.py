"""Charts that check a fit: residuals, the units' histories, and the likelihood around its maximum."""

from typing import Literal

import numpy as np

from bbs_engine.inference import empirical, profiles
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import titled

from ...findings.chart import Axis, Chart, Series, Style, model_style, numbered_style, padded, rule, thinned
from ...findings.contours import region_outline
from ...findings.scales import COUNTING, LINEAR, LOG
from .subject import Subject

_MOST_EVENT_ROWS = 120


def _no_fit(subject: Subject, title: str) -> Chart:
    return Chart.empty(title, f"{subject.fit.name}: {subject.fit.message}")


def _against_diagonal(title: str, x: Axis, y: Axis, points: Series, remark: str) -> Chart:
    ends = (max(x.low, y.low), min(x.high, y.high))
    return Chart(title, x, y, (rule(ends, ends, "Perfect fit"), points), remark)


def quantiles(subject: Subject) -> Chart:
    fit, unit = subject.fit, subject.analysis.unit
    if fit.distribution is None:
        return _no_fit(subject, "Q-Q plot")
    positions = empirical.plotting_positions(subject.data)
    positions = positions.select(thinned(len(positions.times)))
    expected = empirical.quantile_pairs(fit, positions)
    scale = LOG if subject.options.log_time else LINEAR
    points = Series(
        "dots", expected, positions.times, model_style(fit.model), fit.name, rows=subject.rows.select(positions.indexes)
    )
    x, y = (
        padded(titled(f"{fit.name} quantile", unit), expected, scale),
        padded(titled("Observed time", unit), positions.times, scale),
    )
    return _against_diagonal(
        "Q-Q plot", x, y, points, "Points near the line mean that the model puts the failures where they were."
    )


def residuals(subject: Subject) -> Chart:
    fit = subject.fit
    if fit.distribution is None:
        return _no_fit(subject, "Cox-Snell residuals")
    residual_times, hazard = empirical.cox_snell(fit)
    kept = thinned(len(residual_times))
    points = Series("dots", residual_times[kept], hazard[kept], model_style(fit.model), fit.name)
    x, y = (
        padded("Cox-Snell residual", np.append(residual_times, 0)),
        padded("Cumulative hazard of residuals", np.append(hazard, 0)),
    )
    return _against_diagonal(
        "Cox-Snell residuals", x, y, points, "Points near the line mean a good fit. The last few always scatter."
    )


def _segments(starts: Array, ends: Array, heights: Array, style: Style, name: str) -> Series:
    gaps = np.full(len(starts), np.nan)
    return Series(
        "line",
        np.column_stack([starts, ends, gaps]).ravel(),
        np.column_stack([heights, heights, gaps]).ravel(),
        style,
        name,
    )


def events(subject: Subject) -> Chart:
    everything = subject.data
    order = np.argsort(everything.last_seen, kind="stable")
    places = np.unique(np.linspace(0, len(order) - 1, _MOST_EVENT_ROWS).astype(int))
    data, rows, heights = everything.select(order[places]), subject.rows.select(order[places]), places + 1.0
    axis = subject.time_axis()
    axis = axis if subject.options.log_time else Axis(axis.title, 0.0, axis.high)
    inspected = data.is_interval | data.is_left_censored
    began, sound_until = np.maximum(data.entry, axis.low), np.maximum(np.maximum(data.lower, data.entry), axis.low)
    failure, running = numbered_style(0).colour, numbered_style(1).colour
    series = (
        _segments(began, sound_until, heights, Style(width=1.0, opacity=0.45), "Watched and sound"),
        _segments(
            sound_until[inspected],
            data.upper[inspected],
            heights[inspected],
            Style(failure, width=3.0),
            "Failed in this interval",
        ),
        Series(
            "crosses",
            data.lower[data.is_exact],
            heights[data.is_exact],
            Style(failure),
            "Failed",
            rows=rows.select(data.is_exact),
        ),
        Series(
            "dots",
            data.lower[data.is_suspended],
            heights[data.is_suspended],
            Style(running, shape="triangle"),
            "Suspended",
            rows=rows.select(data.is_suspended),
        ),
    )
    remarks = [f"{len(places)} of {len(order):,} rows are drawn."] * (len(places) < len(order))
    remarks += ["A row can hold several units."] * bool((everything.counts > 1).any())
    y = Axis("Rows, by time", 0.0, len(order) * 1.02 + 1, COUNTING)
    return Chart("Event plot", axis, y, tuple(s for s in series if len(s.x)), " ".join(remarks))


def delta_profile(subject: Subject) -> Chart:
    title, analysis = "Profile log-likelihood of δ", subject.analysis
    fit = analysis["bbs"].fit if "bbs" in analysis.settings.models else None
    if fit is None or fit.summit is None:
        return Chart.empty(title, f"BBS: {fit.message}" if fit else "Tick BBS in the Models pane to see this plot.")
    profile, confidence = profiles.delta_profile(fit), analysis.settings.confidence
    top = max(profile.logliks.max(), fit.loglik)
    cut = (fit.loglik if fit.on_grid else top) - confidence.drop(fit)
    y = padded(
        "Log-likelihood",
        np.array([top, min(max(profile.logliks.min(), top - 12 * (top - cut)), cut - 0.5)]),
        margin=0.05,
    )
    visible = profile.deltas[profile.logliks > y.low]
    x = padded("Asymmetry δ", np.clip([visible.min() - 2, visible.max() + 2], *profile.deltas[[0, -1]]), margin=0.02)
    style = model_style("bbs", selected=True)
    series = [
        Series("line", profile.deltas, profile.logliks, style, "Best fit at each δ"),
        Series(
            "dots",
            profile.deltas[profile.on_grid],
            profile.logliks[profile.on_grid],
            Style(),
            "Whole numbers",
        ),
        rule((x.low, x.high), (cut, cut), f"{confidence.percent} cut-off"),
    ]
    if fit.params:
        series.append(
            Series(
                "rings",
                np.array([fit.params["delta"]]),
                np.array([fit.loglik]),
                Style(numbered_style(1).colour),
                "This fit",
            )
        )
    return Chart(title, x, y, tuple(series), "The data allow every δ at which the curve is above the cut-off.")


def contour(subject: Subject) -> Chart:
    fit, title = subject.fit, "Likelihood contours"
    free = {p.key: p for p in fit.family.parameters if p.key not in (fit.relaxed or fit).fixed}
    keys = subject.options.contour if len(free.keys() & subject.options.contour) == 2 else tuple(free)[:2]
    surface = (
        profiles.likelihood_surface(fit, (keys[0], keys[1]), 45 if len(free) > 2 else 101)
        if len(keys) == 2 and fit.status == "ok"
        else None
    )
    if surface is None:
        return Chart.empty(title, "Contours need an ordinary maximum-likelihood fit with two or more free parameters.")
    axes = []
    for key, values in zip(keys, (surface.x, surface.y), strict=True):
        scale = LOG if free[key].link == "log" and values[-1] > 6 * values[0] else LINEAR
        axes.append(
            Axis(
                titled(free[key].label, subject.analysis.unit if free[key].dimension == "time" else ""),
                values[0],
                values[-1],
                scale,
            )
        )
    series = []
    for index, level in enumerate(profiles.CONTOUR_LEVELS):
        x, y = region_outline(surface, level)
        series.append(Series("line", x, y, numbered_style(index, 1.8), f"{level:.0%} joint region"))
    series.append(
        Series(
            "crosses", np.array([fit.params[keys[0]]]), np.array([fit.params[keys[1]]]), Style(), f"{fit.name} estimate"
        )
    )
    return Chart(
        title,
        axes[0],
        axes[1],
        tuple(series),
        "The other parameters are refitted at each point." if len(free) > 2 else "",
    )


def influence(subject: Subject) -> Chart:
    title, units = "Influence of each unit", [unit for unit in subject.influences if unit.displacement < np.inf]
    if not units:
        return Chart.empty(title, "There is no fit to leave a unit out of.")
    data, indexes = subject.data, np.array([unit.index for unit in units])
    times, heights = data.last_seen[indexes], np.array([unit.displacement for unit in units])
    series = [
        Series(kind, times[rows], heights[rows], Style(), name, rows=subject.rows.select(indexes[rows]))
        for kind, name, rows in _by_status(data.is_suspended[indexes])
        if rows.any()
    ]
    x = padded(titled("Time", subject.analysis.unit), times, LOG if subject.options.log_time else LINEAR)
    remark = "How far the model moves when one unit is left out. Above 1, it moves by a standard error."
    return Chart(title, x, padded("Likelihood displacement", np.append(heights, [0, 1])), tuple(series), remark)


def _by_status(suspended: Array) -> list[tuple[Literal["dots", "crosses"], str, Array]]:
    return [("dots", "Failures", ~suspended), ("crosses", "Suspensions", suspended)]

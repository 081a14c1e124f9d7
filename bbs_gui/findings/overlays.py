"""Charts that set several fits side by side: groups, failure modes or stress levels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bbs_engine import Distribution, Estimate, LifeData
from bbs_engine.inference import empirical
from bbs_engine.inference.nonparametric import survival_steps
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import titled

from .chart import Axis, Chart, Series, Style, padded, thinned
from .scales import LOG, PAPERS, named_scale

MOST_CURVES = 13


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    style: Style
    distribution: Distribution | None
    data: LifeData | None = None


def _times(curves: Sequence[Curve], unit: str, logarithmic: bool) -> tuple[Axis, Array]:
    spans = [c.data.span if c.data else c.distribution.ppf([0.01, 0.6]) for c in curves if c.data or c.distribution]  # type: ignore[union-attr]
    ends = np.array(spans, float).ravel()
    axis = padded(titled("Time", unit), ends[(ends > 0) & (ends < np.inf)], LOG, 0.06)
    axis = axis if logarithmic else Axis(axis.title, 0.0, 1.05 * ends[ends < np.inf].max())
    return axis, axis.scale.back(np.linspace(*axis.ends, 240)[1:])


def _lines(curves: Sequence[Curve], method: str, times: Array) -> list[Series]:
    return [
        Series("line", times, getattr(c.distribution, method)(times), c.style, c.name) for c in curves if c.distribution
    ]


def _remark(curves: Sequence[Curve]) -> str:
    return f"The first {MOST_CURVES} of {len(curves)} are drawn." if len(curves) > MOST_CURVES else ""


def probability(curves: Sequence[Curve], unit: str, model: str) -> Chart:
    """On the paper that suits `model`."""
    name, _, percents = PAPERS["lognormal" if model in ("lognormal", "bs") else "weibull"]
    shown = curves[:MOST_CURVES]
    axis, times = _times(shown, unit, logarithmic=True)
    points = []
    for curve in shown:
        if curve.data and curve.data.failed_units:
            positions = empirical.plotting_positions(curve.data)
            kept, label = thinned(len(positions.times), 300), "" if curve.distribution else curve.name
            points.append(
                Series(
                    "dots", positions.times[kept], positions.failed[kept], curve.style, label, rows=positions.rows[kept]
                )
            )
    y = padded("Failed (%)", np.concatenate([[0.05, 0.65], *(dots.y for dots in points)]), percents, 0.08)
    return Chart(
        f"{name} probability plot", axis, y, (*_lines(shown, "cdf", times), *points), _remark(curves), ruled=True
    )


def curves_of(curves: Sequence[Curve], unit: str, method: str) -> Chart:
    """`method` is "pdf", "hazard" or "sf"."""
    title, shown = {"pdf": "Density", "hazard": "Hazard", "sf": "Reliability"}[method], curves[:MOST_CURVES]
    axis, times = _times(shown, unit, logarithmic=False)
    series = _lines(shown, method, times)
    if method == "sf":
        for curve in (curve for curve in shown if curve.data and curve.data.failed_units):
            assert curve.data is not None
            seen = times[times <= curve.data.span[1]]
            series.append(
                Series("line", seen, survival_steps(curve.data).sf(seen), Style(curve.style.colour, width=0.8))
            )
        return Chart(
            title, axis, padded(title, np.concatenate([[1.0], *(s.y for s in series)])), tuple(series), _remark(curves)
        )
    alive = [(times > times[5]) & (c.distribution.sf(times) > 0.02) for c in shown if c.distribution]
    top = max(
        (np.max(s.y[rows & np.isfinite(s.y)], initial=0.0) for s, rows in zip(series, alive, strict=True)), default=0
    )
    return Chart(title, axis, Axis(title, 0.0, 1.08 * top or 1.0), tuple(series), _remark(curves))


def three_views(curves: Sequence[Curve], unit: str) -> list[Chart]:
    return [curves_of(curves, unit, method) for method in ("pdf", "hazard", "sf")]


def intervals(title: str, axis_title: str, estimates: Mapping[str, Estimate], styles: Sequence[Style]) -> Chart:
    """A row for each name: its estimate as a dot on a line between its bounds."""
    values = np.array([[e.value, e.lower, e.upper] for e in estimates.values()])
    x, series = padded(axis_title, values.ravel(), LOG, 0.08), []
    for place, ((value, lower, upper), style) in enumerate(zip(values, styles, strict=True)):
        height = float(len(values) - 1 - place)
        ends = np.array([lower if lower > 0 else x.low, upper if upper < np.inf else x.high]) + 0 * value
        series.append(Series("line", ends, np.full(2, height), Style(style.colour, width=2.4)))
        series.append(Series("dots", np.array([value]), np.array([height]), Style()))
    return Chart(title, x, Axis("", -0.6, len(values) - 0.4, named_scale(list(estimates)[::-1])), tuple(series))

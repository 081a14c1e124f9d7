"""The leading parts of a fleet, drawn."""

from dataclasses import replace

import numpy as np

from bbs_engine.parts.screen import Part, Screen
from bbs_engine.wording import percent, titled, with_unit

from ...findings import overlays
from ...findings.chart import ALERT, Axis, Chart, Series, Style, numbered_style, padded
from ...findings.findings import Plot
from ...findings.origin import Origin
from ...findings.scales import LOG, named_scale

_MOST_DRAWN, _SMALL_PLOTS = 8, 4
# The colour of each finding. Any other part is grey.
_FINDINGS = {"Wear-out": 0, "Early failures": 1, "Two peaks": 2}
_PLAIN = "Nothing established"


def plots_of(screen: Screen, origin: Origin, plotted: str) -> list[Plot]:
    return [
        Plot("ranking", "Pareto chart and B10", lambda: [_pareto(screen), _b10(screen)]),
        Plot("probability", "Probability plots", lambda: _probability(screen, origin, plotted)),
    ]


def _kind(part: Part) -> str:
    by_trend = {"wear_out": "Wear-out", "early_failures": "Early failures"}
    return "Two peaks" if part.peaks == "two" else by_trend.get(part.ageing, _PLAIN)


def _style(part: Part) -> Style:
    kind = _kind(part)
    return Style(numbered_style(_FINDINGS[kind]).colour if kind in _FINDINGS else "#A0A0A0")


def _names(parts: list[Part]) -> Axis:
    return Axis("", -0.6, len(parts) - 0.4, named_scale([part.name for part in parts]))


def _pareto(screen: Screen) -> Chart:
    total, parts = sum(part.burden for part in screen.parts), screen.parts[:_MOST_DRAWN][::-1]
    if not total > 0:
        return Chart.empty("Pareto chart", "No failures are forecast.")
    series, ends = [], [0.0]
    for place, part in enumerate(parts):
        top, bottom = np.full(2, place + 0.35), np.full(2, place - 0.35)
        series.append(Series("area", np.array([0.0, part.burden]), top, _style(part), _kind(part), bottom))
        interval = part.cost if screen.has_costs else part.coming_failures
        reach = np.nan_to_num([interval.lower, interval.upper], nan=part.burden)
        series.append(Series("line", reach, np.full(2, float(place)), Style(width=1.2), "Prediction interval"))
        ends.append(max(reach[1], part.burden))
    what = "Cost" if screen.has_costs else "Failures"
    x = Axis(f"{what} expected in the next {with_unit(screen.horizon, screen.unit, 6)}", 0.0, 1.04 * max(ends))
    share = percent(min(sum(part.burden for part in parts) / total, 1.0))
    remark = f"The first {len(parts)} of {len(screen.parts):,} parts hold {share} of the total."
    return Chart("Pareto chart", x, _names(parts), tuple(series), remark if len(parts) < len(screen.parts) else "")


def _b10(screen: Screen) -> Chart:
    parts, requirement = screen.parts[:_MOST_DRAWN], screen.settings.requirement
    values = np.array([[part.b10.value, part.b10.lower, part.b10.upper] for part in parts])
    if not np.isfinite(values).any():
        return Chart.empty("B10 life", "No part has a B10.")
    required = [requirement.life] if requirement and requirement.percent == 10 else []
    # One part that is hardly known must not squeeze all the others.
    known = np.where(np.isnan(values[:, :1]), values[:, 1:2], values[:, :1])
    x = padded(titled("B10 life", screen.unit), np.append(np.clip(values, known / 100, known * 100), required), LOG)
    series = []
    for place, (part, (value, lower, upper)) in enumerate(zip(parts[::-1], values[::-1], strict=True)):
        if not np.isnan([lower, upper]).all():
            ends = np.clip([x.low if np.isnan(lower) else lower, x.high if np.isnan(upper) else upper], x.low, x.high)
            series.append(Series("line", ends, np.full(2, float(place)), replace(_style(part), width=2.4)))
        series.append(Series("dots", np.array([value]), np.array([float(place)])))
    y = _names(parts[::-1])
    series += [
        Series("line", np.full(2, life), np.array([y.low, y.high]), Style(ALERT), "Required") for life in required
    ]
    return Chart(f"B10 life, with {screen.settings.confidence.percent} bounds", x, y, tuple(series))


def _probability(screen: Screen, origin: Origin, plotted: str) -> list[Chart]:
    """Of the chosen part, if any, and of the leading ones."""
    failing = sorted((part for part in screen.parts if part.lives.failed_units), key=lambda part: part.name != plotted)
    charts = []
    for part in failing[:_SMALL_PLOTS]:
        fitted = part.fit.distribution if part.fit else None
        curve = overlays.Curve(_kind(part), _style(part), fitted, part.lives, origin)
        chart = overlays.probability([curve], screen.unit, "weibull", with_left_out=False)
        charts.append(replace(chart, title=part.name, box=tuple(line.partition(": ")[2] for line in chart.box)))
    return charts or [Chart.empty("Probability plots", "No unit has failed.")]

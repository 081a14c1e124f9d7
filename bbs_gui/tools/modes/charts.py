"""The failure modes, drawn together."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bbs_engine.comparison.modes import ModeAnalysis
from bbs_engine.comparison.system import incidence, log_survival
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import titled

from ...findings import overlays
from ...findings.chart import Axis, Chart, Series, Style, curve, numbered_style, padded, thinned
from ...findings.findings import Plot
from ...findings.origin import Origin
from ...findings.overlays import Curve
from ...findings.scales import COUNTING, named_scale


def plots_of(analysis: ModeAnalysis, origin: Origin) -> list[Plot]:
    curves = [
        Curve(
            name,
            numbered_style(index, 2.0),
            result.fit.distribution if name in analysis.fitted else None,
            analysis.lives_of(name) if name in analysis.fitted or not analysis.where else None,
            origin,
        )
        for index, (name, result) in enumerate(analysis.results.items())
    ]
    shares = Plot(
        "shares", "Shares and Pareto chart", lambda: [_incidence(analysis, curves), _pareto(analysis, curves)]
    )
    if not any(mode.data for mode in curves):
        return [shares]
    return [
        Plot("probability", "Probability plot", lambda: [_probability(analysis, curves)]),
        shares,
        *overlays.three_views(curves, analysis.unit, in_report=False),
    ]


def _probability(analysis: ModeAnalysis, curves: Sequence[Curve]) -> Chart:
    chart = overlays.probability(curves, analysis.unit, "weibull")
    if len(fitted := [mode.distribution for mode in curves if mode.distribution]) < 2:
        return chart
    times = np.geomspace(chart.x.low, chart.x.high, 200)
    system = curve(lambda ages: -np.expm1(log_survival(fitted, ages)), times, Style(width=2.6), "All modes together")
    moved = f", with its failures moved to what they amount to {analysis.where}" if analysis.where else ""
    remark = f"Each mode as if it acted alone{moved}. {chart.remark}".strip()
    return replace(chart, series=(*chart.series, system), remark=remark)


def _incidence(analysis: ModeAnalysis, curves: Sequence[Curve]) -> Chart:
    x = Axis(titled("Time", analysis.unit), 0.0, 1.1 * analysis.oldest_age)
    times, fitted = np.linspace(0, x.high, 200), [mode for mode in curves if mode.distribution]
    shares: Array = (
        incidence([mode.distribution for mode in fitted if mode.distribution], times) if fitted else np.empty((0, 0))
    )
    series = [
        Series("line", times, 100 * incidence_curve, mode.style, mode.name)
        for mode, incidence_curve in zip(fitted, shares, strict=True)
    ]
    if observed := analysis.modes.observed:
        kept = thinned(len(observed.times), 400)
        for index, mode in enumerate(curves):
            steps = np.repeat(np.append(0.0, 100 * observed.curve(index)[kept]), 2)
            ages = np.concatenate([[0.0], np.repeat(observed.times[kept], 2), [analysis.modes.data.span[1]]])
            series.append(Series("line", ages, steps, Style(mode.style.colour, width=0.9)))
    y = padded("Units lost to the mode (%)", np.concatenate([[0.0], *(line.y for line in series)]))
    remark = "The steps are Aalen-Johansen estimates, which need no model." if observed else ""
    return Chart(f"Shares over time {analysis.where}".strip(), x, y, tuple(series), remark)


def _pareto(analysis: ModeAnalysis, curves: Sequence[Curve]) -> Chart:
    counts = {mode: analysis.results[mode.name].fit.data.failed_units for mode in curves}
    ranked = sorted(counts, key=counts.__getitem__)[-overlays.MOST_CURVES :]
    series = tuple(
        Series(
            "area",
            np.array([0.0, counts[mode]]),
            np.full(2, place + 0.35),
            Style(mode.style.colour),
            base=np.full(2, place - 0.35),
        )
        for place, mode in enumerate(ranked)
    )
    y = Axis("", -0.6, len(ranked) - 0.4, named_scale([mode.name for mode in ranked]))
    return Chart("Pareto chart", Axis("Failures", 0.0, 1.08 * max(counts.values()), COUNTING), y, series)

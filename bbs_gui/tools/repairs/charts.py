"""The plots of a history of repairs."""

from dataclasses import replace
from functools import partial

import numpy as np

from bbs_engine import Confidence
from bbs_engine.numerics.arrays import Array
from bbs_engine.repairs.analysis import RepairAnalysis
from bbs_engine.repairs.fitting import RepairFit
from bbs_engine.repairs.groups import RepairGroups
from bbs_engine.repairs.mcf import MeanCumulative
from bbs_engine.wording import titled, with_unit

from ...findings import overlays
from ...findings.chart import (
    ALERT,
    Axis,
    Chart,
    Reading,
    Rows,
    Series,
    Style,
    curve,
    numbered_style,
    padded,
    rule,
    thinned,
)
from ...findings.findings import Plot
from ...findings.scales import LOG, named_scale
from .subject import Subject

_MOST_SYSTEMS, _MOST_RANKED = 30, 15
_OBSERVED, _FITTED = numbered_style(1, 2.0), numbered_style(0, 2.2)


def plots_of(subject: Subject) -> list[Plot]:
    analysis, groups = subject.analysis, subject.groups
    plots = [
        *([Plot("groups", "Groups", lambda: [_groups(analysis, groups)])] if groups else []),
        Plot("mcf", "Mean cumulative function", lambda: [_mcf(analysis, analysis.mcf)], beside=bool(groups)),
        Plot("events", "Event plot", lambda: [_events(subject)], beside=True),
        Plot("duane", "Duane plot", lambda: [_duane(analysis)], beside=True),
    ]
    if costs := analysis.cost_mcf:
        plots.append(Plot("cost", "Cumulative cost", lambda: [_mcf(analysis, costs)], beside=True))
    if analysis.systems_differ:
        plots.append(Plot("systems", "Bad actors", lambda: [_bad_actors(analysis)], beside=True))
    return plots


def _age_axis(analysis: RepairAnalysis) -> Axis:
    return Axis(titled("Age", analysis.unit), 0.0, 1.03 * float(analysis.histories.ends.max()))


def _steps(mcf: MeanCumulative, confidence: Confidence, style: Style, name: str) -> list[Series]:
    kept = thinned(len(mcf.ages), 600)
    ages = np.concatenate([[0.0], np.repeat(mcf.ages[kept], 2), [mcf.histories.ends.max()]])
    values, lower, upper = (np.repeat(np.append(0.0, each[kept]), 2) for each in (mcf.values, *mcf.bounds(confidence)))
    known = np.isfinite(lower + upper)
    band = Series("area", ages[known], upper[known], Style(style.colour, opacity=0.16), base=lower[known])
    return [*[band] * (mcf.histories.systems > 1), Series("line", ages, values, style, name)]


def _amounts(title: str, series: list[Series]) -> Axis:
    """Wide bounds at the oldest ages must not flatten the curves."""
    lines, bands = (np.concatenate([[0.0], *(s.y for s in series if s.kind == kind)]) for kind in ("line", "area"))
    top = lines[np.isfinite(lines)].max()
    return Axis(title, 0.0, 1.05 * float(np.clip(bands.max(), top, 1.7 * top)) or 1.0)


def _expected(fit: RepairFit, ages: Array) -> Array:
    return fit.process.expected(fit.point[None], 0 * ages, np.maximum(ages, 0) / fit.process.reference)[0]


def _mcf(analysis: RepairAnalysis, mcf: MeanCumulative) -> Chart:
    x, confidence, what = _age_axis(analysis), analysis.confidence, "Cost" if mcf.of_costs else "Repairs"
    series = _steps(mcf, confidence, _OBSERVED, "Observed")
    fit = analysis.fits.get(analysis.recommended or "")
    if fit and not mcf.of_costs and not fit.model.startswith("kijima") and not analysis.histories.starts.all():
        series.append(curve(partial(_expected, fit), np.linspace(0, x.high, 200), _FITTED, fit.name))

    def probe(age: float) -> Reading:
        (reading,) = mcf.at(np.array([age]), confidence)
        lines = (
            f"Age {with_unit(age, analysis.unit)}",
            f"{what} a system: {reading.estimate.words()}",
            f"Watched: {reading.at_risk:,}",
        )
        return Reading(age, reading.estimate.value, lines)

    is_fleet = analysis.histories.systems > 1
    remark = "A curve that bends upwards means that repairs come ever faster." * (not mcf.of_costs)
    remark += f" The band has {confidence.percent} confidence at each age." * is_fleet
    title = "Mean cumulative cost" if mcf.of_costs else "Mean cumulative function"
    return Chart(
        title, x, _amounts(f"{what}{' a system' * is_fleet} so far", series), tuple(series), remark.strip(), probe=probe
    )


def _groups(analysis: RepairAnalysis, groups: RepairGroups) -> Chart:
    shown = list(groups.each.items())[: overlays.MOST_CURVES]
    each = [
        _steps(mcf, analysis.confidence, numbered_style(index, 2.0), name) for index, (name, mcf) in enumerate(shown)
    ]
    series = [part for parts in each for part in (parts if len(shown) <= 3 else parts[-1:])]
    remark = f"The first {len(shown)} of {len(groups.each)} are drawn." * (len(shown) < len(groups.each))
    y = _amounts("Repairs a system so far", series)
    return Chart(f"Mean cumulative function by {groups.column}", _age_axis(analysis), y, tuple(series), remark)


def _events(subject: Subject) -> Chart:
    analysis, data = subject.analysis, subject.data
    histories = analysis.histories
    busiest = np.argsort(-histories.repairs_of_each, kind="stable")[:_MOST_SYSTEMS]
    shown = busiest[np.argsort(-histories.ends[busiest], kind="stable")]
    heights = np.full(histories.systems, np.nan)
    heights[shown] = np.arange(len(shown))
    breaks = np.full(len(shown), np.nan)
    spans = (
        np.column_stack([*ends, breaks]).ravel()
        for ends in ((histories.starts[shown], histories.ends[shown]), (heights[shown],) * 2)
    )
    events = np.flatnonzero(~np.isnan(heights[histories.owners]))
    events = events[thinned(len(events), 4000)]
    rows = Rows(data.data_set.id, data.extraction.indexes, histories.rows).select(events)
    retired = shown[histories.is_retired[shown]]
    series = (
        Series("line", next(spans), next(spans), Style(opacity=0.45), "Watched"),
        Series("dots", histories.ages[events], heights[histories.owners[events]], _FITTED, "Repair", rows=rows),
        *[Series("crosses", histories.ends[retired], heights[retired], Style(), "Retired")] * bool(len(retired)),
    )
    y = Axis("", -0.7, len(shown) - 0.3, named_scale([histories.names[system] for system in shown]))
    remark = f"These are the {len(shown)} of {histories.systems:,} systems with most repairs." * (
        len(shown) < histories.systems
    )
    return Chart("Event plot", _age_axis(analysis), y, series, remark)


def _duane(analysis: RepairAnalysis) -> Chart:
    mcf, fit = analysis.mcf, analysis.power_law
    if not len(mcf.ages) or analysis.histories.starts.all():
        return Chart.empty("Duane plot", "It needs repairs, and a system that was watched from new.")
    kept = thinned(len(mcf.ages))
    x = padded(titled("Age", analysis.unit), np.append(mcf.ages[0], analysis.histories.ends.max()), LOG)
    series = [Series("dots", mcf.ages[kept], (mcf.ages / mcf.values)[kept], _OBSERVED, "Observed")]
    if fit.status == "ok":
        ages, shape = np.geomspace(x.low, x.high, 50), np.exp(fit.point[1])
        series.append(curve(lambda t: t / _expected(fit, t), ages, _FITTED, "Power law"))
        series.append(
            curve(lambda t: t / _expected(fit, t) / shape, ages, Style(_FITTED.colour, (5, 2)), "MTBF at that age")
        )
    y = padded(titled("Cumulative MTBF", analysis.unit), np.concatenate([each.y for each in series]), LOG)
    return Chart(
        "Duane plot",
        x,
        y,
        tuple(series),
        "Under the power law the points follow a line, whose slope is the growth rate.",
        ruled=True,
    )


def _bad_actors(analysis: RepairAnalysis) -> Chart:
    rates = {name: estimate for name, (estimate, _) in analysis.multipliers.items()}
    worst, bad = sorted(rates, key=lambda name: -rates[name].value)[:_MOST_RANKED], set(analysis.bad_actors)
    styles = [Style(ALERT if name in bad else _OBSERVED.colour) for name in worst]
    chart = overlays.intervals("Bad actors", "Times the fleet's rate", {name: rates[name] for name in worst}, styles)
    fleet = rule((1.0, 1.0), (chart.y.low, chart.y.high), "The fleet")
    return replace(
        chart,
        series=(*chart.series, fleet),
        remark=f"The worst {len(worst)} of {len(rates):,} systems. Red ones are surely above the fleet.",
    )

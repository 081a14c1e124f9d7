"""The fitted curves over what the data alone say."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import special

from bbs_engine import Distribution, Quantity
from bbs_engine.inference import empirical
from bbs_engine.inference.nonparametric import survival_steps
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import titled

from ...findings.chart import Axis, Chart, Series, Style, bars, padded, thinned
from ...findings.scales import LINEAR
from .subject import Subject


def _ceiling(subject: Subject, edges: Array, heights: Array, curves: list[Series]) -> float:
    """Room for the data and for the curves' peaks, but not for a curve that shoots off or a bar of one or two
    failures.
    """
    data = subject.data
    failures = np.bincount(np.searchsorted(edges, data.upper), data.counts, len(edges) + 1)[1:-1]
    observed = np.nanmax(heights[failures >= min(3, failures.max(initial=0))], initial=0.0)
    first, last = subject.data.span
    peaks = [np.nanmax(c.y[(c.x >= first) & (c.x <= last) & np.isfinite(c.y)], initial=0.0) for c in curves]
    tallest = max(peaks, default=0.0)
    return 1.08 * (min(max(observed, tallest), (1.8 if data.failed_units > 50 else 8) * observed) or tallest or 1.0)


def conditional_remark(subject: Subject) -> str:
    origin = subject.data.entry.min()
    return f" The estimate from the data is for units that reached age {origin:g}." if origin > 0 else ""


def density(subject: Subject) -> Chart:
    axis, data = subject.time_axis(), subject.data
    times, edges = subject.times(axis), empirical.bin_edges(data, subject.options.bins, subject.options.log_time)
    heights = empirical.histogram(data, edges)
    if axis.scale is LINEAR:
        axis = replace(axis, low=min(axis.low, edges[0]), high=max(axis.high, edges[-1]))
        times = subject.times(axis)
    curves = subject.curves(Distribution.pdf, times)
    series = (
        *bars(edges, heights, "Histogram"),
        *subject.parts(Distribution.pdf, times),
        *curves,
        *subject.marks(Distribution.pdf, 0.0),
        *subject.rug(),
    )
    y = Axis(
        titled("Density", Quantity("hazard").unit(subject.analysis.unit)),
        0.0,
        _ceiling(subject, edges, heights, curves),
    )
    remark = (
        ""
        if data.is_exact.all() and not data.has_entry
        else f"The histogram is built from the {survival_steps(data).name} estimate, so it allows for censoring."
    )
    chart = Chart("Density", axis, y, series, remark + conditional_remark(subject))
    return subject.finished(chart, Distribution.pdf, y.title)


def _step_series(subject: Subject, shown_as: Callable[[Array], Array], axis: Axis, with_band: bool) -> list[Series]:
    """The nonparametric estimate, and its bounds, with survival turned into `shown_as`."""
    steps = survival_steps(subject.data)
    kept = thinned(len(steps.ends), 500)
    x = np.concatenate(
        [[max(axis.low, steps.origin)], np.column_stack([steps.starts, steps.ends])[kept].ravel(), [steps.horizon]]
    )
    x = np.maximum(x, axis.low)

    def path(levels: Array, first: float) -> Array:
        with np.errstate(all="ignore"):
            return shown_as(np.repeat(np.concatenate([[first], levels[kept]]), 2))

    series = [Series("line", x, path(steps.survival, 1.0), Style(), steps.name)]
    confidence = subject.analysis.settings.confidence
    if with_band:
        low, high = steps.band(float(special.ndtri((1 + confidence.level) / 2)))
        dotted, name = Style(dashes=(1, 2), width=1.0, opacity=0.7), f"Its {confidence.percent} bounds"
        if np.isfinite(low).any():
            series += [Series("line", x, path(ends, np.nan), dotted, name) for ends in (low, high)]
    return series


def _from_survival(
    subject: Subject, title: str, shown_as: Callable[[Array], Array], curve: Callable[[Distribution, Array], Array]
) -> Chart:
    axis = subject.time_axis()
    times = subject.times(axis)
    observed = _step_series(subject, shown_as, axis, subject.options.bands)
    curves = subject.curves(curve, times)
    chosen = [c.y[c.x <= subject.data.span[1]] for c in curves if c.name.startswith(subject.fit.name)][:1]
    seen = np.concatenate([s.y for s in observed] + chosen)
    y = padded(title, np.append(seen, shown_as(np.ones(1))), margin=0.03)
    marks = subject.marks(curve, y.low)
    if marks:
        y = padded(
            title, np.concatenate([seen, shown_as(np.ones(1)), *(m.y for m in marks if m.kind == "rings")]), margin=0.03
        )
        marks = subject.marks(curve, y.low)
    parts = [] if title == "Cumulative hazard" else subject.parts(curve, times)
    band = subject.band("unreliability", times, lambda failed: shown_as(1 - failed))
    series = (*band, *observed, *parts, *curves, *marks, *subject.rug())
    chart = Chart(title, axis, y, series, conditional_remark(subject).strip())
    return subject.finished(chart, curve, "" if title == "Unreliability" else title)


def survival(subject: Subject) -> Chart:
    return replace(
        _from_survival(subject, "Reliability", np.positive, lambda d, t: d.sf(t)), title="Survival (reliability)"
    )


def unreliability(subject: Subject) -> Chart:
    return _from_survival(subject, "Unreliability", lambda s: 1 - s, Distribution.cdf)


def cumulative_hazard(subject: Subject) -> Chart:
    return _from_survival(
        subject, "Cumulative hazard", lambda s: np.where(s > 1e-9, -np.log(s), np.nan), Distribution.cumulative_hazard
    )


def hazard(subject: Subject) -> Chart:
    axis = subject.time_axis()
    times, edges = (
        subject.times(axis),
        empirical.bin_edges(subject.data, subject.options.bins, subject.options.log_time),
    )
    rates = empirical.binned_hazard(subject.data, edges)
    curves = subject.curves(Distribution.hazard, times)
    band = subject.band("hazard", times)
    y = Axis(
        titled("Hazard", Quantity("hazard").unit(subject.analysis.unit)),
        0.0,
        _ceiling(subject, edges, rates, [*curves, *(replace(area, y=0.8 * area.y) for area in band)]),
    )
    series = (
        *bars(edges, rates, "Observed rate"),
        *band,
        *curves,
        *subject.marks(Distribution.hazard, 0.0),
        *subject.rug(),
    )
    chart = Chart(
        "Hazard", axis, y, series, "The bars are failures per unit of time at risk. Late ones rest on few units."
    )
    return subject.finished(chart, Distribution.hazard, y.title)

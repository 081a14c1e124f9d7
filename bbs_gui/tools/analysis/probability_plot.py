"""The probability plot, which must stand alone on a slide: it carries the model, the answer and the requirement."""

from dataclasses import replace

import numpy as np

from bbs_engine import Distribution, Quantity, Weibull
from bbs_engine.inference import empirical
from bbs_engine.numerics.arrays import Array
from bbs_engine.verdict import first_quantities
from bbs_engine.wording import titled

from ...findings.chart import Axis, Chart, Series, Style, curve, level, model_style, padded, thinned
from ...findings.origin import hollow_points
from ...findings.scales import LINEAR, LOG, PAPERS, Scale, fatigue_scale
from .life_charts import conditional_remark
from .subject import REQUIRED, Subject

_CHARACTERISTIC = -np.expm1(-1.0)
_LEGEND = (1.0, 0.93)  # in the corner that a rising line leaves empty, above the suspensions


def probability_plot(subject: Subject) -> Chart:
    fit = subject.fit
    paper = subject.options.paper or (fit.model if fit.model in ("lognormal", "normal") else "weibull")
    name, time_scale, percent_scale = PAPERS[paper]
    positions, marks = empirical.plotting_positions(subject.data), [*_answers(subject), *_requirement(subject)]
    points, left_out = _points(subject, positions), subject.origin.left_out
    suspensions = subject.rug(with_failures=False)
    extremes = [dots.x[[0, -1]] for dots in points] or [np.array([subject.data.span[1] / 10])]
    reached = np.concatenate(
        [*extremes, [subject.data.span[1]], left_out[0].span if left_out else [], *(mark.x for mark in marks)]
    )
    axis = _time_axis(subject, paper, time_scale, reached[(reached > 0) & (reached < np.inf)])
    times, ranked = subject.times(axis), _rank_bounds(subject, positions)
    heights = np.concatenate([*(each.y for each in (*points, *marks, *ranked)), [0.66]])
    heights = np.append(heights, [line.y[line.x >= reached.min()][0] for line in _weibayes_line(subject, times)])
    y = padded("Failed (%)", np.append(heights, np.nanmin(heights) / 2), percent_scale, 0.06)
    y = replace(y, low=0.0) if paper == "exponential" else y
    series = (
        *subject.band("unreliability", times),
        *([level(_CHARACTERISTIC, axis, "63.2%")] if paper in ("weibull", "exponential") else []),
        *subject.curves(Distribution.cdf, times),
        *_weibayes_line(subject, times),
        *ranked,
        *marks,
        *points,
        *(each.select(each.x >= axis.low) for each in suspensions),
        *subject.influence_marks(lambda indexes: _heights(subject, positions, indexes)),
    )
    remark = f"A {name} life is a straight line here.{conditional_remark(subject)}"
    chart = Chart(f"{name} probability plot", axis, y, series, remark, ruled=True, shows_box=True, legend_place=_LEGEND)
    return subject.finished(chart, Distribution.cdf)


def _points(subject: Subject, positions: empirical.Positions) -> list[Series]:
    style, left_out = Style(opacity=0.8), subject.origin.left_out
    used = Series(
        "dots", positions.times, positions.failed, style, "Failures", rows=subject.rows.select(positions.indexes)
    )
    return [*[used] * bool(len(used.x)), *(hollow_points(subject.data, *left_out, style) if left_out else [])]


def _rank_bounds(subject: Subject, positions: empirical.Positions) -> list[Series]:
    if not (subject.options.rank_bounds and len(positions.times)):
        return []
    confidence, positions = subject.analysis.settings.confidence, positions.select(thinned(len(positions.times), 200))
    source = "ranks" if empirical.has_ranks(subject.data) else "the data alone"
    name, style = f"{confidence.percent} bounds from {source}", Style(dashes=(1, 2), width=1.2)
    bounds = empirical.rank_bounds(subject.data, positions, confidence.level)
    return [Series("line", positions.times, ends, style, name) for ends in bounds]


def _heights(subject: Subject, positions: empirical.Positions, indexes: Array) -> Array:
    """A failure's plotting position. A suspension has none, and is placed level with the failure before it."""
    before = np.maximum(np.searchsorted(positions.times, subject.data.last_seen[indexes], "right") - 1, 0)
    matches = [np.flatnonzero(positions.indexes == index) for index in indexes]
    return positions.failed[
        [match[0] if len(match) == 1 else place for match, place in zip(matches, before, strict=True)]
    ]


def _time_axis(subject: Subject, paper: str, scale: Scale, reached: Array) -> Axis:
    title = titled("Time", subject.analysis.unit)
    if scale is LINEAR:
        return Axis(
            title,
            0.0 if paper == "exponential" or reached.min() < 0.3 * reached.max() else 0.9 * reached.min(),
            1.06 * reached.max(),
        )
    # Room on the left for the box, and for the line to pass below the first failure.
    spread = max(reached.max() / reached.min(), 1.001 if len(reached) > 2 else 10)
    axis = Axis(title, reached.min() / spread**0.22, reached.max() * spread**0.08, LOG)
    if paper != "bs":
        return axis
    median = subject.fit.distribution.median() if subject.fit.distribution else np.inf
    centre = next((fit.params["beta"] for fit in subject.analysis.fits if fit.model == "bs" and fit.params), median)
    return replace(axis, scale=fatigue_scale(centre if 0 < centre < np.inf else 1e3 * subject.data.span[1]))


def _answers(subject: Subject) -> list[Series]:
    """Each kept B-life and reliability, as a bar between its bounds, which are those of the answer above the plot."""
    analysis, series = subject.analysis, []
    quantities = [q for q in first_quantities(analysis.settings) if q.kind in ("b_life", "reliability")]
    for quantity, estimate in zip(quantities, analysis.answer(quantities), strict=True):
        values = np.array([estimate.lower, estimate.value, estimate.upper])
        if quantity.kind == "b_life":
            x, y = values, np.full(3, quantity.at / 100)
        else:
            x, y = np.full(3, quantity.at), 1 - values
        known = (x > 0) & (x < np.inf) & (y > 0) & (y < 1)
        if known.any():
            label = f"{quantity.label(analysis.unit)}: {quantity.spell(estimate, analysis.unit)}"
            series.append(Series("line", x[known], y[known], Style(width=1.6), label))
            series.append(Series("ticks", x[known], y[known], Style()))
    return series


def _requirement(subject: Subject) -> list[Series]:
    requirement = subject.analysis.settings.requirement
    if requirement is None:
        return []
    if requirement.percent is None:
        return [Series("line", np.full(2, requirement.life), np.array([0.05, 0.9]), REQUIRED, "Required mean life")]
    return [
        Series("crosses", np.array([requirement.life]), np.array([requirement.percent / 100]), REQUIRED, "Requirement")
    ]


def _weibayes_line(subject: Subject, times: Array) -> list[Series]:
    if subject.fit.status != "bound_only":
        return []
    (scale,) = subject.analysis.ask("weibull", [Quantity("parameter", parameter="scale")])
    bound, name = (
        Weibull(subject.fit.fixed["shape"], scale.lower),
        f"{subject.analysis.settings.confidence.percent} bound",
    )
    return [curve(bound.cdf, times, model_style("weibull", True), name)]

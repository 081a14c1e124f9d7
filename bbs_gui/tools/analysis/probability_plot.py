"""The probability plot, which must stand alone on a slide: it carries the model, the answer and the requirement."""

from dataclasses import replace

import numpy as np

from bbs_engine import Distribution, Quantity, Weibull
from bbs_engine.inference import empirical
from bbs_engine.numerics.arrays import Array
from bbs_engine.verdict import first_quantities
from bbs_engine.wording import titled, with_unit

from ...findings.chart import Axis, Chart, Series, Style, model_style, padded, rule, thinned
from ...findings.scales import LINEAR, LOG, PAPERS, Scale, fatigue_scale
from .life_charts import conditional_remark
from .subject import REQUIRED, Subject

_CHARACTERISTIC = -np.expm1(-1.0)


def probability_plot(subject: Subject) -> Chart:
    fit = subject.fit
    paper = subject.options.paper or (fit.model if fit.model in ("lognormal", "normal") else "weibull")
    name, time_scale, percent_scale = PAPERS[paper]
    positions = (
        empirical.plotting_positions(subject.data)
        if subject.data.failed_units
        else empirical.Positions(*np.empty((3, 0)))
    )
    kept, marks = thinned(len(positions.times)), [*_answers(subject), *_requirement(subject)]
    earliest = positions.times[:1] if len(kept) else [subject.data.span[1] / 10]
    reached = np.concatenate([earliest, [subject.data.span[1]], *(mark.x for mark in marks)])
    axis = _time_axis(subject, paper, time_scale, reached[(reached > 0) & (reached < np.inf)])
    times = subject.times(axis)
    heights = np.concatenate([positions.failed[kept], *(mark.y for mark in marks), [0.66]])
    heights = np.append(heights, [line.y[line.x >= reached.min()][0] for line in _weibayes_line(subject, times)])
    y = padded("Failed (%)", np.append(heights, heights.min() / 2), percent_scale, 0.06)
    y = replace(y, low=0.0) if paper == "exponential" else y
    points = Series(
        "dots", positions.times[kept], positions.failed[kept], Style(opacity=0.8), "Failures", rows=positions.rows[kept]
    )
    series = (
        *subject.band("unreliability", times),
        *(
            [rule((axis.low, axis.high), (_CHARACTERISTIC,) * 2, "63.2%")]
            if paper in ("weibull", "exponential")
            else []
        ),
        *subject.curves(Distribution.cdf, times),
        *_weibayes_line(subject, times),
        *([points] if len(kept) else []),
        *marks,
        *subject.influence_marks(lambda indexes: _heights(subject, positions, indexes)),
    )
    remark = f"A {name} life is a straight line here.{conditional_remark(subject)}"
    return Chart(f"{name} probability plot", axis, y, series, remark, ruled=True, box=_box(subject))


def _heights(subject: Subject, positions: empirical.Positions, indexes: Array) -> Array:
    """A failure's plotting position. A suspension has none, and is placed level with the failure before it."""
    data = subject.data
    before = np.maximum(np.searchsorted(positions.times, data.last_seen[indexes], "right") - 1, 0)
    matches = [np.flatnonzero(positions.rows == row) for row in data.rows[indexes]]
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
    """Each kept B-life and reliability, as a bar between its bounds.

    For the recommended model these are the answer's, which cover every plausible model. Any other shows its own.
    """
    analysis, series = subject.analysis, []
    quantities = [q for q in first_quantities(analysis.settings) if q.kind in ("b_life", "reliability")]
    is_own = subject.fit.model != analysis.recommended
    answers = analysis.ask(subject.fit.model, quantities) if is_own else analysis.answer(quantities)
    for quantity, estimate in zip(quantities, answers, strict=True):
        values = np.array([estimate.lower, estimate.value, estimate.upper])
        if quantity.kind == "b_life":
            x, y = values, np.full(3, quantity.at / 100)
        else:
            x, y = np.full(3, quantity.at), 1 - values
        known = (x > 0) & (x < np.inf) & (y > 0) & (y < 1)
        if known.any():
            whose = f" by {subject.fit.name} alone" if is_own else ""
            label = f"{quantity.label(analysis.unit)}{whose}: {quantity.spell(estimate, analysis.unit)}"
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
    line = Weibull(subject.fit.fixed["shape"], scale.lower).cdf(times)
    return [
        Series(
            "line", times, line, model_style("weibull", True), f"{subject.analysis.settings.confidence.percent} bound"
        )
    ]


def _box(subject: Subject) -> tuple[str, ...]:
    fit, data = subject.fit, subject.data
    values, lines = fit.params or fit.fixed, []
    for parameter in (parameter for parameter in fit.family.parameters if parameter.key in values):
        spelled = with_unit(values[parameter.key], subject.analysis.unit if parameter.dimension == "time" else "")
        lines.append(f"{parameter.label} = {spelled}{' (held)' * (parameter.key in fit.fixed)}")
    counts = f"{data.failed_units:,} failed, {data.units - data.failed_units:,} suspended"
    return (fit.name + (" (at a limit)" if fit.status == "limit" else ""), *lines, counts)

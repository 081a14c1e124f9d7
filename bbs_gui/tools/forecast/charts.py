"""The failures so far, and those to come."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bbs_engine.data.calendar import month_name
from bbs_engine.numerics.arrays import Array
from bbs_engine.tools.forecast import Forecast
from bbs_engine.wording import titled, with_unit

from ...findings.chart import Axis, Chart, Series, Style, bars, model_style
from ...findings.scales import named_scale


def time_axis(result: Forecast) -> tuple[Axis, Callable[[Array], Array]]:
    """The axis, and where times from now lie on it. A month lies around its name."""
    if result.months is None:
        return Axis(titled("Time from now", result.unit), *result.period_edges[[0, -1]]), np.positive
    ends, times = result.months
    places = np.arange(len(ends)) - 0.5
    names = named_scale([month_name(end, short=True) for end in ends[1:]])
    return Axis("Month", places[0], places[-1], names), lambda values: np.interp(values, times, places)


def charts_of(result: Forecast) -> list[Chart]:
    style, predictions, past = model_style(result.fits[0].model, True), result.by_period, result.history
    x, place = time_axis(result)
    before, after = (place(result.period_edges[side]) for side in (result.period_edges <= 0, result.period_edges >= 0))
    expected, lower, upper = (
        np.array([0.0, *(getattr(prediction, name) for prediction in predictions)])
        for name in ("expected", "lower", "upper")
    )
    lower, upper = (np.where(np.isnan(ends), expected, ends) for ends in (lower, upper))
    each = [
        *(bars(before, past, "Happened") if len(past) else []),
        Series("line", np.repeat(after, 2)[1:-1], np.repeat(np.diff(expected), 2), style, "Expected"),
    ]
    so_far, interval = float(past.sum()), f"{result.analysis.settings.confidence.percent} prediction interval"
    total = [
        Series("area", after, so_far + upper, replace(style, opacity=0.2), interval, so_far + lower),
        *(
            [Series("line", before, np.append(0.0, np.cumsum(past)), Style(width=1.8), "Total so far")]
            if len(past)
            else []
        ),
        Series("line", after, so_far + expected, style, "Expected"),
    ]
    period = "month" if result.months else f"period of {with_unit(result.step, result.unit)}"
    return [
        Chart(title, x, Axis("Failures", 0.0, 1.08 * max(line.y.max() for line in series) or 1.0), tuple(series))
        for title, series in (("Failures in total", total), (f"Failures in each {period}", each))
    ]

"""The failures so far, and those to come."""

from dataclasses import replace

import numpy as np

from bbs_engine.decisions.hindsight import history
from bbs_engine.tools.forecast import Forecast
from bbs_engine.wording import titled, with_unit

from ...findings.chart import Axis, Chart, Series, Style, bars, model_style


def charts_of(result: Forecast) -> list[Chart]:
    analysis, now, step = result.analysis, result.ages_now, result.step
    style, predictions = model_style(result.fits[0].model, True), result.by_period
    past = history(result.lives, now, step) if now is not None else np.empty(0)
    edges = step * np.arange(-len(past), 1.0)
    times = np.array([0.0, *(prediction.horizon for prediction in predictions)])
    expected, lower, upper = (
        np.array([0.0, *(getattr(prediction, name) for prediction in predictions)])
        for name in ("expected", "lower", "upper")
    )
    lower, upper = (np.where(np.isnan(ends), expected, ends) for ends in (lower, upper))
    x = Axis(titled("Time from now", result.unit), edges[0], times[-1])
    each = [
        *(bars(edges, past, "Happened") if len(past) else []),
        Series(
            "line", np.repeat(times, 2)[1:-1], np.repeat(np.diff(expected), 2), replace(style, dashes=()), "Expected"
        ),
    ]
    so_far = float(past.sum())
    total = [
        Series(
            "area",
            times,
            so_far + upper,
            replace(style, opacity=0.2),
            f"{analysis.settings.confidence.percent} prediction interval",
            so_far + lower,
        ),
        *(
            [Series("line", edges, np.append(0.0, np.cumsum(past)), Style(width=1.8), "Total so far")]
            if len(past)
            else []
        ),
        Series("line", times, so_far + expected, replace(style, dashes=()), "Expected"),
    ]
    return [
        Chart(title, x, Axis("Failures", 0.0, 1.08 * max(line.y.max() for line in series) or 1.0), tuple(series))
        for title, series in (
            ("Failures in total", total),
            (f"Failures in each period of {with_unit(step, result.unit)}", each),
        )
    ]

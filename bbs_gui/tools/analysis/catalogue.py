"""The plots of the analysis, by name."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ...findings.chart import Chart
from ...findings.findings import Plot
from . import diagnostic_charts, life_charts
from .probability_plot import probability_plot
from .subject import Subject

_CHARTS: dict[str, tuple[str, Callable[[Subject], Chart]]] = {
    "probability": ("Probability plot", probability_plot),
    "density": ("Density", life_charts.density),
    "hazard": ("Hazard", life_charts.hazard),
    "survival": ("Survival (reliability)", life_charts.survival),
    "unreliability": ("Unreliability", life_charts.unreliability),
    "cumulative_hazard": ("Cumulative hazard", life_charts.cumulative_hazard),
    "quantiles": ("Q-Q plot", diagnostic_charts.quantiles),
    "residuals": ("Cox-Snell residuals", diagnostic_charts.residuals),
    "events": ("Event plot", diagnostic_charts.events),
    "influence": ("Influence of each unit", diagnostic_charts.influence),
    "delta_profile": ("Profile of δ", diagnostic_charts.delta_profile),
    "contour": ("Likelihood contours", diagnostic_charts.contour),
}
_OVERVIEW = ("density", "hazard", "survival")
_WITH_BANDS = ("probability", "hazard", "survival", "unreliability", "cumulative_hazard")


def plots_of(subject: Subject) -> list[Plot]:
    unbanded = replace(subject, options=replace(subject.options, bands=False))

    def plot(key: str, title: str, keys: Sequence[str], in_report: bool) -> Plot:
        def draw(of: Subject) -> list[Chart]:
            return [_CHARTS[key][1](of) for key in keys]

        is_slow = subject.options.bands and keys[-1] in _WITH_BANDS and subject.fit.family.several_maxima
        return Plot(key, title, partial(draw, subject), in_report, partial(draw, unbanded) if is_slow else None)

    reported = {"probability", *_OVERVIEW, *["influence"] * subject.options.influence}
    singles = [plot(key, title, [key], key in reported) for key, (title, _) in _CHARTS.items()]
    if not subject.data.failed_units:
        return [single for single in singles if single.key in ("probability", "events")]
    return [plot("overview", "Overview", _OVERVIEW, False), *singles]

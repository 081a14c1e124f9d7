"""The plots of the analysis, by name."""

from collections.abc import Callable
from dataclasses import replace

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
_BESIDE = ("density", "hazard", "survival")
_WITH_BANDS = ("probability", "hazard", "survival", "unreliability", "cumulative_hazard")


def plots_of(subject: Subject) -> list[Plot]:
    """The density comes first where two peaks are established, and otherwise the probability plot."""
    unbanded = replace(subject, options=replace(subject.options, bands=False))
    reported = {"probability", *_BESIDE, *["influence"] * subject.options.influence}

    def plot(key: str) -> Plot:
        title, chart = _CHARTS[key]
        is_slow = subject.options.bands and key in _WITH_BANDS and subject.fit.family.several_maxima
        sketch = (lambda: [chart(unbanded)]) if is_slow else None
        return Plot(key, title, lambda: [chart(subject)], key in reported, sketch, key in _BESIDE)

    if not subject.data.failed_units:
        return [plot("probability"), plot("events")]
    first = "density" if subject.signed.has_two_established_peaks else "probability"
    return [plot(key) for key in dict.fromkeys([first, *_CHARTS])]

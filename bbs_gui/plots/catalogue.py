"""The charts of an analysis, by name."""

from collections.abc import Callable

from . import diagnostic_charts, life_charts
from .chart import Chart
from .subject import Subject

CHARTS: dict[str, tuple[str, Callable[[Subject], Chart]]] = {
    "density": ("Density", life_charts.density),
    "survival": ("Survival (reliability)", life_charts.survival),
    "hazard": ("Hazard", life_charts.hazard),
    "probability": ("Probability plot", life_charts.probability),
    "unreliability": ("Unreliability", life_charts.unreliability),
    "cumulative_hazard": ("Cumulative hazard", life_charts.cumulative_hazard),
    "quantiles": ("Q-Q plot", diagnostic_charts.quantiles),
    "residuals": ("Cox-Snell residuals", diagnostic_charts.residuals),
    "events": ("Event plot", diagnostic_charts.events),
    "delta_profile": ("Profile of δ", diagnostic_charts.delta_profile),
    "contour": ("Likelihood contours", diagnostic_charts.contour),
}
OVERVIEW = ("density", "survival", "hazard", "probability")


def build_chart(key: str, subject: Subject) -> Chart:
    return CHARTS[key][1](subject)

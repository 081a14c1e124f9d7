"""Forecasting failures and their cost, among the units still running."""

from bbs_engine.decisions import checks

from ...toolkit.tool import Input, Tool, late
from .choices import Horizons

INPUTS = (
    Input("within", "Within", "numbers", "--within", "One or more horizons, from now.", check=checks.positive),
    Input("warranty", "Warranty", "number", hint="Failures after this age are not counted.", check=checks.positive),
    Input(
        "ship",
        "Shipments to come",
        "numbers",
        "--ship",
        "The units in each coming period, the first starting now.",
        check=checks.not_negative,
    ),
    Input(
        "period",
        "Period",
        "number",
        "--period",
        "The time between shipments, and the step of the plot.",
        check=checks.positive,
    ),
    Input("cost", "Cost of a failure", "number", "--cost", check=checks.not_negative),
)

TOOL = Tool(
    "forecast",
    "Forecast",
    "Forecast warranty returns and their cost",
    "forecast",
    "forecast.md",
    Horizons,
    late(__name__, "findings", "find"),
    INPUTS,
)

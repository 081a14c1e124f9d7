"""Forecasting failures and their cost, among the units still running."""

from bbs_engine.decisions import checks

from ...toolkit.tool import Input, Tool, late
from .choices import Horizons

INPUTS = (
    Input("within", "Within", "numbers", "--within", "One or more horizons, from now.", check=checks.positive),
    Input(
        "warranty",
        "Paid for up to age",
        "number",
        "--paid-until",
        "Future failures after this age are not counted. The fit still uses every failure.",
        check=checks.positive,
    ),
    Input(
        "ship",
        "Shipments to come",
        "numbers",
        "--ship",
        "One number for each coming period, the first starting now. One number is one shipment.",
        check=checks.not_negative,
    ),
    Input(
        "keeps_shipping",
        "Repeat the last shipment every period",
        "switch",
        "--keep-shipping",
        shown_if=lambda choices: bool(choices.ship),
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
    form=late(__name__, "form", "RecordedAge"),
)

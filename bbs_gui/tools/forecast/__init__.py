"""Forecasting failures and their cost, among the units still running."""

from bbs_engine.decisions import checks
from bbs_engine.tools.forecast import Horizons

from ...toolkit.tool import Input, Slot, Tool
from .findings import find, lives

INPUTS = (
    Input(
        "within",
        "Within",
        "numbers",
        "--within",
        "One or more horizons, from now.",
        check=checks.positive,
        time_power=1,
    ),
    Input(
        "warranty",
        "Paid for up to age",
        "number",
        "--paid-until",
        "Future failures after this age are not counted. The fit still uses every failure.",
        check=checks.positive,
        time_power=1,
        when_empty="no limit",
    ),
    Input(
        "ship",
        "Shipments to come",
        "numbers",
        "--ship",
        "One number for each coming period, the first starting now. One number is one shipment.",
        check=checks.not_negative,
        when_empty="none",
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
        time_power=1,
        implied=lambda horizons: 1.0 if horizons.ship else None,
        when_empty="a calendar month",
    ),
    Input("cost", "Cost of a failure", "number", "--cost", check=checks.not_negative, when_empty="no costs"),
)

SLOTS = (
    Slot("data", "In service", when_empty="None: only shipments to come"),
    Slot("life", "Life", ("fit",), when_empty="Fitted to those units"),
)

TOOL = Tool(
    key="forecast",
    title="Forecast",
    job="Forecast warranty returns and their cost",
    command="forecast",
    manual="forecast.md",
    choices=Horizons,
    findings=find,
    inputs=INPUTS,
    slots=SLOTS,
    suits=lambda data_set: data_set.roles.layout in ("chart", "dates"),
    lives=lives,
)

"""Repairable systems: is it getting worse, which are the bad actors, and how many repairs will come?"""

from typing import TYPE_CHECKING

from bbs_engine.decisions import checks

from ...toolkit.tool import Input, Tool
from .choices import RepairChoices, add_options, apply_options
from .findings import find

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis

INPUTS = (
    Input(
        "within",
        "Forecast for",
        "numbers",
        "--within",
        "How much longer each system runs.",
        check=checks.positive,
        time_power=1,
    ),
    Input(
        "by",
        "Compare by",
        "column",
        "--by",
        "The column that names each system's site or design.",
        when_empty="No groups",
    ),
    Input(
        "baseline",
        "Compare with",
        "choice",
        "--baseline",
        "The group that the others are measured against.",
        shown_if=lambda choices: bool(choices.by),
    ),
    Input(
        "at",
        "At the ages",
        "numbers",
        "--at",
        "Where to read the mean cumulative function.",
        check=checks.not_negative,
        time_power=1,
    ),
    Input(
        "overhaul_cost",
        "Cost of an overhaul",
        "number",
        "--overhaul-cost",
        "It makes a system as good as new.",
        check=checks.positive,
        when_empty="none",
    ),
    Input(
        "repair_cost",
        "Cost of a repair",
        "number",
        "--repair-cost",
        "By default, the mean of the data's costs.",
        check=checks.positive,
        when_empty="none",
    ),
    Input("confidence", "Confidence", "share", "--confidence", "Two-sided; 95% unless given."),
)


def _form(shown: "OpenAnalysis") -> "QWidget":
    from .form import ModelBoxes  # commands run without Qt

    return ModelBoxes(shown)


TOOL = Tool(
    key="repairs",
    title="Repairs",
    job="See whether repaired machines are getting worse",
    command="repairs",
    manual="repairs.md",
    choices=RepairChoices,
    findings=find,
    inputs=INPUTS,
    kind="repairs",
    has_settings=False,
    suits=lambda data_set: data_set.kind == "repairs" or data_set.roles.layout == "log",
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
    columns=lambda table, choices: {"group": choices.by},
)

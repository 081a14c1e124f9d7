"""Burn-in: how long to run new units, to weed out the weak."""

from bbs_engine.decisions import checks

from ...toolkit.lives import only_life
from ...toolkit.tool import LIFE, Input, Tool
from .choices import Aims
from .findings import find

INPUTS = (
    Input(
        "mission",
        "Mission",
        "number",
        "--mission",
        "How long a shipped unit must last.",
        check=checks.positive,
        time_power=1,
        when_empty="needed",
    ),
    Input(
        "longest", "Longest burn-in", "number", "--longest", check=checks.positive, time_power=1, when_empty="needed"
    ),
    Input("target", "Target reliability", "share", "--target", "Over the mission.", when_empty="none"),
    Input(
        "time_cost",
        "Cost per time",
        "number",
        "--time-cost",
        "Of burning one unit in.",
        check=checks.not_negative,
        time_power=-1,
        when_empty="nothing",
    ),
    Input(
        "scrap_cost", "Cost of a unit lost", "number", "--scrap-cost", check=checks.not_negative, when_empty="nothing"
    ),
    Input(
        "field_cost",
        "Cost of a field failure",
        "number",
        "--field-cost",
        check=checks.not_negative,
        when_empty="no costs",
    ),
)

TOOL = Tool(
    key="burn_in",
    title="Burn-in",
    job="Find how long to burn new units in",
    command="burn-in",
    manual="maintenance.md",
    choices=Aims,
    findings=find,
    inputs=INPUTS,
    slots=(LIFE,),
    lives=only_life,
)

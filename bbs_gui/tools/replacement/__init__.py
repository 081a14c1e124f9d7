"""Age replacement: when to renew a part before it fails."""

from bbs_engine.decisions import checks

from ...toolkit.lives import only_life
from ...toolkit.tool import LIFE, Input, Tool
from .choices import Costs
from .findings import find

INPUTS = (
    Input(
        "planned_cost",
        "Planned cost",
        "number",
        "--planned-cost",
        "The cost of a planned replacement.",
        check=checks.positive,
        when_empty="needed",
    ),
    Input(
        "failure_cost",
        "Failure cost",
        "number",
        "--failure-cost",
        "The whole cost of a failure, the new part included.",
        check=checks.positive,
        when_empty="needed",
    ),
)

TOOL = Tool(
    key="replacement",
    title="Replacement",
    job="Find the best age to replace a part",
    command="replace",
    manual="maintenance.md",
    choices=Costs,
    findings=find,
    inputs=INPUTS,
    slots=(LIFE,),
    lives=only_life,
)

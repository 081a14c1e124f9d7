"""Several analyses on one plot and in one table."""

from bbs_engine.decisions import checks

from ...toolkit.tool import Input, Slot, Tool, check_percentage
from .findings import Measures, find

TOOL = Tool(
    key="compare",
    title="Comparison",
    job="Set several analyses side by side",
    command="compare",
    manual="projects.md",
    choices=Measures,
    findings=find,
    slots=(Slot("analyses", "Analyses", ("analysis",), many=True),),
    inputs=(
        Input(
            "percent", "B-life (%)", "number", "--b-life", "The percentage failed; 10 for B10.", check=check_percentage
        ),
        Input(
            "time",
            "Reliability at",
            "number",
            "--at",
            "A time.",
            check=checks.positive,
            time_power=1,
            when_empty="none",
        ),
    ),
)

"""Age replacement: when to renew a part before it fails."""

from bbs_engine.decisions import checks

from ...toolkit.sources import SOURCE
from ...toolkit.tool import Input, Tool, late
from .choices import Costs

INPUTS = (
    Input(
        "planned_cost",
        "Planned cost",
        "number",
        "--planned-cost",
        "The cost of a planned replacement.",
        check=checks.positive,
    ),
    Input(
        "failure_cost",
        "Failure cost",
        "number",
        "--failure-cost",
        "The whole cost of a failure, the new part included.",
        check=checks.positive,
    ),
    SOURCE,
)

TOOL = Tool(
    "replacement",
    "Replacement",
    "Find the best age to replace a part",
    "replace",
    "maintenance.md",
    Costs,
    late(__name__, "findings", "find"),
    INPUTS,
    tab="Maintenance",
    data="optional",
)

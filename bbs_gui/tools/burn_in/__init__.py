"""Burn-in: how long to run new units, to weed out the weak."""

from bbs_engine.decisions import checks

from ...toolkit.sources import SOURCE
from ...toolkit.tool import Input, Tool, late
from .choices import Aims

INPUTS = (
    Input("mission", "Mission", "number", "--mission", "How long a shipped unit must last.", check=checks.positive),
    Input("longest", "Longest burn-in", "number", "--longest", check=checks.positive),
    Input("target", "Target reliability", "share", "--target", "Over the mission."),
    Input("time_cost", "Cost per time", "number", "--time-cost", "Of burning one unit in.", check=checks.not_negative),
    Input("scrap_cost", "Cost of a unit lost", "number", "--scrap-cost", check=checks.not_negative),
    Input("field_cost", "Cost of a field failure", "number", "--field-cost", check=checks.not_negative),
    SOURCE,
)

TOOL = Tool(
    "burn_in",
    "Burn-in",
    "Find how long to burn new units in",
    "burn-in",
    "maintenance.md",
    Aims,
    late(__name__, "findings", "find"),
    INPUTS,
    tab="Maintenance",
    data="optional",
)

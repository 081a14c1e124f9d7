"""The tools, in the order of their tabs. The first is the one that a data file opens on."""

from . import (
    analysis,
    burn_in,
    calculator,
    explorer,
    forecast,
    groups,
    modes,
    plan,
    replacement,
    simulation,
    strength,
    stress,
)

TOOLS = (
    analysis.TOOL,
    calculator.TOOL,
    groups.TOOL,
    strength.TOOL,
    modes.TOOL,
    stress.TOOL,
    forecast.TOOL,
    replacement.TOOL,
    burn_in.TOOL,
    plan.TOOL,
    explorer.TOOL,
    simulation.TOOL,
)
CHOICE_KINDS = {tool.key: tool.choices for tool in TOOLS}

"""The tools, in the order in which they are offered. A data file opens on the first for its kind of data."""

from ..toolkit.tool import Tools, choice_kinds
from . import (
    analysis,
    burn_in,
    calculator,
    compare,
    degradation,
    explorer,
    forecast,
    groups,
    modes,
    plan,
    repairs,
    replacement,
    screen,
    simulation,
    strength,
    stress,
    stress_plan,
)

TOOLS: Tools = {
    folder.TOOL.key: folder.TOOL
    for folder in (
        analysis,
        calculator,
        groups,
        modes,
        screen,
        stress,
        degradation,
        repairs,
        forecast,
        replacement,
        burn_in,
        compare,
        strength,
        plan,
        stress_plan,
        explorer,
        simulation,
    )
}
CHOICE_KINDS = choice_kinds(TOOLS)

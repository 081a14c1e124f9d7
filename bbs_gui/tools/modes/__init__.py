"""Competing failure modes, and which to fix first."""

from ...toolkit.tool import Input, Tool, late
from .choices import ModeChoices, add_options, apply_options, roles_for

INPUTS = (Input("by", "Mode column", "column", "--by", "The column that names each failure's mode."),)

TOOL = Tool(
    "modes",
    "Failure modes",
    "Find which failure mode to fix first",
    "modes",
    "modes.md",
    ModeChoices,
    late(__name__, "findings", "find"),
    INPUTS,
    form=late(__name__, "form", "ModeRows"),
    add_options=add_options,
    apply_options=apply_options,
    roles=roles_for,
    columns=lambda project, choices: {"mode": choices.by},
)

"""Competing failure modes, and which to fix first."""

from typing import Any

from ...toolkit.tool import Input, Tool
from .choices import ModeChoices, add_options, apply_options, roles_for
from .findings import find


def _form(session: Any, tool: Tool) -> Any:
    from .form import ModeRows  # late, since commands run without Qt

    return ModeRows(session, tool)


INPUTS = (Input("by", "Mode column", "column", "--by", "The column that names each failure's mode."),)

TOOL = Tool(
    "modes",
    "Failure modes",
    "Find which failure mode to fix first",
    "modes",
    "modes.md",
    ModeChoices,
    find,
    INPUTS,
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
    roles=roles_for,
    columns=lambda project, choices: {"mode": choices.by},
)

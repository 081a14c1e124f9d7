"""Accelerated life: from a test at high stress to the life in use."""

from typing import Any

from ...toolkit.tool import Tool
from .choices import StressChoices, add_options, apply_options, columns_of
from .findings import find


def _form(session: Any, tool: Tool) -> Any:
    from .form import StressRows  # late, since commands run without Qt

    return StressRows(session, tool)


TOOL = Tool(
    "stress",
    "Accelerated life",
    "Turn a test at high stress into the life in use",
    "stress",
    "accelerated.md",
    StressChoices,
    find,
    has_requirement=True,
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
    columns=columns_of,
)

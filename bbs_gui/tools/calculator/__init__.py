"""The life calculator: any one number, with its bounds."""

from typing import Any

from ...toolkit.tool import Tool
from .choices import INPUTS, Asked
from .findings import find


def _form(session: Any, tool: Tool) -> Any:
    from .form import KeepButtons  # late, since commands run without Qt

    return KeepButtons(session, tool)


TOOL = Tool(
    "calculator",
    "Calculator",
    "Ask for a reliability, a B-life, a hazard or a remaining life",
    "ask",
    "window.md",
    Asked,
    find,
    INPUTS,
    form=_form,
)

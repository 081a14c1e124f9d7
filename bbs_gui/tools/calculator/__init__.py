"""The life calculator: any one number, with its bounds."""

from ...toolkit.tool import Tool, late
from .choices import INPUTS, Asked

TOOL = Tool(
    "calculator",
    "Calculator",
    "Ask for a reliability, a B-life, a hazard or a remaining life",
    "ask",
    "window.md",
    Asked,
    late(__name__, "findings", "find"),
    INPUTS,
    form=late(__name__, "form", "KeepButtons"),
)

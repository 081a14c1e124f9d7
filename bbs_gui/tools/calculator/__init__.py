"""The life calculator: any one number, with its bounds."""

from functools import partial

from ...toolkit.stresses import add_options, apply_options, columns_of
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
    form=late(__name__, "form", "CalculatorForm"),
    add_options=add_options,
    apply_options=partial(apply_options, "calculator"),
    columns=columns_of,
)

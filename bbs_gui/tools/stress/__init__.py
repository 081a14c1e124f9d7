"""Accelerated life: from a test at high stress to the life in use."""

from ...toolkit.tool import Tool, late
from .choices import StressChoices, add_options, apply_options, columns_of

TOOL = Tool(
    "stress",
    "Accelerated life",
    "Turn a test at high stress into the life in use",
    "stress",
    "accelerated.md",
    StressChoices,
    late(__name__, "findings", "find"),
    has_requirement=True,
    form=late(__name__, "form", "StressRows"),
    add_options=add_options,
    apply_options=apply_options,
    columns=columns_of,
)

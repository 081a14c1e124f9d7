"""Accelerated life: from a test at high stress to the life in use."""

from functools import partial

from ...toolkit.stresses import StressChoices, add_options, apply_options, columns_of
from ...toolkit.tool import Tool, late

TOOL = Tool(
    "stress",
    "Accelerated life",
    "Turn a test at high stress into the life in use",
    "stress",
    "accelerated.md",
    StressChoices,
    late(__name__, "findings", "find"),
    has_requirement=True,
    form=late("bbs_gui.toolkit", "stress_rows", "StressRows"),
    add_options=add_options,
    apply_options=partial(apply_options, "stress"),
    columns=columns_of,
)

"""Accelerated life: from a test at high stress to the life in use."""

from typing import TYPE_CHECKING

from ...toolkit.hints import may_have_stresses
from ...toolkit.stress_fits import life_in_use
from ...toolkit.stresses import StressChoices, add_options, apply_options, columns_of
from ...toolkit.tool import Tool
from .findings import find

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis


def _form(shown: "OpenAnalysis") -> "QWidget":
    from ...toolkit.views.stress_rows import StressRows  # commands run without Qt

    return StressRows(shown)


TOOL = Tool(
    key="stress",
    title="Accelerated life",
    job="Turn a test at high stress into the life in use",
    command="stress",
    manual="accelerated.md",
    choices=StressChoices,
    findings=find,
    suits=may_have_stresses,
    lives=lambda context, choices: {"": life_in_use(context, choices)},
    hands_on_fit=True,
    has_requirement=True,
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
    columns=columns_of,
)

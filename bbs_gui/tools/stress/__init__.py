"""Accelerated life: from a test at high stress to the life in use."""

from typing import TYPE_CHECKING

from ...toolkit.hints import may_have_stresses
from ...toolkit.stress_fits import tested_life
from ...toolkit.tool import Tool
from .choices import ProfileChoices, add_options, apply_options, columns
from .findings import find, fitted_test

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis


def _form(shown: "OpenAnalysis") -> "QWidget":
    from .form import StressForm  # commands run without Qt

    return StressForm(shown)


TOOL = Tool(
    key="stress",
    title="Accelerated life",
    job="Turn a test at high stress into the life in use",
    command="stress",
    manual="accelerated.md",
    choices=ProfileChoices,
    findings=find,
    suits=may_have_stresses,
    lives=lambda context, choices: {"": tested_life(context, fitted_test(context, choices), choices)},
    hands_on_fit=True,
    has_requirement=True,
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
    columns=columns,
)

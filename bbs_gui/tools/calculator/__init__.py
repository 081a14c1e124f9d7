"""The life calculator: any one number, with its bounds."""

from typing import TYPE_CHECKING

from ...toolkit.stresses import add_options, apply_options, columns_of
from ...toolkit.tool import Slot, Tool
from .choices import INPUTS, Asked
from .findings import find, lives

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis


def _form(shown: "OpenAnalysis") -> "QWidget":
    from .form import CalculatorForm  # commands run without Qt

    return CalculatorForm(shown)


TOOL = Tool(
    key="calculator",
    title="Calculator",
    job="Ask for a reliability, a B-life, a hazard or a remaining life",
    command="ask",
    manual="window.md",
    choices=Asked,
    findings=find,
    inputs=INPUTS,
    slots=(Slot(label="Life", takes=("data", "fit")),),
    suits=lambda data_set: True,
    lives=lives,
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
    columns=columns_of,
)

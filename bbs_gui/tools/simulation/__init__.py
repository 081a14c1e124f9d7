"""Monte Carlo studies: how many units a test needs, and the paper's own studies."""

from typing import TYPE_CHECKING

from ...toolkit.tool import Input, Tool
from .choices import Studies
from .command import add_options, apply_options
from .findings import find

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis


def _form(shown: "OpenAnalysis") -> "QWidget":
    from .form import StudyForm  # commands run without Qt

    return StudyForm(shown)


TOOL = Tool(
    key="simulation",
    title="Simulation",
    job="Simulate tests, to see how many units an estimate needs",
    command="simulate",
    manual="simulation.md",
    choices=Studies,
    findings=find,
    inputs=(Input("measure", "What to plot", "choice", plots=("sizes",)),),
    slots=(),
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
)

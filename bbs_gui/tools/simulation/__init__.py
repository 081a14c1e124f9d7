"""Monte Carlo studies: how many units a test needs, and the paper's own studies."""

from typing import Any

from ...toolkit.tool import Input, Tool
from .choices import Studies
from .command import add_options, apply_options
from .findings import find


def _form(session: Any, tool: Tool) -> Any:
    from .form import StudyForm  # late, since commands run without Qt

    return StudyForm(session, tool)


TOOL = Tool(
    "simulation",
    "Simulation",
    "Simulate tests, to see how many units an estimate needs",
    "simulate",
    "simulation.md",
    Studies,
    find,
    (Input("measure", "What to plot", "choice", plots=("sizes",)),),
    data="none",
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
)

"""Monte Carlo studies: how many units a test needs, and the paper's own studies."""

from ...toolkit.tool import Input, Tool, late
from .choices import Studies
from .command import add_options, apply_options

TOOL = Tool(
    "simulation",
    "Simulation",
    "Simulate tests, to see how many units an estimate needs",
    "simulate",
    "simulation.md",
    Studies,
    late(__name__, "findings", "find"),
    (Input("measure", "What to plot", "choice", plots=("sizes",)),),
    data="none",
    form=late(__name__, "form", "StudyForm"),
    add_options=add_options,
    apply_options=apply_options,
)

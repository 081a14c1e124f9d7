"""Fitting one population: the answer, what the data establish, and the plots."""

from ...toolkit.tool import Tool, late
from .choices import INPUTS, PlotOptions

TOOL = Tool(
    "analysis",
    "Analysis",
    "Find the life of a product from its failures and suspensions",
    "fit",
    "window.md",
    PlotOptions,
    late(__name__, "findings", "find"),
    INPUTS,
    has_requirement=True,
)

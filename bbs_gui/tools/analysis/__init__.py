"""Fitting one population: the answer, what the data establish, and the plots."""

from ...toolkit.tool import Tool
from .choices import INPUTS, PlotOptions
from .findings import find

TOOL = Tool(
    "analysis",
    "Analysis",
    "Find the life of a product from its failures and suspensions",
    "fit",
    "window.md",
    PlotOptions,
    find,
    INPUTS,
    has_requirement=True,
)

"""Fitting one population: the answer, what the data establish, and the plots."""

from ...toolkit.lives import only_life
from ...toolkit.tool import Tool
from .choices import INPUTS, PlotOptions
from .findings import find

TOOL = Tool(
    key="analysis",
    title="Life analysis",
    job="Find the life of a product from its failures and suspensions",
    command="fit",
    manual="window.md",
    choices=PlotOptions,
    findings=find,
    inputs=INPUTS,
    has_requirement=True,
    previews="model",
    suits=lambda data_set: True,
    lives=only_life,
)

"""Comparing groups, such as two suppliers or two designs."""

from ...toolkit.tool import Input, Tool, late
from .choices import GroupChoices, columns_of

INPUTS = (
    Input("by", "Group by", "column", "--by", "The column that names the groups. With --time all, each column is one."),
    Input("baseline", "Against", "choice", "--baseline", "The group that the others are measured against."),
)

TOOL = Tool(
    "groups",
    "Groups",
    "Compare suppliers, batches or designs",
    "groups",
    "groups.md",
    GroupChoices,
    late(__name__, "findings", "find"),
    INPUTS,
    columns=columns_of,
)

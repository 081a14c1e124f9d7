"""Comparing groups, such as two suppliers or two designs."""

from ...toolkit.tool import Input, Tool
from .choices import GroupChoices, columns_of
from .findings import find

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
    find,
    INPUTS,
    columns=columns_of,
)

"""Comparing groups, such as two suppliers or two designs."""

from ...toolkit.hints import may_have_groups
from ...toolkit.tool import Input, Slot, Tool
from .choices import GroupChoices, columns_of
from .findings import find, lives

INPUTS = (
    Input(
        "by",
        "Group by",
        "column",
        "--by",
        "The column that names the groups. With --time all, each column is one.",
        slot="data",
    ),
    Input("baseline", "Compare with", "choice", "--baseline", "The group that the others are measured against."),
)

TOOL = Tool(
    key="groups",
    title="Groups",
    job="Compare suppliers, batches or designs",
    command="groups",
    manual="groups.md",
    choices=GroupChoices,
    findings=find,
    inputs=INPUTS,
    slots=(Slot(many=True),),
    suits=may_have_groups,
    lives=lives,
    columns=columns_of,
)

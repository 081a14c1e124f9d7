"""Screening a fleet: which of many parts deserve attention first."""

from bbs_engine.decisions import checks

from ...toolkit.hints import may_have_parts
from ...toolkit.tool import Input, Tool
from .choices import ScreenChoices, add_options, apply_options, columns_of
from .findings import find

INPUTS = (
    Input("by", "Part column", "column", hint="The column that names the parts."),
    Input(
        "and_by",
        "And by",
        "column",
        hint="A second column, such as the site, to split each part by.",
        when_empty="No second column",
    ),
    Input(
        "within",
        "Within",
        "number",
        "--within",
        "The coming period, in the unit of the lives.",
        check=checks.positive,
        time_power=1,
    ),
    Input(
        "cost",
        "Cost column",
        "column",
        "--cost",
        "The column with the cost of one failure.",
        when_empty="None: rank by failures",
    ),
)

TOOL = Tool(
    key="screen",
    title="Screening",
    job="Rank many parts by the failures to come",
    command="screen",
    manual="screening.md",
    choices=ScreenChoices,
    findings=find,
    inputs=INPUTS,
    has_requirement=True,
    leads_with_table=True,
    suits=may_have_parts,
    add_options=add_options,
    apply_options=apply_options,
    columns=columns_of,
)

"""Planning a demonstration test, which needs no data."""

from bbs_engine.decisions import checks

from ...toolkit.tool import Input, Tool
from .choices import Wishes
from .findings import find

INPUTS = (
    Input(
        "reliability",
        "Reliability to show",
        "share",
        "--reliability",
        "Leave it out to find what a test shows.",
        when_empty="to be found",
    ),
    Input(
        "mtbf",
        "Or MTBF to show",
        "number",
        "--mtbf",
        "For a constant failure rate.",
        check=checks.positive,
        when_empty="none",
    ),
    Input("confidence", "Confidence", "share", "--confidence", "One-sided; 90% unless given."),
    Input("failures", "Failures allowed", "whole", "--failures", check=checks.not_negative),
    Input(
        "units",
        "Units",
        "whole",
        "--units",
        "Leave it out to find how many are needed.",
        check=checks.positive,
        when_empty="to be found",
    ),
    Input(
        "mission",
        "Mission",
        "number",
        "--mission",
        "The time at which the reliability is required.",
        check=checks.positive,
        when_empty="not stated",
    ),
    Input(
        "test_time",
        "Test time",
        "number",
        "--test-time",
        "Leave it out to find it, or to test for one mission.",
        check=checks.positive,
        when_empty="one mission, or to be found",
    ),
    Input(
        "shape",
        "Weibull shape",
        "number",
        "--shape",
        "Assumed, to trade units against time.",
        check=checks.positive,
        when_empty="not assumed",
    ),
)

TOOL = Tool(
    key="plan",
    title="Test plan",
    job="Plan a test that demonstrates a reliability",
    command="plan",
    manual="test-plan.md",
    choices=Wishes,
    findings=find,
    inputs=INPUTS,
    slots=(),
)

"""Planning an accelerated test: the levels, the units at each, and the precision to expect."""

from functools import partial

from bbs_engine.decisions import checks
from bbs_engine.distributions import FAMILIES
from bbs_engine.planning.values import TYPED_MODELS
from bbs_engine.regression.relations import RELATIONS

from ...toolkit.tool import Input, Slot, Tool, check_percentage
from .choices import PlanChoices, add_options, apply_options
from .findings import find

_typed = partial(Input, unless_filled="life")
_MODELS = {key: FAMILIES[key].name for key in TYPED_MODELS}
_RELATIONS = {key: relation.name for key, relation in RELATIONS.items() if key != "factor"}

INPUTS = (
    _typed("model", "Model", "choice", "--model", f"One of {', '.join(_MODELS)}.", options=_MODELS),
    _typed(
        "shape",
        "Shape",
        "number",
        "--shape",
        "The Weibull shape, σ or α.",
        check=checks.positive,
        when_empty="needed",
        shown_if=lambda choices: choices.model != "exponential",
    ),
    _typed(
        "delta",
        "δ",
        "number",
        "--delta",
        "Of BBS.",
        when_empty="needed",
        shown_if=lambda choices: choices.model == "bbs",
    ),
    _typed("stress", "Stress", "text"),
    _typed("relation", "Relation", "choice", options=_RELATIONS),
    _typed(
        "degrees",
        "Degrees",
        "choice",
        options={"C": "°C", "K": "K", "F": "°F"},
        shown_if=lambda choices: choices.relation in ("arrhenius", "eyring"),
    ),
    _typed("use", "Stress in use", "number", when_empty="needed"),
    Input(
        "highest",
        "Highest stress",
        "number",
        hint="The highest that brings no new kind of failure.",
        when_empty="needed",
    ),
    Input(
        "test_time",
        "Test time",
        "number",
        "--test-time",
        "When every unit stops.",
        check=checks.positive,
        when_empty="needed",
        time_power=1,
    ),
    _typed(
        "fails",
        "% that would fail",
        "numbers",
        hint="Your guesses of the percentage that fails within the test time, at each of the stresses below.",
        check=check_percentage,
        when_empty="such as 0.1; 90",
    ),
    _typed(
        "fails_at",
        "At the stresses",
        "numbers",
        hint="Two stresses, or one if you give the slope.",
        when_empty="in use; highest",
    ),
    _typed(
        "slope",
        "Slope",
        "number",
        hint="An activation energy in eV, or minus an exponent.",
        when_empty="from two guesses",
    ),
    Input(
        "units",
        "Units",
        "whole",
        "--units",
        "Leave it out to find how many a precision takes.",
        check=checks.positive,
        when_empty="to be found",
    ),
    Input(
        "precision",
        "Wanted precision",
        "number",
        "--precision",
        "The factor between the estimate and its bounds, such as 2.",
        when_empty="none",
    ),
    Input(
        "percent",
        "For the B-life at %",
        "number",
        "--b-life",
        "The percentage failed of the life to estimate; default 10.",
        check=check_percentage,
    ),
    Input("levels", "Your own levels", "numbers", hint="The stresses of a plan of your own.", when_empty="none"),
    Input(
        "level_units", "Units at each", "numbers", check=checks.positive, shown_if=lambda choices: bool(choices.levels)
    ),
    Input(
        "middle_share",
        "At the middle level",
        "share",
        "--middle-share",
        "The compromise's share of the units there; default 20%.",
    ),
    Input("confidence", "Confidence", "share", "--confidence", "Two-sided; 95% unless given."),
    Input(
        "replicates", "Simulated tests", "whole", "--replicates", "Default 1000; 0 for none.", check=checks.not_negative
    ),
    Input("seed", "Seed", "whole", "--seed", check=checks.not_negative, shown_if=lambda choices: choices.seed != 1),
)

TOOL = Tool(
    key="stress_plan",
    title="Accelerated test plan",
    job="Choose the stresses and the units of an accelerated test",
    command="plan-stress",
    manual="accelerated-plan.md",
    choices=PlanChoices,
    findings=find,
    inputs=INPUTS,
    slots=(Slot("life", "Values", ("fit",), when_empty="Typed below"),),
    has_settings=False,
    saves={"test-sheet": "the sheet to fill in"},
    add_options=add_options,
    apply_options=apply_options,
)

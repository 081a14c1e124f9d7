"""Stress against strength: the chance that a load exceeds what a unit can bear."""

from bbs_engine.distributions import FAMILIES

from ...toolkit.tool import Input, Tool, late
from .choices import Sides

_MODELS = {"": "Recommended", **{key: family.name for key, family in FAMILIES.items()}}
_FROM_COLUMN = "A column of measured values."
_TYPED = "A distribution in place of a column, such as normal:400,40."

INPUTS = (
    Input(
        "stress_column",
        "Stress column",
        "column",
        "--stress-column",
        _FROM_COLUMN,
        shown_if=lambda sides: not sides.stress,
    ),
    Input(
        "stress_model",
        "Its model",
        "choice",
        "--stress-model",
        options=_MODELS,
        shown_if=lambda sides: not sides.stress,
    ),
    Input("stress", "Typed stress", "source", "--stress", _TYPED),
    Input(
        "strength_column",
        "Strength column",
        "column",
        "--strength-column",
        _FROM_COLUMN,
        shown_if=lambda sides: not sides.strength,
    ),
    Input(
        "strength_model",
        "Its model",
        "choice",
        "--strength-model",
        options=_MODELS,
        shown_if=lambda sides: not sides.strength,
    ),
    Input("strength", "Typed strength", "source", "--strength", _TYPED),
)

TOOL = Tool(
    "strength",
    "Stress and strength",
    "Find the chance that a stress exceeds a strength",
    "strength",
    "groups.md",
    Sides,
    late(__name__, "findings", "find"),
    INPUTS,
    tab="Groups",
    data="optional",
)

"""Stress against strength: the chance that a load exceeds what a unit can bear."""

from bbs_engine.distributions import FAMILIES

from ...toolkit.tool import Input, Slot, Tool
from .choices import SIDES, Sides
from .findings import find

_MODELS = {"": "Recommended", **{key: family.name for key, family in FAMILIES.items()}}

INPUTS = tuple(
    declared
    for side in SIDES
    for declared in (
        Input(
            f"{side}_column",
            f"{side.capitalize()} column",
            "column",
            f"--{side}-column",
            "A column of measured values.",
            slot=side,
        ),
        Input(f"{side}_model", "Its model", "choice", f"--{side}-model", options=_MODELS, slot=side),
    )
)

TOOL = Tool(
    key="strength",
    title="Stress and strength",
    job="Find the chance that a stress exceeds a strength",
    command="strength",
    manual="strength.md",
    choices=Sides,
    findings=find,
    inputs=INPUTS,
    slots=tuple(Slot(side, side.capitalize(), ("data", "fit", "typed"), option=side) for side in SIDES),
    reads_roles=False,
    columns=lambda table, sides: {side: getattr(sides, f"{side}_column") for side in SIDES},
    reading=lambda data, sides: data,
)

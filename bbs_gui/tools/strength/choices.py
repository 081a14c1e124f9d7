"""Which columns hold the stress and the strength, and their models."""

from dataclasses import dataclass

SIDES = ("stress", "strength")


@dataclass(frozen=True)
class Sides:
    """These apply to a side that data fill. An empty model means the recommended one."""

    stress_column: str = ""
    strength_column: str = ""
    stress_model: str = ""
    strength_model: str = ""

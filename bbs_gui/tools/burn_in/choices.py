"""What the burn-in must achieve, and what things cost."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Aims:
    mission: float | None = None
    longest: float | None = None
    target: float | None = None
    time_cost: float | None = None
    scrap_cost: float | None = None
    field_cost: float | None = None

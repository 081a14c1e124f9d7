"""What the burn-in must achieve, and what things cost."""

from dataclasses import dataclass

from ...toolkit.sources import FromSource


@dataclass(frozen=True)
class Aims(FromSource):
    mission: float | None = None
    longest: float | None = None
    target: float | None = None
    time_cost: float | None = None
    scrap_cost: float | None = None
    field_cost: float | None = None

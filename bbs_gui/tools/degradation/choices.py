"""When an item counts as failed, and how its readings are modelled."""

from dataclasses import dataclass

from ...toolkit.stresses import StressChoices


@dataclass(frozen=True)
class DegradationChoices(StressChoices):
    threshold: float | None = None
    path: str = "linear"
    approach: str = ""  # empty is the mixed model, or a destructive test if no item was read twice
    start: float | None = None

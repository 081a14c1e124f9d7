"""The two costs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Costs:
    planned_cost: float | None = None
    failure_cost: float | None = None

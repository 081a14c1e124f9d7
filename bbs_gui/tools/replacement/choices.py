"""The two costs."""

from dataclasses import dataclass

from ...toolkit.sources import FromSource


@dataclass(frozen=True)
class Costs(FromSource):
    planned_cost: float | None = None
    failure_cost: float | None = None

"""One analysis of repairs, with what is asked of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bbs_engine import Data
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.numerics.arrays import Array
from bbs_engine.repairs.analysis import LastPeriod, Overhaul, RepairAnalysis
from bbs_engine.repairs.forecast import Outlook, cost_of
from bbs_engine.repairs.groups import RepairGroups
from bbs_engine.tools.repairs import usual_horizon

from ...findings.scales import LINEAR
from .choices import RepairChoices


@dataclass(frozen=True, eq=False)
class Subject:
    data: Data
    analysis: RepairAnalysis
    groups: RepairGroups | None
    choices: RepairChoices

    @cached_property
    def horizons(self) -> tuple[float, ...]:
        return self.choices.within or (usual_horizon(self.data),)

    @cached_property
    def ages(self) -> Array:
        oldest = float(self.analysis.histories.ends.max())
        return np.array(self.choices.at or [age for age, _ in LINEAR.ticks(0, oldest, 600, lambda _: 80) if age > 0])

    @property
    def repair_cost(self) -> float | None:
        return self.choices.repair_cost or self.analysis.histories.mean_cost

    def cost(self, horizon: float) -> Outlook | None:
        analysis = self.analysis
        return cost_of(analysis.forecast(horizon), analysis.histories, self.choices.repair_cost, analysis.confidence)

    @cached_property
    def overhaul(self) -> Overhaul | None:
        if self.choices.overhaul_cost is None:
            return None
        if not self.repair_cost:
            raise MissingChoice("To weigh an overhaul, give the cost of a repair too.", choose("repair_cost"))
        return self.analysis.overhaul(self.choices.overhaul_cost, self.repair_cost)

    @cached_property
    def last_period(self) -> LastPeriod | None:
        return self.analysis.last_period(self.horizons[0])

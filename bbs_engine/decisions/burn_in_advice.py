"""The most reliable, the shortest and the cheapest burn-in, and whether the data show that any helps."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ..analysis import Analysis
from .burn_in import BurnIn, BurnInCosts, Plan, time_bounds
from .lives import Life, LifeModel, plausible_models


@dataclass(frozen=True, eq=False)
class BurnInAdvice:
    """`burn_ins` has one for each of the `models`, of which the first decides. `analysis` is None for a known life."""

    models: list[LifeModel]
    burn_ins: list[BurnIn]
    target: float | None
    costs: BurnInCosts | None
    analysis: Analysis | None

    @cached_property
    def plans_by_model(self) -> list[dict[str, Plan | None]]:
        return [
            {
                "without": burn_in.plan(0.0),
                "most_reliable": burn_in.most_reliable(),
                "shortest": burn_in.shortest(self.target) if self.target else None,
                "cheapest": burn_in.cheapest(self.costs) if self.costs else None,
            }
            for burn_in in self.burn_ins
        ]

    @property
    def plans(self) -> dict[str, Plan | None]:
        """By the first model. A plan is None if it was not asked for, or its target cannot be reached."""
        return self.plans_by_model[0]

    @property
    def most_reliable(self) -> Plan:
        return self.plans["most_reliable"] or self.burn_ins[0].plan(0.0)

    @cached_property
    def time_bounds(self) -> dict[str, tuple[float, float]]:
        """For each plan, the times that are right for some curve which the data allow."""
        if self.analysis is None:
            return {}
        fits = [model.fit for model in self.models if model.fit]
        bounds = time_bounds(self.burn_ins, fits, self.analysis.settings.confidence, self.target, self.costs)
        times = {key: plan.time if plan else math.inf for key, plan in self.plans.items()}
        return {key: (min(low, times[key]), max(high, times[key])) for key, (low, high) in bounds.items()}

    @property
    def benefit_established(self) -> bool:
        """Burn-in can help only where some units fail early."""
        analysis = self.analysis
        return analysis is None or analysis.ageing in ("early_failures", "both") or analysis.peaks == "two"

    @property
    def advice(self) -> Literal["burn_in", "never", "not_established"]:
        time = self.most_reliable.time
        low, high = self.time_bounds.get("most_reliable", (time, time))
        if time == 0:
            return "never" if high == 0 else "not_established"
        return "burn_in" if self.benefit_established and low > 0 else "not_established"

    @property
    def dissenting_models(self) -> list[str]:
        """Those that disagree on whether burn-in helps, or on whether the target can be reached."""
        verdicts = [
            (bool(plans["most_reliable"] and plans["most_reliable"].time), plans["shortest"] is None)
            for plans in self.plans_by_model
        ]
        return [model.name for model, verdict in zip(self.models, verdicts, strict=True) if verdict != verdicts[0]]

    @property
    def is_beyond_data(self) -> bool:
        return bool(self.analysis and self.most_reliable.time + self.burn_ins[0].mission > self.analysis.oldest_age)

    def cost(self, plan: Plan, model: int = 0) -> float:
        """For each unit shipped, under the model at that place. NaN without costs."""
        return float(self.burn_ins[model].cost(np.array(plan.time), self.costs)) if self.costs else math.nan


def advise_burn_in(
    life: Life,
    mission: float,
    longest: float,
    *,
    target: float | None = None,
    time_cost: float = 0.0,
    scrap_cost: float = 0.0,
    field_cost: float | None = None,
) -> BurnInAdvice:
    """How long to burn in, up to `longest`, a unit that must then last for `mission`.

    `target` is a mission reliability to reach. The cheapest needs `field_cost`, that of a failure in the mission.
    """
    models = plausible_models(life)
    costs = None if field_cost is None else BurnInCosts(time_cost, scrap_cost, field_cost)
    burn_ins = [BurnIn(model.distribution, mission, longest) for model in models]
    return BurnInAdvice(models, burn_ins, target, costs, life if isinstance(life, Analysis) else None)

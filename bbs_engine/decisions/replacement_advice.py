"""Whether the data establish that replacing at an age pays, and not only whether a fitted curve says so."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..analysis import Analysis
from ..conclusions.envelope import envelope
from ..inference.confidence import Confidence
from ..inference.quantities import Estimate
from .lives import Life, LifeModel, plausible_models
from .replacement import Replacement

Advice = Literal["replace", "never", "not_established"]
NEGLIGIBLE_SAVING = 0.02
# A model dissents if, were it right, the decision would forgo this share of the cost.
_FORGONE = 0.05


@dataclass(frozen=True, eq=False)
class ReplacementAdvice:
    """`policies` has one for each of the `models`, of which the first decides. `analysis` is None for a known life."""

    models: list[LifeModel]
    policies: list[Replacement]
    analysis: Analysis | None = None

    @property
    def age(self) -> float | None:
        """The best age by the first model, if it has one. Act on it only if the `advice` is to replace."""
        best = self.policies[0].best
        return best.age if best else None

    @property
    def is_beyond_data(self) -> bool:
        return bool(self.age and self.analysis and self.age > self.analysis.oldest_age)

    @property
    def wear_out_established(self) -> bool:
        """An early peak followed by a later one is a rising failure rate too."""
        return self.analysis is None or self.analysis.ageing in ("wear_out", "both") or self.analysis.peaks == "two"

    @cached_property
    def saving(self) -> Estimate:
        """From replacing at the first policy's best age, with two-sided bounds that cover every plausible model."""
        best = self.policies[0].best
        if best is None or self.analysis is None:
            return Estimate(self.policies[0].saving)
        asked, fits = self.analysis.settings.confidence, [model.fit for model in self.models if model.fit]
        confidence = Confidence(asked.level, asked.method, "lower" if asked.sides == "lower" else "two")
        return envelope(
            [policy.bounded_saving(fit, best.age, confidence) for policy, fit in zip(self.policies, fits, strict=True)]
        )

    @cached_property
    def dissenting_models(self) -> dict[str, float | None]:
        """The plausible models that would decide otherwise, each with its own best age."""
        age = self.age
        return {
            model.name: policy.best.age if policy.best else None
            for model, policy in zip(self.models[1:], self.policies[1:], strict=True)
            if policy.saving - (policy.saving_at(age) if age else 0.0) > _FORGONE or (age and not policy.best)
        }

    @property
    def advice(self) -> Advice:
        policy = self.policies[0]
        if self.analysis is None or not policy.failure_costs_more:
            return "replace" if policy.best else "never"
        if policy.best:
            return "replace" if self.wear_out_established and self.saving.lower > 0 else "not_established"
        # That one curve finds no saving says little, unless the data show what the failure rate does.
        return "never" if self.analysis.ageing != "unclear" and not self.dissenting_models else "not_established"


def advise_replacement(life: Life, planned_cost: float, failure_cost: float) -> ReplacementAdvice:
    """Whether, and at what age, to replace a part. `failure_cost` includes the new part."""
    models = plausible_models(life)
    policies = [Replacement(model.distribution, planned_cost, failure_cost) for model in models]
    return ReplacementAdvice(models, policies, life if isinstance(life, Analysis) else None)

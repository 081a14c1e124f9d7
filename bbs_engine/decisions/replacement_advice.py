"""Whether the data establish that replacing at an age pays, and not only whether a fitted curve says so."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..analysis import Analysis
from ..conclusions.envelope import envelope
from ..inference.confidence import Confidence
from ..inference.quantities import Estimate
from .replacement import Replacement

Advice = Literal["replace", "never", "not_established"]
NEGLIGIBLE_SAVING = 0.02
# A model dissents if, were it right, the decision would forgo this share of the cost.
_FORGONE = 0.05


@dataclass(frozen=True, eq=False)
class ReplacementAdvice:
    """`policies` has one for each plausible fit of `analysis` that has curves, or just one for a known distribution."""

    policies: list[Replacement]
    analysis: Analysis | None = None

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
        asked, fits = (
            self.analysis.settings.confidence,
            [fit for fit in self.analysis.plausible_fits if fit.distribution],
        )
        confidence = Confidence(asked.level, asked.method, "lower" if asked.sides == "lower" else "two")
        return envelope(
            [own.bounded_saving(fit, best.age, confidence) for own, fit in zip(self.policies, fits, strict=True)]
        )

    @cached_property
    def dissenting(self) -> list[int]:
        """The places of the policies whose models would decide otherwise."""
        best = self.policies[0].best
        return [
            place
            for place, own in enumerate(self.policies[1:], 1)
            if own.saving - (own.saving_at(best.age) if best else 0.0) > _FORGONE or (best and not own.best)
        ]

    @property
    def advice(self) -> Advice:
        policy = self.policies[0]
        if self.analysis is None or not policy.failure_costs_more:
            return "replace" if policy.best else "never"
        if policy.best:
            return "replace" if self.wear_out_established and self.saving.lower > 0 else "not_established"
        # That one curve finds no saving says little, unless the data show what the failure rate does.
        return "never" if self.analysis.ageing != "unclear" and not self.dissenting else "not_established"

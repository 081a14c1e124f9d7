"""Stress against strength: the chance that a load exceeds what a unit can bear."""

from dataclasses import dataclass

from ..analysis import Analysis
from ..comparison.overlap import bounded_chance
from ..conclusions.envelope import envelope
from ..errors import InputError
from ..inference.confidence import Confidence
from ..inference.quantities import Estimate
from .lives import Life, LifeModel, plausible_models

_MOST_MODELS = 3  # of each side


@dataclass(frozen=True, eq=False)
class Interference:
    """`by_pair` has the chance under each pair of plausible models, the recommended pair first."""

    by_pair: dict[tuple[LifeModel, LifeModel], Estimate]
    confidence: Confidence

    @property
    def probability_of_failure(self) -> Estimate:
        return envelope(list(self.by_pair.values()))


def stress_against_strength(stress: Life, strength: Life) -> Interference:
    """For one load that is independent of the strength. The bounds have the confidence of the first fitted side."""
    fitted = [side for side in (stress, strength) if isinstance(side, Analysis)]
    if len(fitted) == 2 and fitted[0].data is fitted[1].data:
        raise InputError("The stress and the strength must come from different measurements.")
    confidence = fitted[0].settings.confidence if fitted else Confidence()
    stresses, strengths = (plausible_models(side)[:_MOST_MODELS] for side in (stress, strength))
    pairs = [(load, capacity) for load in stresses for capacity in strengths]
    return Interference(
        {pair: bounded_chance([model.fit or model.distribution for model in pair], confidence) for pair in pairs},
        confidence,
    )

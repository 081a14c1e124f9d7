"""Likelihood-ratio tests between nested fits, corrected for few failures."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from scipy import special

from ..fitting.result import Fit
from ..wording import p_words

LEVEL = 0.05
# A flexible family's third coefficient gains more than χ² allows. Its excess is about this over the root of the
# number of failures, as measured in the calibration benchmark.
_FLEXIBLE_EXCESS = 3.0


@dataclass(frozen=True)
class Significance:
    statistic: float
    df: int
    p_value: float
    chi2_p_value: float  # with no correction

    @classmethod
    def of(cls, statistic: float, df: int, shrinkage: float = 1.0) -> "Significance":
        statistic = max(statistic, 0.0)
        return cls(
            statistic, df, float(special.chdtrc(df, shrinkage * statistic)), float(special.chdtrc(df, statistic))
        )

    @property
    def rejects(self) -> bool:
        return self.p_value < LEVEL

    def words(self) -> str:
        return p_words(self.p_value)


def _expected_gain(fit: Fit) -> float:
    """The mean of twice the log-likelihood that fitting gains over the truth.

    It is exact for a normal linear model, with failures in the place of observations.
    """
    locations, shapes = 1 + fit.slopes, fit.free_parameters - 1 - fit.slopes
    if shapes <= 0:
        return fit.free_parameters
    failures = max(fit.data.failed_units, locations + 1)
    normal = -failures * (special.digamma((failures - locations) / 2) + math.log(2 / failures))
    return float(normal + (shapes - 1) * (1 + _FLEXIBLE_EXCESS * math.sqrt(locations / failures)))


def likelihood_ratio_test(larger: Sequence[Fit], smaller: Sequence[Fit], corrected: bool) -> Significance | None:
    """Each side's fits cover the same rows between them. None unless all are ok and the larger has more parameters.

    If `corrected`, the statistic is scaled to have the mean of its χ², in Bartlett's way.
    """
    df = sum(fit.free_parameters for fit in larger) - sum(fit.free_parameters for fit in smaller)
    if df <= 0 or any(fit.status != "ok" for fit in (*larger, *smaller)):
        return None
    statistic = 2 * (sum(fit.loglik for fit in larger) - sum(fit.loglik for fit in smaller))
    expected = sum(map(_expected_gain, larger)) - sum(map(_expected_gain, smaller))
    return Significance.of(statistic, df, min(df / expected, 1.0) if corrected and expected > 0 else 1.0)

"""Whether a model fits at all: an Anderson-Darling test that stops as soon as the answer is plain."""

import math
from dataclasses import dataclass

import numpy as np

from ..data.rounding import find_rounding
from ..fitting.fitter import refit
from ..fitting.result import Fit
from ..inference.bootstrap import Batch
from ..inference.goodness import distances
from ..inference.significance import LEVEL
from ..wording import p_words

# Sampling stops once this many samples fit worse than the data (Besag and Clifford 1991), or after the last batch.
_ENOUGH, _BATCHES = 10, (24, 35, 70, 70)
_MOST_UNITS = 3000
# The 5% point for a fully known curve. Estimating the curve, or censoring the data, only lowers the true one.
_KNOWN_CURVE_POINT = 2.492


@dataclass(frozen=True)
class FitCheck:
    rejected: bool = False
    p_value: float = math.nan  # unknown where the data were too many to resample

    def evidence(self) -> str:
        return "Anderson-Darling " + ("p < 0.05" if math.isnan(self.p_value) else p_words(self.p_value))


def check_fit(fit: Fit, seed: int) -> FitCheck:
    observed, data = distances(fit)[1], fit.data
    if fit.status != "ok" or math.isnan(observed):
        return FitCheck()
    rounding = find_rounding(data)
    if data.units > _MOST_UNITS:
        if not (data.has_inspections or data.has_entry or (rounding and data.units * _tie_share(fit) ** 2 > 1)):
            return FitCheck(observed > _KNOWN_CURVE_POINT)
        if data.units > 10 * _MOST_UNITS or len(np.unique(data.upper)) > _MOST_UNITS:
            return FitCheck()
    worse, drawn = 0, 0
    for index, size in enumerate(_BATCHES):
        for refitted in refit(fit, Batch(fit, fit, (seed, index), size).data_sets()):
            distance = distances(refitted)[1]
            drawn += not math.isnan(distance)
            worse += distance >= observed
            if worse == _ENOUGH:
                return FitCheck(False, worse / drawn)
    p_value = (worse + 1) / (drawn + 1)
    return FitCheck(p_value <= LEVEL, p_value)


def _tie_share(fit: Fit) -> float:
    """The largest share of the units that failed at one recorded time."""
    data = fit.data
    which = np.unique(data.lower[data.is_exact], return_inverse=True)[1]
    return float(np.bincount(which, data.counts[data.is_exact]).max() / data.units)

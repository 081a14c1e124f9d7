"""How much each unit sways a fit: the fit without it, and the likelihood displacement of Cook (1986)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ..data.life_data import LifeData
from ..distributions import Distribution
from ..fitting.fitter import fit_many, refit
from ..fitting.result import Fit
from ..numerics.arrays import Array
from .choice import ORDINARY

# Up to this many rows, each is refitted. Beyond it only the likeliest are, as many as the size allows.
MOST_EXACT_ROWS = 200
_LIKELIEST, _REFITTED_ROWS = 20, 2_000_000


@dataclass(frozen=True)
class Influence:
    """Of one unit in row `index` of the data, which the user knows as `row`. NaN if the rest cannot be fitted."""

    index: int
    row: int
    b10_without: float
    displacement: float  # twice the fall in the full data's log-likelihood


def without_one_unit(data: LifeData, index: int) -> LifeData:
    counts = data.counts.copy()
    counts[index] -= 1
    return replace(data, counts=counts).informative()


def row_logliks(curve: Distribution, data: LifeData) -> Array:
    """For one unit of each row. A column of distributions gives a line for each."""
    with np.errstate(all="ignore"):
        reached = np.where(data.lower > 0, curve.logsf(np.maximum(data.lower, data.entry)), 0.0)
        entered = np.where(data.entry > 0, curve.logsf(data.entry), 0.0) if data.has_entry else 0.0
        if data.has_inspections:
            start = np.where(data.is_left_censored, entered, reached)
            between = start + np.log(-np.expm1(curve.logsf(data.upper) - start))
            reached = np.where(data.is_suspended, reached, between)
        return np.where(data.is_exact, curve.logpdf(data.lower), reached) - entered


def estimated_displacements(fit: Fit) -> Array:
    """For each row, with no refit: the squared length of its score, in standard errors."""
    if fit.summit is None or fit.summit.root is None or not fit.summit.root.size:
        return np.zeros(len(fit.data.counts))
    total, step = np.zeros(len(fit.data.counts)), 1e-3
    for move in step * fit.summit.root.T:
        ahead, behind = row_logliks(fit.distributions(fit.summit.point + np.array([move, -move])), fit.data)
        total += np.nan_to_num((ahead - behind) / (2 * step), posinf=1e9, neginf=1e9) ** 2
    return total


def influences(fit: Fit, indexes: Sequence[int] | None = None) -> list[Influence]:
    """Largest displacement first: of these rows, or else of all that are worth refitting."""
    data, size = fit.data, len(fit.data.counts)
    if fit.distribution is None or data.units < 2:
        return []
    if indexes is None:
        most = size if size <= MOST_EXACT_ROWS else int(np.clip(_REFITTED_ROWS // size, 3, _LIKELIEST))
        indexes = np.sort(np.argsort(-estimated_displacements(fit), kind="stable")[:most]).tolist()
    measured, full = [], float(row_logliks(fit.distribution, data) @ data.counts)
    for index, without in zip(indexes, refit(fit, [without_one_unit(data, index) for index in indexes]), strict=True):
        b10 = displacement = math.nan
        if without.distribution is not None:
            fall = full - float(row_logliks(without.distribution, data) @ data.counts)
            b10, displacement = float(without.distribution.ppf(0.1)), max(2 * fall, 0.0) if fall == fall else math.inf
        measured.append(Influence(index, int(data.rows[index]), b10, displacement))
    return sorted(
        measured, key=lambda unit: -unit.displacement if unit.displacement == unit.displacement else -math.inf
    )


def _highest_loglik(curve: Distribution, data: LifeData, index: int) -> float:
    """What the row's unit would add to the log-likelihood, had its time been misrecorded by the best factor."""
    if data.is_suspended[index] or data.is_left_censored[index]:
        return 0.0
    ages = curve.ppf(np.linspace(0.05, 0.95, 19))
    log_peak = float(np.max(curve.logpdf(ages) + np.log(ages)))
    if data.is_exact[index]:
        return log_peak - math.log(data.lower[index])
    return min(log_peak + math.log(math.log(data.upper[index] / data.lower[index])), 0.0)


def chance_of_outlier(full: Sequence[Fit], index: int) -> float:
    """The chance that some unit of a clean sample is as far out as this one, under any of the ordinary families.

    `full` are their fits to all the data. The likelihood ratio for a factor on this unit alone is referred to
    Student's t, as is exact for lognormal lives, and the result is multiplied by the number of units.
    """
    data = full[0].data
    rest, spare = without_one_unit(data, index), data.failed_units - 2
    refits = [
        refitted
        for model in ORDINARY
        if (refitted := fit_many([rest], model)[0]).status == "ok" and refitted.distribution
    ]
    with np.errstate(all="ignore"):
        apart = [each.loglik + _highest_loglik(each.distribution, data, index) for each in refits if each.distribution]
    together = [each.loglik for each in full if each.distribution is not None]
    if spare < 2 or not apart or not together:
        return 1.0
    t = math.sqrt(spare * math.expm1(min(max(2 * (max(apart) - max(together)), 0) / (spare + 2), 500)))
    return min(2 * data.units * float(special.stdtr(spare, -t)), 1.0)

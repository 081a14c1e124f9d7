"""The log-rank test: do groups fail at the same rate, whatever the distribution?"""

import numpy as np

from ..data.life_data import LifeData
from ..inference.significance import Significance
from ..numerics.arrays import Array

# On equal groups the statistic's 5% point is too high by about this share, over the number of failures.
_EXCESS = 2.5


def log_rank(data: LifeData, groups: Array, corrected: bool) -> Significance | None:
    """`groups` numbers each row's group from 0. None without exact times, or if no two groups overlap in age.

    If `corrected`, the statistic is shrunk a little for its p-value, as χ² rejects too often on few failures.
    """
    if data.has_inspections:
        return None
    times = np.unique(data.lower[data.is_exact])
    entry = np.where(data.entry == data.upper, np.nextafter(data.entry, 0), data.entry)
    # A unit is at risk from the first failure time after its entry, up to and including its own time.
    joins, leaves = np.searchsorted(times, entry, "right"), np.searchsorted(times, data.lower, "right")
    count, size = int(groups.max()) + 1, len(times) + 1
    changes = np.bincount(groups * size + joins, data.counts, count * size)
    changes -= np.bincount(groups * size + leaves, data.counts, count * size)
    at_risk = changes.reshape(count, size).cumsum(axis=1)[:, :-1]
    failures = data.counts * data.is_exact
    failing, total = np.bincount(leaves, failures, size)[1:], at_risk.sum(axis=0)
    shares = at_risk / total
    excess = np.bincount(groups, failures, count) - shares @ failing
    weights = failing * (total - failing) / np.maximum(total - 1, 1)
    covariance = np.diag(shares @ weights) - (shares * weights) @ shares.T
    df = int(np.linalg.matrix_rank(covariance, 1e-9 * max(covariance.max(), 1e-3), hermitian=True))
    if df == 0:
        return None
    statistic = float(excess @ np.linalg.pinv(covariance, 1e-9, hermitian=True) @ excess)
    return Significance.of(statistic, df, failing.sum() / (failing.sum() + _EXCESS) if corrected else 1.0)

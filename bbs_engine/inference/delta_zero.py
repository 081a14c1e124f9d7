"""The likelihood-ratio test of δ = 0: is BBS better than plain Birnbaum-Saunders?"""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ..fitting.fitter import fit, refit
from ..fitting.result import Fit
from ..numerics.arrays import Array
from ..progress import Progress
from .bootstrap import Batch, p_value, run_batches


@dataclass(frozen=True)
class DeltaZeroTest:
    statistic: float = math.nan
    p_value: float = math.nan  # from χ² with one degree of freedom
    bootstrap_p_value: float = math.nan
    note: str = ""


def _null_fit(bbs: Fit) -> Fit:
    return fit(bbs.data, "bs", fixed={key: value for key, value in bbs.fixed.items() if key != "delta"})


def delta_zero_test(bbs: Fit) -> DeltaZeroTest:
    null = _null_fit(bbs)
    statistic = 2 * (bbs.loglik - null.loglik)
    if math.isnan(statistic):
        return DeltaZeroTest(note="One of the two models could not be fitted.")
    if "delta" in bbs.fixed and not bbs.on_grid:
        return DeltaZeroTest(
            statistic, note="With δ held, BBS does not contain Birnbaum-Saunders, so there is no p-value."
        )
    statistic = max(statistic, 0.0)
    note = (
        "" if bbs.status == null.status == "ok" else "A model has no best fit, so the χ² p-value is only a rough guide."
    )
    return DeltaZeroTest(statistic, float(special.chdtrc(1, statistic)), note=note)


def _statistics(batch: Batch) -> Array:
    data_sets = batch.data_sets()
    pairs = zip(refit(batch.target, data_sets), refit(batch.source, data_sets), strict=True)
    return np.maximum([2 * (bbs.loglik - bs.loglik) for bbs, bs in pairs], 0.0)


def with_bootstrap(
    test: DeltaZeroTest, bbs: Fit, count: int, seed: int, executor: Executor | None, progress: Progress
) -> DeltaZeroTest:
    """Adds the p-value from data drawn from the Birnbaum-Saunders fit, which holds its size on small samples."""
    null = _null_fit(bbs)
    if math.isnan(test.p_value) or null.distribution is None:
        return test
    statistics = run_batches(_statistics, null, bbs, count, seed, executor, progress, "Bootstrapping the test of δ = 0")
    return replace(test, bootstrap_p_value=p_value(statistics, test.statistic - 1e-9))

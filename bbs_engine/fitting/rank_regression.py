"""Median-rank regression: a least-squares line on probability paper."""

from dataclasses import replace

import numpy as np
from scipy import special

from ..data.life_data import LifeData
from ..distributions import Distribution, Lognormal, Weibull
from ..numerics.arrays import Array
from .likelihood import Likelihood
from .result import Fit, Summit
from .sample import Sample

REGRESSION_MODELS = (Weibull.key, Lognormal.key)
_MOST_FAILURES = 5_000_000


def median_ranks(data: LifeData, exact: bool = False, each_unit: bool = True) -> tuple[Array, Array]:
    """The rows of the failures in time order, and their median ranks.

    Ranks are adjusted for suspensions by Johnson's method; at equal times failures come first. The median is
    Benard's approximation unless `exact`. Without `each_unit`, a row of many units gets their middle rank.
    """
    order = np.lexsort((data.is_suspended, data.lower))
    counts, failed = data.counts[order], data.is_exact[order]
    at_risk = (data.units - np.cumsum(counts) + counts)[failed]
    rows, counts = order[failed], counts[failed]
    # Each failure takes an equal step into what is left of the n + 1 ranks.
    left = (data.units + 1) * np.concatenate([[1.0], np.cumprod(1 - counts / (at_risk + 1))[:-1]])
    before, step = data.units + 1 - left, left / (at_risk + 1)
    if each_unit:
        repeats = counts.astype(int)
        within = np.arange(1, repeats.sum() + 1) - np.repeat(np.cumsum(repeats) - repeats, repeats)
        rows, ranks = np.repeat(rows, repeats), np.repeat(before, repeats) + np.repeat(step, repeats) * within
    else:
        ranks = before + step * (counts + 1) / 2
    return rows, special.betaincinv(ranks, data.units - ranks + 1, 0.5) if exact else (ranks - 0.3) / (data.units + 0.4)


def _obstacle(data: LifeData, family: type[Distribution], slope_is_held: bool) -> str:
    if family.key not in REGRESSION_MODELS:
        return "Rank regression exists only for Weibull and lognormal."
    if data.has_inspections or data.has_entry:
        return "Rank regression needs exact failure times and no entry ages."
    if data.failed_units > _MOST_FAILURES:
        return f"Rank regression takes at most {_MOST_FAILURES:,} failures."
    if not slope_is_held and np.ptp(data.lower[data.is_exact]) == 0:
        return "A line needs at least two distinct failure times."
    return ""


def regress(data: LifeData, family: type[Distribution], held: dict[str, float], method: str) -> Fit:
    fit = Fit(family.key, data, "not_estimable", fixed=held, method=method)
    slope_is_held = bool(held.keys() & {"shape", "sigma"})
    if obstacle := _obstacle(data, family, slope_is_held):
        return replace(fit, message=f"{obstacle} Use maximum likelihood.")
    sample = Sample.of(data)
    likelihood, task = Likelihood.of(family, [sample], [held]), np.zeros(1, int)
    rows, failed = median_ranks(data, exact=method.endswith("exact"))
    kernel = Weibull.kernel if family is Weibull else Lognormal.kernel
    x, z = np.log(data.lower[rows] / sample.reference), kernel.quantile(failed, 1 - failed)
    known = likelihood.completed(np.ones((1, 2)), task)[0]
    # The line passes through the centre of the points, or through a held scale.
    x_pivot, z_pivot = (x.mean(), z.mean()) if likelihood.free[0] else (-known[0] / known[1], 0.0)
    x, z = x - x_pivot, z - z_pivot
    slope = known[1] if slope_is_held else (z @ z) / (x @ z) if method.startswith("rrx") else (x @ z) / (x @ x)
    if not slope > 0:
        return replace(fit, message="No rising line passes through the held value. Check it.")
    point = np.array([z_pivot - slope * x_pivot, slope])
    loglik = float(likelihood.values(point[None], task)[0] - sample.log_unit)
    return replace(fit, status="ok", loglik=loglik, summit=Summit(point, sample.reference))

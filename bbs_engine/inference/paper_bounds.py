"""The paper's intervals for reliability, mean and variance, built from a band around the survival curve."""

import numpy as np

from ..fitting.result import Fit
from ..numerics.arrays import Array
from .quantities import Quantity, Scorer
from .wald import score_errors


def survival_band(fit: Fit, times: Array, z: float, log_log: bool) -> tuple[Array, Array]:
    """S ± z·se clipped to [0, 1], or the same on the scale log(−log S). `fit` holds δ fixed."""
    assert fit.summit is not None and fit.summit.root is not None and fit.distribution is not None
    step = 1e-5
    moves = step * np.concatenate([fit.summit.root.T, -fit.summit.root.T])
    moved = fit.family.at(list((fit.summit.point + moves).T[..., None]), fit.summit.reference)
    up, down = np.split(np.log(moved.cumulative_hazard(times)), 2)
    error = np.nan_to_num(np.sqrt((((up - down) / (2 * step)) ** 2).sum(axis=0)), posinf=0)
    hazard = fit.distribution.cumulative_hazard(times)
    if log_log:
        return np.exp(-hazard * np.exp(np.minimum(z * error, 700))), np.exp(-hazard * np.exp(-z * error))
    survival = np.exp(-hazard)
    margin = np.nan_to_num(z * survival * hazard * error)
    return np.clip(survival - margin, 0, 1), np.clip(survival + margin, 0, 1)


def _moment_ends(fit: Fit, z: float, log_log: bool) -> tuple[float, float, float, float]:
    """∫L₋, ∫L₊, ∫tL₋ and ∫tL₊. An upper band that never comes down gives infinite integrals."""
    assert fit.distribution is not None
    before, last = fit.distribution.landmarks()[[0, -1]]  # nothing has failed by `before`
    times, weights = fit.distribution.integration_rule(before, last * 1.5 ** np.arange(12))
    low, high = survival_band(fit, times, z, log_log)
    first = [before + weights @ band for band in (low, high)]
    second = [before**2 / 2 + (weights * times) @ band for band in (low, high)]
    if high[-1] > 1e-9:
        first[1] = second[1] = np.inf
    return first[0], first[1], second[0], second[1]


def paper_ends(fit: Fit, scorer: Scorer, scores: Array, z: float, z_of_half: float, log_log: bool) -> list[Array]:
    """Quantities that the paper does not treat get Wald bounds, with δ held as the paper does."""
    assert fit.summit is not None
    errors = score_errors(scorer, fit.summit)
    return [
        ends
        if (ends := _own_ends(fit, quantity, z, z_of_half, log_log)) is not None
        else scorer.value(quantity, score + error * np.array([-z, z]))
        for quantity, score, error in zip(scorer.quantities, scores, errors, strict=True)
    ]


def _own_ends(fit: Fit, quantity: Quantity, z: float, z_of_half: float, log_log: bool) -> Array | None:
    assert fit.distribution is not None and fit.summit is not None and fit.summit.root is not None
    if not fit.summit.root.size:
        return None
    if quantity.kind in ("reliability", "unreliability"):
        band = np.ravel(survival_band(fit, np.array([quantity.at]), z, log_log))
        return band if quantity.kind == "reliability" else 1 - band
    if fit.family.earliest < 0:
        return None
    if quantity.kind == "mean" and np.isfinite(fit.distribution.mean()):
        return np.array(_moment_ends(fit, z, log_log)[:2])
    if quantity.kind == "variance" and np.isfinite(fit.distribution.var()):
        # A band at level 1 − ρ gives the variance at level 1 − 2ρ.
        mean_low, mean_high, low, high = _moment_ends(fit, z_of_half, log_log)
        return np.array([max(2 * low - mean_high**2, 0.0), 2 * high - mean_low**2])
    return None

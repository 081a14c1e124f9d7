"""Distances between a fitted curve and the nonparametric estimate, over the ages observed."""

import numpy as np

from ..fitting.result import Fit
from ..numerics.quadrature import panel_rule
from .nonparametric import survival_steps


def distances(fit: Fit) -> tuple[float, float]:
    """Kolmogorov-Smirnov's D and Anderson-Darling's A². Without censoring they are the classical statistics."""
    if fit.distribution is None:
        return np.nan, np.nan
    steps, data = survival_steps(fit.data), fit.data
    if not len(steps.ends):
        return np.nan, np.nan
    with np.errstate(all="ignore"):
        reached = fit.distribution.logsf(steps.origin) if steps.origin > 0 else 0.0
        # The estimate is known on the level stretches between its steps.
        finished = steps.survival[-1] < 1e-9
        log_ends = np.minimum(fit.distribution.logsf(steps.ends) - reached, 0)
        log_starts = (
            log_ends if steps.starts is steps.ends else np.minimum(fit.distribution.logsf(steps.starts) - reached, 0)
        )
        log_from = np.concatenate([[0.0], log_ends])
        log_to = np.append(log_starts, -np.inf if finished else fit.distribution.logsf(steps.horizon) - reached)
        level = np.concatenate([[1.0], steps.survival])
        largest = max(np.abs(np.exp(log_from) - level).max(), np.abs(np.exp(log_to) - level).max())

        # ∫ (level − S)²/(S(1 − S)) dF on each stretch has a closed form.
        failed_from, failed_to = -np.expm1(log_from), -np.expm1(log_to)
        early = np.where(level < 1, (1 - level) ** 2 * np.log(failed_to / failed_from), 0)
        late = np.where(level > 1e-9, level**2 * (log_from - log_to), 0)
        area = np.sum(early + late - (failed_to - failed_from))
        if data.has_inspections:
            # Inside an inspection interval the estimate is unknown, so it is taken to fall in step with the model.
            along, weights = panel_rule(np.array([0.0, 1.0]))
            start, end = -np.expm1(log_starts)[:, None], -np.expm1(log_ends)[:, None]
            failed = start + (end - start) * along
            known = 1 - (steps.before[:, None] + (steps.survival - steps.before)[:, None] * along)
            area += np.nansum(weights * (known - failed) ** 2 / (failed * (1 - failed)) * (end - start))
    return float(largest), float(data.units * area)

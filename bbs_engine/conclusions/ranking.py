"""The order of the fits by AIC, and each one's share of the evidence."""

from collections.abc import Sequence

import numpy as np

from ..fitting.result import Fit


def rank(fits: Sequence[Fit]) -> list[Fit]:
    """Ordinary fits by AIC, then those at a limit, then the rest."""
    order = ("ok", "bound_only", "limit", "not_estimable", "failed")
    return sorted(fits, key=lambda fit: (order.index(fit.status), np.inf if np.isnan(fit.aic) else round(fit.aic, 6)))


def akaike_weights(fits: Sequence[Fit]) -> dict[str, float]:
    sound = [fit for fit in fits if fit.status == "ok" and np.isfinite(fit.aic)]
    weights = np.exp([(min(fit.aic for fit in sound) - fit.aic) / 2 for fit in sound])
    return {fit.model: float(weight / weights.sum()) for fit, weight in zip(sound, weights, strict=True)}

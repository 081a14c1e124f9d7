"""Exact bounds for a Weibull of known shape, which need no failure at all (Nelson 1985).

Times raised to the shape are exponential, so twice their sum over the scale raised to the shape is χ².
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from ..data.life_data import LifeData
from ..distributions import Weibull
from ..fitting.result import Fit, Summit
from .quantities import Estimate, Quantity, Scorer


def applies(fit: Fit) -> bool:
    plain = not (fit.data.has_inspections or fit.data.covariates) and fit.method == "mle"
    return plain and fit.family is Weibull and fit.fixed.keys() == {"shape"} and fit.status in ("ok", "bound_only")


def scale_ends(data: LifeData, shape: float, tail: float) -> tuple[float, float, float]:
    """The estimate of the scale, and bounds that each miss with chance `tail`. With no failure, two are infinite."""
    longest, failures = data.span[1], data.failed_units
    total = data.counts @ ((data.lower / longest) ** shape - (data.entry / longest) ** shape)
    ended_at_failure = failures > 0 and (data.lower[data.is_suspended] == data.lower[data.is_exact].max()).all()
    most = special.gammainccinv(failures + (not ended_at_failure), tail)
    fewest = special.gammaincinv(failures, tail) if failures else 0.0
    with np.errstate(divide="ignore", over="ignore"):
        estimate, lower, upper = longest * (total / np.array([failures, most, fewest])) ** (1 / shape)
    return float(estimate), float(lower), float(upper)


def estimates(fit: Fit, quantities: Sequence[Quantity], tail: float) -> list[Estimate]:
    shape = fit.fixed["shape"]
    scales = np.array(scale_ends(fit.data, shape, tail))
    known = np.isfinite(scales)
    # Every quantity moves one way with the scale, so a somewhat larger scale shows which end the bound is.
    scales = np.where(known, scales, 1.05 * scales[1])
    point = np.array([0.0, shape])
    stand_in = Fit(fit.model, fit.data, "ok", fixed=fit.fixed, summit=Summit(point, scales[1]))
    bounds = []
    with np.errstate(all="ignore"):
        scorer = Scorer(stand_in, quantities)
        for quantity, scores in zip(quantities, scorer.table(np.tile(point, (3, 1)), scales), strict=True):
            value, short, long = np.where(known, scorer.value(quantity, scores), np.nan).tolist()
            falls = (scores[2] < scores[1]) != (quantity.kind in ("reliability", "mission"))
            ends = (long, short) if falls else (short, long)
            bounds.append(Estimate(shape, note="Held") if quantity.parameter == "shape" else Estimate(value, *ends))
    return bounds

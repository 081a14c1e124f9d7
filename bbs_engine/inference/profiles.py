"""Profile likelihoods: the best log-likelihood with one or two parameters held at each of many values."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..distributions.bbs import delta_of
from ..fitting.fitter import DELTA_GRID
from ..fitting.result import Fit
from ..fitting.search import Search
from ..numerics.arrays import Array
from .bounds import score_ends
from .landscape import Landscape
from .likelihood_ratio import Region
from .quantities import Quantity, Scorer
from .wald import score_errors, uncertain_summit

CONTOUR_LEVELS = (0.5, 0.9, 0.95, 0.99)


@dataclass(frozen=True)
class DeltaProfile:
    deltas: Array
    logliks: Array
    on_grid: Array


def delta_profile(fit: Fit) -> DeltaProfile:
    source = fit.relaxed or fit
    others = {key: value for key, value in fit.fixed.items() if key != "delta"}
    estimate = source.params.get("delta", 0.0)
    nearby = estimate + np.nan_to_num(source.se.get("delta", 0.0)) * np.linspace(-3, 3, 19)
    deltas = np.concatenate([delta_of(np.linspace(-1.5, 1.5, 101)), DELTA_GRID, nearby])
    deltas = np.unique(deltas[np.abs(deltas) <= max(20, 1.2 * abs(estimate))].round(6))
    with np.errstate(all="ignore"):
        search = Search.around([source] * len(deltas), [{**others, "delta": float(delta)} for delta in deltas])
        logliks = np.array([maxima.values[0] for maxima in search.run()]) - search.samples[0].log_unit
    return DeltaProfile(deltas, logliks, np.isin(deltas, DELTA_GRID))


@dataclass(frozen=True)
class Surface:
    """`drops[i, j]` is how far the log-likelihood at (x[i], y[j]) lies below the maximum."""

    x: Array
    y: Array
    drops: Array


def joint_drop(level: float) -> float:
    """Where the log-likelihood is cut for a joint confidence region of two parameters."""
    return float(special.chdtri(2, 1 - level) / 2)


def likelihood_surface(fit: Fit, keys: tuple[str, str], size: int = 45) -> Surface | None:
    """Other parameters are refitted at each point. None without an ordinary maximum of the likelihood."""
    summit, source = uncertain_summit(fit), fit.relaxed or fit
    if summit is None:
        return None
    with np.errstate(all="ignore"):
        scorer = Scorer(source, [Quantity("parameter", parameter=key) for key in keys])
        centres = scorer.table(summit.point[None], np.array([summit.reference]))
        reach = 7 * score_errors(scorer, summit)[:, None] * [-1, 1]
        region = Region(Landscape.of_each([source]), np.array([1.15 * joint_drop(CONTOUR_LEVELS[-1])]))
        ends = score_ends(region, [source], scorer)[0]
        ends = np.clip(ends, centres + reach[:, :1], centres + reach[:, 1:])
        x, y = (
            scorer.value(quantity, np.linspace(pair[0], pair[1], size))
            for quantity, pair in zip(scorer.quantities, ends, strict=True)
        )
        held = [{**source.fixed, keys[0]: float(a), keys[1]: float(b)} for a in x for b in y]
        search = Search.around([source] * len(held), held)
        starts = summit.maxima[:3]
        refined = search.refine(np.tile(starts, (len(held), 1)), np.repeat(np.arange(len(held)), len(starts)))
        heights = np.array([maxima.values[0] for maxima in refined]) - search.samples[0].log_unit
    return Surface(x, y, np.minimum(source.loglik - heights, 1e3).reshape(size, size))

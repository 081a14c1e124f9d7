"""The chance that one random quantity falls below another: a strength below a stress, or one life below another."""

from collections.abc import Sequence

import numpy as np
from scipy import special

from ..distributions import Distribution
from ..fitting.result import Fit
from ..inference.confidence import Confidence
from ..inference.joint import Joint
from ..inference.quantities import Estimate
from ..numerics.arrays import Array
from ..numerics.time_grid import shared_edges, time_rule


def _log_odds(stress: Distribution, strength: Distribution, times: Array, weights: Array) -> Array:
    """Of strength < stress. Each side is integrated by itself and in logs, so that a tiny one keeps its digits."""
    density = stress.logpdf(times) + np.log(weights)
    below, above = (special.logsumexp(density + tail(times), axis=-1) for tail in (strength.logcdf, strength.logsf))
    return below - above


def chance_of_failure(stress: Distribution, strength: Distribution) -> float:
    rule = time_rule(shared_edges([stress.landmarks(), strength.landmarks()], stride=1))
    with np.errstate(all="ignore"):
        return float(special.expit(_log_odds(stress, strength, *rule)))


def bounded_chance(sides: Sequence[Fit | Distribution], confidence: Confidence, joint: Joint | None = None) -> Estimate:
    """`sides` are the stress and the strength, each fitted or known.

    `joint` may hold the fitted ones, in that order.
    """
    curves = [side.distribution if isinstance(side, Fit) else side for side in sides]
    known = [curve for curve in curves if curve is not None and curve.sf(np.inf) < 1e-9]
    if len(known) < 2:
        return Estimate(note="It needs two models under which every unit fails.")
    fits = [side for side in sides if isinstance(side, Fit)]
    if not fits:
        return Estimate(chance_of_failure(*known))
    rule = time_rule(shared_edges([curve.landmarks() for curve in known], stride=8))

    def scores(points: list[Array], which: Array) -> Array:
        moved = iter(fit.distributions(fit_points) for fit, fit_points in zip(fits, points, strict=True))
        stress, strength = (next(moved) if isinstance(side, Fit) else side for side in sides)
        return _log_odds(stress, strength, *rule)

    chance = (joint or Joint(fits, confidence)).estimates(scores, 1, special.expit)[0]
    return Estimate(chance_of_failure(*known), chance.lower, chance.upper)

"""Standard errors of scores by the delta method."""

import numpy as np

from ..fitting.result import Fit, Summit
from ..numerics.arrays import Array
from .quantities import Scorer


def uncertain_summit(fit: Fit) -> Summit | None:
    """The maximum whose curvature holds all the fit's uncertainty, that of a δ chosen on the grid included."""
    summit = (fit.relaxed or fit).summit
    return summit if summit is not None and summit.root is not None else None


def score_errors(scorer: Scorer, summit: Summit) -> Array:
    assert summit.root is not None
    if not summit.root.size:
        return np.zeros(len(scorer.quantities))
    # Small against the standard error, and against the distance to an edge of the search space.
    step = 1e-4 / max(1.0, float((np.abs(summit.root).max(axis=1) / (np.abs(summit.point) + 1e-2)).max()))
    points = summit.point + step * np.concatenate([summit.root.T, -summit.root.T])
    up, down = np.split(scorer.table(points, np.full(len(points), summit.reference)), 2, axis=1)
    return np.sqrt((((up - down) / (2 * step)) ** 2).sum(axis=1))

"""Standard errors of scores by the delta method."""

from collections.abc import Callable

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
    return errors_of(
        lambda points: scorer.table(points, np.full(len(points), summit.reference)), summit.point, summit.root
    )


def errors_of(table: Callable[[Array], Array], centre: Array, root: Array) -> Array:
    """`table` gives scores[quantity, point]. The covariance of `centre` is root @ root.T."""
    # Small against the standard error, and against the distance to an edge of the search space.
    step = 1e-4 / max(1.0, float((np.abs(root).max(axis=1) / (np.abs(centre) + 1e-2)).max()))
    up, down = np.split(table(centre + step * np.concatenate([root.T, -root.T])), 2, axis=1)
    return np.sqrt((((up - down) / (2 * step)) ** 2).sum(axis=1))

"""From the maxima that a search found to a fit with an honest status."""

from dataclasses import replace

import numpy as np

from ..data.life_data import LifeData
from ..distributions.declaration import Edge
from ..numerics.arrays import Array
from .result import Fit, Summit
from .sample import Sample
from .search import Maxima, Search

_RUNAWAY = Edge(
    "The likelihood has no single highest point: it keeps rising, or stays level, as the parameters run off. "
    "The data cannot pin this model down. Use a simpler one, or hold a parameter.",
    has_curves=False,
)
# Beyond this standard error of a coordinate, relative to its size, the surface is level for all purposes.
_LEVEL = 3e3


def judge(search: Search, task: int, maxima: Maxima, data: LifeData) -> Fit:
    sample = search.samples[task]
    fit = Fit(search.family.key, data, "failed", fixed=dict(search.held[task]))
    if not np.isfinite(maxima.values[0]):
        cause = "with the held values" if fit.fixed else "at every starting point"
        return replace(
            fit, message=f"The data are impossible under this model {cause}. Check them, or use another model."
        )

    edge, root = _examine(search, task, maxima, 0)
    best = 0
    if edge and edge.yields:
        for rank in np.flatnonzero(maxima.values > maxima.values[0] - edge.yields)[1:]:
            other_edge, other_root = _examine(search, task, maxima, rank)
            if other_edge is None or other_edge.has_curves:
                best, edge, root = rank, other_edge, other_root
                break
    if edge and edge.yields:
        # A collapsing mixture is as likely as its constraint lets it be, so its height says nothing.
        return replace(fit, status="limit", message=edge.message)

    fit = replace(fit, loglik=float(maxima.values[best] - sample.log_unit))
    summit = Summit(
        maxima.points[best], sample.reference, root, maxima.points[best:], maxima.values[best] - maxima.values[best:]
    )
    if edge is None:
        return replace(fit, status="ok", summit=summit)
    return replace(fit, status="limit", message=edge.message, summit=summit if edge.has_curves else None)


def _one_population(search: Search, task: int, point: Array) -> tuple[Array, Sample]:
    """The family's own coordinates, and the data that they describe once any covariates are divided out."""
    sample, size = search.samples[task], len(search.family.axes)
    if sample.data.covariates is None or not search.family.several_maxima:
        return point[:size], sample
    return point[:size], Sample.owning(sample.data.residuals(point[size:]))


def _examine(search: Search, task: int, maxima: Maxima, rank: int) -> tuple[Edge | None, Array | None]:
    """Why a maximum is not ordinary, or else the root of its covariance."""
    point, free = maxima.points[rank], search.likelihood.free
    at_lower, at_upper = free & (point <= search.lower[task]), free & (point >= search.upper[task])
    single, sample = _one_population(search, task, point)
    edge = search.family.edge(single, at_lower[: len(single)], at_upper[: len(single)], sample) if free.any() else None
    if edge or not maxima.converged[rank] or (at_lower | at_upper).any():
        return edge or _RUNAWAY, None
    root = _covariance_root(search, task, point, maxima.hessians[rank])
    return (_RUNAWAY if root is None else None), root


def _covariance_root(search: Search, task: int, point: Array, hessian: Array) -> Array | None:
    """None unless the observed information describes a proper peak."""
    free = search.likelihood.free
    moves = search.likelihood.jacobian(point, task)[:, free] if search.likelihood.held else np.eye(len(point))
    if not free.any():
        return moves
    information = -hessian[free][:, free]
    hidden = search.family.hidden_information(*_one_population(search, task, point))
    if hidden is not None:
        information = information + moves[: len(hidden)].T @ hidden @ moves[: len(hidden)]
    scale = np.sqrt(np.diag(information))
    if not (scale > 0).all():
        return None
    curvature, axes = np.linalg.eigh(information / scale / scale[:, None])
    if not curvature[0] > 1e-14:
        return None
    root = moves @ (axes / np.sqrt(curvature) / scale[:, None])
    return root if (np.abs(root).max(axis=1) < _LEVEL * (1 + np.abs(point))).all() else None

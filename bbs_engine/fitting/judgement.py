"""From the maxima that a search found to a fit with an honest status."""

from collections.abc import Mapping, Sequence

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
# Why a maximum is not ordinary, or else the root of its covariance.
_Verdict = tuple[Edge | None, Array | None]


def judge(search: Search, maxima: Mapping[int, Maxima], data_sets: Sequence[LifeData]) -> list[Fit]:
    """A fit for each task in `maxima`, which are in the order of `data_sets`."""
    tasks, each = np.array(list(maxima)), list(maxima.values())
    verdicts = _examine(search, tasks, each, 0)
    return [_fit(search, *row) for row in zip(maxima, each, data_sets, verdicts, strict=True)]


def _fit(search: Search, task: int, maxima: Maxima, data: LifeData, verdict: _Verdict) -> Fit:
    sample, model, held = search.samples[task], search.family.key, dict(search.held[task])
    if not np.isfinite(maxima.values[0]):
        cause = "with the held values" if held else "at every starting point"
        message = f"The data are impossible under this model {cause}. Check them, or use another model."
        return Fit(model, data, "failed", message, fixed=held)

    (edge, root), best = verdict, 0
    if edge and edge.yields:
        for rank in np.flatnonzero(maxima.values > maxima.values[0] - edge.yields)[1:]:
            other_edge, other_root = _examine(search, np.array([task]), [maxima], rank)[0]
            if other_edge is None or other_edge.has_curves:
                best, edge, root = rank, other_edge, other_root
                break
    if edge and edge.yields:
        # A collapsing mixture is as likely as its constraint lets it be, so its height says nothing.
        return Fit(model, data, "limit", edge.message, fixed=held)

    loglik = float(maxima.values[best] - sample.log_unit)
    summit = Summit(
        maxima.points[best], sample.reference, root, maxima.points[best:], maxima.values[best] - maxima.values[best:]
    )
    if edge is None:
        return Fit(model, data, "ok", loglik=loglik, fixed=held, summit=summit)
    return Fit(model, data, "limit", edge.message, loglik, held, summit=summit if edge.has_curves else None)


def _one_population(search: Search, task: int, point: Array) -> tuple[Array, Sample]:
    """The family's own coordinates, and the data that they describe once any covariates are divided out."""
    sample, size = search.samples[task], len(search.family.axes)
    if sample.data.covariates is None or not search.family.several_maxima:
        return point[:size], sample
    return point[:size], Sample.owning(sample.data.residuals(point[size:]))


def _examine(search: Search, tasks: Array, maxima: Sequence[Maxima], rank: int) -> list[_Verdict]:
    free = search.likelihood.free
    points = np.array([found.points[rank] for found in maxima])
    at_lower, at_upper = free & (points <= search.lower[tasks]), free & (points >= search.upper[tasks])
    is_inside = ~np.asarray((at_lower | at_upper).any(axis=1))
    information, size = -np.array([found.hessians[rank] for found in maxima]), len(search.family.axes)
    moves = search.likelihood.jacobians(points, tasks)[:, :, free]
    information = information[:, free][:, :, free]
    edges: list[Edge | None] = []
    for row, (task, found) in enumerate(zip(tasks.tolist(), maxima, strict=True)):
        edge = None if is_inside[row] and found.converged[rank] else _RUNAWAY
        if free.any() and np.isfinite(found.values[rank]):
            single, sample = _one_population(search, task, points[row])
            edge = search.family.edge(single, at_lower[row, :size], at_upper[row, :size], sample) or edge
            if edge is None and (hidden := search.family.hidden_information(single, sample)) is not None:
                information[row] += moves[row, : len(hidden)].T @ hidden @ moves[row, : len(hidden)]
        edges.append(edge)
    roots, is_peak = _covariance_roots(points, information, moves)
    return [
        (None, root) if proper and not edge else (edge or _RUNAWAY, None)
        for edge, root, proper in zip(edges, roots, is_peak.tolist(), strict=True)
    ]


def _covariance_roots(points: Array, information: Array, moves: Array) -> tuple[Array, Array]:
    """The roots, and whether each observed information describes a proper peak."""
    if not information.size:
        return moves, np.ones(len(points), bool)
    scale = np.sqrt(np.einsum("bii->bi", information))
    correlation = information / scale[:, :, None] / scale[:, None, :]
    is_peak = np.isfinite(correlation).all(axis=(1, 2))
    curvature, axes = np.linalg.eigh(np.where(is_peak[:, None, None], correlation, np.eye(scale.shape[1])))
    roots = moves @ (axes / np.sqrt(curvature)[:, None, :] / scale[:, :, None])
    is_bounded = (np.abs(roots).max(axis=2) < _LEVEL * (1 + np.abs(points))).all(axis=1)
    return roots, is_peak & (curvature[:, 0] > 1e-14) & is_bounded

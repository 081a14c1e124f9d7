"""Many small maximisations at once: Newton steps inside a trust region and a box."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..progress import checkpoint
from .arrays import Array

# (points, which problems they belong to) -> values, gradients, Hessians
Objective = Callable[[Array, Array], tuple[Array, Array, Array]]

_FLATTEST_CURVATURE = 1e-13
# A climb this far below a rival, with no prospect of catching up, is of no use even for bounds.
_HOPELESS_GAP = 12.0


@dataclass
class Climbs:
    points: Array
    values: Array
    gradients: Array
    hessians: Array
    converged: Array


def _usable(values: Array, hessians: Array) -> Array:
    return np.isfinite(values + hessians.sum(axis=(1, 2)))


def _eigen_steps(gradient: Array, hessian: Array, free: Array, scale: Array) -> tuple[Array, Array, Array]:
    """The Newton step in the Hessian's own axes, turned uphill where the surface is not concave."""
    weight = free / scale
    information = hessian * -weight[:, :, None] * weight[:, None, :]
    np.einsum("bii->bi", information)[...] += ~free
    curvature, axes = np.linalg.eigh(information)
    slope = np.einsum("bi,bij->bj", gradient * weight, axes)
    return slope / np.maximum(np.abs(curvature), _FLATTEST_CURVATURE), slope, axes * weight[:, :, None]


def maximize(
    objective: Objective,
    start: Array,
    lower: Array,
    upper: Array,
    longest_step: Array,
    *,
    tolerance: float | Array = 1e-9,
    iterations: int = 100,
    rivals: Array | None = None,
) -> Climbs:
    """Climbs from each row of `start`. Rows with the same number in `rivals` compete, and laggards stop early."""
    points = np.minimum(np.maximum(start, lower), upper)
    count = len(points)
    values, gradients, hessians = objective(points, np.arange(count))
    usable = _usable(values, hessians)
    values[~usable] = -np.inf
    converged = np.zeros(count, bool)
    radii = np.full(count, np.inf)
    scales = np.full(points.shape, 1e-30)
    tolerances = tolerance + np.zeros(count)
    rows = np.flatnonzero(usable)
    for iteration in range(iterations):
        if not len(rows):
            break
        checkpoint()
        here, value, gradient, hessian = points[rows], values[rows], gradients[rows], hessians[rows]
        low, high = lower[rows], upper[rows]
        at_low, at_high = here <= low, here >= high
        free = ~((at_low & (gradient <= 0)) | (at_high & (gradient >= 0)))
        size = np.abs(hessian).max(axis=2)
        scale = np.sqrt(np.abs(np.einsum("bii->bi", hessian)) + 1e-12 * size)
        scales[rows] = scale = np.maximum(scale, 0.3 * scales[rows]) + 1e-30
        newton, slope, axes = _eigen_steps(gradient, hessian, free, scale)
        if (free & (at_low | at_high)).any():
            direction = np.einsum("bij,bj->bi", axes, newton)
            free &= ~((at_low & (direction < 0)) | (at_high & (direction > 0)))
            newton, slope, axes = _eigen_steps(gradient, hessian, free, scale)
        gain = (newton * slope).sum(axis=1)
        noise = 2e-15 * np.abs(value)
        done = gain < tolerances[rows] + noise
        converged[rows[done]] = True
        if done.all():
            break

        radius = radii[rows]
        # Capping each axis alone keeps one flat direction from shrinking the step in all the others.
        cap = np.minimum(radius[:, None], 1 / (np.abs(axes) / longest_step[:, None]).max(axis=1))
        capped = np.minimum(np.maximum(newton, -cap), cap)
        step = np.einsum("bij,bj->bi", axes, capped)
        step[(at_low & (step < 0)) | (at_high & (step > 0))] = 0.0
        wall = np.where(step < 0, low, high)
        room = np.where(step == 0, np.inf, (wall - here) / step)
        share = np.minimum(room.min(axis=1), 1.0)
        trial = np.where(room <= share[:, None], wall, here + share[:, None] * step)
        length = share * np.abs(capped).max(axis=1)
        expected = share * (capped * slope * (1 - 0.5 * share[:, None] * capped / (newton + 1e-300))).sum(axis=1)

        go = ~done & (radius > 1e-10)
        if rivals is not None and iteration >= 5:
            best = np.full(rivals.max() + 1, -np.inf)
            np.maximum.at(best, rivals, values)
            go &= value + 10 * gain + _HOPELESS_GAP > best[rivals[rows]]
        rows, trial, length, radius = rows[go], trial[go], length[go], radius[go]
        if not len(rows):
            break
        new_values, new_gradients, new_hessians = objective(trial, rows)
        rise = new_values - value[go] + noise[go]
        better = (rise >= 0) & _usable(new_values, new_hessians)
        radii[rows] = np.where(better & (rise >= 0.2 * expected[go]), np.maximum(radius, 2.5 * length), 0.3 * length)
        moved = rows[better]
        points[moved], values[moved] = trial[better], new_values[better]
        gradients[moved], hessians[moved] = new_gradients[better], new_hessians[better]
    return Climbs(points, values, gradients, hessians, converged)

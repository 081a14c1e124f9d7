"""Points spread through a fit's likelihood region, to bound answers that jump or stand still, such as a best time."""

import numpy as np

from ..fitting.result import Fit
from ..numerics.arrays import Array
from .confidence import Confidence
from .landscape import Landscape
from .wald import uncertain_summit

_RAYS_PER_PARAMETER, _HALVINGS = 200, 9
# How many times its nominal radius a region is followed out.
_FARTHEST = 12.0


def region_points(fit: Fit, confidence: Confidence) -> Array:
    """Where rays from each maximum leave the region, and the points halfway there. Empty for a fit without errors."""
    summit = uncertain_summit(fit)
    if summit is None or summit.root is None or not summit.root.size:
        return np.empty((0, 0))
    land, drop, size = Landscape.of_each([fit]), confidence.drop(fit), summit.root.shape[1]

    def placed(points: Array) -> Array:
        return land.surface.completed(np.clip(points, land.lower[0], land.upper[0]), np.zeros(len(points), int))

    def heights(points: Array) -> Array:
        return land.surface.values(placed(points), np.zeros(len(points), int))

    with np.errstate(all="ignore"):
        floor = heights(land.maxima[0]).max() - drop
        maxima = land.maxima[0][heights(land.maxima[0]) > floor]
        # A fixed seed, as these are a grid and not a simulation.
        rays = np.random.default_rng(0).normal(size=(_RAYS_PER_PARAMETER * size, size))
        moves = np.sqrt(2 * drop) * (rays / np.linalg.norm(rays, axis=1, keepdims=True)) @ summit.root.T
        starts = maxima[np.where(np.arange(len(moves)) % 2, np.arange(len(moves)) // 2 % len(maxima), 0)]
        inside, outside = np.zeros(len(moves)), np.full(len(moves), _FARTHEST)
        for _ in range(_HALVINGS):
            middle = (inside + outside) / 2
            holds = heights(starts + middle[:, None] * moves) > floor
            inside, outside = np.where(holds, middle, inside), np.where(holds, outside, middle)
        points = np.concatenate([starts + share * inside[:, None] * moves for share in (1.0, 0.5)])
        return placed(points[heights(points) > floor])

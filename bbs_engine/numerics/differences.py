"""Derivatives by central differences, for functions that have no formula for them."""

from functools import cache
from itertools import combinations

import numpy as np

from .arrays import Array


@cache
def stencil(size: int) -> Array:
    """Offsets, in steps: the centre, ± each axis, then ± each pair of axes."""
    axes = np.eye(size)
    pairs = np.array([axes[i] + axes[j] for i, j in combinations(range(size), 2)]).reshape(-1, size)
    return np.concatenate([np.zeros((1, size)), axes, -axes, pairs, -pairs])


def derivatives(values: Array, steps: Array) -> tuple[Array, Array]:
    """Gradients and Hessians from `values[problem, offset]` taken on the stencil."""
    size = steps.shape[1]
    rises = values[:, 1:] - values[:, :1]
    up, down = rises[:, :size], rises[:, size : 2 * size]
    along_pairs = sum(np.split(rises[:, 2 * size :], 2, axis=1))
    along_axes = up + down
    hessian = np.zeros((len(values), size, size))
    i, j = np.triu_indices(size, 1)
    hessian[:, i, j] = hessian[:, j, i] = (along_pairs - along_axes[:, i] - along_axes[:, j]) / 2
    np.einsum("bii->bi", hessian)[...] = along_axes
    return (up - down) / (2 * steps), hessian / (steps[:, :, None] * steps[:, None, :])

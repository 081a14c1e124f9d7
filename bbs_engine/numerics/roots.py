"""Roots of increasing functions, element by element. benchmarks/speed.py shows why SciPy's solver is not used."""

from collections.abc import Callable

import numpy as np

from ..progress import checkpoint
from .arrays import Array


def solve_increasing(function: Callable[[Array], tuple[Array, Array]], low: Array, high: Array) -> Array:
    """Newton's method kept inside a shrinking bracket. `function` gives its value and slope."""
    x = (low + high) / 2
    last_move = high - low
    active = np.isfinite(x)
    for _ in range(120):
        checkpoint()
        value, slope = function(x)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        step = value / slope
        settled = np.abs(step) <= 1e-10 * (1e-2 + np.abs(x))
        trusted = settled | ((x - step > low) & (x - step < high) & (np.abs(step) < 0.7 * last_move))
        following = np.where(trusted, x - step, (low + high) / 2)
        last_move = np.abs(following - x)
        x = np.where(active, following, x)
        active = active & ~settled & (high - low > 4e-16 * np.abs(x))
        if not active.any():
            break
    return x

"""Every local minimum of a smooth function of one variable, and where it crosses a level."""

from collections.abc import Callable

import numpy as np

from .arrays import Array

Curve = Callable[[Array], Array]


def crossing(function: Curve, low: float, high: float) -> float:
    """Where the function, which has different signs at the two ends, first changes sign."""
    for _ in range(8):
        grid = np.linspace(low, high, 33)
        signs = function(grid) > 0
        place = max(int(np.argmax(signs != signs[0])), 1) if (signs != signs[0]).any() else len(grid) - 1
        low, high = grid[place - 1], grid[place]
    return float((low + high) / 2)


def least(function: Curve, grid: Array) -> float:
    """Where the function is lowest between the ends of a sorted grid. Each dip on the grid is refined."""
    values = np.nan_to_num(function(grid), nan=np.inf, posinf=np.inf)
    padded = np.concatenate([[np.inf], values, [np.inf]])
    dips = np.flatnonzero((values < padded[:-2]) & (values <= padded[2:]))
    found = [grid[0]]
    for dip in dips[np.argsort(values[dips])][:6]:
        low, high = grid[max(dip - 1, 0)], grid[min(dip + 1, len(grid) - 1)]
        for _ in range(6):
            fine = np.linspace(low, high, 33)
            best = int(np.argmin(function(fine)))
            low, high = fine[max(best - 1, 0)], fine[min(best + 1, 32)]
        found.append(fine[best])
    heights = function(np.array(found))
    # The start wins a tie, so that rounding error never recommends doing something.
    return float(found[0] if heights[0] <= np.nanmin(heights) * (1 + 1e-9) else found[int(np.nanargmin(heights))])

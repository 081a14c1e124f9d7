"""Every local minimum of a smooth function of one variable, and where it crosses a level."""

from collections.abc import Callable

import numpy as np

from .arrays import Array

Curve = Callable[[Array], Array]


def _of_scalar(function: Curve) -> Callable[[float], float]:
    return lambda x: float(np.nan_to_num(function(np.array([x]))[0], nan=np.inf))


def crossing(function: Curve, low: float, high: float) -> float:
    """Where the function crosses 0 between two neighbouring points of a grid."""
    from scipy.optimize import brentq  # slow to import, and most commands never need it

    scalar = _of_scalar(function)
    at_low, at_high = scalar(low), scalar(high)
    # Rounding can hide a change of sign that lies right at an end.
    if (at_low > 0) == (at_high > 0):
        return float(low if abs(at_low) < abs(at_high) else high)
    return float(brentq(scalar, low, high, xtol=max(1e-13 * (high - low), 1e-300), disp=False))


def least(function: Curve, grid: Array) -> float:
    """Where the function is lowest between the ends of a sorted grid. Each dip on the grid is refined."""
    from scipy.optimize import minimize_scalar

    values = np.nan_to_num(function(grid), nan=np.inf, posinf=np.inf)
    padded = np.concatenate([[np.inf], values, [np.inf]])
    dips = np.flatnonzero((values < padded[:-2]) & (values <= padded[2:]))
    places = [grid[0]]
    for dip in dips[np.argsort(values[dips])][:6]:
        low, high = grid[max(dip - 1, 0)], grid[min(dip + 1, len(grid) - 1)]
        refined = minimize_scalar(_of_scalar(function), bounds=(low, high), options={"xatol": 1e-8 * (high - low)})
        # The search never reaches its bounds, so a minimum at an end of the grid is that point itself.
        places.append(refined.x if refined.fun < values[dip] else grid[dip])
    heights = function(np.array(places))
    # The start wins a tie, so that rounding error never recommends doing something.
    return float(places[0] if heights[0] <= np.nanmin(heights) * (1 + 1e-9) else places[int(np.nanargmin(heights))])

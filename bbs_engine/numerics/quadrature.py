"""Gauss-Legendre rules on panels."""

from functools import cache

import numpy as np

from .arrays import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


def panel_nodes(lows: Array, highs: Array) -> tuple[Array, Array]:
    """Nodes and weights, with a row for each panel."""
    half = (highs - lows)[:, None] / 2
    return lows[:, None] + half * (1 + _NODES), half * _WEIGHTS


def panel_rule(edges: Array) -> tuple[Array, Array]:
    """Nodes and weights for the integral over the panels between sorted `edges`."""
    nodes, weights = panel_nodes(edges[:-1], edges[1:])
    return nodes.ravel(), weights.ravel()


@cache
def end_weighted_rule(size: int = 24) -> tuple[Array, Array]:
    """Nodes and weights on (0, 1), crowded at both ends, where a power of the variable may have no derivative."""
    nodes, weights = np.polynomial.legendre.leggauss(size)
    shares = (nodes + 1) / 2
    return shares**2 * (3 - 2 * shares), 3 * shares * (1 - shares) * weights

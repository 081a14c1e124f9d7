"""Gauss-Legendre rules on panels."""

import numpy as np

from .arrays import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)


def panel_rule(edges: Array) -> tuple[Array, Array]:
    """Nodes and weights for the integral over the panels between sorted `edges`."""
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()

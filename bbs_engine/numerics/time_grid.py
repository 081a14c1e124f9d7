"""Fixed nodes for integrals over time that must serve many distributions near a few fitted ones."""

from collections.abc import Sequence

import numpy as np

from .arrays import Array
from .quadrature import panel_rule


def shared_edges(landmarks: Sequence[Array], stride: int = 4) -> Array:
    """Every `stride`-th landmark of each distribution, an even grid over them all, and a reach beyond both ends."""
    marks = np.concatenate([np.append(landmark[::stride], landmark[-1]) for landmark in landmarks])
    positive = marks.min() > 0
    places = np.log(marks) if positive else marks
    low, high = places.min(), places.max()
    reach = (high - low) * np.array([0.1, 0.25, 0.5, 1.0])
    edges = np.unique(np.concatenate([places, np.linspace(low, high, 100 // stride), low - reach, high + reach]))
    return np.exp(edges[np.abs(edges) < 600]) if positive else edges


def time_rule(edges: Array) -> tuple[Array, Array]:
    """Times and weights over the panels between `edges`, spaced in log time where that is possible."""
    if edges[0] <= 0:
        return panel_rule(edges)
    logs, weights = panel_rule(np.log(edges))
    return np.exp(logs), weights * np.exp(logs)

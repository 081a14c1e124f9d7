"""Likelihood contours as lines."""

from itertools import pairwise
from typing import Any

import numpy as np

from bbs_engine.inference import profiles
from bbs_engine.numerics.arrays import Array


def level_lines(x: Array, y: Array, heights: Array, level: float) -> tuple[Array, Array]:
    """Where `heights[i, j]` crosses `level`, by marching squares. NaN parts one line from the next."""
    above = heights > level
    crossed = (
        (above[:-1, :-1] != above[1:, :-1]) | (above[:-1, :-1] != above[:-1, 1:]) | (above[:-1, :-1] != above[1:, 1:])
    )
    neighbours: dict[Any, list[Any]] = {}
    for i, j in np.argwhere(crossed).tolist():
        corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)]
        sides = [tuple(sorted(side)) for side in pairwise(corners) if above[side[0]] != above[side[1]]]
        for one, other in zip(sides[::2], sides[1::2], strict=True):
            neighbours.setdefault(one, []).append(other)
            neighbours.setdefault(other, []).append(one)
    points: list[Any] = []
    # Open lines are walked from an end, and closed ones from anywhere.
    for side in sorted(neighbours, key=lambda side: len(neighbours[side])):
        if not neighbours[side]:
            continue
        while True:
            start, end = side
            points.append(
                np.add(start, np.subtract(end, start) * (level - heights[start]) / (heights[end] - heights[start]))
            )
            if not neighbours[side]:
                break
            following = neighbours[side].pop()
            neighbours[following].remove(side)
            side = following
        points.append((np.nan, np.nan))
    across, up = np.reshape(points, (-1, 2)).T
    return np.interp(across, np.arange(len(x)), x), np.interp(up, np.arange(len(y)), y)


def region_outline(surface: profiles.Surface, level: float) -> tuple[Array, Array]:
    return level_lines(surface.x, surface.y, np.sqrt(np.maximum(surface.drops, 0)), np.sqrt(profiles.joint_drop(level)))

"""Two fatigue populations that stand clearly apart: the rival that a claim of one peak must beat."""

from typing import TYPE_CHECKING

import numpy as np

from ..numerics import jets
from ..numerics.arrays import Array
from .declaration import Coordinate, Held, Point, Starts
from .mxbs import MXBS

if TYPE_CHECKING:
    from ..fitting.sample import Sample

# The centres lie at least this many times the sum of the spreads apart: four deviations, for equal spreads.
_LEAST_GAP = 2.0
_LEAST_SHARE = 0.1


class Separated(MXBS):
    """For searching only. The fourth coordinate is the gap between the centres, in sums of the spreads."""

    axes = (
        MXBS.axes[0],
        Coordinate(-np.log(5), np.log(5), 1.0),
        MXBS.axes[2],
        Coordinate(_LEAST_GAP, 200.0, 1.0),
        Coordinate(np.log(_LEAST_SHARE / (1 - _LEAST_SHARE)), np.log((1 - _LEAST_SHARE) / _LEAST_SHARE), 1.0),
    )

    @classmethod
    def expand(cls, point: Point) -> Point:
        spread, ratio, centre, gap, odds = point
        spreads = jets.exp(spread + 0.5 * ratio) + jets.exp(spread - 0.5 * ratio)
        return super().expand([spread, ratio, centre, centre + gap * spreads, odds])

    @classmethod
    def box(cls, sample: "Sample") -> tuple[Array, Array]:
        return np.array([axis.lower for axis in cls.axes]), np.array([axis.upper for axis in cls.axes])

    @classmethod
    def tidy(cls, points: Array) -> Array:
        return points

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        points = MXBS.starts(sample, held).sure[:-5]
        spreads = 2 * np.exp(points[:, 0]) * np.cosh(points[:, 1] / 2)
        gaps = (points[:, 3] - points[:, 2]) / spreads
        # Parts that lie too close are narrowed, not moved.
        points[:, 0] += np.log(np.clip(gaps / _LEAST_GAP, 0.3, 1))
        points[:, 3] = gaps
        return Starts(points)

"""Bounds on any function of one fit, or of several fits to independent data."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from ..fitting.result import Fit
from ..numerics.arrays import Array
from .bounds import on_sides
from .confidence import Confidence
from .landscape import Landscape
from .likelihood_ratio import Region
from .quantities import Estimate
from .wald import errors_of, uncertain_summit

# (the points of each fit, which quantity is wanted in each row) -> scores, on a scale without ends
JointScores = Callable[[list[Array], Array], Array]


class Joint:
    def __init__(self, fits: Sequence[Fit], confidence: Confidence, bounded: bool = True) -> None:
        """Every fit has curves. Unless all are ok too, there are estimates but no bounds."""
        self.fits, self.confidence, self.bounded = fits, confidence, bounded
        points = [fit.summit.point for fit in fits if fit.summit]
        self._centre, self._cuts = np.concatenate(points), np.cumsum([len(point) for point in points])[:-1]

    @cached_property
    def region(self) -> Region:
        """Cut as for the fit with the fewest failures to spare."""
        return Region(Landscape.of_all(self.fits), np.array([max(self.confidence.drop(fit) for fit in self.fits)]))

    def estimates(
        self, scores: JointScores, count: int, value: Callable[[Array], Array] = np.exp, bounded: bool = True
    ) -> list[Estimate]:
        """`value` turns scores into the quantities themselves."""

        def of_points(points: Array, which: Array) -> Array:
            return scores(np.split(points, self._cuts, axis=1), which)

        def table(points: Array) -> Array:
            return of_points(np.tile(points, (count, 1)), np.repeat(np.arange(count), len(points))).reshape(count, -1)

        if not count:
            return []
        with np.errstate(all="ignore"):
            centres, ends = table(self._centre[None]), np.full((count, 2), np.nan)
            if bounded and self.bounded and (root := self._root()) is not None and root.size:
                if self.confidence.likelihood_method == "wald":
                    ends = centres + errors_of(table, self._centre, root)[:, None] * self.confidence.z * [-1, 1]
                else:
                    ends = self.region.extremes(lambda points, tasks, which: of_points(points, which), count)[0]
            ends = np.where(np.isnan(centres), np.nan, np.sort(value(ends), axis=1))
            rows = np.column_stack([value(centres), ends]).tolist()
        note = "" if all(fit.status == "ok" for fit in self.fits) else "From the limiting curve, without bounds."
        return [on_sides(Estimate(centre, lower, upper, note), self.confidence.sides) for centre, lower, upper in rows]

    def _root(self) -> Array | None:
        """The root of the block-diagonal covariance."""
        from scipy.linalg import block_diag

        roots = [s.root for fit in self.fits if (s := uncertain_summit(fit)) and s.root is not None]
        return block_diag(*roots) if len(roots) == len(self.fits) else None

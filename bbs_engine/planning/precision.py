"""What one unit tells at each stress, and the precision of a B-life that follows for a plan."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..distributions import Distribution
from ..numerics.arrays import Array
from ..numerics.quadrature import panel_nodes
from .values import PlanningValues

_STEP = 1e-5


@dataclass(frozen=True, eq=False)
class Precision:
    """A stress has a *place*: 0 in use, 1 at `highest`, and linear in the transformed stress between.

    The parameters are the family's coordinates, and then the slope of log life on the place.
    """

    values: PlanningValues
    highest: float
    test_time: float
    percent: float

    @cached_property
    def _ends(self) -> Array:
        return self.values.stress.transformed(np.array([self.values.use, self.highest]))

    def stresses(self, places: Array) -> Array:
        with np.errstate(divide="ignore"):
            between = self.values.stress.untransformed(self._ends[0] * (1 - places) + self._ends[1] * places)
        return np.where(places == 1, self.highest, np.where(places == 0, self.values.use, between))

    def places(self, stresses: Array) -> Array:
        return (self.values.stress.transformed(stresses) - self._ends[0]) / np.diff(self._ends)

    def ages(self, places: Array) -> Array:
        """The age in use that the test amounts to at each place."""
        return self.test_time * np.exp(-self.values.log_stretch(self.stresses(places)))

    @cached_property
    def _neighbours(self) -> Distribution:
        """A column of lives, a step either way in each coordinate, and then in the log of the scale."""
        values, size = self.values, len(self.values.point)
        steps = _STEP * np.concatenate([np.eye(size + 1), -np.eye(size + 1)])
        points = values.point + steps[:, :size]
        return values.family.at(list(points.T[:, :, None]), values.scale * np.exp(steps[:, size:]))

    def _scores(self, logs: Array) -> Array:
        up, down = np.split(logs, 2)
        with np.errstate(invalid="ignore"):
            return np.nan_to_num((up - down) / (2 * _STEP), posinf=0, neginf=0)

    def _from_failures(self, lows: Array, highs: Array) -> Array:
        """The information from failures between each pair of log ages."""
        logs, weights = panel_nodes(lows, highs)
        ages = np.exp(logs.ravel())
        scores = self._scores(self._neighbours.logpdf(ages)).reshape(-1, *logs.shape)
        chances = weights * (ages * self.values.life.pdf(ages)).reshape(logs.shape)
        return np.einsum("ipn,jpn,pn->pij", scores, scores, chances)

    @cached_property
    def _gathered(self) -> tuple[Array, Array]:
        """Log ages, and the information from the failures up to each."""
        edges = np.log(self.values.life.landmarks())
        panels = self._from_failures(edges[:-1], edges[1:])
        return edges, np.concatenate([0 * panels[:1], np.cumsum(panels, axis=0)])

    def information(self, places: Array) -> Array:
        """That of one unit at each place."""
        (edges, gathered), ages = self._gathered, self.ages(places)
        logs = np.clip(np.log(ages), edges[0], edges[-1])
        panels = np.searchsorted(edges, logs, "right") - 1
        scores = self._scores(self._neighbours.logsf(ages))
        from_survivors = np.einsum("ip,jp,p->pij", scores, scores, self.values.life.sf(ages))
        total = gathered[panels] + self._from_failures(edges[panels], logs) + from_survivors
        # The slope moves the log of the scale by the place.
        factors = np.column_stack([np.ones((len(places), len(self.values.point))), places])
        return total * factors[:, :, None] * factors[:, None, :]

    @cached_property
    def _gradient(self) -> Array:
        return np.append(self._scores(np.log(self._neighbours.ppf(self.percent / 100)))[:-1, 0], 0.0)

    def variance(self, information: Array) -> Array:
        """Of the log of the B-life in use, for each matrix of information. Infinite where it cannot be estimated."""
        with np.errstate(all="ignore"):
            scale = np.sqrt(np.einsum("...ii->...i", information))
            curvature, axes = np.linalg.eigh(np.nan_to_num(information / scale[..., None] / scale[..., None, :]))
            along = np.einsum("...i,...ij->...j", self._gradient / scale, axes)
            variance = (along**2 / np.maximum(curvature, 1e-14)).sum(axis=-1)
        return np.where(variance < np.inf, variance, np.inf)

    def se_log(self, places: Array, units: Array) -> float:
        return float(np.sqrt(self.variance(np.tensordot(units, self.information(places), 1))))

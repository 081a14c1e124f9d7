"""Life on the clock, under a duty cycle."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Array
from ..numerics.quadrature import end_weighted_rule
from .base import Distribution


class Cycled(Distribution):
    """`steady` is the life at the cycle's mean rate, and gives the parameters.

    By the clock times `edges`, a cycle has used up as much life as `ages` at that rate would. Those have a row for
    each of a column of distributions.
    """

    def __init__(self, steady: Distribution, edges: Array, ages: Array) -> None:
        self.steady, self._edges, self._ages = steady, edges, ages
        vars(self).update(key=steady.key, name=steady.name, parameters=steady.parameters, earliest=steady.earliest)

    @property
    def params(self) -> dict[str, Any]:
        return self.steady.params

    def _carried(self, values: ArrayLike, marks: Array, images: Array) -> tuple[Array, Array]:
        """`values` on the scale that has `images` where theirs has `marks`, and how fast that scale runs there."""
        values, period = np.asarray(values, float), self._edges[-1]
        is_time = (values > 0) & (values < np.inf)
        times = np.where(is_time, values, period)
        cycles = np.ceil(times / period) - 1
        within = np.clip(times - cycles * period, 1e-300, period)
        marks, images = np.broadcast_arrays(marks, images)
        if marks.ndim == 1:
            piece = np.searchsorted(marks[1:-1], within)
            rows: tuple[Array, ...] = ()
        else:
            piece = (marks[:, None, 1:-1] < np.atleast_2d(within)[..., None]).sum(axis=-1)
            rows = (np.arange(len(marks))[:, None],)
        start, end = (*rows, piece), (*rows, piece + 1)
        with np.errstate(all="ignore"):
            pace = (images[end] - images[start]) / (marks[end] - marks[start])
            carried = cycles * period + images[start] + pace * (within - marks[start])
        return np.where(is_time, carried, values)[()], pace

    def _age(self, t: ArrayLike) -> tuple[Array, Array]:
        return self._carried(t, self._edges, self._ages)

    def clock_time(self, ages: ArrayLike) -> Array:
        return self._carried(ages, self._ages, self._edges)[0]

    def logpdf(self, t: ArrayLike) -> Any:
        age, pace = self._age(t)
        with np.errstate(divide="ignore"):
            return self.steady.logpdf(age) + np.log(pace)

    def logsf(self, t: ArrayLike) -> Any:
        return self.steady.logsf(self._age(t)[0])

    def logcdf(self, t: ArrayLike) -> Any:
        return self.steady.logcdf(self._age(t)[0])

    def hazard(self, t: ArrayLike) -> Any:
        age, pace = self._age(t)
        return self.steady.hazard(age) * pace

    def _quantile(self, failed: Array, surviving: Array) -> Any:
        return self.clock_time(self.steady._quantile(failed, surviving))

    def moment(self, order: int) -> Any:
        """The steady life's own, corrected by the ratio of two like integrals, whose errors then cancel."""
        shares, weights = end_weighted_rule(160)
        ages, steady = self.steady.ppf(shares), self.steady.moment(order)
        with np.errstate(all="ignore"):
            ratio = (self.clock_time(ages) ** order @ weights) / (ages**order @ weights)
            return steady * np.nan_to_num(ratio, nan=1.0).reshape(np.shape(steady))[()]

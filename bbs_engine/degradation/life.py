"""The life that a model of degradation implies, as a distribution that the other tools can take."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..distributions import Distribution
from ..numerics.arrays import Array
from ..numerics.quadrature import end_weighted_rule
from ..numerics.roots import solve_increasing

# Lives are sought within this many powers of e of the length of the test.
REACH = 40.0


class CrossingLife(Distribution):
    """`score` gives the normal deviate of the share beyond the threshold at each log time.

    Lines that fan out from a crossing point make that share fall at first, or in the end. It is held level there.
    """

    def __init__(self, name: str, score: Callable[[Array], Array], log_centre: float) -> None:
        vars(self).update(key="crossing", name=name, parameters=())
        self._unheld, self._log_centre = score, log_centre
        grid = log_centre + np.linspace(-REACH, REACH, 1601)
        scores = self._raw(grid)
        top = len(grid) - 1 - int(scores[::-1].argmax())
        self._span = grid[int(scores[: top + 1].argmin())], grid[top]

    @property
    def params(self) -> dict[str, Any]:
        return {}

    def without_stragglers(self) -> "CrossingLife":
        """Less the last few to fail, unless over 0.5% never do. A trace of those makes every mean infinite."""
        if not 1e-12 < (never := float(self.sf(np.inf))) <= 0.005:
            return self

        def score(logs: Array) -> Array:
            return np.minimum(
                special.ndtri_exp(np.minimum(self.logcdf(np.exp(logs)) - np.log1p(-2 * never - 1e-4), 0)), 37
            )

        return CrossingLife(self.name, score, self._log_centre)

    def _raw(self, logs: Array) -> Array:
        with np.errstate(all="ignore"):
            return self._unheld(np.ravel(logs)).reshape(np.shape(logs))

    def score(self, t: ArrayLike) -> Any:
        times = np.asarray(t, float)
        return np.where(times <= 0, -np.inf, self._raw(np.clip(np.log(np.maximum(times, 1e-300)), *self._span)))[()]

    def logcdf(self, t: ArrayLike) -> Any:
        return special.log_ndtr(self.score(t))

    def logsf(self, t: ArrayLike) -> Any:
        return special.log_ndtr(-self.score(t))

    def logpdf(self, t: ArrayLike) -> Any:
        times = np.asarray(t, float)
        with np.errstate(all="ignore"):
            rise = (self.score(times * (1 + 1e-6)) - self.score(times * (1 - 1e-6))) / (2e-6 * times)
            return np.where(rise > 0, np.log(rise / np.sqrt(2 * np.pi)) - self.score(times) ** 2 / 2, -np.inf)[()]

    def hazard(self, t: ArrayLike) -> Any:
        with np.errstate(all="ignore"):
            return np.exp(self.logpdf(t) - self.logsf(t))

    def _quantile(self, failed: Array, surviving: Array) -> Any:
        wanted = np.where(failed < surviving, special.ndtri(failed), -special.ndtri(surviving))

        def excess(logs: Array) -> tuple[Array, Array]:
            here = self._raw(logs)
            return here - wanted, (self._raw(logs + 1e-7) - here) / 1e-7

        least, most = self._raw(np.array(self._span))
        with np.errstate(all="ignore"):
            times = np.exp(solve_increasing(excess, *(np.full(wanted.shape, end) for end in self._span)))
        return np.where(wanted <= least, 0.0, np.where(wanted >= most, np.inf, times))[()]

    def moment(self, order: int) -> Any:
        shares, weights = end_weighted_rule(160)
        return np.float64(np.inf) if self.sf(np.inf) > 1e-12 else self.ppf(shares) ** order @ weights

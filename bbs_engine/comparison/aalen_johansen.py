"""The share of the units lost to each failure mode by each age, with no model."""

from collections.abc import Sequence

import numpy as np

from ..data.life_data import LifeData
from ..inference.bounds import on_sides
from ..inference.confidence import Confidence
from ..inference.nonparametric import product_limit
from ..inference.quantities import Estimate
from ..numerics.arrays import Array


class AalenJohansen:
    """It needs exact failure times. `modes` numbers the mode of each failed row."""

    def __init__(self, data: LifeData, modes: Array) -> None:
        self._data, self._modes = data, modes
        entry = np.where(data.entry == data.upper, np.nextafter(data.entry, 0), data.entry)
        self.times, self._failing, self._at_risk = product_limit(data.lower, data.is_exact, data.counts, entry)
        self._before = np.concatenate([[1.0], np.cumprod(1 - self._failing / self._at_risk)[:-1]])
        self._joins, self._leaves = (np.searchsorted(self.times, ages, "right") for ages in (entry, data.lower))

    def _hazard(self, mode: int) -> Array:
        mode_failures = self._data.counts * (self._data.is_exact & (self._modes == mode))
        return np.bincount(self._leaves, mode_failures, len(self.times) + 1)[1:] / self._at_risk

    def curve(self, mode: int) -> Array:
        """The share at each of `times`."""
        return np.cumsum(self._before * self._hazard(mode))

    def error(self, mode: int, age: float) -> float:
        """The standard error of the infinitesimal jackknife: the root of the summed squares of each unit's
        influence.
        """
        data, passed, curve = self._data, self.times <= age, self.curve(mode)
        at_risk, overall = self._at_risk, self._failing / self._at_risk
        still_to_come = (curve[passed][-1] if passed.any() else 0.0) - curve
        # How the estimate moves with this mode's hazard at each time, and with the hazard of all modes.
        direct = self._before * passed
        indirect = -np.where(passed & (overall < 1), still_to_come / np.maximum(1 - overall, 1e-300), 0.0)
        exposure = np.concatenate([[0.0], np.cumsum((direct * self._hazard(mode) + indirect * overall) / at_risk)])
        step = np.maximum(self._leaves - 1, 0)
        at_failure = data.is_exact * (direct[step] * (self._modes == mode) + indirect[step]) / at_risk[step]
        return float(np.sqrt(data.counts @ (at_failure - exposure[self._leaves] + exposure[self._joins]) ** 2))

    def estimates(self, mode: int, ages: Sequence[float], confidence: Confidence) -> list[Estimate]:
        """With bounds on the scale log(−log share)."""
        curve, shares_failed = np.concatenate([[0.0], self.curve(mode)]), []
        for age in ages:
            share = float(curve[np.searchsorted(self.times, age, "right")])
            if age > self._data.span[1] and self._failing[-1] < self._at_risk[-1]:
                shares_failed.append(Estimate(note="Beyond the data."))
            elif 0 < share < 1:
                factor = np.exp(confidence.z * self.error(mode, age) / abs(share * np.log(share)))
                shares_failed.append(on_sides(Estimate(share, share**factor, share ** (1 / factor)), confidence.sides))
            else:
                shares_failed.append(Estimate(share))
        return shares_failed

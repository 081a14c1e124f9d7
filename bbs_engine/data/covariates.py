"""What sets the rows of a data set apart, when stresses or groups stretch their lives."""

from dataclasses import dataclass, replace

import numpy as np

from ..numerics.arrays import Array
from .exposure import Exposure


@dataclass(frozen=True, eq=False)
class Covariates:
    """Row i lives exp(design[levels[i]] @ slopes + offsets[levels[i]]) times as long as the typical failure.

    The columns of `design` are centred and scaled, which keeps the search well conditioned. A slope in the user's
    units is the fitted one divided by its entry of `spreads`. With an `exposure`, each level also follows one of its
    profiles, and the columns of the stresses that change are 0 in `design`.
    """

    levels: Array
    design: Array
    offsets: Array
    centres: Array  # of each column, then of the offsets
    spreads: Array
    obstacle: str = ""  # why no model can tell the slopes from these data, if that is so
    exposure: Exposure | None = None
    profiles: Array | None = None  # of each level

    @classmethod
    def of(cls, levels: Array, design: Array, offsets: Array, failures: Array) -> "Covariates":
        """`design` and `offsets` have a row for each level, in the user's units. `failures` counts each level's."""
        centres = np.average(np.column_stack([design, offsets]), axis=0, weights=failures if failures.any() else None)
        spreads = np.ptp(design, axis=0)
        spreads = np.where(spreads > 0, spreads, 1.0)
        return cls(levels, (design - centres[:-1]) / spreads, offsets - centres[-1], centres, spreads)

    @property
    def slopes(self) -> int:
        return self.design.shape[1]

    def select(self, which: Array) -> "Covariates":
        return replace(self, levels=self.levels[which])

    def aged(self, times: Array, slopes: Array) -> Array:
        """[row of slopes, row of data]: the age at the centre of the covariates that each row's time amounts to."""
        factors = np.exp(-(slopes @ self.design.T + self.offsets))[:, self.levels]
        if self.exposure is None or self.profiles is None:
            return times * factors
        is_time = (times > 0) & (times < np.inf)
        moments = self.exposure.moments(self.profiles[self.levels], np.where(is_time, times, 0.0))
        return np.where(is_time, self.exposure.worn(moments, slopes) * factors, times)

    def condition(self, values: Array, offset: float = 0.0) -> Array:
        """A row in the user's units as a fit takes it: centred and scaled, with the offset last."""
        return (np.append(values, offset) - self.centres) / np.append(self.spreads, 1.0)

    def level(self, index: int) -> Array:
        """The condition of one level."""
        return np.append(self.design[index], self.offsets[index])

"""What sets the rows of a data set apart, when stresses or groups stretch their lives."""

from dataclasses import dataclass, replace

import numpy as np

from ..numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class Covariates:
    """Row i lives exp(design[levels[i]] @ slopes + offsets[levels[i]]) times as long as the typical failure.

    The columns of `design` are centred and scaled, which keeps the search well conditioned. A slope in the user's
    units is the fitted one divided by its entry of `spreads`.
    """

    levels: Array
    design: Array
    offsets: Array
    centres: Array  # of each column, then of the offsets
    spreads: Array
    obstacle: str = ""  # why no model can tell the slopes from these data, if that is so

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

    def condition(self, values: Array, offset: float = 0.0) -> Array:
        """A row in the user's units as a fit takes it: centred and scaled, with the offset last."""
        return (np.append(values, offset) - self.centres) / np.append(self.spreads, 1.0)

    def level(self, index: int) -> Array:
        """The condition of one level."""
        return np.append(self.design[index], self.offsets[index])

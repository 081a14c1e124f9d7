"""The units that may yet fail: those still running, and those still to be shipped."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data.life_data import LARGEST_COUNT, LifeData
from ..distributions import Distribution
from ..errors import InputError
from ..numerics.arrays import Array
from . import checks


def chances_between(distribution: Distribution, starts: Array, ends: Array) -> Array:
    """That a unit which has reached each start fails by its end."""
    return -np.expm1(np.minimum(distribution.logsf(ends) - distribution.logsf(starts), 0))


def running_rows(lives: LifeData, ages_now: Array | None) -> Array:
    """The rows still in service. With a calendar, a unit that left before the data end was removed."""
    return lives.is_suspended if ages_now is None else lives.is_suspended & (lives.lower >= ages_now * (1 - 1e-9))


@dataclass(frozen=True, eq=False)
class Fleet:
    """`counts[i]` units are of age `ages[i]`. A negative age is the time until they are shipped."""

    ages: Array
    counts: Array
    warranty: float = np.inf

    @classmethod
    def of(
        cls,
        data: LifeData,
        running: Array | None = None,
        warranty: float | None = None,
        shipments: Sequence[float] = (),
        period: float = 1.0,
        new_units: int = 0,
    ) -> "Fleet":
        """`running` marks the suspended rows that are still in service. The first of `shipments` starts now."""
        checks.positive("The time between shipments", period)
        for size in shipments:
            checks.not_negative("A shipment", size)
            if size > LARGEST_COUNT:
                raise InputError(f"A shipment can have at most {LARGEST_COUNT:g} units, not {size:g}.")
        if warranty is not None:
            checks.positive("The warranty", warranty)
        rows = (data.is_suspended if running is None else running) & (data.lower < (warranty or np.inf))
        ages, which = np.unique(
            np.concatenate([data.lower[rows], [0.0], -period * np.arange(len(shipments))]), return_inverse=True
        )
        counts = np.bincount(which, np.concatenate([data.counts[rows], [new_units], np.round(shipments)]))
        return cls(ages[counts > 0], counts[counts > 0], warranty or np.inf)

    def at_risk(self, horizon: float) -> int:
        return int(self.counts[self.ages + horizon > 0].sum())

    def chances(self, distribution: Distribution, horizon: Array | float) -> Array:
        """For each age, the chance of failing under warranty within the horizon."""
        start, end = np.maximum(self.ages, 0), np.clip(self.ages + horizon, 0, self.warranty)
        return chances_between(distribution, start, end)

    def expected(self, distribution: Distribution, horizons: Sequence[float]) -> Array:
        return np.array([self.chances(distribution, horizon) @ self.counts for horizon in horizons])

    def pooled(self, most: int) -> "Fleet":
        """With neighbouring ages merged, if there are more than `most`."""
        if len(self.ages) <= most:
            return self
        classes = np.arange(len(self.ages)) * most // len(self.ages)
        counts = np.bincount(classes, self.counts)
        return Fleet(np.bincount(classes, self.counts * self.ages) / counts, counts, self.warranty)

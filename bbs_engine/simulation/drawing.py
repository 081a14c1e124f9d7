"""Seeded samples from a distribution, censored as a test would censor them."""

import math
from dataclasses import dataclass

import numpy as np

from ..data.life_data import LifeData
from ..distributions import Distribution
from ..errors import InputError
from ..numerics.arrays import Array
from ..wording import number

SCHEMES = {"random": "At random, a share of the units", "time": "At a fixed time", "failures": "After r failures"}


@dataclass(frozen=True)
class Censoring:
    """`amount` is the share to censor at random, the time at which the test stops, or its number of failures."""

    scheme: str = "random"
    amount: float = 0.0

    def __post_init__(self) -> None:
        if self.scheme not in SCHEMES:
            raise InputError(f'Censoring must be {", ".join(SCHEMES)}, not "{self.scheme}".')
        if self.scheme == "random" and not 0 <= self.amount < 1:
            raise InputError(f"The censored share must be at least 0 and below 1, such as 0.3, not {self.amount:g}.")
        if self.scheme == "time" and not 0 < self.amount < math.inf:
            raise InputError("The time at which the test stops must be above 0.")
        if self.scheme == "failures" and not (1 <= self.amount < math.inf and self.amount == int(self.amount)):
            raise InputError("The number of failures at which the test stops must be a whole number, 1 or more.")

    @property
    def label(self) -> str:
        if self.scheme == "random":
            return f"{number(100 * self.amount)}%"
        return f"at time {number(self.amount, 6)}" if self.scheme == "time" else f"after {self.amount:.0f} failures"

    def check(self, source: Distribution, size: int) -> None:
        """Refuses a test that could not be run on this distribution."""
        if source.cdf(0.0) > 1e-3:
            raise InputError(
                f"This {source.name} distribution gives {source.cdf(0.0):.1%} of the units a negative life."
            )
        if source.sf(1e100) > 1e-9 and self.scheme != "time":
            raise InputError(
                f"Some units of this {source.name} distribution never fail, so the test must stop at a fixed time."
            )
        if self.scheme == "failures" and self.amount > size:
            raise InputError(f"A test of {size} units cannot stop after {self.amount:.0f} failures.")
        if self.scheme == "time" and source.cdf(self.amount) * size < 1e-3:
            raise InputError(f"Almost no test of {size} units would see a failure by time {number(self.amount, 6)}.")


def draw_times(
    source: Distribution, shape: tuple[int, int], censoring: Censoring, rng: np.random.Generator
) -> tuple[Array, Array]:
    """times[sample, unit], and whether each is a failure."""
    surviving = (1 - rng.random(shape)) * source.sf(0.0)
    if censoring.scheme == "random" and censoring.amount > 0:
        # Censoring times whose hazard is proportional to the life's censor exactly the wanted share on average.
        watched = (1 - rng.random(shape)) ** (1 / censoring.amount - 1) * source.sf(0.0)
        return np.maximum(source.isf(np.maximum(surviving, watched)), 1e-100), surviving >= watched
    lives = np.maximum(source.isf(surviving), 1e-100)
    limit = np.array(censoring.amount if censoring.scheme == "time" else np.inf)
    if censoring.scheme == "failures":
        limit = np.sort(lives, axis=1)[:, int(censoring.amount) - 1, None]
    return np.minimum(lives, limit), lives <= limit


def draw_samples(
    source: Distribution, size: int, censoring: Censoring, count: int, rng: np.random.Generator
) -> list[LifeData]:
    times, failed = draw_times(source, (count, size), censoring, rng)
    ones, zeros, rows = np.ones(size), np.zeros(size), np.arange(1, size + 1)
    return [
        LifeData(lower, upper, ones, zeros, rows)
        for lower, upper in zip(times, np.where(failed, times, np.inf), strict=True)
    ]

"""What a model of degradation provides, so that one fitter can serve them all."""

from dataclasses import dataclass
from typing import ClassVar, Literal, TypeAlias

import numpy as np

from ..numerics.arrays import Array
from .paths import Courses

Link: TypeAlias = Literal["identity", "log", "tanh"]


@dataclass(frozen=True, eq=False)
class Clock:
    """Stress speeds the clock. Each line is a condition as `Covariates` has them, with the offset last."""

    lines: Array  # of each item
    use: Array

    @classmethod
    def steady(cls, items: int) -> "Clock":
        return cls(np.zeros((items, 1)), np.zeros(1))

    @property
    def slopes(self) -> int:
        return len(self.use) - 1

    def log_speeds(self, points: Array, lines: Array) -> Array:
        """[point, line], against the centre of the test. The slopes are the last coordinates of a point."""
        return -(points[:, points.shape[1] - self.slopes :] @ lines[:, :-1].T + lines[:, -1])

    def log_speed_in_use(self, points: Array) -> Array:
        return self.log_speeds(points, self.use[None])[:, 0]


class Model:
    """It holds one or many samples of one design, and `samples` says which each of the `points` is for.

    A *score* is the normal deviate of the share that has failed, and every time is one in use.
    """

    key: str
    name: str
    courses: Courses
    clock: Clock
    observations: int  # how many independent ones there are, for the small-sample allowance
    pinned: ClassVar[int | None] = None  # the coordinate that a constraint takes over

    def starts(self) -> Array:
        raise NotImplementedError

    def heights(self, points: Array, samples: Array, constraint: tuple[Array, Array] | None = None) -> Array:
        """Log-likelihoods. A constraint is a log time for each point, and the score that it must have."""
        raise NotImplementedError

    def scores(self, points: Array, samples: Array, log_times: Array) -> Array:
        """One point may stand for all the times."""
        raise NotImplementedError

    def parameters(self, points: Array, jitters: Array) -> dict[str, tuple[Array, Link]]:
        """In use. `jitters` has two columns, in standard errors, for what was estimated apart from the points."""
        raise NotImplementedError

    def typical_y(self, point: Array, times: Array) -> Array:
        """The mean path in use."""
        raise NotImplementedError

    def is_degenerate(self, point: Array) -> bool:
        """Whether the point lies on the edge of the model."""
        return False

    def resampled(self, point: Array, count: int, rng: np.random.Generator) -> "Model | None":
        """With that many samples drawn from the fit, if its bounds are to be calibrated."""
        return None

    def with_slopes_scanned(self, start: Array) -> Array:
        """`start`, with the best of a grid for each slope in turn."""
        grid, size = np.sinh(np.linspace(-3.6, 3.6, 49)), len(start)
        for column in [*range(size - self.clock.slopes, size)] * 2:
            trials = np.tile(start, (len(grid), 1))
            trials[:, column] = grid
            start = trials[np.nan_to_num(self.heights(trials, np.zeros(len(grid), int)), nan=-np.inf).argmax()]
        return start

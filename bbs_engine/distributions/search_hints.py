"""What the search for a maximum asks of a family: where to start, how far to go, and what an edge means."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ..numerics.arrays import Array
from .declaration import Coordinate, Edge, Held, ManyStarts, Point, Starts

if TYPE_CHECKING:
    from ..fitting.sample import Sample


class SearchHints:
    axes: ClassVar[tuple[Coordinate, ...]]
    several_maxima: ClassVar[bool] = False
    # False where the highest point is not the estimate, so that lower maxima must be followed too.
    rivals_compete: ClassVar[bool] = True
    # For a density with a kink: the widths by which the search rounds it off, one after another.
    roundings: ClassVar[tuple[float, ...]] = (0.0,)

    @classmethod
    def starts(cls, sample: "Sample", held: Held) -> Starts:
        """The points to climb from, for these data and held parameters."""
        raise NotImplementedError

    @classmethod
    def starts_of_many(cls, samples: Sequence["Sample"], held: Held, in_bulk: bool) -> ManyStarts:
        """A family may write this in place of `starts`, to share the array work. `held` has a value for each sample.

        `in_bulk`, fewer starts may be given, as long as they lead to the highest maximum.
        """
        return ManyStarts.of(
            [
                cls.starts(sample, {key: float(values[task]) for key, values in held.items()})
                for task, sample in enumerate(samples)
            ]
        )

    @classmethod
    def hold(cls, point: Point, held: Held) -> Point:
        """`point`, with one coordinate replaced for each held parameter so that it takes its value."""
        raise NotImplementedError

    @classmethod
    def box(cls, sample: "Sample") -> tuple[Array, Array]:
        """The least and the greatest value of each coordinate that the search may try."""
        return np.array([axis.lower for axis in cls.axes]), np.array([axis.upper for axis in cls.axes])

    @classmethod
    def tidy(cls, points: Array) -> Array:
        """`points` in a standard form, where several name one distribution, as with a mixture's parts swapped."""
        return points

    @classmethod
    def edge(cls, point: Array, at_lower: Array, at_upper: Array, sample: "Sample") -> Edge | None:
        """Why a maximum at `point` is no ordinary estimate, or None. The flags mark the walls of the box it touches."""
        return None

    @classmethod
    def hidden_information(cls, point: Array, sample: "Sample") -> Array | None:
        """A matrix to add to the observed information where the density has a kink, or None.

        Second derivatives are blind to a kink, so standard errors from them alone would be too large.
        """
        return None

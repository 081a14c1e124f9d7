"""What the author of a family writes: its names, and its formulas.

The formulas take times `t` in units of a reference time, and coefficients `c` chosen so that the likelihood is well
behaved and the family's limits are ordinary points. Written with `numerics.jets`, they yield their own derivatives.
"""

from typing import ClassVar

from ..numerics.arrays import Array, Value
from .declaration import Parameter, Point, Times


class Formulas:
    key: ClassVar[str]
    name: ClassVar[str]
    suits: ClassVar[str]  # one sentence on when to use the family
    parameters: ClassVar[tuple[Parameter, ...]]
    earliest: ClassVar[float] = 0.0  # the least time that has any probability
    # False where multiplying every time by a factor is no sensible way for a stress or a group to act.
    scales: ClassVar[bool] = True

    @classmethod
    def point_of(cls, *values: Value) -> Point:
        """The point of the search space that has these parameter values."""
        raise NotImplementedError

    @classmethod
    def values_at(cls, point: Point) -> Point:
        """The parameter values at a point: the inverse of `point_of`."""
        raise NotImplementedError

    @classmethod
    def expand(cls, point: Point) -> Point:
        """The coefficients `c` of the formulas below. They are the point itself, except in mixtures."""
        return point

    @classmethod
    def log_density(cls, c: Point, t: Times) -> Value:
        raise NotImplementedError

    @classmethod
    def rounded_log_density(cls, c: Point, t: Times, width: float) -> Value:
        """The log density with any kink smoothed over `width`, so that Newton's method can pass it."""
        return cls.log_density(c, t)

    @classmethod
    def log_survival(cls, c: Point, t: Times) -> Value:
        raise NotImplementedError

    @classmethod
    def log_failed(cls, c: Point, t: Times) -> Value:
        """The log of the distribution function."""
        raise NotImplementedError

    @classmethod
    def log_hazard(cls, c: Point, t: Times) -> Array:
        raise NotImplementedError

    @classmethod
    def time_at(cls, c: Point, failed: Array, surviving: Array) -> Array:
        """The quantile. Both shares are given so that either tail keeps its digits."""
        raise NotImplementedError

    @classmethod
    def raw_moment(cls, c: Point, order: int) -> Array:
        """The mean of time to the power `order`; infinite where it does not exist."""
        raise NotImplementedError

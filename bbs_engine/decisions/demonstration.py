"""Demonstration tests: how many units, for how long, show a reliability with one-sided confidence."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from typing import Literal

from scipy import special

from ..errors import InputError, choose
from . import checks

MOST_UNITS = 10**9


def _power(base: float, exponent: float) -> float:
    """Kept between 1e-200 and 1e200, where every chance that follows from it is already 0 or 1."""
    return math.exp(min(max(exponent * math.log(max(base, 1e-300)), -460), 460)) if exponent != 1 else base


@dataclass(frozen=True)
class Demonstration:
    """`units` are run for `stretch` missions each. If at most `failures` fail, `reliability` over one mission is shown.

    A test of another length than the mission rests on an assumed Weibull `shape`.
    """

    reliability: float
    confidence: float
    units: int
    failures: int = 0
    stretch: float = 1.0
    shape: float = 1.0
    mission: float | None = None
    solved_for: Literal["units", "test_time", "reliability", "confidence"] = "confidence"

    @property
    def test_time(self) -> float | None:
        return self.mission and self.mission * self.stretch

    @property
    def _log_reliability_on_test(self) -> float:
        return math.log(self.reliability) * _power(self.stretch, self.shape)

    def chance_of_passing(self, life_ratio: float = 1.0) -> float:
        """For a product whose life is `life_ratio` times what is required."""
        surviving = math.exp(self._log_reliability_on_test / _power(life_ratio, self.shape))
        return float(special.betainc(self.units - self.failures, self.failures + 1, surviving))

    @property
    def confidence_reached(self) -> float:
        return 1 - self.chance_of_passing()

    @property
    def _log_shown_on_test(self) -> float:
        return math.log1p(-float(special.betaincinv(self.failures + 1, self.units - self.failures, self.confidence)))

    def shown_if_shape_is(self, shape: float) -> float:
        """The reliability that passing shows."""
        return math.exp(self._log_shown_on_test / _power(self.stretch, shape))

    def with_units(self, units: int) -> "Demonstration":
        """The test that shows the same with another number of units, and so of another length."""
        other = replace(self, units=units)
        return replace(other, stretch=_power(other._log_shown_on_test / math.log(self.reliability), 1 / self.shape))

    def with_least_units(self) -> "Demonstration":
        def is_enough(units: int) -> bool:
            return replace(self, units=units).confidence_reached >= self.confidence - 1e-13

        if not is_enough(MOST_UNITS):
            raise InputError(f"This would take more than {MOST_UNITS:,} units. Test for longer, or ask for less.")
        return replace(self, units=bisect_left(range(MOST_UNITS), True, self.failures + 1, key=is_enough))


def plan_test(
    *,
    confidence: float = 0.9,
    reliability: float | None = None,
    units: int | None = None,
    failures: int = 0,
    mission: float | None = None,
    test_time: float | None = None,
    shape: float | None = None,
) -> Demonstration:
    """Solves for whichever of the units, the test time and the reliability is not given.

    If all are given, there is only the confidence reached to find.
    """
    checks.probability("The confidence", confidence)
    checks.not_negative("The number of failures allowed", failures)
    for name, value in (("The mission", mission), ("The test time", test_time), ("The shape", shape)):
        if value is not None:
            checks.positive(name, value)
    if shape is not None and not 0.01 <= shape <= 1000:
        raise InputError(f"A Weibull shape must lie between 0.01 and 1,000, not {shape:g}.")
    if units is not None and not failures < units <= MOST_UNITS:
        raise InputError(f"The number of units must be above the failures allowed, and at most {MOST_UNITS:,}.")
    if reliability is None and units is None:
        raise InputError("Give the reliability to be shown, or the number of units.")
    if reliability is not None:
        checks.probability("The reliability", reliability)
    if test_time is not None and mission is None:
        raise InputError("A test time needs the mission that it is measured against.", remedies=[choose("mission")])
    finds_time = bool(units and reliability and mission and test_time is None)
    stretch = test_time / mission if test_time and mission else 1.0
    if shape is None and (finds_time or stretch != 1):
        raise InputError(
            "A test that is longer or shorter than the mission needs an assumed Weibull shape.",
            remedies=[choose("shape")],
        )
    test = Demonstration(reliability or 0.5, confidence, units or 1, failures, stretch, shape or 1.0, mission)
    try:
        if reliability is None:
            return replace(test, reliability=max(test.shown_if_shape_is(test.shape), 1e-300), solved_for="reliability")
        if units is None:
            return replace(test.with_least_units(), solved_for="units")
        return replace(test.with_units(units), solved_for="test_time") if finds_time else test
    except (OverflowError, ZeroDivisionError):
        raise InputError("The shape and the test time are too extreme to compute with.") from None


@dataclass(frozen=True)
class MtbfDemonstration:
    """For a constant failure rate: at most `failures` in the total time show an MTBF of `mtbf`."""

    mtbf: float
    confidence: float
    failures: int = 0

    def __post_init__(self) -> None:
        checks.positive("The MTBF", self.mtbf)
        checks.probability("The confidence", self.confidence)
        checks.not_negative("The number of failures allowed", self.failures)

    @property
    def total_time(self) -> float:
        """The sum of all units' time on test: half the χ² quantile on 2 × failures + 2 degrees of freedom, in MTBFs."""
        return self.mtbf * float(special.gammaincinv(self.failures + 1, self.confidence))

    def chance_of_passing(self, life_ratio: float = 1.0) -> float:
        """For a product whose MTBF is `life_ratio` times what is required."""
        return float(special.gammaincc(self.failures + 1, self.total_time / self.mtbf / life_ratio))


def plan_mtbf_test(mtbf: float, *, confidence: float = 0.9, failures: int = 0) -> MtbfDemonstration:
    """The total time on test that shows an MTBF, with one-sided confidence."""
    return MtbfDemonstration(mtbf, confidence, failures)

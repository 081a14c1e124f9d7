"""Demonstration tests: how many units, for how long, show a reliability with one-sided confidence."""

import math
from dataclasses import dataclass, replace

from scipy import special

from ..errors import InputError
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
        too_few, enough = self.failures, MOST_UNITS
        if replace(self, units=enough).confidence_reached < self.confidence:
            raise InputError(f"This would take more than {MOST_UNITS:,} units. Test for longer, or ask for less.")
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            reached = replace(self, units=middle).confidence_reached >= self.confidence - 1e-13
            too_few, enough = (too_few, middle) if reached else (middle, enough)
        return replace(self, units=enough)


def plan_test(
    confidence: float,
    reliability: float | None = None,
    units: int | None = None,
    failures: int = 0,
    mission: float | None = None,
    test_time: float | None = None,
    shape: float | None = None,
) -> tuple[Demonstration, str]:
    """Solves for whichever of "units", "test_time" and "reliability" is not given, and says which that was.

    If all are given, there is only the "confidence" reached to find.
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
        raise InputError("A test time needs the mission that it is measured against (--mission).")
    finds_time = bool(units and reliability and mission and test_time is None)
    stretch = test_time / mission if test_time and mission else 1.0
    if shape is None and (finds_time or stretch != 1):
        raise InputError("A test that is longer or shorter than the mission needs an assumed Weibull shape (--shape).")
    test = Demonstration(reliability or 0.5, confidence, units or 1, failures, stretch, shape or 1.0)
    try:
        if reliability is None:
            return replace(test, reliability=max(test.shown_if_shape_is(test.shape), 1e-300)), "reliability"
        if units is None:
            return test.with_least_units(), "units"
        return (test.with_units(units), "test_time") if finds_time else (test, "confidence")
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

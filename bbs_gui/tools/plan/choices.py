"""What is known of the test."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wishes:
    """Whichever of the reliability, the units and the test time is None is solved for.

    With an `mtbf`, it is the total time on test.
    """

    reliability: float | None = None
    confidence: float = 0.9
    failures: int = 0
    units: int | None = None
    mission: float | None = None
    test_time: float | None = None
    shape: float | None = None
    mtbf: float | None = None

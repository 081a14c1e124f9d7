"""How far ahead to look, and for which units."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Horizons:
    """With no horizon, one is chosen to suit the data. `warranty` is the age up to which failures are paid for.

    Unless it is given, that is the age up to which they were recorded.
    """

    within: tuple[float, ...] = ()
    warranty: float | None = None
    ship: tuple[float, ...] = ()
    period: float | None = None
    cost: float | None = None
    keeps_shipping: bool = False  # whether the last of `ship` is repeated in every later period

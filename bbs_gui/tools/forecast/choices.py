"""How far ahead to look, and for which units."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Horizons:
    """With no horizon, one is chosen to suit the data. The warranty is that of the data, unless given."""

    within: tuple[float, ...] = ()
    warranty: float | None = None
    ship: tuple[float, ...] = ()
    period: float | None = None
    cost: float | None = None

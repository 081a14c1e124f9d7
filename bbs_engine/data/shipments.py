"""When units entered service, which is what ties their ages to the calendar."""

from dataclasses import dataclass

from ..numerics.arrays import Array


@dataclass(frozen=True, eq=False)
class Shipments:
    """Each array has an entry for each shipment."""

    labels: tuple[str, ...]
    rows: Array  # in the user's file
    ages_now: Array  # as the data end
    sizes: Array
    warranty: float | None = None  # the age up to which returns are recorded

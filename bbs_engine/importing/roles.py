"""The meaning given to a table's columns: all that is needed to turn it into life data."""

from collections.abc import Mapping
from dataclasses import dataclass, field

COLUMN_ROLES = {
    "time": "Time",
    "status": "Status",
    "lower": "Lower time",
    "upper": "Upper time",
    "count": "Count",
    "entry": "Entry age",
    "suspension_times": "Suspension times",
    "suspension_counts": "Suspension counts",
    "started": "In service on",
    "ended": "Failed on",
    "removed": "Removed on",
}


@dataclass(frozen=True)
class Doubt:
    """A guess that the user must confirm. `option` is the flag that settles it."""

    text: str
    option: str


@dataclass(frozen=True)
class Roles:
    """`columns` maps a key of COLUMN_ROLES to a column's name, and `meanings` a status value's key to its meaning."""

    columns: Mapping[str, str] = field(default_factory=dict)
    meanings: Mapping[str, str] = field(default_factory=dict)
    unit: str = ""
    observed_until: str = ""  # a date, or the name of a column of dates
    date_order: str = ""
    stop_time: float | None = None
    stop_failures: int | None = None
    left_out_values: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # column name → keys
    doubts: tuple[Doubt, ...] = ()

    @property
    def form(self) -> str:
        """How lives are given: "dates", "intervals" or "times"."""
        if "started" in self.columns:
            return "dates"
        return "intervals" if self.columns.keys() & {"lower", "upper"} else "times"

"""The meaning given to a table's columns: all that is needed to turn it into life data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ...errors import Remedy

COLUMN_ROLES = {
    "time": "Time",
    "status": "Status",
    "lower": "Lower time",
    "upper": "Upper time",
    "count": "Count",
    "entry": "Entry age",
    "suspension_times": "Suspension times",
    "suspension_counts": "Suspension counts",
    "survivors": "Units still on test",
    "tested": "Units tested",
    "shipped": "Units shipped",
    "started": "In service on",
    "ended": "Failed on",
    "removed": "Removed on",
    "system": "System",
    "part": "Part",
    "cost": "Cost",
    "item": "Item",
    "value": "Reading",
}
AGE_READINGS = {
    "interval": "Between whole periods",
    "half": "Shipped in mid-period",
    "exact": "Exactly at each period's end",
}


@dataclass(frozen=True)
class OpenQuestion:
    """A guess that the user must confirm before anything is fitted."""

    text: str
    remedies: tuple[Remedy, ...] = ()
    settles: tuple[str, ...] = ()  # what a yes adds to the settled doubts
    columns: tuple[str, ...] = ()  # those that it is about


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
    questions: tuple[OpenQuestion, ...] = ()
    settled: tuple[str, ...] = ()  # the keys of doubts that the user has dismissed, or whole kinds of them
    rounded_to: float | None = None  # exact failures are read as the interval around them
    inspected_every: float | None = None  # or as the interval that ends at them
    warranty: float | None = None  # returns are recorded up to this age
    ages: str = ""  # a key of AGE_READINGS; empty lets the chart decide
    cumulative: bool | None = None  # whether counts, or times of repairs, are running totals; None lets the cells tell
    layout: str = "units"  # a key of LAYOUTS
    suspended_values: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # whatever the status says
    convert_to: str = ""  # the unit of the lives and of every time that the user gives, if it is not the table's
    observed_from: str = ""  # a date or an age at which the records of repairs begin

    @property
    def answer_unit(self) -> str:
        return self.convert_to or self.unit


def confirmed(roles: Roles) -> Roles:
    """With the first open question answered by yes."""
    return replace(roles, questions=roles.questions[1:], settled=(*roles.settled, *roles.questions[0].settles))


def with_failures_found_late(roles: Roles) -> Roles:
    """Each failure is then known only to have come before its time."""
    return replace(
        roles, meanings={key: "left" if meaning == "failed" else meaning for key, meaning in roles.meanings.items()}
    )

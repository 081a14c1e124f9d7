"""What a layout is: the forms that it takes, the evidence for each, and how it turns a table into data.

Evidence is in points, like log-odds against leaving a column unused. A header that names the role plainly is worth
about 4, a hint 1 or 2, and contents that speak against it count below 0.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from ...data.calendar import Calendar
from ...data.kinds import Kind, Record
from ...data.life_data import LifeData
from ...data.shipments import Shipments
from ...numerics.arrays import Array
from ..cells.status_words import MEANINGS
from ..tables.column_look import ColumnLook
from ..tables.table import Table
from .roles import COLUMN_ROLES, Roles
from .row_reader import RowReader
from .status import guess_meanings

# A column that cannot play a role, and columns that cannot be of a layout unless the user says that they are.
NEVER, UNFIT = -math.inf, -30.0

Clue: TypeAlias = Callable[[ColumnLook], float]
Cast: TypeAlias = Mapping[str, ColumnLook]  # the column in each role
Spare: TypeAlias = Sequence[ColumnLook]  # the columns with none


@dataclass(frozen=True)
class Form:
    """Each role has a clue, which weighs one column alone. `together` weighs how the columns fit each other."""

    needs: Mapping[str, Clue]
    may_have: Mapping[str, Clue]
    together: Callable[[Cast, Spare], float]

    @property
    def clues(self) -> dict[str, Clue]:
        return {**self.needs, **self.may_have}


@dataclass(frozen=True, eq=False)
class Lives:
    """The data's `rows` index the table, or else `sources`, which does. A chart's index its shipments."""

    data: LifeData
    ages_now: Array | None = None  # with a calendar: how old each row's units are, or would be, as the data end
    shipments: Shipments | None = None
    ages: str = ""  # how a chart's ages were read
    sources: Array | None = None
    column_sources: Mapping[str, Array] = field(default_factory=dict)  # where a column's cells come from other rows
    calendar: Calendar | None = None


@dataclass(frozen=True, eq=False)
class Records:
    """Data of another kind than lives: events or readings, each of which belongs to a system or an item."""

    record: Record
    indexes: Array  # in the table, of each event or reading
    owners: Array | None = None  # in a history, the system of each row of the table, or −1
    calendar: Calendar | None = None


@dataclass(frozen=True)
class Layout:
    key: str
    title: str  # for a list of choices
    phrase: str  # for a sentence: "read as …"
    forms: tuple[Form, ...]
    read: Callable[[RowReader], Lives | Records]
    # Why the columns may not hold lives at all, or nothing if there is positive evidence that they do.
    objection: Callable[[Cast, Spare], str]
    # The roles with what else the table tells, such as the unit of time.
    completed: Callable[[Roles, Cast, Spare], Roles]
    # A layout that rests on an assumption about the units is offered, and wins only if no other reads the table.
    assumption: Callable[[Cast], str] | None = None
    labels: Mapping[str, str] = field(default_factory=dict)  # for the roles that go by another name here
    # Roles that add an assumption. They are not guessed for a user who names the layout and its other columns.
    on_request: tuple[str, ...] = ()
    kind: Kind = "lives"
    uses_every_column: bool = False  # though only the first has a role
    # What a value of the status can mean, and the meanings that are certain, given any values that mean failure.
    meanings: Mapping[str, str] = field(default_factory=lambda: MEANINGS)
    guess_meanings: Callable[[Table, str, Sequence[str]], dict[str, str]] = guess_meanings

    def label(self, role: str) -> str:
        return self.labels.get(role) or COLUMN_ROLES.get(role) or role.replace("_", " ").capitalize()

    def needed(self, filled: Collection[str]) -> tuple[str, ...]:
        """The roles that must have a column, in the form that is nearest to those which are `filled`."""
        nearest = max(self.forms, key=lambda form: len(form.clues.keys() & set(filled)))
        return tuple(nearest.needs)

    @property
    def roles(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(role for form in self.forms for role in form.clues))

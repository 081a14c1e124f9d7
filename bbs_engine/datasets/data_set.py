"""A data set: a table, and the recipe by which it is read. The recipe outlives the table."""

import uuid
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..data.kinds import Kind
from ..errors import InputError
from ..importing.cells.column import key_of
from ..importing.detection import detect_roles
from ..importing.doubts.doubt import settling
from ..importing.files.limits import check_shape
from ..importing.joining import JOINS
from ..importing.layouts import LAYOUTS
from ..importing.layouts.roles import Roles
from ..importing.tables.reading import ImportOptions
from ..importing.tables.table import Table
from .derived_columns import DerivedColumn, with_derived_columns


def new_id() -> str:
    return uuid.uuid4().hex[:8]


def name_for(source: str) -> str:
    """A file's name without its extension."""
    path = Path(source)
    return path.stem if path.suffix[1:].isalpha() else source


@dataclass(frozen=True)
class Join:
    """A second file, of a `kind` in JOINS, was joined to the first, which then had these `roles`."""

    kind: str
    roles: Roles = field(default_factory=Roles)


@dataclass(frozen=True)
class DataSet:
    """`table` includes the `derived` columns. `reading`, `joins` and `aliases` say how to read the next such file."""

    table: Table
    roles: Roles = field(default_factory=Roles)
    name: str = ""
    id: str = field(default_factory=new_id)
    derived: tuple[DerivedColumn, ...] = ()
    reading: ImportOptions = field(default_factory=ImportOptions)
    joins: tuple[Join, ...] = ()
    aliases: tuple[tuple[str, str], ...] = ()  # a column's name here, and another that it has had in a file
    files: tuple[str, ...] = ()  # every file that it was ever read from, which no report may overwrite

    @property
    def derived_names(self) -> list[str]:
        return [column.name for column in self.derived]

    @property
    def kind(self) -> Kind:
        return LAYOUTS[self.roles.layout].kind

    def read_as(self, kind: Kind) -> "DataSet":
        """With its columns guessed afresh, as another kind of data. What the user has said of its rows stays."""
        old, layout = (
            self.roles,
            "log" if (self.kind, kind) == ("repairs", "lives") and "system" in self.roles.columns else "",
        )
        new = detect_roles(self.table, layout=layout, kind=kind)
        kept: dict[str, Any] = {"left_out_values": old.left_out_values, "date_order": old.date_order}
        if new.columns.get("time") == old.columns.get("time"):
            kept |= {
                "unit": old.unit or new.unit,
                "convert_to": old.convert_to,
                "observed_until": old.observed_until or new.observed_until,
            }
        return replace(self, roles=replace(new, **kept))

    def with_roles(self, roles: Roles) -> "DataSet":
        changed = replace(self, roles=roles)
        return (
            changed if roles.date_order == self.roles.date_order or not self.derived else changed.with_table(self.table)
        )

    def with_table(self, table: Table) -> "DataSet":
        """After an edit: gives a meaning to status words that were typed, and forgets the columns that are gone.

        A derived column whose source is gone keeps its values, as an ordinary column.
        """
        names, roles = set(table.names), self.roles
        derived = tuple(column for column in self.derived if {column.name, *column.sources} <= names)
        table = with_derived_columns(table, derived, roles.date_order)
        columns = {role: name for role, name in roles.columns.items() if name in names}
        guess = LAYOUTS[roles.layout].guess_meanings
        meanings = {**guess(table, columns["status"], ()), **roles.meanings} if "status" in columns else {}
        left_out, suspended = (
            {name: keys for name, keys in rules.items() if name in names}
            for rules in (roles.left_out_values, roles.suspended_values)
        )
        roles = replace(roles, columns=columns, meanings=meanings, left_out_values=left_out, suspended_values=suspended)
        return replace(self, table=table, roles=roles, derived=derived)

    def with_derived(self, column: DerivedColumn) -> "DataSet":
        if not column.name.strip() or key_of(column.name) in map(key_of, self.table.names):
            raise InputError(f'The new column needs a name of its own, unlike "{column.name}".')
        check_shape(len(self.table), len(self.table.columns) + 1)
        computed = column.computed(self.table, self.roles.date_order)
        if len(self.table) and computed.is_blank.all():
            raise InputError(f'"{column.words()}" has no value in any row. Choose columns that hold numbers.')
        # The user knows what the column is, so it raises no doubt.
        roles = settling(self.roles, f"any:{column.name}")
        return replace(self, table=self.table.with_column(computed), roles=roles, derived=(*self.derived, column))

    def joined(self, kind: str, second: Table) -> "DataSet":
        """With a second file, of suspensions or of sales."""
        table, roles = JOINS[kind](self.table, self.roles, second)
        table = with_derived_columns(table, self.derived, roles.date_order)
        return replace(self, table=table, roles=roles, joins=(*self.joins, Join(kind, self.roles)))

    def read_from(self, path: str | Path) -> "DataSet":
        return replace(self, files=tuple(dict.fromkeys([*self.files, str(Path(path).resolve())])))

    def is_same_reading(self, other: "DataSet") -> bool:
        """Whether both are the same file, read in the same way."""
        ours, theirs = self.table, other.table
        return bool(
            (ours.source, len(ours)) == (theirs.source, len(theirs))
            and replace(self.roles, settled=()) == replace(other.roles, settled=())
            and (ours.rows == theirs.rows).all()
            and (ours.left_out == theirs.left_out).all()
            and all(column.name in ours.names and column.equals(ours.column(column.name)) for column in theirs.columns)
        )

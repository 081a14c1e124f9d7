"""The account of a reading, which every page, command and report gives."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..wording import quoted
from .doubts import Doubt, Suspicions, running_totals
from .extraction import Extraction
from .layouts.roles import COLUMN_ROLES, Roles
from .tables.table import Table


@dataclass(frozen=True)
class Account:
    """Which column has which role, which have none, and what is in doubt."""

    columns: dict[str, str]
    unused: tuple[str, ...]
    doubts: tuple[Doubt, ...]

    def words(self) -> str:
        used = "; ".join(
            f'{COLUMN_ROLES.get(role, role.replace("_", " ")).lower()} "{name}"' for role, name in self.columns.items()
        )
        return f"Columns: {used}. " + (
            f"Not used: {quoted(self.unused, most=12)}." if self.unused else "None is unused."
        )


def account_for(table: Table, roles: Roles, extraction: Extraction) -> Account:
    columns = dict(roles.columns)
    if roles.observed_until in table.names:
        columns["observed_until"] = roles.observed_until
    unused = unused_columns(table, roles)
    doubts = (
        running_totals(table, roles)
        if roles.form == "chart"
        else Suspicions(table, roles, extraction.data, unused).all()
    )
    return Account(columns, unused, _open(doubts, roles))


def unused_columns(table: Table, roles: Roles) -> tuple[str, ...]:
    """All of a chart's columns belong to it."""
    used = {*roles.columns.values(), roles.observed_until}
    return () if roles.form == "chart" else tuple(name for name in table.names if name not in used)


def _open(doubts: Iterator[Doubt], roles: Roles) -> tuple[Doubt, ...]:
    return tuple(doubt for doubt in doubts if not {doubt.kind, doubt.key, f"any:{doubt.column}"} & set(roles.settled))

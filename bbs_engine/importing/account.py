"""The account of a reading, which every page, command and report gives."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..data.kinds import LIKE_READINGS
from ..errors import choose
from ..wording import quoted
from .competition import Competition
from .doubts.checks import Checks
from .doubts.doubt import Doubt
from .doubts.history_checks import history_doubts
from .doubts.rivals import rival_doubts
from .extraction import Extraction
from .layouts import LAYOUTS
from .layouts.layout import Layout
from .layouts.roles import Roles
from .layouts.row_reader import SetAside
from .tables.table import Table


@dataclass(frozen=True)
class Account:
    """Which column has which role, which have none, which rows are set aside, and what is in doubt."""

    layout: Layout
    columns: dict[str, str]
    unused: tuple[str, ...]
    doubts: tuple[Doubt, ...]
    set_aside: tuple[SetAside, ...]

    def words(self) -> str:
        used = "; ".join(f'{self.layout.label(role).lower()} "{name}"' for role, name in self.columns.items())
        return f"Columns: {used}{', and those beside it' * self.layout.uses_every_column}. " + (
            f"Not used: {quoted(self.unused, most=12)}." if self.unused else "None is unused."
        )


def account_for(table: Table, roles: Roles, extraction: Extraction) -> Account:
    columns = dict(roles.columns)
    if roles.observed_until in table.names:
        columns["observed_until"] = roles.observed_until
    competition, by_column = Competition(table), dict[str, Doubt]()
    looks = competition.looks
    checks: Iterable[Doubt] = ()
    if extraction.kind == "repairs":
        checks = history_doubts(roles, extraction, looks)
    elif extraction.kind == "lives":
        checks = [*_may_be_readings(competition, roles), *Checks(table, roles, extraction, looks).all()]
    raised = [*rival_doubts(competition, roles), *checks]
    # One doubt for a column at a time, the gravest first.
    for doubt in sorted(raised, key=lambda doubt: (doubt.kind != "curve", not doubt.about_rows)):
        if not doubt.is_settled(roles):
            by_column.setdefault(doubt.column, doubt)
    # Rows that are no lives at all make every other doubt idle.
    doubts = [doubt for doubt in by_column.values() if doubt.kind == "curve"] or by_column.values()
    return Account(LAYOUTS[roles.layout], columns, unused_columns(table, roles), tuple(doubts), extraction.set_aside)


def _may_be_readings(competition: Competition, roles: Roles) -> list[Doubt]:
    if "status" in roles.columns or not competition.holds_readings():
        return []
    name = roles.columns.get("time") or next(iter(roles.columns.values()))
    remedy = choose("unused", name, "if the times are real failures")
    return [
        Doubt("curve", name, f"{LIKE_READINGS} A fit of lives then means nothing.", (remedy,), (), True, "degradation")
    ]


def unused_columns(table: Table, roles: Roles) -> tuple[str, ...]:
    """Unless a chart is a long list, all of its columns belong to it."""
    used = {*roles.columns.values(), roles.observed_until, *roles.suspended_values}
    is_grid = roles.columns.keys() == {"shipped"} or LAYOUTS[roles.layout].uses_every_column
    return () if is_grid else tuple(name for name in table.names if name not in used)

"""A doubt, and what settles it."""

from dataclasses import dataclass, replace

from ...data.kinds import Kind
from ...errors import Remedy
from ..layouts.roles import Roles


@dataclass(frozen=True)
class Alternative:
    """Another reading, one click away: other roles, or rows to leave out, by their numbers."""

    label: str
    roles: Roles | None = None
    leave_out: tuple[int, ...] = ()
    second_file: str = ""  # "sales" or "suspensions", where such a file must supply the other units


@dataclass(frozen=True)
class Doubt:
    """`kind` is the role in question, or what else is. `remedies` are the choices that settle it.

    One that is `about_rows` questions what the rows are, so that no answer means anything until it is settled.
    """

    kind: str
    column: str
    text: str
    remedies: tuple[Remedy, ...]
    alternatives: tuple[Alternative, ...] = ()
    about_rows: bool = False
    may_be: Kind | None = None  # another kind of data that the table may hold

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.column}"

    def is_settled(self, roles: Roles) -> bool:
        return bool({self.kind, self.key, f"any:{self.column}"} & set(roles.settled))


def settling(roles: Roles, *keys: str) -> Roles:
    return replace(roles, settled=tuple(dict.fromkeys([*roles.settled, *keys])))

"""The kinds of data that a table can hold."""

from typing import Literal, TypeAlias

from ..errors import InputError
from .histories import Histories
from .life_data import LifeData
from .readings import Readings

Kind: TypeAlias = Literal["lives", "repairs", "degradation"]
Record: TypeAlias = LifeData | Histories | Readings
KINDS: dict[Kind, str] = {"lives": "lives", "repairs": "a history of repairs", "degradation": "readings of degradation"}
LIKE_READINGS = "The table looks like readings of degradation, whose times are inspections and not failures."


class WrongKind(InputError):
    """The data are read as one kind, and another is needed."""

    def __init__(self, actual: Kind, wanted: Kind) -> None:
        super().__init__(actual, wanted)
        self.actual, self.wanted = actual, wanted

    def __str__(self) -> str:
        return f"These data are read as {KINDS[self.actual]}, and this works only on {KINDS[self.wanted]}."


class NoLives(InputError):
    """The data cannot be read as lives, and plainly are of the kind `may_be`."""

    may_be: Kind = "degradation"

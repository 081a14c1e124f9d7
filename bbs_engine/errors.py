"""The errors that a user can act on."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Remedy:
    """One way out of an error or a doubt. The window and the command line each word it for themselves.

    `choices` are made together. Each is a name, such as "time", and a value, which is empty if the user must supply it.
    """

    choices: tuple[tuple[str, str], ...] = ()
    remark: str = ""  # such as "if it is no status"

    def __add__(self, other: "Remedy") -> "Remedy":
        return Remedy(self.choices + other.choices, self.remark or other.remark)


def choose(name: str, value: str = "", remark: str = "") -> Remedy:
    """The remedy of making one choice."""
    return Remedy(((name, value),), remark)


def concerns(remedies: Iterable[Remedy], names: Collection[str]) -> bool:
    """Whether any of the remedies makes one of these choices."""
    return any(name in names for remedy in remedies for name, _ in remedy.choices)


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show as it is. `remedies` are the known ways out."""

    def __init__(self, *args: object, remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(*args)
        self.remedies = tuple(remedies)


class Question(InputError):
    """Input that has more than one reading, or lacks a choice that only the user can make."""

    def __init__(self, text: str, *remedies: Remedy) -> None:
        super().__init__(text, remedies=remedies)


class MissingChoice(Question):
    """A tool cannot start until the user has chosen something."""


@dataclass(frozen=True)
class BadCell:
    index: int
    column: str
    reason: str


class BadCells(InputError):
    """Cells that cannot be read. `cells` lets a sheet mark them."""

    def __init__(self, message: str, cells: tuple[BadCell, ...]) -> None:
        super().__init__(message, cells)
        self.cells = cells

    def __str__(self) -> str:
        return str(self.args[0])


class Cancelled(Exception):
    """The user stopped the job."""

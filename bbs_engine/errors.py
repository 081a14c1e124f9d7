"""The errors that a user can act on."""

from dataclasses import dataclass


class InputError(ValueError):
    """Bad input. The message names the cause and is fit to show as it is."""


class Question(InputError):
    """Input with more than one reading. `option` is the command-line flag that settles it."""

    def __init__(self, text: str, option: str) -> None:
        super().__init__(text, option)
        self.text = text
        self.option = option

    def __str__(self) -> str:
        return f"{self.text} Settle it with {self.option}."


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

"""A line of text, or numbers typed in the user's own way."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QLocale, Signal
from PySide6.QtWidgets import QLineEdit

from bbs_engine import InputError
from bbs_engine.importing.cells.typed import spell_typed, typed_number, typed_numbers


def decimal_sign() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


class Field(QLineEdit):
    """`entered` tells of text that the user changed."""

    entered = Signal(str)

    def __init__(
        self, name: str, hint: str = "", on_entry: Callable[[str], object] | None = None, text: str = ""
    ) -> None:
        super().__init__(text)
        self.setAccessibleName(name)
        self.setPlaceholderText(hint)
        self.setMinimumWidth(50)
        self.editingFinished.connect(self.commit)
        if on_entry:
            self.entered.connect(on_entry)

    def commit(self) -> None:
        """Hands in whatever was typed, as Enter does."""
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.text().strip())

    def display(self, value: str | float | Sequence[float] | None) -> None:
        if value is None or isinstance(value, str):
            text = value or ""
        else:
            numbers = value if isinstance(value, Sequence) else [value]
            text = "; ".join(spell_typed(float(number), decimal_sign()) for number in numbers)
        if text != self.text() and not (self.hasFocus() and self.isModified()):
            self.setText(text)
            self.setCursorPosition(0)

    def number(self) -> float:
        if not self.text().strip():
            raise InputError(f"{self.accessibleName()}: enter a number.")
        return self._read(typed_number)

    def whole(self) -> int:
        if not self.number().is_integer():
            raise InputError(f'{self.accessibleName()}: "{self.text()}" is not a whole number.')
        return int(self.number())

    def numbers(self) -> tuple[float, ...]:
        return self._read(typed_numbers)

    def _read(self, parse: Callable[[str, str], Any]) -> Any:
        try:
            return parse(self.text(), decimal_sign())
        except InputError as error:
            raise InputError(f"{self.accessibleName()}: {error}") from None

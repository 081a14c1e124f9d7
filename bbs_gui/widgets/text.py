"""Text on screen. A user's text is always shown as text, never as markup."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel

from bbs_engine import InputError
from bbs_engine.errors import Question


def tip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """For menus and buttons, where & would mark a shortcut."""
    return text.replace("&", "&&")


def words_of(error: Exception) -> str:
    """A question without the command-line flag that would settle it."""
    if isinstance(error, Question):
        return error.text + (
            " Choose the decimal sign under File ▸ Import options, or retype it." if "--decimal" in error.option else ""
        )
    return str(error) if isinstance(error, InputError) else "An unexpected error stopped this. The log has the details."


class Label(QLabel):
    """`tone` is "plain", "strong", "muted" or "problem". It hides while empty."""

    def __init__(self, text: str = "", tone: str = "plain") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setMinimumWidth(40)
        role = QPalette.ColorRole
        self.setForegroundRole({"muted": role.PlaceholderText, "problem": role.BrightText}.get(tone, role.WindowText))
        if tone == "strong":
            font = self.font()
            font.setBold(True)
            self.setFont(font)
        if not text:
            self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))

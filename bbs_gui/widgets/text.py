"""Text on screen. A user's text is always shown as text, never as markup."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel

from bbs_engine import InputError
from bbs_engine.errors import concerns


def tip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def literal(text: str) -> str:
    """For menus and buttons, where & would mark a shortcut."""
    return text.replace("&", "&&")


# Where the window has the control for a remedy, if that is not on the left of the page already.
_WHERE_TO_CHOOSE = {
    "decimal": "Choose the decimal sign under File ▸ Import options, or retype it.",
    "convert_to": "Select its data set, and use Convert to in the Data pane.",
    "where": "Press Subset… to change it.",
}


def words_of(error: Exception) -> str:
    if not isinstance(error, InputError):
        return "An unexpected error stopped this. The log has the details."
    return " ".join(
        [str(error), *(hint for name, hint in _WHERE_TO_CHOOSE.items() if concerns(error.remedies, [name]))]
    )


class Label(QLabel):
    """`tone` is "plain", "strong", "muted" or "problem". It hides while empty."""

    def __init__(self, text: str = "", tone: str = "plain") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setMinimumWidth(40)
        self.set_tone(tone)
        if tone == "strong":
            font = self.font()
            font.setBold(True)
            self.setFont(font)
        if not text:
            self.hide()

    def set_tone(self, tone: str) -> None:
        role = QPalette.ColorRole
        self.setForegroundRole({"muted": role.PlaceholderText, "problem": role.BrightText}.get(tone, role.WindowText))

    def say(self, text: str) -> None:
        self.setText(text)
        self.setVisible(bool(text))

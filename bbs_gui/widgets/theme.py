"""Light and dark palettes. Qt's own colour-scheme switch does nothing on some platforms."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

THEMES = {"system": "Like the system", "light": "Light", "dark": "Dark"}

_Role = QPalette.ColorRole
# Each role's light and dark colour.
_COLOURS = {
    _Role.Window: ("#f3f4f6", "#2a2e33"),
    _Role.Base: ("#ffffff", "#1c1f23"),
    _Role.AlternateBase: ("#f6f8fa", "#24282d"),
    _Role.WindowText: ("#1c2329", "#e4e7ea"),
    _Role.Text: ("#1c2329", "#e4e7ea"),
    _Role.ButtonText: ("#1c2329", "#e4e7ea"),
    _Role.ToolTipText: ("#1c2329", "#e4e7ea"),
    _Role.ToolTipBase: ("#ffffff", "#383d44"),
    _Role.PlaceholderText: ("#66707a", "#9aa3ac"),
    _Role.Highlight: ("#1f6fb2", "#2f74b0"),
    _Role.HighlightedText: ("#ffffff", "#ffffff"),
    _Role.Link: ("#17609e", "#7ab8f0"),
    _Role.BrightText: ("#b3261e", "#ff9a8f"),  # used for problems
}


def apply_theme(name: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    dark = name == "dark" or (name != "light" and application.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor("#383d44" if dark else "#f3f4f6"))
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#737c85" if dark else "#99a1a9"))
    if application.style().objectName() != "fusion":
        application.setStyle("Fusion")
    application.setPalette(palette)

"""The numbers that follow the pointer over a chart."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QLabel, QWidget


class Readout(QLabel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, margin=4)
        self._view, self._rule = parent, QFrame(parent)
        self._rule.setBackgroundRole(QPalette.ColorRole.PlaceholderText)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setBackgroundRole(QPalette.ColorRole.Window)
        for part in (self, self._rule):
            part.setAutoFillBackground(True)
            part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.clear_away()

    def show_at(self, pixel: QPoint, lines: Sequence[str], frame: QRect) -> None:
        self.setText("\n".join(lines))
        self.adjustSize()
        fits = pixel.x() + 14 + self.width() < self._view.width()
        left = pixel.x() + 14 if fits else pixel.x() - self.width() - 14
        self.move(max(left, 0), max(min(pixel.y() + 14, self._view.height() - self.height()), 0))
        self._rule.setGeometry(pixel.x(), frame.top(), 1, frame.height())
        self._rule.show()
        self.show()
        self.raise_()

    def clear_away(self) -> None:
        self.hide()
        self._rule.hide()

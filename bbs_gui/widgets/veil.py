"""A cover for results that no longer match the settings, or that cannot be had."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QWidget

from .controls import button
from .layouts import column, row
from .text import Label


class Veil(QWidget):
    def __init__(self, covered: QWidget) -> None:
        super().__init__(covered)
        self._covered, self._is_sheer = covered, False
        self.message = Label(tone="strong")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.buttons: list[QPushButton] = []
        self._button_row = row(None, None)
        column(None, self.message, self._button_row, None, on=self, margin=60)
        covered.installEventFilter(self)

    def cover(self, text: str, actions: Mapping[str, Callable[[], object]] | None = None, sheer: bool = False) -> None:
        """While work runs the veil is `sheer`: the old picture shows faintly, which is calmer than a blank."""
        self._is_sheer = sheer
        self.message.say(text)
        for old in self.buttons:
            old.hide()
            old.deleteLater()
        self.buttons = [button(label, action) for label, action in (actions or {}).items()]
        for place, made in enumerate(self.buttons, 1):
            self._button_row.insertWidget(place, made)
        self.setGeometry(self._covered.rect())
        self.show()
        self.raise_()
        self.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.setGeometry(self._covered.rect())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().window().color()
        colour.setAlpha(215 if self._is_sheer else 255)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)

"""A cover for results that no longer match the settings."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ..session import Session
from .basics import Label, button, column, row, words_of


class Veil(QWidget):
    def __init__(self, covered: QWidget, session: Session) -> None:
        super().__init__(covered)
        self._session, self._covered = session, covered
        self.message = Label(tone="strong")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._again = button("Fit again", session.refit)
        column(None, self.message, row(None, self._again, None), None, on=self, margin=60)
        covered.installEventFilter(self)
        session.analysis_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        session = self._session
        if session.project.table is None:
            text = "Open data first."
        elif not len(session.project.table):
            text = "Type or paste times into the data sheet."
        else:
            text = words_of(session.problem) if session.problem else "Cancelled." if session.cancelled else "Fitting…"
        self.message.say(text)
        self._again.setVisible(session.cancelled)
        self.setVisible(session.analysis is None)
        self.raise_()
        self.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.setGeometry(self._covered.rect())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().window().color()
        # While a fit runs the old picture shows faintly, which is calmer than a blank.
        colour.setAlpha(215 if self.message.text() == "Fitting…" else 255)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)

"""The top of every page: doubts, the answer, the findings and the warnings, each with its one-click offers."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QApplication, QLayout, QPushButton, QScrollArea

from ..findings.findings import Text
from .controls import button
from .layouts import column, panel, row
from .text import Label

_MOST_WARNINGS = 3


class AnswerBox(QScrollArea):
    offer_taken = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Answer")
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._most_height = 200
        self.texts: tuple[Text, ...] = ()
        self.buttons: dict[str, QPushButton] = {}
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy the answer", self.copy)

    def show_texts(self, texts: Sequence[Text]) -> None:
        if tuple(texts) == self.texts:
            return
        self.texts, self.buttons = tuple(texts), {}
        warnings = [text for text in texts if text.role == "warning"]
        hidden = warnings[_MOST_WARNINGS:] if len(warnings) > _MOST_WARNINGS + 1 else []
        lines: list[QLayout] = []
        # Neighbouring findings run on as one paragraph, which leaves more height for the plots.
        for runs_on, run in groupby((t for t in texts if t not in hidden), lambda t: t.role == "body" and not t.offers):
            paragraph = list(run)
            lines += map(self._line, [Text("body", " ".join(t.text for t in paragraph))] if runs_on else paragraph)
        if hidden:
            lines.append(self._line(Text("warning", f"{len(hidden)} more warnings are in the table of notes.")))
        layout = column(*lines, margin=6)
        layout.setSpacing(3)
        body = panel(layout)
        body.setAutoFillBackground(True)
        body.setBackgroundRole(QPalette.ColorRole.Base)
        if old := self.takeWidget():
            old.deleteLater()  # later, as one of its buttons may be the cause of this call
        self.setWidget(body)
        self._fit()

    def _line(self, text: Text) -> QLayout:
        is_alert = text.role in ("warning", "doubt")
        label = Label(f"⚠ {text.text}" if is_alert else text.text, "problem" if is_alert else "plain")
        if text.role in ("answer", "doubt", "scope"):
            font = label.font()
            font.setBold(True)
            font.setPointSizeF(font.pointSizeF() * (1.15 if text.role == "answer" else 1))
            label.setFont(font)
        buttons = [button(offer.label, partial(self.offer_taken.emit, offer)) for offer in text.offers]
        self.buttons |= {offer.label: made for offer, made in zip(text.offers, buttons, strict=True)}
        return row((label, 1), *buttons)

    def limit_height(self, most: int) -> None:
        self._most_height = most
        self._fit()

    def _fit(self) -> None:
        if body := self.widget():
            self.setFixedHeight(min(body.heightForWidth(self.width() - 4) + 2, self._most_height))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def copy(self) -> None:
        QApplication.clipboard().setText("\n".join(text.text for text in self.texts))

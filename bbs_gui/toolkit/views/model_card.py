"""The card beside the plot, which names the model in view and gives its numbers."""

from collections.abc import Sequence

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from ...findings.findings import Card
from ...widgets.controls import Choice, button
from ...widgets.layouts import column
from ...widgets.text import Label, literal, words_of
from ...work.worker import Worker
from .open_analysis import OpenAnalysis


class ModelCard(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown, self.worker = shown, Worker(self)
        self.card: Card | None = None
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.model = Choice("Model in view", on_choice=self.look_at)
        self.model.setToolTip("The model in view. Every number and line on this page is its own.")
        self.figures, self.note = Label(), Label(tone="muted")
        self.offer = button("Adopt as the answer", self._take_offer)
        column(self.model, self.figures, self.note, self.offer, on=self, margin=5).setSpacing(2)

    def look_at(self, model: str) -> None:
        """The model that answers is not remembered by name, as other data may be answered by another."""
        self._shown.choose(
            **{self._shown.tool.previews: "" if self.card and model == self.card.answering_model else model}
        )

    def _take_offer(self) -> None:
        if self.card and self.card.offer:
            self._shown.session.offer_taken.emit(self.card.offer)

    def show_card(self, card: Card | None) -> None:
        self.setVisible(card is not None)
        before, self.card = self.card, card
        if card is None or card is before:
            return
        self.model.offer(card.models)
        self.model.display(card.model)
        self.note.say(card.note)
        self.offer.setVisible(card.offer is not None)
        self.offer.setText(literal(card.offer.label if card.offer else ""))
        self.worker.replace(
            lambda _: card.figures(), self._show_figures, lambda error: self.figures.say(words_of(error))
        )

    def clear(self) -> None:
        """Its lines keep their room, so that the plots beneath do not jump."""
        self.worker.cancel()
        self.card = None
        self.figures.say("\n".join("…" for _ in self.figures.text().splitlines()))

    def _show_figures(self, figures: Sequence[tuple[str, str]]) -> None:
        self.figures.say("\n".join(f"{label} = {value}" for label, value in figures))

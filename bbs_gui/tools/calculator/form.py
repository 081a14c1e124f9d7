"""The stress to answer at, and keeping questions so that the life's own page and report answer them too."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from bbs_engine import Quantity

from ...toolkit.views.open_analysis import OpenAnalysis
from ...toolkit.views.stress_rows import StressRows
from ...widgets.controls import Choice, button
from ...widgets.layouts import column, row
from ...work.worker import Worker
from .findings import question_of


class CalculatorForm(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown, self._worker = shown, Worker(self)
        self.keep = button("Keep this question", self._keep, "Every analysis of the same life then answers it.")
        self.kept = Choice("Kept questions")
        self.remove = button("Remove", self._remove)
        self.stresses = StressRows(shown)
        column(self.stresses, self.keep, row((self.kept, 1), self.remove), on=self)
        shown.changed.connect(self._refresh)
        shown.switched.connect(self._worker.cancel)
        self._refresh()

    def _refresh(self) -> None:
        recipe = self._shown.recipe
        self.kept.offer({quantity: quantity.label(self._shown.unit) for quantity in recipe.settings.quantities})
        self.remove.setEnabled(bool(recipe.settings.quantities))
        self.stresses.setVisible(bool(recipe.data_sources))

    def _keep(self) -> None:
        self._worker.replace(
            self._shown.job(lambda context: question_of(context, context.recipe.choices)),
            lambda question: self._change_kept(lambda kept: (*kept, question)),
        )

    def _remove(self) -> None:
        self._change_kept(lambda kept: (quantity for quantity in kept if quantity != self.kept.value))

    def _change_kept(self, change: Callable[[Iterable[Quantity]], Iterable[Quantity]]) -> None:
        session, calculator = self._shown.session, self._shown.recipe
        project, origins = session.project, [source.analysis for source in calculator.inputs]
        for recipe in project.analyses:
            if recipe.id in origins or recipe.inputs == calculator.inputs:
                kept = tuple(dict.fromkeys(change(recipe.settings.quantities)))
                project = project.with_analysis(replace(recipe, settings=replace(recipe.settings, quantities=kept)))
        session.change(project)

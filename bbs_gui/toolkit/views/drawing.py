"""What the forms of the explorer and of the simulation share."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton

from bbs_engine import Censoring, Distribution, InputError
from bbs_engine.decisions.lives import plausible_models

from ...document.project import AnalysisRecipe
from ...widgets.text import literal
from ...work.worker import Worker
from ..context import Context
from ..lives import lives_of
from ..names import analysis_names
from ..workbook import lenders
from .open_analysis import OpenAnalysis

AMOUNT_NAMES = {"random": "Censored (%)", "time": "Stop at time", "failures": "Failures r"}


def censoring_of(scheme: str, amount: float) -> Censoring:
    return Censoring(scheme, amount / 100 if scheme == "random" else amount)


def _fitted_distribution(context: Context) -> Distribution:
    if (used := lives_of(context).get("")) is None:
        raise InputError(f'"{context.name}" has several lives. Choose an analysis that has one.')
    return plausible_models(used.life)[0].distribution


class FittedLife(QPushButton):
    """A button that fetches the distribution which one of the project's analyses recommends."""

    fetched = Signal(object)

    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__("Use a fit")
        self._shown, self._worker, self.choices = shown, Worker(self), QMenu(self)
        self.setToolTip("The model that an analysis of this project recommends.")
        self.setMenu(self.choices)
        shown.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project, tools = self._shown.session.project, self._shown.tools
        recipes = lenders(project, tools)
        names = analysis_names(project, tools)
        self.choices.clear()
        for recipe in recipes:
            self.choices.addAction(literal(names[recipe.id]), partial(self._fetch, recipe))
        self.setEnabled(bool(recipes))

    def _fetch(self, recipe: AnalysisRecipe) -> None:
        self._worker.replace(
            self._shown.job(lambda context: _fitted_distribution(context.of(recipe))), self.fetched.emit
        )

"""The analysis that a tool's page shows. One page serves every analysis by that tool."""

from collections.abc import Callable, Iterator
from typing import Any

from PySide6.QtCore import QObject, Signal

from bbs_engine.datasets.data_set import DataSet
from bbs_engine.progress import Progress

from ...document.project import AnalysisRecipe
from ...work.session import Session
from ..context import Context
from ..tool import Tool, Tools


class OpenAnalysis(QObject):
    """Forms read `recipe` and `choices`, watch `changed`, and call `choose`. While out of view it stays silent."""

    switched = Signal()  # to another analysis; `changed` follows
    changed = Signal()

    def __init__(self, session: Session, tool: Tool[Any], tools: Tools, parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.tool, self.tools = session, tool, tools
        self.recipe = AnalysisRecipe(tool.key, tool.choices())
        self._document = session.document
        self._follow()
        session.project_changed.connect(self._follow)

    @property
    def is_in_view(self) -> bool:
        recipe = self.session.recipe
        return recipe is not None and recipe.tool == self.tool.key and recipe.choices is not None

    @property
    def choices(self) -> Any:
        return self.recipe.choices

    @property
    def context(self) -> Context:
        """For the window's thread only to look at."""
        return Context(self.session.workspace, self.tools, self.recipe)

    @property
    def unit(self) -> str:
        data_sets = self.session.project.readable_data_sets(self.recipe)
        return next((data_set.roles.answer_unit for data_set in data_sets), "")

    def data_set(self, slot: str = "") -> DataSet | None:
        """The first in that slot, or in any."""
        sources = self.recipe.sources(slot) if slot else self.recipe.data_sources
        return next(filter(None, (self.session.project.data_set(source.data_set) for source in sources)), None)

    def job(self, work: Callable[[Context], Any]) -> Callable[[Progress], Iterator[Any]]:
        recipe = self.recipe
        return self.session.job(lambda workspace: work(Context(workspace, self.tools, recipe)))

    def choose(self, **changes: Any) -> None:
        self.change(self.recipe.choosing(**changes))

    def change(self, recipe: AnalysisRecipe, undoable: bool = True) -> None:
        """A control may report after its analysis has gone, and must not bring it back."""
        if self.session.document is self._document and self.session.project.analysis(recipe.id):
            self.recipe = recipe
            self.session.change(self.session.project.with_analysis(recipe), undoable)

    def _follow(self) -> None:
        recipe, document = self.session.recipe, self.session.document
        if recipe is None or not self.is_in_view:
            return
        is_other = recipe.id != self.recipe.id or document is not self._document
        self.recipe, self._document = recipe, document
        if is_other:
            self.switched.emit()
        self.changed.emit()

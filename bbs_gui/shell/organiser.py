"""What the user does to the data set or the analysis in view. Each is one step of undo."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from bbs_engine import InputError
from bbs_engine.datasets.appending import append

from ..toolkit import workbook
from ..toolkit.names import analysis_names
from ..tools import TOOLS
from ..widgets import dialogs
from ..widgets.dialogs import Button
from ..widgets.text import literal
from ..work.session import Session
from ..work.worker import Worker
from .typing_in import commit_typing


class Organiser(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session, self.worker = window, session, Worker(self)
        self.tool_menu = QMenu("&New analysis", window)
        self.tool_menu.aboutToShow.connect(self._list_tools)

    def show(self, id: str) -> None:
        commit_typing(self._window)
        self._session.show(id)

    def _list_tools(self) -> None:
        """By the question that each answers, with those that suit the data in view first."""
        data_set = self._session.data_set
        self.tool_menu.clear()
        suiting = [tool for tool in TOOLS.values() if (tool.suits(data_set) if data_set else not tool.slots)]
        for tools in (suiting, [tool for tool in TOOLS.values() if tool not in suiting]):
            self.tool_menu.addSeparator()
            for tool in tools:
                self.tool_menu.addAction(literal(f"{tool.job}\t{tool.title}"), partial(self.new_analysis, tool.key))

    def new_analysis(self, key: str) -> None:
        commit_typing(self._window)
        project = self._session.project
        recipe = workbook.new_analysis(project, TOOLS[key], TOOLS)
        self._session.change(project.with_analysis(recipe).showing(recipe.id))

    def _name(self) -> str:
        project = self._session.project
        data_set = project.data_set(project.shown)
        return data_set.name if data_set else analysis_names(project, TOOLS)[project.shown]

    def rename(self) -> None:
        commit_typing(self._window)
        id, old = self._session.project.shown, self._name()
        name, accepted = QInputDialog.getText(self._window, "Rename", "Name", text=old)
        if accepted and name != old:
            try:
                self._session.change(workbook.renamed(self._session.project, id, name, TOOLS))
            except InputError as error:
                dialogs.tell(self._window, str(error))

    def duplicate(self) -> None:
        commit_typing(self._window)
        project = self._session.project
        self._session.change(workbook.duplicated(project, project.shown, TOOLS))

    def remove(self) -> None:
        """It asks only if other analyses would go or change too."""
        commit_typing(self._window)
        project, id = self._session.project, self._session.project.shown
        smaller = workbook.removed(project, id)
        gone = sum(recipe.id != id and not smaller.analysis(recipe.id) for recipe in project.analyses)
        changed = sum(recipe != project.analysis(recipe.id) for recipe in smaller.analyses)
        effects = [
            *[f"That also removes {_analyses(gone)} of it."] * bool(gone),
            *[f"{_analyses(changed).capitalize()} would lose an input."] * bool(changed),
        ]
        question = " ".join([f'Remove "{self._name()}"?', *effects])
        if not effects or dialogs.ask(self._window, question, Button.Yes | Button.No) == Button.Yes:
            self._session.change(smaller)

    def append(self) -> None:
        """The other data set stays as it is."""
        commit_typing(self._window)
        if (first := self._session.data_set) is None:
            return
        others = {other.name: other for other in self._session.project.data_sets if other.id != first.id}
        name, accepted = QInputDialog.getItem(
            self._window, "Append a data set", f'Put below the rows of "{first.name}":', list(others), editable=False
        )
        if accepted:
            self.worker.replace(
                lambda _: append(first, others[name]),
                lambda both: (
                    self._session.set_data_set(both) if self._session.project.data_set(first.id) is first else None
                ),
            )


def _analyses(count: int) -> str:
    return "one analysis" if count == 1 else f"{count} analyses"

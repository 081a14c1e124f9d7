"""The list of what the user has made: each data set, with its analyses below it."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from bbs_engine.wording import counted

from ..document.project import AnalysisRecipe, Project
from ..toolkit.names import analysis_names, title_of
from ..tools import TOOLS
from ..widgets.text import tip
from ..work.session import Session

_ID = Qt.ItemDataRole.UserRole
# An entry's id, the id of the one that it is under, its label and its tooltip.
Entry = tuple[str, str, str, str]


def _label(project: Project, recipe: AnalysisRecipe, name: str) -> str:
    """Under its data set, an analysis without a name of its own needs only what sets it apart there."""
    title = title_of(recipe, TOOLS)
    if recipe.choices is None:
        return f"{name}\n(needs a later version)"
    if recipe.name:
        return name
    rest = name.removeprefix(title).removeprefix(": ")
    if (home := project.data_set(_home(project, recipe))) and rest.startswith(home.name):
        rest = rest.replace(f"{home.name}, ", "") if rest.startswith(f"{home.name}, ") else rest.removeprefix(home.name)
    return title + (rest if rest.startswith(" (") else f"\n{rest}" if rest else "")


def _home(project: Project, recipe: AnalysisRecipe) -> str:
    """The data set that it is listed under, if it rests on just one."""
    behind = project.data_sets_behind(recipe)
    return behind[0] if len(behind) == 1 and project.data_set(behind[0]) else ""


def _entries(project: Project) -> list[Entry]:
    names = analysis_names(project, TOOLS)
    return [
        *(
            (d.id, "", d.name, f"{d.table.source}, {counted(len(d.table), 'row')}. Click to see them.")
            for d in project.data_sets
        ),
        *((r.id, _home(project, r), _label(project, r, names[r.id]), names[r.id]) for r in project.analyses),
    ]


class Navigator(QTreeWidget):
    chosen = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._entries: list[Entry] = []
        self.items_by_id: dict[str, QTreeWidgetItem] = {}
        self.setAccessibleName("Data sets and analyses")
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setIndentation(10)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.currentItemChanged.connect(lambda item, _: self.chosen.emit(item.data(0, _ID)) if item else None)
        session.project_changed.connect(self._refresh)

    def step(self, forward: bool) -> None:
        if (item := self.currentItem()) and (neighbour := self.itemBelow(item) if forward else self.itemAbove(item)):
            self.setCurrentItem(neighbour)

    def _refresh(self) -> None:
        project = self._session.project
        with QSignalBlocker(self):
            entries = _entries(project)
            if [entry[:2] for entry in entries] != [entry[:2] for entry in self._entries]:
                self._rebuild(entries)
            for id, _, label, hint in (entry for entry in entries if entry not in self._entries):
                entry_item, lines = self.items_by_id[id], label.count("\n") + 1
                entry_item.setText(0, label)
                entry_item.setToolTip(0, tip(hint))
                entry_item.setSizeHint(0, QSize(0, lines * self.fontMetrics().lineSpacing() + 8))
            self._entries = entries
            if item := self.items_by_id.get(project.shown):
                self.setCurrentItem(item)

    def _rebuild(self, entries: list[Entry]) -> None:
        self.clear()
        self.items_by_id, self._entries = {}, []
        for id, parent, _, _ in entries:
            self.items_by_id[id] = item = QTreeWidgetItem(self.items_by_id[parent] if parent else self)
            item.setData(0, _ID, id)
            font = item.font(0)
            font.setBold(self._session.project.data_set(id) is not None)
            item.setFont(0, font)
        self.expandAll()

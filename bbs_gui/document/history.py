"""The one door through which a project changes, which gives undo and the unsaved mark."""

from collections import deque
from dataclasses import replace
from pathlib import Path

from .project import Project

_MOST_STEPS, _MOST_CELLS = 200, 60_000_000


class Document:
    def __init__(self, project: Project | None = None, path: Path | None = None, saved: bool = True) -> None:
        self.project = project or Project()
        self.path = path
        self._saved = self.project if saved else None
        self._done: deque[Project] = deque()
        self._undone: list[Project] = []

    @property
    def modified(self) -> bool:
        """How results are viewed is saved too, but is not work that could be lost."""
        saved, now = self._saved, self.project
        if saved is None:
            return True
        return (now.table, now.roles, now.settings, now.report, now.simulation) != (
            saved.table,
            saved.roles,
            saved.settings,
            saved.report,
            saved.simulation,
        )

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def change(self, project: Project, undoable: bool = True) -> None:
        if undoable:
            self._done.append(self.project)
            self._undone.clear()
            while len(self._done) > _MOST_STEPS or (len(self._done) > 5 and self._cells_kept() > _MOST_CELLS):
                self._done.popleft()
        self.project = project

    def _cells_kept(self) -> int:
        return sum(
            {id(c): len(c.codes) for past in self._done if past.table is not None for c in past.table.columns}.values()
        )

    def undo(self) -> None:
        if self._done:
            self._undone.append(self.project)
            self._restore(self._done.pop())

    def redo(self) -> None:
        if self._undone:
            self._done.append(self.project)
            self._restore(self._undone.pop())

    def _restore(self, project: Project) -> None:
        self.project = replace(project, plot=self.project.plot, simulation=self.project.simulation)

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path = project, path

"""The one door through which a project changes, which gives undo and the unsaved mark."""

from collections import deque
from collections.abc import Callable, Iterable
from pathlib import Path

from bbs_engine.importing.cells.column import Column

from .project import Project

_MOST_STEPS, _MOST_CELLS = 200, 60_000_000


def _stamp_of(path: Path | None) -> tuple[int, int, int] | None:
    try:
        status = path.stat() if path else None
    except OSError:
        return None
    return status and (status.st_mtime_ns, status.st_size, status.st_ino)


class Document:
    def __init__(self, project: Project | None = None, path: Path | None = None, saved: bool = True) -> None:
        self.project = project or Project()
        self.path = path
        self._saved = self.project if saved else None
        self._stamp = _stamp_of(path)
        self._done: deque[Project] = deque()
        self._undone: list[Project] = []

    @property
    def modified(self) -> bool:
        return self.project != self._saved

    @property
    def changed_elsewhere(self) -> bool:
        """Whether something else has written the project's file since this document read or wrote it."""
        return _stamp_of(self.path) not in (self._stamp, None)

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

    def amend(self, change: Callable[[Project], Project]) -> None:
        """Changes every step of the history too, for work that arrives late and must outlive an undo."""
        self._done = deque(map(change, self._done))
        self._undone = list(map(change, self._undone))
        self.project = change(self.project)

    def _cells_kept(self) -> int:
        """Those that only the history holds."""

        def columns(projects: Iterable[Project]) -> set[Column]:
            return {
                column for project in projects for data_set in project.data_sets for column in data_set.table.columns
            }

        return sum(len(column.codes) for column in columns(self._done) - columns([self.project]))

    def undo(self) -> None:
        if self._done:
            self._undone.append(self.project)
            self.project = self._done.pop()

    def redo(self) -> None:
        if self._undone:
            self._done.append(self.project)
            self.project = self._undone.pop()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path, self._stamp = project, path, _stamp_of(path)

"""The one door through which a project changes, which gives undo and the unsaved mark."""

import hashlib
from collections import deque
from pathlib import Path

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
        self.sources: list[Path] = []  # the files that the data were read from
        self._saved = self.project if saved else None
        self._stamp = _stamp_of(path)
        self._done: deque[Project] = deque()
        self._undone: list[Project] = []

    @property
    def modified(self) -> bool:
        """How results are viewed is saved too, but is not work that could be lost."""
        saved, now = self._saved, self.project
        if saved is None or (now.table, now.roles, now.settings, now.report) != (
            saved.table,
            saved.roles,
            saved.settings,
            saved.report,
        ):
            return True
        return any(choices != saved.tools.get(key, type(choices)()) for key, choices in now.tools.items()) or any(
            choices != type(choices)() for key, choices in saved.tools.items() if key not in now.tools
        )

    @property
    def changed_elsewhere(self) -> bool:
        """Whether something else has written the project's file since this document read or wrote it."""
        return _stamp_of(self.path) not in (self._stamp, None)

    def holds_data(self, path: Path) -> bool:
        """Whether writing to `path` would destroy a file that the data came from."""
        try:
            if any(source.exists() and path.samefile(source) for source in self.sources):
                return True
            # A reopened project knows its data file only by its contents.
            checksum = self.project.table.checksum if self.project.table is not None else ""
            with path.open("rb") as stream:
                return bool(checksum) and hashlib.file_digest(stream, "sha256").hexdigest() in checksum
        except OSError:
            return False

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
            self.project = self._done.pop()

    def redo(self) -> None:
        if self._undone:
            self._done.append(self.project)
            self.project = self._undone.pop()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path, self._stamp = project, path, _stamp_of(path)

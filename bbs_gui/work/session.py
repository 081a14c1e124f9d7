"""The open document, and how its table is read. Widgets watch its signals and ask it for changes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from bbs_engine.importing.account import Account
from bbs_engine.importing.extraction import Extraction
from bbs_engine.importing.tables.table import Table
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress

from ..document.edits import with_table
from ..document.history import Document
from ..document.project import Project
from .context import Context, Store
from .worker import Worker


class Session(QObject):
    """`extraction` and `account` are None unless they match the project as it now is."""

    opening = Signal(str)  # the key of the tool to open on, if one is wanted
    opened = Signal()
    project_changed = Signal()
    data_changed = Signal()
    offer_taken = Signal(object)
    example_wanted = Signal(str)  # a tool's key
    new_data_offered = Signal(object)  # a Project

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.store = Document(), Store()
        self.extraction: Extraction | None = None
        self.account: Account | None = None
        self.problem: Exception | None = None
        self.worker = Worker(self)
        self._pool = ProcessPool()

    @property
    def project(self) -> Project:
        return self.document.project

    def job(self, work: Callable[[Context], Any]) -> Callable[[Progress], Iterator[Any]]:
        """A job for a Worker, which does `work` on the project as it is now. `work` may be a generator."""
        project, store = self.project, self.store

        def run(progress: Progress) -> Iterator[Any]:
            outcome = work(Context(project, store, progress, self._pool))
            yield from outcome if isinstance(outcome, Iterator) else [outcome]

        return run

    def open(self, document: Document, tool: str = "") -> None:
        self.document, self.store = document, Store()
        self.opening.emit(tool)
        self._follow(None)
        self.opened.emit()

    def change(self, project: Project, undoable: bool = True) -> None:
        before = self.project
        self.document.change(project, undoable)
        self._follow(before)

    def set_table(self, table: Table) -> None:
        self.change(with_table(self.project, table))

    def set_roles(self, **changes: Any) -> None:
        self._set("roles", changes)

    def set_settings(self, **changes: Any) -> None:
        self._set("settings", changes)

    def set_report(self, undoable: bool = True, **changes: Any) -> None:
        self._set("report", changes, undoable)

    def _set(self, part: str, changes: dict[str, Any], undoable: bool = True) -> None:
        changed = replace(getattr(self.project, part), **changes)
        if changed != getattr(self.project, part):
            self.change(replace(self.project, **{part: changed}), undoable)

    def undo(self) -> None:
        before = self.project
        self.document.undo()
        self._follow(before)

    def redo(self) -> None:
        before = self.project
        self.document.redo()
        self._follow(before)

    def close(self) -> None:
        self.worker.close()
        self._pool.shutdown()

    def _follow(self, before: Project | None) -> None:
        now = self.project
        reread = before is None or now.table is not before.table or now.roles != before.roles
        if reread:
            self.extraction = self.account = self.problem = None
            self.worker.cancel()
            if now.table is not None:
                self.worker.append(
                    self.job(lambda context: (context.extraction, context.account)), self._read, self._failed
                )
        self.project_changed.emit()
        if reread:
            self.data_changed.emit()

    def _read(self, found: tuple[Extraction, Account]) -> None:
        self.extraction, self.account = found
        self.data_changed.emit()

    def _failed(self, error: Exception) -> None:
        self.problem = error
        self.data_changed.emit()

"""The open document, what is in view, and how its data are read. Widgets watch its signals and ask it for changes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from bbs_engine import Data, Settings
from bbs_engine.cache import Cache
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.account import Account
from bbs_engine.importing.extraction import Extraction
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.tables.table import Table
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress

from ..document.history import Document
from ..document.project import AnalysisRecipe, Project, Source
from .selection import Selection
from .worker import Worker
from .workspace import Workspace


class Session(QObject):
    """`extraction` and `account` are of the data in view. They are None unless they match the project as it now is."""

    opened = Signal()
    project_changed = Signal()
    data_changed = Signal()
    offer_taken = Signal(object)
    example_wanted = Signal(str)  # a tool's key
    file_wanted = Signal()
    new_data_offered = Signal(object)  # a DataSet

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document, self.cache = Document(), Cache()
        self.extraction: Extraction | None = None
        self.account: Account | None = None
        self.problem: Exception | None = None
        self.worker, self.selection = Worker(self), Selection(self)
        self._pool = ProcessPool()
        self._last_read: object = None

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def recipe(self) -> AnalysisRecipe | None:
        """The analysis in view."""
        return self.project.analysis(self.project.shown)

    @property
    def source(self) -> Source | None:
        """The data in view: a whole data set, or the first subset of an analysis."""
        sources = recipe.data_sources if (recipe := self.recipe) else [Source(data_set=self.project.shown)]
        return next((source for source in sources if self.project.data_set(source.data_set)), None)

    @property
    def data(self) -> Data | None:
        """For the window's thread only to look at, and to hand to a job."""
        return self.workspace.data(source) if (source := self.source) else None

    @property
    def data_set(self) -> DataSet | None:
        return self.project.data_set(source.data_set) if (source := self.source) else None

    @property
    def data_set_behind(self) -> DataSet | None:
        """That in view or, where the life is taken from another analysis, the one that this reads."""
        return next(iter(self.project.readable_data_sets(recipe)), None) if (recipe := self.recipe) else self.data_set

    @property
    def table(self) -> Table | None:
        return data_set.table if (data_set := self.data_set) else None

    @property
    def roles(self) -> Roles:
        return data_set.roles if (data_set := self.data_set) else Roles()

    @property
    def settings(self) -> Settings:
        return recipe.settings if (recipe := self.recipe) else Settings()

    @property
    def workspace(self) -> Workspace:
        return Workspace(self.project, self.cache, executor=self._pool)

    def job(self, work: Callable[[Workspace], Any]) -> Callable[[Progress], Iterator[Any]]:
        """A job for a Worker, which does `work` on the project as it is now. `work` may be a generator."""
        workspace = self.workspace

        def run(progress: Progress) -> Iterator[Any]:
            outcome = work(replace(workspace, progress=progress))
            yield from outcome if isinstance(outcome, Iterator) else [outcome]

        return run

    def open(self, document: Document) -> None:
        self.document, self.cache, self._last_read = document, Cache(), object()
        self._follow()
        self.opened.emit()

    def change(self, project: Project, undoable: bool = True) -> None:
        self.document.change(project, undoable)
        self._follow()

    def amend(self, change: Callable[[Project], Project]) -> None:
        self.document.amend(change)
        self._follow()

    def show(self, id: str) -> None:
        if id != self.project.shown:
            self.change(self.project.showing(id), undoable=False)

    def set_data_set(self, data_set: DataSet) -> None:
        if data_set != self.project.data_set(data_set.id):
            self.change(self.project.with_data_set(data_set))

    def set_table(self, table: Table) -> None:
        if data_set := self.data_set:
            self.set_data_set(data_set.with_table(table))

    def set_roles(self, roles: Roles | None = None, /, **changes: Any) -> None:
        if data_set := self.data_set:
            self.set_data_set(data_set.with_roles(replace(roles or data_set.roles, **changes)))

    def set_settings(self, **changes: Any) -> None:
        if (recipe := self.recipe) and (settings := replace(recipe.settings, **changes)) != recipe.settings:
            self.change(self.project.with_analysis(replace(recipe, settings=settings)))

    def set_report(self, undoable: bool = True, **changes: Any) -> None:
        if (report := replace(self.project.report, **changes)) != self.project.report:
            self.change(replace(self.project, report=report), undoable)

    def undo(self) -> None:
        self.document.undo()
        self._follow()

    def redo(self) -> None:
        self.document.redo()
        self._follow()

    def close(self) -> None:
        self.worker.close()
        self._pool.shutdown()

    def _follow(self) -> None:
        self.selection.follow(self.project)
        data = self.data
        reading = data and (data.data_set.id, data.data_set.table, data.roles, data.conditions)
        is_other, self._last_read = reading != self._last_read, reading
        if is_other:
            self.extraction = self.account = self.problem = None
            self.worker.cancel()
            if data:
                self.worker.append(lambda _: (data.extraction, data.account), self._read, self._failed)
        self.project_changed.emit()
        if is_other:
            self.data_changed.emit()

    def _read(self, reading: tuple[Extraction, Account]) -> None:
        self.extraction, self.account = reading
        self.data_changed.emit()

    def _failed(self, error: Exception) -> None:
        self.problem = error
        self.data_changed.emit()

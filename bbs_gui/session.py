"""The open document and what follows from it. Every change refits; the widgets only watch and ask."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from bbs_engine import Analysis, InputError
from bbs_engine.analysis import ModelResult, analysis_stages, with_quantities
from bbs_engine.importing.extraction import Extraction, extract
from bbs_engine.importing.table import Table
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress

from .document.edits import with_table
from .document.history import Document
from .document.project import Project
from .plots.subject import selected_model
from .worker import Worker


class Session(QObject):
    """`extraction` and `analysis` are None unless they match the project as it now is."""

    opened = Signal()
    project_changed = Signal()
    data_changed = Signal()
    analysis_changed = Signal()
    view_changed = Signal()

    def __init__(self, parent: QObject | None = None, fits: bool = True) -> None:
        super().__init__(parent)
        self.document = Document()
        self.extraction: Extraction | None = None
        self.analysis: Analysis | None = None
        self.problem: Exception | None = None
        self.cancelled = False
        self.worker = Worker(self)
        self._fits = fits
        self._finished = False
        self._pool = ProcessPool()

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def selected(self) -> ModelResult | None:
        return self.analysis[selected_model(self.analysis, self.project.plot)] if self.analysis else None

    def open(self, document: Document) -> None:
        self.document = document
        self.extraction = None
        self.opened.emit()
        self._follow(Project(), reread=True)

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

    def set_report(self, **changes: Any) -> None:
        self._set("report", changes)

    def set_plot(self, **changes: Any) -> None:
        self._set("plot", changes)

    def _set(self, part: str, changes: dict[str, Any]) -> None:
        changed = replace(getattr(self.project, part), **changes)
        if changed != getattr(self.project, part):
            self.change(replace(self.project, **{part: changed}), undoable=part != "plot")

    def undo(self) -> None:
        before = self.project
        self.document.undo()
        self._follow(before)

    def redo(self) -> None:
        before = self.project
        self.document.redo()
        self._follow(before)

    def cancel(self) -> None:
        if self.worker.busy:
            self.worker.cancel()
            self.cancelled = True
            self.analysis_changed.emit()

    def close(self) -> None:
        self.worker.close()
        self._pool.shutdown()

    def _follow(self, before: Project, reread: bool = False) -> None:
        now = self.project
        reread = reread or now.table is not before.table or now.roles != before.roles
        if reread:
            self.extraction = None
        if reread or now.settings != before.settings:
            self.refit()
        self.project_changed.emit()
        if reread:
            self.data_changed.emit()
        if now.plot != before.plot:
            self.view_changed.emit()

    def refit(self) -> None:
        project, extraction = self.project, self.extraction
        last = self.analysis if extraction and self._finished else None
        reusable = (
            last
            if last and replace(last.settings, quantities=project.settings.quantities) == project.settings
            else None
        )
        self.analysis, self.problem, self.cancelled, self._finished = None, None, False, False
        table = project.table

        def work(progress: Progress) -> Iterator[Extraction | Analysis | None]:
            assert table is not None
            read = extraction or extract(table, project.roles)
            yield read
            if reusable:
                yield with_quantities(reusable, project.settings.quantities, progress)
            elif self._fits:
                try:
                    yield from analysis_stages(read.data, project.settings, project.roles.unit, self._pool, progress)
                except InputError:
                    raise
                except Exception:
                    self._pool.shutdown()  # stops the batches that are still queued
                    raise
            yield None

        if table is None:
            self.worker.cancel()
        else:
            self.worker.replace(work, self._arrived, self._failed)
        self.analysis_changed.emit()

    def _arrived(self, result: Extraction | Analysis | None) -> None:
        if result is None:
            self._finished = True
        elif isinstance(result, Analysis):
            self.analysis = result
            self.analysis_changed.emit()
        elif result is not self.extraction:
            self.extraction = result
            self.data_changed.emit()

    def _failed(self, error: Exception) -> None:
        self.problem = error
        self.data_changed.emit()
        self.analysis_changed.emit()

"""Opening and saving. What is open stays open until its successor has been read."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from bbs_engine import InputError
from bbs_engine.errors import Question
from bbs_engine.importing.joining import join_suspensions
from bbs_engine.importing.reading import read_bytes, read_file
from bbs_engine.progress import Progress

from .autosave import Autosave, orphaned_copies
from .document.edits import blank_project
from .document.history import Document
from .document.project import Project
from .document.project_file import SUFFIX, is_project, load_project, save_project
from .examples import Example
from .session import Session
from .views.import_dialog import Attempt, ImportDialog, Source, attempt_import
from .widgets import dialogs
from .widgets.basics import words_of
from .widgets.dialogs import Button, preferences
from .worker import Worker

_MOST_RECENT = 10


class Files(QObject):
    recent_changed = Signal()
    saved = Signal()
    sheet_wanted = Signal()

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.source: Source | None = None  # what the open data were read from, for the import options
        self.worker, self._saver = Worker(self), Worker(self)
        self.autosave = Autosave(self, session)

    def recent(self) -> list[Path]:
        return [Path(name) for name in str(preferences().value("recent", "")).split("\n") if name]

    def _remember(self, path: Path | None) -> None:
        if path:
            paths = dict.fromkeys([path.resolve(), *self.recent()])
            preferences().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))
            self.recent_changed.emit()

    def may_discard(self) -> bool:
        if not self._session.document.modified:
            return True
        answer = dialogs.ask(
            self._window, "Save your changes as a project first?", Button.Save | Button.Discard | Button.Cancel
        )
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _replace_with(self, document: Document, source: Source | None = None) -> bool:
        if not self.may_discard():
            return False
        self.source = source
        self._session.open(document)
        return True

    def _with_usual_choices(self, project: Project) -> Project:
        """New data keep the models and the confidence in use, and the report's author, but nothing tied to the old
        data.
        """
        now = self._session.project
        settings = replace(
            project.settings, models=now.settings.models or project.settings.models, confidence=now.settings.confidence
        )
        report = replace(
            project.report,
            author=str(preferences().value("author", "")),
            page_size=str(preferences().value("page_size", "A4")),
        )
        return replace(project, settings=settings, report=report)

    def open_new(self, project: Project, in_sheet: bool = False) -> None:
        if self._replace_with(Document(self._with_usual_choices(project))) and in_sheet:
            self.sheet_wanted.emit()

    def new_sheet(self) -> None:
        self.open_new(blank_project(), in_sheet=True)

    def close_project(self) -> None:
        self._replace_with(Document())

    def open_example(self, example: Example) -> None:
        self.worker.replace(lambda _: example.project(), self.open_new)

    def choose_and_open(self) -> None:
        if path := dialogs.choose_file(self._window, "Open data or a project"):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        if is_project(path):
            self.worker.replace(
                lambda _: load_project(path),
                lambda project: self._loaded(project, path),
            )
        else:
            self.worker.replace(
                lambda progress: attempt_import(Source(path.name, read_bytes(path)), progress),
                lambda attempt: self._imported(attempt, path),
            )

    def _loaded(self, project: Project, path: Path) -> None:
        if self._replace_with(Document(project, path)):
            self._remember(path)

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if not text.strip():
            dialogs.tell(self._window, "The clipboard holds no text. Copy the cells in your spreadsheet first.")
            return
        self.worker.replace(
            lambda progress: attempt_import(Source("Pasted data", text.encode(errors="replace")), progress),
            self._imported,
        )

    def review_import(self) -> None:
        if source := self.source:
            self.worker.replace(
                lambda progress: attempt_import(source, progress), lambda attempt: self._preview(attempt, None)
            )

    def _imported(self, attempt: Attempt, path: Path | None = None) -> None:
        if attempt.project and not attempt.problem:
            self._accept(attempt.project, attempt.source, path, saved=path is not None)
        elif (
            attempt.project
            or isinstance(attempt.problem, Question)
            or "Row " in str(attempt.problem)
            or "encoding" in str(attempt.problem)
        ):
            self._preview(attempt, path)
        else:
            dialogs.tell(self._window, f"{attempt.source.name}: {attempt.problem}")

    def _preview(self, attempt: Attempt, path: Path | None) -> None:
        dialog = ImportDialog(self._window, attempt)
        dialog.accepted.connect(
            lambda: self._accept(
                dialog.session.project, dialog.attempt.source, path, True, bool(dialog.session.problem)
            )
        )
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _accept(self, project: Project, source: Source, path: Path | None, saved: bool, in_sheet: bool = False) -> None:
        if self._replace_with(Document(self._with_usual_choices(project), saved=saved), source):
            self._remember(path)
            if in_sheet:
                self.sheet_wanted.emit()

    def add_suspensions(self) -> None:
        project = self._session.project
        if project.table is None or not (path := dialogs.choose_file(self._window, "Add a file of suspensions")):
            return

        def join(_: Progress) -> Project:
            assert project.table is not None
            table, roles = join_suspensions(project.table, project.roles, read_file(path).table)
            return replace(project, table=table, roles=roles)

        self.worker.replace(join, self._session.change)

    def save(self) -> bool:
        path = self._session.document.path
        return self._save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        document = self._session.document
        stem = Path(
            document.path or (document.project.table.source if document.project.table is not None else "Simulation")
        ).stem
        path = dialogs.choose_target(self._window, "Save project", stem, {SUFFIX: "BBS Workbench project"})
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        """Waits for the outcome, while the window goes on painting."""
        document, loop = self._session.document, QEventLoop()
        project, errors = document.project, list[Exception]()

        def failed(error: Exception) -> None:
            errors.append(error)
            loop.quit()

        self._saver.append(lambda _: save_project(project, path), lambda _: loop.quit(), failed)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if errors:
            dialogs.tell(self._window, words_of(errors[0]))
            return False
        document.mark_saved(project, path)
        self.autosave.schedule()
        self._remember(path)
        self.saved.emit()
        return True

    def offer_recovery(self) -> bool:
        """Whether work from before a crash was reopened."""
        for copy in orphaned_copies():
            try:
                project = load_project(copy)
            except InputError as error:
                dialogs.tell(self._window, f"Unsaved work was found in {copy.parent}, but cannot be recovered. {error}")
                with suppress(OSError):
                    copy.rename(copy.with_suffix(".damaged"))
                continue
            name = project.table.source if project.table is not None else "a simulation"
            text = (
                f"The program did not close properly. Recover the unsaved work on {name}, "
                f"from {datetime.fromtimestamp(copy.stat().st_mtime):%Y-%m-%d %H:%M}?"
            )
            answer = dialogs.ask(self._window, text, Button.Open | Button.Discard | Button.Cancel)
            if answer == Button.Open:
                self.autosave.adopt(copy)
                return self._replace_with(Document(project, saved=False))
            if answer == Button.Discard:
                copy.unlink(missing_ok=True)
        return False

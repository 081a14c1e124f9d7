"""Opening and saving. What is open stays open until its successor has been read."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from bbs_engine import InputError
from bbs_engine.errors import Question
from bbs_engine.importing.tables.reading import ImportOptions, read_bytes

from ..document.edits import blank_project, reapplied, with_table
from ..document.history import Document
from ..document.project import Project
from ..document.project_file import SUFFIX, is_project, load_project, save_project
from ..toolkit.examples import Example
from ..tools import CHOICE_KINDS, TOOLS
from ..widgets import dialogs
from ..widgets.dialogs import Button, preferences
from ..widgets.field import Field, decimal_sign
from ..widgets.text import words_of
from ..work.autosave import Autosave, orphaned_copies
from ..work.importing import Addition, Attempt, Source, attempt_import
from ..work.session import Session
from ..work.worker import Worker
from .import_dialog import ImportDialog
from .second_file import add_second_file
from .sheet.view import SheetView

_MOST_RECENT = 10


class Files(QObject):
    recent_changed = Signal()
    saved = Signal()
    sheet_wanted = Signal()

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        # By the table's checksum, since undo can take a second file away again.
        self._sources: dict[str, Attempt] = {}
        self.worker, self._saver = Worker(self), Worker(self)
        self.autosave = Autosave(self, session)

    @property
    def source(self) -> Attempt | None:
        """What the open data were read from and what that first gave, for the import options."""
        table = self._session.project.table
        return None if table is None else self._sources.get(table.checksum)

    def _keep(self, attempt: Attempt | None) -> None:
        if attempt and attempt.project and attempt.project.table is not None:
            self._sources[attempt.project.table.checksum] = attempt

    def recent(self) -> list[Path]:
        return [Path(name) for name in str(preferences().value("recent", "")).split("\n") if name]

    def _remember(self, path: Path | None) -> None:
        if path:
            paths = dict.fromkeys([path.resolve(), *self.recent()])
            preferences().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))
            self.recent_changed.emit()

    def commit_typing(self) -> None:
        """Takes in whatever has been typed into a field or a cell without Enter."""
        for field in self._window.findChildren(Field):
            field.commit()
        for sheet in self._window.findChildren(SheetView):
            sheet.commit()

    def may_discard(self) -> bool:
        self.commit_typing()
        if not self._session.document.modified:
            return True
        answer = dialogs.ask(
            self._window, "Save your changes as a project first?", Button.Save | Button.Discard | Button.Cancel
        )
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _replace_with(self, document: Document, source: Attempt | None = None, tool: str = "") -> bool:
        if not self.may_discard():
            return False
        self._sources.clear()
        self._keep(source)
        self._session.open(document, tool)
        return True

    def _with_usual_choices(self, project: Project) -> Project:
        """New data keep the models, the confidence and the report's author, but nothing tied to the old data."""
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

    def open_in_sheet(self, project: Project) -> None:
        if self._replace_with(Document(self._with_usual_choices(project))):
            self.sheet_wanted.emit()

    def new_sheet(self) -> None:
        self.open_in_sheet(blank_project())

    def close_project(self) -> None:
        self._replace_with(Document())

    def open_example(self, example: Example) -> None:
        self.worker.replace(
            lambda _: example.project(TOOLS),
            lambda project: self._replace_with(Document(self._with_usual_choices(project)), tool=example.tool),
        )

    def choose_and_open(self) -> None:
        if path := dialogs.choose_file(self._window, "Open data or a project"):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        if is_project(path):
            self.worker.replace(
                lambda _: load_project(path, CHOICE_KINDS),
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
        source = Source("Pasted data", text.encode(errors="replace"), ImportOptions(usual_decimal=decimal_sign()))
        self.worker.replace(partial(attempt_import, source), self._imported)

    def review_import(self) -> None:
        """The preview starts from the project as it is, and what it gives is a change that can be undone."""
        if (first := self.source) is None:
            return
        self.commit_typing()
        dialog = ImportDialog(self._window, replace(first, project=self._session.project, problem=None))
        dialog.accepted.connect(lambda: self._reimport(first, dialog.attempt, dialog.session.project))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _reimport(self, first: Attempt, latest: Attempt, read: Project) -> None:
        now, table, original = self._session.project, read.table, first.project.table if first.project else None
        if (
            latest.source.options != first.source.options
            and table is not None
            and original is not None
            and now.table is not None
        ):
            self._keep(latest)
            table, all_kept = reapplied(original, now.table, table)
            if not all_kept:
                dialogs.tell(
                    self._window,
                    "The rows or columns are now others, so your edits of cells no longer apply. Undo "
                    "brings them back.",
                )
        self._session.change(with_table(replace(now, roles=read.roles), table) if table is not None else now)

    def _imported(self, attempt: Attempt, path: Path | None = None) -> None:
        if attempt.project and not attempt.problem:
            self._accept(attempt.project, attempt, path)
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

        def accept() -> None:
            self._accept(dialog.session.project, dialog.attempt, path, bool(dialog.session.problem))
            self._session.document.sources += dialog.added_paths

        dialog.accepted.connect(accept)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _accept(self, project: Project, attempt: Attempt, path: Path | None, in_sheet: bool = False) -> None:
        """Pasted data exist nowhere else, so they count as unsaved."""
        document = Document(self._with_usual_choices(project), saved=path is not None)
        document.sources = [path] if path else []
        if self._replace_with(document, attempt):
            self._remember(path)
            if in_sheet:
                self.sheet_wanted.emit()

    def add_suspensions(self) -> None:
        self.add_file("suspensions")

    def add_sales(self) -> None:
        self.add_file("sales")

    def add_file(self, kind: str) -> None:
        add_second_file(self._window, self.worker, kind, self._session.project, self._added)

    def _added(self, project: Project, addition: Addition, path: Path) -> None:
        first = self.source
        self._session.document.sources.append(path)
        self._session.change(project)
        if first and first.project and (table := first.project.table) is not None:
            source = replace(first.source, additions=(*first.source.additions, addition))
            # Edits may have made the join possible. Then the import options can no longer read the data again.
            with suppress(InputError):
                self._keep(replace(first, source=source, project=Project(*addition.to(table, first.project.roles))))

    def save(self) -> bool:
        self.commit_typing()
        document = self._session.document
        if document.path and document.changed_elsewhere:
            text = (
                f"{document.path.name} has been saved by another window since you opened it. Overwrite that "
                "work? No lets you choose another name."
            )
            answer = dialogs.ask(self._window, text, Button.Yes | Button.No | Button.Cancel)
            if answer != Button.Yes:
                return answer == Button.No and self.save_as()
        return self._save_to(document.path) if document.path else self.save_as()

    def save_as(self) -> bool:
        self.commit_typing()
        document = self._session.document
        stem = Path(
            document.path or (document.project.table.source if document.project.table is not None else "Project")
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
                project = load_project(copy, CHOICE_KINDS)
            except InputError as error:
                dialogs.tell(self._window, f"Unsaved work was found in {copy.parent}, but cannot be recovered. {error}")
                with suppress(OSError):
                    copy.rename(copy.with_suffix(".damaged"))
                continue
            name = project.table.source if project.table is not None else "a project without data"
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

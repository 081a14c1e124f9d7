"""Opening and saving projects. What is open stays open until its successor has been read."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject, Signal
from PySide6.QtWidgets import QWidget

from bbs_engine import InputError
from bbs_engine.wording import listed

from ..document.history import Document
from ..document.project import Project
from ..document.project_file import SUFFIX, load_project, save_project
from ..toolkit.examples import Example, copy_example_files
from ..toolkit.workbook import usual_settings, with_analysis_from
from ..tools import CHOICE_KINDS, TOOLS
from ..widgets import dialogs
from ..widgets.dialogs import Button, preferences
from ..widgets.text import words_of
from ..work.autosave import Autosave, orphaned_copies
from ..work.session import Session
from ..work.worker import Worker
from .letterhead import usual_page_size, with_letterhead
from .typing_in import commit_typing

_MOST_RECENT = 10


class Files(QObject):
    recent_changed = Signal()
    saved = Signal()

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.worker, self._saver = Worker(self), Worker(self)
        self.autosave = Autosave(self, session)

    def recent(self) -> list[Path]:
        return [Path(name) for name in str(preferences().value("recent", "")).split("\n") if name]

    def remember(self, path: Path | None) -> None:
        if path:
            paths = dict.fromkeys([path.resolve(), *self.recent()])
            preferences().setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))
            self.recent_changed.emit()

    def may_discard(self) -> bool:
        commit_typing(self._window)
        if not self._session.document.modified:
            return True
        answer = dialogs.ask(
            self._window, "Save your changes as a project first?", Button.Save | Button.Discard | Button.Cancel
        )
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _replace_with(self, document: Document) -> bool:
        if not self.may_discard():
            return False
        self._session.open(document)
        return True

    def start(self, project: Project, saved: bool = True) -> bool:
        """Opens a new project, with the letterhead of the last report."""
        report = replace(with_letterhead(project.report), page_size=usual_page_size())
        return self._replace_with(Document(replace(project, report=report), saved=saved))

    def close_project(self) -> None:
        self._replace_with(Document())

    def open_example(self, example: Example) -> None:
        settings = usual_settings(self._session.project)
        self.worker.replace(lambda _: example.project(TOOLS, settings), self.start)

    def add_example(self, example: Example) -> None:
        def add(other: Project) -> None:
            named = replace(other.analyses[0], name=example.title)
            self._session.change(with_analysis_from(self._session.project, other, named, TOOLS))

        self.worker.replace(lambda _: example.project(TOOLS), add)

    def copy_examples(self) -> None:
        def copied(target: Path) -> None:
            preferences().setValue("folder", str(target))
            dialogs.tell(
                self._window, f"The example files are in {target}. File ▸ Open now starts there.", is_problem=False
            )

        if folder := dialogs.choose_folder(self._window, "Where to put the example files"):
            self.worker.append(lambda _: copy_example_files(folder), copied)

    def open_project(self, path: Path) -> None:
        def loaded(project: Project) -> None:
            if self._replace_with(Document(project, path)):
                self.remember(path)

        self.worker.replace(lambda _: load_project(path, CHOICE_KINDS), loaded)

    def save(self) -> bool:
        commit_typing(self._window)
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
        commit_typing(self._window)
        document = self._session.document
        stem = document.path.stem if document.path else next((d.name for d in document.project.data_sets), "Project")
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
        self.remember(path)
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
            name = listed(data_set.table.source for data_set in project.data_sets[:3]) or "a project without data"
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

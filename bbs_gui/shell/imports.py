"""Bringing data into the window: from a file, from the clipboard, or as an empty sheet."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.tables.reading import ImportOptions, read_bytes

from ..document.edits import blank_data_set, reapplied
from ..document.project import Project
from ..document.project_file import is_project
from ..toolkit.workbook import usual_settings, with_analysed_data
from ..tools import TOOLS
from ..widgets import dialogs
from ..widgets.field import decimal_sign
from ..work.importing import Addition, Attempt, SourceFile, attempt_import
from ..work.session import Session
from .files import Files
from .import_dialog import ImportDialog
from .replace_dialog import ReplaceDialog
from .second_file import add_second_file
from .typing_in import commit_typing


class Imports(QObject):
    """Opening data starts a new project. Adding them keeps the one that is open."""

    sheet_wanted = Signal()

    def __init__(self, window: QWidget, session: Session, files: Files) -> None:
        super().__init__(window)
        self._window, self._session, self._files, self.worker = window, session, files, files.worker
        # By the table's checksum and options, since undo can take a second file or a new reading away again.
        self._attempts: dict[tuple[str, ImportOptions], Attempt] = {}
        session.opened.connect(self._attempts.clear)

    @property
    def source(self) -> Attempt | None:
        """What the data set in view was read from and what that first gave, for the import options."""
        data_set = self._session.data_set
        return self._attempts.get((data_set.table.checksum, data_set.reading)) if data_set else None

    def _keep(self, attempt: Attempt) -> None:
        if attempt.data_set:
            self._attempts[attempt.data_set.table.checksum, attempt.data_set.reading] = attempt

    def choose_and_open(self) -> None:
        if path := dialogs.choose_file(self._window, "Open data or a project"):
            self.open_path(path)

    def choose_and_add(self) -> None:
        for path in dialogs.choose_files(self._window, "Add data to this project"):
            self.add_path(path)

    def open_path(self, path: Path) -> None:
        self.worker.cancel()
        self.add_path(path, starts_project=True)

    def add_path(self, path: Path, starts_project: bool = False) -> None:
        if is_project(path):
            self._files.open_project(path)
        else:
            self.worker.append(
                lambda progress: attempt_import(SourceFile(path.name, read_bytes(path)), progress),
                lambda attempt: self._imported(attempt, path, starts_project),
            )

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if not text.strip():
            dialogs.tell(self._window, "The clipboard holds no text. Copy the cells in your spreadsheet first.")
            return
        source = SourceFile("Pasted data", text.encode(errors="replace"), ImportOptions(usual_decimal=decimal_sign()))
        self.worker.append(partial(attempt_import, source), self._imported)

    def new_sheet(self) -> None:
        self.add_in_sheet(blank_data_set())

    def add_in_sheet(self, data_set: DataSet) -> None:
        if self._add(data_set, starts_project=False, is_saved=True):
            self.sheet_wanted.emit()

    def _add(self, data_set: DataSet, starts_project: bool, is_saved: bool) -> bool:
        commit_typing(self._window)
        document = self._session.document
        project, settings = document.project, usual_settings(document.project)
        if starts_project or (project.is_empty and not document.can_undo and not document.path):
            return self._files.start(with_analysed_data(Project(), data_set, TOOLS, settings), is_saved)
        self._session.change(with_analysed_data(project, data_set, TOOLS, settings))
        return True

    def _imported(self, attempt: Attempt, path: Path | None = None, starts_project: bool = False) -> None:
        # Whoever adds a workbook to a project may well want another of its sheets.
        is_choice = len(attempt.sheets) > 1 and not starts_project and not self._session.project.is_empty
        if attempt.data_set and not attempt.problem and not is_choice:
            self._accept(attempt.data_set, attempt, [path] if path else [], starts_project)
        elif attempt.data_set or (attempt.problem and attempt.problem.remedies):
            dialog = ImportDialog(self._window, attempt)

            def accept() -> None:
                paths, data_set = [*([path] if path else []), *dialog.added_paths], dialog.session.data_set
                if (
                    data_set
                    and self._accept(data_set, dialog.attempt, paths, starts_project)
                    and dialog.session.problem
                ):
                    self.sheet_wanted.emit()

            dialogs.open_dialog(dialog, accept)
        else:
            dialogs.tell(self._window, f"{attempt.source.name}: {attempt.problem}")

    def _accept(self, data_set: DataSet, attempt: Attempt, paths: list[Path], starts_project: bool) -> bool:
        """Pasted data exist nowhere else, so they count as unsaved."""
        for path in paths:
            data_set = data_set.read_from(path)
        if len(attempt.sheets) > 1 and attempt.source.options.sheet:
            data_set = replace(data_set, name=f"{data_set.name} {attempt.sheet}")
        if not self._add(data_set, starts_project, is_saved=bool(paths)):
            return False
        self._keep(attempt)
        self._files.remember(paths[0] if paths else None)
        return True

    def review_import(self) -> None:
        """The preview starts from the data set as it is, and what it gives is a change that can be undone."""
        commit_typing(self._window)
        if (first := self.source) is None or (data_set := self._session.data_set) is None:
            return
        dialog = ImportDialog(self._window, replace(first, data_set=data_set, problem=None), can_convert=False)
        dialogs.open_dialog(dialog, lambda: self._reimport(data_set, first, dialog.attempt, dialog.session.data_set))

    def _reimport(self, now: DataSet, first: Attempt, latest: Attempt, read: DataSet | None) -> None:
        if read is None or first.data_set is None:
            return
        table = read.table
        if latest.source.options != first.source.options:
            self._keep(latest)
            table, all_kept = reapplied(
                first.data_set.table, now.table, latest.data_set.table if latest.data_set else table
            )
            if not all_kept:
                text = (
                    "The rows or columns are now others, so your edits of cells no longer apply. Undo brings them back."
                )
                dialogs.tell(self._window, text)
        self._session.set_data_set(
            replace(now, roles=read.roles, reading=read.reading, joins=read.joins).with_table(table)
        )

    def replace_data(self) -> None:
        commit_typing(self._window)
        data_set = self._session.data_set_behind
        if data_set and (path := dialogs.choose_file(self._window, f'A newer file for "{data_set.name}"')):
            dialog = ReplaceDialog(self._window, self._session, data_set, path)
            dialogs.open_dialog(dialog, lambda: self._session.set_data_set(dialog.renewed or data_set))

    def add_second_file(self, kind: str, id: str = "") -> None:
        """To the data set with that id, or else the one in view."""
        if data_set := self._session.project.data_set(id) or self._session.data_set:
            first = self._attempts.get((data_set.table.checksum, data_set.reading))
            add_second_file(self._window, self.worker, kind, data_set, partial(self._joined, first))

    def _joined(self, first: Attempt | None, joined: DataSet, addition: Addition, path: Path) -> None:
        self._session.set_data_set(joined.read_from(path))
        if first and first.data_set:
            source = replace(first.source, additions=(*first.source.additions, addition))
            # Edits may have made the join possible. Then the import options can no longer read the data again.
            with suppress(InputError):
                self._keep(replace(first, source=source, data_set=addition.to(first.data_set)))

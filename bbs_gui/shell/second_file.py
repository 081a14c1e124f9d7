"""Asking for a file of suspensions or sales, and joining it to the open data."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QInputDialog, QWidget

from bbs_engine import InputError
from bbs_engine.importing.files.workbooks.opening import SheetQuestion
from bbs_engine.importing.tables.reading import ImportOptions, read_file
from bbs_engine.progress import Progress

from ..document.project import Project
from ..widgets import dialogs
from ..widgets.text import words_of
from ..work.importing import Addition
from ..work.worker import Worker


def add_second_file(
    parent: QWidget, worker: Worker, kind: str, project: Project, done: Callable[[Project, Addition, Path], object]
) -> None:
    """`done` gets the joined project, and is not called if the user cancels or the file cannot be joined."""
    title = f"Add a file of {kind}"
    if (first := project.table) is None or not (path := dialogs.choose_file(parent, title)):
        return

    def join(sheet: str | None, _: Progress) -> tuple[Project, Addition]:
        addition = Addition(kind, read_file(path, ImportOptions(sheet)).table, project.roles)
        table, roles = addition.to(first, project.roles)
        return replace(project, table=table, roles=roles), addition

    def start(sheet: str | None) -> None:
        worker.replace(partial(join, sheet), lambda found: done(found[0], found[1], path), failed)

    def failed(error: Exception) -> None:
        if isinstance(error, SheetQuestion):
            sheet, accepted = QInputDialog.getItem(parent, title, "Which sheet?", list(error.sheets), editable=False)
            if accepted:
                start(sheet)
        elif isinstance(error, InputError):
            dialogs.tell(parent, words_of(error))

    start(None)

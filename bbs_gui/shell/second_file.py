"""Asking for a file of suspensions or sales, and joining it to the open data."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QInputDialog, QWidget

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.files.workbooks.opening import SheetQuestion
from bbs_engine.importing.tables.reading import ImportOptions, read_file
from bbs_engine.importing.tables.table import Table

from ..widgets import dialogs
from ..widgets.text import words_of
from ..work.importing import Addition
from ..work.worker import Worker

Result = TypeVar("Result")


def choose_second_file(
    parent: QWidget, worker: Worker, title: str, use: Callable[[Table], Result], done: Callable[[Result, Path], object]
) -> None:
    """`use` runs on the worker. `done` is not called if the user cancels or the file cannot be used."""
    if not (path := dialogs.choose_file(parent, title)):
        return

    def start(sheet: str | None) -> None:
        worker.replace(
            lambda _: use(read_file(path, ImportOptions(sheet)).table), lambda result: done(result, path), failed
        )

    def failed(error: Exception) -> None:
        if isinstance(error, SheetQuestion):
            sheet, accepted = QInputDialog.getItem(parent, title, "Which sheet?", list(error.sheets), editable=False)
            if accepted:
                start(sheet)
        elif isinstance(error, InputError):
            dialogs.tell(parent, words_of(error))

    start(None)


def add_second_file(
    parent: QWidget, worker: Worker, kind: str, data_set: DataSet, done: Callable[[DataSet, Addition, Path], object]
) -> None:
    """`done` gets the joined data set."""

    def join(second: Table) -> tuple[DataSet, Addition]:
        addition = Addition(kind, second, data_set.roles)
        return addition.to(data_set), addition

    choose_second_file(parent, worker, f"Add a file of {kind}", join, lambda joined, path: done(*joined, path))

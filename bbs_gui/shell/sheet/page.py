"""The data sheet: the user's rows, editable in place, beside their descriptive statistics."""

from collections.abc import Callable
from functools import reduce

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QApplication, QInputDialog, QWidget

from bbs_engine import InputError
from bbs_engine.importing.cells.column import key_of
from bbs_engine.importing.tables.table import Table
from bbs_engine.inference.descriptive import describe_data
from bbs_engine.numerics.arrays import Array

from ...document import edits
from ...findings import fit_tables
from ...findings.grid import Grid, Number
from ...output.tables import pasted_cells
from ...widgets import dialogs
from ...widgets.controls import button
from ...widgets.field import decimal_sign
from ...widgets.grid_view import GridView, copy_rows
from ...widgets.layouts import column, panel, row
from ...widgets.text import Label, words_of
from ...work.session import Session
from ...work.worker import Worker
from .derived_dialog import DerivedColumnDialog
from .view import SheetView

# Larger tables are edited off the window's thread.
_INSTANT_ROWS = 50_000


class SheetPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.worker, self._describer = Worker(self), Worker(self)
        self._copied: tuple[str, Array] | None = None  # the text, and which of its cells had been selected
        self.view = SheetView(session, editable=True)
        self.statistics, self._caution, self.problem = (
            GridView("Descriptive statistics"),
            Label(tone="muted"),
            Label(tone="problem"),
        )
        self._find_bad = button("Go to the bad cell", self.view.show_first_bad_cell)
        standard = QKeySequence.StandardKey
        commands: list[tuple[str, Callable[[], object], QKeySequence.StandardKey | str]] = [
            ("Cut", self.cut, standard.Cut),
            ("Copy", self.copy, standard.Copy),
            ("Paste", self.paste, standard.Paste),
            ("Clear", self.clear, standard.Delete),
            ("Insert rows", self.insert_rows, "Ctrl++"),
            ("Delete rows", self.delete_rows, "Ctrl+-"),
            ("Leave out / use", self.toggle_left_out, "Ctrl+L"),
            ("Leave out / use rows with this value", self.toggle_value, "Ctrl+Shift+L"),
            ("Sort ↑", lambda: self.sort(False), ""),
            ("Sort ↓", lambda: self.sort(True), ""),
            ("Add column…", self.add_column, ""),
            ("Computed column…", self.add_derived, ""),
            ("Delete column", self.delete_column, ""),
        ]
        self.commands = {text: self._add_command(text, action, keys) for text, action, keys in commands}
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.view.installEventFilter(self)
        bar = [
            button(text, self.commands[text].trigger)
            for text in (
                "Insert rows",
                "Delete rows",
                "Leave out / use",
                "Sort ↑",
                "Sort ↓",
                "Add column…",
                "Computed column…",
            )
        ]
        bar.insert(
            3,
            button(
                "Leave out by value",
                self.toggle_value,
                "Leave out, or use again, every row with the current cell's value.",
            ),
        )
        side = panel(column(Label("Descriptive statistics", "strong"), (self.statistics, 1), self._caution))
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 48)
        column(
            row(*bar, None), row((self.problem, 1), self._find_bad), (row((self.view, 1), side), 1), on=self, margin=6
        )
        session.data_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _add_command(self, text: str, action: Callable[[], object], keys: QKeySequence.StandardKey | str) -> QAction:
        item = QAction(text, self.view)
        item.setShortcut(QKeySequence(keys))
        item.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        item.triggered.connect(lambda: action())
        self.view.addAction(item)
        return item

    def eventFilter(self, watched: object, event: object) -> bool:
        """Enter moves down, as in a spreadsheet."""
        if (
            isinstance(event, QKeyEvent)
            and event.type() == event.Type.KeyPress
            and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        ):
            QTimer.singleShot(0, self, self._move_down)  # after the editor has handed in its text
            return True
        return False

    def _move_down(self) -> None:
        current = self.view.currentIndex()
        self.view.setCurrentIndex(current.siblingAtRow(min(current.row() + 1, self.view.sheet.rowCount() - 1)))

    def _refresh(self) -> None:
        session = self._session
        extraction = session.extraction
        self.problem.say(words_of(session.problem).split("\n")[0] if session.problem and not extraction else "")
        self._find_bad.setVisible(bool(self.view.sheet.bad))
        self._show_statistics(Grid("", [], []))
        self._describer.cancel()
        if extraction and extraction.kind == "lives" and session.recipe is None:
            self._describer.replace(
                lambda _: fit_tables.statistics(describe_data(extraction.data)), self._show_statistics
            )

    def _show_statistics(self, grid: Grid) -> None:
        self.statistics.show_grid(grid)
        self._caution.say(grid.note)

    def _column(self) -> int:
        return max(self.view.currentIndex().column(), 0)

    def _edit(self, change: Callable[[Table], Table]) -> None:
        table = self._session.table
        if table is None:
            return

        def apply(changed: Table) -> None:
            if self._session.table is table:
                self._session.set_table(changed)
            else:
                dialogs.tell(
                    self, "The sheet changed before that edit was ready, so it was not made. Please repeat it."
                )

        if len(table) > _INSTANT_ROWS:
            self.worker.append(lambda _: change(table), apply)
            return
        try:
            apply(change(table))
        except InputError as error:
            dialogs.tell(self, str(error))

    def _edit_rows(self, change: Callable[[Table, Array], Table]) -> None:
        rows = self.view.selection()[0]
        if len(rows):
            self._edit(lambda table: change(table, rows))

    def copy(self) -> None:
        """Cells that lie between the selected ones are copied as empty, and a paste here leaves their places alone."""
        table, (rows, columns), picked = self._session.table, self.view.selection(), self.view.picked()
        if table is None or not len(rows):
            return
        cells = (
            [table.columns[i][index] if on else "" for i, on in zip(columns, line, strict=True)]
            for index, line in zip(rows, picked, strict=True)
        )
        copy_rows([[cell if isinstance(cell, str) else Number(cell) for cell in line] for line in cells])
        self._copied = QApplication.clipboard().text(), picked

    def cut(self) -> None:
        self.copy()
        self.clear()

    def clear(self) -> None:
        blocks = self.view.blocks()
        self._edit_rows(
            lambda table, _: reduce(lambda cleared, block: edits.clear_cells(cleared, *block), blocks, table)
        )

    def paste(self) -> None:
        text, (rows, columns), picked = QApplication.clipboard().text(), self.view.selection(), self.view.picked()
        top, left = int(rows[0]) if len(rows) else max(self.view.currentIndex().row(), 0), columns[0] if columns else 0
        decimal, copied = decimal_sign(), self._copied[1] if self._copied and self._copied[0] == text else None

        def pasted(table: Table) -> Table:
            block = pasted_cells(text.rstrip("\r\n"))
            cells = np.full((len(block), max(map(len, block))), "", object)
            for index, line in enumerate(block):
                cells[index, : len(line)] = line
            if copied is not None and copied.shape == cells.shape:
                cells[~copied] = None
            # One value fills the selection, and a block of its shape goes into it, as in a spreadsheet.
            if picked.size and cells.shape in ((1, 1), picked.shape):
                return edits.set_cells_at(table, rows, columns, np.where(picked, cells, None).tolist(), decimal)  # type: ignore[call-overload]
            return edits.set_cells(table, top, left, cells.tolist(), decimal)

        if text.strip("\r\n"):
            self._edit(pasted)

    def insert_rows(self) -> None:
        rows = self.view.selection()[0]
        self._edit(lambda table: edits.insert_rows(table, int(rows[0]) if len(rows) else len(table), max(len(rows), 1)))

    def delete_rows(self) -> None:
        self._edit_rows(edits.delete_rows)

    def toggle_left_out(self) -> None:
        self._edit_rows(lambda table, rows: edits.leave_out(table, rows, not table.left_out[rows].all()))

    def toggle_value(self) -> None:
        table, current = self._session.table, self.view.currentIndex()
        if table is None or not 0 <= current.row() < len(table):
            return
        chosen, rules = table.columns[current.column()], self._session.roles.left_out_values
        keys = tuple(sorted(set(rules.get(chosen.name, ())) ^ {key_of(chosen[current.row()])}))
        self._session.set_roles(
            left_out_values={name: values for name, values in {**rules, chosen.name: keys}.items() if values}
        )

    def sort(self, descending: bool) -> None:
        index = self._column()
        self._edit(lambda table: edits.sort_rows(table, index, descending))

    def add_column(self) -> None:
        name, accepted = QInputDialog.getText(self, "Add column", "Name")
        if accepted:
            self._edit(lambda table: edits.add_column(table, name))

    def add_derived(self) -> None:
        if data_set := self._session.data_set:
            dialog = DerivedColumnDialog(self, data_set, data_set.table.names[self._column()])
            dialogs.open_dialog(dialog, lambda: self._session.set_data_set(dialog.data_set))

    def delete_column(self) -> None:
        index = self._column()
        self._edit(lambda table: edits.delete_column(table, index))

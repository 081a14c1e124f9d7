"""The data sheet: the user's rows, editable in place, beside their descriptive statistics."""

import csv
import io
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QItemSelectionModel, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QInputDialog, QTableView, QWidget

from bbs_engine import InputError
from bbs_engine.importing.table import Table, key_of
from bbs_engine.inference.descriptive import describe_data
from bbs_engine.numerics.arrays import Array

from ..document import edits
from ..session import Session
from ..tables import results
from ..tables.grid import Grid, Number
from ..widgets import dialogs
from ..widgets.basics import Label, button, column, panel, row, words_of
from ..widgets.grid_view import GridView, copy_rows
from ..worker import Worker
from .sheet_model import SheetModel

# Larger tables are edited off the window's thread.
_INSTANT_ROWS = 50_000


class SheetView(QTableView):
    def __init__(self, session: Session, editable: bool) -> None:
        super().__init__()
        self.setAccessibleName("Data sheet")
        self.sheet = SheetModel(session, editable, self)
        self.setModel(self.sheet)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # A header would otherwise visit every row to see whether a column is selected.
            header.setSelectionModel(QItemSelectionModel(self.sheet, self))
        session.data_changed.connect(self._repaint)
        self.sheet.modelReset.connect(self._size_columns)

    def _repaint(self) -> None:
        self._size_columns()
        for part in (self, self.horizontalHeader(), self.verticalHeader()):
            part.viewport().update()

    def _size_columns(self) -> None:
        if (table := self.sheet.table) is not None:
            advance = self.fontMetrics().horizontalAdvance
            self.verticalHeader().setFixedWidth(advance("0" * len(str(len(table) + 1000))) + 16)
            for index, name in enumerate(table.names[:60]):
                self.setColumnWidth(index, max(self.columnWidth(index), min(advance(name) + 24, 260), 110))

    def selection(self) -> tuple[Array, list[int]]:
        """The rows and the columns that the selection touches."""
        selected = self.selectionModel().selection()
        spans = [selected.at(i) for i in range(selected.count())]
        rows = np.zeros(len(self.sheet.table or ()), bool)
        for span in spans:
            rows[span.top() : span.bottom() + 1] = True
        return np.flatnonzero(rows), sorted({i for span in spans for i in range(span.left(), span.right() + 1)})

    def show_first_bad_cell(self) -> None:
        if self.sheet.bad and self.sheet.table is not None:
            index, name = min(self.sheet.bad)
            self.setCurrentIndex(self.sheet.index(index, self.sheet.table.names.index(name)))
            self.scrollTo(self.currentIndex(), QTableView.ScrollHint.PositionAtCenter)


class SheetPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.worker, self._describer = Worker(self), Worker(self)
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
            ("Delete column", self.delete_column, ""),
        ]
        self.commands = {text: self._add_command(text, action, keys) for text, action, keys in commands}
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.view.installEventFilter(self)
        bar = [
            button(text, self.commands[text].trigger)
            for text in ("Insert rows", "Delete rows", "Leave out / use", "Sort ↑", "Sort ↓", "Add column…")
        ]
        bar.insert(
            3,
            button("…by value", self.toggle_value, "Leave out, or use again, every row with the current cell's value."),
        )
        side = panel(column(Label("Descriptive statistics", "strong"), (self.statistics, 1), self._caution))
        side.setFixedWidth(self.fontMetrics().averageCharWidth() * 48)
        column(
            row(*bar, None), row((self.problem, 1), self._find_bad), (row((self.view, 1), side), 1), on=self, margin=6
        )
        session.data_changed.connect(self._refresh)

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
        if extraction:
            self._describer.replace(lambda _: results.statistics(describe_data(extraction.data)), self._show_statistics)

    def _show_statistics(self, grid: Grid) -> None:
        self.statistics.show_grid(grid)
        self._caution.say(grid.note)

    def _column(self) -> int:
        return max(self.view.currentIndex().column(), 0)

    def _edit(self, change: Callable[[Table], Table]) -> None:
        table = self._session.project.table
        if table is None:
            return

        def apply(changed: Table) -> None:
            if self._session.project.table is table:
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
        table, (rows, columns) = self._session.project.table, self.view.selection()
        if table is not None and len(rows):
            cells = ([table.columns[i][index] for i in columns] for index in rows)
            copy_rows([[cell if isinstance(cell, str) else Number(cell) for cell in line] for line in cells])

    def cut(self) -> None:
        self.copy()
        self.clear()

    def clear(self) -> None:
        columns = self.view.selection()[1]
        self._edit_rows(lambda table, rows: edits.clear_cells(table, rows, columns))

    def paste(self) -> None:
        text, (rows, columns) = QApplication.clipboard().text().rstrip("\r\n"), self.view.selection()
        top, left = int(rows[0]) if len(rows) else max(self.view.currentIndex().row(), 0), columns[0] if columns else 0

        def pasted(table: Table) -> Table:
            try:
                block = list(csv.reader(io.StringIO(text, newline=None), delimiter="\t"))
            except csv.Error as error:
                raise InputError(f"The clipboard does not hold a table: {error}.") from None
            # One value fills the selection, as in a spreadsheet.
            fills = len(block) == len(block[0]) == 1 and len(rows) > 1 and rows[-1] - rows[0] + 1 == len(rows)
            return edits.set_cells(table, top, left, block * len(rows) if fills else block)

        if text:
            self._edit(pasted)

    def insert_rows(self) -> None:
        rows = self.view.selection()[0]
        self._edit(lambda table: edits.insert_rows(table, int(rows[0]) if len(rows) else len(table), max(len(rows), 1)))

    def delete_rows(self) -> None:
        self._edit_rows(edits.delete_rows)

    def toggle_left_out(self) -> None:
        self._edit_rows(lambda table, rows: edits.leave_out(table, rows, not table.left_out[rows].all()))

    def toggle_value(self) -> None:
        table, current = self._session.project.table, self.view.currentIndex()
        if table is None or not 0 <= current.row() < len(table):
            return
        chosen, rules = table.columns[current.column()], self._session.project.roles.left_out_values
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

    def delete_column(self) -> None:
        index = self._column()
        self._edit(lambda table: edits.delete_column(table, index))

"""The grid of cells, for the data sheet and the import preview."""

import numpy as np
from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView

from bbs_engine.numerics.arrays import Array

from ...work.session import Session
from .model import SheetModel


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
        self._session, self._is_sharing = session, False
        self.selectionModel().selectionChanged.connect(self._share_selection)
        for signal in (session.selection.changed, session.data_changed):
            signal.connect(self._follow_selection)

    def _share_selection(self) -> None:
        if not self._is_sharing and (data_set := self._session.data_set):
            self._is_sharing, self.sheet.marked = True, np.empty(0, int)
            self._session.selection.set({data_set.id: self.selection()[0]})
            self._is_sharing = False
            self.viewport().update()

    def _follow_selection(self) -> None:
        """Rows from a plot are only marked, since Qt takes seconds to select thousands of scattered ones."""
        data_set = self._session.data_set
        shared = self._session.selection.rows.get(data_set.id if data_set else "", np.empty(0, int))
        if self._is_sharing or np.array_equal(shared, self.selection()[0]):
            return
        if self.isVisible() and not len(shared) and not len(self.sheet.marked):
            self._share_selection()  # the sheet was edited, and its own selection still holds
            return
        self._is_sharing, self.sheet.marked = True, shared
        self.clearSelection()
        self._is_sharing = False
        self.viewport().update()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if len(self.sheet.marked):
            self.scrollTo(self.sheet.index(int(self.sheet.marked[0]), 0), QTableView.ScrollHint.PositionAtCenter)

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
        rows, blocks = np.zeros(len(self.sheet.table or ()), bool), self.blocks()
        for block_rows, _ in blocks:
            rows[block_rows] = True
        return np.flatnonzero(rows), sorted({index for _, columns in blocks for index in columns})

    def blocks(self) -> list[tuple[Array, list[int]]]:
        """The rows and the columns of each rectangle in the selection."""
        if len(marked := self.sheet.marked):
            return [(marked[marked < len(self.sheet.table or ())], list(range(self.sheet.columnCount())))]
        selected, size = self.selectionModel().selection(), len(self.sheet.table or ())
        spans = [selected.at(i) for i in range(selected.count())]
        return [(np.arange(s.top(), min(s.bottom() + 1, size)), list(range(s.left(), s.right() + 1))) for s in spans]

    def picked(self) -> Array:
        """Which cells of the `selection`'s rows and columns are selected."""
        rows, columns = self.selection()
        picked = np.zeros((len(rows), len(columns)), bool)
        for block_rows, block_columns in self.blocks():
            picked[np.ix_(np.searchsorted(rows, block_rows), np.searchsorted(columns, block_columns))] = True
        return picked

    def commit(self) -> None:
        """Takes in a cell that is still being typed."""
        if self.state() == QTableView.State.EditingState and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def show_first_bad_cell(self) -> None:
        if self.sheet.bad and self.sheet.table is not None:
            index, name = min(self.sheet.bad)
            self.setCurrentIndex(self.sheet.index(index, self.sheet.table.names.index(name)))
            self.scrollTo(self.currentIndex(), QTableView.ScrollHint.PositionAtCenter)

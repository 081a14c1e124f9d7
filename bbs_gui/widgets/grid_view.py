"""A table of results that sorts, copies into a spreadsheet and exports."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import QApplication, QTableView, QWidget

from bbs_engine import InputError

from ..findings.glossary import TERMS
from ..findings.grid import Entry, Grid, Number
from ..output.tables import TABLE_FORMATS, delimited, export_grids
from . import dialogs
from .field import decimal_sign
from .text import tip

Index = QModelIndex | QPersistentModelIndex
NO_PARENT = QModelIndex()
# Looking up Qt's enums is slow, and a view asks for every role of every cell.
DISPLAY, EDIT, DECORATION, TOOLTIP, ALIGNMENT, BACKGROUND, FOREGROUND, FONT = (
    getattr(Qt.ItemDataRole, f"{name}Role").value
    for name in ("Display", "Edit", "Decoration", "ToolTip", "TextAlignment", "Background", "Foreground", "Font")
)
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
HORIZONTAL = Qt.Orientation.Horizontal


def export_with_dialog(parent: QWidget, grids: Sequence[Grid], stem: str) -> None:
    if grids and (path := dialogs.choose_target(parent, "Export table", stem, TABLE_FORMATS)):
        try:
            export_grids(grids, path)
        except InputError as error:
            dialogs.tell(parent, str(error))


def copy_rows(rows: Sequence[Sequence[Entry]]) -> None:
    QApplication.clipboard().setText(delimited(rows, "\t", decimal_sign()))


class _GridModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.grid = Grid("", [], [])
        self.order: list[int] = []
        self._numeric: list[bool] = []
        self._sorting = (-1, False)
        self.words: list[str] = []  # a row is shown if its texts hold them all

    def show(self, grid: Grid) -> None:
        self.beginResetModel()
        self.grid = grid
        self._numeric = [grid.is_numeric(column) for column in range(len(grid.headers))]
        self.order = [place for place, row in enumerate(grid.rows) if not self.words or self._matches(row)]
        column, descending = self._sorting
        if 0 <= column < len(grid.headers):
            entries = [row[column] for row in grid.rows]
            keys = [
                (0, entry.value, "") if isinstance(entry, Number) else (1, 0.0, entry.casefold()) for entry in entries
            ]
            known = sorted(
                (i for i in self.order if not math.isnan(keys[i][1])), key=keys.__getitem__, reverse=descending
            )
            self.order = known + [i for i in self.order if math.isnan(keys[i][1])]
        self.endResetModel()

    def _matches(self, row: Sequence[Entry]) -> bool:
        texts = [entry.casefold() for entry in row if isinstance(entry, str)]
        return all(any(word in text for text in texts) for word in self.words)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order == Qt.SortOrder.DescendingOrder)
        self.show(self.grid)

    @property
    def label_column(self) -> int:
        """The first column of text, which carries the rows' colours."""
        return self._numeric.index(False) if False in self._numeric else 0

    def indent(self, column: int) -> str:
        """Keeps text clear of the numbers before it."""
        return "  " if column and self._numeric[column - 1] and not self._numeric[column] else ""

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return len(self.grid.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation != HORIZONTAL or section >= len(self._numeric):
            return None
        header = self.grid.headers[section]
        if role == ALIGNMENT:
            return RIGHT if self._numeric[section] else LEFT
        return (
            self.indent(section) + header
            if role == DISPLAY
            else tip(TERMS.get(header, ""))
            if role == TOOLTIP
            else None
        )

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == ALIGNMENT:
            return RIGHT if self._numeric[index.column()] else LEFT
        if role == DECORATION and self.grid.colours and index.column() == self.label_column:
            return QColor(self.grid.colours[self.order[index.row()]])
        if role not in (DISPLAY, TOOLTIP):
            return None
        entry = self.grid.rows[self.order[index.row()]][index.column()]
        if role == DISPLAY:
            return self.indent(index.column()) + str(entry)
        return tip(f"{entry.value:.12g}" if isinstance(entry, Number) else entry)


class GridView(QTableView):
    key_chosen = Signal(object)
    key_opened = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._model = _GridModel(self)
        self.setModel(self._model)
        self._key: object = None
        self._quiet = False
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.setShowGrid(False)
        self.setIconSize(QSize(11, 11))
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, action in (("Copy", self.copy), ("Export…", self.export)):
            item = QAction(text, self)
            item.triggered.connect(action)
            self.addAction(item)
        self.selectionModel().currentRowChanged.connect(self._row_changed)
        self._model.modelReset.connect(lambda: self.select_key(self._key))

    @property
    def grid(self) -> Grid:
        return self._model.grid

    def show_grid(self, grid: Grid) -> None:
        scrolled = self.verticalScrollBar().value()
        self._key = grid.selected
        self._model.show(grid)
        metrics = self.fontMetrics()
        for column, header in enumerate(grid.headers):
            texts = sorted({str(row[column]) for row in grid.rows[:300]}, key=len)[-8:]
            longest = max(texts, key=metrics.horizontalAdvance, default="")
            swatch = 18 * (column == self._model.label_column and bool(grid.colours)) + metrics.horizontalAdvance(
                self._model.indent(column)
            )
            self.setColumnWidth(
                column,
                max(
                    metrics.horizontalAdvance(longest) + swatch,
                    metrics.horizontalAdvance(self._model.indent(column) + header),
                )
                + 11,
            )
        ends_in_text = bool(grid.headers) and not grid.is_numeric(len(grid.headers) - 1)
        if ends_in_text:
            # A long note takes what room is left, and shows in full as a tooltip, so that nothing scrolls sideways.
            last = len(grid.headers) - 1
            self.setColumnWidth(last, metrics.horizontalAdvance(self._model.indent(last) + grid.headers[last]) + 30)
        self.horizontalHeader().setStretchLastSection(ends_in_text)
        self.verticalScrollBar().setValue(scrolled)

    def select_key(self, key: object) -> None:
        self._key = key
        shown = [self.grid.keys[place] for place in self._model.order] if self.grid.keys else []
        if key in shown and key != self._current_key():
            self._quiet = True
            self.selectRow(shown.index(key))
            self._quiet = False

    def filter(self, text: str) -> None:
        """Shows the rows that hold each of the phrases between commas."""
        self._model.words = [phrase.strip().casefold() for phrase in text.split(",") if phrase.strip()]
        self._model.show(self.grid)

    def open_current(self) -> None:
        if (key := self._current_key()) is not None:
            self.key_opened.emit(key)

    def _current_key(self) -> object:
        index = self.currentIndex()
        return self.grid.keys[self._model.order[index.row()]] if index.isValid() and self.grid.keys else None

    def selected_keys(self) -> list[object]:
        return [self.grid.keys[self._model.order[index.row()]] for index in self.selectionModel().selectedRows()]

    def _row_changed(self) -> None:
        if not self._quiet and self._current_key() is not None:
            self._key = self._current_key()
            self.key_chosen.emit(self._key)

    def mouseDoubleClickEvent(self, event: Any) -> None:
        # Qt's own signal is lost if the first click had the table filled anew.
        if (index := self.indexAt(event.position().toPoint())).isValid() and self.grid.keys:
            self.key_opened.emit(self.grid.keys[self._model.order[index.row()]])

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.open_current()
        self.copy() if event.matches(QKeySequence.StandardKey.Copy) else super().keyPressEvent(event)

    def sorted_grid(self) -> Grid:
        return Grid(self.grid.title, self.grid.headers, [self.grid.rows[i] for i in self._model.order], self.grid.note)

    def copy(self) -> None:
        """The selected rows if there are several, else the whole table; always with the header."""
        rows, picked = self.sorted_grid().rows, sorted(index.row() for index in self.selectionModel().selectedRows())
        copy_rows([self.grid.headers, *([rows[i] for i in picked] if len(picked) > 1 else rows)])

    def export(self) -> None:
        export_with_dialog(self, [self.sorted_grid()] if self.grid.rows else [], self.grid.title)

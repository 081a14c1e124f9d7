"""The table as Qt sees it. Nothing is copied, so a million rows cost no more than ten."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QApplication

from bbs_engine.datasets.derived_columns import DerivedColumn
from bbs_engine.errors import BadCells
from bbs_engine.importing.cells.typed import spell_typed
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.chart_grid import cell_roles
from bbs_engine.importing.layouts.row_reader import left_out_rows
from bbs_engine.importing.tables.table import Table

from ...document import edits
from ...widgets.field import decimal_sign
from ...widgets.grid_view import (
    ALIGNMENT,
    BACKGROUND,
    DISPLAY,
    EDIT,
    FONT,
    FOREGROUND,
    HORIZONTAL,
    LEFT,
    NO_PARENT,
    RIGHT,
    TOOLTIP,
    Index,
)
from ...widgets.text import tip
from ...work.session import Session

_BAD = QColor(230, 60, 50, 90)
# Tints that show on a light and on a dark sheet: for times, for who failed, for numbers of units, and for the rest.
_TIME, _STATUS, _NUMBER, _OTHER = (
    QColor(*rgb, 46) for rgb in ((0, 114, 178), (230, 159, 0), (0, 158, 115), (204, 121, 167))
)
_TINTS = {
    **dict.fromkeys(("time", "lower", "upper", "started", "ended", "removed"), _TIME),
    **dict.fromkeys(("status", "suspension_times", "suspension_counts", "survivors", "returns"), _STATUS),
    **dict.fromkeys(("count", "tested", "shipped"), _NUMBER),
}


class SheetModel(QAbstractTableModel):
    """An editable sheet has one more row than the table, for typing into."""

    def __init__(self, session: Session, editable: bool, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._editable = session, editable
        self.table: Table | None = None
        self.bad: dict[tuple[int, str], str] = {}
        self._left_out = np.zeros(0, bool)
        self._roles: dict[str, str] = {}
        self._chart_cells: dict[tuple[int, int], str] | None = None
        self._derived: dict[str, DerivedColumn] = {}
        self._shape, self._decimal = (0, 0), "."
        self._flags = (
            Qt.ItemFlag.ItemIsEnabled
            | Qt.ItemFlag.ItemIsSelectable
            | (Qt.ItemFlag.ItemIsEditable if editable else Qt.ItemFlag.NoItemFlags)
        )
        self._struck = QFont()
        self._struck.setStrikeOut(True)
        self.marked = np.empty(0, int)  # the places of the rows that were selected on a plot
        session.data_changed.connect(self._refresh)

    def _refresh(self) -> None:
        data_set, roles, problem = self._session.data_set, self._session.roles, self._session.problem
        self._derived = {column.name: column for column in data_set.derived} if data_set else {}
        table, self._decimal = self._session.table, decimal_sign()
        shape = (len(table) + self._editable, len(table.columns)) if table is not None else (0, 0)
        # Rows added at the end must not reset the view, or typing would lose its place.
        grows = shape[1] == self._shape[1] and shape[0] > self._shape[0]
        resets = shape != self._shape and not grows
        if grows:
            self.beginInsertRows(NO_PARENT, self._shape[0], shape[0] - 1)
        elif resets:
            self.beginResetModel()
        self.table, self._shape = table, shape
        self._left_out = left_out_rows(table, roles) if table is not None else np.zeros(0, bool)
        self._roles = {name: role for role, name in roles.columns.items()}
        self._chart_cells = cell_roles(table, roles) if table is not None else None
        self.bad = (
            {(cell.index, cell.column): cell.reason for cell in problem.cells} if isinstance(problem, BadCells) else {}
        )
        if grows:
            self.endInsertRows()
        elif resets:
            self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return self._shape[0]

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return self._shape[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_derived = self.table is not None and self.table.columns[index.column()].name in self._derived
        return self._flags & ~Qt.ItemFlag.ItemIsEditable if is_derived else self._flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == TOOLTIP and orientation == HORIZONTAL and self.table is not None:
            derived = self._derived.get(self.table.columns[section].name)
            return derived and tip(f"Computed: {derived.words()}.")
        if role != DISPLAY or self.table is None:
            return None
        if orientation != HORIZONTAL:
            return str(self.table.rows[section]) if section < len(self.table) else "+"
        name = self.table.columns[section].name
        if self._chart_cells is not None:
            return name
        layout = LAYOUTS[self._session.roles.layout]
        uses = [
            *["computed"] * (name in self._derived),
            *([f"as {layout.label(self._roles[name]).lower()}"] if name in self._roles else []),
        ]
        return f"{name}\n({', '.join(uses) or 'not used'})"

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        row = index.row()
        if self.table is None or row >= len(self._left_out):
            return None
        if role in (BACKGROUND, FOREGROUND) and row in self.marked[np.searchsorted(self.marked, row) :][:1]:
            return (
                QApplication.palette().highlight() if role == BACKGROUND else QApplication.palette().highlightedText()
            )
        if role in (FONT, FOREGROUND):
            return (
                None
                if not self._left_out[row]
                else self._struck
                if role == FONT
                else QApplication.palette().placeholderText()
            )
        column = self.table.columns[index.column()]
        if role in (DISPLAY, EDIT):
            return cell if isinstance(cell := column[row], str) else spell_typed(cell, self._decimal)
        if role == ALIGNMENT:
            return LEFT if column.codes[row] >= 0 else RIGHT
        if role in (BACKGROUND, TOOLTIP) and (reason := self.bad.get((row, column.name))):
            return _BAD if role == BACKGROUND else tip(f"Row {self.table.rows[row]}: {reason}.")
        if self._left_out[row]:
            why = self.table.reasons.get(int(self.table.rows[row]), "you left it out")
            return tip(f"Set aside: {why}.") if role == TOOLTIP else None
        cells = self._chart_cells
        used_as = self._roles.get(column.name) if cells is None else cells.get((row, index.column()))
        return _TINTS.get(used_as, _OTHER) if role == BACKGROUND and used_as else None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        if self.table is None or str(value).strip() == (self.data(index) or ""):
            return False
        self._session.set_table(edits.set_cells(self.table, index.row(), index.column(), [[str(value)]], self._decimal))
        return True

"""The rows that are selected, which the sheet and every plot share. They are no part of the project."""

from PySide6.QtCore import QObject, Signal

from bbs_engine.numerics.arrays import Array

from ..document.project import Project
from ..findings.reading import RowSelection


class Selection(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rows: RowSelection = {}
        self._project = Project()
        self._row_numbers: dict[str, Array] = {}  # of each table, as it was when its rows were selected

    def set(self, rows: RowSelection) -> None:
        data_sets = [each for each in self._project.data_sets if len(rows.get(each.id, ()))]
        if data_sets or self.rows:
            self.rows = {each.id: rows[each.id] for each in data_sets}
            self._row_numbers = {each.id: each.table.rows for each in data_sets}
            self.changed.emit()

    def follow(self, project: Project) -> None:
        """Once rows are sorted, removed or replaced, their places mean other rows."""
        self._project = project
        unmoved = [each.id for each in project.data_sets if each.table.rows is self._row_numbers.get(each.id)]
        if len(unmoved) < len(self.rows):
            self.set({id: self.rows[id] for id in unmoved})

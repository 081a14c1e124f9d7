"""A small editor of stress profiles, which can also take them from a file or from a data set."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from bbs_engine import InputError, read_profiles
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.cells.column import Cell, Column, spell
from bbs_engine.importing.cells.numbers import parse_cell
from bbs_engine.importing.profile_table import holds_profiles, profile_cells, profiles_in
from bbs_engine.importing.tables.table import Table
from bbs_engine.regression.profiles import Profile

from ...widgets import dialogs
from ...widgets.controls import Choice, button
from ...widgets.field import Field, decimal_sign
from ...widgets.layouts import column, row
from ...widgets.text import Label

_SPARE_ROWS = 8
_HELP = (
    "Give a row for each step, with its times in the unit of the data. An empty profile or start follows on from the "
    "row above. For a ramp, fill in the stress at its end too."
)


class ProfileDialog(QDialog):
    def __init__(
        self, parent: QWidget, profiles: Sequence[Profile], stresses: Sequence[str], data_sets: Sequence[DataSet]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Steps and ramps")
        self.profiles = tuple(profiles)
        self.grid, self.problem = QTableWidget(), Label(tone="problem")
        self.grid.setAccessibleName("Segments")
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.names = Field("Stresses", "such as volts, or temp (°C); volts", self._rename)
        tables = {each.id: each.table for each in data_sets if holds_profiles(each.table)}
        self.from_data = Choice(
            "From a data set",
            {"": "From a data set…", **{each.id: each.name for each in data_sets if each.id in tables}},
            lambda id: self._take(lambda: profiles_in(tables[id])) if id else None,
        )
        self.from_data.setEnabled(bool(tables))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        sources = [button("From a file…", self._open), self.from_data.roomy(), button("Clear", self.grid.clearContents)]
        top = row("Stresses", (self.names, 1), *sources)
        column(Label(_HELP), top, (self.grid, 1), self.problem, buttons, on=self, margin=10)
        self._show(self.profiles, list(stresses) or ["stress"])
        self.grid.cellChanged.connect(self._keep_spare_rows)
        self.resize(720, 460)

    def _show(self, profiles: Sequence[Profile], stresses: Sequence[str]) -> None:
        rows = profile_cells(profiles, stresses)[1]
        self.names.display("; ".join(stresses))
        self._rename("; ".join(stresses))
        self.grid.clearContents()
        self.grid.setRowCount(len(rows) + _SPARE_ROWS)
        for place, cells in enumerate(rows):
            for index, cell in enumerate(cells):
                text = cell if isinstance(cell, str) else spell(cell).replace(".", decimal_sign())
                self.grid.setItem(place, index, QTableWidgetItem(text))

    def _rename(self, text: str) -> None:
        stresses = list(dict.fromkeys(filter(None, map(str.strip, text.split(";"))))) or ["stress"]
        self._headers = profile_cells((), stresses)[0]
        self.grid.setColumnCount(len(self._headers))
        ramps = (title for name in stresses for title in (name, f"{name} at the end"))
        self.grid.setHorizontalHeaderLabels(["Profile", "Start", "End", *ramps])

    def _keep_spare_rows(self, place: int, _: int) -> None:
        self.grid.setRowCount(max(self.grid.rowCount(), place + 3))

    def _open(self) -> None:
        if path := dialogs.choose_file(self, "Open profiles"):
            self._take(lambda: read_profiles(path))

    def _take(self, read: Callable[[], Sequence[Profile]]) -> None:
        try:
            profiles = read()
            self._show(profiles, profiles[0].columns)
            self.problem.say("")
        except InputError as error:
            self.problem.say(str(error))

    def _cell(self, place: int, index: int) -> Cell:
        text = item.text().strip() if (item := self.grid.item(place, index)) else ""
        return parse_cell(text, decimal_sign()) if index else text

    def accept(self) -> None:
        places = range(self.grid.rowCount())
        columns = [Column.of(name, [self._cell(p, i) for p in places]) for i, name in enumerate(self._headers)]
        table = Table.of(columns)
        try:
            is_empty = all(each.is_blank.all() for each in columns)
            self.profiles = () if is_empty else profiles_in(replace(table, rows=table.rows - 1))
        except InputError as error:
            self.problem.say(str(error))
        else:
            super().accept()

"""The foot of a tool's page: its tables, each worked out when its tab is opened."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabBar, QWidget

from ...findings.findings import Findings, Tabulation
from ...findings.grid import Grid
from ...widgets.controls import button
from ...widgets.grid_view import GridView
from ...widgets.layouts import column, row
from ...widgets.text import Label, literal, words_of
from ...work.worker import Worker


class TableArea(QWidget):
    row_chosen = Signal(str, object)  # the choice that it sets, and the row's key

    def __init__(self) -> None:
        super().__init__()
        self._tables: list[Tabulation] = []
        self._shown: Tabulation | None = None
        self.worker, self.view, self.note = Worker(self), GridView("Results"), Label(tone="muted")
        self.view.setMinimumHeight(44)
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Tables")
        self.tabs.currentChanged.connect(lambda _: self._tabulate())
        self.view.key_chosen.connect(self._row_chosen)
        self.worker.stopped.connect(self._stopped)
        layout = column(
            row((self.tabs, 1), button("Copy", self.view.copy), button("Export…", self.view.export)),
            (self.view, 1),
            self.note,
            on=self,
        )
        layout.setSpacing(1)

    def show_findings(self, findings: Findings) -> None:
        titles = [table.title for table in self._tables]
        current, self._tables = self.tabs.currentIndex(), [table for table in findings.tables if table.on_screen]
        self.setVisible(bool(self._tables))
        if titles != (new_titles := [table.title for table in self._tables]):
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for title in new_titles:
                self.tabs.addTab(literal(title))
            self.tabs.setCurrentIndex(
                new_titles.index(titles[current]) if titles and titles[current] in new_titles else 0
            )
            self.tabs.blockSignals(False)
        self._tabulate()

    def choose(self, key: str) -> None:
        self.tabs.setCurrentIndex([table.key for table in self._tables].index(key))

    def clear(self) -> None:
        self.worker.cancel()
        self._shown = None

    def _stopped(self) -> None:
        self._shown = None
        self.note.say("Cancelled. Press F5 to work it out.")

    def _tabulate(self) -> None:
        table = self._tables[self.tabs.currentIndex()] if self._tables else None
        if table is None or table is self._shown:
            return
        # The row that the user has just clicked stays under the pointer while the page catches up.
        if not (self._shown and table.selects and self._shown.key == table.key):
            self._show([Grid("", [], [], "Working…")])
        self._shown = table
        self.worker.replace(lambda _: table.tabulate(), self._show, lambda error: self.note.say(words_of(error)))

    def _show(self, grids: Sequence[Grid]) -> None:
        grid = grids[0] if grids else Grid("", [], [])
        self.view.show_grid(grid)
        self.note.say(grid.note or " ")

    def _row_chosen(self, key: object) -> None:
        if self._shown and self._shown.selects:
            self.row_chosen.emit(self._shown.selects, key)

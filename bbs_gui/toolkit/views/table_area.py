"""The foot of a tool's page: its tables, which fold away. Each is worked out when its tab is opened."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QTabBar, QWidget

from ...findings.findings import Tabulation
from ...findings.grid import Grid
from ...widgets.controls import button
from ...widgets.grid_view import GridView
from ...widgets.layouts import column, panel, row
from ...widgets.text import Label, literal, tip, words_of
from ...work.worker import Worker

_MANY_ROWS = 20


class TableArea(QWidget):
    row_chosen = Signal(str, object)  # the choice that it sets, and the row's key
    offer_taken = Signal(object)
    fold_changed = Signal()

    def __init__(self, is_folded: bool) -> None:
        super().__init__()
        self._tables: list[Tabulation] = []
        self._shown: Tabulation | None = None
        self.is_folded = is_folded
        self.worker, self.view, self.note = Worker(self), GridView("Results"), Label(tone="muted")
        self.view.setMinimumHeight(44)
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Tables")
        self.tabs.currentChanged.connect(lambda _: self._tabulate())
        self.view.key_chosen.connect(self._row_chosen)
        self.worker.stopped.connect(self._stopped)
        self.tabs.tabBarClicked.connect(
            lambda index: self.fold(index == self.tabs.currentIndex() and not self.is_folded)
        )
        self.fold_button = button("", lambda: self.fold(not self.is_folded))
        self.view.key_opened.connect(self._row_opened)
        self.filter = QLineEdit(placeholderText="Filter by words", clearButtonEnabled=True)
        self.filter.setToolTip(
            tip("Shows the rows that hold these words. Put a comma between several that must all hold.")
        )
        self.filter.setAccessibleName("Filter the rows")
        self.filter.textChanged.connect(self._filtered)
        self.open_button = button("Open", self.view.open_current)
        self._buttons = panel(
            row(self.filter, self.open_button, button("Copy", self.view.copy), button("Export…", self.view.export))
        )
        self._body = panel(column((self.view, 1), self.note))
        column(row((self.tabs, 1), self._buttons, self.fold_button), (self._body, 1), on=self).setSpacing(1)
        self.fold(is_folded)

    def fold(self, is_folded: bool) -> None:
        """Folded, only the tabs show, and no table is worked out."""
        self.is_folded = is_folded
        self.fold_button.setText("Show tables" if is_folded else "Hide")
        for part in (self._body, self._buttons):
            part.setVisible(not is_folded)
        self.setMaximumHeight(
            max(self.tabs.sizeHint().height(), self.fold_button.sizeHint().height()) if is_folded else 100_000
        )
        self.fold_changed.emit()
        self._tabulate()

    def show_tables(self, tables: Sequence[Tabulation]) -> None:
        titles = [table.title for table in self._tables]
        current, self._tables = self.tabs.currentIndex(), [table for table in tables if table.on_screen]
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
        self.fold(False)

    def clear(self) -> None:
        self.worker.cancel()
        self._shown = None

    def _stopped(self) -> None:
        self._shown = None
        self.note.say("Cancelled. Press F5 to work it out.")

    def _tabulate(self) -> None:
        table = self._tables[self.tabs.currentIndex()] if self._tables else None
        if table is None or table is self._shown or self.is_folded:
            return
        # The row that the user has just clicked stays under the pointer while the page catches up.
        if not (self._shown and table.selects and self._shown.key == table.key):
            self._show([Grid("", [], [], "Working…")])
        self._shown = table
        self.worker.replace(lambda _: table.tabulate(), self._show, lambda error: self.note.say(words_of(error)))

    def _show(self, grids: Sequence[Grid]) -> None:
        grid = grids[0] if grids else Grid("", [], [])
        if grid.headers and len(grid.rows) <= _MANY_ROWS:
            self.filter.clear()
        self.filter.setVisible(len(grid.rows) > _MANY_ROWS or bool(self.filter.text()))
        self.open_button.setVisible(bool(grid.rows and self._shown and self._shown.opens))
        self.view.show_grid(grid)
        self._say_note()

    def _filtered(self, text: str) -> None:
        self.view.filter(text)
        self._say_note()

    def _say_note(self) -> None:
        grid, shown = self.view.grid, self.view.model().rowCount()
        count = f"{shown:,} of {len(grid.rows):,} rows. " if shown < len(grid.rows) else ""
        self.note.say(count + grid.note or " ")

    def _row_opened(self, key: object) -> None:
        if self._shown and self._shown.opens:
            self.offer_taken.emit(self._shown.opens(key))

    def _row_chosen(self, key: object) -> None:
        if self._shown and self._shown.selects:
            self.row_chosen.emit(self._shown.selects, key)

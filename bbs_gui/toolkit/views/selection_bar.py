"""The line under a plot: how to read it or, while rows are selected, what they are and what can be done with them."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from ...findings.reading import RowSelection
from ...widgets.controls import button
from ...widgets.layouts import row
from ...widgets.text import Label, tip
from ..selected_rows import left_out_marks, selection_words, with_rows_left_out
from .open_analysis import OpenAnalysis


class SelectionBar(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown, self._session, self._remark, self.words = shown, shown.session, "", ""
        self._label = Label(" ")
        self._label.setWordWrap(False)
        self._label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.leave_out = button(
            "Leave out", partial(self._mark, True), "Refit without these rows. They stay on the plot, hollow."
        )
        self.bring_back = button("Bring back", partial(self._mark, False), "Use these rows again.")
        self.show_rows = button("Show in the sheet", lambda: self._session.show(next(iter(self.rows))))
        row((self._label, 1), self.leave_out, self.bring_back, self.show_rows, on=self)
        self.setFixedHeight(self.leave_out.sizeHint().height())
        for signal in (shown.changed, self._session.selection.changed):
            signal.connect(self._refresh)
        self._refresh()

    @property
    def rows(self) -> RowSelection:
        """Those of the selected rows that belong to this analysis's data sets."""
        behind = self._session.project.data_sets_behind(self._shown.recipe)
        return {id: places for id, places in self._session.selection.rows.items() if id in behind}

    def show_remark(self, remark: str) -> None:
        self._remark = remark
        self._refresh()

    def toggle(self) -> None:
        if self.rows:
            self._mark(not left_out_marks(self._session.project, self.rows).all())

    def _mark(self, out: bool) -> None:
        self._session.change(with_rows_left_out(self._session.project, self.rows, out))

    def _refresh(self) -> None:
        project, rows = self._session.project, self.rows
        marks, self.words = left_out_marks(project, rows), selection_words(project, rows) or self._remark
        self.leave_out.setVisible(not marks.all())
        self.bring_back.setVisible(bool(marks.any()))
        self.show_rows.setVisible(bool(rows))
        self._label.set_tone("plain" if rows else "muted")
        self._label.setToolTip(tip(self.words))
        self._elide()

    def _elide(self) -> None:
        buttons = (self.leave_out, self.bring_back, self.show_rows)
        room = self.width() - sum(made.sizeHint().width() + 5 for made in buttons if not made.isHidden())
        self._label.setText(self.fontMetrics().elidedText(self.words, Qt.TextElideMode.ElideRight, room))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._elide()

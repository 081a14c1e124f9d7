"""One chart or several side by side, with one legend."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QRectF, QSizeF, QTimer, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from ..findings.chart import Chart
from ..findings.chart_edits import LEGEND
from ..findings.reading import RowSelection
from ..output.callouts import place_of
from .layouts import column, row
from .legend import Legend

if TYPE_CHECKING:
    from .chart_view import ChartView


def load_chart_view() -> "type[ChartView]":
    """Importing pyqtgraph takes a quarter of the start-up time, so it waits until the window is up."""
    from .chart_view import ChartView

    return ChartView


class ChartBoard(QWidget):
    edit_wanted = Signal(int, object)  # a chart's index, and a function from its edits to the new ones
    rows_picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.views: list[ChartView] = []
        self.charts: list[Chart] = []
        self.legend = Legend()
        self._selection: RowSelection = {}
        self._row = row()
        self._row.setSpacing(0)
        column((self._row, 1), self.legend, on=self).setSpacing(0)
        # One chart is drawn at a time, so that the window breathes between them.
        self._undrawn: list[int] = []
        self._timer = QTimer(self, interval=15, singleShot=True)
        self._timer.timeout.connect(self._draw_next)
        self.legend.dropped.connect(self._drop_legend)

    @property
    def drawing(self) -> bool:
        return self._timer.isActive() or any(view.drawing for view in self.views)

    @property
    def active_index(self) -> int:
        """Of the chart that has the focus or the pointer, or else 0."""
        views = self.views[: len(self.charts)]
        return max(range(len(views)), key=lambda i: (views[i].underMouse(), views[i].hasFocus()), default=0)

    def show_charts(self, charts: Sequence[Chart]) -> None:
        self.charts = list(charts)
        for view in self.views[len(charts) :]:
            view.hide()
        self.legend.show_for(charts)
        # Those that have waited longest go first, so that none starves while a slider is dragged.
        self._undrawn = [i for i in dict.fromkeys([*self._undrawn, *range(len(charts))]) if i < len(charts)]
        if not self._timer.isActive():
            self._timer.start()

    def show_selection(self, selection: RowSelection) -> None:
        self._selection = selection
        for view in self.views:
            view.show_selection(selection)

    def _draw_next(self) -> None:
        if not self._undrawn:
            return
        if (index := self._undrawn[0]) == len(self.views):
            self.views.append(view := load_chart_view()())
            view.selection = self._selection
            view.edit_wanted.connect(partial(self.edit_wanted.emit, index))
            view.rows_picked.connect(self.rows_picked)
            self._row.addWidget(view, 1)
        else:
            self.views[self._undrawn.pop(0)].show_chart(self.charts[index])
            self.views[index].show()
        self._timer.start()

    def _drop_legend(self, on_screen: QPoint) -> None:
        for index, view in enumerate(self.views[: len(self.charts)]):
            if view.frame.contains(spot := view.mapFromGlobal(on_screen)):
                place = place_of(QRectF(spot, QSizeF()), view.frame)
                self.edit_wanted.emit(index, lambda edits, place=place: edits.moved(LEGEND, place))

"""One chart or several side by side, with one legend, copying and export."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from bbs_engine import InputError

from ..findings.chart import Chart
from ..output.pictures import PLOT_FORMATS, as_image, export_charts
from ..widgets import dialogs
from .layouts import column, row
from .legend import Legend
from .text import Label

if TYPE_CHECKING:
    from .chart_view import ChartView


def load_chart_view() -> "type[ChartView]":
    """Importing pyqtgraph takes a quarter of the start-up time, so it waits until the window is up."""
    from .chart_view import ChartView

    return ChartView


class ChartBoard(QWidget):
    double_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.views: list[ChartView] = []
        self.charts: list[Chart] = []
        self.legend, self._remark = Legend(), Label(tone="muted")
        self._remark.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._row = row()
        self._row.setSpacing(0)
        column((self._row, 1), self.legend, self._remark, on=self, margin=2)
        # One chart is drawn at a time, so that the window breathes between them.
        self._undrawn: list[int] = []
        self._frame_is_stale = False
        self._timer = QTimer(self, interval=15, singleShot=True)
        self._timer.timeout.connect(self._draw_next)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, action, keys in (
            ("Copy plot", self.copy, QKeySequence.StandardKey.Copy),
            ("Export plot…", self.export, ""),
            ("Reset zoom", self.reset_zoom, "Home"),
        ):
            item = QAction(text, self)
            item.setShortcut(QKeySequence(keys))
            item.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            item.triggered.connect(action)
            self.addAction(item)

    @property
    def drawing(self) -> bool:
        return self._timer.isActive() or any(view.drawing for view in self.views)

    def show_charts(self, charts: Sequence[Chart]) -> None:
        self.charts = list(charts)
        for view in self.views[len(charts) :]:
            view.hide()
        self._frame_is_stale = True
        # Those that have waited longest go first, so that none starves while a slider is dragged.
        self._undrawn = [i for i in dict.fromkeys([*self._undrawn, *range(len(charts))]) if i < len(charts)]
        if not self._timer.isActive():
            self._timer.start()

    def _draw_next(self) -> None:
        if self._frame_is_stale:
            self._frame_is_stale, charts = False, self.charts
            self.legend.show_for(charts)
            self._remark.say(charts[0].remark if len(charts) == 1 and charts[0].series else "")
        elif not self._undrawn:
            return
        elif (index := self._undrawn[0]) == len(self.views):
            self.views.append(view := load_chart_view()())
            view.double_clicked.connect(lambda: self.double_clicked.emit(index))
            self._row.addWidget(view, 1)
        else:
            self.views[self._undrawn.pop(0)].show_chart(self.charts[index])
            self.views[index].show()
        self._timer.start()

    def _as_seen(self) -> list[Chart]:
        return self.charts if self._undrawn else [view.zoomed_chart() for view in self.views[: len(self.charts)]]

    def reset_zoom(self) -> None:
        for view in self.views:
            view.reset_zoom()

    def copy(self) -> None:
        if self.charts:
            QApplication.clipboard().setImage(as_image(self._as_seen(), 2))

    def export(self) -> None:
        stem = self.charts[0].title if len(self.charts) == 1 else "Plots"
        if self.charts and (path := dialogs.choose_target(self, "Export plot", stem, PLOT_FORMATS)):
            try:
                export_charts(self._as_seen(), path)
            except InputError as error:
                dialogs.tell(self, str(error))

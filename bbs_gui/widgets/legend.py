"""One legend for the charts on a board whose legends lie below them. It can be dragged into a chart."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QWidget

from ..findings.chart import Chart, Series
from ..output.callouts import legend_places, paint_legend


class Legend(QWidget):
    dropped = Signal(QPoint)  # on the screen

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Series] = []
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setCursor(Qt.CursorShape.SizeAllCursor)
        self.setToolTip("Drag the legend into the plot to put it there.")

    def show_for(self, charts: Sequence[Chart]) -> None:
        named = {series.name: series for chart in charts if chart.legend_place == "below" for series in chart.legend}
        self.entries = list(named.values())
        self.setAccessibleName("Legend: " + ", ".join(named))
        if any(
            chart.series for chart in charts
        ):  # while they are drawn an empty legend keeps its room, so that the plots do not jump
            self._fit()
        self.update()

    def _fit(self) -> None:
        self.setFixedHeight(int(legend_places(self.entries, QFontMetricsF(self.font()), self.width() - 8)[1]) + 2)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.dropped.emit(self.mapToGlobal(event.position().toPoint()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_legend(
                painter, QRectF(self.rect()).adjusted(4, 0, -4, 0), self.entries, self.palette().text().color()
            )

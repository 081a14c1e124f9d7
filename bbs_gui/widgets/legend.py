"""One legend for the charts on a board, below them so that it hides nothing."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QWidget

from ..findings.chart import Chart, Series
from ..output.painting import legend_places, paint_legend


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Series] = []
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)

    def show_for(self, charts: Sequence[Chart]) -> None:
        named = {series.name: series for chart in charts for series in chart.legend}
        self.entries = sorted(named.values(), key=lambda series: not (series.kind == "line" and series.style.colour))
        self.setAccessibleName("Legend: " + ", ".join(named))
        if named:  # an empty legend keeps its room, so that the plots do not jump
            self._fit()
        self.update()

    def _fit(self) -> None:
        self.setFixedHeight(int(legend_places(self.entries, QFontMetricsF(self.font()), self.width() - 8)[1]) + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_legend(
                painter, QRectF(self.rect()).adjusted(4, 0, -4, 0), self.entries, self.palette().text().color()
            )

"""A chart on screen, with zoom and a read-out under the pointer."""

import html
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QFontMetricsF, QImage, QPalette, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from bbs_engine.wording import number

from ..findings.chart import Axis, Chart
from ..findings.scales import LINEAR
from ..work.worker import Worker
from .series_item import SeriesItem, picture_of
from .text import tip

_NEAR_PIXELS = 8


class _ScaledAxis(pg.AxisItem):
    """The data are transformed before they are drawn, so the axis only has to label positions."""

    def __init__(self, orientation: str) -> None:
        super().__init__(orientation)
        self.chart_scale = LINEAR
        self._labels: dict[float, str] = {}
        self.enableAutoSIPrefix(False)
        self.setStyle(hideOverlappingLabels=False, textFillLimits=[(0, 2.0)])

        if orientation == "bottom":
            self.setHeight(2 * QFontMetricsF(self.font()).height() + 6)

    def overhang(self) -> float:
        """How far a long label, centred on the end of the axis, reaches beyond it."""
        return QFontMetricsF(self.font()).horizontalAdvance("9000000") / 2

    def boundingRect(self) -> QRectF:
        # Labels that reach beyond this rectangle would be dropped, and those at the two ends always do.
        return super().boundingRect().adjusted(-self.overhang(), -9, self.overhang(), 9)

    def labelled(self, start: float, end: float, size: float) -> list[tuple[float, str]]:
        metrics = QFontMetricsF(self.font())
        upright = self.orientation == "left"
        return self.chart_scale.ticks(
            start, end, size, lambda text: 1.25 * metrics.height() if upright else metrics.horizontalAdvance(text) + 16
        )

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        self._labels = dict(self.labelled(minVal, maxVal, size))
        if self.orientation == "left":
            widest = max(map(QFontMetricsF(self.font()).horizontalAdvance, self._labels.values()), default=0)
            if abs((self.fixedWidth or 0) - (widest + 30)) > 1:
                self.setWidth(widest + 30)
        return [(1.0, list(self._labels))]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._labels.get(value, "") for value in values]


class ChartView(pg.PlotWidget):
    double_clicked = Signal()

    def __init__(self) -> None:
        self.chart = Chart.empty("", "")
        self._ready = False
        super().__init__(axisItems={side: _ScaledAxis(side) for side in ("left", "bottom")}, enableMenu=False)
        self.setMinimumSize(200, 120)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(2, 0, self.plotItem.getAxis("bottom").overhang(), 2)
        self.plotItem.vb.disableAutoRange()
        self.plotItem.showGrid(True, True, 0.12)
        self._series, self._painter, self._outdated = SeriesItem(), Worker(self), False
        self.plotItem.vb.addItem(self._series, ignoreBounds=True)
        self.plotItem.vb.sigRangeChanged.connect(self._redraw)
        self.plotItem.vb.sigResized.connect(self._redraw)
        self._painter.busy_changed.connect(lambda _: self._paint_picture())
        self.readout, self._message = QLabel(self), QLabel(self)
        for label in (self.readout, self._message):
            label.setTextFormat(Qt.TextFormat.PlainText)
            label.setAutoFillBackground(True)
            label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            label.setMargin(4)
            label.hide()
        self.readout.setBackgroundRole(QPalette.ColorRole.Window)
        self._message.setBackgroundRole(QPalette.ColorRole.Base)
        self._message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._message.setWordWrap(True)
        self.scene().sigMouseMoved.connect(self._pointer_moved)
        self._ready = True
        self.show_chart(self.chart)

    def show_chart(self, chart: Chart) -> None:
        """Keeps the user's zoom while the axes mean the same."""
        same_frame = all(
            a.title == b.title and a.ends == b.ends for a, b in ((chart.x, self.chart.x), (chart.y, self.chart.y))
        )
        same_kind, self.chart = chart.title == self.chart.title, chart
        palette, box = self.palette(), self.plotItem.vb
        ink = palette.text().color()
        self.setBackground(palette.base().color())
        self.setAccessibleName(chart.title)
        self.plotItem.setTitle(html.escape(chart.title), color=ink, bold=True, size=f"{self.font().pointSize()}pt")
        self.plotItem.titleLabel.setMaximumHeight(22)
        self.plotItem.titleLabel.setToolTip(tip(chart.remark))
        self.plotItem.layout.setRowFixedHeight(0, 22)
        for side, axis in (("left", chart.y), ("bottom", chart.x)):
            item = self.plotItem.getAxis(side)
            item.chart_scale = axis.scale
            item.setPen(palette.placeholderText().color())
            item.setTextPen(ink)
            item.setLabel(html.escape(axis.title), color=ink.name())
        if not same_frame:
            self.reset_zoom()
        self._series.show_picture(self._series.picture if same_kind else QImage(), box.viewRect())
        self._redraw()
        self._message.setText(chart.remark)
        self._message.setGeometry(self.rect())
        self._message.setVisible(not chart.series)
        self.readout.hide()

    @property
    def drawing(self) -> bool:
        return self._outdated or self._painter.busy

    def _redraw(self, *_: object) -> None:
        self._outdated = True
        QTimer.singleShot(0, self, self._paint_picture)

    def _paint_picture(self) -> None:
        """A picture under way is left to finish, or none would ever arrive during a drag."""
        if self._painter.busy or not self._outdated:
            return
        self._outdated = False
        box, wanted = self.plotItem.vb, self.chart
        arguments = (
            self.zoomed_chart(),
            box.size().expandedTo(QSizeF(1, 1)),
            self.devicePixelRatioF(),
            self.palette().text().color(),
        )
        area = box.viewRect()

        def arrived(picture: QImage) -> None:
            if wanted.title == self.chart.title:
                self._series.show_picture(picture, area if wanted is self.chart else box.viewRect())

        self._painter.replace(lambda _: picture_of(*arguments), arrived)

    def reset_zoom(self) -> None:
        (left, right), (bottom, top), box = self.chart.x.ends, self.chart.y.ends, self.plotItem.vb
        # The curves are computed only over the chart's own times, and held within three heights of it.
        spare = 2 * (top - bottom)
        box.setLimits(
            xMin=left,
            xMax=right,
            yMin=bottom,
            yMax=top + spare,
            minXRange=1e-4 * (right - left),
            minYRange=1e-4 * (top - bottom),
        )
        box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)

    def zoomed_chart(self) -> Chart:
        def zoomed(axis: Axis, ends: list[float]) -> Axis:
            return replace(axis, low=axis.scale.value_at(ends[0]), high=axis.scale.value_at(ends[1]))

        across, up = self.plotItem.vb.viewRange()
        return replace(self.chart, x=zoomed(self.chart.x, across), y=zoomed(self.chart.y, up))

    def reading_at(self, x: float, y: float) -> str:
        """The point under a position, with its row; or else each curve's value there."""
        chart = self.chart
        pixel_width, pixel_height = self.plotItem.vb.viewPixelSize()
        shown: Callable[[float], str] = (lambda v: f"{number(100 * v)}%") if chart.y.scale.kind == "percent" else number
        for series in chart.series:
            if series.kind in ("dots", "crosses", "rings") and len(series.x):
                across, up, _ = chart.placed(series)
                gaps = np.nan_to_num(np.hypot((across - x) / pixel_width, (up - y) / pixel_height), nan=np.inf)
                if gaps.min() <= _NEAR_PIXELS:
                    i = int(gaps.argmin())
                    row = f"Row {series.rows[i]}\n" if series.rows is not None and series.rows[i] else ""
                    return f"{row}{chart.x.title}: {number(series.x[i], 6)}\n{chart.y.title}: {shown(series.y[i])}"
        at = chart.x.scale.value_at(x)
        curves = [
            s
            for s in chart.legend
            if s.kind == "line" and len(s.x) > 1 and (np.diff(s.x) >= 0).all() and s.x[0] <= at <= s.x[-1]
        ]
        lines = [f"{s.name}: {shown(float(np.interp(at, s.x, s.y)))}" for s in curves] or [
            f"{chart.y.title}: {shown(chart.y.scale.value_at(y))}"
        ]
        return "\n".join(
            [f"{chart.x.title}: {number(at, 5)}", *lines[: max(self.height() // self.fontMetrics().height() - 2, 1)]]
        )

    def _pointer_moved(self, position: QPointF) -> None:
        box = self.plotItem.vb
        inside = bool(self.chart.series) and box.sceneBoundingRect().contains(position)
        if inside:
            point = box.mapSceneToView(position)
            self.readout.setText(self.reading_at(point.x(), point.y()))
            self.readout.adjustSize()
            corner = self.mapFromScene(position) + QPoint(14, 14)
            left = (
                corner.x()
                if corner.x() + self.readout.width() < self.width()
                else corner.x() - self.readout.width() - 28
            )
            self.readout.move(max(left, 0), max(min(corner.y(), self.height() - self.readout.height()), 0))
        self.readout.setVisible(inside)

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()
        super().leaveEvent(event)

    def mouseDoubleClickEvent(self, event: Any) -> None:
        self.double_clicked.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._ready:
            self._message.setGeometry(self.rect())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._ready:
            self.show_chart(self.chart)

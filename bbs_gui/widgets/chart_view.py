"""A chart on screen, with its selected points ringed, and zoom."""

import html
from dataclasses import replace
from functools import partial

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPalette, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from ..findings.chart import Axis, Chart, Style
from ..findings.chart_edits import ChartEdits
from ..findings.reading import RowSelection, selected
from ..output.painting import paint_series
from ..work.latest import Latest
from .background_picture import picture_of
from .chart_pointer import ChartPointer
from .scaled_axis import ScaledAxis
from .series_item import SeriesItem

_SIDES = {"x": "bottom", "y": "left"}


def _paint(chart: Chart, selection: RowSelection, ink: QColor, accent: str, painter: QPainter, frame: QRectF) -> None:
    halos = (
        replace(
            series.select(selected(series, selection)),
            kind="rings",
            style=Style(accent, width=3.2, opacity=0.55),
            name="",
        )
        for series in chart.series
        if series.rows and selection
    )
    paint_series(painter, replace(chart, series=(*chart.series, *halos)), frame, ink)


class ChartView(pg.PlotWidget):
    """It changes nothing itself: `edit_wanted` carries a function from the chart's edits to the new ones."""

    edit_wanted = Signal(object)
    rows_picked = Signal(object)  # a RowSelection

    def __init__(self) -> None:
        self.chart = Chart.empty("", "")
        self.selection: RowSelection = {}
        self._ready = False
        super().__init__(axisItems={side: ScaledAxis(side) for side in _SIDES.values()}, enableMenu=False)
        self.setMinimumSize(200, 120)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(2, 0, self.plotItem.getAxis("bottom").overhang(), 2)
        self.plotItem.vb.disableAutoRange()
        self.plotItem.showGrid(True, True, 0.12)
        self._series, self._painter = SeriesItem(), Latest(self)
        self.plotItem.vb.addItem(self._series, ignoreBounds=True)
        self.plotItem.vb.sigRangeChanged.connect(self._redraw)
        self.plotItem.vb.sigResized.connect(self._redraw)
        # A zoom becomes an edit once it rests, so that the clipboard and the reports show what the screen does.
        self._zooming = QTimer(self, singleShot=True, interval=350)
        self._zooming.timeout.connect(self._keep_zoom)
        self.plotItem.vb.sigRangeChangedManually.connect(lambda _: self._zooming.start())
        self._message = QLabel(self, alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True, margin=4)
        self._message.setTextFormat(Qt.TextFormat.PlainText)
        self._message.setAutoFillBackground(True)
        self._message.setBackgroundRole(QPalette.ColorRole.Base)
        self.pointer = ChartPointer(self)
        self._ready = True
        self.show_chart(self.chart)

    def show_chart(self, chart: Chart) -> None:
        before, self.chart = self.chart, chart
        palette, box = self.palette(), self.plotItem.vb
        ink = palette.text().color()
        self.setBackground(palette.base().color())
        self.setAccessibleName(chart.title)
        self._show_title()
        for name, side in _SIDES.items():
            item, axis = self.plotItem.getAxis(side), getattr(chart, name)
            item.chart_scale = axis.scale
            item.setPen(palette.placeholderText().color())
            item.setTextPen(ink)
            item.setLabel(html.escape(axis.title), color=ink.name())
        is_same_kind = (chart.usual or chart).title == (before.usual or before).title
        if not (is_same_kind and self._zooming.isActive()):
            self._zooming.stop()
            self._show_ranges()
        is_same_frame = is_same_kind and (chart.x.ends, chart.y.ends) == (before.x.ends, before.y.ends)
        if not is_same_frame and not (is_same_kind and chart.usual is before.usual):
            self._series.show_picture(QImage(), box.viewRect())
        self._redraw()
        self._message.setText(chart.remark)
        self._message.setGeometry(self.rect())
        self._message.setVisible(not chart.series)
        self.pointer.forget()

    def _show_title(self) -> None:
        """A title wider than the view would push the axes out of it."""
        title = self.fontMetrics().elidedText(self.chart.title, Qt.TextElideMode.ElideRight, int(0.7 * self.width()))
        size = f"{self.font().pointSize()}pt"
        self.plotItem.setTitle(html.escape(title), color=self.palette().text().color(), bold=True, size=size)
        self.plotItem.titleLabel.setMaximumHeight(22)
        self.plotItem.layout.setRowFixedHeight(0, 22)

    def show_selection(self, selection: RowSelection) -> None:
        self.selection = selection
        self._redraw()

    @property
    def drawing(self) -> bool:
        return self._painter.busy or self.pointer.is_reading

    @property
    def frame(self) -> QRectF:
        """Of the axes, in the view's pixels."""
        return QRectF(self.mapFromScene(self.plotItem.vb.sceneBoundingRect()).boundingRect())

    def label_areas(self) -> dict[str, QRectF]:
        """Of the "title", and of the titles of the axes "x" and "y"."""
        items = {name: self.plotItem.getAxis(side).label for name, side in _SIDES.items()}
        items["title"] = self.plotItem.titleLabel.item
        return {
            name: QRectF(self.mapFromScene(item.sceneBoundingRect()).boundingRect()) for name, item in items.items()
        }

    def position_at(self, pixel: QPoint) -> tuple[float, float]:
        """Along the axes."""
        spot = self.plotItem.vb.mapSceneToView(self.mapToScene(pixel))
        return spot.x(), spot.y()

    def pixel_at(self, x: float, y: float) -> QPoint:
        return self.mapFromScene(self.plotItem.vb.mapViewToScene(QPointF(x, y)))

    def _redraw(self, *_: object) -> None:
        box, wanted, palette = self.plotItem.vb, self.chart, self.palette()
        paint = partial(_paint, self._zoomed(), self.selection, palette.text().color(), palette.link().color().name())
        area = box.viewRect()

        def arrived(picture: QImage) -> None:
            if (wanted.usual or wanted).title == (self.chart.usual or self.chart).title:
                self._series.show_picture(picture, area)

        self._painter.request(partial(picture_of, paint, box.size(), self.devicePixelRatioF()), arrived)

    def _widest(self, name: str) -> tuple[float, float]:
        """The ends that a zoom can go back out to: the automatic ones, or the user's where they are wider."""
        axis, usual = getattr(self.chart, name), getattr(self.chart.usual or self.chart, name)
        start, end = replace(usual, scale=axis.scale).ends if axis.scale == usual.scale else axis.ends
        return min(start, axis.ends[0]), max(end, axis.ends[1])

    def _show_ranges(self) -> None:
        (left, right), (bottom, top), box = self._widest("x"), self._widest("y"), self.plotItem.vb
        box.setLimits(xMin=left, xMax=right, yMin=bottom, yMax=top)
        box.setRange(xRange=self.chart.x.ends, yRange=self.chart.y.ends, padding=0)

    def _zoomed(self) -> Chart:
        def zoomed(axis: Axis, ends: list[float]) -> Axis:
            return replace(axis, low=axis.scale.value_at(ends[0]), high=axis.scale.value_at(ends[1]))

        across, up = self.plotItem.vb.viewRange()
        return replace(self.chart, x=zoomed(self.chart.x, across), y=zoomed(self.chart.y, up))

    def _keep_zoom(self) -> None:
        zoomed, usual = self._zoomed(), self.chart.usual or self.chart

        def with_ranges(edits: ChartEdits) -> ChartEdits:
            for name in _SIDES:
                axis, whole = getattr(zoomed, name), getattr(usual, name)
                ends = {end: float(f"{getattr(axis, end):.8g}") for end in ("low", "high")}
                is_whole = all(abs(ends[end] - getattr(whole, end)) < 1e-6 * abs(whole.high) for end in ends)
                edits = edits.with_axis(name, **(dict.fromkeys(ends) if is_whole else ends))
            return edits

        self.edit_wanted.emit(with_ranges)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._ready:
            self._message.setGeometry(self.rect())
            self._show_title()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._ready:
            self.show_chart(self.chart)

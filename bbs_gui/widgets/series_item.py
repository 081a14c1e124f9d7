"""A chart's series as one pyqtgraph item, painted off the window's thread.

A dozen dashed, antialiased curves take over 50 ms to stroke, so the window only copies a finished picture.
While the user zooms, the last picture is stretched until the next is ready.
"""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter

from ..findings.chart import Chart
from ..output.painting import paint_series


def picture_of(chart: Chart, size: QSizeF, pixel_ratio: float, ink: QColor) -> QImage:
    image = QImage((size * pixel_ratio).toSize(), QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(pixel_ratio, pixel_ratio)
        paint_series(painter, chart, QRectF(0, 0, size.width(), size.height()), ink)
    return image


class SeriesItem(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self.picture = QImage()
        self._area = QRectF()

    def show_picture(self, picture: QImage, area: QRectF) -> None:
        """`area` is what the picture covers, in positions along the axes."""
        self.prepareGeometryChange()
        self.picture, self._area = picture, area
        self.update()

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(self, painter: QPainter, *_: Any) -> None:
        target = painter.transform().mapRect(self._area)
        painter.resetTransform()
        painter.drawImage(target, self.picture)

"""A chart's series as one pyqtgraph item. The window only copies a finished picture of them.

While the user zooms, the last picture is stretched until the next is ready.
"""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter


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

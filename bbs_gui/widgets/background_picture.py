"""Painting off the window's thread. A dozen dashed, antialiased curves take over 50 ms to stroke."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter


def picture_of(paint: Callable[[QPainter, QRectF], None], size: QSizeF, pixel_ratio: float) -> QImage:
    size = size.expandedTo(QSizeF(1, 1))
    image = QImage((size * pixel_ratio).toSize(), QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(pixel_ratio, pixel_ratio)
        paint(painter, QRectF(0, 0, size.width(), size.height()))
    return image

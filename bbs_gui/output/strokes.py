"""Pens, fonts and symbols, the same on the screen and on paper."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPainter, QPen, QPolygonF

from ..findings.chart import Series, Style

PAGE_INK = QColor("#1c2329")
# Corners for a radius of 1, scaled so that the shapes look as large as each other.
_CORNERS = {
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "diamond": ((0.0, -1.3), (1.3, 0.0), (0.0, 1.3), (-1.3, 0.0)),
    "triangle": ((-0.9, -1.2), (1.3, 0.0), (-0.9, 1.2)),
}


def page_font(pixels: int, bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Ligatures would come out of a PDF as single odd characters.
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font


def colour_of(style: Style, ink: QColor) -> QColor:
    colour = QColor(style.colour) if style.colour else QColor(ink)
    colour.setAlphaF(style.opacity)
    return colour


def pen_of(style: Style, ink: QColor) -> QPen:
    pen = QPen(colour_of(style, ink), style.width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if style.dashes:
        pen.setDashPattern(list(style.dashes))
    return pen


def paint_symbols(
    painter: QPainter, series: Series, points: Sequence[tuple[float, float]], ink: QColor, radius: float = 3.0
) -> None:
    colour, corners = colour_of(series.style, ink), _CORNERS.get(series.style.shape)
    painter.setPen(Qt.PenStyle.NoPen if series.kind == "dots" else QPen(colour, max(series.style.width, 1.3)))
    painter.setBrush(colour if series.kind == "dots" else Qt.BrushStyle.NoBrush)
    radius = 2 + 1.5 * series.style.width if series.kind == "rings" else radius
    for x, y in points:
        if series.kind == "ticks":
            painter.drawLine(QLineF(x, y - 4, x, y + 4))
        elif series.kind == "crosses":
            arm = 3 if len(points) > 1 else 5
            painter.drawLines([QLineF(x - arm, y - arm, x + arm, y + arm), QLineF(x - arm, y + arm, x + arm, y - arm)])
        elif corners:
            painter.drawPolygon(QPolygonF([QPointF(x + radius * dx, y + radius * dy) for dx, dy in corners]))
        else:
            painter.drawEllipse(QPointF(x, y), radius, radius)

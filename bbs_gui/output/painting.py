"""Drawing with a plain QPainter. A whole chart is for files and reports: true vectors, selectable text, on white."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QPainterPath, QPen, QPolygonF

from bbs_engine.numerics.arrays import Array
from bbs_engine.progress import checkpoint

from ..findings.chart import Chart, Series, Style

PAGE_INK = QColor("#1c2329")
_SAMPLE_WIDTH, _LEGEND_GAP = 26, 16
_CENTRED = Qt.AlignmentFlag.AlignCenter


def page_font(pixels: int, bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Ligatures would come out of a PDF as single odd characters.
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return font


def _colour_of(style: Style, ink: QColor) -> QColor:
    colour = QColor(style.colour) if style.colour else QColor(ink)
    colour.setAlphaF(style.opacity)
    return colour


def _pen_of(style: Style, ink: QColor) -> QPen:
    pen = QPen(_colour_of(style, ink), style.width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if style.dashes:
        pen.setDashPattern(list(style.dashes))
    return pen


def _runs(*arrays: Array) -> list[Array]:
    """The indices of each unbroken stretch of finite values."""
    finite = np.flatnonzero(np.isfinite(arrays).all(axis=0))
    return [run for run in np.split(finite, np.flatnonzero(np.diff(finite) > 1) + 1) if len(run) > 1]


def _outlines(x: Array, y: Array, base: Array) -> list[tuple[Array, Array]]:
    return [
        (np.concatenate([x[run], x[run][::-1]]), np.concatenate([y[run], base[run][::-1]])) for run in _runs(x, y, base)
    ]


def _polygon(x: Array, y: Array) -> QPolygonF:
    return QPolygonF([QPointF(a, b) for a, b in zip(x.tolist(), y.tolist(), strict=True)])


def _paint_symbols(painter: QPainter, series: Series, points: Sequence[tuple[float, float]], ink: QColor) -> None:
    colour = _colour_of(series.style, ink)
    painter.setPen(Qt.PenStyle.NoPen if series.kind == "dots" else QPen(colour, max(series.style.width, 1.3)))
    painter.setBrush(colour if series.kind == "dots" else Qt.BrushStyle.NoBrush)
    for x, y in points:
        if series.kind == "ticks":
            painter.drawLine(QLineF(x, y - 4, x, y + 4))
        elif series.kind == "crosses":
            arm = 3 if len(points) > 1 else 5
            painter.drawLines([QLineF(x - arm, y - arm, x + arm, y + arm), QLineF(x - arm, y + arm, x + arm, y - arm)])
        else:
            radius = 4.0 if series.kind == "rings" else 2.2 if len(points) > 60 else 3.0
            painter.drawEllipse(QPointF(x, y), radius, radius)


def legend_places(entries: Sequence[Series], metrics: QFontMetricsF, width: float) -> tuple[list[QPointF], float]:
    """Where each entry begins when they flow in centred lines, and the height that they need."""
    lines: list[list[float]] = [[]]
    for entry in entries:
        size = _SAMPLE_WIDTH + 5 + metrics.horizontalAdvance(entry.name) + _LEGEND_GAP
        if lines[-1] and sum(lines[-1]) + size > width + _LEGEND_GAP:
            lines.append([])
        lines[-1].append(size)
    pitch = metrics.height() + 2
    places = [
        QPointF(max((width + _LEGEND_GAP - sum(line)) / 2, 0) + sum(line[:i]), (row + 0.5) * pitch)
        for row, line in enumerate(lines)
        for i in range(len(line))
    ]
    return places, pitch * len(lines) if entries else 0.0


def paint_legend(painter: QPainter, area: QRectF, entries: Sequence[Series], ink: QColor) -> None:
    metrics = QFontMetricsF(painter.font())
    for entry, place in zip(entries, legend_places(entries, metrics, area.width())[0], strict=True):
        x, y = area.left() + place.x(), area.top() + place.y()
        if entry.kind == "area":
            painter.fillRect(QRectF(x + 4, y - 5, _SAMPLE_WIDTH - 4, 10), _colour_of(entry.style, ink))
        elif entry.kind == "line":
            painter.setPen(_pen_of(entry.style, ink))
            painter.drawLine(QLineF(x, y, x + _SAMPLE_WIDTH, y))
        else:
            _paint_symbols(painter, entry, [(x + _SAMPLE_WIDTH - 6, y)], ink)
        painter.setPen(ink)
        painter.drawText(QPointF(x + _SAMPLE_WIDTH + 5, y + (metrics.ascent() - metrics.descent()) / 2), entry.name)


def _visible_path(x: Array, y: Array, frame: QRectF) -> QPainterPath:
    """The line cut to the frame by arithmetic, as not every SVG reader honours clipping."""
    path = QPainterPath()
    with np.errstate(all="ignore"):
        enter, leave = np.zeros(max(len(x) - 1, 0)), np.ones(max(len(x) - 1, 0))
        for values, low, high in ((x, frame.left(), frame.right()), (y, frame.top(), frame.bottom())):
            step = np.where(np.diff(values) == 0, 1e-12, np.diff(values))
            cuts = np.sort([(low - 1e-6 - values[:-1]) / step, (high + 1e-6 - values[:-1]) / step], axis=0)
            enter, leave = np.maximum(enter, cuts[0]), np.minimum(leave, cuts[1])
    joined = -1
    for i in np.flatnonzero(enter < leave).tolist():
        dx, dy = x[i + 1] - x[i], y[i + 1] - y[i]
        if joined != i or enter[i] > 0:
            path.moveTo(x[i] + enter[i] * dx, y[i] + enter[i] * dy)
        path.lineTo(x[i] + leave[i] * dx, y[i] + leave[i] * dy)
        joined = i + 1 if leave[i] == 1 else -1
    return path


def paint_series(painter: QPainter, chart: Chart, frame: QRectF, ink: QColor) -> None:
    (left, right), (bottom, top) = chart.x.ends, chart.y.ends

    def down(values: Array) -> Array:
        return frame.bottom() - (values - bottom) / (top - bottom) * frame.height()

    if chart.ruled:
        painter.setPen(_pen_of(Style(width=0.5, opacity=0.12), ink))
        for place in (
            frame.left() + (chart.x.scale.fine_lines(left, right) - left) / (right - left) * frame.width()
        ).tolist():
            painter.drawLine(QLineF(place, frame.top(), place, frame.bottom()))
        for place in down(chart.y.scale.fine_lines(bottom, top)).tolist():
            painter.drawLine(QLineF(frame.left(), place, frame.right(), place))
    for series in chart.series:
        checkpoint()
        across, up, base = chart.placed(series)
        x, y = frame.left() + (across - left) / (right - left) * frame.width(), down(up)
        if base is not None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(_colour_of(series.style, ink))
            for a, b in _outlines(x, y, down(base)):
                painter.drawPolygon(
                    _polygon(np.clip(a, frame.left(), frame.right()), np.clip(b, frame.top(), frame.bottom()))
                )
        elif series.kind == "line":
            painter.setPen(_pen_of(series.style, ink))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPath(_visible_path(x, y, frame))
        else:
            inside = frame.adjusted(-0.5, -0.5, 0.5, 0.5)
            points = [
                (a, b)
                for a, b in zip(x.tolist(), y.tolist(), strict=True)
                if np.isfinite(a + b) and inside.contains(a, b)
            ]
            _paint_symbols(painter, series, points, ink)
    if chart.box:
        _paint_box(painter, chart.box, frame, ink)


def _paint_box(painter: QPainter, lines: Sequence[str], frame: QRectF, ink: QColor) -> None:
    """In the top left corner, which a rising line leaves empty."""
    painter.setFont(page_font(11))
    metrics = QFontMetricsF(painter.font())
    width = max(metrics.horizontalAdvance(line) for line in lines)
    box = QRectF(frame.left() + 6, frame.top() + 6, width + 12, len(lines) * metrics.height() + 8)
    painter.setPen(_pen_of(Style(width=0.7, opacity=0.5), ink))
    painter.setBrush(QColor(255, 255, 255, 225) if ink.lightness() < 128 else QColor(28, 31, 35, 225))
    painter.drawRect(box)
    painter.setPen(ink)
    for index, line in enumerate(lines):
        painter.drawText(QPointF(box.left() + 6, box.top() + 4 + metrics.ascent() + index * metrics.height()), line)


def paint_chart(painter: QPainter, area: QRectF, chart: Chart) -> None:
    """Leaves the painter's pen, brush and font changed."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(area, QColor("white"))
    painter.setPen(PAGE_INK)
    painter.setFont(page_font(13, bold=True))
    painter.drawText(QRectF(area.left(), area.top(), area.width(), 26), _CENTRED, chart.title)
    painter.setFont(page_font(11))
    if chart.series:
        _paint_plot(painter, area.adjusted(2, 28, -2, -4), chart)
    else:
        painter.drawText(area.adjusted(40, 30, -40, 0), _CENTRED | Qt.TextFlag.TextWordWrap, chart.remark)


def _paint_plot(painter: QPainter, area: QRectF, chart: Chart) -> None:
    metrics = QFontMetricsF(painter.font())
    line = metrics.height()
    legend_height = legend_places(chart.legend, metrics, area.width())[1]
    frame = area.adjusted(0, 0, -24, -(legend_height + 2 * line + 14))
    (left, right), (bottom, top) = chart.x.ends, chart.y.ends
    y_ticks = chart.y.scale.ticks(bottom, top, frame.height(), lambda _: 1.5 * line)
    frame.setLeft(area.left() + line + 14 + max((metrics.horizontalAdvance(text) for _, text in y_ticks), default=0))
    grid = QPen(QColor("#e3e6e9"), 0.7)
    for position, text in y_ticks:
        y = frame.bottom() - (position - bottom) / (top - bottom) * frame.height()
        painter.setPen(grid)
        painter.drawLine(QLineF(frame.left(), y, frame.right(), y))
        painter.setPen(PAGE_INK)
        painter.drawText(QPointF(frame.left() - 5 - metrics.horizontalAdvance(text), y + 0.3 * line), text)
    for position, text in chart.x.scale.ticks(
        left, right, frame.width(), lambda text: metrics.horizontalAdvance(text) + 18
    ):
        x = frame.left() + (position - left) / (right - left) * frame.width()
        painter.setPen(grid)
        painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))
        painter.setPen(PAGE_INK)
        painter.drawText(QPointF(x - metrics.horizontalAdvance(text) / 2, frame.bottom() + line + 1), text)
    painter.drawText(QRectF(frame.left(), frame.bottom() + line + 5, frame.width(), line + 2), _CENTRED, chart.x.title)
    painter.save()
    painter.translate(area.left(), frame.center().y())
    painter.rotate(-90)
    painter.drawText(QRectF(-area.height() / 2, 0, area.height(), line + 2), _CENTRED, chart.y.title)
    painter.restore()
    paint_series(painter, chart, frame, PAGE_INK)
    painter.setPen(QPen(QColor("#7d868e"), 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    paint_legend(
        painter, QRectF(area.left(), area.bottom() - legend_height, area.width(), legend_height), chart.legend, PAGE_INK
    )

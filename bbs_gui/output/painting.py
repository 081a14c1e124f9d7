"""Drawing with a plain QPainter. A whole chart is for files and reports: true vectors, selectable text, on white."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from bbs_engine.numerics.arrays import Array
from bbs_engine.progress import checkpoint

from ..findings.chart import Chart, Style
from .callouts import legend_places, paint_callouts, paint_legend, wrapped
from .strokes import PAGE_INK, colour_of, page_font, paint_symbols, pen_of

_CENTRED = Qt.AlignmentFlag.AlignCenter
_MOST_SYMBOLS = 3000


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


def _distinct(x: Array, y: Array, frame: QRectF) -> list[tuple[float, float]]:
    """The points within the frame. Where there are many, just one of those that would cover each other."""
    inside = (
        (x >= frame.left() - 0.5) & (x <= frame.right() + 0.5) & (y >= frame.top() - 0.5) & (y <= frame.bottom() + 0.5)
    )
    x, y, cell = x[inside], y[inside], 1.0
    while len(x) > (_MOST_SYMBOLS if cell > 1 else 200):
        kept = np.unique((x // cell).astype(int) * 100_000 + (y // cell).astype(int), return_index=True)[1]
        x, y, cell = x[kept], y[kept], 1.5 * cell
    return list(zip(x.tolist(), y.tolist(), strict=True))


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
        painter.setPen(pen_of(Style(width=0.5, opacity=0.12), ink))
        for place in (
            frame.left() + (chart.x.scale.fine_lines(left, right) - left) / (right - left) * frame.width()
        ).tolist():
            painter.drawLine(QLineF(place, frame.top(), place, frame.bottom()))
        for place in down(chart.y.scale.fine_lines(bottom, top)).tolist():
            painter.drawLine(QLineF(frame.left(), place, frame.right(), place))
    is_crowded = sum(len(series.x) for series in chart.series if series.kind == "dots") > 100
    radius = 1.5 if frame.height() < 150 else 2.4 if is_crowded else 3.2
    for series in chart.series:
        checkpoint()
        across, up, base = chart.placed(series)
        x, y = frame.left() + (across - left) / (right - left) * frame.width(), down(up)
        if base is not None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour_of(series.style, ink))
            for a, b in _outlines(x, y, down(base)):
                painter.drawPolygon(
                    _polygon(np.clip(a, frame.left(), frame.right()), np.clip(b, frame.top(), frame.bottom()))
                )
        elif series.kind == "line":
            painter.setPen(pen_of(series.style, ink))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPath(_visible_path(x, y, frame))
        else:
            paint_symbols(painter, series, _distinct(x, y, frame), ink, radius)
    paint_callouts(painter, chart, frame, ink)


def paint_thumbnail(painter: QPainter, area: QRectF, chart: Chart, ink: QColor) -> None:
    """Only the shape of a chart, with the labels of its x axis."""
    painter.setFont(page_font(10))
    metrics = QFontMetricsF(painter.font())
    frame, (left, right) = area.adjusted(4, 0, -4, -metrics.height() - 1), chart.x.ends
    series = tuple(
        replace(each, style=replace(each.style, width=0.65 * each.style.width))
        for each in chart.series
        if not each.is_rug
    )
    paint_series(painter, replace(chart, series=series, ruled=False, callouts=(), legend_place="hidden"), frame, ink)
    painter.setFont(page_font(10))
    painter.setPen(pen_of(Style(width=0.8, opacity=0.7), ink))
    painter.drawLine(QLineF(frame.bottomLeft(), frame.bottomRight()))
    for position, text in chart.x.scale.ticks(
        left, right, frame.width(), lambda text: metrics.horizontalAdvance(text) + 22
    ):
        x, half = frame.left() + (position - left) / (right - left) * frame.width(), metrics.horizontalAdvance(text) / 2
        if x - half > frame.left() - 4 and x + half < frame.right() + 4:
            painter.drawText(QPointF(x - half, frame.bottom() + metrics.ascent() + 1), text)


def paint_chart(painter: QPainter, area: QRectF, chart: Chart) -> None:
    """Leaves the painter's pen, brush and font changed."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(area, QColor("white"))
    painter.setPen(PAGE_INK)
    painter.setFont(page_font(13, bold=True))
    title = wrapped(chart.title, QFontMetricsF(painter.font()), area.width() - 20)[:3]
    top = 10 + 16 * len(title)
    painter.drawText(QRectF(area.left(), area.top(), area.width(), top), _CENTRED, "\n".join(title))
    painter.setFont(page_font(11))
    if chart.series:
        _paint_plot(painter, area.adjusted(2, top + 2, -2, -4), chart)
    else:
        painter.drawText(area.adjusted(40, 30, -40, 0), _CENTRED | Qt.TextFlag.TextWordWrap, chart.remark)


def _paint_plot(painter: QPainter, area: QRectF, chart: Chart) -> None:
    metrics = QFontMetricsF(painter.font())
    line = metrics.height()
    legend = chart.legend if chart.legend_place == "below" else []
    legend_height = legend_places(legend, metrics, area.width())[1]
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
    painter.setFont(page_font(11))
    paint_legend(
        painter, QRectF(area.left(), area.bottom() - legend_height, area.width(), legend_height), legend, PAGE_INK
    )

"""The legend, and the boxes of text within a chart's frame: where each lies, and painting them."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ..findings.chart import Callout, Chart, Place, Series, Style
from ..findings.chart_edits import LEGEND
from .strokes import colour_of, page_font, paint_symbols, pen_of

_SAMPLE_WIDTH, _LEGEND_GAP, _PAD, _FONT_PIXELS = 26, 16, 5, 11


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
    for entry, place in zip(
        entries, legend_places(entries, QFontMetricsF(painter.font()), area.width())[0], strict=True
    ):
        _paint_entry(painter, entry, area.left() + place.x(), area.top() + place.y(), ink)


def _paint_entry(painter: QPainter, entry: Series, x: float, y: float, ink: QColor) -> None:
    if entry.kind == "area":
        painter.fillRect(QRectF(x + 4, y - 5, _SAMPLE_WIDTH - 4, 10), colour_of(entry.style, ink))
    elif entry.kind == "line":
        painter.setPen(pen_of(entry.style, ink))
        painter.drawLine(QLineF(x, y, x + _SAMPLE_WIDTH, y))
    else:
        paint_symbols(painter, entry, [(x + _SAMPLE_WIDTH - 8, y)], ink)
    metrics = QFontMetricsF(painter.font())
    painter.setPen(ink)
    painter.drawText(QPointF(x + _SAMPLE_WIDTH + 5, y + (metrics.ascent() - metrics.descent()) / 2), entry.name)


def wrapped(text: str, metrics: QFontMetricsF, width: float) -> list[str]:
    """A word is broken only if it is wider than a line."""
    lines = [""]
    for word in text.split():
        joined = f"{lines[-1]} {word}".strip()
        if metrics.horizontalAdvance(joined) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for char in word:
            if lines[-1] and metrics.horizontalAdvance(lines[-1] + char) > width:
                lines.append("")
            lines[-1] += char
    return lines


def _room(frame: QRectF, size: QSizeF) -> QRectF:
    """Where the top left corner of a box of that size can be."""
    inner = frame.adjusted(6, 6, -6, -6)
    return QRectF(inner.topLeft(), (inner.size() - size).expandedTo(QSizeF(1, 1)))


def place_of(box: QRectF, frame: QRectF) -> Place:
    room = _room(frame, box.size())
    across, down = np.clip([(box.left() - room.left()) / room.width(), (box.top() - room.top()) / room.height()], 0, 1)
    return round(float(across), 3), round(float(down), 3)


def _at(place: Place, size: QSizeF, frame: QRectF) -> QRectF:
    room = _room(frame, size)
    return QRectF(QPointF(room.left() + place[0] * room.width(), room.top() + place[1] * room.height()), size)


def _anchor(chart: Chart, callout: Callout, frame: QRectF) -> QPointF | None:
    if callout.anchor is None:
        return None
    across, up = (
        (float(axis.scale.place(value)) - axis.ends[0]) / (axis.ends[1] - axis.ends[0])
        for axis, value in zip((chart.x, chart.y), callout.anchor, strict=True)
    )
    return QPointF(frame.left() + across * frame.width(), frame.bottom() - up * frame.height())


def _lines(callout: Callout, frame: QRectF) -> list[str]:
    metrics = QFontMetricsF(page_font(_FONT_PIXELS))
    return [line for text in callout.lines for line in wrapped(text, metrics, 0.8 * frame.width())]


def boxes(chart: Chart, frame: QRectF) -> dict[str, QRectF]:
    """Of the legend, if it is inside, and of each callout by its key. The last lies on top."""
    metrics, placed = QFontMetricsF(page_font(_FONT_PIXELS)), {}

    def size_of(lines: Sequence[str], indent: float = 0.0) -> QSizeF:
        width = max(map(metrics.horizontalAdvance, lines), default=0.0)
        return QSizeF(indent + width + 2 * _PAD, len(lines) * metrics.height() + 2 * _PAD)

    if isinstance(chart.legend_place, tuple) and (names := [entry.name for entry in chart.legend]):
        placed[LEGEND] = _at(chart.legend_place, size_of(names, _SAMPLE_WIDTH + 5), frame)
    for callout in chart.callouts:
        size, anchor = size_of(_lines(callout, frame)), _anchor(chart, callout, frame)
        if callout.place is None and anchor is not None:
            # Above and to the left, where a rising curve leaves room.
            beside = QRectF(anchor - QPointF(size.width() + 16, size.height() + 16), size)
            placed[callout.key] = _at(place_of(beside, frame), size, frame)
        else:
            placed[callout.key] = _at(callout.place or (0.0, 0.0), size, frame)
    return placed


def paint_callouts(painter: QPainter, chart: Chart, frame: QRectF, ink: QColor) -> None:
    painter.setFont(page_font(_FONT_PIXELS))
    metrics, callouts = QFontMetricsF(painter.font()), {callout.key: callout for callout in chart.callouts}
    for key, box in boxes(chart, frame).items():
        painter.setPen(pen_of(Style(width=0.7, opacity=0.55), ink))
        if key in callouts and (anchor := _anchor(chart, callouts[key], frame)) is not None:
            nearest = np.clip(anchor.x(), box.left(), box.right()), np.clip(anchor.y(), box.top(), box.bottom())
            painter.drawLine(QLineF(anchor, QPointF(*nearest)))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(anchor - QPointF(3, 3), QSizeF(6, 6)))
        painter.setBrush(QColor(255, 255, 255, 225) if ink.lightness() < 128 else QColor(28, 31, 35, 225))
        painter.drawRect(box)
        painter.setPen(ink)
        left, top = box.left() + _PAD, box.top() + _PAD
        if key == LEGEND:
            for index, entry in enumerate(chart.legend):
                _paint_entry(painter, entry, left, top + (index + 0.5) * metrics.height(), ink)
        else:
            for index, line in enumerate(_lines(callouts[key], frame)):
                painter.drawText(QPointF(left, top + metrics.ascent() + index * metrics.height()), line)

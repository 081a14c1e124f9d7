"""Laying a report out on pages, for the PDF and for the preview."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

from PySide6.QtCore import QLineF, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPageSize, QPainter, QPdfWriter, QPen

from bbs_engine import __version__

from ..findings.chart import Chart
from ..findings.findings import Text
from ..findings.grid import Grid
from ..findings.report import Block, Report
from ..locations import APP_NAME
from .callouts import wrapped
from .column_widths import column_widths
from .logo import logo_image, printed_size
from .painting import paint_chart
from .pictures import DPI, content_of, open_buffer
from .strokes import PAGE_INK, page_font

PAGE_SIZES = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
_MARGIN, _PAD, _CHART_HEIGHT = 66.0, 5.0, 385.0
_ACCENT, _MUTED, _TINT = QColor("#17527d"), QColor("#5b666f"), QColor("#e8eef4")
_ALERT = QColor("#a3261e")
# A chart shrinks down to this height to stay on the page of the text before it.
_LEAST_CHART_HEIGHT = 250.0
_LEFT, _RIGHT = Qt.AlignmentFlag.AlignLeft.value, Qt.AlignmentFlag.AlignRight.value
# Font size, bold, colour, space above and space below.
_ROLES = {
    "title": (24, True, _ACCENT, 0, 4),
    "byline": (12, False, _MUTED, 0, 12),
    "heading": (16, True, _ACCENT, 16, 6),
    "subheading": (13, True, PAGE_INK, 10, 4),
    "answer": (13, True, PAGE_INK, 4, 10),
    "scope": (12, True, PAGE_INK, 3, 4),
    "doubt": (12, True, _ALERT, 3, 4),
    "warning": (12, False, _ALERT, 2, 2),
    "body": (12, False, PAGE_INK, 3, 4),
    "bullet": (12, False, PAGE_INK, 1, 3),
    "note": (10, False, _MUTED, 4, 6),
}


@dataclass(frozen=True)
class _Strip:
    """A slice of a page that is never split. `header` is repeated above it if it begins a page."""

    height: float
    paint: Callable[[QPainter, QRectF], None]
    above: float = 0.0
    keep_with_next: bool = False
    header: "_Strip | None" = None
    give: float = 0.0  # how much shorter it may be made


def _write(
    painter: QPainter, area: QRectF, lines: Sequence[str], font: QFont, colour: QColor, align: int = _LEFT
) -> None:
    painter.setFont(font)
    painter.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
    painter.setPen(colour)
    pitch = 1.3 * font.pixelSize()
    for index, line in enumerate(lines):
        painter.drawText(
            QRectF(area.left(), area.top() + index * pitch, area.width(), pitch),
            align | Qt.TextFlag.TextDontClip.value,
            line,
        )


def _text_strips(block: Text, width: float) -> list[_Strip]:
    size, bold, colour, above, below = _ROLES[block.role]
    font, indent, pad = (
        page_font(size, bold),
        {"bullet": 14.0, "answer": 12.0}.get(block.role, 0.0),
        8.0 * (block.role == "answer"),
    )
    lines = wrapped(block.marked, QFontMetricsF(font), width - indent - pad)

    def strip(part: list[str], is_first: bool) -> _Strip:
        def paint(painter: QPainter, area: QRectF) -> None:
            if block.role == "answer":
                painter.fillRect(area.adjusted(0, 0, 0, -below), _TINT)
            if block.role == "bullet" and is_first:
                _write(painter, area, ["•"], font, colour)
            _write(painter, area.adjusted(indent, pad, 0, 0), part, font, colour)

        return _Strip(
            1.3 * size * len(part) + 2 * pad + below * (part[-1] is lines[-1]),
            paint,
            above * is_first,
            block.role.endswith("heading"),
        )

    return [strip(lines[start : start + 8], start == 0) for start in range(0, len(lines), 8)]


def _grid_strips(grid: Grid, width: float) -> list[_Strip]:
    metrics = cache(lambda size, bold: QFontMetricsF(page_font(size, bold)))
    widths, size = column_widths(
        grid,
        width,
        range(11, 5, -1),
        lambda text, size, bold: metrics(size, bold).horizontalAdvance(text),
        2 * _PAD + 1,
    )
    aligns = [_RIGHT if grid.is_numeric(column) else _LEFT for column in range(len(widths))]

    def strip(entries: Sequence[object], header: _Strip | None, keep: bool) -> _Strip:
        font = page_font(size, header is None)
        cells = [
            wrapped(str(entry), QFontMetricsF(font), room - 2 * _PAD)
            for entry, room in zip(entries, widths, strict=True)
        ]

        def paint(painter: QPainter, area: QRectF) -> None:
            area.setWidth(sum(widths))
            if header is None:
                painter.fillRect(area, _TINT)
            painter.setPen(QPen(QColor("#cfd6dc"), 0.6))
            painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
            for column, lines in enumerate(cells):
                box = QRectF(
                    area.left() + sum(widths[:column]) + _PAD,
                    area.top() + 3.5,
                    widths[column] - 2 * _PAD,
                    area.height(),
                )
                _write(painter, box, lines, font, PAGE_INK, aligns[column])

        return _Strip(1.3 * size * max(map(len, cells)) + 6, paint, keep_with_next=keep, header=header)

    head, count = strip(grid.headers, None, True), len(grid.rows)
    # A short table stays whole; a long one never leaves a lone row behind.
    rows = [
        strip(row, head, (count <= 14 or i < 2 or i >= count - 2) and (i < count - 1 or bool(grid.note)))
        for i, row in enumerate(grid.rows)
    ]
    return [head, *rows, *(_text_strips(Text("note", grid.note), width) if grid.note else [])]


def _strips(block: Block, width: float) -> list[_Strip]:
    if isinstance(block, Grid):
        return _grid_strips(block, width)
    if isinstance(block, Chart):
        caption = _text_strips(Text("note", block.remark), width) if block.remark and block.series else []
        height = _CHART_HEIGHT if block.series else 80.0
        return [
            _Strip(
                height,
                lambda painter, area: paint_chart(painter, area, block),
                8,
                bool(caption),
                give=max(height - _LEAST_CHART_HEIGHT, 0),
            ),
            *caption,
        ]
    return _text_strips(block, width)


def _logo_strip(logo: QImage) -> _Strip:
    """It stands mostly in the top margin, and so takes little room from the first plot."""
    size = printed_size(logo)

    def paint(painter: QPainter, area: QRectF) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(QPointF(area.right() - size.width(), area.bottom() - size.height()), size), logo)

    return _Strip(max(size.height() - 36, 0), paint)


class Pages:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.page_size = QPageSize(PAGE_SIZES.get(report.page_size, QPageSize.PageSizeId.A4))
        self.size = QSizeF(self.page_size.sizePixels(DPI))
        self._width = self.size.width() - 2 * _MARGIN
        self._pages: list[list[tuple[float, _Strip]]] = [[]]
        strips = [strip for block in report.blocks for strip in _strips(block, self._width)]
        strips = [_logo_strip(logo), *strips] if (logo := logo_image(report.logo)) else strips
        y, floor = _MARGIN, self.size.height() - _MARGIN
        for index, strip in enumerate(strips):
            end = next((i for i in range(index, len(strips)) if not strips[i].keep_with_next), len(strips) - 1)
            needed = sum(s.above + s.height for s in strips[index : end + 1])
            if 0 < y + needed - floor <= strip.give:
                strip, needed = replace(strip, height=strip.height - (y + needed - floor) - 0.01), floor - y - 0.01
            if self._pages[-1] and y + (needed if needed <= floor - _MARGIN else strip.height) > floor:
                self._pages.append([(_MARGIN, strip.header)] if strip.header else [])
                y = _MARGIN + (strip.header.height if strip.header else -strip.above)
            self._pages[-1].append((y + strip.above, strip))
            y += strip.above + strip.height

    def __len__(self) -> int:
        return len(self._pages)

    def paint(self, painter: QPainter, page: int) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for top, strip in self._pages[page]:
            strip.paint(painter, QRectF(_MARGIN, top, self._width, strip.height))
        font, footer = page_font(10), QRectF(_MARGIN, self.size.height() - 46, self._width, 14)
        title = QFontMetricsF(font).elidedText(
            " ".join(self.report.title.split()), Qt.TextElideMode.ElideRight, self._width - 120
        )
        _write(painter, footer, [title], font, _MUTED)
        _write(painter, footer, [f"Page {page + 1} of {len(self)}"], font, _MUTED, _RIGHT)

    def image(self, page: int, zoom: float) -> QImage:
        image = QImage((self.size * zoom).toSize(), QImage.Format.Format_ARGB32_Premultiplied)
        image.fill("white")
        with QPainter(image) as painter:
            painter.scale(zoom, zoom)
            self.paint(painter, page)
        return image


def as_pdf(report: Report) -> bytes:
    pages, buffer = Pages(report), open_buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    writer.setPageSize(pages.page_size)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(report.title)
    writer.setCreator(f"{APP_NAME} {__version__}")
    with QPainter(writer) as painter:
        for page in range(len(pages)):
            if page:
                writer.newPage()
            pages.paint(painter, page)
    return content_of(buffer)

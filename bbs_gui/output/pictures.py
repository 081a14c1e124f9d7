"""Charts as PNG, SVG and PDF."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from bbs_engine import InputError

from ..document.atomic import write_atomically
from ..findings.chart import Chart
from .legal_text import legal
from .painting import paint_chart

PLOT_FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF"}
# Drawings are laid out in units of 1/96 inch.
DPI = 96
CHART_SIZE = QSize(680, 420)


def _width(charts: Sequence[Chart]) -> int:
    """Of each chart in a row of them."""
    return CHART_SIZE.width() if len(charts) < 3 else 480


def _extent(charts: Sequence[Chart]) -> QSize:
    return QSize(_width(charts) * len(charts), CHART_SIZE.height())


def _paint(device: QPaintDevice, charts: Sequence[Chart], zoom: float = 1.0) -> None:
    with QPainter(device) as painter:
        painter.scale(zoom, zoom)
        width, height = _width(charts), CHART_SIZE.height()
        for index, chart in enumerate(charts):
            paint_chart(painter, QRectF(index * width, 0, width, height), chart)


def open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def content_of(buffer: QBuffer) -> bytes:
    return bytes(buffer.data().data())


def as_image(charts: Sequence[Chart], zoom: int = 3) -> QImage:
    image = QImage(_extent(charts) * zoom, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill("white")
    _paint(image, charts, zoom)
    image.setDotsPerMeterX(round(DPI * zoom / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def as_png(charts: Sequence[Chart]) -> bytes:
    buffer = open_buffer()
    as_image(charts).save(buffer, "PNG")  # type: ignore[call-overload]
    return content_of(buffer)


def as_svg(charts: Sequence[Chart]) -> bytes:
    buffer, generator = open_buffer(), QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setResolution(DPI)
    generator.setSize(_extent(charts))
    generator.setViewBox(QRectF(0, 0, _extent(charts).width(), _extent(charts).height()))
    generator.setTitle(", ".join(chart.title for chart in charts))
    generator.setDescription(" ".join(chart.remark for chart in charts))
    _paint(generator, charts)
    return legal(content_of(buffer).decode(errors="replace")).encode()


def as_pdf(charts: Sequence[Chart]) -> bytes:
    buffer = open_buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    writer.setPageSize(
        QPageSize(QSizeF(_extent(charts)) / DPI, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
    )
    writer.setPageMargins(QMarginsF())
    _paint(writer, charts)
    return content_of(buffer)


def export_charts(charts: Sequence[Chart], path: str | Path) -> None:
    render = {".png": as_png, ".svg": as_svg, ".pdf": as_pdf}.get(Path(path).suffix.lower())
    if render is None:
        raise InputError(f"Plots export as .png, .svg or .pdf, not as {Path(path).name}.")
    write_atomically(path, render(charts))

"""Charts as PNG, SVG and PDF."""

from collections.abc import Sequence
from dataclasses import dataclass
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
_LEAST_WIDTH = 400  # of each chart in a row of them


@dataclass(frozen=True)
class PictureSize:
    """A picture is laid out at `width` by `height`, and then scaled to be `inches` wide, lettering and all."""

    title: str
    width: int
    height: int
    inches: float

    def extent(self, charts: Sequence[Chart]) -> QSize:
        return QSize(max(self.width, _LEAST_WIDTH * len(charts)), self.height)

    def dpi(self, charts: Sequence[Chart]) -> float:
        return self.extent(charts).width() / self.inches


PICTURE_SIZES = {"slide": PictureSize("For a slide", 800, 450, 12.0), "page": PictureSize("For a page", 680, 420, 6.5)}
PAGE = PICTURE_SIZES["page"]


def _paint(device: QPaintDevice, charts: Sequence[Chart], size: PictureSize, zoom: float = 1.0) -> None:
    with QPainter(device) as painter:
        painter.scale(zoom, zoom)
        width = size.extent(charts).width() / len(charts)
        for index, chart in enumerate(charts):
            paint_chart(painter, QRectF(index * width, 0, width, size.height), chart)


def open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def content_of(buffer: QBuffer) -> bytes:
    return bytes(buffer.data().data())


def as_image(charts: Sequence[Chart], size: PictureSize = PAGE, zoom: int = 3) -> QImage:
    image = QImage(size.extent(charts) * zoom, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill("white")
    _paint(image, charts, size, zoom)
    image.setDotsPerMeterX(round(size.dpi(charts) * zoom / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def png_of(image: QImage) -> bytes:
    buffer = open_buffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return content_of(buffer)


def as_png(charts: Sequence[Chart], size: PictureSize = PAGE) -> bytes:
    return png_of(as_image(charts, size))


def as_svg(charts: Sequence[Chart], size: PictureSize = PAGE) -> bytes:
    buffer, generator, extent = open_buffer(), QSvgGenerator(), size.extent(charts)
    generator.setOutputDevice(buffer)
    generator.setResolution(round(size.dpi(charts)))
    generator.setSize(extent)
    generator.setViewBox(QRectF(0, 0, extent.width(), extent.height()))
    generator.setTitle(", ".join(chart.title for chart in charts))
    generator.setDescription(" ".join(chart.remark for chart in charts))
    _paint(generator, charts, size)
    return legal(content_of(buffer).decode(errors="replace")).encode()


def as_pdf(charts: Sequence[Chart], size: PictureSize = PAGE) -> bytes:
    buffer = open_buffer()
    writer, inches = QPdfWriter(buffer), QSizeF(size.extent(charts)) / size.dpi(charts)
    writer.setResolution(DPI)
    writer.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    _paint(writer, charts, size, DPI / size.dpi(charts))
    return content_of(buffer)


def export_charts(charts: Sequence[Chart], path: str | Path, size: PictureSize = PAGE) -> None:
    render = {".png": as_png, ".svg": as_svg, ".pdf": as_pdf}.get(Path(path).suffix.lower())
    if render is None:
        raise InputError(f"Plots export as .png, .svg or .pdf, not as {Path(path).name}.")
    write_atomically(path, render(charts, size))

"""A report as an Excel workbook: the text first, then a sheet for each table and for each plot's points."""

import io
import math
from itertools import zip_longest

import numpy as np

from ..findings.chart import MOST_POINTS, Chart, thinned
from ..findings.findings import Text
from ..findings.grid import Entry, Grid, Number
from ..findings.report import Report
from .logo import logo_image, printed_size
from .pictures import DPI, as_png, png_of
from .tables import Workbook, in_pieces

_TEXT_WIDTH = 95
# Excel's tallest row shows 25 lines, so a longer text goes on in the next.
_MOST_IN_A_ROW = 24 * _TEXT_WIDTH


def curve_points(chart: Chart) -> Grid:
    """Neighbouring series on the same times share one column of them."""
    headers: list[str] = []
    columns: list[list[Entry]] = []
    x, factor = None, 100 if chart.y.scale.kind == "percent" else 1
    for series in chart.series:
        if not series.name or series.is_rug or not len(series.x):
            continue
        series = series.select(thinned(len(series.x), 2 * MOST_POINTS))
        named = [(series.name, factor * series.y)]
        if series.base is not None and series.base.any():
            named = [
                (f"{series.name}, {side}", factor * pick(series.base, series.y))
                for side, pick in (("lower", np.minimum), ("upper", np.maximum))
            ]
        if x is None or not np.array_equal(x, series.x, equal_nan=True):
            x = series.x
            named.insert(0, (chart.x.title, x))
        for name, values in named:
            headers.append(name)
            columns.append([Number(value) for value in values.tolist()])
    return Grid(chart.title, headers, list(zip_longest(*columns, fillvalue=Number(math.nan))))


def as_xlsx(report: Report) -> bytes:
    book = Workbook()
    summary = book.add_sheet("Summary")
    summary.set_column(0, 0, _TEXT_WIDTH)
    summary.hide_gridlines(2)
    row, charts = 0, [block for block in report.blocks if isinstance(block, Chart) and block.series]
    summary.set_portrait()
    if logo := logo_image(report.logo):
        logo.setDotsPerMeterX(round(DPI / 0.0254))
        logo.setDotsPerMeterY(logo.dotsPerMeterX())
        scale = dict.fromkeys(("x_scale", "y_scale"), printed_size(logo).width() / logo.width())
        summary.insert_image(0, 0, "logo.png", {"image_data": io.BytesIO(png_of(logo)), "description": "Logo", **scale})
        row = 3
    for block in report.blocks:
        if isinstance(block, Text):
            is_heading = block.role in ("title", "heading", "subheading")
            row += block.role == "heading"
            for piece in in_pieces(block.marked, _MOST_IN_A_ROW):
                summary.write_string(row, 0, piece, book.bold if is_heading else book.wrapped)
                summary.set_row(row, 16 * math.ceil(len(piece) / _TEXT_WIDTH))
                row += 1
            row -= 1
        elif isinstance(block, Grid):
            book.add_grid(block)
            summary.write_string(row, 0, f'See the sheet "{block.title}".')
        elif charts and block is charts[0]:
            summary.insert_image(
                row, 0, "plot.png", {"image_data": io.BytesIO(as_png([block])), "description": block.title}
            )
            row += 22
        else:
            summary.write_string(
                row,
                0,
                f'{block.title}: drawn on the sheet "Plots", with its points on a sheet of its own.'
                if block.series
                else f"{block.title}: {block.remark}",
            )
        row += 1
    if charts:
        pictures = book.add_sheet("Plots")
        pictures.hide_gridlines(2)
        pictures.set_h_pagebreaks([22 * (index + 1) for index in range(len(charts) - 1)])
        for index, chart in enumerate(charts):
            pictures.insert_image(
                22 * index, 0, "plot.png", {"image_data": io.BytesIO(as_png([chart])), "description": chart.title}
            )
            book.add_grid(curve_points(chart))
    return book.content()

"""A report as a Word document."""

import io
from datetime import UTC, datetime
from typing import Any
from unicodedata import east_asian_width

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor

from ..findings.chart import Chart
from ..findings.findings import Text
from ..findings.grid import Grid
from ..findings.report import Report
from .column_widths import column_widths
from .legal_text import legal
from .logo import logo_image, printed_size
from .pictures import DPI, as_png, png_of

_PAGES_MM = {"A4": (210, 297), "Letter": (215.9, 279.4)}
_MARGIN_MM, _POINTS_PER_MM, _CELL_PAD = 18, 72 / 25.4, 3
_STYLES = {
    "title": "Title",
    "heading": "Heading 1",
    "subheading": "Heading 2",
    "bullet": "List Bullet",
    "note": "Caption",
}


def _tag(parent: Any, name: str, **attributes: str) -> None:
    parent.append(OxmlElement(name, {qn(f"w:{key}"): value for key, value in attributes.items()}))


def _add_text(document: Any, block: Text) -> None:
    paragraph = document.add_paragraph(style=_STYLES.get(block.role))
    run = paragraph.add_run(legal(block.marked))
    run.bold = True if block.role in ("answer", "doubt", "scope") else None
    if block.role == "answer":
        _tag(paragraph._p.get_or_add_pPr(), "w:shd", val="clear", color="auto", fill="E8EEF4")
    if block.role in ("warning", "doubt"):
        run.font.color.rgb = RGBColor(0xA3, 0x26, 0x1E)


def _text_width(text: str, size: int, bold: bool) -> float:
    """In points, and on the wide side, since the reader's Word may have another font in place of Calibri."""
    ems = (
        1.0
        if char in "mwMW%@…" or east_asian_width(char) in "WF"
        else 0.3
        if char in " .,:;'ijl()"
        else 0.68
        if char.isupper()
        else 0.56
        for char in text
    )
    return sum(ems) * size * (1.08 if bold else 1.0)


def _add_table(document: Any, grid: Grid, width_mm: float) -> None:
    lines = [list(grid.headers), *([str(entry) for entry in row] for row in grid.rows)]
    widths, size = column_widths(grid, width_mm * _POINTS_PER_MM, range(9, 5, -1), _text_width, 2 * _CELL_PAD + 1)
    table = document.add_table(0, len(widths), "Light List Accent 1")
    table.autofit = False
    margins = OxmlElement("w:tblCellMar")
    for side in ("w:left", "w:right"):
        _tag(margins, side, w=str(20 * _CELL_PAD), type="dxa")
    table._tbl.tblPr.find(qn("w:tblLayout")).addnext(margins)
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    numeric = [grid.is_numeric(column) for column in range(len(widths))]
    for index, line in enumerate(lines):
        row = table.add_row()
        _tag(row._tr.get_or_add_trPr(), "w:cantSplit")
        if index == 0:
            _tag(row._tr.get_or_add_trPr(), "w:tblHeader")
        for cell, text, right in zip(row.cells, line, numeric, strict=True):
            paragraph = cell.paragraphs[0]
            run = paragraph.add_run(legal(text) or " ")
            run.font.size, run.bold = Pt(size), index == 0
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if right else WD_ALIGN_PARAGRAPH.LEFT
            paragraph.paragraph_format.space_after = Pt(1)
            paragraph.paragraph_format.keep_with_next = index < 2 or (
                len(lines) <= 15 and (index < len(lines) - 1 or bool(grid.note))
            )
    _add_text(document, Text("note", grid.note))


def _add_chart(document: Any, chart: Chart, width_mm: float) -> None:
    paragraph = document.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    paragraph.paragraph_format.keep_with_next = bool(chart.remark)
    picture = paragraph.add_run().add_picture(io.BytesIO(as_png([chart])), width=Mm(0.92 * width_mm))
    picture._inline.docPr.set("descr", legal(chart.title))
    if chart.remark:
        _add_text(document, Text("note", chart.remark))


def as_docx(report: Report) -> bytes:
    document: Any = docx.Document()
    about = document.core_properties  # which would otherwise be those of the library's template
    about.title, about.comments = legal(report.title)[:255], ""
    about.author = about.last_modified_by = legal(report.author)[:255]
    about.created = about.modified = datetime.now(UTC)
    package = document.part.package
    for key in [key for key, link in package.rels.items() if link.reltype.endswith("/thumbnail")]:
        del package.rels[key]
    section = document.sections[0]
    width, height = _PAGES_MM.get(report.page_size, _PAGES_MM["A4"])
    section.page_width, section.page_height = Mm(width), Mm(height)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(_MARGIN_MM)
    normal, caption = document.styles["Normal"], document.styles["Caption"]
    normal.font.name, normal.font.size, normal.paragraph_format.space_after = "Calibri", Pt(10.5), Pt(5)
    caption.font.bold, caption.font.color.rgb, caption.paragraph_format.space_before = (
        False,
        RGBColor(0x5B, 0x66, 0x6F),
        Pt(3),
    )
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer.add_run("Page ")
    _tag(footer._p, "w:fldSimple", instr="PAGE")
    if logo := logo_image(report.logo):
        section.different_first_page_header_footer, section.header_distance = True, Mm(8)
        header = section.first_page_header.paragraphs[0]
        header.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        header.add_run().add_picture(io.BytesIO(png_of(logo)), width=Inches(printed_size(logo).width() / DPI))
    for block in report.blocks:
        if isinstance(block, Grid):
            _add_table(document, block, width - 2 * _MARGIN_MM)
        elif isinstance(block, Chart):
            _add_chart(document, block, width - 2 * _MARGIN_MM)
        else:
            _add_text(document, block)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()

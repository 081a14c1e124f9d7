"""A report as a Word document."""

import io
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from ..findings.chart import Chart
from ..findings.findings import Text
from ..findings.grid import Grid
from ..findings.report import Report
from .legal_text import legal
from .pictures import as_png

_PAGES_MM = {"A4": (210, 297), "Letter": (215.9, 279.4)}
_MARGIN_MM = 18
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
    if block.role in ("warning", "doubt"):
        run.font.color.rgb = RGBColor(0xA3, 0x26, 0x1E)


def _add_table(document: Any, grid: Grid, width_mm: float) -> None:
    lines = [list(grid.headers), *([str(entry) for entry in row] for row in grid.rows)]
    wants = [
        max(*map(len, header.split() or [""]), *(min(len(text), 34) for text in texts), 1) * 1.1 + 3.5
        for header, *texts in zip(*lines, strict=True)
    ]
    per_character = min(width_mm / sum(wants), 3.0)
    table = document.add_table(0, len(wants), "Light List Accent 1")
    table.autofit = False
    for column, want in zip(table.columns, wants, strict=True):
        column.width = Mm(want * per_character)
    numeric = [grid.is_numeric(column) for column in range(len(wants))]
    for index, line in enumerate(lines):
        row = table.add_row()
        _tag(row._tr.get_or_add_trPr(), "w:cantSplit")
        if index == 0:
            _tag(row._tr.get_or_add_trPr(), "w:tblHeader")
        for cell, text, right in zip(row.cells, line, numeric, strict=True):
            paragraph = cell.paragraphs[0]
            run = paragraph.add_run(legal(text))
            run.font.size, run.bold = Pt(9 if per_character > 1.7 else 7), index == 0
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
    document.core_properties.title, document.core_properties.author = (
        legal(report.title)[:255],
        legal(report.author)[:255],
    )
    document.core_properties.comments = ""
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

"""A report into a file, in the format that its name asks for."""

from pathlib import Path

from bbs_engine import InputError

from ..document.atomic import write_atomically
from ..findings.report import Report

REPORT_FORMATS = {".pdf": "PDF", ".html": "Web page", ".docx": "Word document", ".xlsx": "Excel workbook"}


def report_format(path: str | Path) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in REPORT_FORMATS:
        raise InputError(f"A report's name must end in {', '.join(REPORT_FORMATS)}, unlike {Path(path).name}.")
    return suffix


def write_report(report: Report, path: str | Path) -> None:
    """Needs a QGuiApplication, though no display. Each writer's libraries load only when it is used."""
    match report_format(path):
        case ".pdf":
            from .pages import as_pdf as render
        case ".html":
            from .web_page import as_html as render
        case ".docx":
            from .word import as_docx as render
        case _:
            from .excel import as_xlsx as render
    write_atomically(path, render(report))

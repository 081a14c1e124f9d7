"""Tables as CSV, clipboard text and Excel sheets. Text never becomes a formula, and numbers keep every digit."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from bbs_engine import InputError
from bbs_engine.importing.cells.numbers import is_number_like

from ..document.atomic import write_atomically
from ..findings.grid import Entry, Grid, Number

TABLE_FORMATS = {".xlsx": "Excel workbook", ".csv": "CSV"}
_MOST_IN_A_CELL = 32_767


def defused(text: str) -> str:
    """A leading apostrophe makes a spreadsheet take it as text."""
    risky = text.lstrip().startswith(("=", "+", "-", "@")) and len(text) > 1 and not is_number_like(text)
    return f"'{text}" if risky or text.startswith(("\t", "\r")) else text


def _field(entry: Entry, decimal: str) -> str:
    if isinstance(entry, str):
        return defused(entry)
    if math.isfinite(entry.value):
        return f"{entry.value:.15g}".replace(".", decimal)
    return "" if math.isnan(entry.value) else defused(str(entry))


def undefused(text: str) -> str:
    """Undoes `defused`, for text that comes back from the clipboard."""
    return text[1:] if text.startswith("'") and defused(text[1:]) == text else text


def pasted_cells(text: str) -> list[list[str]]:
    """Tab-separated rows. A quotation mark that is not properly closed is just a character."""
    cell = re.compile(r'"((?:[^"\t]|"")*)"(?=\t|\n|$)|([^\t\n]*)')
    text, rows, place = text.replace("\r\n", "\n").replace("\r", "\n"), [list[str]()], 0
    while place <= len(text):
        match = cell.match(text, place)
        assert match is not None
        rows[-1].append(undefused(match[2] if match[1] is None else match[1].replace('""', '"')))
        place = match.end() + 1
        if text[match.end() : place] == "\n":
            rows.append([])
    return rows


def delimited(rows: Iterable[Sequence[Entry]], delimiter: str = ",", decimal: str = ".") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(
        [_field(entry, decimal) for entry in row] for row in rows
    )
    return text.getvalue()


def in_pieces(text: str, most: int) -> list[str]:
    """Cut after spaces where there are any, so that the pieces join up to the whole again."""
    return re.findall(rf".{{1,{most}}}\Z|.{{1,{most - 1}}}\s|.{{{most}}}", text, re.DOTALL) or [""]


class Workbook:
    def __init__(self) -> None:
        import xlsxwriter

        self._buffer = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self.bold = self._book.add_format({"bold": True, "font_size": 12})
        self.wrapped = self._book.add_format({"text_wrap": True, "valign": "top"})
        header = {"bold": True, "bottom": 1, "bg_color": "#E8EEF4"}
        self._headers = {
            False: self._book.add_format(header),
            True: self._book.add_format({**header, "align": "right"}),
        }
        self._decimals = {
            places: self._book.add_format({"num_format": f"0.{'0' * places}".rstrip(".")}) for places in range(16)
        }
        self._scientific = self._book.add_format({"num_format": "0.000E+00"})
        self._right = self._book.add_format({"align": "right"})

    def add_sheet(self, title: str) -> Any:
        base = name = re.sub(r"[\[\]:*?/\\']", " ", title)[:31].strip()
        copy = 1
        while name.casefold() in (sheet.name.casefold() for sheet in self._book.worksheets()):
            copy += 1
            name = f"{base[:27]} {copy}"
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_header("&L&A&RPage &P")
        sheet.fit_to_pages(1, 0)
        return sheet

    def add_grid(self, grid: Grid) -> None:
        sheet = self.add_sheet(grid.title)
        for column, header in enumerate(grid.headers):
            sheet.write_string(0, column, header, self._headers[grid.is_numeric(column)])
            longest = max([len(header), 11, *(len(str(row[column])) for row in grid.rows[:200])])
            sheet.set_column(column, column, min(longest + 3, 80))
        for row, entries in enumerate(grid.rows, 1):
            for column, entry in enumerate(entries):
                self._write(sheet, row, column, entry)
        if grid.note:
            sheet.write_string(len(grid.rows) + 2, 0, grid.note)
        sheet.freeze_panes(1, 0)

    def _write(self, sheet: Any, row: int, column: int, entry: Entry) -> None:
        if not isinstance(entry, Number):
            if len(entry) > _MOST_IN_A_CELL:
                entry = (
                    f"{entry[: _MOST_IN_A_CELL - 100]}… (cut from {len(entry):,} characters, which no cell can hold)"
                )
            if entry:
                sheet.write_string(row, column, entry)
        elif math.isfinite(entry.value):
            sheet.write_number(row, column, entry.value, self._format_of(entry))
        elif math.isinf(entry.value):
            sheet.write_string(row, column, str(entry), self._right)

    def _format_of(self, entry: Number) -> Any:
        """The cell holds every digit, and shows as many as the other formats do."""
        shown = str(entry)
        return self._scientific if "e" in shown else self._decimals[min(len(shown.partition(".")[2]), 15)]

    def content(self) -> bytes:
        self._book.close()
        return self._buffer.getvalue()


def export_grids(grids: Sequence[Grid], path: str | Path) -> None:
    """One sheet each in a workbook; one below the other in a CSV."""
    suffix = Path(path).suffix.lower()
    if suffix == ".xlsx":
        book = Workbook()
        for grid in grids:
            book.add_grid(grid)
        write_atomically(path, book.content())
    elif suffix == ".csv":
        blocks = [delimited([*([[grid.title]] if len(grids) > 1 else []), grid.headers, *grid.rows]) for grid in grids]
        write_atomically(path, "\n".join(blocks).encode("utf-8-sig"))
    else:
        raise InputError(f"Tables export as .xlsx or .csv, not as {Path(path).name}.")

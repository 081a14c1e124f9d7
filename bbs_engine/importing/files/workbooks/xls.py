"""The binary format of Excel 97 to 2003, through xlrd, which tells an error cell from an empty one."""

import io
import math
import re
from typing import Any

from ....progress import checkpoint
from ...cells.column import Cell
from ...cells.numbers import clean
from .book import ERROR, NO_VALUE, Sheet, duration, sheet_of

_TEXT, _NUMBER, _DATE, _TRUTH, _ERROR = 1, 2, 3, 4, 5


class XlsBook:
    def __init__(self, raw: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=raw, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.names = tuple(self._book.sheet_names())
        self.hidden = {sheet.name for sheet in self._book.sheets() if sheet.visibility}
        # Spreadsheets sign their files. An unsigned one comes from a script, which stores "" for every formula.
        self._never_computed = self._book.user_name.strip() in ("", "None")

    def sheet(self, name: str) -> Sheet:
        source, rows = self._book.sheet_by_name(name), {}
        for index in range(source.nrows):
            checkpoint()
            cells = {
                column: value for column, cell in enumerate(source.row(index)) if (value := self._cell(cell)) != ""
            }
            if cells:
                rows[index] = cells
        return sheet_of(rows, [(top, left, below - 1, after - 1) for top, below, left, after in source.merged_cells])

    def _cell(self, cell: Any) -> Cell:
        import xlrd

        if cell.ctype == _TEXT:
            return NO_VALUE if cell.value == "" and self._never_computed else clean(cell.value)
        if cell.ctype == _NUMBER:
            return float(cell.value) if math.isfinite(cell.value) else ERROR
        if cell.ctype == _DATE:
            style = self._book.format_map[self._book.xf_list[cell.xf_index].format_key].format_str
            if cell.value < 1 or not re.search(r"[dy]", re.sub(r"\[.*?\]", "", style.lower())):
                return duration(cell.value * 86400)
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode).isoformat().removesuffix("T00:00:00")
        if cell.ctype == _TRUTH:
            return "TRUE" if cell.value else "FALSE"
        return ERROR if cell.ctype == _ERROR else ""

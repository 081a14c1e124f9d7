"""xlsx, through calamine. It loads a sheet as a full rectangle, so the sheet is surveyed and closed up first."""

import datetime
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any
from xml.etree import ElementTree

import numpy as np

from ....progress import checkpoint
from ...cells.column import Cell
from ...cells.numbers import clean
from ..limits import check_bytes, check_shape
from .book import (
    ERROR,
    NO_VALUE,
    Packing,
    Sheet,
    cell_name,
    check_place,
    duration,
    fill_merged,
    put_cell,
    sums_cells_above,
)

_PLACE = rb"""\br=["']([A-Z]+)(\d+)["']"""
_FILLED = re.compile(rb"<(?:\w+:)?c\s[^>]*?" + _PLACE + rb"[^>]*(?<!/)>(?!</)")
_ANY_CELL = re.compile(rb"(<(?:\w+:)?c\s[^>]*?)" + _PLACE)
_ERRORS = re.compile(rb"""<(?:\w+:)?c\s(?=[^>]*\bt=["']e["'])[^>]*?""" + _PLACE)
_FORMULAS = re.compile(
    rb"""<(?:\w+:)?c\s(?=([^>]*\bt=["'](?:str|inlineStr)["'])?)[^>]*?""" + _PLACE + rb"[^>]*>\s*"
    rb"<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</(?:\w+:)?f>)\s*(?:<(?:\w+:)?v(?:\s[^>]*)?>([^<]*))?"
)
_FORMULA_TEXTS = re.compile(rb"<(?:\w+:)?c\s[^>]*?" + _PLACE + rb"[^>]*>\s*<(?:\w+:)?f\b[^>]*>([^<]*\([^<]*)<")
_UNADDRESSED = re.compile(rb"<(?:\w+:)?c(?=[\s>/])(?![^>]*\sr=)")
_ROW_OR_CELL = re.compile(rb"<((?:\w+:)?(?:row|c))(?=[\s>/])([^>]*)>")
_DAY_60 = re.compile(
    rb"<(?:\w+:)?c\s[^>]*?" + _PLACE + rb"[^>]*>(?:<(?:\w+:)?f\b[^<]*(?:</[^>]*>)?)?<(?:\w+:)?v>(60(?:\.\d+)?)<"
)
_AMBIGUOUS_HOURS = tuple(f"{hours}:" for hours in range(59 * 24, 60 * 24))
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
# A rectangle this small costs nothing, however empty.
_CHEAP_CELLS = 200_000
_FIRST_REAL_YEAR = 1920


@cache
def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:8]))) - 1


@dataclass
class _Survey:
    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    # The cells that calamine would pass off as empty, or as 0.
    unsound: dict[tuple[int, int], str] = field(default_factory=dict)
    summing_rows: set[int] = field(default_factory=set)


class _Addresser:
    """Writes out the addresses that the format lets a file omit: such a row or cell follows the one before it."""

    def __init__(self) -> None:
        self._row = self._column = -1

    def __call__(self, element: re.Match[bytes]) -> bytes:
        if element[1].endswith(b"row"):
            given = re.search(rb"""\br=["'](\d+)""", element[2])
            self._row, self._column = int(given[1]) - 1 if given else self._row + 1, -1
        elif given := re.search(_PLACE, element[2]):
            self._row, self._column = int(given[2]) - 1, _column(given[1])
        else:
            self._column += 1
            return b'<%s r="%s"%s>' % (element[1], cell_name(self._row, self._column).encode(), element[2])
        return element[0]


class XlsxBook:
    def __init__(self, raw: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._archive = archive = zipfile.ZipFile(io.BytesIO(raw))
        check_bytes(sum(part.file_size for part in archive.infolist() if not _is_sheet(part.filename)))
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = tuple(sheet.name for sheet in sheets)
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        by_file = {posixpath.basename(name): name for name in archive.namelist() if _is_sheet(name)}
        parts = {link.get("Id"): by_file.get(posixpath.basename(link.get("Target", "")), "") for link in links}
        index = archive.read("xl/workbook.xml")
        self._parts = {
            sheet.get("name", ""): parts[next(value for key, value in sheet.items() if key.endswith("}id"))]
            for sheet in ElementTree.fromstring(index).iterfind(".//{*}sheet")
        }
        self._never_computed = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", index))

    def _chunks(self, part: str) -> Iterator[bytes]:
        """Pieces of a sheet, in which every cell has its address."""
        if not any(_UNADDRESSED.search(chunk) for chunk in self._raw_chunks(part)):
            return self._raw_chunks(part)
        addresser = _Addresser()
        return (_ROW_OR_CELL.sub(addresser, chunk) for chunk in self._raw_chunks(part))

    def _raw_chunks(self, part: str) -> Iterator[bytes]:
        """Pieces of a part that end with a row, or at least not inside a tag."""
        rest = b""
        with self._archive.open(part) as stream:
            while block := stream.read(1 << 20):
                checkpoint()
                joined = rest + block
                cut = max((end.end() for end in _ROW_END.finditer(joined, max(len(joined) - 200_000, 0))), default=0)
                cut = cut or max(joined.rfind(b"<", -4000), 0) or len(joined)
                yield joined[:cut]
                rest = joined[cut:]
        yield rest

    def _survey(self, part: str) -> _Survey:
        check_bytes(self._archive.getinfo(part).file_size)
        survey, formulas = _Survey(), []
        for chunk in self._chunks(part):
            if cells := _FILLED.findall(chunk):
                letters, numbers = zip(*cells, strict=True)
                survey.rows.update(int(number) - 1 for number in set(numbers))
                survey.columns.update(map(_column, set(letters)))
                widest = max(set(letters), key=_column)
                check_place(int(numbers[letters.index(widest)]) - 1, _column(widest))
                check_place(int(numbers[-1]) - 1, _column(letters[-1]))
            if b'"e"' in chunk or b"'e'" in chunk:
                survey.unsound |= {(int(row) - 1, _column(column)): ERROR for column, row in _ERRORS.findall(chunk)}
            if b"<f" in chunk or b":f" in chunk:
                formulas += _FORMULAS.findall(chunk)
                survey.summing_rows.update(
                    int(row)
                    for column, row, text in _FORMULA_TEXTS.findall(chunk)
                    if sums_cells_above(text.decode(errors="replace"), int(row) - 1, _column(column))
                )
        # Some writers store 0 for every formula, and ask the spreadsheet to compute them on opening.
        blank = (
            (b"", b"0") if self._never_computed and all(formula[3] in (b"", b"0") for formula in formulas) else (b"",)
        )
        for is_text, column, row, value in formulas:
            if value in blank and not is_text:
                survey.unsound.setdefault((int(row) - 1, _column(column)), NO_VALUE)
        return survey

    def _closed_up(self, part: str, packing: Packing) -> Any:
        """The workbook again, with that sheet's cells moved to their packed places."""
        from python_calamine import CalamineWorkbook

        def moved(cell: re.Match[bytes]) -> bytes:
            return cell[1] + f'r="{cell_name(*packing.place(int(cell[3]) - 1, _column(cell[2])))}"'.encode()

        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as copy:
            for name in self._archive.namelist():
                if name == part:
                    copy.writestr(name, b"".join(_ANY_CELL.sub(moved, chunk) for chunk in self._chunks(part)))
                elif not _is_sheet(name):
                    copy.writestr(name, self._archive.read(name))
        return CalamineWorkbook.from_filelike(io.BytesIO(buffer.getvalue()))

    def _mend_day_60(self, part: str, records: list[list[Cell]], packing: Packing | None) -> None:
        """Day 60 is 29 February 1900, which never was, so calamine gives durations of 59 and of 60 days alike."""
        for chunk in self._chunks(part):
            for letters, number, days in _DAY_60.findall(chunk):
                place = (int(number) - 1, _column(letters))
                row, column = packing.place(*place) if packing else place
                if str(records[row][column]).startswith(_AMBIGUOUS_HOURS):
                    records[row][column] = duration(float(days) * 86400)

    def sheet(self, name: str) -> Sheet:
        survey, book, packing = self._survey(self._parts[name]), self._book, None
        height, width = max(survey.rows, default=0) + 1, max(survey.columns, default=0) + 1
        if height * width > _CHEAP_CELLS + 2 * len(survey.rows) * len(survey.columns) or height > 5000 + 2 * len(
            survey.rows
        ):
            packing = Packing.of(np.array(sorted(survey.rows)), np.array(sorted(survey.columns)))
            book = self._closed_up(self._parts[name], packing)
        else:
            check_shape(height, width)
        loaded = book.get_sheet_by_name(name)
        rows = loaded.to_python(skip_empty_area=False)
        records = [[value if type(value) is float else _cell(value) for value in row] for row in rows]
        if any(type(cell) is str and cell.startswith(_AMBIGUOUS_HOURS) for record in records for cell in record):
            self._mend_day_60(self._parts[name], records, packing)
        for place, text in survey.unsound.items():
            put_cell(records, *(packing.place(*place) if packing else place), text + cell_name(*place))
        merged = [(top, left, bottom, right) for (top, left), (bottom, right) in loaded.merged_cell_ranges or []]
        fill_merged(records, [packing.span(span) for span in merged] if packing else merged)
        return Sheet(records, packing.rows + 1 if packing else None, frozenset(survey.summing_rows))


def _is_sheet(part: str) -> bool:
    return "worksheets/" in part and part.endswith(".xml")


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return float(value) if abs(value) < float("inf") else str(value)
    if isinstance(value, datetime.timedelta):
        return duration(value.total_seconds())
    if isinstance(value, datetime.date) and value.year < _FIRST_REAL_YEAR:
        # A duration of over 24 hours in a clock's format comes as a date in 1900, a year given a 29 February.
        moment = datetime.datetime.fromisoformat(value.isoformat())
        epoch = datetime.datetime(1899, 12, 31 if moment < datetime.datetime(1900, 3, 1) else 30)
        return duration((moment - epoch).total_seconds())
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return clean(str(value))

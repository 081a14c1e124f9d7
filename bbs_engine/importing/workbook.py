"""Reading xlsx, xls and ods. A workbook is measured before it is loaded, as a small file can unpack huge."""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from ..errors import InputError, Question
from ..progress import checkpoint
from ..wording import quoted
from .cells import clean, is_number_like
from .limits import check_bytes, check_shape
from .table import Cell

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>(?!</)""")
_ERROR_CELL = re.compile(rb"""<(?:\w+:)?c\s(?=[^>]*\bt=["']e["'])[^>]*?\br=["']([A-Z]+)(\d+)["']""")
_DAMAGED = "The workbook cannot be read: it is damaged, protected by a password, or not a spreadsheet."


class SheetQuestion(Question):
    def __init__(self, text: str, option: str, sheets: tuple[str, ...] = ()) -> None:
        super().__init__(text, option)
        self.sheets = sheets


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((_ZIP, _OLE))


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Pieces of a part that never end inside a tag."""
    rest = b""
    with archive.open(name) as stream:
        while block := stream.read(1 << 20):
            checkpoint()
            joined = rest + block
            cut = max(joined.rfind(b"<", -4000), 0) or len(joined)
            yield joined[:cut]
            rest = joined[cut:]
    yield rest


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:8])))


def _measure_xlsx(archive: zipfile.ZipFile) -> dict[str, list[tuple[int, int]]]:
    """Checks each sheet's extent. Gives the error cells of each, which the loader would pass off as empty."""
    errors: dict[str, list[tuple[int, int]]] = {}
    for name in archive.namelist():
        rows = columns = 0
        for chunk in _chunks(archive, name):
            if "worksheets/" in name and (cells := _FILLED_CELL.findall(chunk)):
                letters, numbers = zip(*cells, strict=True)
                rows, columns = max(rows, *map(int, set(numbers))), max(columns, *map(_column_number, set(letters)))
                check_shape(rows, columns)
                if b'"e"' in chunk or b"'e'" in chunk:
                    errors.setdefault(posixpath.basename(name), []).extend(
                        (int(r) - 1, _column_number(c) - 1) for c, r in _ERROR_CELL.findall(chunk)
                    )
    if not errors:
        return {}
    parts = {
        link.get("Id"): posixpath.basename(link.get("Target", ""))
        for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    return {
        sheet.get("name", ""): errors.get(parts[next(v for k, v in sheet.items() if k.endswith("}id"))], [])
        for sheet in sheets
    }


class _OdsExtent:
    """An ods file can repeat one cell a billion times in a few bytes."""

    def __init__(self) -> None:
        self.rows = self.column = self.widest = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.rows = self.widest = 0
        elif tag == "table:table-row":
            self.rows += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif tag.endswith("table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes or "office:value" in attributes:
                self.widest = max(self.widest, self.column)
                check_shape(self.rows, self.widest)


def _measure(raw: bytes) -> dict[str, list[tuple[int, int]]]:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        check_bytes(sum(part.file_size for part in archive.infolist()))
        if "content.xml" not in archive.namelist():
            return _measure_xlsx(archive)
        parser = expat.ParserCreate()
        parser.StartElementHandler = _OdsExtent().start
        for chunk in _chunks(archive, "content.xml"):
            parser.Parse(chunk)
    return {}


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return float(value) if abs(value) < float("inf") else str(value)
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return clean(str(value))


def read_sheet(raw: bytes, wanted: str | None) -> tuple[list[list[Cell]], str, tuple[str, ...]]:
    """The rows of the wanted sheet, or of the only one with numbers; its name; and the names of all."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    try:
        errors = _measure(raw) if raw.startswith(_ZIP) else {}
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        ElementTree.ParseError,
        OSError,
        EOFError,
        ValueError,
        LookupError,
        RuntimeError,
    ):
        raise InputError(_DAMAGED) from None
    book = _guarded(CalamineWorkbook.from_filelike, io.BytesIO(raw))
    names = tuple(sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
    if not names:
        raise InputError("The workbook has no sheet of cells.")

    def load(name: str, rows: int | None = None) -> list[list[Cell]]:
        sheet = _guarded(book.get_sheet_by_name, name)
        cells = _guarded(lambda: sheet.to_python(skip_empty_area=False, nrows=rows))
        return [[value if type(value) is float else _cell(value) for value in row] for row in cells]

    if wanted is not None:
        chosen = [name for name in names if name == wanted] or [
            name for name in names if name.strip().casefold() == wanted.strip().casefold()
        ]
        if not chosen:
            raise InputError(f'There is no sheet "{wanted}". The sheets are {quoted(names, most=20)}.')
    elif len(names) == 1:
        chosen = list(names)
    else:
        numbers = {
            name: sum(
                any(c != "" and (is_number_like(c) or str(c)[:4].isdigit()) for c in row) for row in load(name, 300)
            )
            for name in names
        }
        chosen = [name for name in names if numbers[name] > 1] or [max(names, key=numbers.__getitem__)]
        if len(chosen) > 1:
            raise SheetQuestion(
                f"The sheets {quoted(chosen)} all hold numbers. Which has the life data?", "--sheet NAME", names
            )
    records = load(chosen[0])
    for row, column in errors.get(chosen[0], []):
        records.extend([] for _ in range(row + 1 - len(records)))
        records[row].extend([""] * (column + 1 - len(records[row])))
        records[row][column] = "#ERROR!"
    return records, chosen[0], names


def _guarded(call: Any, *arguments: Any) -> Any:
    try:
        return call(*arguments)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the loader's panics are not Exceptions
        raise InputError(_DAMAGED) from None

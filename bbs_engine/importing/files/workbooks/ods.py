"""OpenDocument spreadsheets. A few bytes can repeat a cell a billion times, so only filled cells are ever stored."""

import io
import math
import re
import zipfile
from dataclasses import dataclass, field, replace
from xml.parsers import expat

from ....errors import InputError
from ....progress import checkpoint
from ...cells.column import Cell
from ...cells.numbers import clean
from ..limits import check_bytes, check_shape
from .book import ERROR, NO_VALUE, Sheet, Span, check_place, duration, sheet_of, sums_cells_above

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR_TEXT = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")


@dataclass
class _Cells:
    # (first row, times repeated, cells by column)
    rows: list[tuple[int, int, dict[int, Cell]]] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)
    summing_rows: set[int] = field(default_factory=set)
    refusal: InputError | None = None  # raised only if this is the sheet to be read


class OdsBook:
    def __init__(self, raw: bytes) -> None:
        self.hidden: set[str] = set()
        self._sheets: dict[str, _Cells] = {}
        self._hidden_styles: set[str] = set()
        self._current, self._style = _Cells(), ""
        self._row = self._column = self._repeats = self._comment_depth = 0
        self._cells: dict[int, Cell] = {}
        self._attributes: dict[str, str] = {}
        self._text: list[str] = []
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._characters
        with zipfile.ZipFile(io.BytesIO(raw)) as archive, archive.open("content.xml") as stream:
            check_bytes(archive.getinfo("content.xml").file_size)
            while block := stream.read(1 << 18):
                checkpoint()
                parser.Parse(block)
        parser.Parse(b"", True)
        self.names = tuple(self._sheets)

    def sheet(self, name: str) -> Sheet:
        sheet_rows = self._sheets[name]
        if sheet_rows.refusal:
            raise sheet_rows.refusal
        check_shape(
            sum(count for _, count, _ in sheet_rows.rows), max((len(cells) for *_, cells in sheet_rows.rows), default=0)
        )
        rows = {first + i: cells for first, count, cells in sheet_rows.rows for i in range(count)}
        return replace(sheet_of(rows, sheet_rows.merged), summing_rows=frozenset(sheet_rows.summing_rows))

    def _characters(self, text: str) -> None:
        if not self._comment_depth:
            self._text.append(text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.endswith("table-cell"):
            self._attributes, self._text = attributes, []
        elif tag in ("text:p", "text:s"):
            self._text.append(" ")
        elif tag == "table:table-row":
            self._repeats, self._column, self._cells = int(attributes.get("table:number-rows-repeated", 1)), 0, {}
        elif tag == "table:table":
            name = attributes.get("table:name", f"Sheet{len(self._sheets) + 1}")
            self._current, self._row = self._sheets.setdefault(name, _Cells()), 0
            if attributes.get("table:style-name") in self._hidden_styles:
                self.hidden.add(name)
        elif tag == "office:annotation":
            self._comment_depth += 1
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def _end(self, tag: str) -> None:
        if tag.endswith("table-cell"):
            repeats = int(self._attributes.get("table:number-columns-repeated", 1))
            if (cell := _cell(self._attributes, "".join(self._text))) != "" and not self._current.refusal:
                self._store(cell, repeats)
            self._column += repeats
        elif tag == "table:table-row":
            if self._cells:
                self._current.rows.append((self._row, self._repeats, self._cells))
            self._row += self._repeats
        elif tag == "office:annotation":
            self._comment_depth -= 1

    def _store(self, cell: Cell, repeats: int) -> None:
        try:
            check_place(self._row + self._repeats - 1, self._column + repeats - 1)
        except InputError as error:
            self._current.refusal = error
            return
        self._cells.update(dict.fromkeys(range(self._column, self._column + repeats), cell))
        if sums_cells_above(self._attributes.get("table:formula", ""), self._row, self._column):
            self._current.summing_rows.add(self._row + 1)
        if (spanned := int(self._attributes.get("table:number-rows-spanned", 1))) > 1:
            self._current.merged.append((self._row, self._column, self._row + spanned - 1, self._column))


def _cell(attributes: dict[str, str], shown: str) -> Cell:
    # A formula that gives "" still has its empty paragraph.
    text, has_paragraph = clean(shown), bool(shown)
    kind, is_formula = attributes.get("office:value-type"), "table:formula" in attributes
    if attributes.get("calcext:value-type") == "error" or (is_formula and _ERROR_TEXT.fullmatch(text)):
        return ERROR
    if "office:value" in attributes:
        value = float(attributes["office:value"])
        return value if math.isfinite(value) else ERROR
    if "office:date-value" in attributes:
        return attributes["office:date-value"].removesuffix("T00:00:00")
    if "office:boolean-value" in attributes:
        return attributes["office:boolean-value"].upper()
    if parts := _DURATION.fullmatch(attributes.get("office:time-value", "")):
        seconds = sum(
            float(part or 0) * size for part, size in zip(parts.groups()[1:], (86400, 3600, 60, 1), strict=True)
        )
        return duration(-seconds if parts[1] else seconds)
    if is_formula and not text and kind != "string" and not has_paragraph:
        return NO_VALUE
    return text or clean(attributes.get("office:string-value", ""))

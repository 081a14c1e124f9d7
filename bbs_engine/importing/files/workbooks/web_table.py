"""Tables in HTML or in Excel's 2003 XML, which maintenance systems export under the name .xls."""

import re
from html.parser import HTMLParser

from ...cells.column import Cell
from ...cells.numbers import clean
from .book import Sheet, Span, check_place, sheet_of

_MARKUP = re.compile(rb"\s*<(!doctype|\?xml|html|table|head|body|meta|div|style|!--)", re.IGNORECASE)


def is_web_table(text: bytes) -> bool:
    return bool(_MARKUP.match(text[:300])) and b"<table" in text[:1_000_000].lower()


class WebBook(HTMLParser):
    """Each table is a sheet."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.hidden: set[str] = set()
        self._tables: dict[str, tuple[dict[int, dict[int, Cell]], list[Span]]] = {}
        self._rows: dict[int, dict[int, Cell]] = {}
        self._merged: list[Span] = []
        self._covered_until: dict[int, int] = {}
        self._row, self._column, self._width = -1, 0, 0
        self._text: list[str] | None = None
        self.feed(text)
        self._end_cell()
        self.names = tuple(self._tables)

    def sheet(self, name: str) -> Sheet:
        return sheet_of(*self._tables[name])

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: int(value) for name, value in attrs if value and value.isascii() and value.isdigit()}
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()
        if tag == "table":
            self._rows, self._merged, self._covered_until, self._row = {}, [], {}, -1
            self._tables[f"Table {len(self._tables) + 1}"] = (self._rows, self._merged)
        elif tag in ("tr", "row"):
            self._row, self._column = max(given.get("ss:index", 0) - 1, self._row + 1), 0
        elif tag in ("td", "th", "cell"):
            self._row, self._column = max(self._row, 0), max(given.get("ss:index", 0) - 1, self._column)
            while self._covered_until.get(self._column, -1) >= self._row:
                self._column += 1
            self._text, self._width = [], given.get("colspan", 1 + given.get("ss:mergeacross", 0))
            if (below := given.get("rowspan", 1 + given.get("ss:mergedown", 0)) - 1) > 0:
                self._covered_until[self._column] = self._row + below
                self._merged.append((self._row, self._column, self._row + below, self._column))
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self._end_cell()

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def _end_cell(self) -> None:
        if self._text is not None:
            if text := clean(" ".join("".join(self._text).split())):
                check_place(self._row, self._column)
                self._rows.setdefault(self._row, {})[self._column] = text
            self._text, self._column = None, self._column + max(self._width, 1)

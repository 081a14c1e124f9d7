"""Opening a workbook of any kind, and choosing the sheet that holds the data."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ....errors import Cancelled, InputError, Question, choose
from ....wording import quoted
from ...cells.numbers import is_number_like
from ..head import head_of
from .book import Book, Sheet
from .ods import OdsBook
from .xls import XlsBook
from .xlsx import XlsxBook

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class NoSuchSheet(InputError):
    pass


class SheetQuestion(Question):
    def __init__(self, text: str, sheets: tuple[str, ...] = ()) -> None:
        super().__init__(text, choose("sheet"))
        self.sheets = sheets


@dataclass(frozen=True)
class Chosen:
    sheet: Sheet
    name: str
    notes: tuple[str, ...]


def is_workbook(raw: bytes) -> bool:
    return raw.startswith((_ZIP, _OLE))


@contextmanager
def _blaming_the_file() -> Iterator[None]:
    try:
        yield
    except (KeyboardInterrupt, SystemExit, Cancelled, InputError):
        raise
    except MemoryError:
        raise InputError("There is not enough memory to read this workbook. Save the sheet as CSV.") from None
    except BaseException:  # the loaders raise anything on a damaged file, and calamine's panics are not Exceptions
        raise InputError(
            "The workbook cannot be read: it is damaged, protected by a password, or not a spreadsheet."
        ) from None


def open_book(raw: bytes) -> Book:
    with _blaming_the_file():
        if raw.startswith(_OLE):
            return XlsBook(raw)
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            return OdsBook(raw) if "content.xml" in archive.namelist() else XlsxBook(raw)


def choose_sheet(book: Book, wanted: str | None) -> Chosen:
    """The wanted sheet, or else the only one with numbers. Hidden sheets count only if no visible one has any."""
    if not book.names:
        raise InputError("The workbook has no sheet of cells.")
    with _blaming_the_file():
        if wanted is None and len(book.names) > 1:
            return _sheet_with_numbers(book)
        names = [name for name in book.names if wanted in (None, name)]
        names = names or [name for name in book.names if name.strip().casefold() == str(wanted).strip().casefold()]
        if not names:
            raise NoSuchSheet(f'There is no sheet "{wanted}". The sheets are {quoted(book.names, most=20)}.')
        return Chosen(book.sheet(names[0]), names[0], (f'Sheet "{names[0]}" is read.',) * (len(book.names) > 1))


def _sheet_with_numbers(book: Book) -> Chosen:
    sheets: dict[str, Sheet] = {}
    refusals: dict[str, InputError] = {}
    numbers: dict[str, int] = {}  # the rows that hold any, or the cells of a sheet that is one row
    for name in sorted(book.names, key=book.hidden.__contains__):
        if name in book.hidden and (refusals or max(numbers.values(), default=0) > 1):
            break
        try:
            sheets[name] = book.sheet(name)
        except InputError as error:
            refusals[name] = error
            continue
        rows = head_of(sheets[name].records)
        counts = [sum(c != "" and (is_number_like(c) or str(c)[:4].isdigit()) for c in row) for row in rows]
        numbers[name] = max(sum(map(bool, counts)), max(counts, default=0) - 1)
    chosen = [name for name, count in numbers.items() if count > 1]
    if len(chosen) > 1:
        text = f"The sheets {quoted(chosen)} all hold numbers. Which has the life data?"
        raise SheetQuestion(text, book.names)
    if refusals and not chosen:
        raise next(iter(refusals.values()))
    name = max(numbers, key=numbers.__getitem__)
    notes = [f'{"The hidden sheet" if name in book.hidden else "Sheet"} "{name}" is read.']
    notes += [f'Sheet "{other}" is over the limits, and was not looked at.' for other in refusals]
    return Chosen(sheets[name], name, tuple(notes))

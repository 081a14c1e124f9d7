"""The one reader, for the window and the command line: a file or pasted text in, a Table out."""

import codecs
import hashlib
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from pathlib import Path

import numpy as np

from ...errors import InputError, choose
from ...progress import checkpoint
from ...wording import counted
from ..cells.column import Column
from ..cells.numbers import DECIMALS, Evidence, choose_decimal, is_number_like, parse_column
from ..cells.vocabulary import topic
from ..files.delimiters import DELIMITERS
from ..files.encodings import to_utf8
from ..files.head import DEEPEST_HEAD, Record, head_of
from ..files.limits import check_bytes, check_shape
from ..files.text_file import TextFile
from ..files.workbooks.book import Sheet
from ..files.workbooks.opening import choose_sheet, is_workbook, open_book
from ..files.workbooks.web_table import WebBook, is_web_table
from .asides import find_asides
from .header import Header, find_header
from .table import Table, unique_names

_BULK_FROM_BYTES = 200_000
_EVIDENCE_TEXTS = 20_000


@dataclass(frozen=True)
class ImportOptions:
    """None leaves a choice to the reader. `header_row` counts from 1, with 0 for none."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None  # a key of DELIMITERS
    decimal: str | None = None  # a key of DECIMALS
    header_row: int | None = None
    usual_decimal: str | None = None  # the sign of the locale, for numbers such as 1.450 that nothing else settles


@dataclass(frozen=True)
class Reading:
    table: Table
    sheets: tuple[str, ...] = ()
    sheet: str = ""


def read_bytes(path: str | Path) -> bytes:
    try:
        check_bytes(Path(path).stat().st_size)
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror or error}.") from None


def read_file(path: str | Path, options: ImportOptions | None = None) -> Reading:
    return read_table(read_bytes(path), Path(path).name, options)


def read_table(raw: bytes, source: str, options: ImportOptions | None = None) -> Reading:
    check_bytes(len(raw))
    # Hashing lets go of the interpreter, so it costs no time beside the reading.
    with ThreadPoolExecutor(1) as beside:
        checksum = beside.submit(lambda: hashlib.sha256(raw).hexdigest())
        reading = _read(raw, options or ImportOptions())
        return replace(reading, table=replace(reading.table, source=source, checksum=checksum.result()))


def _read(raw: bytes, options: ImportOptions) -> Reading:
    decimal = DECIMALS[options.decimal] if options.decimal else None
    text, note = (b"", "") if is_workbook(raw) else to_utf8(raw, options.encoding)
    text, notes = text.removeprefix(codecs.BOM_UTF8), [note] if note else []
    sheet, name, sheets = Sheet([]), "", tuple[str, ...]()
    if is_workbook(raw) or is_web_table(text):
        book = open_book(raw) if is_workbook(raw) else WebBook(text.decode())
        chosen = choose_sheet(book, options.sheet)
        sheet, name, sheets = chosen.sheet, chosen.name, book.names
        if len(sheet.records) == 1 and options.header_row is None and _is_bare_list(sheet.records, "\t"):
            sheet = Sheet([[cell] for cell in sheet.records[0]])
        header_row = options.header_row
        if header_row and sheet.row_numbers is not None and header_row <= sheet.row_numbers[-1]:
            header_row = int(np.searchsorted(sheet.row_numbers, header_row, "right"))
        header, delimiter = _find_header(head_of(sheet.records), header_row), ""
        columns = _columns(sheet.records[header.first_data :])
        notes += chosen.notes
    else:
        file = TextFile(text, DELIMITERS[options.delimiter] if options.delimiter else None, decimal)
        header, columns, bulk_decimal = _text_columns(file, options, decimal)
        delimiter, decimal = file.delimiter, decimal or bulk_decimal
    columns = _with_numbers(columns, delimiter, decimal, options.usual_decimal, notes)
    table = _assemble(columns, header, notes, sheet)
    title = " · ".join(filter(None, [name, *header.titles[:10]]))[:400]
    return Reading(replace(table, title=title), sheets, name)


def _find_header(head: Sequence[Record], header_row: int | None) -> Header:
    if not any(cell != "" for record in head for cell in record):
        raise InputError(
            "The file is empty." if len(head) < DEEPEST_HEAD else f"The first {len(head):,} rows are empty."
        )
    if header_row is not None and not 0 <= header_row <= len(head):
        raise InputError(f"The header cannot be in row {header_row}: choose from 0 (none) to {len(head)}.")
    check_shape(len(head), max(map(len, head)))
    return find_header(head, header_row)


def _columns(records: Iterable[Record]) -> list[Column]:
    rows, widest = [], 0
    for record in records:
        rows.append(record)
        if len(record) > widest or not len(rows) % 20_000:
            widest = max(widest, len(record))
            check_shape(len(rows), widest)
            checkpoint()
    check_shape(len(rows), widest)
    return [Column.of("", cells) for cells in zip_longest(*rows, fillvalue="")]


def _text_columns(
    text: TextFile, options: ImportOptions, decimal: str | None
) -> tuple[Header, list[Column], str | None]:
    head = text.head
    if _is_bare_list(head, text.delimiter) and options.header_row is None:
        cells = [cell for record in text.records() for cell in record if cell]
        check_shape(len(cells), 1)
        return Header([], 0, []), [Column.of("", cells)], None
    header = _find_header(head, options.header_row)
    body = [record for record in head[header.first_data :] if any(record)]
    if (
        text.delimiter == " "
        and body
        and len(header.names) > max(map(len, body)) > 0
        and len({len(record) for record in body}) == 1
    ):
        header = Header([], header.first_data, [*header.titles, " ".join(header.names)])  # they match no columns
    if len(body) > 1 and header.names and _has_row_names(body, len(header.names), text.delimiter):
        header = replace(header, names=["Row", *header.names])
    columns, sure_decimal = None, None
    if len(text.data) > _BULK_FROM_BYTES and body and text.delimiter != " ":
        width = max(len(header.names), *map(len, body))
        samples = [[record[i] for record in body if i < len(record) and record[i]] for i in range(width)]
        sure_decimal = decimal or Evidence.of(cell for cells in samples for cell in cells).verdict
        sign = sure_decimal or "."
        plain_number = re.compile(
            rf"[+-]?\d+({re.escape(sign)}\d*)?([eE][+-]?\d+)?" if sure_decimal or text.delimiter == "," else r"\d"
        )
        check_shape(text.line_count, width)
        plain = [
            not _may_be_labels(cells)
            and (all(map(plain_number.fullmatch, cells)) or (b"." not in text.data and all(map(str.isdigit, cells))))
            for cells in samples
        ]
        if sign != text.delimiter:
            columns = text.columns_in_bulk(header.first_data, width, plain, sign)
    if columns is None:
        columns, sure_decimal = _columns(islice(text.records(), header.first_data, None)), None
    _check_overflow(columns, header, text.delimiter)
    return header, columns, sure_decimal


def _may_be_labels(cells: list[str]) -> bool:
    """Numbers that recur may name groups, and then their spelling must not be lost."""
    distinct = set(cells)
    return not distinct <= {"0", "1"} and (5 * len(distinct) < len(cells) or any(re.match(r"0\d", c) for c in distinct))


def _has_row_names(body: Sequence[Record], headers: int, delimiter: str) -> bool:
    """R and pandas leave the row names without a header."""
    names = [str(record[0]) for record in body]
    if any(len(record) != headers + 1 for record in body) or len(set(names)) < len(names):
        return False
    if not any(map(is_number_like, names)):
        return True
    steps = (
        set(np.diff([int(name) for name in names])) if all(name.isascii() and name.isdigit() for name in names) else {0}
    )
    # Rows may have been filtered out, but between commas a rising number could be the thousands of a time.
    return (steps == {1} and names[0] in ("0", "1")) or (delimiter == " " and headers > 1 and min(steps) > 0)


def _is_bare_list(head: Sequence[Record], delimiter: str) -> bool:
    """Numbers on one line, or wrapped over lines like prose."""
    rows = [[cell for cell in record if cell != ""] for record in head if any(record)]
    if not rows or not all(is_number_like(cell) for row in rows for cell in row):
        return False
    lengths = [len(row) for row in rows]
    return len(rows) == 1 or (
        delimiter in " ,"
        and lengths[0] >= 5
        and len(set(lengths)) > 1
        and not any("" in record[:-1] for record in head)
    )


def _check_overflow(columns: list[Column], header: Header, delimiter: str) -> None:
    """A number beyond the last header means that the row was split in the wrong places."""
    for column in columns[len(header.names) :] if header.names else []:
        stray = ~np.isnan(column.numbers) | column.by_label(
            lambda label: bool(label) and ((delimiter == "," and len(label) < 2) or is_number_like(label)), False
        )
        split = stray | (
            ~column.is_blank
            & columns[len(header.names) - 1].by_label(is_number_like, False)
            & (delimiter == ",")
            & _is_wordy(columns[len(header.names) - 1])
        )
        if split.any():
            raise InputError(
                f"Row {header.first_data + 1 + split.argmax()} has more cells than the header. "
                "If its numbers contain the delimiter, as 1,234 does, put them in quotation marks or remove it.",
                remedies=[choose("delimiter"), choose("header_row")],
            )


def _is_wordy(column: Column) -> bool:
    return not all(map(is_number_like, column.labels))


def _with_numbers(
    columns: list[Column], delimiter: str, decimal: str | None, usual_decimal: str | None, notes: list[str]
) -> list[Column]:
    """The columns with their texts read as numbers. Judgements about the decimal sign are added to `notes`."""
    evidence = [Evidence.of(column.labels[:_EVIDENCE_TEXTS]) for column in columns]
    verdicts = {each.verdict for each in evidence} - {None}
    elsewhere = verdicts.pop() if len(verdicts) == 1 else None
    signs = [
        (decimal, "") if decimal else choose_decimal(each, elsewhere, delimiter, usual_decimal) for each in evidence
    ]
    notes += [note for _, note in signs if note]
    return [parse_column(column, sign) for column, (sign, _) in zip(columns, signs, strict=True)]


def _assemble(columns: list[Column], header: Header, notes: list[str], sheet: Sheet) -> Table:
    blank = Column.of("", [""] * (len(columns[0].numbers) if columns and len(columns) < len(header.names) else 0))
    named = [(column or blank, name or "") for column, name in zip_longest(columns, header.names)]
    named = [(column, name) for column, name in named if name or not column.is_blank.all()]
    filled = ~np.logical_and.reduce([column.is_blank for column, _ in named]) if named else np.zeros(0, bool)
    if not filled.any():
        raise InputError("The file has no data: there is nothing below its header.")
    places, names = np.flatnonzero(filled), unique_names(name for _, name in named)
    keep = slice(None) if len(places) == len(filled) else places
    kept = tuple(replace(column.select(keep), name=name) for (column, _), name in zip(named, names, strict=True))
    if len(names) == 1 and header.names and not topic(names[0]) and any(map(is_number_like, names[0].split())):
        notes.append(f'"{names[0]}" is read as the header, not as a time.')
    if header.titles:
        notes.append(f"{counted(len(header.titles), 'row')} of titles or notes above the table skipped.")
    numbers = sheet.row_numbers
    rows = places + (header.first_data + 1) if numbers is None else numbers[places + header.first_data]
    above = header.first_data if numbers is None or not header.first_data else numbers[header.first_data - 1]
    if empty := rows[-1] - above - len(rows):
        notes.append(f"{counted(empty, 'empty row')} skipped.")
    asides, left_out = find_asides(kept, rows, sheet.summing_rows), np.zeros(len(rows), bool)
    left_out[list(asides)] = True
    reasons = {int(rows[index]): why for index, why in asides.items()}
    return Table(kept, rows, left_out, notes=tuple(dict.fromkeys(notes)), reasons=reasons)

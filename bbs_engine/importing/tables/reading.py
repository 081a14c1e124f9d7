"""The one reader, for the window and the command line: a file or pasted text in, a Table out."""

import codecs
import hashlib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Array
from ...progress import checkpoint
from ...wording import counted
from ..cells.column import Column
from ..cells.numbers import DECIMALS, Evidence, choose_decimal, is_number_like, parse_column
from ..cells.vocabulary import topic
from ..files.encodings import to_utf8
from ..files.limits import check_bytes, check_shape
from ..files.text_file import DELIMITERS, TextFile
from ..files.workbooks.opening import choose_sheet, is_workbook, open_book
from ..files.workbooks.web_table import WebBook, is_web_table
from .header import HEAD_ROWS, Layout, Record, find_asides, find_layout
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
    options = options or ImportOptions()
    check_bytes(len(raw))
    decimal = DECIMALS[options.decimal] if options.decimal else None
    text, note = (b"", "") if is_workbook(raw) else to_utf8(raw, options.encoding)
    text, notes = text.removeprefix(codecs.BOM_UTF8), [note] if note else []
    sheet, sheets, row_numbers = "", tuple[str, ...](), None
    if is_workbook(raw) or is_web_table(text):
        book = open_book(raw) if is_workbook(raw) else WebBook(text.decode())
        chosen = choose_sheet(book, options.sheet)
        records, row_numbers, sheet, sheets = chosen.sheet.records, chosen.sheet.row_numbers, chosen.name, book.names
        if len(records) == 1 and options.header_row is None and _is_bare_list(records, "\t"):
            records, row_numbers = [[cell] for cell in records[0]], None
        layout, delimiter = _layout(records[:HEAD_ROWS], options, records), ""
        columns = _columns(records[layout.first_data :])
        notes += chosen.notes
    else:
        file = TextFile(text, DELIMITERS[options.delimiter] if options.delimiter else None, decimal)
        layout, columns, bulk_decimal = _text_columns(file, options, decimal)
        delimiter, decimal = file.delimiter, decimal or bulk_decimal
    table = _assemble(columns, layout, delimiter, decimal, notes, row_numbers)
    return Reading(replace(table, source=source, checksum=hashlib.sha256(raw).hexdigest()), sheets, sheet)


def _layout(head: Sequence[Record], options: ImportOptions, everything: Sequence[Record]) -> Layout:
    if not any(cell != "" for record in everything for cell in record):
        raise InputError("The file is empty.")
    if options.header_row is not None and not 0 <= options.header_row <= len(head):
        raise InputError(f"The header cannot be in row {options.header_row}: choose from 0 (none) to {len(head)}.")
    check_shape(len(head), max(map(len, head)))
    return find_layout(head, options.header_row)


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
) -> tuple[Layout, list[Column], str | None]:
    head = text.head
    if _is_bare_list(head, text.delimiter) and options.header_row is None:
        cells = [cell for record in text.records() for cell in record if cell]
        check_shape(len(cells), 1)
        return Layout([], 0, 0), [Column.of("", cells)], None
    layout = _layout(head, options, head if len(head) < HEAD_ROWS else [["…"]])
    body = [record for record in head[layout.first_data :] if any(record)]
    if (
        text.delimiter == " "
        and body
        and len(layout.names) > max(map(len, body)) > 0
        and len({len(record) for record in body}) == 1
    ):
        layout = Layout([], layout.first_data, layout.skipped + 1)  # words that cannot be matched to columns
    if len(body) > 1 and layout.names and _has_row_names(body, len(layout.names), text.delimiter):
        layout = replace(layout, names=["Row", *layout.names])
    columns, sure_decimal = None, None
    if len(text.data) > _BULK_FROM_BYTES and body and text.delimiter != " ":
        width = max(len(layout.names), *map(len, body))
        samples = [[record[i] for record in body if i < len(record) and record[i]] for i in range(width)]
        sure_decimal = decimal or Evidence.of(cell for cells in samples for cell in cells).verdict
        sign = sure_decimal or "."
        plain_number = re.compile(
            rf"[+-]?\d+({re.escape(sign)}\d*)?([eE][+-]?\d+)?" if sure_decimal or text.delimiter == "," else r"\d"
        )
        check_shape(text.line_count, width)
        plain = [
            all(map(plain_number.fullmatch, cells)) or (b"." not in text.data and all(map(str.isdigit, cells)))
            for cells in samples
        ]
        if sign != text.delimiter:
            columns = text.columns_in_bulk(layout.first_data, width, plain, sign)
    if columns is None:
        columns, sure_decimal = _columns(islice(text.records(), layout.first_data, None)), None
    _check_overflow(columns, layout, text.delimiter)
    return layout, columns, sure_decimal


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


def _check_overflow(columns: list[Column], layout: Layout, delimiter: str) -> None:
    """A number beyond the last header means that the row was split in the wrong places."""
    for column in columns[len(layout.names) :] if layout.names else []:
        stray = ~np.isnan(column.numbers) | column.by_label(
            lambda label: bool(label) and ((delimiter == "," and len(label) < 2) or is_number_like(label)), False
        )
        split = stray | (
            ~column.is_blank
            & columns[len(layout.names) - 1].by_label(is_number_like, False)
            & (delimiter == ",")
            & _is_wordy(columns[len(layout.names) - 1])
        )
        if split.any():
            raise InputError(
                f"Row {layout.first_data + 1 + split.argmax()} has more cells than the header. "
                "If its numbers contain the delimiter, as 1,234 does, put them in quotation marks or remove it."
            )


def _is_wordy(column: Column) -> bool:
    return not all(map(is_number_like, column.labels))


def _assemble(
    columns: list[Column],
    layout: Layout,
    delimiter: str,
    decimal: str | None,
    notes: list[str],
    row_numbers: Array | None,
) -> Table:
    evidence = [Evidence.of(column.labels[:_EVIDENCE_TEXTS]) for column in columns]
    verdicts = {found.verdict for found in evidence} - {None}
    elsewhere = verdicts.pop() if len(verdicts) == 1 else None
    blank = Column.of("", [""] * (len(columns[0].numbers) if columns and len(columns) < len(layout.names) else 0))
    parsed, names = [], []
    for column, found, name in zip_longest(columns, evidence, layout.names):
        sign, note = (decimal, "") if decimal or not found else choose_decimal(found, elsewhere, delimiter)
        column = parse_column(column or blank, sign)
        if name or not column.is_blank.all():
            parsed.append(column)
            names.append(name or "")
            notes += [note] if note else []
    filled = ~np.logical_and.reduce([column.is_blank for column in parsed]) if parsed else np.zeros(0, bool)
    if not filled.any():
        raise InputError("The file has no data: there is nothing below its header.")
    rows = np.flatnonzero(filled)
    keep = slice(None) if len(rows) == len(filled) else rows
    parsed = [replace(column.select(keep), name=name) for column, name in zip(parsed, unique_names(names), strict=True)]
    if len(names) == 1 and not topic(names[0]) and any(map(is_number_like, names[0].split())):
        notes.append(f'"{names[0]}" is read as the header, not as a time.')
    if layout.skipped:
        notes.append(f"{counted(layout.skipped, 'row')} of titles or notes above the table skipped.")
    rows = rows + layout.first_data + 1 if row_numbers is None else row_numbers[rows + layout.first_data]
    if empty := rows[-1] - layout.first_data - len(rows):
        notes.append(f"{counted(empty, 'empty row')} skipped.")
    left_out = np.zeros(len(rows), bool)
    for index, why in sorted(find_asides(parsed, rows).items()):
        left_out[index] = True
        notes += [f"Row {rows[index]} is left out as {why}."] if left_out.sum() <= 8 else []
    return Table(tuple(parsed), rows, left_out, notes=tuple(dict.fromkeys(notes)))

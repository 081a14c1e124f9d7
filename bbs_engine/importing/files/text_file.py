"""From a text file to records."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Iterator

import numpy as np

from ...errors import InputError, choose
from ..cells.column import Column
from ..cells.numbers import clean, is_number_like
from .delimiters import find_delimiter, split_at_spaces
from .head import DEEPEST_HEAD, head_of
from .limits import MOST_COLUMNS, check_shape

_RULED_LINE = re.compile(r"[ \t|+:]*[-=_─═]{3}[-=_─═ \t|+:]*\s*")
_HEAD_BYTES, _LONGEST_LINE = 4_000_000, 20_000


class TextFile:
    def __init__(self, data: bytes, delimiter: str | None, decimal: str | None) -> None:
        """`data` is UTF-8."""
        data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a\0")
        if b"\0" in data or len(re.findall(rb"[\x01-\x08\x0e-\x1a]", data[:4000])) > 8:
            raise InputError("This is not a text file or a workbook. Save the data as CSV or xlsx.")
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        self.line_count = int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
        check_shape(self.line_count, 1)
        if declared := re.match(rb'"?sep=(.)"?[,;\t ]*\n', data[:200], re.IGNORECASE):
            delimiter, data = delimiter or declared[1].decode("latin-1"), data[declared.end() - 1 :]
        self.data = data
        everything = (line.decode(errors="replace") for line in io.BytesIO(data[:_HEAD_BYTES]))
        lines = [line for (line,) in head_of([line] for line in everything if line.strip(" \t\n,;|"))]
        for line in lines:
            # Counting is quick, and parsing a million columns only to refuse them is not.
            if len(line) > MOST_COLUMNS and len(lines) > 1:
                check_shape(1, max(line.count(sign) for sign in delimiter or ",;\t|") + 1 - line.count('"'))
        lines = [line.rstrip("\n")[:_LONGEST_LINE] for line in lines if not _RULED_LINE.fullmatch(line)]
        self.delimiter = delimiter or find_delimiter(lines, decimal)
        self._line_after: list[int] = []
        self.head = head_of(self.records())

    def records(self) -> Iterator[list[str]]:
        lines = ("\n" if _RULED_LINE.fullmatch(text := line.decode()) else text for line in io.BytesIO(self.data))
        if self.delimiter == " ":
            yield from (split_at_spaces(line) for line in lines)
            return
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        self._line_after, line = [], 0
        try:
            for record in reader:
                # A quote that is never closed would swallow the rows after it.
                if reader.line_num - line > 1 and any(self._holds_rows(field) for field in record):
                    raise InputError(
                        f'Row {line + 1}: a quotation mark (") is not closed, so it takes in the rows below.'
                    )
                line = reader.line_num
                if len(self._line_after) < DEEPEST_HEAD:
                    self._line_after.append(line)
                yield [clean(field) for field in record]
        except (csv.Error, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(
                f"Row {line + 1} cannot be read: {error}. Check its quotation marks.", remedies=[choose("delimiter")]
            ) from None

    def _holds_rows(self, field: str) -> bool:
        later = field.split("\n")[1:]
        return bool(later) and (
            (field.endswith("\n") and self.data.count(b'"') % 2 == 1)
            or any(self.delimiter in line and is_number_like(line.split(self.delimiter)[0].strip()) for line in later)
        )

    def _is_wordy(self, first: int, column: int) -> bool:
        """Only such a column is safe as categories, which pandas turns into numbers where it can."""
        cells = [record[column] for record in self.head[first:] if column < len(record) and record[column]]
        return 2 * sum(cell.isalpha() and cell.casefold() not in ("true", "false") for cell in cells) > len(cells)

    def columns_in_bulk(self, first: int, width: int, plain: list[bool], decimal: str) -> list[Column] | None:
        """The records from `first` on, through pandas' C parser. `plain` columns may be converted to numbers there.

        None where the file is too irregular for it.
        """
        import pandas as pd  # late, since it doubles the time to a window

        stream = io.BytesIO(self.data)
        for _ in range(self._line_after[first - 1] if first else 0):
            stream.readline()
        try:
            # Reading in chunks is quicker. A column with text in only some of them is sorted out below.
            warnings.filterwarnings("ignore", category=pd.errors.DtypeWarning)
            frame = pd.read_csv(
                stream,
                sep=self.delimiter,
                header=None,
                names=range(width),
                dtype={i: "category" if self._is_wordy(first, i) else object for i in range(width) if not plain[i]},
                decimal=decimal,
                skipinitialspace=True,
                skip_blank_lines=False,
                keep_default_na=False,
                na_values=[""],
            )
        except (ValueError, TypeError):
            return None
        if not isinstance(frame.index, pd.RangeIndex) or frame.index.start != 0 or frame.index.step != 1:
            return None
        columns = []
        for _, series in frame.items():
            if series.dtype.kind in "iuf" and not np.isinf(numbers := series.to_numpy(dtype=float)).any():
                columns.append(Column.of_numbers("", numbers))
                continue
            codes, labels = (
                (series.cat.codes.to_numpy(), series.cat.categories)
                if series.dtype == "category"
                else pd.factorize(series)
            )
            texts = [
                str(label).replace(".", decimal) if isinstance(label, float) else clean(str(label)) for label in labels
            ]
            if any(self._holds_rows(text) for text in texts if "\n" in text):
                return None
            columns.append(Column("", np.full(len(codes), np.nan), codes.astype(np.int32), tuple(texts)))
        return columns

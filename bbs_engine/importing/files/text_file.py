"""From a text file to records: line ends and the delimiter."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...errors import InputError
from ..cells.column import Column
from ..cells.dates import is_date
from ..cells.numbers import clean, is_number_like
from ..tables.header import HEAD_ROWS, RULE
from .limits import MOST_COLUMNS, check_shape

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|", "none": "\x1f"}
_SPACED_FIELD = re.compile(r'"([^"]*)"|((?:[<>]=? )?\S+(?: [\[(][^\])]*[\])]| \+(?!\S))?)')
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
        lines = [line.decode(errors="replace") for line in islice(io.BytesIO(data[:_HEAD_BYTES]), HEAD_ROWS)]
        for line in lines:
            # Counting is quick, and parsing a million columns only to refuse them is not.
            if len(line) > MOST_COLUMNS and len(lines) > 1:
                check_shape(1, max(line.count(sign) for sign in delimiter or ",;\t|") + 1 - line.count('"'))
        lines = [line.rstrip("\n")[:_LONGEST_LINE] for line in lines if line.strip() and not RULE.fullmatch(line)]
        self.delimiter = delimiter or _find_delimiter(lines, decimal)
        self._line_after: list[int] = []
        self.head = list(islice(self.records(), HEAD_ROWS))

    def records(self) -> Iterator[list[str]]:
        lines = ("\n" if RULE.fullmatch(text := line.decode()) else text for line in io.BytesIO(self.data))
        if self.delimiter == " ":
            self._line_after = list(range(1, HEAD_ROWS + 1))
            yield from (_split_at_spaces(line) for line in lines)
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
                if len(self._line_after) < HEAD_ROWS:
                    self._line_after.append(line)
                yield [clean(field) for field in record]
        except (csv.Error, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"Row {line + 1} cannot be read: {error}. Check its quotation marks.") from None

    def _holds_rows(self, field: str) -> bool:
        later = field.split("\n")[1:]
        return bool(later) and (
            (field.endswith("\n") and self.data.count(b'"') % 2 == 1)
            or any(self.delimiter in line and is_number_like(line.split(self.delimiter)[0].strip()) for line in later)
        )

    def columns_in_bulk(self, first: int, width: int, plain: list[bool], decimal: str) -> list[Column] | None:
        """The records from `first` on, through pandas' C parser. `plain` columns may be converted to numbers there.

        None where the file is too irregular for it.
        """
        import pandas as pd  # late, since it doubles the time to a window

        stream = io.BytesIO(self.data)
        for _ in range(self._line_after[first - 1] if first else 0):
            stream.readline()
        try:
            frame = pd.read_csv(
                stream,
                sep=r"\s+" if self.delimiter == " " else self.delimiter,
                header=None,
                names=range(width),
                dtype={i: "category" for i in range(width) if not plain[i]},
                decimal=decimal,
                skipinitialspace=True,
                skip_blank_lines=False,
                keep_default_na=False,
                na_values=[""],
                low_memory=False,
            )
        except ValueError:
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


def _split_at_spaces(line: str) -> list[str]:
    line = line.replace("\t", "  ").strip()
    wide = re.split(r" {2,}", line)
    # Headers and status words with spaces in them stay whole where wider gaps set the columns apart.
    if len(wide) > 1 and '"' not in line and not any(" " in field and re.search(r"\d", field) for field in wide):
        return [clean(field) for field in wide]
    line = re.sub(r"(?i)\b(run|left|right|interval|not|still) (out|censored|failed|running)\b", r"\1-\2", line)
    return [clean(quoted or bare) for quoted, bare in _SPACED_FIELD.findall(line)]


def _find_delimiter(lines: list[str], decimal: str | None) -> str:
    unquoted = [re.sub(r'"[^"]*"', lambda match: "0" if re.search(r"\d", match[0]) else "x", line) for line in lines]
    numeric = [line for line in unquoted if re.search(r"(?<![^\W\d])\d", line)] or unquoted
    body = numeric[len(numeric) // 4 :]
    header = (
        next((line for line in reversed(unquoted[: unquoted.index(body[0])]) if not re.search(r"\d", line)), "")
        if body
        else ""
    )

    def parts(sign: str) -> bool:
        share = sum(sign in line for line in body) / max(len(body), 1)
        return share > 0.6 or (share > 0 and sign in header)

    for sign in "\t;|":
        padding = sign == "\t" and "," in header and all(not re.search(r"[^,;\s]\t+[^,;\s]", line) for line in body)
        if parts(sign) and not padding:
            return sign
    if parts(",") and ("," in header or not _commas_are_in_numbers(body, bool(header), decimal)):
        return ","
    fields = [line.split() for line in body]
    spaced = [len(row) > 1 and not is_date(" ".join(row)) and not _is_one_time(row, header) for row in fields]
    if sum(spaced) <= 0.6 * len(body):
        return DELIMITERS["none"]
    grouped = all(is_number_like(clean(line)) for line in body) and len(body) > 1
    uneven = len(Counter(map(len, fields))) > 1 or any(re.search(r"\s0\d\d|[\u00a0\u202f]", line) for line in body)
    return DELIMITERS["none"] if grouped and (uneven or len(_split_at_spaces(header)) == 1) else " "


def _is_one_time(words: list[str], header: str) -> bool:
    """Such as "> 500", or "410 h" and "0 - 100" under a single heading."""
    text = " ".join(words)
    if re.fullmatch(r"[<>]=? \S+|\S+ \+", text):
        return True
    is_single = len(_split_at_spaces(header)) <= 1
    return is_single and is_number_like(text) and not all(map(is_number_like, words)) and words[-1] not in "FSC"


def _commas_are_in_numbers(body: list[str], has_header: bool, decimal: str | None) -> bool:
    words = [word for line in body for word in line.split() if "," in word]
    if len(body) < 2 or not all(is_number_like(clean(word)) and not word.endswith(",") for word in words):
        return False
    if decimal == "," or len(words) < len(body) or any(len(line.split()) > 1 for line in body):
        return True
    endings = {word.rsplit(",", 1)[1] for word in words}
    if endings <= {"0", "1"} or endings <= {"1", "2"}:
        return False
    return has_header or any(re.fullmatch(r"0\d+", ending) for ending in endings)

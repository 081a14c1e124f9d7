"""Choosing the delimiter: each splits the first lines, and the one that gives the most regular table wins.

The idea is that of van den Burg, Nazábal and Sutton (2019). Their library, CleverCSV, knows neither columns that are
aligned with spaces nor a single column with decimal commas, and those are the hard cases in life data.
"""

import csv
import re
from collections import Counter
from functools import lru_cache
from statistics import fmean

from ..cells.dates import is_date
from ..cells.numbers import clean, is_number_like
from ..cells.vocabulary import is_unit

# In order of preference, for equal scores.
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " ", "none": "\x1f"}
_SPACE, _NONE = DELIMITERS["space"], DELIMITERS["none"]
_SPACED_FIELD = re.compile(r'"([^"]*)"|((?:[<>]=? )?\S+(?: [\[(][^\])]*[\])]| \+(?!\S))?)')
_UNBROKEN_SPACE = re.compile(r"(?<=\d)[\u00a0\u202f](?=\d{3})")
_JUDGED_LINES, _JUDGED_CELLS = 60, 40
_DISAGREEING_HEADER = 0.2


def split_at_spaces(line: str) -> list[str]:
    line = _UNBROKEN_SPACE.sub("'", line).replace("\t", "  ").strip()
    wide = re.split(r" {2,}", line)
    # Headers and status words with spaces in them stay whole where wider gaps set the columns apart.
    if len(wide) > 1 and '"' not in line and not any(" " in field and re.search(r"\d", field) for field in wide):
        return [clean(field) for field in wide]
    line = re.sub(r"(?i)\b(run|left|right|interval|not|still) (out|censored|failed|running)\b", r"\1-\2", line)
    return [clean(quoted or bare) for quoted, bare in _SPACED_FIELD.findall(line)]


def find_delimiter(lines: list[str], decimal: str | None) -> str:
    """`lines` are the first that are not empty. `decimal` is the decimal sign, if the user has named it."""
    with_numbers = [place for place, line in enumerate(lines) if re.search(r"(?<![^\W\d])\d", line)]
    places = with_numbers[len(with_numbers) // 4 :] or list(range(len(lines)))
    if not places:
        return _NONE
    header = next((line for line in reversed(lines[: places[0]]) if not re.search(r"\d", line)), "")
    body = [lines[place] for place in places[:: max(len(places) // _JUDGED_LINES, 1)]]
    present = [sign for sign in DELIMITERS.values() if sign == _NONE or any(sign in line for line in lines)]
    return max(present, key=lambda sign: round(_score(sign, header, body) - 0.1 * (sign == decimal), 6))


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == _SPACE:
        return split_at_spaces(line)
    try:
        return [clean(field) for field in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
    except csv.Error:
        return [line]


def _score(delimiter: str, header: str, body: list[str]) -> float:
    """From 0 to 1: how far the rows agree in width and their cells are single values, less if the header disagrees."""
    rows, named = [_split(line, delimiter) or [""] for line in body], len(_split(header, delimiter))
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    if delimiter != _NONE and max(map(len, rows)) == 1:
        return -1.0

    def agreement(row: list[str]) -> float:
        # A row may end early, as the shorter of two lists does.
        return 1.0 if len(row) in (usual, named) else 0.9 if len(row) < named else 0.5

    quoted = {text for line in body for text in re.findall(r'"([^"]*)"', line)}
    score = fmean(
        agreement(row) * fmean(1.0 if cell in quoted else _wholeness(cell, delimiter) for cell in row[:_JUDGED_CELLS])
        for row in rows
    )
    if delimiter == _NONE:
        # In 120,1 and 340,0 the last digit is a status code, and not a decimal.
        endings = {line.strip().rpartition(",")[2] for line in body}
        is_split = re.search(r"[,;|]|\S\t+\S", header) or endings <= {"0", "1"} or endings <= {"1", "2"}
        return score - 1.5 * _DISAGREEING_HEADER * bool(is_split and re.search(r"[,;|\t]", "".join(body)))
    return score - _DISAGREEING_HEADER * (named == 1)


@lru_cache(maxsize=4096)
def _wholeness(cell: str, delimiter: str) -> float:
    """1 for a cell that is one value; less for a fragment of one, or for several run together."""
    if cell.endswith((",", ";")) and len(cell) < 30:
        return 0.0
    if re.fullmatch(r"0\d+", cell):
        return 0.9  # perhaps the decimals or the thousands of the number before it
    if delimiter == _SPACE and (is_unit(cell) or cell in ("-", "to") or re.fullmatch(r"\d\d?:\d\d(:\d\d)?", cell)):
        return 1.0 if cell in ("S", "D", "H", "Y") else 0.8
    if "\t" not in cell and (is_number_like(cell) or is_date(cell)):
        return 1.0
    pieces = [piece.strip(' "') for piece in re.split(r"[,;|\t]", cell)]
    if len(pieces) > 1 and any(piece and is_number_like(piece) for piece in pieces):
        return 0.1
    words = cell.split()
    numbers = sum(map(is_number_like, words[:20]))
    # A remark may well hold a number. A whole line that does is a row, and so is "5 F" after a decimal comma.
    if not numbers or (delimiter != _NONE and not is_number_like(words[0])):
        return 1.0
    return 0.2 if delimiter == _NONE or numbers == len(words) else 0.8 if delimiter == "," else 1.0

"""Numbers as people write them: decimal commas, thousands separators, exponents and censoring marks."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .table import Cell, Column, spell

DECIMALS = {"point": ".", "comma": ","}


def _number_pattern(decimal: str) -> re.Pattern[str]:
    point, group = re.escape(decimal), "[ '’" + ("," if decimal == "." else ".") + "]"
    whole = rf"(?:[1-9]\d{{0,2}}(?:{group}\d\d)*(?:{group}\d{{3}})+|\d+)"
    return re.compile(rf"[+-]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d{{1,3}})?", re.ASCII)


_NUMBERS = {decimal: _number_pattern(decimal) for decimal in ".,"}
_TO_PLAIN = {".": str.maketrans("", "", " '’,"), ",": str.maketrans(",", ".", " '’.")}
_MARKED = re.compile(r"(>=|<=|[<>≥≤])\s*(.+)|(.+?)\s*(\+)")
_MISSING = {"", "*", "na", "n/a", "n.a.", "nan", "#n/a", "null", "none", "-", "–", "—", "."}
_INFINITE = {"inf", "+inf", "infinity", "+infinity", "∞", "+∞"}


def clean(text: str) -> str:
    if not text.isascii():
        text = text.replace("\ufeff", "").replace("\u200b", "")
        plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
        # Full-width digits and no-break spaces are mended in numbers only; NFKC would also turn 10³ into 103.
        if re.fullmatch(r"[\d\s.,+\-<>eE]+", plain) and not any(unicodedata.category(char) == "No" for char in text):
            return plain
    return text.strip()


def _split_mark(text: str) -> tuple[str, str]:
    marked = _MARKED.fullmatch(text) if len(text) < 80 else None
    if not marked:
        return "", text
    return "<" if marked[1] in ("<", "<=", "≤") else ">", marked[2] or marked[3]


def _number(text: str, decimal: str) -> float | None:
    if len(text) > 400 or not _NUMBERS[decimal].fullmatch(text):
        return None
    value = float(text.translate(_TO_PLAIN[decimal]))
    return value if math.isfinite(value) else None


def _readings(text: str) -> tuple[float | None, float | None]:
    """The value with a decimal point, and with a decimal comma."""
    digits = _split_mark(text.removeprefix("'"))[1]
    return _number(digits, "."), _number(digits, ",")


def is_number_like(cell: Cell) -> bool:
    return not isinstance(cell, str) or _readings(cell) != (None, None)


def is_ambiguous(text: str) -> bool:
    """Like 1,234: a different number under each convention."""
    point, comma = _readings(text)
    return None not in (point, comma) and point != comma


def is_missing(text: str) -> bool:
    return text.casefold() in _MISSING


def is_infinite(text: str) -> bool:
    return text.casefold() in _INFINITE


def parse_cell(text: str, decimal: str | None) -> Cell:
    """A number where it is one. A marked number is respelled with a decimal point.

    None leaves the ambiguous as text.
    """
    point, comma = _readings(text)
    if decimal is None and is_ambiguous(text):
        return text
    value = comma if decimal == "," or (decimal is None and point is None) else point
    if value is None:
        return text
    mark = _split_mark(text.removeprefix("'"))[0]
    if not mark:
        return value
    digits = f"{value:.4f}" if is_ambiguous(spell(value)) else spell(value)
    return f"{digits}+" if text.endswith("+") else f"{mark}{digits}"


def marked_number(text: str) -> tuple[str, float]:
    """("<" or ">", the time) for a cell that `parse_cell` respelled; ("", NaN) for any other text."""
    mark, digits = _split_mark(text)
    value = _number(digits, ".") if mark and "," not in digits and not is_ambiguous(digits) else None
    return ("", math.nan) if value is None else (mark, value)


@dataclass(frozen=True)
class Evidence:
    """How many texts can be read only with a decimal point or only with a comma, and those that can be either."""

    point: int
    comma: int
    ambiguous: tuple[str, ...]
    small_wholes: int
    large_wholes: int

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Evidence":
        only_point = only_comma = small = large = 0
        ambiguous = []
        for text in texts:
            point, comma = _readings(text)
            if point is None or comma is None:
                only_point += point is not None
                only_comma += comma is not None
            elif point != comma:
                ambiguous.append(text)
            else:
                small += 10 <= point < 1000
                large += point >= 1000
        return cls(only_point, only_comma, tuple(ambiguous), small, large)

    @property
    def verdict(self) -> str | None:
        return None if self.point == self.comma == 0 else "." if self.point >= self.comma else ","


def choose_decimal(own: Evidence, elsewhere: str | None, delimiter: str) -> tuple[str | None, str]:
    """The decimal sign of one column, or None if the user must say, and a note where it was a judgement."""
    if own.verdict or not own.ambiguous:
        return own.verdict or elsewhere or ".", ""
    example = own.ambiguous[0]
    sign = "," if "," in example else "."
    if elsewhere:
        decimal = elsewhere
    elif own.large_wholes:
        decimal = sign  # thousands are not grouped in this column
    elif delimiter == ",":
        decimal = "."
    elif delimiter and not own.small_wholes and (sign == ",") == (delimiter == ";"):
        decimal = sign
    else:
        return None, ""
    is_plain = sign == decimal == "." and (elsewhere or delimiter == ",")
    return (
        decimal,
        "" if is_plain else f'Numbers such as "{example}" are read as {spell(parse_cell(example, decimal))}.',
    )


def parse_column(column: Column, decimal: str | None) -> Column:
    """Turns the texts that are numbers into numbers."""
    if not column.labels:
        return column
    parsed = Column.of("", [*(parse_cell(label, decimal) if label else "" for label in column.labels), ""])
    if parsed.labels == column.labels:
        return column
    numbers = np.where(column.codes < 0, column.numbers, parsed.numbers[column.codes])
    return Column(column.name, numbers, parsed.codes[column.codes], parsed.labels)

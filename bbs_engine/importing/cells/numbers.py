"""Numbers as people write them: decimal commas, thousands separators, exponents, marks, units and ranges."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .column import Cell, Column, spell
from .status_words import meaning_of_word
from .vocabulary import unit_named

DECIMALS = {"point": ".", "comma": ","}


def _number_pattern(decimal: str) -> re.Pattern[str]:
    point, group = re.escape(decimal), "[ '’" + ("," if decimal == "." else ".") + "]"
    whole = rf"(?:[1-9]\d{{0,2}}(?:{group}\d\d)*(?:{group}\d{{3}})+|\d+)"
    return re.compile(rf"[+-]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d{{1,3}})?", re.ASCII)


_NUMBERS = {decimal: _number_pattern(decimal) for decimal in ".,"}
_TO_PLAIN = {".": str.maketrans("", "", " '’,"), ",": str.maketrans(",", ".", " '’.")}
_DIGITS = r"[\d.,](?:[\d.,'’ ]*[\d.])?(?:[eE][+-]?\d+)?"
_WRITTEN = re.compile(
    rf"(?P<before>>=|<=|[<>≥≤])?\s*(?P<first>{_DIGITS})(?:\s*(?:[-–—]|to|\.\.)\s*(?P<last>{_DIGITS}))?"
    r"\s*(?P<unit>[^\W\d_]+\.?)??\s*(?P<after>[+*†]|[(\[][^\W\d_]+[)\]]|(?<=\s)[^\W\d_]+)?"
)
_DURATION = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?([+*]?)", re.ASCII)
_PADDED, _EXPONENT_LIKE = re.compile(r"0\d+([.,]\d+)?|\d+[.,]\d*0"), re.compile(r"\d+[eE]\d+")
_QUANTITY = re.compile(r"(?:[^\d+-]*[ =_@(\[])?([+-]?\d+(?:[.,]\d+)?)\s*((?:[^\W\d_]|[°℃℉%/²(\[])[^\d]{0,10})")
_MOST_LABELS = 20_000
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


def _decorated(text: str) -> tuple[re.Match[str], str, str] | None:
    """For a number with a mark, a unit or a second number: its parts, its status and its unit."""
    parts = _WRITTEN.fullmatch(text) if len(text) < 80 else None
    if not parts or parts["first"] == text:
        return None
    word, after = parts["unit"] or "", (parts["after"] or "").strip("()[]")
    # A small "s" is seconds; a capital is a suspension.
    if not word and after != "S" and unit_named(after):
        word, after = after, ""
    unit = unit_named(word) if word != "S" else ""
    status = "suspended" if after in ("+", "*", "†") else meaning_of_word(after.casefold()) or ""
    if (word and not unit) or (after and not status) or (parts["last"] and re.match(r"0\d", parts["last"])):
        return None
    if parts["before"]:
        status = "left" if parts["before"] in ("<", "<=", "≤") else "suspended"
    return parts, status, unit


def _number(text: str, decimal: str) -> float | None:
    if len(text) > 400 or not _NUMBERS[decimal].fullmatch(text):
        return None
    value = float(text.translate(_TO_PLAIN[decimal]))
    return value if math.isfinite(value) else None


@lru_cache(maxsize=4096)
def _readings(text: str) -> tuple[float | None, float | None]:
    """The value with a decimal point, and with a decimal comma."""
    text = text.removeprefix("'")
    plain = _number(text, "."), _number(text, ",")
    if plain != (None, None) or not (decorated := _decorated(text)):
        return plain
    first, last = decorated[0]["first"], decorated[0]["last"]
    point, comma = (_number(first, sign) for sign in ".,")
    if last is None:
        return point, comma
    # A range is judged by its upper end, which must lie above its lower one.
    ends = zip((point, comma), (_number(last, sign) for sign in ".,"), strict=True)
    point, comma = (high if low is not None and high is not None and low < high else None for low, high in ends)
    return point, comma


def is_number_like(cell: Cell) -> bool:
    return not isinstance(cell, str) or _readings(cell) != (None, None) or bool(_DURATION.fullmatch(cell))


def is_ambiguous(text: str) -> bool:
    """Like 1,234: a different number under each convention."""
    point, comma = _readings(text)
    return None not in (point, comma) and point != comma


def is_missing(text: str) -> bool:
    return text.casefold() in _MISSING


def is_infinite(text: str) -> bool:
    return text.casefold() in _INFINITE


def parse_cell(text: str, decimal: str | None) -> Cell:
    """A number where it is one. A number with a mark or a unit is respelled with a decimal point.

    None leaves the ambiguous as text.
    """
    point, comma = _readings(text)
    if decimal is None and is_ambiguous(text):
        return text
    value = comma if decimal == "," or (decimal is None and point is None) else point
    if value is None:
        return text
    text = text.removeprefix("'")
    sign = "," if decimal == "," or (decimal is None and point is None) else "."
    if _number(text, sign) is not None or not (decorated := _decorated(text)):
        return value
    for name in ("last", "first"):
        if decorated[0][name] and (number := _number(decorated[0][name], sign)) is not None:
            digits = f"{number:.4f}" if is_ambiguous(spell(number)) else spell(number)
            text = text[: decorated[0].start(name)] + digits + text[decorated[0].end(name) :]
    return text


@dataclass(frozen=True)
class WrittenTime:
    """A time with something beside it. `first` and `last` differ only for a range."""

    first: float = math.nan
    last: float = math.nan
    status: str = ""  # a key of MEANINGS, if the cell is marked
    unit: str = ""


def written_time(text: str, clock_unit: str = "hours") -> WrittenTime:
    """Reads a cell that `parse_cell` respelled, or gives NaN. `clock_unit` is that of the 120 in "120:30"."""
    if clock := _DURATION.fullmatch(text):
        whole = float(clock[1]) + int(clock[2]) / 60 + float((clock[3] or "0").replace(",", ".")) / 3600
        return WrittenTime(whole, whole, "suspended" if clock[4] else "", "hours" if clock[3] else clock_unit)
    if not (decorated := _decorated(text)) or "," in text or is_ambiguous(text):
        return WrittenTime()
    parts, status, unit = decorated
    first, last = _number(parts["first"], "."), _number(parts["last"] or parts["first"], ".")
    return WrittenTime() if first is None or last is None or first > last else WrittenTime(first, last, status, unit)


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


def choose_decimal(
    evidence: Evidence, elsewhere: str | None, delimiter: str, usual: str | None
) -> tuple[str | None, str]:
    """The decimal sign of one column, or None if the user must say, and a note where it was a judgement.

    `usual` is the sign of the user's locale, for cells that were copied on this computer.
    """
    if evidence.verdict or not evidence.ambiguous:
        return evidence.verdict or elsewhere or ".", ""
    example = evidence.ambiguous[0]
    sign = "," if "," in example else "."
    if elsewhere:
        decimal = elsewhere
    elif evidence.large_wholes:
        decimal = sign  # thousands are not grouped in this column
    elif delimiter == ",":
        decimal = "."
    elif usual:
        decimal = usual
    elif delimiter and not evidence.small_wholes and (sign == ",") == (delimiter == ";"):
        decimal = sign
    else:
        return None, ""
    is_plain = sign == decimal == "." and (elsewhere or usual or delimiter == ",")
    return (
        decimal,
        "" if is_plain else f'Numbers such as "{example}" are read as {spell(parse_cell(example, decimal))}.',
    )


def parse_column(column: Column, decimal: str | None) -> Column:
    """Turns the texts that are numbers into numbers. Where their spelling tells labels apart, it is kept too."""
    if not column.labels:
        return column
    cells = [parse_cell(label, decimal) if label else "" for label in column.labels]
    parsed = Column.of("", [*cells, ""])
    if parsed.labels == column.labels:
        return column
    numbers = np.where(column.codes < 0, column.numbers, parsed.numbers[column.codes])
    if len(cells) <= _MOST_LABELS and _spelling_matters(column, cells):
        kept = [text if is_oddly_spelled(text, cell) else cell for text, cell in zip(column.labels, cells, strict=True)]
        parsed = Column.of("", [*kept, ""])
    return Column(column.name, numbers, parsed.codes[column.codes], parsed.labels)


def is_oddly_spelled(text: str, cell: Cell) -> bool:
    return isinstance(cell, float) and bool(_PADDED.fullmatch(text) or _EXPONENT_LIKE.fullmatch(text))


def _spelling_matters(column: Column, cells: list[Cell]) -> bool:
    """Whether zeros are there to name something, as in 007 or 1.10, and not to fill a number format."""
    numbers = {text: cell for text, cell in zip(column.labels, cells, strict=True) if isinstance(cell, float)}
    if not (odd := [text for text, cell in numbers.items() if is_oddly_spelled(text, cell)]):
        return False
    values = list(numbers.values())
    if len(set(values)) < len(values) or np.isin([numbers[text] for text in odd], column.numbers).any():
        return True
    decimals = {text: len(match[1]) for text in numbers if (match := re.fullmatch(r"\d+[.,](\d+)", text))}
    return any(re.match(r"0\d", text) or decimals.get(text, 0) > min(decimals.values(), default=0) for text in odd)


def quantity_in(text: str) -> tuple[float, str] | None:
    """The number and the unit of a text such as "70 °C", "3,3 V" or "T = 343 K"."""
    match = _QUANTITY.fullmatch(text.replace("−", "-")) if len(text) < 60 else None
    value = parse_cell(match[1], "." if "," not in match[1] else None) if match else ""
    return (value, match[2].strip("[]() ")) if match and isinstance(value, float) else None


def money_in(text: str) -> float:
    """The amount in a text such as "$1,200.50" or "80 EUR", or else NaN."""
    bare = re.sub(r"^(?:[$€£¥]|USD|EUR|GBP)\s*|\s*(?:[$€£¥]|USD|EUR|GBP)$", "", text.strip())
    value = parse_cell(bare, "." if "$" in text or "£" in text else None) if bare != text.strip() else ""
    return value if isinstance(value, float) else math.nan

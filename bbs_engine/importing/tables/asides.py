"""Rows that are not units. Each leaves for something written in it, and never because its numbers add up."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from ...numerics.arrays import Array
from ..cells.column import Cell, Column, key_of
from ..cells.numbers import is_missing
from ..cells.status_words import meaning_of_word
from .header import NOTE, is_value

_TOTAL = r"(grand |sub-? ?)?(totals?|sum|summe|zwischensumme|gesamt|insgesamt|totaal|somme|suma|soma)|合计|总计|小计|σ"
_STATISTIC = (
    r"mean|average|avg|median|count|min|max|minimum|maximum|std|stdev|sd|variance|std\.? ?dev\.?|standard deviation"
    r"|mttf|mtbf|mittelwert|moyenne|promedio|média|平均值?"
)
# The word alone or with a few others, as in "Total units:" or "Line A total".
_TOTAL_LABEL = re.compile(rf"({_TOTAL})(\b.{{0,30}})?|.{{1,30}} (sub)?total:?", re.IGNORECASE)
_STATISTIC_LABEL = re.compile(rf"({_STATISTIC})(\b.{{0,30}})?|n ?[:=]", re.IGNORECASE)
_TAIL_ROWS, _MOST_LABELLED = 40, 5_000
# A few cells this far below the table, with no number among them, were typed there by accident.
_STRAY_GAP, _MOST_STRAYS = 1000, 10


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL_LABEL.fullmatch(cell))


def find_asides(columns: Sequence[Column], rows: Array, summing_rows: Collection[int]) -> dict[int, str]:
    """Why each such row is no unit, by its index. `summing_rows` are the numbers of the rows with such a formula."""
    asides = dict.fromkeys(
        np.flatnonzero(np.isin(rows, list(summing_rows))).tolist() if summing_rows else [],
        "its formula sums up the rows above",
    )
    asides |= _comments(columns) | _repeated_headers(columns) | _totals(columns)
    tail = range(len(rows) - 1, max(len(rows) - 1 - _TAIL_ROWS, 0), -1)
    gaps = [index for index in tail if rows[index] - rows[index - 1] > 1]
    far = [index for index in gaps if rows[index] - rows[index - 1] > _STRAY_GAP and len(rows) - index <= _MOST_STRAYS]
    for index in tail:
        cells = [column[index] for column in columns]
        if index >= min(far, default=len(rows)) and not any(cell != "" and is_value(cell) for cell in cells):
            asides[index] = "it is a stray text far below the table"
        elif why := _statistic(columns, index) or _note(cells, below_gap=any(gap <= index for gap in gaps)):
            asides.setdefault(index, why)
        elif index not in asides:
            break
    return asides


def _rows_labelled(column: Column, matches: Sequence[bool]) -> list[int]:
    return np.flatnonzero(np.append(matches, False)[column.codes])[:_MOST_LABELLED].tolist() if any(matches) else []


def _comments(columns: Sequence[Column]) -> dict[int, str]:
    marked = _rows_labelled(columns[0], [label.startswith(("# ", "```")) for label in columns[0].labels])
    return {index: "it is a note" for index in marked if all(np.isnan(column.numbers[index]) for column in columns)}


def _repeated_headers(columns: Sequence[Column]) -> dict[int, str]:
    """Printed reports repeat the header on each page."""
    first = columns[0]
    return {
        index: "it repeats the header"
        for index in _rows_labelled(first, [label == first.name for label in first.labels])
        if all(key_of(column[index]) in ("", key_of(column.name)) for column in columns)
    }


def _totals(columns: Sequence[Column]) -> dict[int, str]:
    reasons: dict[int, str] = {}
    for column in columns:
        for index in _rows_labelled(column, [len(label) < 45 and is_total(label) for label in column.labels]):
            is_bare = bool(re.fullmatch(rf"({_TOTAL}):?", str(column[index]), re.IGNORECASE))
            if index and _is_no_unit(columns, column, index, is_bare):
                reasons.setdefault(index, f'it is labelled "{column[index]}"')
                if len(columns) == 1 and index + 2 == len(column.numbers):
                    reasons[index + 1] = f'it stands under the label "{column[index]}"'
    return reasons


def _is_no_unit(columns: Sequence[Column], labelled: Column, index: int, is_bare_total: bool = False) -> bool:
    """A unit can have "Total loss" as its remark or "Max" as its load. Its row then looks like the others."""
    others = [column for column in columns if column is not labelled]
    if any(isinstance(cell := column[index], str) and meaning_of_word(cell.casefold()) for column in others):
        return is_bare_total and labelled is columns[0] and (labelled.codes == labelled.codes[index]).sum() == 1
    if is_bare_total and labelled is columns[0]:
        return True
    start = index
    while start > max(index - _TAIL_ROWS, 0) and _is_label(str(labelled[start - 1])):
        start -= 1
    if not start:
        return False
    above = slice(0, min(start, 200))
    texts = [labelled.labels[code] for code in labelled.codes[above].tolist() if code >= 0]
    words = [text for text in texts if not re.search(r"\d|^\w$", text) and not is_total(text)]
    is_remark = labelled is not columns[0] and labelled.is_blank[above].mean() > 0.5
    is_amid_words = 2 * len(words) > above.stop or is_remark
    has_gap = any(column.is_blank[index] and column.is_blank[above].mean() < 0.3 for column in others)
    return has_gap or not is_amid_words


def _is_label(text: str) -> bool:
    return is_total(text) or bool(_STATISTIC_LABEL.fullmatch(text))


def _statistic(columns: Sequence[Column], index: int) -> str:
    for column in columns:
        label = column[index]
        if isinstance(label, str) and _STATISTIC_LABEL.fullmatch(label) and _is_no_unit(columns, column, index):
            return f'it is labelled "{label}"'
    first = columns[0]
    if len(columns) == 1:
        above = first[index - 1]
        return f'it stands under the label "{above}"' if isinstance(above, str) and _is_label(above) else ""
    # "Beta" belongs to the block of labelled figures that a word such as "Mean" began.
    for row in range(index, max(index - 8, 1), -1):
        label = first[row]
        if not isinstance(label, str) or not label or re.search(r"\d$", label):
            break
        if _is_label(label) and not re.search(r"[^\W\d]$", str(first[0])) and _is_no_unit(columns, first, index):
            return f'it is labelled "{first[index]}"'
    return ""


def _note(cells: list[Cell], below_gap: bool) -> str:
    if any(cell != "" and is_value(cell) for cell in cells):
        return ""
    texts = [str(cell) for cell in cells if cell != ""]
    is_prose = len(texts) == 1 and " " in texts[0] and not meaning_of_word(texts[0].casefold())
    stands_alone = below_gap and len(cells) > 1 and len(texts) == 1 and not is_missing(texts[0])
    is_note = NOTE.match(texts[0]) or (is_prose and (below_gap or len(cells) > 1)) or stands_alone
    return "it is a note" if is_note else ""

"""Finding the table in a sheet: its header, and the titles, notes and totals around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Array
from ..cells.column import Cell, Column, spell
from ..cells.dates import is_date
from ..cells.numbers import is_infinite, is_missing, is_number_like
from ..cells.periods import chart_header_row
from ..cells.vocabulary import is_unit, meaning_of_word, topic

Record = Sequence[Cell]

HEAD_ROWS = 300
_TAIL_ROWS = 40
_SUMMARY = re.compile(
    r"(grand |sub)?(total|totals|sum|mean|average|avg|median|count|n|min|max|minimum|maximum|std|stdev|sd|variance|"
    r"std\.? ?dev\.?|standard deviation|mttf|mtbf|summe|gesamt|mittelwert|totaal|moyenne|σ|"
    r"somme|suma|soma|promedio|média|合计|总计|平均值?)\b.{0,30}",
    re.IGNORECASE,
)
RULE = re.compile(r"[ \t|+:]*[-=_─═]{3}[-=_─═ \t|+:]*\s*")
_COLUMN_ID = re.compile(r"C\d+(-[TD])?")
# Rows this far below the table, if they are few, were typed there by accident.
_STRAY_GAP, _MOST_STRAYS = 1000, 10
_MISTYPED = re.compile(r"\W?\d\S*( \S+)?|#\w+[/!?].*")
_NOTE = re.compile(r"(#(?![A-Z/0]+[!?]?$)|```|//|notes?\b|source\b|\*+ ?[^\W\d])", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    names: list[str]  # empty without a header
    first_data: int
    skipped: int  # rows of titles and notes


def _is_value(cell: Cell) -> bool:
    return is_number_like(cell) or is_date(str(cell))


def find_layout(head: Sequence[Record], header_row: int | None) -> Layout:
    """`header_row` counts from 1, with 0 for no header and None to find out."""
    if header_row is None:
        head = [[] if _is_column_ids(head, row) else record for row, record in enumerate(head)]
        header_row = chart_header_row(head)
    filled = [{i for i, cell in enumerate(record) if cell != ""} for record in head]
    values = [{i for i in columns if _is_value(record[i])} for record, columns in zip(head, filled, strict=True)]
    data_rows = [row for row, columns in enumerate(values) if columns]
    later = data_rows[len(data_rows) // 4 :]
    value_columns = {
        i
        for i in set().union(*values)
        if 2 * sum(i in values[row] for row in later) >= max(sum(i in filled[row] for row in later), 1)
    }
    header = _find_header(head, filled, values, value_columns) if header_row is None else header_row - 1
    if not 0 <= header < len(head):
        usual = np.median([len(filled[row]) for row in later]) if later else 0
        first = next(
            (
                row
                for row in range(len(head))
                if values[row] & value_columns or _looks_like_data(head[row], filled[row], usual)
            ),
            0,
        )
        return Layout([], first, sum(map(bool, filled[:first])))
    names = [" ".join(spell(cell).lstrip("# ").split()) or spell(cell) for cell in head[header]]
    first = header + 1
    if first < len(head) and _is_units_row(head[first], filled[first], values[first], value_columns):
        units = [spell(cell).strip("[]()-") for cell in head[first]] + [""] * len(names)
        names = [_with_unit(name, unit) for name, unit in zip(names, units, strict=False)]
        first += 1
    return Layout(names, first, sum(map(bool, filled[:header])))


def _with_unit(name: str, unit: str) -> str:
    return name if not unit or name.endswith((f"[{unit}]", f"({unit})")) else f"{name} [{unit}]"


def _is_column_ids(head: Sequence[Record], row: int) -> bool:
    """Minitab's C1, C2, … above the real header."""
    cells = [spell(cell) for cell in head[row] if cell != ""]
    below = [cell for record in head[row + 1 : row + 2] for cell in record if cell != ""]
    return bool(cells and below) and all(map(_COLUMN_ID.fullmatch, cells)) and not any(map(_is_value, below))


def _looks_like_data(record: Record, filled: set[int], usual: float, may_have_status: bool = True) -> bool:
    """A first row with a mistyped or missing number must be reported, not skipped as a title."""
    texts = [spell(record[i]) for i in filled]
    if not 0 < len(texts) <= usual:
        return False
    if any(_MISTYPED.fullmatch(text) or is_missing(text) or is_infinite(text) for text in texts):
        return True
    has_status_letter = may_have_status and any(len(text) == 1 and meaning_of_word(text.casefold()) for text in texts)
    names_a_time = any(topic(text) in ("time", "lower") for text in texts)
    return 1 < len(texts) == usual and has_status_letter and not names_a_time


def _is_units_row(record: Record, filled: set[int], values: set[int], value_columns: set[int]) -> bool:
    texts = [spell(record[i]) for i in filled]
    if values or not texts:
        return False
    over_values = [spell(record[i]) for i in filled & value_columns]
    words = [text for text in texts if text == "-" or not is_missing(text)]
    if len(over_values) > 1 and words and not any(re.search(r"\d", word) for word in words):
        return True
    has_status = any(meaning_of_word(text.casefold()) and not is_unit(text) for text in texts)
    names_units = any(map(is_unit, texts)) or set(texts) == {"-"}
    return names_units and not has_status and all(is_unit(text) or text == "-" for text in over_values)


def _find_header(
    head: Sequence[Record], filled: list[set[int]], values: list[set[int]], value_columns: set[int]
) -> int:
    def known(row: int, columns: set[int]) -> int:
        return sum(topic(spell(head[row][i])) not in ("", "other") for i in columns - values[row])

    wordy = [row for row in range(len(head)) if filled[row] and not values[row] & value_columns]
    solid = [
        row for row in range(len(head)) if values[row] & value_columns and filled[row] & value_columns <= values[row]
    ]
    if not solid:
        return max(wordy, key=lambda row: (known(row, filled[row]), -row), default=-1)
    usual = float(np.median([len(filled[row]) for row in solid]))
    # Details above a table ("Temperature, 85") can look like data, but seldom many in a row.
    runs = [row for row in solid if {row + 1, row + 2, row + 3, row + 4} <= set(solid)]
    start = runs[0] if runs else solid[-1]
    # Prose can hold any word, so a row of names that stands apart from it, right above the numbers, comes first.
    nearest = max((row for row in range(start) if filled[row]), default=0)
    is_names = all(re.fullmatch(r"[^\W\d]+", spell(head[nearest][i])) for i in filled[nearest])
    if runs and nearest and is_names and not filled[nearest - 1] and filled[nearest] == values[start] != {0}:
        return nearest
    named = [row for row in wordy if row < start and known(row, filled[row] & value_columns)]
    # A word directly below a row of nothing but values is a bad cell, not a header.
    named = [row for row in named if not (row and filled[row - 1] and filled[row] == values[row - 1])]
    if named:
        plain = [
            row
            for row in named
            if not (
                row - 1 in named
                and _is_units_row(head[row], filled[row], values[row], value_columns)
                and known(row, filled[row]) <= known(row - 1, filled[row - 1])
                and len(filled[row]) <= len(filled[row - 1])
            )
        ]
        merits = {row: (len(filled[row] & value_columns), known(row, filled[row])) for row in plain}
        equals = [row for row in plain if merits[row] == max(merits.values())]
        best = max(row for row in equals if not any(equals[0] < other < row for other in solid))
        if 2 * len(filled[best] & value_columns) > len(value_columns) or len(filled[best]) >= usual:
            return best
    above = [
        row
        for row in wordy
        if row < solid[0]
        and filled[row] & value_columns
        and not _looks_like_data(head[row], filled[row], usual, may_have_status=bool(filled[row] - value_columns))
    ]
    above = [
        row
        for row in above
        if len(filled[row]) >= max(usual - 1, min(usual, 2)) and not _NOTE.match(spell(head[row][min(filled[row])]))
    ]
    if (
        len(above) > 1
        and above[-2] == above[-1] - 1
        and all(is_unit(spell(head[above[-1]][i])) for i in filled[above[-1]])
    ):
        above.pop()
    return above[-1] if above else -1


def find_asides(columns: Sequence[Column], rows: Array) -> dict[int, str]:
    """The rows that are not units, as index → why: comments anywhere, and totals and notes under the table."""
    first = columns[0]
    asides = {}
    if first.labels:
        commented = np.flatnonzero(first.by_label(lambda label: label.startswith(("# ", "```")), False))
        asides = {
            int(index): "a note" for index in commented if all(np.isnan(column.numbers[index]) for column in columns)
        }
    tail = range(len(rows) - 1, max(len(rows) - 1 - _TAIL_ROWS, 0), -1)
    gaps = [index for index in tail if rows[index] - rows[index - 1] > 1]
    far = [index for index in gaps if rows[index] - rows[index - 1] > _STRAY_GAP and len(rows) - index <= _MOST_STRAYS]
    strays = dict.fromkeys(range(min(far, default=len(rows)), len(rows)), "a stray cell far below the table")
    asides |= strays
    for index in tail[len(strays) :]:
        cells = [column[index] for column in columns]
        why = _why_aside(cells, columns, index, below_gap=any(gap <= index for gap in gaps))
        if not why and len(columns) > 1 and _under_a_summary(first, index):
            why = "a summary"
        if not why and index - 1 in tail and len(columns) == 1 and _SUMMARY.fullmatch(spell(first[index - 1])):
            why = "a summary"  # the figure under its label
        if not why:
            break
        asides[index] = why
    return asides


def _under_a_summary(labels: Column, index: int) -> bool:
    """Whether the row continues a block of labelled figures that a word such as "Mean" began."""
    for row in range(index, max(index - 8, 1), -1):
        label = labels[row]
        if not isinstance(label, str) or not label:
            return False
        if len(label) > 2 and _SUMMARY.fullmatch(label):
            return not isinstance(labels[0], str) or bool(re.search(r"\d$", str(labels[0])))
    return False


def _why_aside(cells: list[Cell], columns: Sequence[Column], index: int, below_gap: bool) -> str:
    texts = [(column, cell) for column, cell in zip(columns, cells, strict=True) if isinstance(cell, str) and cell]
    for column, text in texts:
        # "Max" or "N" is no summary in a column that holds such words throughout.
        if _SUMMARY.fullmatch(text) and len(text) > 1 and (column.codes == column.codes[index]).sum() == 1:
            is_comment = column is not columns[0] and " " in text and cells.count("") == 0
            if not is_comment:
                return "a summary"
    if not any(cell != "" and _is_value(cell) for cell in cells):
        is_prose = len(texts) == 1 and " " in texts[0][1] and not meaning_of_word(texts[0][1].casefold())
        if _NOTE.match(texts[0][1]) or (is_prose and (below_gap or len(columns) > 1)):
            return "a note"
        return "a note" if below_gap and len(columns) > 1 and len(texts) == 1 and not is_missing(texts[0][1]) else ""
    if index < 3:
        return ""
    stands_apart = below_gap or any(
        cell == "" and not column.is_blank[:index].any() for column, cell in zip(columns, cells, strict=True)
    )
    for column, cell in zip(columns, cells, strict=True):
        above = column.numbers[:index]
        if isinstance(cell, str) or topic(column.name) not in ("time", "", "upper", "lower") or np.isnan(above).all():
            continue
        total = np.nansum(above)
        if np.isclose(cell, total, rtol=1e-6, atol=0) and (
            stands_apart or (index >= 6 and cell > 2.5 * np.nanmax(above) > 5)
        ):
            return "the total of the rows above"
        if (
            stands_apart
            and np.isclose(cell, np.nanmean(above), rtol=5e-4, atol=0)
            and np.nanstd(above) > 0.02 * abs(cell)
        ):
            return "the mean of the rows above"
    return ""

"""Finding the table in a sheet: its header, and the titles and notes above it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..cells.column import Cell, spell
from ..cells.dates import is_date
from ..cells.numbers import is_infinite, is_missing, is_number_like, quantity_in
from ..cells.periods import period_of, period_run
from ..cells.status_words import meaning_of_word
from ..cells.vocabulary import is_unit, names_shipments, topic, unit_named
from ..files.head import Record

_COLUMN_ID = re.compile(r"C\d+(-[TD])?")
_ERROR = re.compile(r"#\w+[/!?].*")
_MISTYPED = re.compile(rf"\W?\d\S*( \S+)?|{_ERROR.pattern}")
NOTE = re.compile(r"(#(?![A-Z/0]+[!?]?([A-Z]+\d+)?$)|```|//|notes?\b|source\b|\*+ ?[^\W\d])", re.IGNORECASE)
# Titles above a header of periods or levels are looked through this far.
_TITLE_ROWS = 30


@dataclass(frozen=True)
class Header:
    names: list[str]  # empty where there is none
    first_data: int
    titles: list[str]  # the rows of titles and notes above it


def is_value(cell: Cell) -> bool:
    return is_number_like(cell) or is_date(str(cell))


def are_levels(cells: Sequence[Cell]) -> bool:
    """Whether they are different amounts of one stress, such as "343 K" and "368 K"."""
    quantities = [quantity_in(cell) if isinstance(cell, str) else None for cell in cells]
    amounts, units = {level[0] for level in quantities if level}, {level[1].casefold() for level in quantities if level}
    return len(amounts) == len(cells) > 1 and len(units) == 1 and not unit_named(units.pop())


def _titles(records: Sequence[Record]) -> list[str]:
    return [text for record in records if (text := " ".join(spell(cell) for cell in record if cell != ""))]


def _name(cell: Cell) -> str:
    return " ".join(spell(cell).lstrip("# ").split()) or spell(cell)


def _heads_periods(record: Record, below: Sequence[Record]) -> bool:
    run = sorted(period_run(record[:400]))
    if not run or any(period_of(cell) is None and is_number_like(cell) for cell in record[: run[0]]):
        return False
    under = [cell for later in below[:3] for cell in later[run[0] : run[-1] + 1] if cell != ""]
    if not any(map(is_number_like, under)) or any(is_date(spell(cell)) for cell in under):
        return False
    if not any(is_number_like(record[place]) for place in run):
        return True
    # Bare numbers, such as 1, 2, 3 or 202401, 202402, might be a row of data.
    first, labels = period_of(record[run[0]]), [spell(cell) for cell in record[: run[0]]]
    if first is None or not labels or any(map(is_value, labels)):
        return False
    names_sizes = any(map(names_shipments, [*labels, *(spell(later[0]) for later in below if later)]))
    beside_numbers = any(is_value(cell) for later in below[:2] for cell in later[: run[0]])
    is_run = len(run) > 2 and (first.is_calendar or (first.index <= 1 and (beside_numbers or not any(labels))))
    return is_run or (names_sizes and (first.is_calendar or first.index <= 1 or not names_shipments(labels[0])))


def _header_of_values(head: Sequence[Record]) -> Header | None:
    """A header of periods or of stress levels, which would otherwise pass for data."""
    rows = [row for row, record in enumerate(head) if any(cell != "" for cell in record)][: _TITLE_ROWS + 40]
    for place, row in enumerate(rows[: min(_TITLE_ROWS, len(rows) - 1)]):
        record, below = head[row], [head[later] for later in rows[place + 1 :]]
        cells, under = ([cell for cell in line if cell != ""] for line in (record, below[0]))
        if are_levels(cells) and all(is_number_like(cell) and not quantity_in(spell(cell)) for cell in under):
            return Header([_name(cell) for cell in record], row + 1, _titles(head[:row]))
        if _heads_periods(record, below):
            return _chart_header(head, row, rows[place + 1])
        if sum(map(is_number_like, cells)) > 1 and sum(map(is_number_like, under)) > 1 and place > 3:
            break
    return None


def _chart_header(head: Sequence[Record], row: int, next_row: int) -> Header:
    """The columns before the periods may be named in the row above them, or in the row below."""
    names, start = [_name(cell) for cell in head[row]], min(period_run(head[row][:400]))
    top, first_data, other = row, row + 1, None
    if not any(map(is_value, head[next_row])):
        other, first_data = head[next_row], next_row + 1
    elif row and "" in names[:start] and sum(cell != "" for cell in head[row - 1][: start + 1]) > 1:
        other, top = head[row - 1], row - 1
    for place, cell in enumerate(other[:start] if other else ()):
        names[place] = names[place] or _name(cell)
    return Header(names, first_data, _titles(head[:top]))


def find_header(head: Sequence[Record], header_row: int | None) -> Header:
    """`header_row` counts from 1, with 0 for no header and None to find out."""
    if header_row is None:
        head = [[] if _is_column_ids(head, row) else record for row, record in enumerate(head)]
        if of_values := _header_of_values(head):
            return of_values
    filled = [{i for i, cell in enumerate(record) if cell != ""} for record in head]
    values = [{i for i in columns if is_value(record[i])} for record, columns in zip(head, filled, strict=True)]
    data_rows = [row for row, columns in enumerate(values) if columns]
    later = data_rows[len(data_rows) // 4 :]
    value_columns = {
        i
        for i in set().union(*values)
        if 2 * sum(i in values[row] for row in later) >= max(sum(i in filled[row] for row in later), 1)
    }
    header = _header_row(head, filled, values, value_columns) if header_row is None else header_row - 1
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
        return Header([], first, _titles(head[:first]))
    names = [_name(cell) for cell in head[header]]
    first = header + 1
    if first < len(head) and _is_units_row(head[first], filled[first], values[first], value_columns):
        units = [spell(cell).strip("[]()-") for cell in head[first]] + [""] * len(names)
        names = [_with_unit(name, unit) for name, unit in zip(names, units, strict=False)]
        first += 1
    return Header(names, first, _titles(head[:header]))


def _with_unit(name: str, unit: str) -> str:
    return name if not unit or name.endswith((f"[{unit}]", f"({unit})")) else f"{name} [{unit}]"


def _is_column_ids(head: Sequence[Record], row: int) -> bool:
    """Minitab's C1, C2, … above the real header."""
    cells = [spell(cell) for cell in head[row] if cell != ""]
    below = [cell for record in head[row + 1 : row + 2] for cell in record if cell != ""]
    return bool(cells and below) and all(map(_COLUMN_ID.fullmatch, cells)) and not any(map(is_value, below))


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


def _is_bad_data_row(head: Sequence[Record], row: int, solid: Sequence[int], value_columns: set[int]) -> bool:
    """Whether a row of words is data with a word for its number, since its other cells recur in the rows below."""
    cells = {place: cell for place, cell in enumerate(head[row]) if cell != ""}
    labels = cells.keys() - value_columns
    below = {(place, cell) for later in solid[:50] if later > row for place, cell in enumerate(head[later])}
    names_a_time = any(topic(spell(cells[place])) == "time" for place in cells.keys() & value_columns)
    return bool(labels) and not names_a_time and all((place, cells[place]) in below for place in labels)


def _header_row(head: Sequence[Record], filled: list[set[int]], values: list[set[int]], value_columns: set[int]) -> int:
    def known(row: int, columns: set[int]) -> int:
        """A marker such as "n/a" or "#DIV/0!" stands for a value, and names nothing."""
        texts = (spell(head[row][i]) for i in columns - values[row])
        return sum(
            topic(text) not in ("", "other") and not (is_missing(text) or _ERROR.fullmatch(text)) for text in texts
        )

    wordy = [row for row in range(len(head)) if filled[row] and not values[row] & value_columns]
    solid = [
        row for row in range(len(head)) if values[row] & value_columns and filled[row] & value_columns <= values[row]
    ]
    if not solid:
        return max(wordy, key=lambda row: (known(row, filled[row]), -row), default=-1)
    wordy = [row for row in wordy if not (row - 1 in wordy and _is_bad_data_row(head, row, solid, value_columns))]
    usual = float(np.median([len(filled[row]) for row in solid]))
    # Details above a table ("Temperature, 85") can look like data, but seldom many in a row.
    runs = [row for row, later in zip(solid, solid[4:], strict=False) if later == row + 4]
    start = runs[0] if runs else solid[-1]
    # A line of single words, between an empty line and the numbers, is the header even if none of them is known.
    nearest = max((row for row in range(start) if filled[row]), default=0)
    is_names = all(re.fullmatch(r"[^\W\d]+", spell(head[nearest][i])) for i in filled[nearest])
    if runs and nearest and is_names and not filled[nearest - 1] and filled[nearest] == values[start] != {0}:
        return nearest
    named = [row for row in wordy if row < start and known(row, filled[row] & value_columns)]
    # A word directly below a row of nothing but values is a bad cell, not a header.
    named = [row for row in named if not (row and filled[row - 1] and filled[row] == values[row - 1])]
    # A title can hold a known word too, but it is narrower than the line of words right above the data.
    is_wide = (
        nearest in wordy
        and len(filled[nearest]) >= usual > 1
        and not _looks_like_data(head[nearest], filled[nearest], usual)
    )
    if runs and is_wide and all(2 * len(filled[row]) <= len(filled[nearest]) for row in wordy if row < nearest):
        return nearest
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
        if len(filled[row]) >= max(usual - 1, min(usual, 2)) and not NOTE.match(spell(head[row][min(filled[row])]))
    ]
    if (
        len(above) > 1
        and above[-2] == above[-1] - 1
        and all(is_unit(spell(head[above[-1]][i])) for i in filled[above[-1]])
    ):
        above.pop()
    return above[-1] if above else -1

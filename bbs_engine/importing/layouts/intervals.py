"""A lower and an upper time in each row, between which its units failed."""

from itertools import pairwise

import numpy as np

from ...errors import Question, choose
from ...numerics.arrays import Array
from ..cells import vocabulary
from ..cells.numbers import is_infinite, is_missing
from ..cells.status_words import TRUTHS, meaning_of_word
from ..tables.column_look import ColumnLook
from . import clues
from .layout import NEVER, UNFIT, Cast, Form, Layout, Lives, Spare
from .row_reader import RowReader
from .status import FAILED, INTERVAL, LEFT, SUSPENDED, ends_of, status_kinds


def _end(look: ColumnLook, end: str, by_topic: dict[str, float]) -> float:
    if look.is_dates or not (look.is_numeric or (not look.filled and look.topic == end)):
        return NEVER
    if look.topic == end:
        return 3.0
    points = by_topic.get(look.topic, -4.0)
    return points - 2 * look.is_coded if vocabulary.interval_end(look.name)[0] != end else max(points, 0.0)


def lower_end(look: ColumnLook) -> float:
    return _end(look, "lower", {"": 0.0, "time": 0.0, "suspended": -0.5, "suspension_times": -0.5, "failed": -1.5})


def upper_end(look: ColumnLook) -> float:
    return _end(look, "upper", {"": 1.0, "time": 2.5, "failed": 1.5})


def _are_named(lower: ColumnLook, upper: ColumnLook) -> bool:
    (first, shared), (last, also_shared) = vocabulary.interval_end(lower.name), vocabulary.interval_end(upper.name)
    is_pair = (first, last) == ("lower", "upper") and shared == also_shared
    is_inspected = lower.topic == "lower" and lower.says("last previous prior") and upper.topic in ("time", "failed")
    return is_pair or is_inspected or (lower.topic, upper.topic) == ("lower", "upper")


def _shape(lower: ColumnLook, upper: ColumnLook) -> float:
    """The marks of inspections: open ends, one row's upper time as another's lower, and exact failures among them."""
    low, high = lower.values, np.where(upper.values == -1, np.nan, upper.values)
    starts = set(low[(low > 0) & ~(low == high)].tolist())
    shared = len(starts & set(high[low != high].tolist()))
    # Small whole numbers recur by chance, but only a schedule's intervals do not overlap.
    spans = sorted({(a, b) for a, b in zip(low.tolist(), high.tolist(), strict=True) if 0 < a < b})
    overlaps = sum(later[0] < earlier[1] for earlier, later in pairwise(spans))
    is_chained = shared >= max(0.6 * len(starts), 2 if len(starts) > 1 else 1) and overlaps <= 0.25 * len(spans)
    # A short list beside a long one has empty cells too, but they come last and nothing else agrees.
    is_open = bool((np.isnan(high) & (low > 0)).any()) and (is_chained or not upper.is_short)
    has_exact = 0 < (low == high).sum() < len(low) and (is_open or (low == high).mean() > 0.2)
    return (
        3.0 * is_chained + 2.0 * is_open + 2.0 * has_exact + 1.0 * (is_open and bool((np.nan_to_num(low) == 0).any()))
    )


def are_ends(lower: ColumnLook, upper: ColumnLook) -> bool:
    """By their contents alone."""
    return (
        (lower.values <= upper.values).sum() > 1
        and not (lower.values > upper.values).any()
        and _shape(lower, upper) >= 3
    )


def ends_fit(cast: Cast) -> float:
    lower, upper = cast["lower"], cast["upper"]
    if _are_named(lower, upper):
        return _shape(lower, upper) + max(6.0 - lower_end(lower) - upper_end(upper), 0.0)
    in_order = (lower.values <= upper.values).sum()
    if (
        ((lower.values > upper.values) & (upper.values != -1)).any()
        or in_order < min(2, len(lower.cells) - 1)
        or not in_order
    ):
        return UNFIT
    # Units that failed before the first inspection do not all come last, as the end of a shorter list does.
    if lower.is_short:
        return _shape(lower, upper) - 4.0
    # A column of small counts is below the times in every row, too.
    with np.errstate(invalid="ignore", divide="ignore"):
        is_near = np.nanmax(np.append(lower.values / upper.values, 0)) >= 0.25
    return (_shape(lower, upper) or (UNFIT if lower.is_levels else -1.4)) if is_near or len(lower.cells) < 3 else UNFIT


def _together(cast: Cast, _: Spare) -> float:
    points = ends_fit(cast)
    # Inspections give a row for each interval, so whole numbers beside them are very likely its units.
    if "count" in cast and points >= 3 and cast["count"].topic == "":
        pairs = set(zip(cast["lower"].cells, cast["upper"].cells, strict=True))
        points += 3.6 * (len(pairs) == len(cast["lower"].cells))
    return points + clues.entry_fit(cast, cast["upper"])


def ends_from_intervals(reader: RowReader, kinds: Array) -> tuple[Array, Array]:
    def end(role: str, is_open: Array) -> Array:
        column = reader.columns[role]
        reader.check_texts(role, (column.codes >= 0) & ~is_open)
        return np.where(is_open | column.is_blank, 0.0 if role == "lower" else np.inf, column.numbers)

    low, high = reader.columns["lower"], reader.columns["upper"]
    lower = end("lower", low.by_label(lambda text: is_missing(text) or is_infinite(text.removeprefix("-")), False))
    reader.fault(low.by_label(is_infinite, False), "lower", "a lower time cannot be infinite")
    upper = end("upper", high.by_label(_is_open_end, False) | (high.numbers == -1))
    reader.fault(np.isnan(low.numbers) & np.isinf(upper), "lower", "the row has neither a lower nor an upper time")
    reader.fault((lower < 0) | (upper < 0), "lower", "a time cannot be negative")
    reader.fault(lower > upper, "lower", "the lower time is above the upper time")
    two_times = (lower > 0) & (lower < upper) & np.isfinite(upper)
    other_mode = _other_mode(reader)
    if (two_times & (kinds == SUSPENDED) & ~other_mode & reader.used).any():
        reader.note(f'A suspended unit with two times is suspended at the later one, "{high.name}".')
    reader.fault(two_times & (kinds == LEFT), "lower", "a left-censored unit has one time, but this row has two")
    reader.fault((kinds == INTERVAL) & (lower == upper), "upper", "an interval needs two different ends")
    one_time = (kinds == SUSPENDED) | (kinds == LEFT) | ((kinds == FAILED) & np.isinf(upper))
    # A unit lost to another failure mode between inspections was last known sound at the earlier one.
    single = ends_of(np.where(np.isinf(upper) | (two_times & other_mode), lower, upper), kinds)
    return np.where(one_time, single[0], lower), np.where(one_time, single[1], upper)


def _is_open_end(text: str) -> bool:
    return is_missing(text) or is_infinite(text) or meaning_of_word(text.casefold()) == "suspended"


def _other_mode(reader: RowReader) -> Array:
    """Rows whose status is no word for a suspension, though it is read as one."""
    if "status" not in reader.columns:
        return np.zeros(len(reader.table), bool)
    return reader.columns["status"].by_label(
        lambda label: meaning_of_word(label.casefold()) != "suspended" and label.casefold() not in TRUTHS, False
    )


def require_ends(reader: RowReader) -> None:
    if not reader.columns.keys() >= {"lower", "upper"}:
        raise Question("Intervals need a lower and an upper column. Which are they?", choose("lower") + choose("upper"))


def _read(reader: RowReader) -> Lives:
    require_ends(reader)
    reader.skip_unfilled_rows()
    lower, upper = ends_from_intervals(reader, status_kinds(reader))
    blame = ("lower", "upper", "count")
    return Lives(reader.data(reader.part(reader.used, lower, upper, reader.counts(), reader.entry_ages(), blame)))


def objection(cast: Cast, _: Spare) -> str:
    lower, upper = cast["lower"], cast["upper"]
    names = f'"{lower.name}" and "{upper.name}" are read as the ends of intervals'
    if lower.may_be_dates and upper.may_be_dates and not vocabulary.unit_of(upper.name):
        return f"{names}, but their numbers look like dates."
    is_earned = _are_named(lower, upper) or _shape(lower, upper) >= 3
    return "" if is_earned else f"{names}, but nothing in the table says that they are."


LAYOUT = Layout(
    "intervals",
    "Lower and upper times",
    "intervals",
    (
        Form(
            {"lower": lower_end, "upper": upper_end},
            {"status": clues.plain_status, "count": clues.count, "entry": clues.entry},
            _together,
        ),
    ),
    _read,
    objection,
    clues.with_unit,
)

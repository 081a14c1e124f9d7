"""A row for each unit or group of alike units, with its time. Or failure times beside suspension times."""

import numpy as np

from ...errors import InputError, Question, choose
from ...numerics.arrays import Array
from ...wording import quoted
from ..cells import vocabulary
from ..cells.numbers import is_number_like
from ..tables.column_look import ColumnLook
from . import clues, intervals
from .layout import NEVER, UNFIT, Cast, Form, Layout, Lives, Spare
from .row_reader import RowReader
from .status import FAILED, INTERVAL, LEFT, SUSPENDED, UNSTATED, ends_of, kind_of, status_kinds


def _one_list(cast: Cast, _: Spare) -> float:
    time = cast["time"]
    # A time that many units lack is not theirs. A list that is merely shorter than its neighbour may be.
    is_patchy = len(time.filled) < 0.75 * len(time.cells) and ("status" in cast or not time.is_short)
    # Numbers that failed, with zeros among them or beside numbers suspended, are a life table and need no status.
    tally, status = cast.get("count"), cast.get("status")
    is_tallied = (
        tally and status and tally.topic == "failed" and (status.topic == "suspended" or not (tally.values > 0).all())
    )
    # Week 1, 2, 3 are hardly the lives of three units, so whole numbers beside them are likely counts.
    is_by_period = "count" in cast and cast["count"].topic == "" and time.is_serial and "status" not in cast
    points = clues.entry_fit(cast, time) + 2.2 * (is_by_period and vocabulary.is_period(time.name))
    return points - 4.5 * is_patchy - 4 * bool(is_tallied)


def _suspension_times(look: ColumnLook) -> float:
    is_named = look.topic in ("suspension_times", "suspended")
    if look.is_dates or not (look.is_numeric or (is_named and not look.filled)):
        return NEVER
    if look.is_coded and look.topic != "suspension_times":
        return -6.0
    if vocabulary.names_failures(look.name) and not is_named:
        return -4.0
    if is_named:
        return 4.0
    if look.says("stress strength load"):
        return -4.0
    is_hinted = look.says("running removed removal current still service good ok end now survival pulled stopped")
    return 2.0 * is_hinted if look.topic in ("", "time", "upper") else -4.0


def _two_lists(cast: Cast, spare: Spare) -> float:
    failures, suspensions = cast["time"], cast["suspension_times"]
    is_headed = vocabulary.names_failures(failures.name)
    take_turns = not (failures.is_filled & suspensions.is_filled).any()
    if "status" in cast and not take_turns:
        return UNFIT
    # Each list may have counts of its own, which then stand right beside it.
    own_counts = cast.get("suspension_counts")
    if own_counts and not (own_counts.is_filled == suspensions.is_filled).all():
        return UNFIT
    if "count" in cast and not (cast["count"].is_filled >= failures.is_filled).all():
        return UNFIT
    points = clues.entry_fit(cast, failures) + is_headed
    points -= 2.0 * any(look.topic == "failed" and look.is_numeric for look in spare)
    points -= 6.0 * (intervals.are_ends(failures, suspensions) or intervals.are_ends(suspensions, failures))
    if own_counts:
        is_beside = "count" in cast and own_counts.place - suspensions.place == cast["count"].place - failures.place
        points += 1.0 if is_beside else -5.0
    if suspensions.topic in ("suspension_times", "suspended"):
        are_counts = suspensions.topic == "suspended" and not is_headed and suspensions.is_whole
        return points - 3.0 * (are_counts and not (take_turns or failures.is_short or suspensions.is_short))
    ratio = np.median(suspensions.numbers) / max(np.median(failures.numbers), 1e-300) if len(failures.numbers) else 0
    if not 0.05 < ratio < 50:
        return UNFIT
    if take_turns:
        return points + 4.0
    if failures.is_short or suspensions.is_short:
        return points + (0.6 if is_headed else -0.6)
    return points - 1.5 if is_headed and _suspension_times(suspensions) > 0 else UNFIT


def require_time(reader: RowReader) -> None:
    if "time" in reader.columns:
        return
    table, status = reader.table, reader.roles.columns.get("status")
    columns = [column for column in table.columns if column.name != status or len(table.columns) == 2]
    numeric = [c.name for c in columns if not np.isnan(c.numbers).all() or any(map(is_number_like, c.labels[:50]))]
    numeric = [name for name in numeric if not vocabulary.names_identifier(name)] or numeric
    if not numeric:
        raise InputError(f"No column holds numbers. The columns are {quoted(table.names)}.")
    is_split = numeric == ["Column 1", "Column 2"]
    split = " If these are numbers with a decimal comma, say so instead." if is_split else ""
    remedies = [
        choose("time"),
        *[choose("time", "all", "if they are all times")] * (len(numeric) > 1),
        *[choose("decimal", "comma")] * is_split,
    ]
    raise Question(f"Which column holds the times: {quoted(numeric, 'or')}?{split}", *remedies)


def ends_from_times(reader: RowReader, kinds: Array) -> tuple[Array, Array]:
    """The two ends of each row's life. A cell may have a mark or be a range."""
    column = reader.columns["time"]
    times = latest = column.numbers
    if column.labels:
        marks = reader.written("time", lambda time: kind_of(time.status), UNSTATED)
        marked, is_text = marks != UNSTATED, column.codes >= 0
        times = np.where(is_text, reader.written("time", lambda time: time.first, np.nan), times)
        latest = np.where(is_text, reader.written("time", lambda time: time.last, np.nan), times)
        reader.check_texts("time", is_text & np.isnan(times) & ~_in_other_list(reader))
        clash = marked & (kinds != UNSTATED) & (kinds != marks) & ~((marks == LEFT) & (kinds == FAILED))
        if "status" in reader.columns:
            clash &= ~reader.columns["status"].is_blank
        reader.fault(clash, "time", 'the mark in "{}" contradicts the status')
        kinds = np.where(marked, marks, kinds)
        reader.fault(
            (latest > times) & (kinds == SUSPENDED), "time", 'a suspended unit has one time, but "{}" is a range'
        )
        if starred := next((label for label in column.labels if label[-1:] in "*†" and len(label) > 1), None):
            reader.note(f'Times marked like "{starred}" are read as suspensions.')
    reader.fault((kinds == INTERVAL) & ~(latest > times), "time", "an interval needs a lower and an upper column")
    lower, upper = ends_of(times, kinds)
    return lower, upper if latest is times else np.where(latest > times, latest, upper)


def _in_other_list(reader: RowReader) -> Array:
    """The rows that hold a suspension time and no failure time."""
    if "suspension_times" not in reader.columns:
        return np.zeros(len(reader.table), bool)
    return reader.is_absent("time") & ~reader.is_absent("suspension_times")


def _read(reader: RowReader) -> Lives:
    require_time(reader)
    reader.skip_unfilled_rows()
    lower, upper = ends_from_times(reader, status_kinds(reader))
    counts, entry = reader.counts(), reader.entry_ages()
    if (role := "suspension_times") not in reader.columns:
        return Lives(reader.data(reader.part(reader.used, lower, upper, counts, entry, ("time", "time", "count"))))
    times = reader.numbers(role, blank=np.nan)
    suspended_counts = reader.numbers("suspension_counts", np.nan) if "suspension_counts" in reader.columns else counts
    failures = reader.part(
        reader.used & ~_in_other_list(reader), lower, upper, counts, entry, ("time", "time", "count")
    )
    blame = (role, role, "suspension_counts" if suspended_counts is not counts else "count")
    suspensions = reader.part(
        reader.used & ~np.isnan(times), times, np.full(len(times), np.inf), suspended_counts, entry, blame
    )
    return Lives(reader.data(failures, suspensions))


def _objection(cast: Cast, spare: Spare) -> str:
    return "" if "suspension_times" in cast else clues.life_objection(cast["time"], cast, spare)


_BESIDE = {"status": clues.status, "count": clues.count, "entry": clues.entry}
LAYOUT = Layout(
    "units",
    "A time in each row",
    "a time in each row",
    (
        Form({"time": clues.life}, _BESIDE, _one_list),
        Form(
            {"time": clues.life, "suspension_times": _suspension_times},
            {**_BESIDE, "count": clues.own_count, "suspension_counts": clues.own_count},
            _two_lists,
        ),
    ),
    _read,
    _objection,
    clues.with_unit,
)

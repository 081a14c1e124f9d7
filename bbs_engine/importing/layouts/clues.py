"""The evidence that one column holds lives, a status, counts or entry ages. Several layouts share it."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ...numerics.arrays import Array
from ..cells import vocabulary
from ..cells.numbers import written_time
from ..cells.status_words import meaning_of_word
from ..tables.column_look import ColumnLook
from .layout import NEVER, UNFIT, Cast, Spare
from .roles import Roles

# A status with this much evidence is sure enough to vouch for the times beside it.
SURE_STATUS = 3.5
_MOST_CODES, _MOST_STATUS_WORDS = 12, 8
_LIFE_BY_TOPIC = {"time": 2.5, "upper": 3.0, "failed": 1.5, "": 1.0, "number": 0.5, "other": -2.0, "downtime": -2.5}


def is_identifier(look: ColumnLook) -> bool:
    """By its header, or as the nameless first column in which R and pandas number the rows."""
    is_nameless = look.name == "Column 1" and not look.table.names[-1].startswith("Column ")
    return vocabulary.names_identifier(look.name) or (is_nameless and look.is_whole and look.is_rising)


def life(look: ColumnLook) -> float:
    if look.is_dates or not look.filled:
        return NEVER
    is_named, is_alone = look.topic == "time" or vocabulary.is_period(look.name), len(look.table.columns) == 1
    if not look.is_numeric:
        # Its cells will be reported, which is better than quietly taking another column.
        return 0.0 if is_named and not look.meanings - {None} else -6.0 if is_alone else NEVER
    if is_identifier(look):
        return -4.5 if look.is_serial else -3.5
    if is_named:
        return (4.0 if vocabulary.is_plainly_life(look.name) else 2.5) - 1.5 * look.is_levels
    if look.topic not in _LIFE_BY_TOPIC:
        return -3.0 if is_alone or look.topic in ("lower", "suspension_times", "suspended") else UNFIT
    points = _LIFE_BY_TOPIC[look.topic if len(look.name) > 2 or look.topic != "upper" else ""]
    is_month = look.is_calendar and look.numbers.min(initial=1e9) > 1e5
    points -= 3 * look.is_serial + (4 if look.is_coded else 1.5 * look.is_levels) + 2 * is_month
    return points + 2 * (look.has_marks and look.topic != "other")


def life_objection(time: ColumnLook, cast: Cast, spare: Spare) -> str:
    """Why this column may hold no lives."""
    name, is_named = f'"{time.name}"', time.topic in ("time", "upper", "failed") or vocabulary.is_period(time.name)
    if time.topic == "downtime" or _is_job_length(time, cast, spare):
        return f"{name} is read as the lives, but it looks like the time that a repair or a stoppage took."
    if is_identifier(time) or (time.is_serial and not is_named and spare):
        return f"{name} is read as the lives, but it looks like an identifier."
    if (time.may_be_dates or (time.is_calendar and (time.says("year month date") or time.numbers.min() > 1e5))) and (
        not time.has_marks and vocabulary.unit_of(time.name) in ("", "months", "years")
    ):
        return f"{name} is read as the lives, but its numbers look like dates."
    if vocabulary.names_running_total(time.name) and time.is_rising:
        return f"{name} is read as the lives, but it may be the running age of one machine at each of its failures."
    others = [look for look in spare if look.filled and not (look.is_serial or is_identifier(look))]
    better = next((look for look in others if vocabulary.is_plainly_life(look.name) and look.is_numeric), None)
    if better and not is_named:
        return f'{name} is read as the lives, since "{better.name}" is empty for many units.'
    is_vouched_for = "status" in cast and status(cast["status"]) >= SURE_STATUS and time.topic in ("", "number")
    is_alone = time.topic in ("", "number", "other") and not any(look.is_numeric or look.is_dates for look in others)
    is_vouched_for |= time.name == "N" and bool(np.median(time.numbers) > 1000)  # as in an S-N curve
    if is_named or is_vouched_for or (time.has_marks and time.topic != "other") or time.name.startswith("Column "):
        return ""
    is_priced = time.says("cost price amount usd eur")
    if is_alone and not is_priced and (not others or "status" in cast):
        return ""
    return f"{name} is read as the lives, but nothing in the table says that it holds ages at failure."


def _is_job_length(time: ColumnLook, cast: Cast, spare: Spare) -> bool:
    """A bare "Duration" or a few "Hours" beside the date of a job."""
    is_bare = time.topic == "time" and not time.says("life lifetime age failure ttf tbf operating running service test")
    unit = vocabulary.unit_of(time.name)
    is_brief = time.says("duration") or unit == "minutes" or (unit in ("hours", "") and np.median(time.numbers) < 48)
    is_dated = any(look.is_dates for look in spare)
    return is_bare and is_brief and is_dated and ("status" not in cast or time.says("duration"))


def status(look: ColumnLook) -> float:
    keys, topic = look.filled_keys, look.topic
    if look.is_dates:
        # A date that only some units have says which of them failed.
        is_end = vocabulary.date_topic(look.name) == "failed"
        return NEVER if not look.has_gaps else 3.5 if is_end else -1.0
    if not keys or (look.is_numeric and len(keys) > _MOST_CODES):
        return NEVER
    is_headed = topic in ("failed", "suspended", "status")
    known = look.meanings - {None}
    if look.is_coded and not known:
        # A column with one value throughout yields to any that tells the units apart.
        return _coded_status(look, is_headed) - 2.0 * (len(look.keys) == 1)
    if look.is_numeric:
        return 2.5 if is_headed and look.says("status event censor censoring") else -4.0
    if None not in look.meanings:
        if is_headed:
            return 5.0
        is_spelled_out = max(map(len, keys)) > 1
        if topic == "other":
            return 2.5 if is_spelled_out and "failed" in known and len(known) > 1 else _group_or_status(look)
        return 3.5 if "failed" in known or max(map(len, keys)) > 5 else 1.0 if is_spelled_out else -1.0
    if len(keys) > max(_MOST_STATUS_WORDS, 0.5 * len(look.filled)) and topic != "mode":
        return -4.0  # remarks or names, nearly all different
    has_words = any(len(key) > 1 and meaning_of_word(key) for key in keys) or {"f", "s"} <= keys
    if topic == "mode":
        tells_survivors = look.has_gaps or ("suspended" in known and has_words)
        return 2.5 if tells_survivors else -1.0 if is_reason(look) else -4.0
    if (is_headed and not _is_vague(look)) or (has_words and topic != "other"):
        return 2.5
    are_names = all(re.search(r"\d|^\w$|\b\w$", key) for key in keys) and not (look.has_gaps or keys & {"x", "f"})
    if topic not in ("", "number", "status") or are_names or len(look.keys) < 2:
        return -4.0
    is_pair = len(look.keys) == 2 < len(look.cells) and topic != "status"
    return 0.6 if is_pair else -1.0 if look.has_gaps or len(look.keys) <= len(look.cells) - 2 else -4.0


def _coded_status(look: ColumnLook, is_headed: bool) -> float:
    if look.topic == "failed" and look.says("failures deaths events number count qty quantity"):
        return 3.5 if "2" not in look.keys else -1.0
    if is_headed and not look.says("type kind"):
        return 5.0 if vocabulary.coded_meaning(look.name) else 3.5
    if look.topic == "mode":
        return 2.5 if "0" in look.keys else -4.0
    if look.topic not in ("", "number", "status") or look.is_serial:
        return -4.0
    return -1.0 if look.filled_keys <= {"1", "2"} and not look.has_gaps else 1.0


def _group_or_status(look: ColumnLook) -> float:
    return -1.0 if "failed" in look.meanings or look.has_gaps else -4.0


def _is_vague(look: ColumnLook) -> bool:
    return (
        look.topic == "status"
        and look.says("type kind code condition state")
        and not look.says("censor censoring censored")
    )


def is_reason(look: ColumnLook) -> bool:
    """A reason for removal need not be a failure, as a failure mode must."""
    return look.topic == "mode" and not look.says(
        "failure failed fault defect mode mechanism symptom cause issue problem"
    )


def plain_status(look: ColumnLook) -> float:
    """Beside intervals or dates, which say by themselves who failed, only an undoubted status counts."""
    points = status(look)
    return (
        points
        if points >= 2.5 and not look.is_dates and (look.topic != "mode" or not look.has_gaps)
        else min(points, -4.0)
    )


def count(look: ColumnLook) -> float:
    topic = look.topic
    if topic == "count" and look.filled and not look.is_dates:
        return 4.0 if look.is_numeric else -4.0
    if not look.is_whole or look.is_dates:
        return NEVER
    # A few counts can run 1, 2, 3 by chance. Row numbers come first, or go on for longer.
    if look.is_serial and (look.place == 0 or len(look.cells) > 6) and topic != "failed":
        return -4.0
    if topic == "failed" or vocabulary.names_returns(look.name):
        is_code = look.says("status event") or (look.is_coded and not look.says("failures deaths number count qty"))
        return (
            -3.0
            if is_code or vocabulary.names_identifier(look.name)
            else 3.0 - 2 * (_are_large(look) or may_be_totals(look))
        )
    if look.has_gaps or look.keys <= {"0", "1"}:
        return -4.0
    if topic == "number":
        is_bare = len(vocabulary.tokens(look.name)) == 1 and not look.says("weight")
        return -4.0 if _are_large(look) and not is_bare else 2.5 - 3 * _are_large(look) if is_bare else 0.6
    if topic == "tested":
        return 2.0
    # Single failures beside a few blocks of survivors are the mark of grouped data.
    is_mostly_ones = np.mean(look.numbers == 1) >= 0.4 and look.numbers.max() > len(look.keys) + 1
    if topic != "":
        return -1.5 if is_mostly_ones and topic == "other" and look.says("group lot batch size") else -4.0
    if look.is_levels and not is_mostly_ones:
        return -1.5 if look.numbers.min() == 1 and np.ptp(np.bincount(look.groups)) > 1 else -4.0
    return -0.6 if is_mostly_ones else -4.0 if look.is_calendar or (_are_large(look) and len(look.cells) > 40) else -1.5


def may_be_totals(look: ColumnLook) -> bool:
    is_named = look.says("total") or vocabulary.names_running_total(look.name)
    return is_named and bool((np.diff(look.numbers) >= 0).all())


def own_count(look: ColumnLook) -> float:
    """The counts of one of two lists, which end where that list does."""
    return count(look) if look.topic in ("count", "number", "") else min(count(look), -4.0)


def _are_large(look: ColumnLook) -> bool:
    return bool(look.numbers.min() >= 10 and np.median(look.numbers) >= 50)


def entry(look: ColumnLook) -> float:
    if not look.is_numeric or look.is_dates:
        return NEVER
    if look.topic == "entry":
        return -4.0 if look.is_coded and "trunc" in look.name.casefold() else 4.0
    if look.topic == "lower" and look.says("start begin beginning"):
        return 3.0
    if look.topic not in ("", "time", "lower") or look.is_serial or look.is_coded:
        return -4.0
    # A stress has a few levels. Entry ages vary, or are 0 for the units watched from new.
    late = look.numbers[look.numbers > 0]
    is_varied = len(set(late)) > max(0.3 * len(late), 2) or len(late) < len(look.numbers) or look.topic != ""
    return -1.0 if is_varied and len(late) else -4.0


def entry_fit(cast: Cast, time: ColumnLook) -> float:
    """No unit can enter after its time. Under a plain header, a few that do are errors to report."""
    if "entry" not in cast:
        return 0.0
    look = cast["entry"]
    later = np.mean(look.values > time.values)
    if look.topic == "entry":
        return -5.0 if later > 0.5 else 0.0
    if look.topic == "lower":
        return UNFIT if later else 0.0
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = np.nan_to_num(look.values / time.values, posinf=0)
    return UNFIT if later or look.numbers.min() < 0 or (shares == 1).all() or shares.max() < 0.25 else 0.0


def ends_each(system: ColumnLook, time: ColumnLook, is_end: Array) -> bool:
    """Whether each system has just one of the rows `is_end`, and no later row."""
    systems, times = system.groups, time.days if time.is_dates else time.values
    latest = np.zeros(systems.max() + 1)
    np.fmax.at(latest, systems, times)
    return bool((np.bincount(systems, is_end) == 1).all() and (times == latest[systems])[is_end].all())


def with_unit(roles: Roles, cast: Cast, _: Spare) -> Roles:
    """The unit of the header, or else the commonest in the cells."""
    for look in (cast[role] for role in ("time", "upper", "lower") if role in cast):
        in_cells = Counter(unit for label in look.column.labels[:2000] if (unit := written_time(label).unit))
        if unit := vocabulary.unit_of(look.name) or next((unit for unit, _ in in_cells.most_common(1)), ""):
            return replace(roles, unit=unit)
    return roles

"""Who failed: what each value of a status column means, and the kind of each row."""

from collections.abc import Sequence

import numpy as np

from ...errors import InputError, Question, choose
from ...numerics.arrays import Array
from ...wording import quoted
from ..cells import vocabulary
from ..cells.column import key_of
from ..cells.dates import is_date, is_serial_date
from ..cells.numbers import is_missing, is_number_like, parse_cell
from ..cells.status_words import ANY_OTHER, MEANINGS, TRUTHS, meaning_of_word
from ..tables.table import Table
from .row_reader import RowReader, rows_with_values

MOST_STATUS_VALUES = 200
UNSTATED, FAILED, SUSPENDED, LEFT, INTERVAL, _LEFT_OUT = range(-1, 5)
_KINDS = dict(zip(MEANINGS, range(5), strict=True))
# Alone, these could be said of a failed unit. Beside a word for failure, they are its opposite.
_NOT_FAILURES = ("removed", "stopped", "terminated", "ended", "completed", "pulled")


def kind_of(meaning: str) -> int:
    return _KINDS.get(meaning, UNSTATED)


def status_key(value: str) -> str:
    """The key of a status value that the user typed."""
    return key_of(parse_cell(value.strip(), "."))


def values_in_use(table: Table, name: str) -> dict[str, str]:
    """The spelling of each value, by its key, in the rows that are not left out."""
    spellings, slots = table.column(name).by_value.categories
    if not table.left_out.any():
        return spellings
    present = np.bincount(slots, ~table.left_out, len(spellings)) > 0
    return {key: text for (key, text), here in zip(spellings.items(), present, strict=True) if here}


def guess_meanings(table: Table, name: str, failed: Sequence[str] = ()) -> dict[str, str]:
    """The meaning of each value that has a certain one."""
    spellings = values_in_use(table, name)
    keys = list(spellings)
    if not failed and _is_dates_with_gaps(name, keys):
        return {**{key: "suspended" for key in keys if is_missing(key)}, ANY_OTHER: "failed"}
    if failed:
        wanted = set(map(status_key, failed))
        if absent := wanted - set(keys):
            raise InputError(
                f'Column "{name}" holds no {quoted(sorted(absent), "or")}. '
                f"Its values are {quoted(spellings[key] for key in keys)}."
            )
        inspected = {
            key: meaning for key in keys if len(key) > 1 and (meaning := meaning_of_word(key)) in ("left", "interval")
        }
        return {key: "failed" if key in wanted else inspected.get(key, "suspended") for key in keys}
    if len(keys) > MOST_STATUS_VALUES:
        return {}
    meanings = {key: meaning for key in keys if (meaning := meaning_of_word(key))}
    if vocabulary.topic(name) == "mode":
        # A letter or a word such as "left" names a mode here. Beside a word for no failure, every mode is a failure.
        meanings = {
            key: meaning
            for key, meaning in meanings.items()
            if meaning in ("failed", "suspended") and (len(key) > 1 or key in "fs")
        }
        meanings |= {key: "suspended" for key in keys if key == "none" and "suspended" not in meanings.values()}
        if "suspended" in meanings.values():
            return {key: "failed" for key in keys if not is_missing(key)} | meanings
    if "failed" in meanings.values():
        meanings |= {key: "suspended" for key in keys if key in _NOT_FAILURES}
    true_means = vocabulary.coded_meaning(name)
    if true_means and not any(key not in TRUTHS and key and is_number_like(key) for key in keys):
        false_means = "suspended" if true_means == "failed" else "failed"
        meanings |= {key: true_means if TRUTHS[key] else false_means for key in keys if key in TRUTHS}
        if len(keys) == 2 and "" in keys and (tick := max(keys)) in ("x", "✓", "✔"):
            meanings = {tick: true_means, "": false_means}
    return meanings


def _is_dates_with_gaps(name: str, keys: list[str]) -> bool:
    filled = [key for key in keys[:200] if not is_missing(key)]
    is_serial = "date" in vocabulary.tokens(name) or "on" in vocabulary.tokens(name)
    return bool(filled) and all(
        is_date(key) or (is_serial and key.isdigit() and is_serial_date(int(key))) for key in filled
    )


def status_kinds(reader: RowReader, concerned: Array | None = None) -> Array:
    """The kind of each row. Only the rows `concerned`, if they are given, need to have one."""
    kinds = _stated_kinds(reader, reader.used if concerned is None else reader.used & concerned)
    for name, keys in reader.roles.suspended_values.items():
        kinds = np.where(rows_with_values(reader.table, name, keys), SUSPENDED, kinds)
        spellings = reader.table.column(name).categories[0]
        reader.note(
            f'Rows with {quoted((spellings.get(key, key) for key in keys), "or")} under "{name}" are suspensions.'
        )
    if "status" in reader.columns:
        reader.set_aside(kinds == _LEFT_OUT, f'you left out its "{reader.columns["status"].name}"')
    return kinds


def _stated_kinds(reader: RowReader, used: Array) -> Array:
    if "status" not in reader.columns:
        return np.full(len(reader.table), UNSTATED, np.int8)
    column, meanings = reader.columns["status"], reader.roles.meanings
    spellings, slots = column.categories
    if ANY_OTHER in meanings:
        reader.note(f'A date under "{column.name}" is read as a failure, and none as a suspension.')
        gaps = [is_missing(key) or meanings.get(key) == "suspended" for key in spellings]
        return np.where(gaps, SUSPENDED, FAILED).astype(np.int8)[slots]
    present = np.ones(len(spellings), bool) if used.all() else np.bincount(slots, used, len(spellings)) > 0
    keys = [key for key, here in zip(spellings, present, strict=True) if here]
    # Intervals and dates say by themselves who failed, so their status may be empty.
    is_needed = reader.roles.layout in ("units", "log")
    unknown = [key for key in keys if key not in meanings and (key or is_needed)]
    if unknown:
        row = reader.table.rows[(used & (slots == list(spellings).index(unknown[0]))).argmax()]
        values = quoted(spellings[key] or "(empty)" for key in keys)
        odd = f' Row {row} has "{spellings[unknown[0]] or "(empty)"}".' if len(unknown) < len(keys) else ""
        reader.raise_faults()
        is_tally = all(key.isdigit() for key in keys) and "count" not in reader.columns
        raise Question(
            f'Column "{column.name}" holds {values}.{odd} Which values mean that the unit failed?',
            choose("failed"),
            *[choose("count", remark="if it counts units")] * is_tally,
            choose("status", "none", "if it is no status"),
        )
    stated = [
        f"{spellings[key] or '(empty)'} = {MEANINGS[meanings[key]].lower()}" for key in keys[:12] if key in meanings
    ]
    reader.note(
        f'Column "{column.name}" is read as {", ".join(stated)}{", …" if len(keys) > 12 else "."}', choose("failed")
    )
    return np.array([kind_of(meanings.get(key, "")) for key in spellings], np.int8)[slots]


def ends_of(times: Array, kinds: Array) -> tuple[Array, Array]:
    left = kinds == LEFT
    lower = np.where(left, np.minimum(times, 0), times) if left.any() else times.view()
    # Adding 0 or infinity is several times as quick as choosing, where the kinds come in no order.
    return lower, times + np.array([0.0, np.inf])[(kinds == SUSPENDED).view(np.uint8)]

"""What the status of a row means in a history of repairs."""

import re
from collections.abc import Sequence

import numpy as np

from ...errors import InputError, Question, choose
from ...numerics.arrays import Array
from ...wording import quoted
from ..cells import languages, vocabulary
from ..cells.status_words import TRUTHS, is_planned, meaning_of_word
from ..tables.table import Table
from .row_reader import RowReader
from .status import MOST_STATUS_VALUES, status_key, values_in_use

# A repair and an end keep the keys that a failure and a suspension have among lives.
MEANINGS = {
    "failed": "A repair",
    "suspended": "The end of its record",
    "retired": "Retired",
    "start": "The start of its record",
    "left_out": "No repair",
}
REPAIR, END, RETIRED, START, OTHER = range(5)
_WORDS = {
    "retired": r"retired|scrapp?(ed)?|sold|disposed|decommissioned|written off|out of service",
    "suspended": r"e|ends?|end( of)? (history|observation|record|data|test|study)|current( age)?|last seen|censor(ed)?",
    "start": r"start(ed)?|begin|start of \w+|installed|commissioned",
    "failed": r"repairs?|replace(d|ment)?|fix(ed)?|cm|fault|recurrence|emergency( \w+)?",
}


def meaning_in_history(key: str) -> str | None:
    """Planned work is neither a repair nor an end for certain, so it has none."""
    phrase = " ".join(re.sub(r"[_./-]", " ", languages.without_accents(key)).split())
    if meaning := next((meaning for meaning, words in _WORDS.items() if re.fullmatch(words, phrase)), None):
        return meaning
    meaning = meaning_of_word(key)
    is_work = is_planned(key) and not re.search(r"\b(end|still|suspended|censored)", phrase)
    return (
        meaning
        if meaning in ("failed", "suspended") and not is_work and not phrase.startswith(("ok", "pass"))
        else None
    )


def guess_meanings(table: Table, name: str, failed: Sequence[str] = ()) -> dict[str, str]:
    """With `failed`, the values that mean a repair, any value that is neither those nor an end is no repair."""
    spellings = values_in_use(table, name)
    keys = list(spellings)[:MOST_STATUS_VALUES]
    meanings = {key: meaning for key in keys if (meaning := meaning_in_history(key))}
    codes = set(keys) - {""}
    if codes and codes <= {"1", "-1"}:
        meanings = {key: "failed" if key == "1" else "suspended" for key in codes}
    elif codes <= TRUTHS.keys() and (true_means := _coded_meaning(table, name)):
        meanings = {key: "failed" if TRUTHS[key] == (true_means == "failed") else "suspended" for key in codes}
    if not failed:
        return meanings
    wanted = set(map(status_key, failed))
    if absent := wanted - set(spellings):
        raise InputError(
            f'Column "{name}" holds no {quoted(sorted(absent), "or")}. Its values are {quoted(spellings.values())}.'
        )
    ends = {key: meaning for key, meaning in meanings.items() if meaning != "failed"}
    other = "suspended" if codes <= {*TRUTHS, "-1", "2"} else "left_out"
    return {key: "failed" if key in wanted else ends.get(key, other) for key in spellings if key or key in wanted}


def _coded_meaning(table: Table, name: str) -> str:
    is_event = vocabulary.has_word(name, "repair repaired event recurrence")
    return "failed" if is_event else vocabulary.coded_meaning(name) or ""


def row_kinds(reader: RowReader, is_timed: Array) -> Array:
    """What each row is. Only those with a time need a status."""
    if "status" not in reader.columns:
        return np.full(len(reader.table), REPAIR)
    column, meanings = reader.columns["status"], reader.roles.meanings
    spellings, slots = column.categories
    present = np.bincount(slots, reader.used & is_timed, len(spellings)) > 0
    keys = [key for key, is_present in zip(spellings, present, strict=True) if is_present]
    if unknown := [key for key in keys if meanings.get(key) not in MEANINGS]:
        row = reader.table.rows[(reader.used & is_timed & (slots == list(spellings).index(unknown[0]))).argmax()]
        reader.raise_faults()
        raise Question(
            f'Column "{column.name}" holds {quoted(spellings[key] or "(empty)" for key in keys)}. Row {row} has '
            f'"{spellings[unknown[0]] or "(empty)"}". Which values mean a repair?',
            choose("failed", remark="for each"),
            choose("status", "none", "if every row is one"),
        )
    stated = ", ".join(f"{spellings[key] or '(empty)'} = {MEANINGS[meanings[key]].lower()}" for key in keys[:12])
    reader.note(f'Column "{column.name}" is read as {stated}.', choose("failed"))
    kinds = {meaning: kind for kind, meaning in enumerate(MEANINGS)}
    return np.array([kinds.get(meanings.get(key, ""), OTHER) for key in spellings])[slots]

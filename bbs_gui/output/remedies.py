"""The engine's remedies, worded as options of the command line."""

import re
from collections.abc import Sequence

from bbs_engine import InputError
from bbs_engine.data.kinds import NoLives
from bbs_engine.errors import Remedy
from bbs_engine.importing.doubts.doubt import Doubt
from bbs_engine.importing.layouts.roles import COLUMN_ROLES
from bbs_engine.importing.layouts.row_reader import Note

# What stands for a value that the user must supply. A choice that is not listed is a number.
_PLACEHOLDERS = {
    **dict.fromkeys((*COLUMN_ROLES, "by", "stress_column", "strength_column"), "COLUMN"),
    **dict.fromkeys(("sheet", "encoding", "delimiter", "no_mode", "unit", "life_of", "life_from", "of"), "NAME"),
    **dict.fromkeys(("sales", "suspensions"), "FILE"),
    **dict.fromkeys(("from", "strength"), "MODEL:P1,P2"),
    "stress": "COLUMN:RELATION",
    "failed": "VALUE",
    "observed_until": "DATE",
    "observed_from": "DATE_OR_AGE",
    "where": "CONDITION",
    "found_failed": "",
}


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _option(name: str, value: str) -> str:
    if not value:
        return f"{flag_of(name)} {_PLACEHOLDERS.get(name, 'X')}".strip()
    value += ("NAME" if name == "column" else "VALUE") * value.endswith("=")
    return (
        f"{flag_of(name)} {value}" if re.fullmatch(r"[a-z0-9_.,=+-]+|MODEL.*", value) else f'{flag_of(name)} "{value}"'
    )


def doubt_remedies(doubt: Doubt | NoLives) -> tuple[Remedy, ...]:
    """Each other kind of data has a command of its own name."""
    return (*doubt.remedies, *([Remedy(remark=f"the command bbs {doubt.may_be}")] if doubt.may_be else []))


def with_remedies(text: str, remedies: Sequence[Remedy]) -> str:
    ways = (" ".join([*(_option(*choice) for choice in remedy.choices), remedy.remark]).strip() for remedy in remedies)
    return f"{text} Settle it with {', or '.join(ways)}." if remedies else text


def error_words(error: InputError) -> str:
    return with_remedies(str(error), doubt_remedies(error) if isinstance(error, NoLives) else error.remedies)


def note_words(note: Note) -> str:
    """With the option that would change what the note says."""
    choices = note.remedy.choices if note.remedy else ()
    options = " ".join(f"{flag_of(name)} {value}".strip() for name, value in choices if name != "failed")
    return f"{note.text.removesuffix('.')} ({options})." if options else note.text

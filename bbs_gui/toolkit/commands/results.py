"""An analysis's result as JSON, and the notes and warnings that go to the console beside it."""

from typing import Any

from bbs_engine import Data
from bbs_engine.importing.account import Account

from ...findings.findings import Findings
from ...output.remedies import doubt_remedies, note_words, with_remedies
from ..context import Context


def reading_notes(data: Data) -> list[str]:
    return [*map(note_words, data.notes), *(rows.words() for rows in data.extraction.set_aside)]


def reading_json(data: Data, account: Account) -> dict[str, object]:
    selection = data.selection
    subset = {"conditions": [each.words() for each in data.conditions], "kept": selection.kept, "of": selection.total}
    return {
        "data": data.extraction.record.tally(),
        "unit": data.unit,
        "notes": reading_notes(data),
        "reading": {
            "columns": account.columns,
            "unused": account.unused,
            "doubts": [
                {"column": d.column, "message": with_remedies(d.text, doubt_remedies(d))} for d in account.doubts
            ],
            "set_aside": [{"rows": rows.rows.tolist(), "why": rows.why} for rows in account.set_aside],
        },
        **({"subset": subset} if data.conditions else {}),
    }


def notes_of(context: Context) -> list[str]:
    parts = context.data_read
    return [f"{data.name}: " * (len(parts) > 1) + note for data in parts for note in reading_notes(data)]


def warnings_of(findings: Findings) -> list[str]:
    return list(dict.fromkeys(with_remedies(text.text, text.remedies) for text in findings.warnings))


def result_json(context: Context, findings: Findings) -> dict[str, Any]:
    result: dict[str, Any] = {"verdict": findings.verdict, **findings.json()}
    result["warnings"] = list(dict.fromkeys([*warnings_of(findings), *result.get("warnings", ())]))
    return _readings_json(context) | ({"scope": findings.scope} if findings.scope else {}) | result


def _readings_json(context: Context) -> dict[str, object]:
    """With several subsets, each has its own entry under "data_sets", and the totals stand where one's would."""
    parts = context.data_read
    readings = [reading_json(data, context.account(data)) for data in parts]
    if len(parts) < 2:
        return readings[0] if parts else {}
    tallies = [data.lives.tally() for data in parts]
    return {
        "data": {name: sum(tally[name] for tally in tallies) for name in tallies[0]},
        "unit": next((data.unit for data in parts if data.unit), ""),
        "notes": notes_of(context),
        "data_sets": {data.name: reading for data, reading in zip(parts, readings, strict=True)},
    }

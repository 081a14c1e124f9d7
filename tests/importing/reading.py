from dataclasses import replace

from bbs_engine.importing.detection import interpret
from bbs_engine.importing.extraction import extract
from bbs_engine.importing.tables.reading import ImportOptions, read_table
from bbs_gui.output.remedies import note_words


def read(content, given=None, failed=(), roles=None, **options):
    """(sorted rows of (lower, upper, count), all the notes, the roles)."""
    table = read_table(
        content if isinstance(content, bytes) else content.encode(), "test", ImportOptions(**options)
    ).table
    table, found = interpret(table, given, failed)
    found = replace(found, **(roles or {}))
    extraction = extract(table, found)
    data = extraction.data
    rows = sorted(zip(data.lower.tolist(), data.upper.tolist(), data.counts.tolist(), strict=True))
    return (
        rows,
        " ".join([*table.notes, *map(note_words, extraction.notes), *(rows.words() for rows in extraction.set_aside)]),
        found,
    )

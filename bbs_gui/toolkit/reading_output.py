"""How a file was read, for the command line: as part of every command's output, and as `bbs read`."""

import argparse
import sys
from collections.abc import Mapping

from bbs_engine.importing.account import Account
from bbs_engine.importing.read_back import first_rows_in_words, tidy_table
from bbs_engine.wording import quoted

from ..findings.grid import Grid, Number
from ..output.console import as_json
from ..output.tables import export_grids
from ..work.context import Context
from .data_options import add_data_arguments, check_targets, project_from

READ_JOB = "Show how a file is read, and export it as a tidy table"


def reading_notes(context: Context) -> list[str]:
    return [*context.notes, *(own.words() for own in context.extraction.set_aside)]


def reading_json(context: Context, account: Account) -> dict[str, object]:
    return {
        "data": context.extraction.data.tally(),
        "unit": context.unit,
        "notes": reading_notes(context),
        "reading": {
            "columns": account.columns,
            "unused": account.unused,
            "doubts": [{"column": doubt.column, "message": doubt.message} for doubt in account.doubts],
            "set_aside": [{"rows": own.rows.tolist(), "why": own.why} for own in account.set_aside],
        },
    }


def add_read_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, text, xlsx, xls, ods or a .bbs project")
    add_data_arguments(parser)
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON instead of sentences")
    group.add_argument("--export", metavar="OUT", help="the tidy data, as .csv or .xlsx")


def run_read(options: argparse.Namespace, kinds: Mapping[str, type]) -> None:
    context = Context(project_from(options, kinds), is_command=True)
    check_targets(options, context.project, [])
    account, notes = context.account, reading_notes(context)
    warnings = [doubt.message for doubt in account.doubts]
    if options.export:
        notes += _export(context, options.export)
    for line in (*(f"Note: {note}" for note in notes), *(f"Warning: {text}" for text in warnings)):
        print(line, file=sys.stderr)
    if options.json:
        found = {"kind": "lives", "layout": account.layout.key, **reading_json(context, account), "warnings": warnings}
        print(as_json(found))
        return
    print(f"Read as {account.layout.phrase} (--layout {account.layout.key}). {context.extraction.data.summary()}.")
    print(account.words(), "", *first_rows_in_words(context.extraction, context.unit), sep="\n")


def _export(context: Context, path: str) -> list[str]:
    """Writes the tidy data, and gives a note on any columns that stay behind."""
    tidy, dropped = tidy_table(context.table, context.project.roles, context.extraction)
    cells = ([column[row] for column in tidy.columns] for row in range(len(tidy)))
    rows = [[cell if isinstance(cell, str) else Number(cell, 15) for cell in row] for row in cells]
    export_grids([Grid("Life data", tidy.names, rows)], path)
    return [f"The export leaves out {quoted(dropped)}, which could be taken for part of the lives."] if dropped else []

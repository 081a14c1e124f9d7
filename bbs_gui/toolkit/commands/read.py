"""`bbs read`: how a file is read, with nothing fitted."""

import argparse
import sys
from dataclasses import replace

from bbs_engine import Data, InputError
from bbs_engine.importing.read_back import first_rows_in_words, tidy_table
from bbs_engine.wording import quoted

from ...document.project import Project
from ...document.project_file import is_project, load_project, save_project
from ...findings.grid import Grid, Number
from ...output.console import as_json
from ...output.remedies import doubt_remedies, with_remedies
from ...output.tables import export_grids
from ..names import data_set_named
from ..tool import Tools, choice_kinds
from ..workbook import with_data_set_from
from .data_options import add_data_arguments, conditions_in, with_data_options, with_file
from .outputs import check_outputs, project_to_add_to
from .results import reading_json, reading_notes
from .sources import FILE_KINDS, add_project_arguments

JOB = "Show how a file is read, and export it as a tidy table"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help=FILE_KINDS)
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON instead of sentences")
    group.add_argument("--export", metavar="OUT", help="the tidy data, as .csv or .xlsx")
    add_project_arguments(parser, None)
    add_data_arguments(parser, None)


def _project(options: argparse.Namespace, tools: Tools) -> Project:
    """With the data set to read in view."""
    if not is_project(options.file):
        return with_file(Project(), options.file, options, tools)
    project = load_project(options.file, choice_kinds(tools))
    if not (data_sets := [*(data_set_named(name, project) for name in options.data_set), *project.data_sets]):
        raise InputError("This project holds no data.")
    return with_data_options(project, data_sets[0], options, tools)


def run(tools: Tools, options: argparse.Namespace) -> None:
    project, target = _project(options, tools), project_to_add_to(options, tools)
    check_outputs(options, project, target)
    data_set = next(data_set for data_set in project.data_sets if data_set.id == project.shown)
    data = Data(data_set, conditions_in(options, data_set.table))
    account, notes = data.account, reading_notes(data)
    warnings = [
        *(with_remedies(doubt.text, doubt_remedies(doubt)) for doubt in account.doubts),
        *data.selection.cautions,
    ]
    if options.add_to and options.where:
        raise InputError("A subset belongs to an analysis. Add one, as with bbs fit --where … --add-to.")
    if options.export:
        notes += _export(data, options.export)
    if options.add_to:
        save_project(with_data_set_from(target, replace(data_set, name=options.name or data_set.name)), options.add_to)
    for line in (*(f"Note: {note}" for note in notes), *(f"Warning: {text}" for text in warnings)):
        print(line, file=sys.stderr)
    if options.json:
        print(
            as_json(
                {"kind": data.kind, "layout": account.layout.key, **reading_json(data, account), "warnings": warnings}
            )
        )
        return
    reading = f"Read as {account.layout.phrase} (--layout {account.layout.key}). {data.extraction.record.summary()}."
    print(*filter(None, [data.selection.words(), reading, account.words()]), sep="\n", end="\n\n")
    print(*first_rows_in_words(data.extraction, data.unit), sep="\n")


def _export(data: Data, path: str) -> list[str]:
    """Writes the tidy data, and gives a note on any columns that stay behind."""
    tidy, dropped = tidy_table(data.table, data.roles, data.extraction)
    cells = ([column[row] for column in tidy.columns] for row in range(len(tidy)))
    rows = [[cell if isinstance(cell, str) else Number(cell, 15) for cell in row] for row in cells]
    export_grids([Grid("Life data", tidy.names, rows)], path)
    return [f"The export leaves out {quoted(dropped)}, which could be taken for part of the lives."] if dropped else []

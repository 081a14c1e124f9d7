"""`bbs run`: every analysis of a project, perhaps on this month's files."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.datasets.replacing import Answers, read_like
from bbs_engine.importing.cells.column import key_of
from bbs_engine.importing.cells.dates import DATE_ORDERS
from bbs_engine.importing.cells.numbers import DECIMALS, parse_cell
from bbs_engine.importing.cells.status_words import MEANINGS
from bbs_engine.importing.joining import JOINS
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.tables.reading import ImportOptions, read_bytes, read_file
from bbs_engine.importing.tables.table import Table
from bbs_engine.wording import listed

from ...document.project import Project, Source
from ...document.project_file import is_project, load_project
from ...output.console import as_json
from ...output.remedies import error_words, flag_of
from ...work.workspace import Workspace
from ..context import Context
from ..names import data_set_named
from ..renewal import before_and_after, check_readable, renewal_in
from ..report import project_report, reported_analyses, summary
from ..running import Outcome, outcome_of
from ..tool import Tools, choice_kinds
from .options import console_progress, needs_workers, overruled, workers
from .outputs import add_output_arguments, check_outputs, with_report_options, write_outputs
from .results import result_json, warnings_of

JOB = "Compute every analysis of a project, perhaps on newer data"
_ANSWERS = ("column", "means", "observed_until", "date_order", "sheet", "decimal", "sales_sheet", *JOINS)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="PROJECT", help="a .bbs project; it changes only with --save")
    parser.add_argument(
        "--replace", action="append", default=[], metavar="NAME=FILE", help="a newer file for that data set; repeatable"
    )
    parser.add_argument("--workers", type=int, metavar="N", help="processes for bootstraps; default all cores")
    group = parser.add_argument_group("answers to questions about the newer files")
    group.add_argument(
        "--column", action="append", default=[], metavar="OLD=NEW", help="a column's new name, or none to do without it"
    )
    group.add_argument(
        "--means", action="append", default=[], metavar="WORD=MEANING", help=f"a new status: {', '.join(MEANINGS)}"
    )
    group.add_argument("--observed-until", "--end", metavar="DATE", help="the new end of observation")
    group.add_argument("--date-order", choices=DATE_ORDERS)
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--decimal", choices=DECIMALS)
    for kind in JOINS:
        group.add_argument(f"--{kind}", action="append", default=[], metavar="[NAME=]FILE", help=f"the newer {kind}")
    group.add_argument("--sales-sheet", metavar="NAME", help="the sheet of sales, in that file or in the main one")
    add_output_arguments(parser)


def _files(rules: Sequence[str], project: Project, flag: str) -> dict[str, str]:
    """By the id of the data set. Its name may hold an equals sign, and need not be given if it is the only one."""
    files: dict[str, str] = {}
    for rule in rules:
        names = [data_set.name for data_set in project.data_sets if rule.startswith(f"{data_set.name}=")]
        name = max(names, key=len, default=rule.partition("=")[0])
        if "=" in rule:
            data_set, path = data_set_named(name, project), rule[len(name) + 1 :]
        elif len(project.data_sets) == 1:
            data_set, path = project.data_sets[0], rule
        else:
            raise InputError(f'{flag} takes NAME=FILE, not "{rule}".')
        if files.setdefault(data_set.id, path) != path:
            raise InputError(f'{flag} names two files for "{data_set.name}".')
    return files


def _pairs(rules: Sequence[str], flag: str) -> list[tuple[str, str]]:
    if bad := [rule for rule in rules if not rule.rpartition("=")[1] or not rule.rpartition("=")[2].strip()]:
        raise InputError(f'{flag} takes two parts with = between them, not "{bad[0]}".')
    return [(first.strip(), second.strip()) for first, _, second in (rule.rpartition("=") for rule in rules)]


def _answers(options: argparse.Namespace, data_set: DataSet, fresh: Table, second_files: dict[str, Table]) -> Answers:
    columns = {
        data_set.table.column(old).name: None if new.lower() == "none" and not fresh.has_column(new) else new
        for old, new in _pairs(options.column, "--column")
        if data_set.table.has_column(old)
    }
    meanings = {key_of(parse_cell(word, ".")): meaning.lower() for word, meaning in _pairs(options.means, "--means")}
    known = LAYOUTS[data_set.roles.layout].meanings
    meanings = {
        key: {"repair": "failed", "end": "suspended"}.get(meaning, meaning) for key, meaning in meanings.items()
    }
    if unknown := set(meanings.values()) - known.keys():
        raise InputError(f'--means takes {listed(known, "or")}, not "{min(unknown)}".')
    is_dated = data_set.roles.layout in ("dates", "log") or data_set.kind == "repairs"
    return Answers(columns, meanings, (options.observed_until or "") * is_dated, options.date_order or "", second_files)


def _renewed(workspace: Workspace, options: argparse.Namespace, tools: Tools) -> tuple[Project, list[str]]:
    """With the newer files, and what the user must know of the change."""
    project, cautions = workspace.project, []
    if not options.replace and (given := [name for name in _ANSWERS if getattr(options, name)]):
        raise InputError(f"{flag_of(given[0])} is about a newer file. Name that with --replace.")
    for id, path in _files(options.replace, project, "--replace").items():
        data_set = next(data_set for data_set in project.data_sets if data_set.id == id)
        reading = overruled(data_set.reading, sheet=options.sheet, decimal=options.decimal)
        fresh = read_like(data_set, read_bytes(path), Path(path).name, reading)
        paths = {kind: _files(getattr(options, kind), project, f"--{kind}").get(id) for kind in JOINS}
        paths["sales"] = paths["sales"] or (path if options.sales_sheet else None)
        sheets = {"sales": options.sales_sheet}
        seconds = {kind: read_file(name, ImportOptions(sheets.get(kind))).table for kind, name in paths.items() if name}
        renewal = renewal_in(project, data_set, fresh, _answers(options, data_set, fresh, seconds), tools)
        renewed = replace(renewal.settled(), reading=reading)
        for name in filter(None, [path, *paths.values()]):
            renewed = renewed.read_from(name)
        project = project.with_data_set(renewed)
        check_readable(workspace, replace(workspace, project=project), id)
        cautions += [f"{data_set.name}: {caution}" for caution in renewal.cautions]
    return project, cautions


def run(tools: Tools, options: argparse.Namespace) -> None:
    if not is_project(options.file):
        raise InputError(f"bbs run takes a .bbs project, unlike {options.file}. Make one with bbs fit --add-to.")
    saved = load_project(options.file, choice_kinds(tools))
    with workers(options.workers, needs_workers(saved.analyses)) as pool:
        before = Workspace(saved, progress=console_progress(), executor=pool)
        project, cautions = _renewed(before, options, tools)
        project = with_report_options(project, options)
        check_outputs(options, project)
        now = replace(before, project=project)
        outcomes = [outcome_of(Context(now, tools, recipe)) for recipe in project.analyses]
        previous = [outcome_of(Context(before, tools, recipe)) for recipe in saved.analyses if options.replace]
        changes = before_and_after(list(zip(previous, outcomes, strict=True))) if previous else None
        wanted = {recipe.id for recipe in reported_analyses(project)}
        reported = [outcome for outcome in outcomes if outcome.context.recipe.id in wanted]
        grids = [summary(outcomes), *filter(None, [changes])]
        write_outputs(options, project, lambda: grids, lambda: project_report(project, reported, changes, cautions))
        for outcome in outcomes:
            messages = warnings_of(outcome.findings) if outcome.findings else [f"No result. {_error(outcome)}"]
            print(*(f"Warning: {outcome.context.name}: {text}\n" for text in messages), sep="", end="", file=sys.stderr)
        print(*(f"Warning: {text}\n" for text in cautions), sep="", end="", file=sys.stderr)
        print(as_json(_json(now, outcomes, previous, cautions)) if options.json else _text(outcomes, previous))


def _error(outcome: Outcome) -> str:
    return error_words(outcome.error) if outcome.error else ""


def _text(outcomes: Sequence[Outcome], previous: Sequence[Outcome]) -> str:
    paragraphs = []
    for place, outcome in enumerate(outcomes):
        answers = (
            [f"Before: {previous[place].summary}", f"After:  {outcome.summary}"] if previous else [outcome.summary]
        )
        lines = [*(outcome.findings.scope if outcome.findings else ()), *answers]
        paragraphs.append("\n  ".join([outcome.context.name, *lines]))
    return "\n\n".join(paragraphs) or "The project has no analysis."


def _json(
    workspace: Workspace, outcomes: Sequence[Outcome], previous: Sequence[Outcome], cautions: Sequence[str]
) -> dict[str, object]:
    def result(outcome: Outcome) -> dict[str, object] | None:
        return result_json(outcome.context, outcome.findings) if outcome.findings else None

    def of_analysis(place: int, outcome: Outcome) -> dict[str, object]:
        tool = outcome.context.tools.get(outcome.context.recipe.tool)
        return {
            "command": tool.command if tool else outcome.context.recipe.tool,
            **({"result": result(outcome)} if outcome.findings else {"error": _error(outcome)}),
            "previous": result(previous[place]) if previous else None,
        }

    def of_data_set(data_set: DataSet) -> dict[str, object]:
        try:
            record = workspace.data(Source(data_set=data_set.id)).extraction.record
            return {"kind": data_set.kind, "data": record.tally()}
        except InputError as error:
            return {"kind": data_set.kind, "data": None, "error": error_words(error)}

    return {
        "data_sets": {data_set.name: of_data_set(data_set) for data_set in workspace.project.data_sets},
        "analyses": {outcome.context.name: of_analysis(place, outcome) for place, outcome in enumerate(outcomes)},
        "warnings": cautions,
    }

"""A tool's command: its options, and what it prints and writes."""

import argparse
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bbs_engine import InputError
from bbs_engine.decisions import checks
from bbs_engine.distributions import FAMILIES, parse_distribution, spell_distribution
from bbs_engine.importing.cells.typed import list_items, typed_number

from ..document.project import Project
from ..document.project_file import SUFFIX, is_project, save_project
from ..findings.findings import Findings, texts
from ..findings.fit_json import Typed
from ..output.console import as_json, as_text
from ..output.qt_start import start_without_display
from ..output.tables import export_grids
from ..output.writing import report_format, write_report
from ..work.context import Context, Store
from .data_options import add_data_arguments, check_targets, project_from
from .options import (
    add_fitting_arguments,
    add_model_arguments,
    chosen_settings,
    console_progress,
    number_list,
    one_number,
    overruled,
    workers,
)
from .reading_output import reading_json, reading_notes
from .report import build_report, chapters_of
from .tool import Input, Interrupted, Tool


def add_arguments(tool: Tool, parser: argparse.ArgumentParser) -> None:
    if tool.data == "needed":
        parser.add_argument("file", metavar="FILE", help="CSV, text, xlsx, xls, ods or a .bbs project")
    elif tool.data == "optional":
        parser.add_argument(
            "file", metavar="SOURCE", nargs="?", help="a file, or a distribution such as bbs:0.3,1000,-2"
        )
    for declared in (own for own in tool.inputs if own.flag):
        hint = (declared.hint or declared.label).replace("%", "%%")
        if declared.kind == "switch":
            parser.add_argument(
                declared.flag, dest=f"choice_{declared.name}", action="store_true", default=None, help=hint
            )
        else:
            name = (
                declared.name.upper()
                if declared.kind in ("choice", "source")
                else {"column": "COLUMN", "numbers": "X,Y"}.get(declared.kind, "X")
            )
            parser.add_argument(declared.flag, dest=f"choice_{declared.name}", metavar=name, help=hint)
    if tool.add_options:
        tool.add_options(parser)
    if tool.data != "none":
        add_data_arguments(parser)
        add_model_arguments(parser)
        add_fitting_arguments(parser, tool.has_requirement)
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON instead of tables")
    group.add_argument("--report", action="append", default=[], metavar="OUT", help=".pdf, .html, .docx or .xlsx")
    group.add_argument("--export", metavar="OUT", help="the tables, as .xlsx or .csv")
    group.add_argument("--title")
    group.add_argument("--author")
    group.add_argument("--notes")
    group.add_argument("--page-size", choices=("A4", "Letter"))
    group.add_argument("--save", metavar="OUT.bbs", help="a project")


def _value(declared: Input, text: Any, project: Project) -> Any:
    if declared.kind == "numbers":
        values = number_list(text, declared.flag)
        return tuple(values[item] for item in list_items(text))
    if declared.kind in ("number", "share", "whole"):
        value = one_number(text, declared.flag)
        if declared.kind == "share":
            checks.probability(declared.flag, value)
        if declared.kind == "whole" and not value.is_integer():
            raise InputError(f'{declared.flag} takes a whole number, not "{text}".')
        return int(value) if declared.kind == "whole" else value
    if declared.kind == "column" and project.table is not None:
        return project.table.column(text).name
    if declared.options and text not in declared.options:
        raise InputError(f'{declared.flag} takes one of {", ".join(filter(None, declared.options))}, not "{text}".')
    return text


def _project(tool: Tool, options: argparse.Namespace, tools: Sequence[Tool]) -> tuple[Project, Typed]:
    project, changes = Project(), {}
    typed: Typed = {}
    source = getattr(options, "file", None)
    if (
        source
        and tool.data == "optional"
        and source.partition(":")[0].lower() in FAMILIES
        and not os.path.exists(source)
    ):
        changes["source"] = spell_distribution(parse_distribution(source))
    elif source:
        project = project_from(options, {own.key: own.choices for own in tools})
    if tool.data != "none":
        settings, typed = chosen_settings(options, project.settings)
        project = replace(project, settings=settings)
    for declared in tool.inputs:
        if (text := getattr(options, f"choice_{declared.name}", None)) is not None:
            changes[declared.name] = declared.checked(_value(declared, text, project))
    report = overruled(
        project.report, title=options.title, author=options.author, notes=options.notes, page_size=options.page_size
    )
    return replace(tool.changed(project, **changes), report=report), typed


def _check_outputs(options: argparse.Namespace, project: Project) -> None:
    for path in options.report:
        report_format(path)
    check_targets(options, project, options.report)
    if options.save and not is_project(options.save):
        raise InputError(f"A project's name must end in {SUFFIX}, unlike {options.save}.")


def run(tool: Tool, options: argparse.Namespace, tools: Sequence[Tool]) -> None:
    project, typed = _project(tool, options, tools)
    _check_outputs(options, project)
    try:
        if tool.apply_options:
            project = tool.apply_options(options, project, tool.choices_in(project))
    except Interrupted as stop:
        _present(tool, options, Context(stop.project), tools)
        raise
    if tool.uses_data(project) and project.table is None:
        raise InputError("This project holds no data." if options.file else "Give a data file or a distribution.")
    settings = project.settings
    with workers(
        getattr(options, "workers", None), settings.p_values or settings.confidence.method == "bootstrap"
    ) as pool:
        context = Context(project, Store(), console_progress(), pool, typed, _spellings(tool, options), is_command=True)
        _present(tool, options, context, tools)


def _spellings(tool: Tool, options: argparse.Namespace) -> dict[float, str]:
    lists = [getattr(options, f"choice_{own.name}", None) for own in reversed(tool.inputs) if own.kind == "numbers"]
    return {typed_number(item): item for text in filter(None, lists) for item in list_items(text)}


def _present(tool: Tool, options: argparse.Namespace, context: Context, tools: Sequence[Tool]) -> None:
    context = tool.context(context)
    findings, reads = tool.complete(context), tool.reads_lives(context.project)
    _write_files(tool, options, context, tools, findings)
    warnings = [text.for_console for text in findings.warnings]
    found: dict[str, Any] = {"verdict": findings.verdict, **(findings.json() if options.json else {})}
    found["warnings"] = warnings = list(dict.fromkeys([*warnings, *found.get("warnings", ())]))
    for line in (
        *(f"Note: {note}" for note in (reading_notes(context) if reads else ())),
        *(f"Warning: {text}" for text in warnings),
    ):
        print(line, file=sys.stderr)
    if options.json:
        print(as_json(reading_json(context, tool.account(context)) | found if reads else found))
        return
    reading = texts("body", [f"{context.extraction.data.summary()}. {tool.account(context).words()}"]) if reads else []
    print(
        as_text(
            [*findings.lead, *reading],
            (grid for table in findings.tables if table.in_report for grid in table.tabulate()),
        )
    )


def _write_files(
    tool: Tool, options: argparse.Namespace, context: Context, tools: Sequence[Tool], findings: Findings
) -> None:
    if options.save:
        save_project(context.project, options.save)
    if options.export:
        grids = {grid.title: grid for table in findings.tables for grid in table.tabulate() if grid.rows}
        export_grids(list(grids.values()), options.export)
    if options.report:
        start_without_display()
        report = build_report(context, chapters_of(context, tool, tools, findings))
        for path in options.report:
            write_report(report, path)

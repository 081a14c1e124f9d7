"""A tool's command: its options, and what it prints and writes."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from bbs_engine import InputError
from bbs_engine.decisions import checks
from bbs_engine.importing.cells.typed import list_items, typed_number
from bbs_engine.importing.tables.table import Table

from ...document.project import AnalysisRecipe, Project
from ...document.project_file import is_project, save_project
from ...findings.findings import texts
from ...findings.fit_json import Typed
from ...findings.report import Report
from ...output.console import as_json, as_text
from ...output.tables import export_grids
from ...work.workspace import Workspace
from ..context import Context
from ..report import analysis_report, reported_analyses
from ..running import Outcome, complete, outcome_of
from ..tool import Input, Interrupted, Tool, Tools
from ..workbook import renamed, with_analysis_from
from .data_options import add_data_arguments
from .options import (
    add_fitting_arguments,
    add_model_arguments,
    chosen_settings,
    console_progress,
    needs_workers,
    number_list,
    one_number,
    workers,
)
from .outputs import add_output_arguments, check_outputs, project_to_add_to, with_report_options, write_outputs
from .results import notes_of, result_json, warnings_of
from .sources import add_file_argument, add_project_arguments, chosen_analysis


def add_arguments(tool: Tool[Any], parser: argparse.ArgumentParser) -> None:
    add_file_argument(tool, parser)
    for declared in (declared for declared in tool.inputs if declared.flag):
        hint, destination = (declared.hint or declared.label).replace("%", "%%"), f"choice_{declared.name}"
        if declared.kind == "switch":
            parser.add_argument(declared.flag, dest=destination, action="store_true", default=None, help=hint)
        else:
            name = {"choice": declared.name.upper(), "column": "COLUMN", "numbers": "X,Y"}.get(declared.kind, "X")
            parser.add_argument(declared.flag, dest=destination, metavar=name, help=hint)
    for key, name in tool.saves.items():
        parser.add_argument(f"--{key}", dest=key, metavar="OUT", help=f"write {name}, as .xlsx or .csv")
    if tool.add_options:
        tool.add_options(parser)
    if tool.takes("data") and tool.has_settings:
        add_fitting_arguments(parser, tool.has_requirement)
        add_model_arguments(parser)
    add_output_arguments(parser)
    add_project_arguments(parser, tool)
    if tool.takes("data"):
        add_data_arguments(parser, tool.kind)


def _value(declared: Input, text: Any, table: Table | None) -> Any:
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
    if declared.kind == "column" and table is not None:
        return table.column(text).name
    if declared.options and text not in declared.options:
        raise InputError(f'{declared.flag} takes one of {", ".join(filter(None, declared.options))}, not "{text}".')
    return text


def _table_in(recipe: AnalysisRecipe, project: Project, slot: str = "") -> Table | None:
    sources = recipe.sources(slot) if slot else recipe.data_sources
    return next((data_set.table for source in sources if (data_set := project.data_set(source.data_set))), None)


def _with_options(
    tool: Tool[Any], options: argparse.Namespace, recipe: AnalysisRecipe, project: Project
) -> tuple[AnalysisRecipe, Typed]:
    has_settings = tool.takes("data") and tool.has_settings
    settings, typed = chosen_settings(options, recipe.settings) if has_settings else (recipe.settings, {})
    if settings != recipe.settings and not tool.fits_own_data(recipe) and any(s.analysis for s in recipe.inputs):
        raise InputError("The models and bounds are those of the analysis that the life is taken from. Set them there.")
    changes = {
        declared.name: declared.checked(_value(declared, text, _table_in(recipe, project, declared.slot)))
        for declared in tool.inputs
        if (text := getattr(options, f"choice_{declared.name}", None)) is not None
    }
    return replace(recipe, settings=settings).choosing(**changes), typed


def run(tool: Tool[Any], tools: Tools, options: argparse.Namespace) -> None:
    target = project_to_add_to(options, tools)
    project, recipe = chosen_analysis(tool, options, tools, target)
    recipe, typed = _with_options(tool, options, recipe, project)
    project = with_report_options(project, options)
    check_outputs(options, project, target)
    interruption = None
    if tool.apply_options:
        try:
            recipe = replace(recipe, choices=tool.apply_options(options, _table_in(recipe, project), recipe.choices))
        except Interrupted as stop:
            recipe, interruption = replace(recipe, choices=stop.choices), stop
    if options.add_to:
        named = replace(recipe, name=" ".join((options.name or "").split()))
        project = with_report_options(with_analysis_from(target, project, named, tools), options)
    else:
        project = project.with_analysis(recipe).showing(recipe.id)
        project = renamed(project, recipe.id, options.name, tools) if options.name else project
    recipe = project.analysis(project.shown) or recipe
    with workers(getattr(options, "workers", None), needs_workers([recipe])) as pool:
        workspace = Workspace(project, progress=console_progress(), executor=pool)
        _present(options, Context(workspace, tools, recipe, typed, _spellings(tool, options), is_command=True))
    if interruption:
        raise interruption


def _spellings(tool: Tool[Any], options: argparse.Namespace) -> dict[float, str]:
    lists = [getattr(options, f"choice_{each.name}", None) for each in reversed(tool.inputs) if each.kind == "numbers"]
    return {typed_number(item): item for text in filter(None, lists) for item in list_items(text)}


def _present(options: argparse.Namespace, context: Context) -> None:
    findings, project = complete(context), context.project

    def report() -> Report:
        """On a saved project, its other analyses follow this one."""
        is_saved = not options.add_to and is_project(getattr(options, "file", None) or "")
        others = [other for other in reported_analyses(project) if is_saved and other is not context.recipe]
        return analysis_report(Outcome(context, findings), [outcome_of(context.of(other)) for other in others])

    write_outputs(options, project, lambda: [grid for table in findings.tables for grid in table.tabulate()], report)
    for key in context.tool.saves:
        if (path := getattr(options, key)) and (table := findings.table(key)):
            if Path(path).exists():
                raise InputError(f"{path} exists, and may have been filled in. Choose another name.")
            export_grids(table.tabulate(), path)
    if options.add_to:
        save_project(project, options.add_to)
    result = result_json(context, findings) if options.json else {"warnings": warnings_of(findings)}
    for line in (
        *(f"Note: {note}" for note in notes_of(context)),
        *(f"Warning: {text}" for text in result["warnings"]),
    ):
        print(line, file=sys.stderr)
    if options.json:
        print(as_json(result))
        return
    parts = context.data_read
    reading = (
        f"{f'{data.name}: ' * (len(parts) > 1)}{data.extraction.record.summary()}. {context.account(data).words()}"
        for data in parts
    )
    lead = [*texts("scope", findings.scope), *findings.lead, *texts("body", reading)]
    print(as_text(lead, (grid for table in findings.tables if table.in_report for grid in table.tabulate())))

"""What a command writes: reports, tables and projects. None may overwrite the data."""

import argparse
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from bbs_engine import InputError

from ...document.project import Project
from ...document.project_file import SUFFIX, is_project, load_project, save_project
from ...document.source_files import is_source_file
from ...findings.grid import Grid, for_export
from ...findings.report import Report
from ...output.qt_start import start_without_display
from ...output.tables import TABLE_FORMATS, export_grids
from ...output.writing import report_format, write_report
from ..tool import Tools, choice_kinds
from .options import overruled


def add_output_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print JSON instead of tables")
    group.add_argument("--report", action="append", default=[], metavar="OUT", help=".pdf, .html, .docx or .xlsx")
    group.add_argument("--export", metavar="OUT", help="the tables, as .xlsx or .csv")
    group.add_argument("--title")
    group.add_argument("--author")
    group.add_argument("--notes")
    group.add_argument(
        "--logo", metavar="FILE", help="a PNG, JPEG or SVG for the report's first page; none for no logo"
    )
    group.add_argument("--page-size", choices=("A4", "Letter"))
    group.add_argument("--save", metavar="OUT.bbs", help="a project, in place of any that is there")


def _logo(path: str) -> str:
    start_without_display()
    from ...output.logo import read_logo  # commands without a report run without Qt

    return read_logo(path)


def with_report_options(project: Project, options: argparse.Namespace) -> Project:
    given = {name: getattr(options, name) for name in ("title", "author", "notes", "page_size")}
    if options.logo is not None:
        given["logo"] = "" if options.logo == "none" else _logo(options.logo)
    return replace(project, report=overruled(project.report, **given))


def check_project_name(path: str | None) -> None:
    if path and not is_project(path):
        raise InputError(f"A project's name must end in {SUFFIX}, unlike {path}.")


def project_to_add_to(options: argparse.Namespace, tools: Tools) -> Project:
    """An empty one, if there is no such file yet or none was named."""
    check_project_name(path := options.add_to)
    return load_project(path, choice_kinds(tools)) if path and Path(path).exists() else Project()


def check_outputs(options: argparse.Namespace, *projects: Project) -> None:
    reports = getattr(options, "report", [])
    for path in reports:
        report_format(path)
    check_project_name(getattr(options, "save", None))
    if options.export and Path(options.export).suffix.lower() not in TABLE_FORMATS:
        raise InputError(f"--export takes a name that ends in {' or '.join(TABLE_FORMATS)}.")
    for path in filter(None, [*reports, options.export]):
        if any(is_source_file(Path(path), project) for project in projects):
            raise InputError(f"That would overwrite the data in {path}. Choose another name.")


def write_outputs(
    options: argparse.Namespace, project: Project, grids: Callable[[], Sequence[Grid]], report: Callable[[], Report]
) -> None:
    if options.save:
        save_project(project, options.save)
    if options.export:
        export_grids(for_export(grids()), options.export)
    if options.report:
        start_without_display()
        built = report()
        for path in options.report:
            write_report(built, path)

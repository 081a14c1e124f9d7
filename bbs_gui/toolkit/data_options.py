"""The options that say how a file is read, and the project that follows from them."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from bbs_engine import InputError
from bbs_engine.importing.cells.dates import DATE_ORDERS
from bbs_engine.importing.cells.numbers import DECIMALS, parse_cell
from bbs_engine.importing.detection import detect_roles, interpret, with_columns_stacked
from bbs_engine.importing.files.delimiters import DELIMITERS
from bbs_engine.importing.joining import join_sales, join_suspensions
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import AGE_READINGS, COLUMN_ROLES, Roles, flag_of, with_failures_found_late
from bbs_engine.importing.layouts.row_reader import keeping_rows
from bbs_engine.importing.tables.reading import ImportOptions, read_file
from bbs_engine.importing.tables.table import Table

from ..document.history import Document
from ..document.project import Project
from ..document.project_file import is_project, load_project
from ..output.tables import TABLE_FORMATS
from .options import one_number, overruled


def add_data_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    group.add_argument("--delimiter", choices=DELIMITERS)
    group.add_argument("--decimal", choices=DECIMALS)
    group.add_argument("--header-row", type=int, metavar="N", help="0 for no header")
    group.add_argument("--layout", choices=LAYOUTS, help="what the table is, whatever its headers say")
    group.add_argument(
        "--keep-row", type=int, action="append", default=[], metavar="N", help="use a row that was set aside"
    )
    group.add_argument("--leave-out-row", type=int, action="append", default=[], metavar="N")
    group.add_argument("--suspensions", metavar="FILE", help="a second file, of suspension times")
    group = parser.add_argument_group("warranty data")
    group.add_argument(
        "--sales", metavar="FILE", help="dates sold, with quantities or serial numbers; the main file holds the returns"
    )
    group.add_argument("--sales-sheet", metavar="NAME", help="the sheet of sales, in that file or in the main one")
    group.add_argument(
        "--recorded-until",
        "--warranty",
        dest="warranty",
        metavar="T",
        help="failures are recorded up to this age, so older units are suspended there; a forecast pays up to it too",
    )
    group.add_argument("--ages", choices=AGE_READINGS, help="how a Nevada chart's ages are read")
    group.add_argument("--returns", choices=("each", "cumulative"), help="whether the failures are running totals")
    group = parser.add_argument_group(
        "columns, by name or number; none for no such column; --time all for every column"
    )
    group.add_argument(
        "--unused", action="append", default=[], metavar="COLUMN", help="it is rightly unused: raise no doubt"
    )
    for role, label in COLUMN_ROLES.items():
        group.add_argument(flag_of(role), metavar="COLUMN", help=label.lower())
    group = parser.add_argument_group("censoring")
    group.add_argument(
        "--failed",
        action="append",
        default=[],
        metavar="VALUE",
        help="a status that means failure; the others are suspensions",
    )
    group.add_argument(
        "--leave-out", action="append", default=[], metavar="COLUMN=VALUE", help="leave out the rows with this value"
    )
    group.add_argument(
        "--suspended",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="the rows with this value have not failed",
    )
    group.add_argument("--found-failed", action="store_true", help="each failure came before its time, not at it")
    group.add_argument("--censor-at", metavar="T", help="the test stopped at time T")
    group.add_argument("--stop-after", type=int, metavar="R", help="the test stopped after R failures")
    group.add_argument("--rounded-to", metavar="STEP", help="read failures as the step around them")
    group.add_argument("--inspected-every", metavar="STEP", help="read failures as the step before them")
    group.add_argument("--observed-until", metavar="DATE", help="for units still running: a date, or a column of dates")
    group.add_argument("--date-order", choices=DATE_ORDERS)
    group.add_argument("--unit", metavar="NAME", help="the time unit; with dates, the unit of the ages")


def _given_roles(options: argparse.Namespace, table: Table) -> dict[str, str | None]:
    names = {role: name for role in COLUMN_ROLES if (name := getattr(options, role)) is not None}
    return {role: None if name.lower() == "none" and name not in table.names else name for role, name in names.items()}


def _rules(
    rules: list[str], flag: str, table: Table, before: Mapping[str, tuple[str, ...]]
) -> dict[str, tuple[str, ...]]:
    """Options of the form COLUMN=VALUE, as the keys that they name in each column."""
    values = dict(before)
    for rule in rules:
        name, equals, value = rule.partition("=")
        if not equals:
            raise InputError(f'{flag} takes COLUMN=VALUE, not "{rule}".')
        column = table.column(name)
        if not (keys := column.keys_of(value, parse_cell(value.strip(), "."))):
            raise InputError(f'Column "{column.name}" holds no "{value}".')
        values[column.name] = (*values.get(column.name, ()), *keys)
    return values


def _amended(table: Table, roles: Roles, options: argparse.Namespace) -> Roles:
    """Roles that were settled before, with the columns that the options name."""
    given = _given_roles(options, table)
    if options.layout not in (None, roles.layout):
        found = detect_roles(table, given, options.failed, options.layout)
        return replace(found, left_out_values=roles.left_out_values, suspended_values=roles.suspended_values)
    settled = (*roles.settled, *given, *(["layout"] if options.layout else []))
    if not (given or options.failed):
        return replace(roles, settled=settled)
    kept = {role: name for role, name in roles.columns.items() if name not in given.values()}
    found = detect_roles(table, {**dict.fromkeys(COLUMN_ROLES), **kept, **given}, options.failed, options.layout or "")
    meanings = found.meanings if options.failed or "status" in given else roles.meanings
    return replace(roles, layout=found.layout, columns=found.columns, questions=(), settled=settled, meanings=meanings)


def _table_and_roles(project: Project, table: Table, options: argparse.Namespace) -> tuple[Table, Roles]:
    table = table.with_rows(options.leave_out_row, left_out=True)
    table = table.with_rows([row for row in options.keep_row if row in table.rows], left_out=False)
    if options.time and options.time.lower() == "all" and "all" not in map(str.lower, table.names):
        options.time = None
        table, roles = with_columns_stacked(table)
        return table, _amended(table, roles, options)
    if is_project(options.file):
        return table, _amended(table, project.roles, options)
    return interpret(table, _given_roles(options, table), options.failed, options.layout or "")


def _number(options: argparse.Namespace, name: str) -> float | None:
    return None if (text := getattr(options, name)) is None else one_number(text, flag_of(name))


def project_from(options: argparse.Namespace, kinds: Mapping[str, type]) -> Project:
    reading = ImportOptions(options.sheet, options.encoding, options.delimiter, options.decimal, options.header_row)
    saved = is_project(options.file)
    project = load_project(options.file, kinds) if saved else Project(read_file(options.file, reading).table)
    if project.table is None:
        return project
    table, roles = _table_and_roles(project, project.table, options)
    if options.suspensions:
        table, roles = join_suspensions(
            table, roles, read_file(options.suspensions, replace(reading, sheet=None)).table
        )
    if options.sales or options.sales_sheet:
        sales = read_file(options.sales or options.file, replace(reading, sheet=options.sales_sheet)).table
        table, roles = join_sales(table, overruled(roles, date_order=options.date_order), sales)
    unused = (f"any:{table.column(name).name}" for name in options.unused)
    roles = overruled(
        roles,
        warranty=_number(options, "warranty"),
        ages=options.ages,
        cumulative=options.returns and options.returns == "cumulative",
        rounded_to=_number(options, "rounded_to"),
        inspected_every=_number(options, "inspected_every"),
        settled=(*roles.settled, *unused),
        unit=options.unit,
        observed_until=options.observed_until,
        date_order=options.date_order,
        stop_time=_number(options, "censor_at"),
        stop_failures=options.stop_after,
        left_out_values=_rules(options.leave_out, "--leave-out", table, roles.left_out_values),
        suspended_values=_rules(options.suspended, "--suspended", table, roles.suspended_values),
    )
    if options.found_failed and not roles.meanings:
        raise InputError("--found-failed needs a status column, and none was found. Name it with --status.")
    roles = with_failures_found_late(roles) if options.found_failed else roles
    table, roles = keeping_rows(table, roles, options.keep_row)
    return replace(project, table=table, roles=roles)


def check_targets(options: argparse.Namespace, project: Project, reports: Sequence[str]) -> None:
    """No export or report may overwrite the data."""
    document = Document(project)
    document.sources = [Path(name) for key in ("file", "suspensions", "sales") if (name := getattr(options, key, None))]
    if options.export and Path(options.export).suffix.lower() not in TABLE_FORMATS:
        raise InputError(f"--export takes a name that ends in {' or '.join(TABLE_FORMATS)}.")
    for path in filter(None, [*reports, options.export]):
        if document.holds_data(Path(path)):
            raise InputError(f"That would overwrite the data in {path}. Choose another name.")

"""The options that say how a file is read, and the project that follows from them."""

import argparse
from collections.abc import Mapping
from dataclasses import replace

from bbs_engine import InputError
from bbs_engine.importing.cells.column import key_of
from bbs_engine.importing.cells.dates import DATE_ORDERS
from bbs_engine.importing.cells.numbers import DECIMALS, parse_cell
from bbs_engine.importing.detection import detect_roles
from bbs_engine.importing.files.text_file import DELIMITERS
from bbs_engine.importing.joining import join_sales, join_suspensions, stack_columns
from bbs_engine.importing.layouts.roles import AGE_READINGS, COLUMN_ROLES, Roles
from bbs_engine.importing.tables.reading import ImportOptions, read_file
from bbs_engine.importing.tables.table import Table

from ..document.project import Project
from ..document.project_file import is_project, load_project
from .options import overruled


def add_data_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    group.add_argument("--delimiter", choices=DELIMITERS)
    group.add_argument("--decimal", choices=DECIMALS)
    group.add_argument("--header-row", type=int, metavar="N", help="0 for no header")
    group.add_argument("--suspensions", metavar="FILE", help="a second file, of suspension times")
    group = parser.add_argument_group("warranty data")
    group.add_argument("--sales", metavar="FILE", help="dates and quantities sold; the main file holds the returns")
    group.add_argument("--sales-sheet", metavar="NAME", help="the sheet of sales, in that file or in the main one")
    group.add_argument("--warranty", type=float, metavar="T", help="returns are recorded up to this age")
    group.add_argument("--ages", choices=AGE_READINGS, help="how a Nevada chart's ages are read")
    group.add_argument("--returns", choices=("each", "cumulative"), help="whether a chart holds running totals")
    group = parser.add_argument_group(
        "columns, by name or number; none for no such column; --time all for every column"
    )
    group.add_argument(
        "--unused", action="append", default=[], metavar="COLUMN", help="it is rightly unused: raise no doubt"
    )
    for role, label in COLUMN_ROLES.items():
        group.add_argument(f"--{role.replace('_', '-')}", metavar="COLUMN", help=label.lower())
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
    group.add_argument("--censor-at", type=float, metavar="T", help="the test stopped at time T")
    group.add_argument("--stop-after", type=int, metavar="R", help="the test stopped after R failures")
    group.add_argument("--rounded-to", type=float, metavar="STEP", help="read failures as the step around them")
    group.add_argument("--inspected-every", type=float, metavar="STEP", help="read failures as the step before them")
    group.add_argument("--observed-until", metavar="DATE", help="for units still running: a date, or a column of dates")
    group.add_argument("--date-order", choices=DATE_ORDERS)
    group.add_argument("--unit", metavar="NAME", help="the time unit; with dates, the unit of the ages")


def _given_roles(options: argparse.Namespace, table: Table) -> dict[str, str | None]:
    names = {role: name for role in COLUMN_ROLES if (name := getattr(options, role)) is not None}
    return {role: None if name.lower() == "none" and name not in table.names else name for role, name in names.items()}


def _left_out(options: argparse.Namespace, table: Table, roles: Roles) -> dict[str, tuple[str, ...]]:
    values = dict(roles.left_out_values)
    for rule in options.leave_out:
        name, equals, value = rule.partition("=")
        if not equals:
            raise InputError(f'--leave-out takes COLUMN=VALUE, not "{rule}".')
        column, key = table.column(name), key_of(parse_cell(value.strip(), "."))
        if key not in column.categories[0]:
            raise InputError(f'Column "{column.name}" holds no "{value}".')
        values[column.name] = (*values.get(column.name, ()), key)
    return values


def project_from(options: argparse.Namespace, kinds: Mapping[str, type]) -> Project:
    reading = ImportOptions(options.sheet, options.encoding, options.delimiter, options.decimal, options.header_row)
    saved = is_project(options.file)
    project = load_project(options.file, kinds) if saved else Project(read_file(options.file, reading).table)
    table, roles = project.table, project.roles
    if table is None:
        return project
    if options.time and options.time.lower() == "all" and "all" not in map(str.lower, table.names):
        table, roles = stack_columns(table)
        options.time, saved = None, True
    given = _given_roles(options, table)
    if not saved:
        roles = detect_roles(table, given, options.failed)
    elif given or options.failed:
        found = detect_roles(
            table, {**{role: roles.columns.get(role) for role in COLUMN_ROLES}, **given}, options.failed
        )
        roles = replace(
            roles,
            columns=found.columns,
            questions=(),
            settled=(*roles.settled, *given),
            meanings=found.meanings if options.failed or "status" in given else roles.meanings,
        )
    if options.suspensions:
        table, roles = join_suspensions(
            table, roles, read_file(options.suspensions, replace(reading, sheet=None)).table
        )
    if options.sales or options.sales_sheet:
        sales = read_file(options.sales or options.file, replace(reading, sheet=options.sales_sheet)).table
        table, roles = join_sales(table, overruled(roles, date_order=options.date_order), sales)
    roles = overruled(
        roles,
        warranty=options.warranty,
        ages=options.ages,
        cumulative=options.returns and options.returns == "cumulative",
        rounded_to=options.rounded_to,
        inspected_every=options.inspected_every,
        settled=(*roles.settled, *(f"any:{table.column(name).name}" for name in options.unused)),
        unit=options.unit,
        observed_until=options.observed_until,
        date_order=options.date_order,
        stop_time=options.censor_at,
        stop_failures=options.stop_after,
        left_out_values=_left_out(options, table, roles),
    )
    return replace(project, table=table, roles=roles)

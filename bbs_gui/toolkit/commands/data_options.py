"""The options that say how a file is read, and the data set that follows from them."""

import argparse
from collections.abc import Mapping
from dataclasses import replace

from bbs_engine import InputError
from bbs_engine.data.kinds import Kind
from bbs_engine.datasets.conditions import Condition, parse_condition
from bbs_engine.datasets.data_set import DataSet, name_for
from bbs_engine.importing.cells.dates import DATE_ORDERS
from bbs_engine.importing.cells.numbers import DECIMALS, parse_cell
from bbs_engine.importing.detection import detect_roles, interpret, with_columns_stacked
from bbs_engine.importing.files.delimiters import DELIMITERS
from bbs_engine.importing.layouts import LAYOUTS
from bbs_engine.importing.layouts.roles import AGE_READINGS, COLUMN_ROLES, Roles, with_failures_found_late
from bbs_engine.importing.layouts.row_reader import keeping_rows
from bbs_engine.importing.tables.reading import ImportOptions, read_file
from bbs_engine.importing.tables.table import Table

from ...document.project import Project
from ...output.remedies import flag_of
from ..conversion import converted
from ..tool import Tools
from ..workbook import with_new_data_set
from .options import one_number, overruled

# The options that a command lacks if it reads another kind of data.
_OF_ONE_KIND = (
    *("suspensions", "sales", "sales_sheet", "warranty", "ages", "returns", "found_failed", "censor_at"),
    *("stop_after", "rounded_to", "inspected_every", "observed_from", "times", "time_role", "observed_until"),
)


def add_data_arguments(parser: argparse.ArgumentParser, kind: Kind | None) -> None:
    """Those for one kind of data, or for any."""
    layouts = [layout for layout in LAYOUTS.values() if kind in (None, layout.kind)]
    parser.set_defaults(kind=kind, suspended=[], failed=[], **dict.fromkeys(_OF_ONE_KIND))
    group = parser.add_argument_group("reading the file")
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    group.add_argument("--delimiter", choices=DELIMITERS)
    group.add_argument("--decimal", choices=DECIMALS)
    group.add_argument("--header-row", type=int, metavar="N", help="0 for no header")
    group.add_argument(
        "--layout", choices=[layout.key for layout in layouts], help="what the table is, whatever its headers say"
    )
    group.add_argument(
        "--keep-row", type=int, action="append", default=[], metavar="N", help="use a row that was set aside"
    )
    group = parser.add_argument_group("choosing rows")
    group.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="CONDITION",
        help='only these rows, as in "supplier = A|B" or "shipped >= 2024-03"; repeatable, and all must hold',
    )
    group.add_argument(
        "--leave-out", action="append", default=[], metavar="COLUMN=VALUE", help="leave out the rows with this value"
    )
    group.add_argument("--leave-out-row", type=int, action="append", default=[], metavar="N")
    group = parser.add_argument_group(
        "columns, by name or number; none for no such column; --time all for every column"
    )
    group.add_argument(
        "--unused", action="append", default=[], metavar="COLUMN", help="it is rightly unused: raise no doubt"
    )
    for role in COLUMN_ROLES:
        if labels := [layout.label(role) for layout in layouts if role in layout.roles]:
            group.add_argument(flag_of(role), dest=f"{role}_role", metavar="COLUMN", help=labels[0].lower())
    if kind != "degradation":
        means = "a repair" if kind == "repairs" else "failure; the others are suspensions"
        group.add_argument("--failed", action="append", metavar="VALUE", help=f"a status that means {means}")
    group = parser.add_argument_group("dates and units")
    if kind != "degradation":
        until = "for units still running: a date, or a column of dates"
        group.add_argument("--observed-until", metavar="DATE", help=until)
    group.add_argument("--date-order", choices=DATE_ORDERS)
    group.add_argument("--unit", metavar="NAME", help="the time unit; with dates, the unit of the ages")
    group.add_argument("--convert-to", metavar="UNIT", help="convert the times; every other time is then in this unit")
    if kind in (None, "lives"):
        _add_life_arguments(parser)
    if kind in (None, "repairs"):
        group = parser.add_argument_group("repairs")
        group.add_argument(
            "--end", dest="observed_until", metavar="AGE", help="the end of each record that states none"
        )
        group.add_argument("--observed-from", metavar="DATE_OR_AGE", help="where the records begin")
        group.add_argument("--times", choices=("ages", "gaps"), help="whether they are the times between repairs")


def _add_life_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("censoring")
    group.add_argument("--suspensions", metavar="FILE", help="a second file, of suspension times")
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


def _given_roles(options: argparse.Namespace, table: Table) -> dict[str, str | None]:
    names = {role: name for role in COLUMN_ROLES if (name := getattr(options, f"{role}_role", None)) is not None}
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
        detected = detect_roles(table, given, options.failed, options.layout)
        return replace(detected, left_out_values=roles.left_out_values, suspended_values=roles.suspended_values)
    settled = (*roles.settled, *given, *(["layout"] if options.layout else []))
    if not (given or options.failed):
        return replace(roles, settled=settled)
    kept = {role: name for role, name in roles.columns.items() if name not in given.values()}
    detected = detect_roles(
        table,
        {**dict.fromkeys(COLUMN_ROLES), **kept, **given},
        options.failed,
        options.layout or "",
        LAYOUTS[roles.layout].kind,
    )
    meanings = detected.meanings if options.failed or "status" in given else roles.meanings
    return replace(
        roles, layout=detected.layout, columns=detected.columns, questions=(), settled=settled, meanings=meanings
    )


def _table_and_roles(table: Table, saved: Roles | None, options: argparse.Namespace) -> tuple[Table, Roles]:
    table = table.with_rows(options.leave_out_row, left_out=True) if options.leave_out_row else table
    if kept := [row for row in options.keep_row if row in table.rows]:
        table = table.with_rows(kept, left_out=False)
    if (options.time_role or "").lower() == "all" and "all" not in map(str.lower, table.names):
        options = argparse.Namespace(**{**vars(options), "time_role": None})
        if options.kind == "repairs":
            return table, detect_roles(table, layout="repair-columns")
        table, roles = with_columns_stacked(table)
        return table, _amended(table, roles, options)
    if saved:
        return table, _amended(table, saved, options)
    return interpret(table, _given_roles(options, table), options.failed, options.layout or "", options.kind)


def _number(options: argparse.Namespace, name: str) -> float | None:
    return None if (text := getattr(options, name)) is None else one_number(text, flag_of(name))


def _import_options(options: argparse.Namespace) -> ImportOptions:
    return ImportOptions(options.sheet, options.encoding, options.delimiter, options.decimal, options.header_row)


def with_file(project: Project, path: str, options: argparse.Namespace, tools: Tools) -> Project:
    """With a new data set in view, read from that file."""
    reading = _import_options(options)
    table = read_file(path, reading).table
    data_set = DataSet(*_table_and_roles(table, None, options), name_for(table.source), reading=reading).read_from(path)
    return _completed(with_new_data_set(project, data_set), options, tools, path)


def with_data_options(project: Project, data_set: DataSet, options: argparse.Namespace, tools: Tools) -> Project:
    """With a saved data set in view, read as it was but for what the options say."""
    table, roles = _table_and_roles(data_set.table, data_set.roles, options)
    derived = data_set.derived if table.names == data_set.table.names else ()
    changed = replace(data_set, table=table, roles=roles, derived=derived)
    return _completed(project.with_data_set(changed).showing(data_set.id), options, tools, options.file)


def conditions_in(options: argparse.Namespace, table: Table) -> tuple[Condition, ...]:
    return tuple(parse_condition(text, table) for text in options.where)


def _completed(project: Project, options: argparse.Namespace, tools: Tools, path: str) -> Project:
    """Applies the options that come after the columns' roles to the data set in view."""

    def in_view() -> DataSet:
        return next(data_set for data_set in project.data_sets if data_set.id == project.shown)

    data_set, reading = in_view(), _import_options(options)
    if options.suspensions:
        second = read_file(options.suspensions, replace(reading, sheet=None)).table
        data_set = data_set.joined("suspensions", second).read_from(options.suspensions)
    data_set = data_set.with_roles(overruled(data_set.roles, date_order=options.date_order))
    if options.sales or options.sales_sheet:
        sales = read_file(options.sales or path, replace(reading, sheet=options.sales_sheet)).table
        data_set = data_set.joined("sales", sales).read_from(options.sales or path)
    data_set = replace(data_set, roles=overruled(data_set.roles, unit=options.unit))
    # Saved times are converted first, since those in the options are already in the new unit.
    if options.convert_to:
        project = converted(project, data_set, options.convert_to, tools)
        data_set = in_view()
    return project.with_data_set(_with_rules(data_set, options))


def _with_rules(data_set: DataSet, options: argparse.Namespace) -> DataSet:
    table, roles = data_set.table, data_set.roles
    unused = (f"any:{table.column(name).name}" for name in options.unused)
    roles = overruled(
        roles,
        warranty=_number(options, "warranty"),
        ages=options.ages,
        cumulative=(totals := options.returns or options.times) and totals in ("cumulative", "ages"),
        observed_from=options.observed_from,
        rounded_to=_number(options, "rounded_to"),
        inspected_every=_number(options, "inspected_every"),
        settled=(*roles.settled, *unused),
        observed_until=options.observed_until,
        stop_time=_number(options, "censor_at"),
        stop_failures=options.stop_after,
        left_out_values=_rules(options.leave_out, "--leave-out", table, roles.left_out_values),
        suspended_values=_rules(options.suspended, "--suspended", table, roles.suspended_values),
    )
    if options.found_failed and not roles.meanings:
        raise InputError("--found-failed needs a status column, and none was found. Name it with --status.")
    roles = with_failures_found_late(roles) if options.found_failed else roles
    table, roles = keeping_rows(table, roles, options.keep_row)
    return replace(data_set, table=table, roles=roles)

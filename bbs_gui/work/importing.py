"""Reading a file for the window, off its thread."""

from dataclasses import dataclass, field, replace

from bbs_engine import InputError
from bbs_engine.importing.detection import interpret
from bbs_engine.importing.extraction import extract
from bbs_engine.importing.files.workbooks.opening import SheetQuestion, is_workbook
from bbs_engine.importing.joining import JOINS
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.tables.reading import ImportOptions, read_table
from bbs_engine.importing.tables.table import Table
from bbs_engine.parallel import ProcessPool, run_in_order
from bbs_engine.progress import Progress

from ..document.project import Project

# The workbook loader and the text parser hold the interpreter, so larger files are read in another process.
_IN_PROCESS_BYTES = {True: 100_000, False: 2_000_000}


@dataclass(frozen=True)
class Addition:
    """A second file, of a `kind` in JOINS, and the roles that the first had when it was added."""

    kind: str
    table: Table
    roles: Roles

    def to(self, table: Table, roles: Roles) -> tuple[Table, Roles]:
        """`roles` serve if the table no longer has the columns that it had then."""
        still_fit = set(self.roles.columns.values()) <= set(table.names)
        return JOINS[self.kind](table, self.roles if still_fit else roles, self.table)


@dataclass(frozen=True)
class Source:
    """All that is needed to read the data again, with other options."""

    name: str
    raw: bytes = field(repr=False)
    options: ImportOptions = field(default_factory=ImportOptions)
    additions: tuple[Addition, ...] = ()


@dataclass(frozen=True)
class Attempt:
    """What came of reading a source: a project, a problem, or a project with a problem."""

    source: Source
    project: Project | None = None
    problem: InputError | None = None
    sheets: tuple[str, ...] = ()
    sheet: str = ""


def _read(source: Source) -> Attempt:
    without_bytes = replace(source, raw=b"", additions=())
    try:
        reading = read_table(source.raw, source.name, source.options)
        table, roles = interpret(reading.table)
        for addition in source.additions:
            table, roles = addition.to(table, roles)
    except InputError as error:
        return Attempt(without_bytes, problem=error, sheets=error.sheets if isinstance(error, SheetQuestion) else ())
    return Attempt(without_bytes, Project(table, roles), None, reading.sheets, reading.sheet)


def attempt_import(source: Source, progress: Progress) -> Attempt:
    progress.report(0.0, f"Reading {source.name}")
    with ProcessPool(1) as pool:
        is_large = len(source.raw) > _IN_PROCESS_BYTES[is_workbook(source.raw)]
        attempt = replace(next(run_in_order(_read, [source], pool if is_large else None, progress)), source=source)
    try:
        if attempt.project and attempt.project.table is not None:
            extract(attempt.project.table, attempt.project.roles)
    except InputError as error:
        return replace(attempt, problem=error)
    return attempt

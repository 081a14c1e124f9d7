"""Reading a file for the window, off its thread."""

from dataclasses import dataclass, field, replace

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet, name_for
from bbs_engine.importing.detection import interpret
from bbs_engine.importing.extraction import extract
from bbs_engine.importing.files.workbooks.opening import SheetQuestion, is_workbook
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.tables.reading import ImportOptions, read_table
from bbs_engine.importing.tables.table import Table
from bbs_engine.parallel import ProcessPool, run_in_order
from bbs_engine.progress import Progress

# The workbook loader and the text parser hold the interpreter, so larger files are read in another process.
_IN_PROCESS_BYTES = {True: 100_000, False: 2_000_000}


@dataclass(frozen=True)
class Addition:
    """A second file, of a `kind` in JOINS, and the roles that the first had when it was added."""

    kind: str
    table: Table
    roles: Roles

    def to(self, data_set: DataSet) -> DataSet:
        """The data set's own roles serve if it no longer has the columns that it had then."""
        still_fit = set(self.roles.columns.values()) <= set(data_set.table.names)
        return replace(data_set, roles=self.roles if still_fit else data_set.roles).joined(self.kind, self.table)


@dataclass(frozen=True)
class SourceFile:
    """All that is needed to read the data again, with other options."""

    name: str
    raw: bytes = field(repr=False)
    options: ImportOptions = field(default_factory=ImportOptions)
    additions: tuple[Addition, ...] = ()


@dataclass(frozen=True)
class Attempt:
    """What came of reading a source: a data set, a problem, or a data set with a problem."""

    source: SourceFile
    data_set: DataSet | None = None
    problem: InputError | None = None
    sheets: tuple[str, ...] = ()
    sheet: str = ""


def _read(source: SourceFile) -> Attempt:
    without_bytes = replace(source, raw=b"", additions=())
    try:
        reading = read_table(source.raw, source.name, source.options)
        data_set = DataSet(*interpret(reading.table, kind=None), name_for(source.name), reading=source.options)
        for addition in source.additions:
            data_set = addition.to(data_set)
    except InputError as error:
        return Attempt(without_bytes, problem=error, sheets=error.sheets if isinstance(error, SheetQuestion) else ())
    return Attempt(without_bytes, data_set, None, reading.sheets, reading.sheet)


def attempt_import(source: SourceFile, progress: Progress) -> Attempt:
    progress.report(0.0, f"Reading {source.name}")
    with ProcessPool(1) as pool:
        is_large = len(source.raw) > _IN_PROCESS_BYTES[is_workbook(source.raw)]
        attempt = replace(next(run_in_order(_read, [source], pool if is_large else None, progress)), source=source)
    try:
        if attempt.data_set:
            extract(attempt.data_set.table, attempt.data_set.roles)
    except InputError as error:
        return replace(attempt, problem=error)
    return attempt

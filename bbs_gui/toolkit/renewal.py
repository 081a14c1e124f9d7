"""Replacing a data set's file in a project, and what that does to the answers."""

from collections.abc import Sequence

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.datasets.replacing import Answers, Renewal, renew
from bbs_engine.importing.tables.table import Table

from ..document.project import Project, Source
from ..findings.grid import Entry, Grid
from ..work.workspace import Workspace
from .running import Outcome
from .tool import Tools
from .workbook import columns_used


def renewal_in(project: Project, data_set: DataSet, fresh: Table, answers: Answers, tools: Tools) -> Renewal:
    used = [name for recipe in project.analyses for name in columns_used(recipe, data_set, tools)]
    return renew(data_set, fresh, answers, used)


def check_readable(before: Workspace, after: Workspace, data_set: str) -> None:
    """Raises what stops the new table from being read, unless the old one could not be either."""
    try:
        _ = after.data(Source(data_set=data_set)).extraction
    except InputError as error:
        try:
            _ = before.data(Source(data_set=data_set)).extraction
        except InputError:
            return
        raise error


def before_and_after(pairs: Sequence[tuple[Outcome, Outcome]]) -> Grid:
    rows: list[list[Entry]] = [[after.context.name, before.summary, after.summary] for before, after in pairs]
    return Grid("Before and after", ["Analysis", "Before", "After"], rows)

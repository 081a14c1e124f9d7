"""What to compare."""

from dataclasses import dataclass

from bbs_engine.importing.tables.reshaping import STACKED_FROM
from bbs_engine.importing.tables.table import Table

from ...document.project import Project


@dataclass(frozen=True)
class GroupChoices:
    by: str = ""
    baseline: str = ""  # empty for the first group in the file that has a failure

    def column(self, table: Table) -> str:
        """Columns that were stacked are grouped by where they came from, unless another is chosen."""
        return self.by or (STACKED_FROM if table.names == ["Time", STACKED_FROM] else "")


def columns_of(project: Project, choices: GroupChoices) -> dict[str, str]:
    return {"group": choices.column(project.table)} if project.table is not None else {}

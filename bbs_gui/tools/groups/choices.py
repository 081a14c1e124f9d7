"""What to compare."""

from dataclasses import dataclass, replace

from bbs_engine.importing.joining import STACKED_FROM
from bbs_engine.importing.roles import Roles
from bbs_engine.importing.table import Table

from ...document.project import Project


@dataclass(frozen=True)
class GroupChoices:
    by: str = ""
    baseline: str = ""  # empty for the first group in the file

    def column(self, table: Table) -> str:
        """Columns that were stacked are grouped by where they came from, unless another is chosen."""
        return self.by or (STACKED_FROM if table.names == ["Time", STACKED_FROM] else "")


def roles_for(project: Project, choices: GroupChoices) -> Roles:
    """A column of a few words may have been taken for a status. Naming it as the group says that it is none."""
    roles = project.roles
    name = choices.column(project.table) if project.table is not None else ""
    if roles.columns.get("status") == name:
        questions = tuple(question for question in roles.questions if "--status" not in question.option)
        columns = {role: own for role, own in roles.columns.items() if role != "status"}
        roles = replace(roles, columns=columns, meanings={}, questions=questions)
    return replace(roles, settled=(*roles.settled, f"any:{name}"))

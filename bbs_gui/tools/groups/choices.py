"""What to compare."""

from dataclasses import dataclass

from bbs_engine.importing.tables.table import Table
from bbs_engine.tools.groups import default_group_column


@dataclass(frozen=True)
class GroupChoices:
    by: str = ""  # a column; with several subsets, each is a group and this is not used
    baseline: str = ""  # empty for the first group in the file that has a failure


def columns_of(table: Table, choices: GroupChoices) -> dict[str, str]:
    return {"group": choices.by or default_group_column(table)}

"""What a glance at a data set suggests, for offering the tools that suit it first."""

import re

from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.account import unused_columns
from bbs_engine.importing.cells.vocabulary import topic
from bbs_engine.importing.other_columns import names_many_parts
from bbs_engine.importing.tables.column_look import look_at

_MOST_GROUPS = 20
_STRESS = re.compile(r"temp|°|volt|stress|load|humid|pressure|current|\bk?v\b", re.IGNORECASE)


def may_have_modes(data_set: DataSet) -> bool:
    return any(topic(name) == "mode" for name in data_set.table.names)


def may_have_groups(data_set: DataSet) -> bool:
    table = data_set.table
    names = (name for name in unused_columns(table, data_set.roles) if topic(name) != "mode")
    return any(2 <= len(table.column(name).labels) <= min(_MOST_GROUPS, len(table) / 2) for name in names)


def may_have_parts(data_set: DataSet) -> bool:
    table = data_set.table
    looks = (look_at(table, name) for name in unused_columns(table, data_set.roles))
    return any(
        names_many_parts(look) or _MOST_GROUPS < len(look.column.labels) <= len(table) / 3
        for look in looks
        if not look.is_dates
    )


def may_have_stresses(data_set: DataSet) -> bool:
    return any(map(_STRESS.search, unused_columns(data_set.table, data_set.roles)))

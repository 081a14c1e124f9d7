"""Comparing groups that are the values of a column, or separate data."""

from collections.abc import Sequence

import numpy as np

from ..comparison.groups import Comparison, Groups, compare
from ..data.labels import Labels
from ..data.life_data import LifeData
from ..datasets.data import Data
from ..errors import InputError, MissingChoice, choose
from ..importing.tables.reshaping import STACKED_FROM
from ..importing.tables.table import Table, unique_names
from ..settings import Settings
from .shared_unit import shared_unit


def default_group_column(table: Table) -> str:
    """Columns that were stacked are grouped by where they came from."""
    return STACKED_FROM if table.names == ["Time", STACKED_FROM] else ""


def compare_groups(
    data: Data | Sequence[Data], settings: Settings | None = None, *, by: str = "", baseline: str = ""
) -> Comparison:
    """The groups are the values in the column `by`, or else each of several `data`.

    `baseline` is the group that the others are measured against; by default the first that has a failure.
    """
    parts = [data] if isinstance(data, Data) else list(data)
    return compare(
        groups_in(parts, by), settings or Settings(), baseline, shared_unit({part.name: part.unit for part in parts})
    )


def groups_in(parts: Sequence[Data], by: str = "") -> Groups:
    if len(parts) > 1:
        if by:
            raise InputError("Several data sets are each one group, so they take no column to group by.")
        shared_unit({part.name: part.unit for part in parts})
        lives, names = [part.lives for part in parts], _names(parts)
        return parts[0].remember(("groups", lives, names), lambda: _pooled(parts, names))
    if not parts or not (column := by or default_group_column(parts[0].data_set.table)):
        raise MissingChoice("Choose the column that names the groups.", choose("by"))
    data = parts[0].using([column])
    return data.remember(("groups", column), lambda: Groups(data.lives, data.labels(column)))


def _names(parts: Sequence[Data]) -> list[str]:
    """Subsets of one data set go by their conditions alone."""
    is_one_set = len({part.data_set.id for part in parts}) == 1
    return unique_names(
        ", ".join(condition.words() for condition in part.conditions) if is_one_set and part.conditions else part.name
        for part in parts
    )


def _pooled(parts: Sequence[Data], names: Sequence[str]) -> Groups:
    for place, part in enumerate(parts):
        for other in parts[:place]:
            is_same_table = part.data_set.table is other.data_set.table or part.data_set.is_same_reading(other.data_set)
            # A row can give several lives, so a life is known by its row and its age together.
            ours, theirs = (side.lives.rows + 1j * side.lives.lower for side in (part, other))
            if is_same_table and part.roles.layout != "log" and np.isin(ours, theirs).any():
                raise InputError(f'"{other.name}" and "{part.name}" share rows, but groups must be different units.')
    arrays = (
        (lives.lower, lives.upper, lives.counts, lives.entry, lives.rows) for lives in (part.lives for part in parts)
    )
    lower, upper, counts, entry, rows = map(np.concatenate, zip(*arrays, strict=True))
    codes = np.repeat(np.arange(len(parts)), [len(part.lives.lower) for part in parts])
    return Groups(LifeData(lower, upper, counts, entry, rows), Labels("Data set", tuple(names), codes))

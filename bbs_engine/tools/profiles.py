"""A test whose units follow profiles of stress."""

from collections.abc import Sequence

import numpy as np

from ..data.units import unit_sizes
from ..datasets.data import Data
from ..errors import InputError, MissingChoice, choose
from ..importing.cells.vocabulary import unit_named
from ..importing.other_columns import numbers_of
from ..numerics.arrays import Array
from ..regression.profiles import Profile, profile_named
from ..regression.relations import Stress
from ..wording import quoted


def in_answer_unit(profiles: Sequence[Profile], data: Data) -> list[Profile]:
    """Profiles are written in the unit of the data's table."""
    old, new = unit_named(data.roles.unit) or data.roles.unit, data.roles.convert_to
    return [profile.in_other_unit(*unit_sizes(old, new)) if new and new != old else profile for profile in profiles]


def profiles_followed(
    data: Data, stresses: Sequence[Stress], profiles: Sequence[Profile], column: str
) -> tuple[list[Profile], Array]:
    """The profiles that the rows follow, and each row's place among them.

    A row that names no profile is at the constant stresses in its own cells.
    """
    if not column:
        if len(profiles) > 1:
            raise MissingChoice("Which column names each row's profile?", choose("profile"))
        return list(profiles), np.zeros(len(data.lives.rows), int)
    labels, followed = data.labels(column), []
    for place, name in enumerate(labels.names):
        try:
            followed.append(profile_named(profiles, name))
        except InputError as error:
            raise InputError(
                f'Row {data.lives.rows[(labels.codes == place).argmax()]}, column "{column}": {error}'
            ) from None
    places, unnamed = labels.codes.copy(), np.flatnonzero(labels.codes < 0)
    if not len(unnamed):
        return followed, places
    profiled = [stress for stress in stresses if stress.column in profiles[0].columns]
    if lacking := [stress.column for stress in profiled if not data.table.has_column(stress.column)]:
        raise InputError(
            f'Row {data.lives.rows[unnamed[0]]}, column "{column}": the row names no profile, and has no constant '
            f"{quoted(lacking)} either."
        )
    steady = data.extraction.select(unnamed)
    values = np.column_stack([numbers_of(data.table, data.roles, steady, stress.column) for stress in profiled])
    distinct, which = np.unique(values, axis=0, return_inverse=True)
    places[unnamed] = len(followed) + which.ravel()
    for place, row in enumerate(distinct.tolist()):
        name = ", ".join(stress.spell(value) for stress, value in zip(profiled, row, strict=True))
        end = float(steady.data.last_seen[which.ravel() == place].max())
        followed.append(Profile.constant(name, end, dict(zip((s.column for s in profiled), row, strict=True))))
    return followed, places

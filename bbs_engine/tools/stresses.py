"""An accelerated test whose stresses are columns."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ..conclusions.candidates import Candidates
from ..data.labels import Labels
from ..datasets.data import Data
from ..errors import InputError, MissingChoice, choose
from ..importing.cells.amounts import unit_in_cells
from ..importing.other_columns import numbers_of
from ..importing.tables.table import Table
from ..numerics.arrays import Array
from ..regression.accelerated import Accelerated, fit_stresses
from ..regression.changing import ChangingDesign
from ..regression.design import Design
from ..regression.profiles import Profile, profile_named
from ..regression.relations import Stress, propose
from ..settings import Settings
from ..wording import quoted
from .profiles import in_answer_unit, profiles_followed


def proposed_stress(table: Table, name: str) -> Stress:
    """The relation that a column's header and cells suggest. A stress that is only in profiles has just a header."""
    if not name.isdigit() and not table.has_column(name):
        return propose(name, is_numeric=True)
    column = table.column(name)
    unit = unit_in_cells(column.by_value)
    # A unit in the cells tells as much as one in the header.
    header = f"{column.name} {'°' * (unit in ('C', 'K', 'F'))}{unit}".strip()
    return replace(propose(header, is_numeric=bool(unit) or not np.isnan(column.numbers).all()), column=column.name)


def stress_columns(data: Data, stresses: Sequence[Stress]) -> dict[str, Array | Labels]:
    return {
        stress.column: data.labels(stress.column)
        if stress.relation == "factor"
        else numbers_of(data.table, data.roles, data.extraction, stress.column)
        for stress in stresses
    }


def design_of(data: Data, stresses: Sequence[Stress], profiles: Sequence[Profile] = (), profile: str = "") -> Design:
    """`profile` is the column that names each row's profile. With only one profile it may be left out."""
    if not stresses:
        raise MissingChoice("Add the column of a stress, such as a temperature or a voltage.", choose("stress"))
    if profile and not profiles:
        raise MissingChoice(f'Give the profiles that "{profile}" names.', choose("profiles"))
    steady = [stress for stress in stresses if not (profiles and stress.column in profiles[0].columns)]
    if profiles and len(steady) == len(stresses):
        raise MissingChoice(f"Add a stress of the profiles: {quoted(profiles[0].columns, 'or')}.", choose("stress"))
    data = data.using([*(stress.column for stress in steady), *filter(None, [profile])])

    def build() -> Design:
        columns = stress_columns(data, steady)
        if not profiles:
            return Design.of(data.lives, stresses, columns)
        return ChangingDesign.following(
            data.lives, stresses, columns, *profiles_followed(data, stresses, profiles, profile)
        )

    return data.remember(("design", [replace(stress, use="") for stress in stresses], profiles, profile), build)


def level_labels(data: Data, stresses: Sequence[Stress]) -> list[str]:
    design = design_of(data, stresses)
    return [design.label(values) for values in design.values]


def kept_levels(design: Design, without_levels: Collection[str]) -> Array:
    labels = [design.label(values) for values in design.values]
    if unknown := set(without_levels) - set(labels):
        raise InputError(f"There is no level {quoted(unknown, 'or')}. The levels are {quoted(labels)}.")
    return ~np.isin(labels, list(without_levels))


def analyze_stresses(
    data: Data,
    stresses: Sequence[Stress],
    settings: Settings | None = None,
    *,
    without_levels: Collection[str] = (),
    profiles: Sequence[Profile] = (),
    profile: str = "",
    use_profile: str = "",
) -> Accelerated:
    """Fits life against the stresses, and answers at their values in use. A change of those refits nothing.

    The column `profile` says which of the `profiles` each row followed. The one named `use_profile` repeats in use.
    """
    if use_profile and not profiles:
        raise MissingChoice(f'Give the profiles, among which is "{use_profile}".', choose("profiles"))
    profiles, stresses = in_answer_unit(profiles, data), tuple(stresses)
    duty = profile_named(profiles, use_profile) if use_profile else None
    if duty and stresses and not any(stress.column in duty.columns for stress in stresses):
        raise InputError(f'Profile "{duty.name}" has {quoted(duty.columns)}, which is not among the stresses.')
    if duty and not profile:  # the test itself may have been at constant stresses
        is_constant = all(data.table.has_column(stress.column) for stress in stresses)
        profiles = [] if is_constant else [each for each in profiles if each is not duty] or profiles
    if profiles and without_levels:
        raise InputError("A test with profiles has no levels to leave out. Choose a subset of its rows instead.")
    whole = design_of(data, stresses, profiles, profile)

    def tested() -> tuple[Design, list[Candidates]]:
        design = whole.keeping(kept_levels(whole, without_levels)) if without_levels else whole
        return design, [Candidates(design.data)]

    def fitted() -> Accelerated:
        design, latest = data.remember((whole, set(without_levels)), tested)
        result = fit_stresses(design, stresses, settings or Settings(), data.unit, latest[0], duty)
        if result.analysis.data is design.data:
            latest[0] = result.analysis.candidates
        return result

    return data.remember((whole, set(without_levels), stresses, settings, duty), fitted)

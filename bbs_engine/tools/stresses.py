"""An accelerated test whose stresses are columns."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ..conclusions.candidates import Candidates
from ..datasets.data import Data
from ..errors import InputError, MissingChoice, choose
from ..importing.other_columns import numbers_of, unit_in_cells
from ..importing.tables.table import Table
from ..numerics.arrays import Array
from ..regression.accelerated import Accelerated, fit_stresses
from ..regression.design import Design
from ..regression.relations import Stress, propose
from ..settings import Settings
from ..wording import quoted


def proposed_stress(table: Table, name: str) -> Stress:
    """The relation that a column's header and cells suggest."""
    column = table.column(name)
    unit = unit_in_cells(column.by_value)
    # A unit in the cells tells as much as one in the header.
    header = f"{column.name} {'°' * (unit in ('C', 'K', 'F'))}{unit}".strip()
    return replace(propose(header, is_numeric=bool(unit) or not np.isnan(column.numbers).all()), column=column.name)


def design_of(data: Data, stresses: Sequence[Stress]) -> Design:
    if not stresses:
        raise MissingChoice("Add the column of a stress, such as a temperature or a voltage.", choose("stress"))
    data = data.using([stress.column for stress in stresses])

    def build() -> Design:
        columns = {
            stress.column: data.labels(stress.column)
            if stress.relation == "factor"
            else numbers_of(data.table, data.roles, data.extraction, stress.column)
            for stress in stresses
        }
        return Design.of(data.lives, stresses, columns)

    return data.remember(("design", [replace(stress, use="") for stress in stresses]), build)


def level_labels(data: Data, stresses: Sequence[Stress]) -> list[str]:
    design = design_of(data, stresses)
    return [design.label(values) for values in design.values]


def kept_levels(design: Design, without_levels: Collection[str]) -> Array:
    labels = [design.label(values) for values in design.values]
    if unknown := set(without_levels) - set(labels):
        raise InputError(f"There is no level {quoted(unknown, 'or')}. The levels are {quoted(labels)}.")
    return ~np.isin(labels, list(without_levels))


def analyze_stresses(
    data: Data, stresses: Sequence[Stress], settings: Settings | None = None, *, without_levels: Collection[str] = ()
) -> Accelerated:
    """Fits life against the stresses, and answers at their values in use. A change of those refits nothing."""
    whole, stresses = design_of(data, stresses), tuple(stresses)

    def tested() -> tuple[Design, list[Candidates]]:
        design = whole.keeping(kept_levels(whole, without_levels)) if without_levels else whole
        return design, [Candidates(design.data)]

    def fitted() -> Accelerated:
        design, latest = data.remember((whole, set(without_levels)), tested)
        result = fit_stresses(design, stresses, settings or Settings(), data.unit, latest[0])
        if result.analysis.data is design.data:
            latest[0] = result.analysis.candidates
        return result

    return data.remember((whole, set(without_levels), stresses, settings), fitted)

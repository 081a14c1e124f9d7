"""The unused columns that life depends on, so that an answer can say what it pools."""

from dataclasses import replace

import numpy as np

from ..analysis import Analysis
from ..comparison.screening import Explanation, Suspect, explain
from ..data.life_data import LifeData
from ..datasets.data import Data
from ..datasets.subsets import outcome_columns
from ..degradation.analysis import Degradation
from ..importing.extraction import Extraction
from ..importing.other_columns import suspects
from ..numerics.arrays import Array
from ..regression.accelerated import Accelerated
from ..regression.design import Design


def _suspects(data: Data, extraction: Extraction) -> list[Suspect]:
    """A column that is derived from the lives, or gave them, explains nothing."""
    derived, outcomes = data.data_set.derived, outcome_columns(data.data_set)
    idle = {name for column in derived if column.name in outcomes for name in (column.name, *column.sources)}
    idle -= set(data.roles.columns.values())
    return [suspect for suspect in suspects(data.table, data.roles, extraction) if suspect.column not in idle]


def _values(suspect: Suspect) -> Array:
    values = suspect.labels.codes if suspect.labels else suspect.numbers
    assert values is not None
    return values


def _is_one_for_each(values: Array, groups: Array) -> bool:
    any_value = np.zeros(groups.max() + 1, values.dtype)
    any_value[groups] = values
    return np.array_equal(values, any_value[groups], equal_nan=True)


def _beside_stresses(columns: list[Suspect], design: Design, rows: Array) -> list[Suspect]:
    """Without the stresses, nor columns that only rename their levels, as the oven of each temperature does."""
    stresses, levels = {stress.column for stress in design.stresses}, design.levels[rows]
    are_few = 2 * len(design.values) <= len(levels)
    return [s for s in columns if s.column not in stresses and not (are_few and _is_one_for_each(_values(s), levels))]


def _follows_the_clock(suspect: Suspect, levels: Array, times: Array) -> bool:
    """Whether each value fills one stretch of a profile, as the step or the voltage at which a unit failed does."""
    values = np.unique(_values(suspect), return_inverse=True)[1]
    pairs = (levels * len(values) + values)[np.lexsort((values, times, levels))]
    return int(np.count_nonzero(np.diff(pairs))) < len(np.unique(pairs))


def _without_stress_roles(data: Data, design: Design | None) -> Data:
    return data.using([s.column for s in design.stresses if s.column in data.table.names]) if design else data


def explanations(data: Data, analysis: Analysis) -> list[Explanation]:
    """For lives that were fitted as one population."""

    def search() -> list[Explanation]:
        if not (columns := _suspects(data, data.extraction)):
            return []
        two = analysis.peak_finding.two
        return explain(analysis.data, columns, two.dip if two else None)

    return data.remember(("explanations", analysis), search)


def explanations_under_stress(data: Data, test: Accelerated) -> list[Explanation]:
    """For an accelerated test, once every life is moved to the stress in use."""
    design, best = test.design, test.best
    data = _without_stress_roles(data, design)

    def search() -> list[Explanation]:
        if best is None or best.summit is None:
            return []
        fitted = np.flatnonzero(design.is_estimable_at(design.values)[design.levels])
        extraction = data.extraction.select(fitted if design.among is None else np.flatnonzero(design.among)[fitted])
        columns = _beside_stresses(_suspects(data, extraction), design, fitted)
        if test.is_changing:
            columns = [s for s in columns if not _follows_the_clock(s, design.levels[fitted], best.data.last_seen)]
        return explain(best.lives_at_condition(), columns) if columns else []

    return data.remember(("explanations", test), search)


def explanations_of_degradation(data: Data, result: Degradation) -> list[Explanation]:
    """By the order in which the items would fail in use. Only columns with one value for each item are tried."""
    data, readings = _without_stress_roles(data, result.design), result.courses.readings

    def search() -> list[Explanation]:
        rows, items = data.extraction.indexes[result.courses.kept], np.flatnonzero(~np.isnan(result.standings))
        if data.roles.layout != "readings" or len(items) < 3:
            return []
        columns = [
            suspect
            for suspect in _suspects(data, replace(data.extraction, indexes=rows[readings.is_first][items]))
            if _is_one_for_each(data.table.column(suspect.column).categories[1][rows], readings.owners)
        ]
        ranks = np.unique(result.standings[items], return_inverse=True)[1] + 1.0
        columns = _beside_stresses(columns, result.design, items) if result.design else columns
        return explain(LifeData.from_times(ranks), columns)

    return data.remember(("explanations", result), search)

"""Degradation whose readings, and any stresses, are columns."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..comparison.screening import Explanation, explain
from ..data.life_data import LifeData
from ..datasets.data import Data
from ..degradation.analysis import Degradation, fit_readings
from ..errors import InputError
from ..importing.other_columns import suspects
from ..regression.relations import Stress
from ..settings import Settings
from .stresses import stress_columns


def analyze_degradation(
    data: Data,
    settings: Settings | None = None,
    *,
    threshold: float,
    path: str = "linear",
    approach: str = "",
    start: float | None = None,
    stresses: Sequence[Stress] = (),
) -> Degradation:
    """The life until the readings reach `threshold`, along a linear, exponential or power `path`.

    `approach` is mixed, pseudo, wiener, gamma or destructive. Without one it is mixed, or destructive if no item was
    read twice. `start` holds the value at time 0.
    """
    data, stresses = data.using([stress.column for stress in stresses]), tuple(stresses)
    if stresses and data.roles.layout == "reading-columns":
        raise InputError("Each item has a column here, so none can hold its stress. Give a row for each reading.")
    chosen = approach or ("mixed" if data.readings.are_repeated else "destructive")
    return data.remember(
        ("degradation", threshold, path, chosen, start, settings, stresses),
        lambda: fit_readings(
            data.readings, threshold, path, chosen, start, settings, data.unit, stresses, stress_columns(data, stresses)
        ),
    )


def explanations(data: Data, result: Degradation) -> list[Explanation]:
    """The unused columns that life in use depends on. Only those with one value for each item are tried."""
    stresses = [stress.column for stress in result.design.stresses] if result.design else []
    data, readings = data.using(stresses), result.courses.readings

    def search() -> list[Explanation]:
        rows, has_line = data.extraction.indexes[result.courses.kept], ~np.isnan(result.standings)
        firsts = rows[readings.is_first]

        def is_of_items(name: str) -> bool:
            slots = data.table.column(name).categories[1]
            return name not in stresses and bool((slots[rows] == slots[firsts][readings.owners]).all())

        if data.roles.layout != "readings" or has_line.sum() < 3:
            return []
        columns = suspects(data.table, data.roles, replace(data.extraction, indexes=firsts[has_line]))
        ranks = np.unique(result.standings[has_line], return_inverse=True)[1] + 1.0
        return explain(LifeData.from_times(ranks), [each for each in columns if is_of_items(each.column)])

    return data.remember(("explanations", result), search)

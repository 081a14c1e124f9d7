"""Degradation whose readings, and any stresses, are columns."""

from collections.abc import Sequence

from ..datasets.data import Data
from ..degradation.analysis import Degradation, fit_readings
from ..errors import InputError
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

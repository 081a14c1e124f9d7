"""Repairable systems, from a table of their repairs."""

from collections.abc import Sequence

import numpy as np

from ..data.units import convertible_units, unit_sizes
from ..datasets.data import Data
from ..importing.other_columns import owner_labels
from ..inference.confidence import Confidence
from ..repairs.analysis import RepairAnalysis, analyze_histories
from ..repairs.groups import RepairGroups
from ..repairs.processes import PROCESSES


def analyze_repairs(
    data: Data, *, models: Sequence[str] = tuple(PROCESSES), confidence: float = 0.95
) -> RepairAnalysis:
    """`data` must be read as a history of repairs."""
    return data.remember(
        ("repairs", tuple(models), confidence),
        lambda: analyze_histories(data.histories, models, Confidence(confidence), data.unit),
    )


def compare_repairs(data: Data, *, by: str, baseline: str = "") -> RepairGroups:
    """The groups are the systems' values in the column `by`. By default the first is the `baseline`."""
    name = data.table.column(by).name
    return RepairGroups.of(data.histories, owner_labels(data.table, data.roles, data.extraction, name), baseline)


def usual_horizon(data: Data) -> float:
    """A year, if the systems were watched over the calendar for that long; otherwise a quarter of a typical record."""
    histories = data.histories
    typical = float(np.median(histories.ends - histories.starts))
    if data.unit in convertible_units("days") and data.unit not in ("hours", "minutes", "seconds"):
        year, unit = unit_sizes("years", data.unit)
        if typical >= (length := year // unit):
            return length
    return float(f"{typical / 4:.1g}")

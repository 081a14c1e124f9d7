"""Tests that were stopped: at a time, or after a number of failures."""

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..wording import number
from .life_data import LifeData


def stop_at(data: LifeData, time: float, run_outs: bool = False, row_numbers: Array | None = None) -> LifeData:
    """Units that outlived `time` are suspended there. With `run_outs`, so are those recorded at exactly that time.

    `row_numbers` translates the data's rows for an error message.
    """
    if not 0 < time < np.inf:
        raise InputError("The time at which the test stopped must be above 0.")
    straddling = (data.lower < time) & (data.upper > time) & ~data.is_suspended & (data.entry < time)
    if straddling.any():
        row = data.rows[straddling.argmax()]
        raise InputError(
            f"Row {row if row_numbers is None else row_numbers[row]}: its inspection interval spans the "
            f"stop time {number(time, 6)}, "
            "so it is unknown whether it had failed by then. Stop at an inspection time."
        )
    upper = np.where((data.upper > time) | (run_outs & (data.lower == time)), np.inf, data.upper)
    lower = np.where(data.entry >= time, time, np.minimum(data.lower, time))
    stopped = LifeData(lower, upper, data.counts, data.entry, data.rows).informative()
    if not len(stopped.lower):
        raise InputError(f"No unit was under observation before {number(time, 6)}.")
    return stopped


def stop_after(data: LifeData, failures: int) -> LifeData:
    """The test ends at the given failure. Later failures, and any tied with it beyond the number, are suspended."""
    if data.has_inspections:
        raise InputError("Stopping after a number of failures needs exact failure times.")
    if not 1 <= failures <= data.failed_units:
        raise InputError(f"The test cannot stop after {failures} failures: the data hold {data.failed_units}.")
    order = np.flatnonzero(data.is_exact)
    order = order[np.argsort(data.lower[order], kind="stable")]
    before = np.cumsum(data.counts[order]) - data.counts[order]
    failing = np.zeros(len(data.lower))
    failing[order] = np.clip(failures - before, 0, data.counts[order])
    end = data.lower[failing > 0].max()
    return LifeData(
        np.concatenate([data.lower, np.minimum(data.lower, end)]),
        np.concatenate([data.upper, np.full(len(failing), np.inf)]),
        np.concatenate([failing, data.counts - failing]),
        np.tile(data.entry, 2),
        np.tile(data.rows, 2),
    ).informative()

"""Failure times that were written down to the nearest step, or at the next inspection."""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from .life_data import LONGEST_TIME, LifeData

# A step of this many standard deviations of the failure times begins to bend the choice of model.
COARSE = 0.15
_LOOKED_AT = 5000


@dataclass(frozen=True)
class Rounding:
    step: float
    is_coarse: bool


def find_rounding(data: LifeData) -> Rounding | None:
    """The step on which the exact failures all lie, if some of them are tied."""
    failures, counts = data.lower[data.is_exact], data.counts[data.is_exact]
    times = np.unique(failures[:_LOOKED_AT])
    if len(times) < 3 or len(times) == counts[:_LOOKED_AT].sum():
        return None
    step = _common_step(times)
    if not step or np.abs(failures / step - np.round(failures / step)).max() > 0.02:
        return None
    return Rounding(step, is_coarse(data, step))


def is_coarse(data: LifeData, step: float) -> bool:
    failures, counts = data.lower[data.is_exact], data.counts[data.is_exact]
    if not len(failures):
        return False
    first = failures.min()
    spread = np.sqrt(np.average((failures - np.average(failures, weights=counts)) ** 2, weights=counts))
    # Among long-tailed lives, a step that is small beside the spread can still swallow the earliest failures.
    swallows_earliest = first < 1.5 * step and counts[failures == first].sum() > max(2, 0.05 * counts.sum())
    return bool(step >= COARSE * spread or swallows_earliest)


def _common_step(times: Array) -> float:
    """The greatest decimal number that divides every time or, failing that, the least gap if it does; else 0."""
    unit = 10.0 ** (np.floor(np.log10(times[-1])) - 9)
    step = float(f"{np.gcd.reduce(np.round(times / unit).astype(np.int64)) * unit:.10g}")
    gap = np.diff(times).min()
    # Times converted from another unit, such as weeks to years, lie on a step that is no round number.
    converted = float(times[-1] / np.round(times[-1] / gap))
    if (
        len(times) >= 5
        and converted > 1.5 * step
        and np.abs(times / converted - np.round(times / converted)).max() < 0.02
    ):
        return converted
    return step if step > 1e3 * unit else 0.0


def rounded(times: Array, step: float) -> Array:
    """As they would have been written down. None is written as 0."""
    return np.maximum(np.round(times / step), 1) * step


def as_intervals(data: LifeData, step: float, found_late: bool = False) -> LifeData:
    """Each exact failure becomes the step around it or, if it was `found_late` at an inspection, the one before it."""
    if not 0 < step <= LONGEST_TIME:
        raise InputError(f"The step to which the times were rounded must be above 0, and at most {LONGEST_TIME:g}.")
    before = step if found_late else step / 2
    # Nothing is written as 0, so the first step holds everything earlier too.
    starts = np.where(data.lower <= step * (1 + 1e-9), 0.0, data.lower - before)
    lower = np.where(data.is_exact, np.where(starts > data.entry, starts, 0.0), data.lower)
    upper = np.where(data.is_exact, data.upper + (step - before), data.upper)
    # Neighbouring steps must share an end to the last digit, or they would seem to overlap.
    lower, upper = (np.where(data.is_exact, _on_grid(ends, step / 2), ends) for ends in (lower, upper))
    return LifeData(lower, upper, data.counts, data.entry, data.rows, data.covariates)


def _on_grid(times: Array, step: float) -> Array:
    with np.errstate(invalid="ignore"):
        nearest = np.round(times / step) * step
        return np.where(np.abs(nearest - times) < 1e-9 * step, nearest, times)

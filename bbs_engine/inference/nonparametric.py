"""Survival with no model: Kaplan-Meier, and Turnbull where failures were found by inspection."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data.life_data import LifeData
from ..numerics.arrays import Array
from ..progress import checkpoint

# Beyond these numbers of steps, inspection times are rounded outwards, and the band is left out.
_MOST_STEPS, _MOST_STEPS_FOR_BAND = 2000, 400


@dataclass(frozen=True, eq=False)
class Steps:
    """Survival falls to `survival[j]` somewhere in (`starts[j]`, `ends[j]`]; the two are equal for an exact time.

    With entry ages it is conditional on reaching `origin`, the earliest of them.
    """

    name: str
    starts: Array
    ends: Array
    survival: Array
    errors: Array
    origin: float
    horizon: float  # the last age at which the estimate is known

    @cached_property
    def before(self) -> Array:
        return np.concatenate([[1.0], self.survival[:-1]])

    def sf(self, times: Array) -> Array:
        """A step's fall is spread evenly over its interval."""
        levels = np.concatenate([[1.0], self.survival])
        passed = np.searchsorted(self.ends, times, "right")
        step = np.minimum(passed, len(self.ends) - 1)
        width = self.ends[step] - self.starts[step]
        into = np.clip((times - self.starts[step]) / np.where(width > 0, width, np.inf), 0, 1)
        return levels[passed] + into * (self.survival[step] - levels[passed])

    def band(self, z: float) -> tuple[Array, Array]:
        """Pointwise bounds on the scale log(−log S); NaN where there are none."""
        with np.errstate(all="ignore"):
            factor = np.exp(z * self.errors / np.abs(self.survival * np.log(self.survival)))
            factor = np.where((self.survival > 0) & (self.survival < 1), factor, np.nan)
            return self.survival**factor, self.survival ** (1 / factor)


def survival_steps(data: LifeData) -> Steps:
    with np.errstate(all="ignore"):
        return data.derived(turnbull if data.has_inspections else kaplan_meier)


def _entry_ages(data: LifeData) -> Array:
    """A unit that failed at its entry age was at risk then."""
    return np.where(data.entry == data.upper, np.nextafter(data.entry, 0), data.entry)


def product_limit(times: Array, failed: Array, counts: Array, entry: Array) -> tuple[Array, Array, Array]:
    """The distinct failure times, with the units failing and the units at risk at each."""
    steps, which = np.unique(times[failed], return_inverse=True)

    def reaching(ages: Array) -> Array:
        return np.cumsum(np.bincount(np.searchsorted(steps, ages, "right"), counts, len(steps) + 1)[::-1])[::-1][1:]

    return steps, np.bincount(which, counts[failed]), reaching(times) - (reaching(entry) if entry.any() else 0)


def kaplan_meier(data: LifeData) -> Steps:
    times, failing, at_risk = product_limit(data.lower, data.is_exact, data.counts, _entry_ages(data))
    survival = np.cumprod(1 - failing / at_risk)
    greenwood = survival * np.sqrt(np.cumsum(failing / (at_risk * (at_risk - failing))))
    return Steps("Kaplan-Meier", times, times, survival, greenwood, float(data.entry.min()), data.span[1])


def turnbull(data: LifeData) -> Steps:
    entry = _entry_ages(data)
    lower, upper = np.where(data.is_exact, np.nextafter(data.lower, 0), np.maximum(data.lower, entry)), data.upper
    starts, ends = _innermost(lower, upper, entry)
    if len(ends) > _MOST_STEPS:
        grid = np.concatenate([[0.0], ends[np.linspace(0, len(ends) - 1, _MOST_STEPS // 4).astype(int)], [np.inf]])
        lower, entry = (grid[np.searchsorted(grid, ages, "right") - 1] for ages in (lower, entry))
        upper = grid[np.searchsorted(grid, upper)]
        starts, ends = _innermost(lower, upper, entry)
    # Each row could have failed in steps first … last − 1, and was at risk from step `joined`.
    spans = np.array(
        [np.searchsorted(starts, lower), np.searchsorted(ends, upper, "right"), np.searchsorted(starts, entry)]
    )
    size = len(ends) + 1
    keys, which = np.unique((spans[0] * size + spans[1]) * size + spans[2], return_inverse=True)
    first, last, joined, counts = keys // size**2, keys // size % size, keys % size, np.bincount(which, data.counts)
    if not joined.any() and ((first == 0) | (last == len(ends))).all():
        levels = _single_inspections(first, last, counts, len(ends))
    else:
        levels = _self_consistent(first, last, joined, counts, len(ends))
    falls = (levels[:-1] - levels[1:] > 1e-7 / len(ends)) & np.isfinite(ends)
    errors = _level_errors(levels, falls | np.isinf(ends), first, last, joined, counts)
    starts = np.where(starts == np.nextafter(ends, 0), ends, starts)
    return Steps(
        "Turnbull",
        starts[falls],
        ends[falls],
        levels[1:][falls],
        errors[1:][falls],
        float(data.entry.min()),
        data.span[1],
    )


def _innermost(lower: Array, upper: Array, entry: Array) -> tuple[Array, Array]:
    """Turnbull's intervals: a lower end followed directly by an upper end or, as Frydman showed, an entry age."""
    lows, highs = np.unique(lower), np.union1d(upper, entry[entry > lower.min()])
    ends = np.unique(highs[np.searchsorted(highs, lows, "right")])
    return lows[np.searchsorted(lows, ends) - 1], ends


def _single_inspections(first: Array, last: Array, counts: Array, size: int) -> Array:
    """Where each unit was seen once, EM crawls, and pooling adjacent violators gives the same levels at once."""
    alive, failed = (np.bincount(steps, counts, size + 1)[1:size] for steps in (first, last))
    pools: list[tuple[float, float, int]] = []
    for survivors, seen, steps in zip(alive.tolist(), (alive + failed).tolist(), [1] * size, strict=False):
        while pools and pools[-1][0] * seen <= survivors * pools[-1][1]:
            survivors, seen, steps = np.add(pools.pop(), (survivors, seen, steps))
        pools.append((survivors, seen, int(steps)))
    return np.array([1.0, *(survivors / seen for survivors, seen, steps in pools for _ in range(steps)), 0.0])


def _self_consistent(first: Array, last: Array, joined: Array, counts: Array, size: int) -> Array:
    """Survival before each step and after the last: EM on the hazards, accelerated by SQUAREM."""
    entered = np.cumsum(np.bincount(joined, counts, size + 1))[:size]

    def levels_of(hazard: Array) -> Array:
        return np.concatenate([[1.0], np.cumprod(1 - hazard)])

    def improve(hazard: Array) -> tuple[Array, float]:
        levels = levels_of(hazard)
        chance = np.maximum(levels[first] - levels[last], 1e-300)
        pull = np.cumsum(np.bincount(first, counts / chance, size + 1) - np.bincount(last, counts / chance, size + 1))
        failing = np.maximum(pull[:size], 0) * levels[:-1] * hazard
        at_risk = entered - np.cumsum(failing) + failing
        better = np.clip(failing / np.maximum(at_risk, 1e-300), 0, 1 - 1e-12)
        better[-1] = 1.0
        return better, float(counts @ np.log(chance / np.maximum(levels[joined], 1e-300)))

    hazard = 1 / np.arange(size, 0, -1.0)
    for _ in range(int(np.clip(3e7 / (len(counts) + size), 100, 1500))):
        checkpoint()
        once, _ = improve(hazard)
        twice, height = improve(once)
        change, bend = once - hazard, twice - 2 * once + hazard
        if np.abs(change).max() < 1e-11:
            break
        stretch = max(np.sqrt((change @ change) / (bend @ bend + 1e-300)), 1.0)
        extrapolated, extrapolated_height = improve(
            np.clip(hazard + 2 * stretch * change + stretch**2 * bend, 0.05 * twice, 0.95 + 0.05 * twice)
        )
        hazard = extrapolated if extrapolated_height >= height else twice
    return levels_of(hazard)


def _level_errors(levels: Array, falls: Array, first: Array, last: Array, joined: Array, counts: Array) -> Array:
    """Standard errors from the observed information of the distinct levels."""
    level = np.concatenate([[0], np.cumsum(falls)])
    size = level[-1] + 1
    errors = np.full(size, np.nan)
    if 2 < size <= _MOST_STEPS_FOR_BAND:
        information = np.zeros((size, size))
        weight = counts / (levels[first] - levels[last]) ** 2
        for i, j, sign in ((first, first, 1), (last, last, 1), (first, last, -1), (last, first, -1)):
            np.add.at(information, (level[i], level[j]), sign * weight)
        np.add.at(information, (level[joined], level[joined]), -counts / levels[joined] ** 2)
        if np.isfinite(information[1:-1, 1:-1]).all():
            errors[1:-1] = np.sqrt(np.diag(np.linalg.pinv(information[1:-1, 1:-1], hermitian=True)))
    return errors[level]

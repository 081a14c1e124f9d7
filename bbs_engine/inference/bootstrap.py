"""The parametric bootstrap. Each batch has its own seed, so the answer does not depend on the number of workers."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ..data.life_data import LifeData
from ..errors import InputError
from ..fitting.fitter import refit
from ..fitting.result import Fit
from ..numerics.arrays import Array
from ..parallel import run_in_order
from ..progress import Progress
from .goodness import distances
from .resampling import MOST_UNITS, Design


@dataclass(frozen=True)
class Batch:
    source: Fit  # the model that makes the data
    target: Fit  # the model that is fitted to them
    seed: tuple[int, int]
    size: int

    def data_sets(self) -> list[LifeData]:
        assert self.source.distribution is not None
        design, rng = Design(self.source.data), np.random.default_rng(self.seed)
        with np.errstate(all="ignore"):
            return [design.draw(self.source.distribution, rng) for _ in range(self.size)]


@dataclass(frozen=True, eq=False)
class Replicates:
    """The refits that gave a curve, out of `drawn`."""

    points: Array
    references: Array
    distances: Array  # [replicate, (Kolmogorov-Smirnov, Anderson-Darling)]
    drawn: int


def run_batches(
    work: Callable[[Batch], Array],
    source: Fit,
    target: Fit,
    count: int,
    seed: int,
    executor: Executor | None,
    progress: Progress,
    text: str,
) -> Array:
    units = source.data.units
    if units > MOST_UNITS:
        raise InputError(
            f"The bootstrap takes at most {MOST_UNITS:,} units. With this many, use likelihood-ratio bounds."
        )
    size = int(np.clip(20_000 // units, 1, 50))

    def batches() -> Iterator[Batch]:
        for index, start in enumerate(range(0, count, size)):
            yield Batch(source, target, (seed, index), min(size, count - start))

    parts = []
    progress.report(0.0, text)
    for part in run_in_order(work, batches(), executor, progress):
        parts.append(part)
        progress.report(min(len(parts) * size / count, 1.0), text)
    return np.concatenate(parts)


def _refitted(batch: Batch, measure: bool = False) -> Array:
    rows = [
        [*fit.summit.point, fit.summit.reference, *(distances(fit) if measure else (np.nan, np.nan))]
        for fit in refit(batch.target, batch.data_sets())
        if fit.summit is not None
    ]
    return np.array(rows).reshape(len(rows), len(batch.target.family.axes) + 3)


def _refitted_and_measured(batch: Batch) -> Array:
    return _refitted(batch, measure=True)


def replicate(
    fit: Fit, count: int, seed: int, with_distances: bool, executor: Executor | None, progress: Progress
) -> Replicates:
    work = _refitted_and_measured if with_distances else _refitted
    light = replace(fit, relaxed=fit.relaxed and replace(fit.relaxed, summit=None))
    rows = run_batches(work, light, light, count, seed, executor, progress, f"Bootstrapping {fit.name}")
    return Replicates(rows[:, :-3], rows[:, -3], rows[:, -2:], count)


def percentile_ends(replicated: Array, estimate: float, z: float) -> Array:
    """The bias-corrected percentile interval of Efron (1981)."""
    values = replicated[~np.isnan(replicated)]
    if len(values) < 20:
        return np.full(2, np.nan)
    below = (np.sum(values < estimate) + 0.5 * np.sum(values == estimate) + 0.5) / (len(values) + 1)
    shares = special.ndtr(2 * special.ndtri(below) + np.array([-z, z]))
    return np.sort(values)[np.clip(np.round(shares * (len(values) + 1)).astype(int) - 1, 0, len(values) - 1)]


def p_value(replicated: Array, observed: float) -> float:
    values = replicated[~np.isnan(replicated)]
    return (
        float((1 + np.sum(values >= observed)) / (1 + len(values)))
        if len(values) and not np.isnan(observed)
        else np.nan
    )

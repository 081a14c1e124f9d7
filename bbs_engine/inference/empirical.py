"""What the data alone say, in the forms that plots set beside a model."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..data.life_data import LifeData
from ..fitting.rank_regression import median_ranks
from ..fitting.result import Fit
from ..numerics.arrays import Array
from .nonparametric import product_limit, survival_steps

_EACH_UNIT_UP_TO = 3000


@dataclass(frozen=True)
class Positions:
    """Points of a probability plot, in order of time. `indexes` says which row of the data each stands for."""

    times: Array
    failed: Array
    indexes: Array

    def select(self, which: Array) -> "Positions":
        return Positions(self.times[which], self.failed[which], self.indexes[which])


def plotting_positions(data: LifeData) -> Positions:
    """Median ranks where they apply; else the middle of each Kaplan-Meier step, or Turnbull at each inspection.

    Rows that share a step share its point.
    """
    if not data.failed_units:
        return Positions(np.empty(0), np.empty(0), np.empty(0, int))
    if has_ranks(data):
        indexes, failed = median_ranks(data, each_unit=data.failed_units <= _EACH_UNIT_UP_TO)
        return Positions(data.lower[indexes], failed, indexes)
    steps = survival_steps(data)
    survival = np.where(steps.starts == steps.ends, (steps.before + steps.survival) / 2, steps.survival)
    indexes = np.argsort(data.upper, kind="stable")[: np.count_nonzero(~data.is_suspended)]
    step = np.minimum(np.searchsorted(steps.ends, data.upper[indexes]), len(steps.ends) - 1)
    is_shown = (steps.ends[step] == data.upper[indexes]) & (survival[step] > 1e-9) & (survival[step] < 1)
    return Positions(steps.ends[step], 1 - survival[step], indexes).select(is_shown)


def has_ranks(data: LifeData) -> bool:
    return not (data.has_inspections or data.has_entry)


def rank_bounds(data: LifeData, positions: Positions, level: float) -> tuple[Array, Array]:
    """Two-sided bounds on the share failed at each point, which need no model. NaN where there are none.

    The share below the i-th of n ordered lives follows Beta(i, n − i + 1). Among suspensions i is Johnson's adjusted
    rank, and the bounds are approximate. Data with no ranks get the band of their nonparametric estimate.
    """
    tail = (1 - level) / 2
    if has_ranks(data):
        ranks = positions.failed * (data.units + 0.4) + 0.3
        lower, upper = (special.betaincinv(ranks, data.units - ranks + 1, share) for share in (tail, 1 - tail))
        return lower, upper
    steps = survival_steps(data)
    least, most = (ends[np.searchsorted(steps.ends, positions.times)] for ends in steps.band(-special.ndtri(tail)))
    return 1 - most, 1 - least


def positions_if_added(data: LifeData, others: LifeData) -> Positions:
    """Where the failures among `others`, which its indexes refer to, would lie if they joined the data."""
    columns = ((lives.lower, lives.upper, lives.counts, lives.entry, lives.rows) for lives in (others, data))
    lower, upper, counts, entry, rows = map(np.concatenate, zip(*columns, strict=True))
    positions = plotting_positions(LifeData(lower, upper, counts, entry, rows))
    return positions.select(positions.indexes < len(others.lower))


def bin_edges(data: LifeData, bins: int = 0, logarithmic: bool = False) -> Array:
    """`bins` = 0 chooses: the inspection intervals where there are few, else a round width."""
    steps = survival_steps(data)
    first, last = data.span
    if not bins and data.has_inspections and len(steps.ends) <= 30:
        edges = np.union1d(steps.ends, [steps.starts[0] if len(steps.ends) else first, last])
        return np.union1d(edges[edges > 0], [first / 3] if edges[0] == 0 else []) if logarithmic else edges
    count = bins or int(np.clip(np.round(2 * data.failed_units ** (1 / 3)), 4, 60))
    if logarithmic:
        return np.geomspace(first * 0.999, last * 1.001, count + 1)
    first = 0.0 if data.is_left_censored.any() or first == last else first
    width = (last - first) / count
    if bins:
        return np.linspace(max(first - 1e-6 * width, 0), last, count + 1)
    decade = 10 ** np.floor(np.log10(width))
    width = decade * min((1, 2, 2.5, 5, 10), key=lambda step: abs(np.log(step * decade / width)))
    edges = width * np.arange(max(np.ceil(first / width - 1e-9) - 1, 0), np.ceil(last / width) + 1)
    # Nothing is known beyond the last suspension, so the last bin stops there.
    if steps.survival[-1] > 1e-9 and len(edges) > 2:
        edges = np.append(edges[:-1] if last - edges[-2] > 0.3 * width else edges[:-2], last)
    return edges


def histogram(data: LifeData, edges: Array) -> Array:
    """Density in each bin from the nonparametric estimate, so that it compares with a model under censoring."""
    return -np.diff(survival_steps(data).sf(edges)) / np.diff(edges)


def binned_hazard(data: LifeData, edges: Array) -> Array:
    """Failures in each bin over the time that units spent in it; NaN where there was none."""
    with np.errstate(all="ignore"):
        if data.has_inspections:
            survival = survival_steps(data).sf(edges)
            rate = np.log(survival[:-1] / survival[1:]) / np.diff(edges)
            return np.where(survival[1:] > 1e-9, rate, np.nan)

        def lived_until_edges(ages: Array) -> tuple[Array, Array]:
            slot = np.searchsorted(edges, ages)
            ended, total = (
                np.cumsum(np.bincount(slot, w, len(edges) + 1))[:-1] for w in (data.counts, data.counts * ages)
            )
            return total + edges * (data.units - ended), slot

        lived, slot = lived_until_edges(data.lower)
        exposure = np.diff(lived - lived_until_edges(data.entry)[0])
        failing = np.bincount(slot, data.counts * data.is_exact, len(edges) + 1)[1:-1]
        return np.where(exposure > 1e-9 * lived[-1], failing / exposure, np.nan)


def quantile_pairs(fit: Fit, positions: Positions) -> Array:
    """The model's time for each plotting position."""
    assert fit.distribution is not None
    origin = fit.data.entry.min()
    return fit.distribution.isf((1 - positions.failed) * (fit.distribution.sf(origin) if origin > 0 else 1.0))


def cox_snell(fit: Fit) -> tuple[Array, Array]:
    """The residuals H(t) of the failures, and their own cumulative hazard, which equals them if the model is right."""
    assert fit.distribution is not None
    data, hazard = fit.data, fit.distribution.cumulative_hazard
    if data.has_inspections:
        positions = plotting_positions(data)
        positions = positions.select(np.unique(positions.times, return_index=True)[1])
        return hazard(positions.times) - (hazard(data.entry.min()) if data.has_entry else 0), -np.log1p(
            -positions.failed
        )
    residuals = hazard(data.lower) - np.where(data.entry > 0, hazard(data.entry), 0)
    steps, failing, at_risk = product_limit(residuals, data.is_exact, data.counts, np.zeros(1))
    return steps, -np.cumsum(np.log1p(-failing / (at_risk + 1)))

"""A unit that fails by whichever of several independent modes strikes first."""

from collections.abc import Sequence

import numpy as np

from ..distributions import Distribution
from ..errors import InputError
from ..fitting.result import Fit
from ..inference.confidence import Confidence
from ..inference.joint import Joint
from ..inference.quantities import KINDS, Estimate, Quantity
from ..numerics.arrays import Array
from ..numerics.roots import solve_increasing
from ..numerics.time_grid import shared_edges, time_rule

# Beyond this many parameters a likelihood region is too slow to explore, and Wald bounds stand in.
MOST_PARAMETERS_FOR_REGION = 12
SYSTEM_KINDS = ("reliability", "mean", "median", "b_life")


def log_survival(modes: Sequence[Distribution], times: Array | float) -> Array:
    return np.sum([mode.logsf(times) for mode in modes], axis=0)


def _edges(modes: Sequence[Distribution], stride: int) -> Array:
    return shared_edges([marks[marks > 0] for marks in (mode.landmarks() for mode in modes)], stride)


def _log_life(modes: Sequence[Distribution], share: float) -> Array:
    """The log of the age by which `share` of the units have failed."""

    def excess(logs: Array) -> tuple[Array, Array]:
        times = np.exp(logs)
        hazard = -log_survival(modes, times)
        return np.log(hazard / -np.log1p(-share)), times * np.sum(
            [mode.hazard(times) for mode in modes], axis=0
        ) / hazard

    # No later than the worst mode alone, and no sooner than if each mode took an equal part of the share.
    low, high = (np.log(np.min([mode.ppf(part) for mode in modes], axis=0)) for part in (share / len(modes), share))
    log_lives = solve_increasing(excess, np.maximum(low, -600) - 1e-9, np.minimum(high, 600) + 1e-9)
    return np.where(np.isinf(low) | (log_lives > 590), np.inf, log_lives)


class System:
    """Scores of the unit as a whole. `modes` are columns of distributions, near the `typical` ones."""

    def __init__(self, typical: Sequence[Distribution]) -> None:
        edges = _edges(typical, 6)
        self.edges = edges if len(edges) < 120 else edges[np.linspace(0, len(edges) - 1, 120).astype(int)]
        self._times, self._weights = time_rule(self.edges)

    def scores(self, modes: Sequence[Distribution], quantity: Quantity) -> Array:
        if quantity.kind not in SYSTEM_KINDS:
            raise InputError(f"Failure modes give no {quantity.label().lower()}.")
        if quantity.kind == "reliability":
            return np.log(-log_survival(modes, quantity.at))[:, 0]
        if quantity.kind == "mean":
            parts = np.exp(log_survival(modes, self._times)) * self._weights
            total = parts.sum(axis=1)
            # If the last panel still adds to the integral, the tail is too heavy for a mean.
            return np.where(parts[:, -10:].sum(axis=1) > 0.01 * total, np.inf, np.log(total + self.edges[0]))
        return _log_life(modes, 0.5 if quantity.kind == "median" else quantity.at / 100)[:, 0]


def system_answers(
    fits: Sequence[Fit], quantities: Sequence[Quantity], confidence: Confidence, bounded: bool = True
) -> list[Estimate]:
    """B-lives, reliabilities, the median and the mean, with bounds from the joint likelihood of the modes."""
    joint, system = Joint(fits, confidence, bounded), System([fit.distribution for fit in fits if fit.distribution])

    def answer(quantity: Quantity) -> Estimate:
        def scores(points: list[Array], which: Array) -> Array:
            return system.scores([fit.distributions(at) for fit, at in zip(fits, points, strict=True)], quantity)

        return joint.estimates(scores, 1, KINDS[quantity.kind].value)[0]

    return [answer(quantity) for quantity in quantities]


def incidence(modes: Sequence[Distribution], ages: Array) -> Array:
    """shares[mode, age]: the chance of having failed by that mode by each of `ages`, which may be infinite."""
    edges = np.union1d(
        _edges(modes, 2),
        ages[np.isfinite(ages) & (ages > 0)],
    )
    times, weights = time_rule(edges)
    with np.errstate(all="ignore"):
        surviving = np.array([np.maximum(mode.logsf(times), -1e3) for mode in modes])
        rates = np.exp(np.array([mode.logpdf(times) for mode in modes]) + surviving.sum(axis=0) - surviving) * weights
    running = np.pad(rates.reshape(len(modes), len(edges) - 1, -1).sum(axis=2).cumsum(axis=1), ((0, 0), (1, 0)))
    return running[:, np.minimum(np.searchsorted(edges, ages), len(edges) - 1)]

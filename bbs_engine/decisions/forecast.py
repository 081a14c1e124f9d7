"""How many of a fleet will fail, with a prediction interval for the count that will happen."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ..data.life_data import LifeData
from ..fitting.result import Fit
from ..inference.confidence import Confidence
from ..inference.landscape import Landscape
from ..inference.likelihood_ratio import Region
from ..numerics.arrays import Array
from . import checks
from .fleet import Fleet

# The profile likelihood of the expected count is found at these fractions of the cut-off's root, and read between.
_RUNGS = np.array([0.0, 0.35, 0.65, 0.85, 1.0])
# It is smooth in the horizon too, so among many horizons it is found for this many.
_MOST_PROFILED = 6
_FINE = np.sin(np.linspace(0, np.pi / 2, 61))


@dataclass(frozen=True)
class Prediction:
    """Cumulative from now."""

    horizon: float
    at_risk: int
    expected: float
    lower: float
    upper: float
    plug_in: tuple[int, int]  # the interval if the fitted curve were the truth


def plug_in_interval(chances: Array, counts: Array, tail: float) -> tuple[int, int]:
    """Quantiles of a sum of binomials, from its characteristic function on a window around the mean."""
    mean, deviation = chances @ counts, np.sqrt((chances * (1 - chances)) @ counts)
    if deviation > 300:
        skew = (chances * (1 - chances) * (1 - 2 * chances)) @ counts / deviation**2
        z = special.ndtri(tail)
        low, high = np.ceil(mean + deviation * np.array([z, -z]) + skew * (z * z - 1) / 6 - 0.5)
        return int(low), int(high)
    size = int(16 * deviation) + 32
    start = max(int(mean) - size // 2, 0)
    turns, function = np.exp(-2j * np.pi * np.arange(size) / size), np.zeros(size, complex)
    # The function's size is below exp(−variance × (1 − cos)), so a few dozen frequencies hold all of it.
    needed = deviation**2 * (1 - turns.real) < 40
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = np.log(1 + chances[:, None] * (turns[needed] - 1) + 1e-300)
    function[needed] = np.exp(np.einsum("i,ij->j", counts, logs))
    below = np.cumsum(np.roll(np.fft.ifft(function).real, -start))
    low, high = start + np.searchsorted(below, [tail - 1e-12, 1 - tail - 1e-12])
    return int(low), int(high)


def _profile_offsets(fit: Fit, fleet: Fleet, horizons: Array, drop: float) -> Array:
    """offsets[rung, horizon, side]: how far the log odds of failing can move, at each depth of the likelihood."""
    assert fit.summit is not None
    few = fleet.pooled(120)
    anchors = horizons[np.unique(np.round(np.geomspace(1, len(horizons), _MOST_PROFILED)).astype(int) - 1)]
    anchors = horizons if len(horizons) <= _MOST_PROFILED else anchors
    units = np.array([few.at_risk(horizon) for horizon in anchors])

    def log_odds(points: Array, tasks: Array, which: Array) -> Array:
        return special.logit(few.chances(fit.distributions(points), anchors[which, None]) @ few.counts / units[which])

    drops, everyone = drop * _RUNGS[1:] ** 2, np.arange(len(anchors))
    centres = log_odds(np.tile(fit.summit.point, (len(anchors), 1)), everyone, everyone)
    ends = Region(Landscape.of_each([fit] * len(drops)), drops).extremes(log_odds, len(anchors))
    offsets = np.clip(np.nan_to_num(ends - centres[:, None]), -60, 60)
    spread = np.apply_along_axis(lambda known: np.interp(np.log(horizons), np.log(anchors), known), 1, offsets)
    return np.concatenate([np.zeros((1, len(horizons), 2)), spread])


def count_ends(expected: Array, units: Array, drops: Array, rungs: Array, offsets: Array) -> Array:
    """ends[forecast, side]: the most extreme whole counts that, together with the data, are likely enough.

    `offsets[forecast, rung, side]` is how far the log odds of failing can move at each of `rungs`, which start at 0.
    """
    between = np.array([np.interp(_FINE, rungs, row) for row in np.eye(len(rungs))])
    size, signs = units[:, None, None], np.array([-1, 1])
    odds = special.logit(expected / np.maximum(units, 1))[:, None, None] + offsets.swapaxes(1, 2) @ between
    means, allowed = size * special.expit(odds), drops[:, None, None] * (1 - _FINE**2)
    inside = np.column_stack([np.ceil(expected), np.floor(expected)])
    outside = np.column_stack([0 * units - 1.0, units + 1.0])
    while (is_open := signs * (outside - inside) > 1).any():
        middle = np.where(is_open, np.floor((inside + outside) / 2), inside)
        count = middle[..., None]
        drop = special.rel_entr(count, means) + special.rel_entr(size - count, size - means)
        within = ((drop <= allowed + 1e-9) | (signs[:, None] * (count - means) <= 1e-5)).any(axis=2)
        inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
    return inside


def predict(fit: Fit, fleet: Fleet, horizons: Sequence[float], confidence: Confidence) -> list[Prediction]:
    """A count is kept if the data and that count together are likely enough under some parameters.

    This is the likelihood-ratio interval of Tian, Nordman and Meeker (2022), widened to hold the plug-in interval.
    """
    for horizon in horizons:
        checks.positive("The horizon", horizon)
    assert fit.distribution is not None
    distinct = np.unique(horizons)
    if not len(fleet.ages):
        return [Prediction(horizon, 0, 0.0, 0.0, 0.0, (0, 0)) for horizon in horizons]
    drop = replace(confidence, method="lr" if confidence.method == "lr" else "lr-adjusted").drop(fit)
    predictions, few = {}, fleet.pooled(400)
    with np.errstate(all="ignore"):
        has_error = fit.free_parameters > 0 and fleet.at_risk(distinct[0]) > 0
        offsets = (
            _profile_offsets(fit, fleet, distinct, drop) if has_error else np.zeros((len(_RUNGS), len(distinct), 2))
        )
        means = fleet.expected(fit.distribution, distinct.tolist())
        at_risk = np.array([fleet.at_risk(horizon) for horizon in distinct])
        ends = count_ends(means, at_risk, np.full(len(means), drop), _RUNGS, offsets.swapaxes(0, 1))
        for horizon, expected, units, (lower, upper) in zip(
            *(column.tolist() for column in (distinct, means, at_risk, ends)), strict=True
        ):
            plug_in = plug_in_interval(few.chances(fit.distribution, horizon), few.counts, confidence.tail)
            lower = np.nan if confidence.sides == "upper" else max(min(lower, plug_in[0]), 0)
            upper = np.nan if confidence.sides == "lower" else min(max(upper, plug_in[1]), units)
            predictions[horizon] = Prediction(horizon, units, float(expected), lower, upper, plug_in)
    return [predictions[horizon] for horizon in horizons]


def widest(by_model: Sequence[Sequence[Prediction]]) -> list[Prediction]:
    """The first model's predictions, with intervals that cover those of all."""
    return [
        replace(same_horizon[0], lower=min(p.lower for p in same_horizon), upper=max(p.upper for p in same_horizon))
        for same_horizon in zip(*by_model, strict=True)
    ]


def most_failures(data: LifeData, shape: float, fleet: Fleet, horizon: float, confidence: Confidence) -> Prediction:
    """For data with no failure and an assumed Weibull shape: only an upper bound, with the whole confidence.

    Ages raised to the shape make failures a Poisson process. Of k failures in the past and the future together, all
    fall in the future with the chance of its share of that exposure to the power k (Nelson 1985).
    """
    checks.positive("The horizon", horizon)
    oldest, units = data.span[1], fleet.at_risk(horizon)
    start, end = np.maximum(fleet.ages, 0), np.clip(fleet.ages + horizon, 0, fleet.warranty)
    with np.errstate(all="ignore"):
        past = data.counts @ ((data.lower / oldest) ** shape - (data.entry / oldest) ** shape)
        future = fleet.counts @ np.maximum((end / oldest) ** shape - (start / oldest) ** shape, 0)
        most = np.floor(np.log1p(-confidence.level) / -np.log1p(past / future))
    upper = float(most) if most < units else float(units)
    return Prediction(horizon, units, np.nan, 0.0, upper, (0, int(upper)))

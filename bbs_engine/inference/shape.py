"""What a distribution's shape means: its peaks, its moments and the course of its hazard."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..distributions import Distribution
from ..numerics.arrays import Array
from ..wording import listed, number, unit_suffix, with_unit

_HAZARD_SHAPES = {
    "": "constant",
    "+": "increasing",
    "-": "decreasing",
    "-+": "bathtub",
    "+-": "upside-down bathtub",
    "+-+-": "two peaks",
    "+-+": "peak, dip, then increasing",
    "-+-": "dip, peak, then decreasing",
}
_HAZARD_WORDS = {
    "constant": "is constant",
    "increasing": "is increasing",
    "decreasing": "is decreasing",
    "bathtub": "is a bathtub",
    "upside-down bathtub": "is an upside-down bathtub",
    "two peaks": "has two peaks",
    "peak, dip, then increasing": "rises, falls and rises again",
    "dip, peak, then decreasing": "falls, rises and falls again",
    "several turns": "turns several times",
}
# Changes of a logarithm smaller than this are rounding error.
_NOISE = 1e-9
_REMOTE = 1e-4


@dataclass(frozen=True)
class Turn:
    time: float
    is_peak: bool
    failed: float  # the share of units that have failed by then


@dataclass(frozen=True)
class Properties:
    mean: float
    variance: float
    skewness: float
    kurtosis: float
    median: float
    entropy: float
    never_fail: float
    modes: tuple[float, ...]
    dips: tuple[Turn, ...]
    hazard_shape: str
    hazard_turns: tuple[Turn, ...]

    def peaks_in_words(self, unit: str = "") -> str:
        times = listed(
            number(mode, 2 if mode >= 10 and _distinct_at_two_digits(self.modes) else 3) for mode in self.modes
        )
        count = {1: "One peak", 2: "Two peaks"}.get(len(self.modes), f"{len(self.modes)} peaks")
        text = f"{count}, near {times}{unit_suffix(unit)}."
        if self.modes == (0.0,):
            text = "No peak: failures are most frequent at the very start."
        for dip in self.dips:
            text += (
                f" {dip.failed:.0%} of units fail before the dip at {with_unit(dip.time, unit, 3)}, "
                f"and {1 - self.never_fail - dip.failed:.0%} after it."
            )
        return f"{text} {100 * self.never_fail:.3g}% never fail." if self.never_fail else text

    def hazard_in_words(self, unit: str = "") -> str:
        text = f"The hazard {_HAZARD_WORDS[self.hazard_shape]}"
        turns = [
            f"{'peaks' if turn.is_peak else 'dips'} at {with_unit(turn.time, unit, 3)}"
            + (" (when almost no unit is left)" if turn.failed > 1 - _REMOTE else "")
            for turn in self.hazard_turns
        ]
        return f"{text}. It {listed(turns)}." if turns else f"{text}."


def _distinct_at_two_digits(times: tuple[float, ...]) -> bool:
    return len({number(time, 2) for time in times}) == len(times)


def _course(function: Callable[[Array], Array], times: Array, distribution: Distribution) -> tuple[str, list[Turn]]:
    """The rises and falls of `function`, as a string of signs, and the turns between them."""
    values = function(times)
    times, values = times[np.isfinite(values)], values[np.isfinite(values)]
    moving = np.flatnonzero(np.abs(np.diff(values)) > _NOISE * (1 + np.abs(values[1:]) * 1e-3))
    rising = np.diff(values)[moving] > 0
    signs, turns = ("+" if rising[0] else "-") if len(moving) else "", []
    for change in np.flatnonzero(rising[1:] != rising[:-1]):
        is_peak = bool(rising[change])
        low, high = times[moving[change]], times[moving[change + 1] + 1]
        for _ in range(5):
            grid = np.linspace(low, high, 41)
            best = int(np.argmax(function(grid) * (1 if is_peak else -1)))
            low, high = grid[max(best - 1, 0)], grid[min(best + 1, 40)]
        signs += "-" if is_peak else "+"
        turns.append(Turn(float(grid[best]), is_peak, float(distribution.cdf(grid[best]))))
    return signs, turns


def _grid(distribution: Distribution) -> Array:
    """Dense where the probability is, and far beyond it, since a hazard can turn very late."""
    marks, origin = distribution.landmarks(), distribution.support()[0]
    if np.isinf(origin) or not len(marks):
        return marks
    ages = np.exp(np.interp(np.arange(0, len(marks) - 1, 0.125), np.arange(len(marks)), np.log(marks - origin)))
    return origin + np.concatenate([ages, (marks[-1] - origin) * np.geomspace(1, 1e5, 80)])


def _shape_moments(distribution: Distribution, mean: float, variance: float) -> tuple[float, float]:
    second, third, fourth = (float(distribution.moment(order)) for order in (2, 3, 4))
    if not np.isfinite(variance):
        return np.nan, np.nan
    if variance < 0.01 * mean**2 and np.isfinite(fourth):
        # Raw moments would cancel.
        times, weights = distribution.integration_rule()
        standard, mass = (times - mean) / np.sqrt(variance), weights * distribution.pdf(times)
        return float(mass @ standard**3), float(mass @ standard**4)
    m, v = np.float64(mean), np.float64(variance)
    skewness = (third - 3 * m * second + 2 * m**3) / v**1.5
    kurtosis = (fourth - 4 * m * third + 6 * m**2 * second - 3 * m**4) / v**2
    return float(skewness), float(kurtosis) if np.isfinite(fourth) else np.inf


def density_turns(distribution: Distribution) -> tuple[list[float], list[Turn]]:
    """The ages at which the density peaks, and the dips between them."""
    with np.errstate(all="ignore"):
        signs, turns = _course(distribution.logpdf, _grid(distribution), distribution)
    modes = [turn.time for turn in turns if turn.is_peak]
    if signs.startswith("-"):
        modes.insert(0, float(distribution.support()[0]))
    return modes, [turn for turn in turns if not turn.is_peak]


def describe(distribution: Distribution) -> Properties:
    """Kurtosis is not in excess. A moment that does not exist is infinite or NaN."""
    with np.errstate(all="ignore"):
        times = _grid(distribution)
        modes, dips = density_turns(distribution)
        hazard_signs, hazard_turns = _course(lambda t: np.log(distribution.hazard(t)), times, distribution)
        if hazard_signs not in _HAZARD_SHAPES:
            # A mixture's parts can trade places again and again long after the last unit has failed.
            hazard_turns = [turn for turn in hazard_turns if turn.failed < 1 - _REMOTE]
            hazard_signs = hazard_signs[: len(hazard_turns) + 1]
        mean, variance = float(distribution.mean()), float(distribution.var())
        never_fail = float(distribution.sf(np.inf))
        return Properties(
            mean,
            variance,
            *_shape_moments(distribution, mean, variance),
            median=float(distribution.median()),
            entropy=distribution.entropy(),
            never_fail=never_fail if never_fail > 1e-12 and np.isinf(mean) else 0.0,
            modes=tuple(modes),
            dips=tuple(dips),
            hazard_shape=_HAZARD_SHAPES.get(hazard_signs, "several turns"),
            hazard_turns=tuple(hazard_turns),
        )

"""What the data establish about each of many parts, with the share of false alarms held down."""

from collections.abc import Iterable

import numpy as np
from scipy import special

from ..conclusions.ageing import Trend
from ..conclusions.candidates import Candidates
from ..conclusions.choice import ORDINARY, margin, score
from ..conclusions.peaks import FEWEST_IN_A_PEAK, SCOUTS, Contest, TwoPeaks
from ..data.life_data import LifeData
from ..fitting.fitter import fit_many
from ..fitting.result import Fit
from ..inference.confidence import chance_of_drop
from ..inference.goodness import distances
from ..numerics.arrays import Array
from ..numerics.roots import solve_increasing
from ..progress import Progress
from ..settings import Settings
from .splitting import batches

# At most this share of the alarms is to be false. The p-values are approximate, so they are held to a little less.
FALSE_SHARE = 0.05
_LEVEL = 0.04
# One-peaked lives pass the usual rule for two peaks in well under this share of samples, and each further 2 of
# lead divides that by e. So that no clear case is lost in a crowd, this much lead is always enough.
_PEAKS_BY_CHANCE, _AMPLE_LEAD = 0.08, 6.0
# Where one of these follows the data within this Anderson-Darling distance, the slow mixture is not tried.
_USUAL, _CLOSE_FIT = ("weibull", "lognormal"), 0.55


def discoveries(p_values: Array, level: float) -> Array:
    """Which tests reject by Benjamini and Hochberg's rule. A NaN is no test."""
    ordered = np.sort(p_values[~np.isnan(p_values)])
    passing = ordered[ordered <= level * np.arange(1, len(ordered) + 1) / max(len(ordered), 1)]
    return p_values <= (passing[-1] if len(passing) else -1.0)


def _exponential_logliks(lives: list[LifeData]) -> Array:
    """Without inspections they have a closed form."""
    inspected = iter(fit_many([data for data in lives if data.has_inspections], "exponential"))
    return np.array(
        [
            next(inspected).loglik
            if data.has_inspections
            else data.failed_units * (np.log(data.failed_units / (data.counts @ (data.lower - data.entry))) - 1)
            for data in lives
        ]
    )


def _ratio_with_gain(gains: Array, is_below_one: Array) -> Array:
    """The w of w − 1 − log w = gain. SciPy's Lambert W would do, but its complex arithmetic aborts under Wine."""
    signs = np.where(is_below_one, -1.0, 1.0)

    def excess(size: Array) -> tuple[Array, Array]:
        return np.expm1(signs * size) - signs * size - gains, signs * np.expm1(signs * size)

    farthest = np.where(is_below_one, 1 + gains, np.log(2 * gains + 4))
    return np.exp(signs * solve_increasing(excess, 0 * gains, farthest))


def find_trends(weibulls: dict[int, Fit]) -> dict[int, Trend]:
    """By the likelihood ratio against a shape of 1, with tails that hold for few failures.

    Under heavy censoring the gain is r(w − 1 − log w), where rw has a gamma law of order r, or of r − 1 if the watch
    ended at a failure. Each direction takes the order that is less willing to raise an alarm.
    """
    fits = list(weibulls.values())
    gains = np.maximum(np.array([fit.loglik for fit in fits]) - _exponential_logliks([fit.data for fit in fits]), 0)
    failures = np.array([fit.data.failed_units for fit in fits], float)
    rises = np.array([fit.summit.point[1] > 1 for fit in fits if fit.summit], bool)
    with np.errstate(all="ignore"):
        sums = failures * _ratio_with_gain(np.clip(gains / failures, 1e-15, 600), rises)
        tails = np.where(rises, special.gammainc(failures - 1, sums), special.gammaincc(failures, sums))
    # No part may be flagged that would not be on its own.
    flagged = discoveries(2 * np.maximum(tails, chance_of_drop(gains, failures, 2)), _LEVEL)
    return {
        part: ("wear_out" if rising else "early_failures") if is_flagged else "unclear"
        for part, rising, is_flagged in zip(weibulls, rises.tolist(), flagged.tolist(), strict=True)
    }


def find_two_peaks(lives: dict[int, LifeData], progress: Progress) -> dict[int, TwoPeaks]:
    """By the rule for one data set, with a lead that grows as such parts are rarer among those searched."""
    searched = {part: data for part, data in lives.items() if data.failed_units >= 2 * FEWEST_IN_A_PEAK}
    winners, leads, done = {}, {}, 0
    for batch in batches(searched, 100):
        progress.report(done / len(searched), "Looking for two peaks")
        done += len(batch)
        many = {part: Candidates(searched[part], is_judged_as_read=True) for part in batch}
        _fit(many.values(), ("bbs", *_USUAL))
        odd = {part: c for part, c in many.items() if _leads(c, "bbs") or not distances(_usual(c))[1] < _CLOSE_FIT}
        _fit(odd.values(), SCOUTS)
        hopeful = {part: c for part, c in odd.items() if any(_leads(c, model) for model in SCOUTS)}
        _fit(hopeful.values(), ORDINARY)
        for part, candidates in hopeful.items():
            contest = Contest(candidates, SCOUTS)
            if two := contest.winner():
                winners[part], leads[part] = two, contest.lead(two.fit)
    lead = np.array([leads.get(part, np.nan) for part in searched])
    flagged = discoveries(np.nan_to_num(_PEAKS_BY_CHANCE * np.exp(-lead / 2), nan=1.0), FALSE_SHARE)
    return {part: winners[part] for part, found in zip(searched, flagged | (lead > _AMPLE_LEAD), strict=True) if found}


def _fit(many: Iterable[Candidates], models: Iterable[str]) -> None:
    for model in models:
        Candidates.fit_each(list(many), model, Settings())


def _usual(candidates: Candidates) -> Fit:
    return min(map(candidates.free_fit, _USUAL), key=score)


def _leads(candidates: Candidates, model: str) -> bool:
    fit = candidates.free_fit(model)
    return score(fit) + margin(fit) < score(_usual(candidates))

"""Whether life has two peaks: established, ruled out, or not to be told from these data."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from ..data.life_data import LifeData
from ..distributions.separated import Separated
from ..fitting.result import Fit
from ..fitting.sample import Sample
from ..fitting.search import Search
from ..inference.confidence import Confidence
from ..inference.joint import Joint
from ..inference.nonparametric import survival_steps
from ..inference.quantities import Estimate
from ..inference.shape import density_turns
from ..numerics.arrays import Array
from ..settings import Settings
from ..wording import percent, with_unit
from .candidates import Candidates
from .choice import CLOSE, best_ordinary, is_flexible, margin, score

Count = Literal["two", "one", "unclear"]

# The two-peak families that are always tried, ticked or not.
SCOUTS = ("bbs", "mxbs")
FEWEST_IN_A_PEAK = 3
# Ruling a second peak out takes this many failures, and data that reach this share of all lives.
_FEWEST_TO_RULE_OUT, _LEAST_SEEN = 20, 0.9
_SHALLOWEST_DIP = 0.9


@dataclass(frozen=True, eq=False)
class TwoPeaks:
    """A fit whose density peaks at `early` and `late`, and dips between them."""

    fit: Fit
    early: float
    dip: float
    late: float

    def estimates(self, confidence: Confidence) -> tuple[Estimate, Estimate, Estimate]:
        """The ages of the two peaks, and the share of the units that fail before the dip."""
        assert self.fit.distribution is not None
        ages, step = np.array([self.early, self.late]), 1e-3 * np.log(self.late / self.early)
        around = ages[:, None] * np.exp([-step, 0, step])
        bends = np.diff(self.fit.distribution.logpdf(around), 2)[:, 0]

        def log_peak(points: list[Array], which: Array) -> Array:
            # One Newton step from the estimate, which is exact to the order that Wald bounds need.
            heights = self.fit.distributions(points[0]).logpdf(around[which])
            return np.log(ages[which]) - step * (heights[:, 2] - heights[:, 0]) / (2 * bends[which])

        def log_odds(points: list[Array], which: Array) -> Array:
            return special.logit(self.fit.distributions(points[0]).cdf(self.dip))[:, 0]

        tail = special.ndtr(
            special.stdtrit(max(self.fit.data.failed_units - self.fit.free_parameters, 1), confidence.tail)
        )
        early, late = Joint([self.fit], Confidence(max(1 - 2 * tail, 0.5), "wald")).estimates(log_peak, 2)
        two_sided = Confidence(max(1 - 2 * confidence.tail, 0.5), confidence.method)
        return early, late, Joint([self.fit], two_sided).estimates(log_odds, 1, special.expit)[0]

    def early_chances(self, data: LifeData) -> Array:
        """For each row, the chance that its units belong to the early peak."""
        distribution = self.fit.distribution
        assert distribution is not None
        lower = np.maximum(data.lower, data.entry)
        with np.errstate(all="ignore"):
            if parts := distribution.components():
                first, second = (
                    share * np.where(data.is_exact, part.pdf(lower), part.sf(lower) - part.sf(data.upper))
                    for share, part in sorted(parts, key=lambda pair: pair[1].median())
                )
                return np.nan_to_num(first / (first + second))
            reaching = distribution.sf(lower)
            before = (reaching - distribution.sf(self.dip)) / (reaching - distribution.sf(data.upper))
            return np.where(data.is_exact, lower < self.dip, np.clip(np.nan_to_num(before), 0, 1))


@dataclass(frozen=True, eq=False)
class PeakFinding:
    count: Count
    two: TwoPeaks | None = None

    def words(self, confidence: Confidence, unit: str, is_decisive: bool = True) -> str:
        """It is not decisive while a model with one peak is still among the plausible ones."""
        if self.two is None:
            if self.count == "one":
                return "One peak: a separate second one that holds a tenth of the units or more is ruled out."
            return "Whether there are two peaks cannot be told from these data."
        early, late, share = self.two.estimates(confidence)
        spelled = share.as_share() if math.isfinite(share.lower) else percent(share.value)
        opening = "Two peaks are established" if is_decisive else "Two peaks are likely"
        return (
            f"{opening}, at {early.words(unit)} and {late.words(unit)}. "
            f"The early one, before {with_unit(float(f'{self.two.dip:.3g}'), unit)}, holds {spelled} of the units."
        )


class Contest:
    """The flexible fits that come near the best ordinary one, and the best fit that has one peak."""

    def __init__(self, candidates: Candidates, models: Iterable[str]) -> None:
        fits = (candidates.unrounded.free_fit(model) for model in models)
        self.flexible = sorted((fit for fit in fits if is_flexible(fit) and fit.summit), key=score)
        self.ordinary = best_ordinary(candidates)
        self.is_held = bool(self.flexible and self.ordinary.summit)
        close = [fit for fit in self.flexible if self.is_held and score(fit) < score(self.ordinary) + CLOSE]
        self.shapes = [(fit, two_peaks_of(fit)) for fit in close]
        self.one_peaked = min([self.ordinary, *(fit for fit, two in self.shapes if two is None)], key=score)

    def lead(self, fit: Fit) -> float:
        """By how much a flexible fit beats the ordinary ones, beyond the margin that it needs."""
        return score(self.ordinary) - score(fit) - margin(fit)

    @property
    def contenders(self) -> list[TwoPeaks]:
        return [two for fit, two in self.shapes if two and score(fit) < score(self.one_peaked) + CLOSE]

    def winner(self) -> TwoPeaks | None:
        leaders = (two for two in self.contenders if score(two.fit) < score(self.flexible[0]) + CLOSE)
        return next((two for two in leaders if self.lead(two.fit) > 0 and _is_seen(two)), None)


def find_peaks(candidates: Candidates, settings: Settings) -> PeakFinding:
    if not candidates.data.failed_units:
        return PeakFinding("unclear")
    contest = Contest(candidates, dict.fromkeys([*SCOUTS, *settings.models]))
    if two := contest.winner():
        return PeakFinding("two", two)
    is_one = contest.is_held and not contest.contenders and _rules_out_second_peak(contest.one_peaked)
    return PeakFinding("one" if is_one else "unclear")


def two_peaks_of(fit: Fit) -> TwoPeaks | None:
    """Ripples and peaks that hold almost no unit do not count."""
    assert fit.distribution is not None
    modes, dips = density_turns(fit.distribution)
    for early, dip, late in zip(modes, dips, modes[1:], strict=False):
        heights = fit.distribution.pdf([early or dip.time / 1e6, late])
        deep = fit.distribution.pdf(dip.time) < _SHALLOWEST_DIP * heights.min()
        if deep and 0.002 < dip.failed < 0.998:
            return TwoPeaks(fit, early, dip.time, late)
    return None


def _is_seen(two: TwoPeaks) -> bool:
    """Whether the data themselves reach both peaks and thin out between them."""
    data = two.fit.data
    first, last = data.span
    # The earliest failure of a peak often comes a little after its summit, so a small allowance is made.
    allowance = (two.dip / max(two.early, 1e-300)) ** 0.25 if data.is_exact[data.upper == first].any() else 1.0
    if not (first <= two.early * min(allowance, 1.5) and two.late <= last):
        return False
    failures = data.counts * ~data.is_suspended
    if min(failures[data.upper <= two.dip].sum(), failures[data.lower >= two.dip].sum()) < FEWEST_IN_A_PEAK:
        return False
    # On large data a flexible family wins for many reasons besides a dip, so the dip itself must be significant.
    needed = float(np.clip(np.log2(data.failed_units / 50), 0, 2.5))
    return max(_dip_evidence(two, data, reach) for reach in (0.25, 0.5)) >= needed


def _dip_evidence(two: TwoPeaks, data: LifeData, reach: float) -> float:
    """By how many standard errors failures are sparser around the dip than around the lower of the peaks."""
    before, after = reach * (two.dip - two.early), reach * (two.late - two.dip)
    windows = np.array(
        [
            [max(two.early - before, two.early / 2), two.early + before],
            [two.dip - before, two.dip + after],
            [two.late - after, min(two.late + after, data.span[1])],
        ]
    )
    masses = -np.diff(survival_steps(data).sf(windows), axis=1)[:, 0]
    densities = masses / np.diff(windows, axis=1)[:, 0]
    failed = ~data.is_suspended
    lower, upper, counts = data.lower[failed], data.upper[failed], data.counts[failed]
    seen = np.array([counts[(upper > start) & (lower <= end)].sum() for start, end in windows])
    # On the scale of roots, a count's variance is a quarter.
    typical = densities[1] / seen[1] if seen[1] else 1 / (data.units * np.diff(windows[1])[0])
    variances = np.where(seen > 0, densities / np.maximum(seen, 1), typical) / 4
    return float(
        ((np.sqrt(densities) - np.sqrt(densities[1])) / np.sqrt(variances + variances[1] + 1e-300))[[0, 2]].min()
    )


def _rules_out_second_peak(one_peaked: Fit) -> bool:
    """True if even the best pair of clearly separate populations fits worse than one peak does."""
    data, distribution = one_peaked.data, one_peaked.distribution
    assert distribution is not None
    first_look = data.upper[data.is_left_censored].min(initial=np.inf)
    unseen = distribution.sf(data.span[1]) + distribution.cdf(
        max(data.entry.min(), first_look if first_look < np.inf else 0)
    )
    if data.failed_units < _FEWEST_TO_RULE_OUT or unseen > 1 - _LEAST_SEEN:
        return False
    sample = Sample.of(data)
    with np.errstate(all="ignore"):
        rival = Search(Separated, [sample], [{}]).run()[0].values[0] - sample.log_unit
    return bool(rival < one_peaked.loglik - 1.0)

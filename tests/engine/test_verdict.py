"""The findings of one analysis agree with each other, and say no more than the data establish."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bbs_engine import Confidence, LifeData, Requirement, Settings, analyze, fit
from bbs_engine.conclusions.influence import influences
from bbs_engine.conclusions.peaks import two_peaks_of
from bbs_engine.distributions import parse_distribution
from bbs_engine.driving_unit import find_driving_unit
from bbs_engine.verdict import Verdict

from .. import independent
from ..samples import every_kind_of_row, example

TRUTHS = ("weibull:2.5,1000", "weibull:0.6,9000", "bbs:0.4,1000,-3", "mxbs:0.2,200,0.3,1200,0.3", "lognormal:7,0.9")
LIVES = [410, 780, 950, 1300, 1700, 620, 1100, 880, 1450, 530, 1190, 990, 720]


@pytest.mark.parametrize("seed", range(25))
def test_the_findings_never_conflict(seed):
    rng, truth = np.random.default_rng(seed), parse_distribution(TRUTHS[seed % len(TRUTHS)])
    size, share = [(12, 0.99), (30, 0.99), (60, 0.7), (400, 0.02), (45, 0.99)][seed // 5]
    lives, end = truth.rvs(size, rng), float(truth.ppf(share))
    required = Requirement(float(truth.ppf(0.1) * rng.choice([0.3, 0.8, 3])))
    models = ("bbs", "weibull", "lognormal", "mxbs", "exponential")
    settings = Settings(models, confidence=Confidence(method="wald"), requirement=required)
    analysis = analyze(LifeData.from_times(np.minimum(lives, end), lives <= end), settings)
    verdict, compliance = Verdict(analysis), analysis.compliance(checked=False)
    choice, peaks, ageing, *_ = verdict.finding_words()
    ruled_in = choice.partition("do not rule out")[2].partition(".")[0]
    for own in analysis.plausible_fits[1:]:
        has_one_peak = two_peaks_of(own) is None
        assert not (has_one_peak and analysis.peaks == "two" and own.name in ruled_in.replace("BS mixture", ""))
        assert not (has_one_peak and "Two peaks are established" in peaks and len(verdict.finding_words()) == 3)
    assert "Exponential" not in ruled_in or ageing.startswith("Neither")
    assert "clearly ahead" not in choice or analysis[analysis.recommended].weight > 0.5
    ((_, answer),) = verdict.answers.items()
    assert answer.lower <= answer.value <= answer.upper
    assert verdict.answer_words()[0].startswith("By ") == (answer.value > 2 * analysis.data.span[1])
    sentence = compliance.words("")
    assert compliance.beyond_data == (required.life > analysis.data.span[1]) == ("where the data end" in sentence)
    assert (" is met" in sentence) == (compliance.estimate.lower >= required.life)
    assert " is met:" not in sentence or not compliance.beyond_data


def test_the_weibull_wins_a_near_tie_and_the_bounds_stay():
    analysis = analyze(example("generator_fans"), Settings(("lognormal", "weibull")))
    # R's survreg gives log-likelihoods of −134.55 for the lognormal and −135.15 for the Weibull.
    assert analysis.fits[0].model == "lognormal" and analysis.plausible == ("weibull", "lognormal")


def test_far_beyond_the_data_the_answer_starts_with_what_was_seen():
    data = LifeData.from_times([2, 9, 60, 400, 1000], [1, 1, 1, 1, 0], [1, 1, 1, 1, 996])
    verdict = Verdict(analyze(data, Settings(("weibull",)), unit="hours"))
    exact = stats.binomtest(4, 1000).proportion_ci(0.95, "exact")
    seen = verdict.observed
    assert (seen.age, seen.failed.value, seen.failed.lower, seen.failed.upper) == approx((1000, 0.004, *exact))
    assert verdict.answer_words()[0].startswith("By 1000 hours, 0.40% (")


def test_a_bound_far_below_the_plain_one_is_explained():
    verdict = Verdict(analyze(LifeData.from_times(LIVES[:4]), Settings(("weibull",))))
    wald = analyze(LifeData.from_times(LIVES[:4]), Settings(("weibull",), confidence=Confidence(method="wald")))
    assert verdict.plain_bounds.fisher_matrix == next(iter(Verdict(wald).answers.values())).lower
    assert "allows for the few failures" in verdict.bound_words()[-1]


def test_influence_beside_refits_by_scipy():
    found = {own.row: own for own in influences(fit(LifeData.from_times(LIVES), "lognormal"))}
    full = stats.lognorm(*stats.lognorm.fit(LIVES, floc=0))
    for row in (1, 5, 7):
        rest = stats.lognorm(*stats.lognorm.fit(np.delete(LIVES, row - 1), floc=0))
        fall = full.logpdf(LIVES).sum() - rest.logpdf(LIVES).sum()
        assert (found[row].b10_without, found[row].displacement) == approx((rest.ppf(0.1), 2 * fall), rel=1e-5)
    assert next(iter(found)) == 1


def test_influence_of_every_kind_of_row():
    data = every_kind_of_row(1000 * np.random.default_rng(3).weibull(2, 18))
    full = fit(data, "weibull")
    for own in influences(full, range(6)):
        counts = data.counts - (np.arange(len(data.counts)) == own.index)
        rest = fit(LifeData.from_intervals(data.lower, data.upper, counts, data.entry), "weibull")
        assert own.displacement == approx(
            2 * (full.loglik - independent.loglik("weibull", data, *rest.params.values()))
        )


def test_the_likeliest_rows_of_large_data_hold_the_worst():
    lives = np.append(1000 * np.random.default_rng(1).weibull(2, 900), 9000)
    found = influences(fit(LifeData.from_times(lives), "weibull"))
    assert len(found) == 20 and found[0].row == 901


def test_a_slipped_decimal_point_is_named():
    assert find_driving_unit(analyze(LifeData.from_times(LIVES))) is None
    unit = find_driving_unit(analyze(LifeData.from_times([*LIVES[:10], 11900, *LIVES[11:]]), unit="hours"))
    assert "row 11, failed at 11900 hours" in unit.words() and "the data would show wear-out" in unit.words()

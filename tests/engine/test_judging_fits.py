"""Nonparametric estimates, goodness of fit, shapes and the verdict."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from bbs_engine import BBS, LifeData, Quantity, Settings, Weibull, analyze, fit
from bbs_engine.distributions import parse_distribution
from bbs_engine.inference import empirical
from bbs_engine.inference.goodness import distances
from bbs_engine.inference.nonparametric import kaplan_meier, survival_steps, turnbull
from bbs_engine.inference.shape import describe

from ..samples import every_kind_of_row, example


def test_kaplan_meier_and_its_band_match_scipy():
    data = example("generator_fans")
    expected = stats.ecdf(stats.CensoredData.right_censored(data.lower, data.is_suspended)).sf
    steps = survival_steps(data)
    assert steps.survival == approx(expected.evaluate(steps.ends))
    with np.errstate(all="ignore"):
        band = expected.confidence_interval(method="log-log")
    low, high = steps.band(stats.norm.ppf(0.975))
    assert (low, high) == (approx(band.low.evaluate(steps.ends)), approx(band.high.evaluate(steps.ends)))


def test_entry_ages_shrink_the_risk_set_in_both_estimates():
    # At risk: 3 at time 2, as one enters only at 3; then 3 at time 4; then 1 at time 7.
    data = LifeData.from_times([2, 4, 5, 7], [True, True, False, True], entry=[0, 0, 1, 3])
    with np.errstate(all="ignore"):
        assert kaplan_meier(data).survival == approx([2 / 3, 4 / 9, 0])
        assert turnbull(data).survival == approx([2 / 3, 4 / 9, 0], abs=1e-8)
        assert turnbull(data).errors[:2] == approx(kaplan_meier(data).errors[:2])


def test_turnbull_on_single_inspections_is_isotonic_regression():
    data = example("turbine_wheels")
    ages = np.unique(data.last_seen)
    inspected = np.array([data.counts[data.last_seen == age].sum() for age in ages])
    cracked = np.array([data.counts[data.upper == age].sum() for age in ages])
    expected = optimize.isotonic_regression(cracked / inspected, weights=inspected).x
    assert 1 - survival_steps(data).sf(ages) == approx(expected, abs=1e-5)


def test_without_censoring_the_classical_statistics_come_out():
    data = example("kevlar")
    found = fit(data, "weibull")
    failed, ranks = found.distribution.cdf(np.sort(data.lower)), np.arange(1, 50)
    anderson_darling = -49 - np.mean((2 * ranks - 1) * (np.log(failed) + np.log(1 - failed[::-1])))
    assert distances(found) == approx((stats.kstest(data.lower, found.distribution.cdf).statistic, anderson_darling))
    edges = empirical.bin_edges(data)
    assert empirical.histogram(data, edges) == approx(np.histogram(data.lower, edges, density=True)[0])


def test_under_censoring_the_data_alone_approach_the_truth():
    source = Weibull(2, 10)
    lives, limits, entry = source.rvs(60_000, 1), Weibull(1, 20).rvs(60_000, 2), np.tile([0, 3.0], 30_000)
    seen = np.minimum(lives, limits) > entry
    data = LifeData.from_times(np.minimum(lives, limits)[seen], (lives <= limits)[seen], entry=entry[seen])
    edges = np.linspace(2, 14, 7)
    assert empirical.histogram(data, edges) == approx(-np.diff(source.sf(edges)) / 2, rel=0.05)
    assert empirical.binned_hazard(data, edges) == approx(source.hazard(edges[1:] - 1), rel=0.05)
    positions = empirical.plotting_positions(data)
    assert np.abs(positions.failed - source.cdf(positions.times)).max() < 0.01
    residuals, hazard = empirical.cox_snell(fit(data, "weibull"))
    assert np.abs(residuals - hazard)[residuals < 2].max() < 0.05


def test_bootstrap_p_values_tell_a_wrong_model_from_a_right_one():
    lives = Weibull(4, 10).rvs(60, 1)
    data = LifeData.from_times(np.minimum(lives, 11), lives <= 11)
    analysis = analyze(data, Settings(("weibull", "exponential"), p_values=True, replicates=199))
    assert min(analysis["weibull"].p_values) > 0.05
    assert analysis["exponential"].p_values == (1 / 200, 1 / 200)
    assert any("does not fit" in warning for warning in analysis.warnings("exponential"))


def test_the_verdict_says_when_a_lead_is_too_small():
    analysis = analyze(example("kevlar"), Settings(("bbs", "weibull", "bs")))
    assert (analysis.fits[0].model, analysis.recommended) == ("bbs", "weibull")
    assert "within chance" in analysis.verdict
    assert analysis["bbs"].weight / analysis["weibull"].weight == approx(np.exp(0.311 / 2), abs=1e-3)
    assert analysis.bs_test.bootstrap_p_value <= 0.01
    assert "clearly ahead" in analyze(example("old_faithful"), Settings(("bbs", "weibull"))).verdict


def test_warnings():
    settings = Settings(("bbs",), quantities=(Quantity("reliability", 1e5),))
    warnings = " ".join(analyze(example("generator_fans"), settings).warnings())
    assert "Few failures: 12 for 3" in warnings
    assert "Far outside the data, so resting on the model alone: Reliability at 100000" in warnings
    # Data symmetric in log time fit δ and −δ equally well.
    half = np.exp([0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 1.0, 1.1, 1.2])
    assert "second maximum" in " ".join(
        analyze(LifeData.from_times([*half, *(1 / half)]), Settings(("bbs",))).warnings()
    )


def test_every_model_copes_with_every_kind_of_row():
    from bbs_engine.distributions import FAMILIES

    analysis = analyze(every_kind_of_row(BBS(0.4, 50, -2).rvs(60, 1)), Settings(tuple(FAMILIES)))
    for result in analysis.results:
        assert result.fit.status in ("ok", "limit")
        for estimate in result.estimates.values() if result.fit.status == "ok" else ():
            assert estimate.lower <= estimate.value <= estimate.upper


@pytest.mark.parametrize(
    ("spelled", "shape", "modes"),
    [
        ("weibull:2,1", "increasing", [np.sqrt(0.5)]),
        ("weibull:1,3", "constant", [0]),
        ("weibull:0.5,1", "decreasing", [0]),
        ("weibull3:2,1,5", "increasing", [5 + np.sqrt(0.5)]),
        ("gamma:3,2", "increasing", [4]),
        ("gamma:0.5,2", "decreasing", [0]),
        ("gamma:1,2", "constant", [0]),
        ("lognormal:0,0.5", "upside-down bathtub", [np.exp(-0.25)]),
        ("loglogistic:3,1", "upside-down bathtub", [0.5 ** (1 / 3)]),
        ("normal:10,1", "increasing", [10]),
        ("bs:0.5,1", "upside-down bathtub", [max(np.roots([1, 1.25, -0.25, -1]).real)]),
    ],
)
def test_shapes_known_from_algebra(spelled, shape, modes):
    found = describe(parse_distribution(spelled))
    assert (found.hazard_shape, list(found.modes)) == (shape, approx(modes, rel=1e-6))


def test_moments_and_entropy_match_scipy():
    for spelled, expected in (
        ("weibull:40,3", stats.weibull_min(40, scale=3)),
        ("lognormal:1,1.5", stats.lognorm(1.5, scale=np.e)),
        ("bs:6,2", stats.fatiguelife(6, scale=2)),
    ):
        found = describe(parse_distribution(spelled))
        assert (found.mean, found.variance, found.skewness, found.kurtosis - 3) == approx(
            expected.stats("mvsk"), rel=1e-6
        )
        assert found.entropy == approx(expected.entropy(), abs=1e-6)
    assert describe(parse_distribution("loglogistic:1.5,1")).variance == np.inf


def test_peaks_in_an_engineers_words():
    assert (
        describe(fit(example("old_faithful"), "mxbs").distribution)
        .peaks_in_words("min")
        .startswith("Two peaks, near 54 and 80 min.")
    )


def test_narrow_inspection_intervals_give_nearly_the_exact_distances():
    times = np.unique(example("kevlar").lower)
    exact, inspected = LifeData.from_times(times), LifeData.from_intervals(times - 0.4, times + 0.4)
    assert distances(fit(inspected, "bs")) == approx(distances(fit(exact, "bs")), rel=5e-3)

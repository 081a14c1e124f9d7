from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, stats

from bbs_engine import BBS, Confidence, LifeData, Quantity, Settings, Weibull, analyze, fit
from bbs_engine.distributions import FAMILIES
from bbs_engine.errors import Cancelled
from bbs_engine.inference.bounds import Estimator
from bbs_engine.inference.profiles import delta_profile, likelihood_surface
from bbs_engine.inference.quantities import B10, KINDS, MEAN, VARIANCE, parameters_of
from bbs_engine.inference.resampling import Design
from bbs_engine.progress import Progress

from .. import independent
from ..samples import every_kind_of_row, example

DROP = stats.chi2.ppf(0.95, 1) / 2


def ask(fitted, quantity, **confidence):
    return Estimator(fitted, Confidence(**confidence)).estimates([quantity])[0]


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_each_likelihood_ratio_end_is_where_the_profile_meets_the_cut_off(family):
    drawn = family(*(parameter.example for parameter in family.parameters)).rvs(300, 5)
    found = fit(LifeData.from_times(np.minimum(drawn, 4.0), drawn <= 4), family.key)
    quantities = parameters_of(found)
    for quantity, ends in zip(quantities, Estimator(found, Confidence(method="lr")).estimates(quantities), strict=True):
        for end in (ends.lower, ends.upper):
            assert found.loglik - fit(found.data, found.model, fixed={quantity.parameter: end}).loglik == approx(
                DROP, abs=5e-3
            )


@pytest.mark.parametrize("model", ["weibull", "bbs", "mxbs", "normal"])
def test_with_plenty_of_data_wald_and_likelihood_ratio_agree_on_every_quantity(model):
    lives = BBS(0.4, 10, -2).rvs(6000, 1)
    found = fit(LifeData.from_times(np.minimum(lives, 25.0), lives <= 25), model)
    quantities = [Quantity(key, 10.0 * bool(kind.takes), 8.0 * kind.takes_age) for key, kind in KINDS.items()]
    wald, ratio = (Estimator(found, Confidence(method=method)).estimates(quantities) for method in ("wald", "lr"))
    for a, b in zip(wald, ratio, strict=True):
        assert a.lower < a.value < a.upper
        assert (b.lower, b.upper) == approx((a.lower, a.upper), abs=0.06 * (a.upper - a.lower))


def test_exponential_bounds_solved_by_algebra():
    found = fit(LifeData.from_times([3, 5, 9, 13], [True, True, True, False]), "exponential")
    ends = [
        optimize.brentq(lambda s: 3 * np.log(s / 10) + 30 / s - 3 - DROP, *bracket) for bracket in ((1, 10), (10, 1e3))
    ]
    mean = ask(found, MEAN, method="lr")
    assert (mean.lower, mean.upper) == approx(ends, rel=2e-5)
    wald = ask(found, MEAN, method="wald")
    assert (wald.lower, wald.upper) == approx(10 * np.exp(np.array([-1, 1]) * 1.959964 / np.sqrt(3)), rel=1e-6)
    one_sided = ask(found, Quantity("reliability", 4), method="lr", level=0.975, sides="lower")
    assert (one_sided.lower, one_sided.upper) == approx((np.exp(-4 / ends[0]), np.nan), rel=1e-4, nan_ok=True)


def test_the_small_sample_cut_off_gives_students_interval_for_a_normal_mean():
    values = np.array([9.1, 10.4, 8.7, 11.9, 10.2, 9.6, 10.8])
    found = ask(fit(LifeData.from_times(values), "normal"), MEAN, method="lr-adjusted")
    # Both parameters are counted, so there is one degree of freedom fewer than in the textbook interval.
    half = stats.t.ppf(0.975, 5) * values.std() / np.sqrt(5)
    assert (found.lower, found.upper) == approx((values.mean() - half, values.mean() + half), rel=1e-5)


def test_ends_that_do_not_exist_are_unbounded():
    found = fit(example("generator_fans"), "bbs")  # its limit u = 0 lies within the cut-off
    for quantity in (parameters_of(found)[0], MEAN):
        assert ask(found, quantity, method="lr").upper == np.inf
    assert np.isfinite(ask(found, B10, method="lr").upper)
    empty_gap = fit(LifeData.from_times(BBS(0.3, 1, 50).rvs(12, 2)), "bbs")
    assert ask(empty_gap, parameters_of(empty_gap)[2], method="lr").upper == np.inf


@pytest.mark.parametrize("method", ["wald", "lr"])
def test_a_delta_from_the_grid_carries_its_uncertainty(method):
    on_grid, held = (ask(fit(example("kevlar"), "bbs", delta=delta), B10, method=method) for delta in ("grid", -2))
    assert on_grid.value == approx(held.value)
    assert on_grid.upper / on_grid.lower > 1.2 * held.upper / held.lower


def test_the_papers_intervals_for_the_exponential():
    # S = exp(−t/θ) has se = S·t/(θ√n), so the upper band integrates to about θ(1 + z/√n).
    found = fit(LifeData.from_times(Weibull(1, 10).rvs(400, 1)), "exponential")
    scale = found.params["scale"]

    def band(t, z):
        return np.clip(np.exp(-t / scale) * (1 + z * t / scale / 20), 0, 1)

    def area(z, power=0):
        return integrate.quad(lambda t: t**power * band(t, z), 0, 60 * scale, limit=200)[0]

    reliability, mean, variance = (ask(found, q, method="paper") for q in (Quantity("reliability", 5), MEAN, VARIANCE))
    z, wider = stats.norm.ppf([0.975, 0.9875])
    assert (reliability.lower, reliability.upper) == approx((band(5, -z), band(5, z)))
    assert (mean.lower, mean.upper) == approx((area(-z), area(z)), rel=1e-5)
    expected = (2 * area(-wider, 1) - area(wider) ** 2, 2 * area(wider, 1) - area(-wider) ** 2)
    assert (variance.lower, variance.upper) == approx(expected, rel=1e-4)
    log_log = ask(found, Quantity("reliability", 5), method="paper-loglog")
    assert log_log.lower == approx(np.exp(-5 / scale * np.exp(z / 20)))


def test_calculator_answers_by_their_definitions():
    data = example("generator_fans")
    found = fit(data, "weibull")
    curve = stats.weibull_min(found.params["shape"], scale=found.params["scale"])
    ages = data.lower[data.is_suspended]
    expected = {
        Quantity("mission", 500, 3000): curve.sf(3500) / curve.sf(3000),
        Quantity("remaining_life", age=3000): integrate.quad(curve.sf, 3000, 1e6)[0] / curve.sf(3000),
        Quantity("coming_failures", 2000): np.sum(1 - curve.sf(ages + 2000) / curve.sf(ages)),
        Quantity("reliable_life", 95): curve.isf(0.95),
        Quantity("hazard", 800): curve.pdf(800) / curve.sf(800),
        Quantity("unreliability", 800): curve.cdf(800),
        VARIANCE: curve.var(),
    }
    assert [e.value for e in Estimator(found, Confidence()).estimates(list(expected), False)] == approx(
        list(expected.values())
    )


def test_the_bootstrap_is_seeded_whatever_runs_it():
    def bounds(seed, executor=None):
        settings = Settings(("weibull",), confidence=Confidence(method="bootstrap"), replicates=300, seed=seed)
        return analyze(example("kevlar"), settings, executor=executor)["weibull"].estimates[B10]

    with ThreadPoolExecutor(3) as executor:
        assert bounds(1) == bounds(1, executor) != bounds(2)
    ratio = ask(fit(example("kevlar"), "weibull"), B10, method="lr")
    assert (bounds(1).lower, bounds(1).upper) == approx((ratio.lower, ratio.upper), rel=0.12)


def test_a_bootstrap_can_be_cancelled():
    progress = Progress(lambda share, text: progress.cancel() if "Bootstrap" in text and share else None)
    with pytest.raises(Cancelled):
        analyze(example("kevlar"), Settings(("weibull",), p_values=True), progress=progress)


def test_resamples_repeat_the_censoring():
    rng, source = np.random.default_rng(1), Weibull(2, 10)
    lives = np.sort(source.rvs(40, 1))
    stopped = Design(LifeData.from_times(np.minimum(lives, 9), lives <= 9)).draw(source, rng)
    assert set(stopped.lower[stopped.is_suspended]) == {9} and stopped.span[1] == 9
    counted = Design(LifeData.from_times(np.minimum(lives, lives[14]), lives <= lives[14])).draw(source, rng)
    assert counted.failed_units == 15
    wheels = example("turbine_wheels")
    inspected = Design(wheels).draw(Weibull(2, 45), rng)
    for age in np.unique(wheels.last_seen):
        assert inspected.counts[inspected.last_seen == age].sum() == wheels.counts[wheels.last_seen == age].sum()
    for data in (example("generator_fans"), every_kind_of_row(lives)):
        distribution, design = fit(data, "weibull").distribution, Design(data)
        assert np.mean([design.draw(distribution, rng).failed_units for _ in range(100)]) == approx(
            data.failed_units, rel=0.15
        )


def test_profile_and_contours_match_single_fits():
    found = fit(example("kevlar"), "bbs")
    profile = delta_profile(found)
    assert profile.logliks[profile.deltas == -2] == approx(-480.049, abs=1e-3)
    assert profile.on_grid.sum() == 41
    surface = likelihood_surface(found, ("alpha", "beta"), size=9)
    held = fit(found.data, "bbs", fixed={"alpha": surface.x[3], "beta": surface.y[5]})
    assert surface.drops[3, 5] == approx(found.loglik - held.loglik, abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_bounds_hold_the_whole_of_a_lobed_likelihood_region(seed):
    rng = np.random.default_rng(seed)
    data = LifeData.from_times(BBS(0.5, 1, -1).rvs(12, rng))
    found, size = fit(data, "bbs"), 60_000
    alpha, beta = (
        found.params["alpha"] * rng.lognormal(0, 0.45, size),
        rng.lognormal(np.log(data.lower).mean(), 0.6, size),
    )
    delta = np.sqrt(2) * np.tan(rng.uniform(-1.57, 1.57, size))
    inside = independent.loglik("bbs", data, alpha[:, None], beta[:, None], delta[:, None]) > found.loglik - DROP
    reliability = independent.CURVES["bbs"](0.6, alpha[inside], beta[inside], delta[inside])[1]
    ends = ask(found, Quantity("reliability", 0.6), method="lr")
    assert ends.lower <= reliability.min() < ends.lower + 0.06
    assert ends.upper - 0.03 < reliability.max() <= ends.upper

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from bbs_engine import BBS, BBSO, MXBS, InputError, LifeData, Lognormal, Settings, Weibull, analyze, fit
from bbs_engine.distributions import FAMILIES
from bbs_engine.fitting.fitter import fit_many
from bbs_engine.fitting.rank_regression import median_ranks

from .. import independent
from ..samples import every_kind_of_row, example


def random_data(seed):
    rng = np.random.default_rng(seed)
    size, scale, alpha = rng.choice([8, 12, 20, 50]), 10 ** rng.uniform(-4, 8), np.exp(rng.uniform(-2, 0.5))
    source = [BBS(alpha, scale, 4 * rng.normal()), Weibull(1 / alpha, scale), Lognormal(np.log(scale), alpha)][seed % 3]
    lives = source.rvs(size, rng)
    limits = source.rvs(size, rng) * np.exp(alpha) if seed % 2 else np.inf
    return LifeData.from_times(np.minimum(lives, limits), lives <= limits)


def brute_force(data):
    """A dense grid of the naive likelihood, then Nelder-Mead from its best points."""
    logs = np.log(data.lower)
    axes = (
        np.log(2 * np.sinh(logs.std() / 2)) + np.linspace(-1, 0.7, 9),
        np.linspace(logs.min(), logs.max(), 60),
        np.linspace(-1.55, 1.55, 30),
    )
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)

    def height(p):
        return independent.loglik("bbs", data, np.exp(p[0]), np.exp(p[1]), np.sqrt(2) * np.tan(p[2]))

    best = grid[np.argsort(-height(grid.T[..., None]))[:15:3]]
    return max(-optimize.minimize(lambda p: -height(p), start, method="Nelder-Mead").fun for start in best)


@pytest.mark.parametrize("seed", range(24))
def test_bbs_reaches_what_brute_force_does(seed):
    data = random_data(seed)
    assert fit(data, "bbs").loglik >= brute_force(data) - 1e-5


@pytest.mark.parametrize("seed", range(4))
def test_the_grid_is_the_best_of_the_41_integers(seed):
    data = random_data(seed)
    assert fit(data, "bbs", delta="grid").loglik == approx(
        max(fit(data, "bbs", delta=d).loglik for d in range(-20, 21)), abs=1e-6
    )


@pytest.mark.parametrize(("model", "delta"), [("bbs", "free"), ("bbs", "grid"), ("bbso", "free"), ("gamma", "free")])
def test_a_batch_finds_the_same_maxima_as_single_fits(model, delta):
    data_sets = [*map(random_data, range(12)), every_kind_of_row(BBS(0.5, 1, -2).rvs(30, 1)), LifeData.from_times([5])]
    for together, data in zip(fit_many(data_sets, model, delta=delta), data_sets, strict=True):
        alone = fit(data, model, delta=delta)
        assert (together.status, together.loglik) == (alone.status, approx(alone.loglik, abs=1e-5, nan_ok=True))


@pytest.mark.parametrize("source", [BBS(0.4, 10, -3), BBSO(0.4, 10, 1.0), MXBS(0.2, 1, 0.3, 3, 0.3)], ids=repr)
def test_large_data_are_fitted_whole_not_as_their_bins(source):
    data = LifeData.from_times(source.rvs(20_000, 2))
    found = fit(data, source.key)
    assert found.loglik == approx(independent.loglik(source.key, data, *found.params.values()), rel=1e-11)
    for key in found.params:
        for sign in (-1, 1):
            nudged = {**found.params, key: found.params[key] + sign * 0.03 * found.se[key]}
            assert independent.loglik(source.key, data, *nudged.values()) < found.loglik


def test_fits_solved_by_algebra():
    exponential = fit(LifeData.from_times([2, 3, 7], [True, True, False], [1, 2, 1], entry=[0, 1, 0]), "exponential")
    assert (exponential.params["scale"], exponential.se["scale"]) == approx((13 / 3, 13 / 3 / np.sqrt(3)))
    lognormal = fit(LifeData.from_times(np.exp([1, 2, 6])), "lognormal")
    assert tuple(lognormal.params.values()) == approx((3, np.sqrt(14 / 3)), rel=1e-5)
    assert lognormal.aic == approx(4 - 2 * lognormal.loglik)
    assert np.isnan(lognormal.aicc)
    known_shape = fit(LifeData.from_times([3, 4, 12], [True, False, False]), "weibull", fixed={"shape": 2})
    assert known_shape.params == approx({"shape": 2, "scale": 13})


def test_a_limit_has_curves_but_no_estimate_or_mean():
    result = analyze(example("generator_fans"), Settings(models=("bs",)))["bs"]
    assert (result.fit.status, result.fit.params) == ("limit", {})
    assert "never fail" in result.fit.message
    assert result.fit.distribution.sf(1e30) == approx(0.5)
    assert result.fit.distribution.mean() == np.inf
    assert all(np.isnan([e.lower, e.upper]).all() for e in result.estimates.values())


@pytest.mark.parametrize("model", ["mxbs", "weibull_mixture"])
def test_a_mixture_spike_is_never_a_fit(model):
    times = np.concatenate([Lognormal(3, 0.6).rvs(25, 4), [20.0] * 5])
    analysis = analyze(LifeData.from_times(times), Settings(models=(model, "lognormal")))
    assert (analysis[model].fit.status, analysis[model].fit.distribution) == ("limit", None)
    assert analysis.recommended == "lognormal"


def test_three_parameter_weibull_with_an_unbounded_likelihood():
    found = fit(LifeData.from_times(5 + Weibull(0.6, 10).rvs(40, 1)), "weibull3")
    assert found.status == "limit"
    assert np.isnan(found.loglik)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (LifeData.from_times([1, 2], [False, False]), "No unit has failed"),
        (LifeData.from_times([1, 2, 3], [False, False, True]), "only failure is the last"),
        (LifeData.from_times([4, 4, 4]), "share one time"),
        (LifeData.from_intervals([0, 0], [1, 2]), "already failed"),
        (LifeData.from_intervals([1, 2], [3, 4]), "one moment"),
    ],
)
def test_data_that_cannot_give_a_scatter(data, reason):
    for model, family in FAMILIES.items():
        if len(family.parameters) > 1:
            found = fit(data, model)
            assert (found.status, found.distribution) == ("not_estimable", None)
            assert reason in found.message


def test_one_model_breaking_down_leaves_the_others(monkeypatch):
    monkeypatch.setattr(Lognormal, "starts", lambda *_: 1 / 0)
    analysis = analyze(example("kevlar"), Settings(models=("lognormal", "weibull")))
    assert [(f.model, f.status) for f in analysis.fits] == [("weibull", "ok"), ("lognormal", "failed")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, -2],), "Row 2: a time cannot be negative"),
        (([1, np.nan],), "Row 2: the time is missing"),
        (([0, 1],), "left censored"),
        ((["x"],), "must be numbers"),
        (([1, 2], [1, 2]), "True"),
        (([1, 2], [True]), "2 times but 1"),
        (([1], None, [1.5]), "whole number"),
        (([1], None, None, [2]), "entry age"),
        (([],), "no units"),
    ],
)
def test_bad_life_data(arguments, message):
    with pytest.raises(InputError, match=message):
        LifeData.from_times(*arguments)


def test_ranks_adjusted_for_suspensions():
    # Johnson's rule by hand: 1; then 1 + (6 − 1)/(1 + 3) = 2.25; then 2.25 + (6 − 2.25)/(1 + 1) = 4.125.
    data = LifeData.from_times([10, 20, 30, 40, 50], [True, False, True, False, True])
    ranks = np.array([1, 2.25, 4.125])
    assert median_ranks(data)[1] == approx((ranks - 0.3) / 5.4)
    assert median_ranks(data, exact=True)[1] == approx(stats.beta.median(ranks, 6 - ranks))
    grouped = LifeData.from_times([1, 2, 3], [True, False, True], [2, 3, 2])
    assert median_ranks(grouped)[1] == approx(
        median_ranks(LifeData.from_times([1, 1, 2, 2, 2, 3, 3], [1, 1, 0, 0, 0, 1, 1]))[1]
    )


def test_rank_regression_is_least_squares_in_the_named_direction():
    data = example("generator_fans")
    rows, failed = median_ranks(data)
    x, y = np.log(data.lower[rows]), np.log(-np.log(1 - failed))
    on_y, on_x = stats.linregress(y, x), stats.linregress(x, y)
    assert fit(data, "weibull", method="rrx").params == approx(
        {"shape": 1 / on_y.slope, "scale": np.exp(on_y.intercept)}
    )
    assert fit(data, "weibull", method="rry").params["shape"] == approx(on_x.slope)
    normal = stats.linregress(stats.norm.ppf(failed), x)
    found = fit(data, "lognormal", method="rrx")
    assert found.params == approx({"mu": normal.intercept, "sigma": normal.slope})
    assert "X on Y" in found.method_name
    assert fit(example("turbine_wheels"), "weibull", method="rrx").status == "not_estimable"

import numpy as np
import pytest
from pytest import approx

from bbs_engine import BBS, Censoring, Confidence, LifeData, Quantity, Settings, analyze, fit
from bbs_engine.distributions import FAMILIES
from bbs_engine.fitting.fitter import fit_many
from bbs_engine.simulation.drawing import draw_samples

from .. import independent
from .hard_samples import hard_sample

# The best log-likelihoods that a separate search from many starts found.
FLOORS = [
    ("left-censored BBS", "bbs", -37.3284),
    ("limited Weibull", "weibull_limited", -12.0780),
    ("BBSO with a deep dip", "bbso", -5.5452),
    ("narrow Weibull mixture", "weibull_mixture", -153.5998),
    ("narrow BBS", "bbs", -21.7088),
    ("narrow BBSO", "bbso", -22.0669),
    ("narrow limited Weibull", "weibull_limited", -2.2493),
    ("left-censored BBS, scatter 0.005", "bbs", -93.0098),
    ("left-censored BBS, scatter 0.05", "bbs", -175.6424),
    ("left-censored BBS, scatter 0.3", "bbs", -119.5262),
    ("inspected BBS", "bbs", -46.0662),
    ("inspected BBSO", "bbso", -104.7245),
]
# The parameters of each family for a life of about m, with a relative scatter of about s.
TRUTHS = {
    "bbs": lambda m, s: (s, m, -2.0),
    "bbso": lambda m, s: (s, m, -1.0),
    "bs": lambda m, s: (s, m),
    "mxbs": lambda m, s: (s, m, s, m * np.exp(4 * min(s, 1)), 0.4),
    "weibull": lambda m, s: (1 / s, m),
    "weibull_mixture": lambda m, s: (1 / s, m, 1 / s, m * np.exp(4 * s), 0.4),
    "weibull3": lambda m, s: (3.0, m * s, m / (1 + s)),
    "weibull_limited": lambda m, s: (1 / s, m, 0.7),
    "lognormal": lambda m, s: (np.log(m), s),
    "normal": lambda m, s: (m, m * min(s, 0.2)),
    "gamma": lambda m, s: (1 / min(s, 2) ** 2, m * min(s, 2) ** 2),
    "loglogistic": lambda m, s: (1 / s, m),
    "exponential": lambda m, s: (m,),
}


@pytest.mark.parametrize(("name", "model", "floor"), FLOORS)
def test_maxima_that_are_hard_to_find(name, model, floor):
    assert fit(hard_sample(name), model).loglik >= floor - 0.02


def censored(kind, truth, rng, size=60):
    lives = truth.ppf(rng.uniform(0.3 * truth.cdf(truth.ppf(0.5)) if kind == "entry" else 0, 1, size))
    early, late = truth.ppf(0.15), truth.ppf(0.65)
    if kind == "inspected":
        visits = np.array([0, *truth.ppf(np.linspace(0.05, 0.68, 10)), np.inf])
        after = np.minimum(np.searchsorted(visits, lives), len(visits) - 1)
        return LifeData.from_intervals(visits[after - 1], visits[after])
    end = late if kind == "right" or np.isinf(lives).any() else np.inf
    lower, upper = np.minimum(lives, end), np.where(lives > end, np.inf, lives)
    if kind == "left":
        limit = truth.ppf(0.3)
        lower, upper = np.where(lives < limit, 0, lower), np.maximum(upper, limit)
    return LifeData.from_intervals(lower, upper, entry=np.full(size, early if kind == "entry" else 0.0))


@pytest.mark.parametrize("kind", ["none", "right", "left", "inspected", "entry"])
@pytest.mark.parametrize("model", FAMILIES)
def test_a_fit_is_at_least_as_likely_as_the_truth(model, kind):
    rng, compared = np.random.default_rng([list(FAMILIES).index(model), len(kind)]), 0
    for scatter in (0.002, 0.02, 0.3, 3.0):
        values = TRUTHS[model](10 ** rng.uniform(-2, 6), scatter)
        data = censored(kind, FAMILIES[model](*values), rng)
        if (found := fit(data, model)).status in ("ok", "limit"):
            assert found.loglik >= independent.loglik(model, data, *values) - 1e-6, scatter
            compared += 1
    assert compared >= 2


def test_a_collapsed_mixture_has_no_place_in_the_ranking():
    analysis = analyze(LifeData.from_times([10.0] * 6 + [20.0] * 6), Settings(("weibull_mixture", "weibull")))
    assert [found.model for found in analysis.fits] == ["weibull", "weibull_mixture"]
    assert np.isnan([analysis.fits[1].loglik, analysis.fits[1].aic]).all()


# A separate search of the likelihood region found these values of B10 inside it.
@pytest.mark.parametrize(("name", "inside"), [("bent region 1", 0.000126), ("bent region 2", 0.01832)])
def test_bounds_reach_round_a_bend_in_the_region(name, inside):
    analysis = analyze(hard_sample(name), Settings(("bbs",), confidence=Confidence()))
    assert analysis.ask("bbs", [Quantity("b_life", 10)])[0].lower <= inside * 1.005


def test_a_deep_notch_among_censored_times():
    failures = [0.0519, 0.0619, 0.0639, 0.0656, 0.0755, 0.0966, 0.2996, 0.3035, 0.3313, 0.3764, 0.4535]
    suspensions = [
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
        0.4632,
    ]
    data = LifeData.from_times([*failures, *suspensions], [1] * len(failures) + [0] * len(suspensions))
    # By the grid and simplex search of benchmarks/maxima.py.
    assert fit(data, "bbso").loglik >= -5.9219 - 1e-3


def test_fits_in_bulk_reach_the_maxima_of_fits_one_by_one():
    rng = np.random.default_rng(8)
    samples = [
        sample
        for delta, size, share in ((-6, 12, 0.0), (1, 40, 0.3), (-2, 90, 0.5))
        for sample in draw_samples(BBS(0.5, 1, delta), size, Censoring("random", share), 10, rng)
    ]
    in_bulk = [each.loglik for each in fit_many(samples, "bbs", delta="grid")]
    assert in_bulk == approx([fit(sample, "bbs", delta="grid").loglik for sample in samples], abs=1e-6)

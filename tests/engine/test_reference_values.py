"""Published and independently computed values: the BBS paper as corrected, R's survreg, and brute-force searches."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bbs_engine import BBS, BS, Confidence, Quantity, fit
from bbs_engine.inference.bounds import Estimator, with_delta_held
from bbs_engine.inference.delta_zero import delta_zero_test
from bbs_engine.inference.descriptive import describe_data
from bbs_engine.inference.shape import describe

from ..samples import example


def answer(fitted, quantity, method):
    found = Estimator(fitted, Confidence(method=method)).estimates([quantity])[0]
    return found.value, found.lower, found.upper


@pytest.mark.parametrize(
    ("name", "estimates", "errors", "criteria", "ratio"),
    [
        ("old_faithful", (0.125545, 66.8616, -4), (0.003410, 0.4738), (-1050.592, 2107.184, 2118.001), 114.514),
        ("kevlar", (0.5933, 4508.29, -2), (0.05045, 376.89), (-480.049, 966.098, 971.773), 16.771),
    ],
)
def test_the_papers_fits_on_the_integer_grid(name, estimates, errors, criteria, ratio):
    found = fit(example(name), "bbs", delta="grid")
    assert tuple(found.params.values()) == approx(estimates, rel=1e-4)
    assert (found.se["alpha"], found.se["beta"]) == approx(errors, rel=3e-4)
    assert (found.loglik, found.aic, found.bic) == approx(criteria, abs=1e-3)
    assert delta_zero_test(found).statistic == approx(ratio, abs=1.5e-3)


def test_old_faithful_with_free_delta():
    found = fit(example("old_faithful"), "bbs")
    assert tuple(found.params.values()) == approx((0.125759, 66.8539, -3.8713), rel=2e-5)
    assert tuple(found.se.values()) == approx((0.003593, 0.4782, 0.6294), rel=3e-4)
    assert with_delta_held(found).se["alpha"] < found.se["alpha"]


def test_old_faithful_mixture():
    found = fit(example("old_faithful"), "mxbs")
    assert tuple(found.params.values()) == approx((0.11497, 54.810, 0.06975, 80.183, 0.37615), rel=1e-4)
    assert tuple(found.se.values()) == approx((0.01088, 0.7597, 0.00464, 0.4825, 0.03178), rel=1e-3)


# From a brute-force search. The Weibull, lognormal, loglogistic and exponential rows agree with R's survreg.
BEST_KNOWN = {
    "kevlar": (
        "bbs -479.6924 bbso -487.3960* bs -488.4345 mxbs -479.0900 weibull -480.8479 lognormal -487.8733 gamma "
        "-483.1364"
    ),
    "old_faithful": "bbso -1054.1801 bs -1107.8494 weibull -1085.0079 exponential -1431.0543 loglogistic -1117.7322",
    "generator_fans": (
        "bbs -134.1677 bbso -134.1897 bs -134.4873* weibull -135.1527 gamma -135.1326 loglogistic -135.0084"
    ),
    "turbine_wheels": (
        "bbs -188.7187 bbso -189.0866* bs -191.4667 weibull -189.2872 lognormal -190.7315 gamma -189.7304"
    ),
}


@pytest.mark.parametrize("name", BEST_KNOWN)
def test_best_known_fits_and_their_limits(name):
    words = BEST_KNOWN[name].split()
    for model, loglik in zip(words[::2], words[1::2], strict=True):
        found = fit(example(name), model)
        assert found.status == ("limit" if loglik.endswith("*") else "ok")
        assert found.loglik == approx(float(loglik.rstrip("*")), abs=1e-3)


def test_kevlar_answers():
    found = fit(example("kevlar"), "bbs")
    assert answer(found, Quantity("b_life", 10), "lr") == approx((2131.23, 1347.67, 3417.04), rel=2e-5)
    assert found.distribution.sf(5000) == approx(0.757978, abs=1e-6)
    assert found.distribution.mean() == approx(8621.03, abs=0.02)


def test_generator_fans_b10_as_survreg_gives_it():
    found = fit(example("generator_fans"), "weibull")
    assert answer(found, Quantity("b_life", 10), "wald") == approx((3137.24, 1686.21, 5836.93), rel=1e-5)
    assert answer(found, Quantity("b_life", 10), "lr") == approx((3137.24, 1420.25, 5662.48), rel=2e-5)


def test_descriptive_statistics_as_the_paper_prints_them():
    values = list(describe_data(example("old_faithful")).values.values())
    assert values == approx([272, 43, 76, 70.897, 96, 13.595, 19.176, -0.414, -1.156], abs=6e-4)
    assert describe_data(example("generator_fans")).caution


def test_properties():
    found = describe(BBS(0.5, 2, -1))
    moments = (found.mean, found.variance, found.skewness, found.kurtosis, found.entropy)
    assert moments == approx((3.141759, 2.380666, 1.005361, 4.798811, 1.767733), abs=1e-6)
    found = describe(BBS(1, 1, -1))
    assert (*found.modes, found.dips[0].time) == approx((0.17615, 1, 0.41850), abs=1e-5)


@pytest.mark.parametrize(
    ("delta", "log_survival", "hazard"), [(0, -1000.721889, 2.000995), (-2, -993.507060, 1.999011)]
)
def test_the_far_tail(delta, log_survival, hazard):
    assert BBS(0.5, 1, delta).logsf(500) == approx(log_survival, abs=1e-6)
    assert BBS(0.5, 1, delta).hazard(500) == approx(hazard, abs=1e-6)


@pytest.mark.parametrize("delta", [-7, -1, 0.4, 3])
def test_the_papers_identities(delta):
    times, alpha, beta = np.geomspace(2.1, 30, 20), 0.7, 2.0
    bbs = BBS(alpha, beta, delta)
    assert BBS(alpha, 5 * beta, delta).cdf(5 * times) == approx(bbs.cdf(times))
    assert BBS(alpha, 1 / beta, -delta).cdf(1 / times) == approx(bbs.sf(times))
    assert BBS(alpha, beta, 0).pdf(times) == approx(BS(alpha, beta).pdf(times))
    a = (np.sqrt(times / beta) - np.sqrt(beta / times)) / alpha
    from_chi_square = stats.chi2.pdf(a * a, 3) * a * (np.sqrt(times / beta) + np.sqrt(beta / times)) / (alpha * times)
    assert from_chi_square * ((1 / a - delta) ** 2 + 1 / a**2) == approx(2 * (2 + delta**2) * bbs.pdf(times))

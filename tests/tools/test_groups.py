import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from ..independent import maximum, scaled_loglik
from ..samples import example_columns, example_path, written

SUPPLIERS = example_path("simulated_suppliers")


def test_fits_and_tests_match_scipy(bbs):
    frame, times, failed = example_columns("simulated_suppliers")
    east = (frame["Supplier"] == "Eastgate").to_numpy()
    found = bbs.json("groups", SUPPLIERS, "--by", "Supplier", "--models", "weibull", "--bounds", "lr")
    samples = [stats.CensoredData.right_censored(times[rows], ~failed[rows]) for rows in (~east, east)]
    assert found["log_rank"]["statistic"] == approx(stats.logrank(*samples).statistic ** 2)

    def own(rows):
        return maximum(lambda x: scaled_loglik("weibull", times[rows], failed[rows], 1, *np.exp(x)), [1, 7.5])

    def common(log_ratio, shape, scale):
        return scaled_loglik("weibull", times, failed, np.exp(log_ratio * east), np.exp(shape), np.exp(scale))

    (north_fit, north), (east_fit, eastern), (_, pooled) = own(~east), own(east), own(east | ~east)
    estimates, together = maximum(lambda x: common(*x), [-1, 1, 8])
    (fit,) = found["fits"]
    expected = 2 * np.array([north + eastern - pooled, north + eastern - together, together - pooled])
    assert [test["statistic"] for test in fit["tests"].values()] == approx(expected, abs=1e-5)
    against = fit["against_baseline"]["Eastgate"]
    assert against["life_ratio"]["estimate"] == approx(np.exp(estimates[0]), rel=1e-5)
    at_bound = maximum(lambda x: common(np.log(against["life_ratio"]["lower"]), *x), estimates[1:])[1]
    assert 2 * (together - at_bound) == approx(stats.chi2.ppf(0.95, 1), abs=2e-3)
    base, other = (stats.weibull_min(np.exp(shape), 0, np.exp(scale)) for shape, scale in (north_fit, east_fit))
    assert against["b10_ratio"]["estimate"] == approx(other.ppf(0.1) / base.ppf(0.1), rel=1e-5)
    outlasts = integrate.quad(lambda t: base.pdf(t) * other.sf(t), 0, 5000)[0]
    assert against["outlasts"]["estimate"] == approx(outlasts, rel=1e-4)


def test_the_column_that_explains_two_peaks_is_named(bbs):
    found = bbs.json("fit", SUPPLIERS)
    assert [explanation["column"] for explanation in found["explained_by"]] == ["Supplier"]
    assert "Life differs by Supplier" in bbs("fit", SUPPLIERS)[1]


def test_columns_that_restate_the_time_or_the_status_explain_nothing(bbs, tmp_path):
    _, times, failed = example_columns("simulated_suppliers")
    path = written(tmp_path, Hours=times, Status=np.where(failed, "F", "S"), Cost=3 * times, Scrapped=1 * failed)
    assert bbs.json("fit", path, "--models", "weibull", "--time", "Hours", "--status", "Status")["explained_by"] == []


def test_one_column_of_times_a_group(bbs, tmp_path):
    times = np.array([310, 480, 560, 700, 820, 1010])
    found = bbs.json("groups", written(tmp_path, Old=times, New=1.1 * times), "--time", "all", "--models", "weibull")
    assert found["fits"][0]["against_baseline"]["New"]["life_ratio"]["estimate"] == approx(1.1)
    assert "cannot tell" in found["verdict"]


def test_a_group_with_no_failure_gets_a_reason_and_the_others_go_on(bbs, tmp_path):
    times = [3, 5, 8, 9, 6, 10, 16, 18, 20, 20]
    path = written(tmp_path, time=times, status="FFFFFFFFSS", lot="AAAABBBBCC")
    found = bbs.json("groups", path, "--by", "lot", "--models", "weibull")
    ratios = {name: own["life_ratio"] for name, own in found["fits"][0]["against_baseline"].items()}
    assert ratios["B"]["estimate"] == approx(2)
    assert ratios["C"]["estimate"] is None and "no failure" in ratios["C"]["note"]
    assert found["log_rank"]["df"] == 2


@pytest.mark.parametrize(
    ("lots", "cause"), [(range(60), "50"), (["A"] * 60, "only one"), ([*"AB" * 29, "A", ""], "Row 61")]
)
def test_groups_that_cannot_be_compared(bbs, tmp_path, lots, cause):
    path = written(tmp_path, time=100 + np.arange(60) ** 2, lot=lots)
    assert cause in bbs.refusal("groups", path, "--time", "time", "--by", "lot")


@pytest.mark.parametrize(
    ("stress", "strength", "gap"),
    [
        ("normal:20,6", "normal:40,7", 20 / np.hypot(6, 7)),
        ("lognormal:5,0.1", "lognormal:6.3,0.12", 1.3 / np.hypot(0.1, 0.12)),
    ],
)
def test_stress_against_strength_keeps_its_digits(bbs, stress, strength, gap):
    found = bbs.json("strength", "--stress", stress, "--strength", strength)
    assert found["probability_of_failure"]["estimate"] == approx(stats.norm.sf(gap), rel=1e-6, abs=0)

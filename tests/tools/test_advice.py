"""Each tool's headline follows from what the data establish, and its choices mean one thing."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bbs_engine.data.labels import Labels

from ..samples import example_path, written

FANS, WEIBULL = example_path("generator_fans"), ("--models", "weibull")
COSTS = ("--planned-cost", 1, "--failure-cost", 10)


def quantiles(shape, size):
    """A sample with no chance in it."""
    return np.round(stats.weibull_min.ppf((np.arange(size) + 0.5) / size, shape, scale=1000), 3)


@pytest.mark.parametrize(
    ("shape", "advice", "opening"),
    [(3, "replace", "Replace at"), (1.15, "not_established", "Wear-out is not"), (0.5, "never", "Do not replace")],
)
def test_the_sentence_follows_the_advice(bbs, tmp_path, shape, advice, opening):
    found = bbs.json("replace", written(tmp_path, time=quantiles(shape, 25)), *COSTS, *WEIBULL)
    assert found["advice"] == advice and found["verdict"].startswith(opening)
    assert found["decision"] == ("replace" if shape > 1 else "never")


def test_a_requirement_beyond_the_data_carries_its_condition(bbs, tmp_path, qapp):
    path = written(tmp_path, Days=[100, 300, 500, 720], Status=list("FFFS"), Count=[1, 1, 1, 9000])
    command = ("fit", path, *WEIBULL, "--require", "B10=900", "--report", tmp_path / "report.html")
    assert bbs.json(*command)["requirement"]["beyond_data"] is True
    for text in (bbs(*command)[1], (tmp_path / "report.html").read_text("utf-8")):
        assert "met only if this curve holds beyond 720 days, where the data end" in text
    assert bbs.json("fit", path, *WEIBULL, "--require", "B10=700")["requirement"]["beyond_data"] is False


def test_no_mode_is_named_first_unless_the_data_settle_it(bbs, tmp_path):
    path = written(tmp_path, time=quantiles(2, 16), mode=list("AB" * 8))
    found = bbs.json("modes", path, "--by", "mode", *WEIBULL)
    assert found["fix_first"] is None and found["verdict"].startswith("The data do not settle")


@pytest.mark.parametrize(
    ("merges", "names"),
    [({"A": "B", "B": "c"}, "CCCD"), ({"A": "B", "B": "A"}, "AACD"), ({"D": "A", "A": "X"}, "XBCX")],
)
def test_a_merged_mode_follows_the_one_it_counts_as(merges, names):
    merged = Labels("mode", tuple("ABCD"), np.arange(4)).merged(merges)
    assert "".join(merged.names[code] for code in merged.codes) == names


def test_strength_leaves_out_what_it_is_told_to(bbs, tmp_path):
    columns = {"stress": [40, 55, 47, 61, 52, 300], "strength": [80, 95, 71, 88, 102, 20], "lot": list("AAAAAB")}
    models = ("--stress-model", "lognormal", "--strength-model", "lognormal")
    found = bbs.json("strength", written(tmp_path, **columns), *models, "--leave-out", "lot=B")
    stress, strength = (np.log(columns[side][:5]) for side in ("stress", "strength"))
    chance = stats.norm.cdf((stress.mean() - strength.mean()) / np.sqrt(stress.var() + strength.var()))
    assert found["probability_of_failure"]["estimate"] == approx(chance, rel=1e-4)


def test_one_shipment_or_one_every_period(bbs):
    command = ("forecast", FANS, *WEIBULL, "--within", 1000, "--period", 250)
    once, each, listed = (
        bbs.json(*command, "--ship", *ship)["forecast"]["1000"]
        for ship in ([50], [50, "--keep-shipping"], ["50;50;50;50"])
    )
    assert (once["at_risk"], each["at_risk"]) == (58 + 50, 58 + 200) and each == listed


def test_the_age_that_is_paid_for_and_the_age_that_is_recorded(bbs):
    command = ("forecast", FANS, *WEIBULL, "--within", 1000)
    paid, both, as_before = (
        bbs.json(*command, flag, 5000) for flag in ("--paid-until", "--recorded-until", "--warranty")
    )
    assert (paid["data"]["failures"], both["data"]["failures"]) == (12, 10) and both == as_before
    assert paid["forecast"]["1000"]["at_risk"] == both["forecast"]["1000"]["at_risk"]
    assert "ignores 2 failures" in " ".join(both["warnings"])


def test_a_pooled_answer_says_so_and_offers_the_stress(bbs):
    found = bbs.json("ask", example_path("simulated_oven_test"), *WEIBULL)
    assert "only for this mix of Temperature [°C]" in found["verdict"].split(". ")[0]
    assert '--stress "Temperature [°C]"' in found["warnings"][0]


def test_a_forecast_with_no_failure(bbs, tmp_path):
    command = ("forecast", written(tmp_path, time=[1000], status=["S"], count=[500]), "--within", 1000)
    assert "--fix weibull.shape" in bbs.refusal(*command)
    found = bbs.json(*command, "--fix", "weibull.shape=2")["forecast"]["1000"]
    # The future has 2² − 1 times the past's exposure, and (3/4)^k stays above 5% up to k = 10.
    assert (found["expected"], found["lower"], found["upper"]) == (None, 0, 10)


def test_an_mtbf_demonstration(bbs):
    found = bbs.json("plan", "--mtbf", 1000, "--confidence", 0.9, "--failures", 2, "--units", 5)
    total = 1000 * stats.chi2.ppf(0.9, 6) / 2
    assert (found["total_time"], found["test_time"]) == approx((total, total / 5))
    assert found["chance_of_passing"]["2"] == approx(stats.poisson.cdf(2, total / 2000))


def test_the_bounds_of_a_burn_in_time_are_those_of_the_mission_reliability(bbs, tmp_path):
    path = written(tmp_path, time=quantiles(0.5, 60))
    aims = ("--mission", 50, "--longest", 400, "--target", 0.9)
    shortest = bbs.json("burn-in", path, *WEIBULL, *aims)["shortest"]
    assert 0 < shortest["time_lower"] < shortest["time"] < shortest["time_upper"] < 400
    for time, side in (("time_upper", "lower"), ("time_lower", "upper")):
        asked = bbs.json("ask", path, *WEIBULL, "--question", "mission", "--period", 50, "--age", shortest[time])
        assert asked["answer"][side] == approx(0.9, abs=0.003)


def test_influence_on_the_command_line(bbs, tmp_path, qapp):
    path = written(tmp_path, time=[*quantiles(3, 14), 9900])
    found = bbs.json("fit", path, *WEIBULL, "--influence", "--report", tmp_path / "report.html")
    assert found["influence"][0].keys() == {"row", "b10_without", "displacement"} and len(found["influence"]) == 15
    assert found["influence"][0]["row"] == found["driving_row"] == 16 and "row 16" in found["warnings"][0]
    assert "influence" not in bbs.json("fit", path, *WEIBULL)

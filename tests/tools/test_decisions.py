"""Replacement, burn-in, test plans and Weibayes. Bare figures come from separate programs that use SciPy."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bbs_gui.toolkit.running import complete

from ..samples import context_of, example_path, example_project, with_analysis, written


@pytest.mark.parametrize(
    ("source", "costs", "age", "rate", "minima"),
    [
        ("weibull:2.5,1000", (1, 5), 493.04696, 0.0034620427, [493.04696]),
        ("weibull:3.2,0.4", (150, 2000), 0.14278595, 1534.7505, [0.14278595]),
        ("bbs:0.3,1000,-2", (1, 5), 984.08159, 0.002092724, [537.07769, 984.08159]),
        ("bbs:0.3,1000,-2", (1, 6), 505.35538, 0.0023239313, [505.35538, 966.8334]),
        ("weibull:0.8,1000", (1, 10), None, 0.0088261012, []),
        ("lognormal:7,0.8", (1, 5), None, 0.0033108111, [697.62596]),
        ("weibull_limited:3,500,0.4", (1, 20), None, 0, [205.68958]),
    ],
)
def test_replacement(bbs, source, costs, age, rate, minima):
    found = bbs.json("replace", source, "--planned-cost", costs[0], "--failure-cost", costs[1])
    assert found["decision"] == ("replace" if age else "never")
    assert (found["age"], found["cost_rate"]) == (age and approx(age, rel=1e-5), approx(rate, rel=1e-5))
    assert [minimum["age"] for minimum in found["minima"]] == approx(minima, rel=1e-5)


def test_a_replacement_says_what_the_data_leave_open(bbs):
    costs = ("--planned-cost", 1, "--failure-cost", 20)
    assert "turns on the choice of model" in bbs.json("replace", example_path("kevlar"), *costs)["warnings"][0]
    fans = bbs.json("replace", example_path("generator_fans"), *costs, "--models", "weibull")
    assert not fans["wear_out_established"] and "not established" in fans["verdict"]


def test_the_cost_plot_shows_every_model_in_its_legend():
    # On the fans, the Weibull's costs are four times those of the recommended lognormal.
    found = complete(
        context_of(with_analysis(example_project("generator_fans"), "replacement", planned_cost=1, failure_cost=2))
    )
    chart = found.plots[0].draw()[0]
    lowest = {series.name: series.y.min() for series in chart.series}
    assert "Weibull" in lowest and max(lowest.values()) < chart.y.high


def test_burn_in(bbs):
    aims = ("--mission", 5000, "--longest", 1000, "--target", 0.99)
    costs = ("--time-cost", 0.02, "--scrap-cost", 30, "--field-cost", 600)
    found = bbs.json("burn-in", "weibull_mixture:0.9,40,3,30000,0.04", *aims, *costs)
    times = [found[aim]["time"] for aim in ("most_reliable", "shortest", "cheapest")]
    assert times == approx([267.47758, 90.507152, 136.90188], rel=1e-4)
    assert (found["most_reliable"]["mission_reliability"], found["most_reliable"]["lost"]) == approx(
        (0.99443788, 0.039842), rel=1e-5
    )
    wearing = bbs.json("burn-in", "weibull:2,1000", *aims)
    assert (wearing["most_reliable"]["time"], wearing["shortest"]) == (0, None)


def test_a_burn_in_target_claims_no_more_than_was_computed(bbs, tmp_path):
    aims = ("--mission", 5000, "--longest", 1000, "--target", 0.99)
    # The time is 90.507, as in test_burn_in, so 90.5 would fall short.
    assert "The target of 99% is met after 90.6." in bbs("burn-in", "weibull_mixture:0.9,40,3,30000,0.04", *aims)[1]
    (data := tmp_path / "lives.csv").write_text("time\n" + "\n".join(str(9000 * k) for k in range(4, 14)))
    assert "By the fitted curve, the target" in bbs("burn-in", data, *aims, "--models", "weibull")[1]


@pytest.mark.parametrize(
    ("command", "from_data", "advice"),
    [
        (("burn-in", "--mission", 500, "--longest", 100), "Do not burn in", "Do not burn in"),
        (("replace", "--planned-cost", 1, "--failure-cost", 10), "nor that it cannot", "Do not replace"),
    ],
)
def test_advice_to_do_nothing_says_when_it_rests_on_a_fit(bbs, tmp_path, command, from_data, advice):
    # A constant failure rate rewards neither burn-in nor replacement.
    (data := tmp_path / "lives.csv").write_text("time\n120\n340\n610\n980\n1530\n2700")
    fitted = bbs(command[0], data, *command[1:], "--models", "exponential")[1]
    given = bbs(command[0], "exponential:1000", *command[1:])[1]
    assert from_data in fitted and "by the fitted curve" in fitted
    assert advice in given and "fitted curve" not in given


def test_advice_that_follows_from_the_costs_alone_does_not_cite_the_fit(bbs):
    found = bbs.json("replace", example_path("kevlar"), "--planned-cost", 2, "--failure-cost", 2, "--models", "weibull")
    assert "since a failure costs no more than a planned replacement" in found["verdict"]


@pytest.mark.parametrize("failures", [0, 1, 5])
def test_a_plan_has_the_fewest_units_that_reach_the_confidence(bbs, failures):
    test = ("--mission", 100, "--test-time", 48, "--shape", 1.5, "--failures", failures)
    found = bbs.json("plan", "--reliability", 0.9, "--confidence", 0.95, *test)
    reached = stats.binom.sf(failures, [found["units"] - 1, found["units"]], 1 - 0.9 ** (0.48**1.5))
    assert reached[0] < 0.95 <= reached[1] == approx(found["confidence_reached"])


def test_a_plan_solves_for_the_time_or_the_reliability(bbs):
    # Minitab Support, "Example of Demonstration Test Plan".
    bearings = ("--reliability", np.exp(-1), "--mission", 1000, "--shape", 1.3, "--units", 3)
    assert bbs.json("plan", *bearings, "--confidence", 0.95)["test_time"] == approx(998.906, abs=1e-3)
    shown = bbs.json("plan", "--units", 30, "--failures", 1, "--confidence", 0.95)["reliability"]
    assert shown == approx(stats.beta.ppf(0.05, 29, 2))


def test_weibayes_with_no_failure(bbs, tmp_path):
    ages = np.array([500, 900, 1400, 2000])
    path = written(tmp_path, time=ages, status="SSSS")
    assert "--fix weibull.shape" in bbs.refusal("fit", path)
    found = bbs.json("fit", path, "--fix", "weibull.shape=2", "--sides", "lower")
    weibull = next(fit for fit in found["fits"] if fit["model"] == "weibull")
    scale = np.sqrt(2 * (ages**2).sum() / stats.chi2.ppf(0.95, 2))
    assert weibull["status"] == "bound_only"
    b10 = found["answer"]["b_life"]["10"]
    assert (b10["estimate"], b10["lower"], b10["upper"]) == (None, approx(scale * np.sqrt(-np.log(0.9))), None)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("replace", "weibull:2,1", "--planned-cost=-1", "--failure-cost", 5), "Planned"),
        (("burn-in", "weibull:2,1", "--mission", 0, "--longest", 5), "Mission"),
        (("plan", "--reliability", 90), "--reliability"),
        (("plan", "--reliability", 0.9, "--mission", 10, "--test-time", 20), "shape"),
    ],
)
def test_bad_choices(bbs, arguments, cause):
    assert cause in bbs.refusal(*arguments)

"""Plans of accelerated tests. Expected values are from algebra, or as ReliaSoft prints them."""

import csv
import math

import numpy as np
import pytest
from scipy import special

from bbs_engine import BBS, LifeData, PlanningValues, Stress, fit, plan_stresses
from bbs_engine.fitting.sloped import fit_alike

from ..samples import example_path

BOND = (
    *("plan-stress", "--shape", 1.667, "--stress", "temp:arrhenius:C", "--use", "temp=50", "--highest", "temp=120"),
    *("--test-time", 183, "--fails", "120=0.9"),
)
TWO_GUESSES = (*BOND, "--fails", "50=0.001")


def test_the_optimum_for_the_adhesive_bond_is_the_printed_one(bbs):
    levels = bbs.json(*TWO_GUESSES, "--units", 300, "--replicates", 0)["plans"]["optimum"]["levels"]
    assert [(round(level["stress"], 2), level["units"]) for level in levels] == [(94.65, 212), (120, 88)]


def test_without_censoring_a_lognormal_plan_has_the_error_of_a_normal_regression():
    values = PlanningValues.typed("lognormal", Stress("load", "linear", use="0", slope=-0.1), 1e9, {0: 1 - 1e-12}, 0.5)
    plan = plan_stresses(values, highest=10, test_time=1e9, levels={4: 30, 10: 10}).plans["given"]
    loads = np.repeat([4, 10], [30, 10])
    variance = 0.25 * (1 + loads.mean() ** 2 / loads.var() + special.ndtri(0.1) ** 2 / 2) / 40
    assert plan.se_log == pytest.approx(math.sqrt(variance), rel=1e-5)


def test_a_slope_can_stand_for_the_second_guess(bbs):
    guessed = bbs.json(*TWO_GUESSES, "--units", 60, "--replicates", 0)
    sloped = bbs.json(*BOND, "--slope", f"temp={guessed['slope']}", "--units", 60, "--replicates", 0)
    assert sloped["life_in_use"] == pytest.approx(guessed["life_in_use"])


def test_the_units_found_for_a_precision_are_the_fewest_that_give_it(bbs):
    plan = bbs.json(*TWO_GUESSES, "--precision", 2, "--replicates", 0)["plans"]["compromise"]
    fewer = bbs.json(*TWO_GUESSES, "--units", plan["units"] - 1, "--replicates", 0)["plans"]["compromise"]
    assert plan["precision"] <= 2 < fewer["precision"] and plan["units_needed"] == plan["units"]


def test_a_small_plan_counts_the_tests_that_give_no_estimate(bbs):
    """With two levels, that is the chance that either has no failure."""
    result = bbs.json(*TWO_GUESSES, "--units", 12, "--replicates", 400)
    optimum = result["plans"]["optimum"]
    chance = 1 - math.prod(1 - level["chance_of_no_failure"] for level in optimum["levels"])
    assert optimum["simulated"]["no_estimate"] == pytest.approx(chance, abs=0.06)
    assert any("gives no estimate" in text for text in result["warnings"])


def test_tests_fitted_together_reach_the_maxima_of_those_fitted_alone():
    levels, rng = np.repeat([0, 1, 2], 30), np.random.default_rng(3)
    lives = BBS(0.3, 100, -4).rvs((3, 90), rng) * np.exp(-levels)
    design = LifeData.from_times(lives[0]).with_covariates(levels, np.arange(3.0)[:, None], -np.arange(3.0)).covariates
    tests = [LifeData(np.minimum(t, 120), np.where(t < 120, t, np.inf), t**0, 0 * t, levels, design) for t in lives]
    with np.errstate(all="ignore"):
        together = fit_alike(tests, BBS, np.zeros(1))
    assert [each.loglik for each in together] == pytest.approx([fit(test, "bbs").loglik for test in tests])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_sheet_opens_with_no_question_and_is_never_overwritten(bbs, tmp_path, suffix):
    options = (*TWO_GUESSES, "--units", 30, "--replicates", 0, "--test-sheet", sheet := tmp_path / f"sheet{suffix}")
    bbs.json(*options)
    assert "may have been filled in" in bbs.refusal(*options)
    if suffix == ".xlsx":
        reading = bbs.json("read", sheet)
        assert reading["reading"]["columns"] == {"time": "Time", "status": "Status"} and reading["data"]["units"] == 30
        return
    header, *rows = csv.reader(sheet.read_text(encoding="utf-8-sig").splitlines())
    filled = [[*row[:2], 20 + 5 * place, "Failed"] if place % 2 else row for place, row in enumerate(rows)]
    sheet.write_text("\n".join(",".join(map(str, row)) for row in [header, *filled]), encoding="utf-8")
    result = bbs.json("stress", sheet, "--stress", "temp", "--use", "temp=50", "--models", "weibull")
    assert result["reading"]["doubts"] == [] and result["data"]["failures"] == 15


def test_planning_values_come_from_an_earlier_analysis(bbs, tmp_path):
    name, project = "Temperature [°C]", tmp_path / "work.bbs"
    options = ("--stress", name, "--use", f"{name}=55", "--models", "weibull", "--add-to", project, "--name", "Oven")
    earlier = bbs.json("stress", example_path("simulated_oven_test"), *options)["fits"][0]
    limits = ("--highest", 125, "--test-time", 3000, "--units", 50, "--replicates", 0)
    plan = bbs.json("plan-stress", project, "--life-from", "Oven", *limits)
    assert plan["life_in_use"] == pytest.approx(earlier["b_life"]["10"]["estimate"])
    assert plan["slope"] == pytest.approx(earlier["slopes"][name]["estimate"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--units", 30), "at two stresses"),
        (("--fails", "50=0.99", "--units", 30), "does not shorten life"),
        (("--fails", "50=0.001"), "number of units"),
        (("--fails", "50=0.001", "--levels", "100=30"), "two or more levels"),
        (("--fails", "50=0.001", "--precision", 0.5), "above 1"),
        (("--fails", "50=0.001", "--units", 30, "--model", "bbs"), "--delta"),
    ],
)
def test_a_plan_that_cannot_be_made_says_why(bbs, options, message):
    assert message in bbs.refusal(*BOND, *options)

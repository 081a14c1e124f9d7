import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import constants, stats

from bbs_engine import BBS

from ..independent import maximum, scaled_loglik
from ..samples import example_columns, written

PER_VOLT = constants.e / constants.k
FRAME, TIMES, FAILED = example_columns("simulated_oven_test")
CELSIUS = FRAME["Temperature [°C]"].to_numpy(float)
ARRHENIUS = ("--stress", "T:arrhenius:C", "--use", "T=55", "--models", "weibull")


def oven(folder, rows=slice(None), failed=FAILED, **stresses):
    columns = {"time": TIMES, "status": np.where(failed, "F", "S"), "T": CELSIUS, **stresses}
    return written(folder, **{name: np.asarray(cells)[rows] for name, cells in columns.items()})


def relative_lives(energy, celsius=CELSIUS):
    return np.exp(energy * PER_VOLT * (1 / (celsius + 273.15) - 1 / 328.15))


def test_a_weibull_arrhenius_fit_and_its_bound_match_scipy(bbs, tmp_path):
    def loglik(energy, shape, log_b10):
        return scaled_loglik(
            "weibull", TIMES, FAILED, relative_lives(energy), shape, np.exp(log_b10) / (-np.log(0.9)) ** (1 / shape)
        )

    (energy, shape, log_b10), best = maximum(lambda x: loglik(*x), [0.6, 2, 9])
    found = bbs.json("stress", oven(tmp_path), *ARRHENIUS, "--bounds", "lr")
    (fit,), b10 = found["fits"], found["answer"]["b_life"]["10"]
    assert (fit["loglik"], fit["slopes"]["T"]["estimate"], b10["estimate"]) == approx(
        (best, energy, np.exp(log_b10)), rel=1e-5
    )
    at_bound = maximum(lambda x: loglik(*x, np.log(b10["lower"])), [energy, shape])[1]
    assert 2 * (best - at_bound) == approx(stats.chi2.ppf(0.95, 1), abs=2e-3)
    factors = [level["acceleration"]["estimate"] for level in fit["levels"]]
    assert factors == approx(1 / relative_lives(energy, np.unique(CELSIUS)), rel=1e-4)


@pytest.mark.parametrize(("unit", "scale", "zero"), [("K", 1, 273.15), ("F", 1.8, 32)])
def test_the_unit_of_temperature_changes_nothing(bbs, tmp_path, unit, scale, zero):
    in_celsius = bbs.json("stress", oven(tmp_path), *ARRHENIUS)["answer"]["b_life"]["10"]
    options = ("--stress", f"T:arrhenius:{unit}", "--use", f"T={55 * scale + zero}", "--models", "weibull")
    found = bbs.json("stress", oven(tmp_path, T=CELSIUS * scale + zero), *options)
    assert found["answer"]["b_life"]["10"] == approx(in_celsius, rel=1e-4)


def test_bbs_regression_is_found_when_it_is_true(bbs, tmp_path):
    volts = np.resize([10.0, 20.0, 40.0], 150)
    lives = BBS(0.3, 1e5, -3).rvs(150, 4) * volts**-2
    found = bbs.json(
        "stress",
        written(tmp_path, time=lives, V=volts),
        "--stress",
        "V:power",
        "--use",
        "V=5",
        "--models",
        "bbs,weibull,lognormal",
    )
    start = [-2, 0.3, np.log(1e5), -3]
    best = maximum(lambda x: scaled_loglik("bbs", lives, True, volts ** x[0], x[1], np.exp(x[2]), x[3]), start)
    assert found["recommended"] == "bbs"
    assert (found["fits"][0]["slopes"]["V"]["estimate"], found["fits"][0]["loglik"]) == approx(
        (best[0][0], best[1]), abs=1e-4
    )


def test_a_held_slope_lets_one_level_be_used(bbs, tmp_path):
    path = oven(tmp_path, CELSIUS == 125)
    plain = bbs.json("fit", path, "--models", "weibull")["answer"]["b_life"]["10"]
    held = bbs.json("stress", path, *ARRHENIUS, "--slope", "T=0.7")["answer"]["b_life"]["10"]
    assert held["lower"] == approx(plain["lower"] / relative_lives(0.7, 125), rel=1e-4)


def test_the_highest_stress_just_meets_the_requirement(bbs, tmp_path):
    found = bbs.json("stress", oven(tmp_path), *ARRHENIUS, "--require", "B10=6000@0.9")
    assert found["requirement"]["outcome"] == "shown"
    there = ("--use", f"T={found['highest_stress']}", "--confidence", 0.9, "--sides", "lower")
    assert bbs.json("stress", oven(tmp_path), *ARRHENIUS, *there)["answer"]["b_life"]["10"]["lower"] == approx(
        6000, rel=0.01
    )


def test_a_level_with_another_mechanism_is_named(bbs, tmp_path):
    celsius = np.resize([70.0, 85.0, 100.0, 115.0, 140.0], 100)
    lives = (
        5e4 * np.random.default_rng(1).weibull(3, 100) * relative_lives(0.7, celsius) / np.where(celsius == 140, 8, 1)
    )
    path = written(tmp_path, time=lives, T=celsius)
    found = bbs.json("stress", path, *ARRHENIUS)
    assert found["fits"][0]["tests"]["lack_of_fit"]["p_value"] < 1e-6
    assert any("140" in warning and "--without-level" in warning for warning in found["warnings"])


def test_a_slope_that_the_data_cannot_give_gets_a_reason_and_no_number(bbs, tmp_path):
    for stresses, more, reason in (
        ({"failed": FAILED & (CELSIUS == 125)}, (), "level"),
        ({"V": 1 / (CELSIUS + 273.15)}, ("--stress", "V:linear", "--use", "V=1"), "together"),
    ):
        found = bbs.json("stress", oven(tmp_path, **stresses), *ARRHENIUS, *more)
        assert found["recommended"] is None and found["fits"][0]["status"] != "ok"
        assert reason in found["fits"][0]["message"]


@pytest.mark.parametrize(
    ("cell", "relation", "cause"),
    [
        ("0", "power", "Row 2"),
        ("-300", "arrhenius:C", "absolute zero"),
        ("", "linear", "Row 2"),
        ("85", "arrhenius", "°C, K or °F"),
    ],
)
def test_a_stress_that_cannot_be_is_refused(bbs, tmp_path, cell, relation, cause):
    assert cause in bbs.refusal(
        "stress", oven(tmp_path, T=[cell, *CELSIUS[1:]]), "--stress", f"T:{relation}", "--use", "T=55"
    )


def test_the_calculator_at_a_stress_matches_scipy(bbs, tmp_path):
    (energy, shape, log_scale), _ = maximum(
        lambda x: scaled_loglik("weibull", TIMES, FAILED, relative_lives(x[0]), x[1], np.exp(x[2])), [0.6, 2, 10]
    )
    life = stats.weibull_min(shape, scale=np.exp(log_scale) * relative_lives(energy, 70.0))
    at_70 = ("ask", oven(tmp_path), "--stress", "T:arrhenius:C", "--use", "T=70", "--models", "weibull")
    found = bbs.json(*at_70, "--question", "mission", "--age", 5000, "--period", 2000)
    assert (found["use"], found["answer"]["estimate"]) == ({"T": 70}, approx(life.sf(7000) / life.sf(5000), rel=1e-5))
    assert bbs.json(*at_70, "--question", "mean")["answer"]["estimate"] == approx(life.mean(), rel=1e-5)


@pytest.mark.parametrize(
    "command",
    [
        ("ask",),
        ("replace", "--planned-cost", 1, "--failure-cost", 10),
        ("burn-in", "--mission", 500, "--longest", 100),
        ("forecast", "--within", 500),
    ],
)
def test_an_answer_that_pools_the_levels_says_so(bbs, tmp_path, command):
    def pooling(celsius):
        data = written(tmp_path, time=TIMES, status=np.where(FAILED, "F", "S"), Temperature=celsius)
        warnings = bbs.json(command[0], data, *command[1:], "--models", "weibull")["warnings"]
        return [text for text in warnings if "pools them all" in text]

    assert pooling(CELSIUS)[0].startswith("Life differs by Temperature")
    assert not pooling(np.random.default_rng(1).permutation(CELSIUS))


@pytest.mark.parametrize("options", [(), ("--without-level", "150 °C")])
@pytest.mark.parametrize("command", ["stress", "ask"])
def test_a_stress_that_was_left_out_is_named_until_it_is_added(bbs, tmp_path, command, options):
    """Life falls to a quarter at the higher voltage. Each temperature has its own oven, and the lots are alike."""
    rng, places = np.random.default_rng(3), np.arange(60)
    celsius, volts = 110 + 20 * (places % 3), 100 * (1 + places % 2)
    hours = rng.weibull(3, 60) * np.exp(0.5 * PER_VOLT / (celsius + 273.15)) / volts**2 * 10
    frame = pd.DataFrame({"Hours": hours, "Temperature": celsius, "Volts": volts, "Oven": places % 3})
    frame.assign(Lot=rng.choice(["X", "Y"], 60)).to_csv(path := tmp_path / "test.csv", index=False)
    asked = (command, path, "--stress", "Temperature:arrhenius:C", "--use", "Temperature=55", "--models", "weibull")
    asked += ("--b-life", 10)
    pooled = bbs.json(*asked, *options)
    assert "but only for this mix of Volts, on which" in pooled["verdict"]
    assert any('--stress "Volts"' in warning for warning in pooled["warnings"])
    assert "this mix" not in bbs.json(*asked, "--stress", "Volts", "--use", "Volts=50")["verdict"]

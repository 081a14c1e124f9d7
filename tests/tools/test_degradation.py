"""Degradation. Expected values are from algebra, or from SciPy's densities and optimiser."""

import re

import numpy as np
import pytest
from scipy import optimize, special, stats

from bbs_engine import Confidence, InputError, Quantity, Settings, Stress
from bbs_engine.data.readings import Readings
from bbs_engine.degradation.analysis import fit_readings

from ..samples import example_path

LEDS = example_path("simulated_light_output")
AT_55 = ("--threshold", 70, "--stress", "Temperature", "--use", "Temperature=55")
TIMES, B10 = np.array([0.0, 1, 2, 3, 4]), Quantity("b_life", 10)


def lines(items=12, seed=1, noise=0.2):
    rng = np.random.default_rng(seed)
    return (
        1 + rng.normal(0, 0.3, (items, 1)) + rng.normal(1, 0.2, (items, 1)) * TIMES + rng.normal(0, noise, (items, 5))
    )


@pytest.fixture
def file(tmp_path):
    def write(values, is_wide=False, times=TIMES):
        if is_wide:
            rows = [["Hours", *(f"Pump {i}" for i in range(len(values)))], *zip(times, *values.round(4), strict=True)]
        else:
            cells = (
                (f"Pump {i}", t, v) for i, row in enumerate(values.round(4)) for t, v in zip(times, row, strict=True)
            )
            rows = [["Pump", "Hours", "Wear"], *cells]
        (path := tmp_path / f"wear{is_wide}.csv").write_text(
            "\n".join(",".join(map(str, row)) for row in rows).replace("nan", "")
        )
        return path

    return write


def mixed_loglik(readings, speeds, intercept, rate, intercept_sd, rate_sd, correlation, noise_sd, logs=False):
    covariance = np.outer([intercept_sd, rate_sd], [intercept_sd, rate_sd]) * [[1, correlation], [correlation, 1]]
    total = 0.0
    for item, speed in enumerate(speeds):
        times, y = readings.times[readings.owners == item] * speed, readings.values[readings.owners == item]
        z = np.column_stack([times**0, np.log(times) if logs else times])
        spread = z @ covariance @ z.T + noise_sd**2 * np.eye(len(y))
        total += stats.multivariate_normal.logpdf(np.log(y) if logs else y, z @ [intercept, rate], spread)
    return total


@pytest.mark.parametrize("path", ["linear", "power"])
def test_the_mixed_fit_is_the_maximum_of_the_multivariate_normal_likelihood(path):
    """With missing readings, an item that was read once, and a stress."""
    volts = np.tile([1.5, 2, 3], 4)
    whole = Readings.of_grid(TIMES + 1, 2 + lines() * volts[:, None])
    readings = whole.select(np.setdiff1d(np.arange(60), [0, 1, 2, 3, 7, 23, 41]))
    stress = {"stresses": [Stress("v", "power", use="1")], "columns": {"v": volts[readings.owners]}}
    result = fit_readings(readings, 30, path, **stress)
    point = np.array([*(each.value for each in result.parameters.values()), result.slopes["v"].value])

    def loglik(values):
        return mixed_loglik(readings, volts ** -values[-1], *values[:-1], logs=path == "power")

    assert result.fit.loglik == pytest.approx(loglik(point), abs=1e-3)
    assert all(
        loglik(point * (1 + step)) < result.fit.loglik + 1e-3 for step in np.vstack([np.eye(7), -np.eye(7)]) * 0.01
    )


def test_a_bound_of_the_mixed_model_is_where_the_profile_likelihood_is_cut():
    readings = Readings.of_grid(TIMES, lines(items=8))
    result = fit_readings(readings, 10, settings=Settings(confidence=Confidence(0.95, "lr")))
    (b10,), (_, rate, first, second, correlation, noise) = (
        result.answer([B10]),
        (e.value for e in result.parameters.values()),
    )
    designs, values = np.column_stack([TIMES**0, TIMES]), readings.values.reshape(8, 5)

    def loss(free, life):
        factor = np.array([[free[1], 0], [free[2], free[3]]])
        intercept = 10 - free[0] * life + special.ndtri(0.1) * np.linalg.norm([1, life] @ factor)
        spread = designs @ factor @ factor.T @ designs.T + np.exp(2 * free[4]) * np.eye(5)
        return -stats.multivariate_normal.logpdf(values, designs @ [intercept, free[0]], spread).sum()

    start = [rate, first, second * correlation, second, np.log(noise)]
    for life in (b10.lower, b10.upper):
        drop = result.fit.loglik + optimize.minimize(loss, start, (life,)).fun
        assert drop == pytest.approx(stats.chi2.ppf(0.95, 1) / 2, abs=0.02)
    (default,) = fit_readings(readings, 10).answer([B10])
    assert default.lower < b10.lower and default.upper > b10.upper
    (reliability,) = result.answer([Quantity("reliability", b10.lower)])
    assert reliability.lower == pytest.approx(0.9, abs=1e-3)


def test_a_wiener_process_has_its_closed_form_and_the_inverse_gaussian_life():
    values = -lines()
    result, rises = fit_readings(Readings.of_grid(TIMES, values), -10, approach="wiener"), -np.diff(values)
    rate, diffusion, distance = rises.mean(), rises.std(), values[:, 0].mean() + 10
    assert [each.value for each in result.parameters.values()] == pytest.approx([rate, diffusion], rel=1e-5)
    shape = (distance / diffusion) ** 2
    assert result.answer([B10])[0].value == pytest.approx(
        stats.invgauss.ppf(0.1, distance / rate / shape, scale=shape), rel=1e-5
    )
    assert list(result.as_bs.params.values()) == pytest.approx(
        [diffusion / np.sqrt(rate * distance), distance / rate], rel=1e-5
    )


def test_a_gamma_process_is_a_gamma_fit_of_its_increments():
    rises = np.random.default_rng(1).gamma(3, 0.3, (10, 4))
    result = fit_readings(Readings.of_grid(TIMES[1:], rises.cumsum(axis=1)), 8, approach="gamma", start=0)
    shape, _, scale = stats.gamma.fit(rises.ravel(), floc=0)
    assert [each.value for each in result.parameters.values()] == pytest.approx([shape, scale], rel=1e-4)
    assert result.life.cdf(7) == pytest.approx(stats.gamma.sf(8, 7 * shape, scale=scale), rel=1e-3)


def test_a_destructive_test_is_a_normal_regression(bbs, tmp_path):
    times = np.repeat([1.0, 5, 10, 20], 5)
    strengths = np.exp(3 - 0.03 * times + np.random.default_rng(1).normal(0, 0.1, 20))
    (path := tmp_path / "bonds.csv").write_text(
        "Weeks,Strength\n" + "\n".join(f"{t},{s}" for t, s in zip(times, strengths, strict=True))
    )
    result, (rate, intercept) = (
        bbs.json("degradation", path, "--threshold", 5, "--path", "exponential"),
        np.polyfit(times, np.log(strengths), 1),
    )
    sd = np.std(np.log(strengths) - rate * times)
    assert result["approach"] == "destructive" and result["direction"] == -1
    assert result["answer"]["b_life"]["10"]["estimate"] == pytest.approx(
        (np.log(5) - intercept - special.ndtri(0.1) * sd) / rate, rel=1e-4
    )


def test_pseudo_times_are_where_each_line_crosses_and_a_line_that_never_does_is_suspended(bbs, file):
    values = lines()
    values[3] = values[3, ::-1]
    result = bbs.json("degradation", file(values), "--threshold", 10, "--approach", "pseudo", "--models", "lognormal")
    rate, intercept = np.polyfit(TIMES, values[0].round(4), 1)
    assert result["items"][0]["pseudo_time"] == pytest.approx((10 - intercept) / rate)
    assert any('"Pump 3"' in text and "suspended" in text for text in result["warnings"])


def test_long_and_wide_forms_agree_and_are_recognised(bbs, file):
    values = lines()
    values[2, 3] = np.nan
    long, wide = (bbs.json("degradation", file(values, is_wide), "--threshold", 10) for is_wide in (False, True))
    assert (
        long["fits"] == wide["fits"]
        and long["items"] == wide["items"]
        and long["data"] == {"items": 12, "readings": 59}
    )
    assert [bbs.json("read", file(values, is_wide))["kind"] for is_wide in (False, True)] == ["degradation"] * 2


@pytest.mark.parametrize("is_wide", [False, True])
def test_readings_given_to_the_life_analysis_lead_here(bbs, file, is_wide):
    assert "bbs degradation" in bbs.refusal("fit", file(lines(), is_wide))
    uneven = file(lines(), is_wide, np.array([1, 2, 4, 7, 12]))
    assert "bbs degradation" in bbs.json("fit", uneven, "--models", "weibull")["reading"]["doubts"][0]["message"]


def test_a_wrong_path_is_warned_of_and_proves_no_requirement(bbs, file):
    options = ("degradation", file(np.exp(lines(noise=0.05) / 2)), "--threshold", 50, "--require", "B10=1")
    wrong, right = bbs.json(*options), bbs.json(*options, "--path", "exponential")
    assert "--path exponential" in wrong["warnings"][0] and wrong["requirement"]["outcome"] == "not_shown"
    assert right["requirement"]["outcome"] == "shown" and "This extrapolates" in right["verdict"]


def test_a_process_warns_of_unequal_rates(bbs, file):
    result = bbs.json("degradation", file(lines(noise=0.02)), "--threshold", 10, "--approach", "wiener")
    expected = stats.f_oneway(*np.diff(lines(noise=0.02).round(4)))
    assert result["tests"]["equal_rates"]["statistic"] == pytest.approx(expected.statistic)
    assert any("--approach mixed" in text for text in result["warnings"])


def test_exact_lines_get_an_answer_and_lines_that_lead_away_do_not():
    rates = np.random.default_rng(1).normal(1, 0.2, 10)
    (b10,) = fit_readings(Readings.of_grid(TIMES, rates[:, None] * TIMES), 10).answer([B10])
    assert b10.lower < b10.value == pytest.approx(10 / (rates.mean() - special.ndtri(0.1) * rates.std()), rel=1e-3)
    with pytest.raises(InputError, match="fall, away from the threshold"):
        fit_readings(Readings.of_grid(TIMES, -lines()), 10)


def test_the_life_feeds_the_other_tools(bbs, tmp_path):
    own = bbs.json(
        "degradation", LEDS, *AT_55, "--at", 40_000, "--add-to", project := tmp_path / "work.bbs", "--name", "LEDs"
    )
    asked = bbs.json("ask", project, "--life-from", "LEDs", "--at-time", 40_000)
    assert asked["answer"] == pytest.approx(own["answer"]["reliability"]["40000"], rel=1e-3)
    advice = bbs.json("replace", project, "--life-from", "LEDs", "--planned-cost", 1, "--failure-cost", 10)["verdict"]
    assert "Replace at" in advice and "taken as known" in advice


@pytest.mark.parametrize(
    ("cell", "options", "message"),
    [
        (-1, ("--path", "exponential"), "Row 9: the reading -1 is not above 0"),
        (0.1, ("--approach", "gamma"), "Row 9: the reading is no nearer"),
        (3, ("--path", "power", "--start", 1), "no value at time 0"),
        (3, ("--path", "power", "--approach", "wiener"), "takes no power path"),
        (3, ("--stress", "Wear", "--use", "Wear=1"), "Each item must stay at one stress"),
    ],
)
def test_what_cannot_be_analysed_says_why(bbs, file, cell, options, message):
    values = lines(noise=0.05)
    values[1, 2] = cell
    assert message in bbs.refusal("degradation", file(values), "--threshold", 10, *options)


def _heated(tmp_path, is_destructive=False):
    """Wear that is twice as fast for each 20 °C. Each temperature has its own oven, and the lots are alike."""
    rng, rows = np.random.default_rng(2), ["Pump,Weeks,Wear,Temperature [°C],Oven,Lot"]
    for item in range(90 if is_destructive else 18):
        level, rate = item % 3, rng.normal(1, 0.1)
        for time in [1 + item % 5] if is_destructive else TIMES:
            wear = 1 + 2**level * rate * time + rng.normal(0, 0.2)
            rows.append(f"P{item},{time},{wear:.3f},{60 + 20 * level},{'ABC'[level]},{'XY'[item % 2]}")
    (path := tmp_path / "heated.csv").write_text("\n".join(rows), encoding="utf-8")
    return path


@pytest.mark.parametrize("approach", ["mixed", "pseudo", "wiener", "destructive"])
def test_an_answer_that_pools_stresses_says_so_until_one_is_chosen(bbs, tmp_path, approach):
    path = _heated(tmp_path, approach == "destructive")
    options = ("degradation", path, "--threshold", 30, "--approach", approach, "--models", "lognormal")
    pooled = bbs.json(*options)
    assert "only for this mix of" in pooled["verdict"] and "Lot" not in pooled["verdict"]
    assert any('--stress "Temperature [°C]"' in warning for warning in pooled["warnings"])
    in_use = bbs.json(*options, "--stress", "Temperature [°C]", "--use", "Temperature [°C]=40")
    assert "this mix" not in in_use["verdict"]


@pytest.mark.parametrize("is_wide", [False, True])
@pytest.mark.parametrize("unit", ["%", " mm"])
def test_readings_may_be_written_with_one_unit(bbs, file, is_wide, unit):
    path = file(lines(), is_wide)
    plain, text = bbs.json("degradation", path, "--threshold", 10), path.read_text()
    path.write_text(text := re.sub(r"(\.\d{2,})\b", rf"\1{unit}", text))
    assert bbs.json("degradation", path, "--threshold", 10)["fits"] == plain["fits"]
    assert bbs.json("read", path)["kind"] == "degradation"
    path.write_text(text.replace(unit, " µm", 1))
    assert f"is not in {unit.strip()}, as the others are" in bbs.refusal("degradation", path, "--threshold", 10)


def test_dated_readings_age_from_the_date_in_service_or_from_the_first(bbs, file, tmp_path):
    def dated(item, day):
        return np.datetime64("2024-01-13") + 7 * item + int(day)

    values, days = lines().round(4), 30 * TIMES
    rows = [f"P{i},{dated(i, t)},{v},{dated(i, -100)}" for i in range(12) for t, v in zip(days, values[i], strict=True)]
    (path := tmp_path / "dated.csv").write_text("\n".join(["Pump,Inspected,Wear,Installed", *rows]))
    assert bbs.json("read", path)["kind"] == "degradation"
    for options, offset in (((), 100), (("--started", "none"), 0)):
        result = bbs.json("degradation", path, "--threshold", 10, *options)
        assert result["fits"] == bbs.json("degradation", file(values, times=days + offset), "--threshold", 10)["fits"]
        assert result["unit"] == "days"
    assert "since each item's first date" in result["notes"][0]
    assert "drops a first date" in bbs.refusal("degradation", path, "--threshold", 10, *options, "--where", "Wear > 2")
    assert bbs.json("degradation", path, "--threshold", 10, *options, "--where", "Pump != P1")["data"]["items"] == 11
    without_first = bbs.json("degradation", path, "--threshold", 10, *options, "--leave-out-row", 2)
    assert without_first["items"][0]["intercept"] == pytest.approx(np.polyfit(days[1:], values[0, 1:], 1)[1])


def test_a_reading_is_not_taken_for_the_times_of_a_column_for_each_item(bbs, tmp_path):
    strengths = np.random.default_rng(1).normal(9, 1, 30) - np.arange(30) % 5
    rows = (f"{50 + 10 * (i % 2)},{20 + 30 * (i % 3)},{1 + i % 5},{s}" for i, s in enumerate(strengths))
    (path := tmp_path / "bonds.csv").write_text("\n".join(["celsius,rh,days,pounds", *rows]))
    assert bbs.json("degradation", path, "--threshold", 2)["approach"] == "destructive"


def test_dated_readings_taken_for_lives_lead_here(bbs, tmp_path):
    rows = (f"L{i},202{k}-03-14,{12 - v:.2f}" for i, row in enumerate(lines()) for k, v in enumerate(row))
    (path := tmp_path / "pipes.csv").write_text("\n".join(["Pipe,Inspected,Wall thickness", *rows]))
    assert "bbs degradation" in bbs.json("fit", path, "--models", "weibull")["reading"]["doubts"][0]["message"]

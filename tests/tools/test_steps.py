"""Stress that changes. Expected values are from algebra, or from SciPy's integrals and optimiser."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import bbs_engine as bbs_api
from bbs_engine import Quantity, Settings, Stress, analyze_stresses, read_profiles
from bbs_engine.fitting.likelihood import Likelihood
from bbs_engine.fitting.sample import Sample

from ..samples import example_path

STEPS, PROFILES = example_path("simulated_steps"), example_path("simulated_step_profiles")
VOLTS = ("--stress", "Voltage:power", "--models", "weibull")
WEIBULL = Settings(models=("weibull",))


@pytest.fixture
def files(tmp_path):
    def write(data, profiles):
        (tmp_path / "data.csv").write_text(data.replace(" / ", "\n"))
        (tmp_path / "profiles.csv").write_text(profiles.replace(" / ", "\n"))
        return tmp_path / "data.csv", "--profiles", tmp_path / "profiles.csv"

    return write


def mixed_test(files):
    """A ramp from zero with a hold, and steps, at two temperatures, with every kind of censoring and entry ages."""
    rng, rows = np.random.default_rng(4), []
    for place in range(40):
        time = round(rng.uniform(30, 190), 1)
        ends = [(time, time), (time, time), (time, ""), (time - 20, time), (0, time)][place % 5]
        rows.append((*ends, 5 * (place % 5 < 3 and place % 3 == 0), "AB"[place % 2], 60 + 30 * (place % 4 > 1)))
    text = "lower,upper,entry,profile,temp / " + " / ".join(",".join(map(str, row)) for row in rows)
    paths = files(text, "profile,start,end,volts,volts_end / A,0,100,0,4 / A,100,200,4, / B,0,50,2, / B,50,200,3,")
    return rows, bbs_api.read(paths[0]), read_profiles(paths[2])


STRESSES = [Stress("volts", "power", use="1"), Stress("temp", "arrhenius", "C", "40")]


@pytest.mark.parametrize("model", ["weibull", "bs"])
def test_the_likelihood_is_that_of_cumulative_exposure(files, model):
    rows, data, profiles = mixed_test(files)
    result = analyze_stresses(data, STRESSES, Settings(models=(model,)), profiles=profiles, profile="profile")
    fit = result.best
    (n, energy), (shape, scale) = (slope.value for slope in result.signed_slopes.values()), fit.params.values()
    law = (stats.weibull_min if model == "weibull" else stats.fatiguelife)(shape, scale=scale)
    total = 0.0
    for lower, upper, entry, name, temp in rows:

        def rate(t, name=name, temp=temp):
            volts = min(0.04 * t, 4) if name == "A" else 2 + (t > 50)
            return volts**-n * np.exp(energy / 8.617333262e-5 * (1 / 313.15 - 1 / (273.15 + temp)))

        def age(t, rate=rate):
            return integrate.quad(rate, 0, t, points=[p for p in (50, 100) if p < t] or None)[0] if t else 0.0

        if lower == upper:
            total += law.logpdf(age(lower)) + np.log(rate(lower))
        else:
            total += np.log(law.sf(age(lower)) - (law.sf(age(upper)) if upper else 0))
        total -= law.logsf(age(entry))
    assert fit.loglik == pytest.approx(total, abs=1e-4)


def test_the_derivatives_of_the_likelihood_agree_with_differences(files):
    _, data, profiles = mixed_test(files)
    lives = analyze_stresses(data, STRESSES, WEIBULL, profiles=profiles, profile="profile").design.data
    likelihood, task = Likelihood.of(bbs_api.BBS, [Sample.of(lives)], [{}]), np.zeros(1, int)
    point = np.array([1.0, 1.2, 0.4, -0.8, 0.3])
    _, gradient, hessian = likelihood.derivatives(point[None], task)
    assert gradient[0] == pytest.approx(
        optimize.approx_fprime(point, lambda p: likelihood.values(p[None], task)[0]), rel=1e-4, abs=1e-4
    )
    by_differences = optimize.approx_fprime(point, lambda p: likelihood.derivatives(p[None], task)[1][0])
    assert hessian[0] == pytest.approx(by_differences, rel=1e-4, abs=1e-3)


def test_constant_profiles_give_the_constant_stress_fit(bbs, files):
    rows = " / ".join(f"{t},{v},p{v}" for v, times in ((2, (90, 140, 200)), (3, (20, 31, 55, 60))) for t in times)
    paths = files(f"time,v,profile / {rows}", "profile,end,volts / p2,100,2 / p2,300,2 / p3,300,3")
    plain = bbs.json("stress", paths[0], "--stress", "v:power", "--use", "v=1")
    profiled = bbs.json("stress", *paths, "--stress", "volts:power", "--use", "volts=1")
    assert profiled["answer"] == plain["answer"]
    assert [fit["loglik"] for fit in profiled["fits"]] == [fit["loglik"] for fit in plain["fits"]]


def test_a_row_with_no_profile_is_at_its_own_constant_stress(bbs, files):
    rows = "time,profile,volts / 40,A, / 70,A, / 90,A, / 95,A, / 20,{0},3 / 35,{0},3 / 44,{0},3"
    options = ("--profile", "profile", "--stress", "volts:power", "--use", "volts=1", "--models", "weibull")
    beside, named = (
        bbs.json("stress", *files(rows.format(name), "profile,end,volts / A,50,2 / A,99,3 / C,99,3"), *options)["fits"][
            0
        ]
        for name in ("", "C")
    )
    assert beside["loglik"] == pytest.approx(named["loglik"]) and beside["levels"] == []


def test_a_duty_cycle_adds_whole_cycles_and_then_the_part_cycle():
    data, profiles, stress = bbs_api.read(STEPS), read_profiles(PROFILES), [Stress("Voltage", "power", use="100")]
    steady = analyze_stresses(data, stress, WEIBULL, profiles=profiles, profile="Profile")
    cycled = analyze_stresses(data, stress, WEIBULL, profiles=profiles, profile="Profile", use_profile="daily")
    life, fast = steady.best.distribution, 1.6 ** -steady.signed_slopes["Voltage"].value
    age = 100 * (20 + 4 * fast) + 20 + 1.5 * fast
    (reliability,) = cycled.analysis.answer([Quantity("reliability", 2421.5)])
    assert (
        reliability.lower < reliability.value == pytest.approx(life.sf(age)) and reliability.upper > reliability.value
    )
    clock = cycled.best.distribution
    assert clock.ppf(life.cdf(age)) == pytest.approx(2421.5) and clock.hazard(2421.5) == pytest.approx(
        fast * life.hazard(age)
    )
    times = np.arange(0.25, 60_000, 0.5)
    assert clock.mean() == pytest.approx(clock.sf(times).sum() / 2, rel=1e-4)
    assert cycled.best.params["scale"] == pytest.approx(life.scale * 24 / (20 + 4 * fast))


def test_segments_expect_as_many_failures_as_a_weibull_fit_saw(bbs):
    """The score equation of a Weibull's scale says that the cumulative hazards sum to the failures."""
    result = bbs.json("stress", STEPS, "--profiles", PROFILES, *VOLTS, "--use", "Voltage=100")
    segments = result["fits"][0]["segments"]
    assert sum(each["expected_failures"] for each in segments) == pytest.approx(result["data"]["failures"])
    assert (
        sum(each["failures"] for each in segments) == result["data"]["failures"]
        and "one profile" not in result["verdict"]
    )


def test_one_profile_is_owned_up_to_unless_the_slope_is_held(bbs):
    options = ("stress", STEPS, "--profiles", PROFILES, *VOLTS, "--use", "Voltage=100", "--where", "Profile = Slow")
    assert "can hardly be told apart" in bbs.json(*options)["verdict"]
    assert "told apart" not in bbs.json(*options, "--slope", "Voltage=-4")["verdict"]


def test_profiles_follow_a_conversion_of_the_unit(bbs):
    options = ("stress", STEPS, "--profiles", PROFILES, *VOLTS, "--use-profile", "Daily")
    hours, days = (bbs.json(*options, *more)["answer"]["b_life"]["10"] for more in ((), ("--convert-to", "days")))
    assert days["estimate"] == pytest.approx(hours["estimate"] / 24) and days["lower"] == pytest.approx(
        hours["lower"] / 24, rel=1e-3
    )


@pytest.mark.parametrize(
    ("times", "profiles", "message"),
    [
        ("5 / 15 / 18", "A,0,10,2, / A,11,20,3,", 'row 3: profile "A" has a gap'),
        ("5 / 15 / 18", "A,0,10,2, / A,9,20,3,", 'row 3: profile "A" has an overlap'),
        ("5 / 15 / 18", "A,1,10,2, / A,10,20,3,", 'row 2: profile "A" has a gap'),
        ("5 / 15 / 18", "A,0,10,2, / A,10,20,,", 'row 3, column "volts": the cell is empty'),
        ("5 / 25 / 18", "A,0,10,2, / A,10,20,3,", "Row 3: the time 25 is beyond the end"),
        ("5 / 7 / 8 / 10", "A,0,10,2, / A,10,20,3,", "Every failure came before"),
        ("5 / 15 / 18 / 19", "A,0,10,0,2 / A,10,20,2,4", "one ramp from zero"),
        ("5 / 15 / 18", "A,0,10,0, / A,10,20,3,4", "Row 2: the unit failed while its stress was 0"),
        ("5 / 15 / 18", "A,0,10,-2, / A,10,20,3,", "must be above 0"),
    ],
)
def test_a_bad_profile_is_an_error_that_says_where(bbs, files, times, profiles, message):
    paths = files(f"time / {times}", f"profile,start,end,volts,volts_end / {profiles}")
    assert message in bbs.refusal("stress", *paths, "--stress", "volts:power", "--use", "volts=1")


def test_the_step_at_which_a_unit_failed_is_not_taken_for_a_stress_but_a_weak_lot_is(bbs, tmp_path):
    rng, lots = np.random.default_rng(1), np.arange(60) % 2
    worn = np.append(0, np.cumsum(100 * np.arange(1, 7) ** 2))
    hours = np.interp(rng.weibull(4, 60) * np.where(lots, 1200, 4000), worn, 100 * np.arange(7))
    rows = (f"{time:.2f},{time // 100 + 1:.0f},{'AB'[lot]}" for time, lot in zip(hours, lots, strict=True))
    (path := tmp_path / "test.csv").write_text("\n".join(["hours,failed in step,lot", *rows]))
    (profiles := tmp_path / "steps.csv").write_text("end,volts\n" + "\n".join(f"{100 * k},{k}" for k in range(1, 7)))
    options = ("--stress", "volts:power", "--slope", "volts=-2", "--use", "volts=1", "--models", "weibull")
    assert "this mix of lot, on" in bbs.json("stress", path, "--profiles", profiles, *options)["verdict"]

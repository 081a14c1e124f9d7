import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from bbs_engine import BBS, LifeData, Settings, read, screen_parts
from bbs_engine.parts import fitted
from bbs_engine.parts.alarms import discoveries
from bbs_engine.tools.parts import part_conditions

from .. import independent
from ..samples import example_path, written

FLEET = ("screen", example_path("simulated_fleet"), "--by", "Part", "--within", 2000)
WEIBULL = ("--models", "weibull")


def fleet_file(folder, lives, **columns):
    """`lives` gives each part's (times, whether each failed)."""
    rows = [(name, t, "F" if f else "S") for name, pair in lives.items() for t, f in zip(*pair, strict=True)]
    part, hours, status = zip(*rows, strict=True)
    return written(folder, part=part, hours=hours, status=status, **columns)


def censored(lives, limit=np.inf):
    return np.minimum(lives, limit).round(3) + 0.001, lives <= limit


def test_each_part_is_scipys_weibull_and_the_order_is_that_of_the_cost(bbs):
    frame, result = pd.read_csv(FLEET[1]), bbs.json(*FLEET, *WEIBULL, "--cost", "Cost")
    for name in result["order"][:4]:
        rows, part = frame[frame["Part"] == name], result["parts"][name]
        running = rows["Status"] == "Running"
        shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(rows["Hours"], running), floc=0)
        curve, ages = stats.weibull_min(shape, scale=scale), rows["Hours"][running]
        coming = (1 - curve.sf(ages + 2000) / curve.sf(ages)).sum()
        estimates = [part[key]["estimate"] for key in ("shape", "scale", "coming_failures", "cost")]
        assert estimates == approx([shape, scale, coming, coming * rows["Cost"].iloc[0]], rel=1e-4)
        assert (part["units"], part["failures"]) == (len(rows), (~running).sum())
    costs = [result["parts"][name]["cost"]["estimate"] for name in result["order"]]
    assert costs == sorted(costs, reverse=True) and len(costs) == 60


def test_a_part_has_the_bounds_that_it_would_have_alone(bbs):
    part, alone = bbs.json(*FLEET, *WEIBULL)["parts"]["P-110"], (FLEET[1], *WEIBULL, "--where", "Part = P-110")
    assert part["b_life"]["10"] == approx(bbs.json("fit", *alone)["answer"]["b_life"]["10"], rel=1e-4)
    forecast = bbs.json("forecast", *alone, "--within", 2000)["forecast"]["2000"]
    assert [part["coming_failures"][end] for end in ("lower", "upper")] == [forecast["lower"], forecast["upper"]]


def test_two_peaks_are_found_where_they_were_simulated_and_then_give_the_answers(bbs):
    parts = bbs.json(*FLEET)["parts"]
    assert {name for name, part in parts.items() if part["peaks"] == "two"} == {"P-112", "P-138"}
    b10 = parts["P-112"]["b_life"]["10"]
    assert parts["P-112"]["model"] == "bbs" and b10["lower"] < BBS(0.3, 4500, -6).ppf(0.1) < b10["upper"]
    assert "not looked for" in bbs.json(*FLEET, *WEIBULL)["verdict"]


def test_discoveries_are_scipys():
    p_values = np.random.default_rng(1).random(300) ** 4
    assert (discoveries(p_values, 0.05) == (stats.false_discovery_control(p_values) <= 0.05)).all()


def test_alarms_allow_for_the_number_of_parts(bbs, tmp_path):
    rng, shapes = np.random.default_rng(2), {**dict.fromkeys(range(150), 1.0), "worn": 2.6, "weak": 0.45}
    path = fleet_file(tmp_path, {f"P{k}": censored(1e3 * rng.weibull(shape, 60)) for k, shape in shapes.items()})
    parts = bbs.json("screen", path, "--by", "part", *WEIBULL, "--target", "B10=105.36")["parts"]
    flagged = {name: part["ageing"] for name, part in parts.items() if part["ageing"] != "unclear"}
    assert flagged == {"Pworn": "wear_out", "Pweak": "early_failures"}
    # The exponential parts' B10 is just the target, so one at a time a fifth of them would be given an outcome.
    outcomes = {name: part["requirement"] for name, part in parts.items() if part["requirement"] != "not_shown"}
    assert (outcomes["Pworn"], outcomes["Pweak"]) == ("shown", "ruled_out") and len(outcomes) < 5


def test_parts_with_no_failure_or_one_borrow_a_shape(bbs, tmp_path):
    lives = {"none": ([900] * 40, [0] * 40), "one": ([300, 400, 400, 400], [1, 0, 0, 0]), "tied": ([5, 5], [1, 1])}
    command = ("screen", fleet_file(tmp_path, lives), "--by", "part", "--within", 100, "--target", "B10=800")
    result = bbs.json(*command, "--fix", "weibull.shape=2")
    none, one = result["parts"]["none"], result["parts"]["one"]
    assert [none["shape"], one["shape"], none["b_life"]["10"]["estimate"]] == [None] * 3 and "held" in result["verdict"]
    # Weibayes: the scale squared is the sum of the squared ages over the failures, or over a χ² quantile.
    assert none["b_life"]["10"]["lower"] == approx(np.sqrt(40 * 900**2 / -np.log(0.025) * -np.log(0.9)))
    assert one["coming_failures"]["estimate"] == approx(3 * -np.expm1(-(500**2 - 400**2) / (300**2 + 3 * 400**2)))
    # Forty survivors show B10 with no model: 0.9 to the 40th is 0.015.
    assert (none["requirement"], one["requirement"]) == ("shown", "not_shown")


def test_the_fleets_shape_is_the_common_one_of_scipys_search(tmp_path):
    rng = np.random.default_rng(3)
    lives = {name: censored(scale * rng.weibull(2, 25), 900) for name, scale in (("a", 800), ("b", 1500))}
    data = read(fleet_file(tmp_path, lives | {"c": ([100] * 5, [0] * 5)}))

    def loglik(x):
        pairs = zip(lives.values(), np.exp(x[1:]), strict=True)
        return sum(independent.loglik("weibull", LifeData.from_times(*part), x[0], scale) for part, scale in pairs)

    screen = screen_parts(data, Settings(("weibull",)), by="part")
    assert screen.borrowed_shape.value == approx(independent.maximum(loglik, [2, 7, 7])[0][0], rel=1e-5)
    assert screen["c"].fit is None and 0 < screen["c"].coming_failures.value < 1


def test_a_fleet_with_no_failure_asks_for_a_shape(bbs, tmp_path):
    path = fleet_file(tmp_path, {"a": ([10, 20], [0, 0]), "b": ([30, 40], [0, 0])})
    result = bbs.json("screen", path, "--by", "part")
    assert result["parts"]["a"]["coming_failures"]["estimate"] is None and "--fix" in result["warnings"][-1]


def test_rounded_times_do_not_pass_for_wear_out(bbs, tmp_path):
    rng = np.random.default_rng(4)
    lives = {f"P{i}": (np.maximum(rng.exponential(1.5, 200).round(), 1), [1] * 200) for i in range(5)}
    parts = bbs.json("screen", fleet_file(tmp_path, lives), "--by", "part")["parts"].values()
    assert {(part["ageing"], part["peaks"]) for part in parts} == {("unclear", "unclear")}


def test_a_part_whose_bounds_break_down_does_not_stop_the_rest(bbs, monkeypatch):
    usual = fitted.FittedBatch.forecasts

    def breaks(batch, service):
        if any((fit.data.units, fit.data.failed_units) == (26, 21) for fit in batch.fits):
            raise ArithmeticError
        return usual(batch, service)

    monkeypatch.setattr(fitted.FittedBatch, "forecasts", breaks)
    parts = bbs.json(*FLEET, *WEIBULL)["parts"]
    assert parts["P-110"]["borrows_shape"] and parts["P-112"]["model"] == "weibull"


def test_two_columns_and_the_conditions_that_open_each_part(tmp_path):
    size, rng = 96, np.random.default_rng(5)
    built = [f"{2023 + i % 24 // 12}-{i % 12 + 1:02}-15" for i in range(size)]
    kinds = rng.choice(["A|B", "7", "", "n/a"], size)
    data = read(written(tmp_path, hours=(1 + rng.weibull(2, size) * 99).round(2), kind=kinds, built=built))
    screen = screen_parts(data, Settings(("weibull",)), by=["kind", "built"])
    assert sum(part.lives.units for part in screen.parts) == size and screen["(empty) / 2023 Q1"]
    for part in screen.parts:
        subset = type(data)(data.data_set, part_conditions(data, screen.columns, part.values))
        assert subset.lives.rows.tolist() == part.lives.rows.tolist()


@pytest.mark.parametrize(("cost", "complaint"), [(["5", "-1"], "Row 3"), (["5", "much"], "Row 3"), (["", ""], "cost")])
def test_a_bad_cost_is_an_error(bbs, tmp_path, cost, complaint):
    path = fleet_file(tmp_path, {"a": ([10, 20], [1, 0])}, price=cost)
    assert complaint in bbs.refusal("screen", path, "--by", "part", "--time", "hours", "--cost", "price")


def test_too_many_parts_are_refused_and_many_lead_here(bbs, tmp_path):
    path = written(tmp_path, hours=np.arange(10_001) % 97 + 1, part=[f"P{i}" for i in range(10_001)])
    assert "at most 10,000 parts" in bbs.refusal("screen", path, "--by", "part")
    assert "bbs screen" in bbs.refusal("groups", FLEET[1], "--by", "Part")
    assert "bbs screen" in bbs("fit", FLEET[1], *WEIBULL)[1]

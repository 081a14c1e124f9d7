import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import special, stats

from bbs_engine import Confidence
from bbs_engine.data.histories import Histories
from bbs_engine.repairs.analysis import analyze_histories
from bbs_engine.repairs.mcf import MeanCumulative

from .. import independent
from ..samples import example_path, written

EXAMPLE = ("repairs", example_path("simulated_repairs"), "--observed-until", "2025-12-31")
QUICK = ("--models", "constant")


def file_of(folder, text):
    (path := folder / "log.csv").write_text(text.replace(" / ", "\n") + "\n", "utf-8")
    return path


def fleet(seed, systems=12, gaps=None, rates=None):
    """Power-law repairs of shape 1.5 or, with `gaps`, renewals with Weibull gaps of that shape."""
    rng = np.random.default_rng(seed)
    ends = rng.uniform(600, 1400, systems)
    if gaps:
        ages = 150 * np.cumsum(rng.weibull(gaps, (systems, 200)), axis=1)
    else:
        rates = np.ones(systems) if rates is None else np.array(rates)
        ages = 300 * (np.cumsum(rng.exponential(size=(systems, 200)), axis=1) / rates[:, None]) ** (1 / 1.5)
    owners, places = np.nonzero(ages <= ends[:, None])
    return Histories.watched(ends, owners, ages[owners, places])


def test_the_mean_cumulative_function_and_its_variance_follow_their_definitions():
    rng = np.random.default_rng(1)
    starts, ends = rng.integers(0, 8, 9) * (np.arange(9) % 2), rng.integers(12, 30, 9)
    ages = np.arange(1, 31)
    watched = (ages > starts[:, None]) & (ages <= ends[:, None])
    counts = rng.poisson(0.3, watched.shape) * watched
    owners, places = np.nonzero(counts)
    flags = np.ones(9, bool), np.zeros(9, bool)
    histories = Histories(
        tuple("abcdefghi"),
        1.0 * starts,
        1.0 * ends,
        *flags,
        owners,
        1.0 * ages[places],
        1.0 * counts[owners, places],
        owners,
    )
    at_risk = np.maximum(watched.sum(axis=0), 1)
    means = counts.sum(axis=0) / at_risk
    errors = np.sqrt((np.cumsum(watched * (counts - means) / at_risk, axis=1) ** 2).sum(axis=0))
    seen = ages <= ends.max()
    readings = MeanCumulative(histories).at(1.0 * ages[seen], Confidence())
    assert [each.estimate.value for each in readings] == approx(np.cumsum(means)[seen])
    assert [each.se for each in readings] == approx(errors[seen], abs=1e-7)
    assert np.isnan(MeanCumulative(histories).at(np.array([99.0]), Confidence())[0].estimate.value)


def test_one_system_has_the_closed_forms(bbs, tmp_path):
    ages = np.array([10.0, 35, 52, 66, 75, 83, 88])
    path, costs = written(tmp_path, age=ages), ("--overhaul-cost", 9, "--repair-cost", 2)
    result = bbs.json("repairs", path, "--end", 90, "--within", "1e1", *costs)
    shape, law = 7 / np.log(90 / ages).sum(), result["fits"]["power_law"]
    scale = 90 / 7 ** (1 / shape)
    assert (law["parameters"]["shape"]["estimate"], law["parameters"]["shape"]["se"]) == approx((shape, shape / 7**0.5))
    assert (law["mtbf"]["estimate"], law["unbiased_shape"]) == approx((90 / 7 / shape, shape * 6 / 7))
    assert law["forecast"]["1e1"]["expected"] == approx(7 * ((100 / 90) ** shape - 1))
    assert law["overhaul"]["age"] == approx(scale * (9 / 2 / (shape - 1)) ** (1 / shape))
    assert result["trend"]["laplace"]["statistic"] == approx((ages.mean() - 45) / (90 / np.sqrt(12 * 7)))
    # Under shuffling, a correlation of n pairs has the variance 1/(n − 1).
    correlation = stats.pearsonr(-np.arange(7), np.diff(ages, prepend=0)).statistic
    assert result["trend"]["gap_order"]["statistic"] == approx(correlation * np.sqrt(6))
    assert result["mcf"]["20"]["lower"] is None and result["data"]["failure_terminated"] == 0
    stopped = bbs.json("repairs", path, "--models", "power_law")
    assert stopped["trend"]["mil_hdbk_189"]["df"] == 12 and "no stated end" in stopped["warnings"][0]


def loglik(model, histories, x):
    total = 0.0
    for system, end in enumerate(histories.ends):
        ages = histories.ages[histories.owners == system]
        if model == "log_linear":
            total += (x[0] + x[1] * ages / 1000).sum() - np.exp(x[0]) * np.expm1(x[1] * end / 1000) / x[1] * 1000
            continue
        life = stats.weibull_min(x[0], scale=np.exp(x[1]))
        if model == "frailty":
            mean, order = -life.logsf(end), 1 / x[2]
            total += (life.logpdf(ages) - life.logsf(ages) - np.log(mean)).sum() + special.gammaln(len(ages) + 1)
            total += stats.nbinom.logpmf(len(ages), order, order / (order + mean))
            continue
        virtual = [0.0]
        for gap in (gaps := np.diff([0, *ages, end]))[:-1]:
            virtual.append(virtual[-1] + x[2] * gap if model == "kijima_1" else x[2] * (virtual[-1] + gap))
        reached = virtual + gaps
        total += life.logpdf(reached[:-1]).sum() + life.logsf(reached[-1]) - life.logsf(virtual).sum()
    return total


@pytest.mark.parametrize("model", ["log_linear", "frailty", "kijima_1", "kijima_2"])
def test_each_model_is_at_the_top_of_a_likelihood_written_with_scipy(model):
    histories = fleet(2, 4, rates=[0.3, 1, 1, 3]) if model == "frailty" else fleet(2, 3, gaps=2.5)
    if model.startswith("kijima"):
        histories = Histories.watched(histories.ends**0.8, histories.owners, histories.ages**0.8)
    fit = analyze_histories(histories, [model]).fits[model]
    first, second, *extra = (estimate.value for estimate, _ in fit.parameters.values())
    x = np.array([first, 1000 * second] if model == "log_linear" else [first, np.log(second), *extra])
    assert fit.loglik == approx(loglik(model, histories, x), abs=1e-8)
    for step in np.diag(1e-3 * x)[x != 0]:
        assert max(loglik(model, histories, x + step), loglik(model, histories, x - step)) < fit.loglik


def test_a_bound_is_where_the_profile_likelihood_has_fallen_by_the_cut_off():
    histories = fleet(3, 5, rates=[0.3, 0.5, 1, 2, 3])
    fit = analyze_histories(histories, ["frailty"]).fits["frailty"]
    shape = fit.parameters["shape"][0].upper
    height = independent.maximum(lambda x: loglik("frailty", histories, [shape, x[0], np.exp(x[1])]), [6, -1])[1]
    assert fit.loglik - height == approx(fit.drop, rel=0.01)


def test_bad_actors_are_named_and_bursts_are_not_taken_for_them():
    unlike = analyze_histories(fleet(4, rates=[1] * 11 + [6]))
    assert (unlike.recommended, unlike.bad_actors, unlike.trend.direction) == ("frailty", ["11"], "worsening")
    bursts = analyze_histories(fleet(5, 50, gaps=0.6))
    assert bursts.unlikeness.systems_differ.rejects
    assert not bursts.systems_differ and bursts.trend.direction in ("unclear", "rate_changes")
    # Renewals come at one over their mean gap.
    mean_gap = 150 * special.gamma(1 + 1 / 0.6)
    assert bursts.recommended.startswith("kijima") and bursts.mtbf.lower < mean_gap < bursts.mtbf.upper
    assert bursts.forecast(1000).expected == approx(50 * 1000 / mean_gap, rel=0.2)


def test_with_no_repair_there_are_only_bounds(bbs, tmp_path):
    result = bbs.json("repairs", file_of(tmp_path, "system,age,status / A,100,end / B,200,end"), "--within", 150)
    assert result["mtbf"]["lower"] == approx(2 * 300 / stats.chi2.ppf(0.95, 2))
    assert result["forecast"]["150"]["upper"] == 4  # a half to the fifth is the first power below 0.05


TIDY = "system,age,status / A,10,repair / A,30,repair / A,50,end / B,20,repair / B,50,end"
FORMS = {
    "gaps": ("machine,time between failures / A,10 / A,20 / B,20", "--end", 50),
    "gaps, when told": ("machine,t / A,10 / A,20 / B,20", "--end", 50, "--times", "gaps"),
    "a column each": ("Pump 1,Pump 2 / 10,20 / 30,", "--end", 50),
    "a column of ends": ("unit,hours,end hours / A,10,50 / A,30,50 / B,20,50",),
    "codes": ("id,days,value / 1,10,1 / 1,30,1 / 1,50,-1 / 2,20,1 / 2,50,-1",),
    "start rows": ("System,Event,Time / A,Start,0 / A,Failure,10 / A,Failure,30 / A,End,50 / B,F,20 / B,E,50",),
    "meters": ("truck,odometer,new at / A,110,100 / A,130,100 / B,120,100", "--started", "new at", "--end", 150),
    "dates": (
        "asset,in service,date / B,2024-01-01,2024-01-21 / A,2024-01-01,2024-01-31 / A,,2024-01-11",
        *("--observed-until", "2024-02-20"),
    ),
    "dates alone": (
        "asset,date,type / A,2024-01-11,CM / A,2024-01-15,PM / B,2024-01-21,CM / A,2024-01-31,CM",
        *("--observed-from", "2024-01-01", "--observed-until", "2024-02-20", "--failed", "CM"),
    ),
    "other units": ("unit,hours / A,240 / A,720 / B,480", "--convert-to", "days", "--end", 50),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_history_and_exports_it(bbs, tmp_path, form):
    text, *options = FORMS[form]
    wanted = bbs.json("repairs", file_of(tmp_path, TIDY), *QUICK, "--at", "15,25,50")
    result = bbs.json(
        "repairs", file_of(tmp_path, text), *options, *QUICK, "--at", "15,25,50", "--save", tmp_path / "p.bbs"
    )
    assert (result["data"], result["mcf"]) == (wanted["data"], wanted["mcf"])
    assert bbs.json("read", tmp_path / "p.bbs", "--export", tmp_path / "tidy.csv")["kind"] == "repairs"
    assert bbs.json("repairs", tmp_path / "tidy.csv", *QUICK, "--at", "15,25,50")["mcf"] == wanted["mcf"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("system,age,status / A,100,end / A,200,repair", 'Row 3, column "age": the repair is after the end'),
        ("asset,in service,date / A,2024-03-01,2024-04-01 / A,2024-03-01,2024-02-01", "Row 3"),
        ("system,age,cost / A,10,5 / A,20,-5", 'Row 3, column "cost": a cost cannot be negative'),
        ("system,age / A,10 / ,20 / A,30", "Row 3"),
        ("system,age,status / A,10,end / A,20,end", "Row 2"),
        ("system,age / A,30 / A,10 / A,20", "--times gaps"),
        ("system,age / A,30 / A,40 / B,", "Until when"),
        ("system,age,action / A,10,repair / A,20,preventive", "Which values mean a repair"),
        ("Pump 1,Pump 2 / 10,-4 / 30,20 / 50,", 'Row 2, column "Pump 2"'),
    ],
)
def test_what_cannot_be_read_is_an_error_or_a_question(bbs, tmp_path, text, complaint):
    assert complaint in bbs.refusal("repairs", file_of(tmp_path, text))


def test_doubts_about_a_history(bbs, tmp_path):
    rows = [
        f"T{i},{80_000 + 900 * i + 4000 * j},{'Scheduled service' if j == 3 else 'Brakes'},$9"
        for i in range(5)
        for j in range(7)
    ]
    result = bbs.json("repairs", file_of(tmp_path, " / ".join(["Truck,Odometer,Work,Cost", *rows])), *QUICK)
    assert {doubt["column"] for doubt in result["reading"]["doubts"]} == {"Truck", "Odometer", "Work"}
    assert result["reading"]["columns"]["cost"] == "Cost"
    assert "bbs repairs" in bbs.json("fit", file_of(tmp_path, TIDY), "--models", "weibull")["warnings"][0]


def test_a_subset_chooses_systems_or_else_repairs(bbs):
    frame = pd.read_csv(EXAMPLE[1])
    repairs, whole = frame[frame["Status"] == "repair"], bbs.json(*EXAMPLE, *QUICK, "--by", "Site")
    hill = bbs.json(*EXAMPLE, *QUICK, "--where", "Site = Hill")["data"]
    assert (hill["systems"], hill["repairs"]) == (12, (repairs["Site"] == "Hill").sum())
    assert hill["exposure"] == whole["groups"]["Hill"]["exposure"]
    dear = bbs.json(*EXAMPLE, *QUICK, "--where", "Cost > 500")["data"]
    assert (dear["exposure"], dear["repairs"]) == (whole["data"]["exposure"], (repairs["Cost"] > 500).sum())
    assert "end of observation" in bbs.refusal(*EXAMPLE, "--where", "Date > 2024")


def test_two_groups_by_hand(bbs, tmp_path):
    rows = ["A,5,repair,x", "A,6,repair,x", "A,7,repair,x", "B,5,repair,x", "C,6,repair,y"]
    rows += [f"{name},10,end,{group}" for name, group in zip("ABCD", "xxyy", strict=True)]
    path = file_of(tmp_path, " / ".join(["system,age,status,site", *rows]))
    against = bbs.json("repairs", path, *QUICK, "--by", "site", "--at", 10)["groups"]["y"]["against_baseline"]
    # The counts are 3 and 1 against 1 and 0: the means differ by 1.5, with variances of 2/4 and 0.5/4.
    assert (against["difference"]["10"]["estimate"], against["test"]["statistic"]) == approx((-1.5, 1.5**2 / 0.625))
    assert against["test"]["p_value"] == approx(stats.f.sf(1.5**2 / 0.625 / 2, 1, 2))


def test_next_months_log_replaces_this_one(bbs, tmp_path):
    frame, project = pd.read_csv(EXAMPLE[1]), tmp_path / "p.bbs"
    frame[~(frame["Date"] > "2025-06-30")].to_csv(tmp_path / "june.csv", index=False)
    bbs.json("repairs", tmp_path / "june.csv", "--observed-until", "2025-06-30", *QUICK, "--save", project)
    (entry,) = bbs.json("run", project, "--replace", f"june={EXAMPLE[1]}", *EXAMPLE[2:])["analyses"].values()
    assert entry["result"]["data"] == bbs.json(*EXAMPLE, *QUICK)["data"] != entry["previous"]["data"]


def test_a_log_of_replacements_gives_lives_that_other_tools_take(bbs):
    path = example_path("simulated_replacements")
    frame, log = pd.read_csv(path), (path, "--layout", "log", "--observed-until", "2025-12-31", "--models", "weibull")
    parts = bbs.json("screen", *log, "--by", "Part")["parts"]
    assert parts["Seal"]["failures"] == ((frame["Part"] == "Seal") & (frame["Action"] == "failed")).sum()
    assert parts["Seal"]["ageing"] == "wear_out" and parts["Seal"]["at_risk"] == 12
    notes = bbs.json("fit", *log, "--system", "Asset", "--time", "Date")["notes"]
    assert any(f"{len(frame.groupby(['Asset', 'Part']))} first spans with no known start" in note for note in notes)


@pytest.mark.parametrize("header", ["line", "kiosk"])
def test_one_end_row_for_each_shows_the_systems_whatever_their_header(bbs, tmp_path, header):
    rows = [
        f"{name},{age},{'End' if age == ages[-1] else 'Call-out'}"
        for name, ages in ((401, (4, 9, 15, 30)), (517, (7, 21, 30)), (530, (2, 11, 12, 30)), (611, (30,)))
        for age in ages
    ]
    (path := tmp_path / "calls.csv").write_text("\n".join([f"{header},days,event", *rows]))
    assert "bbs repairs" in bbs.json("read", path, "--failed", "Call-out")["reading"]["doubts"][0]["message"]
    result = bbs.json("repairs", path, "--failed", "Call-out")
    assert result["data"]["systems"] == 4 and not result["reading"]["doubts"]

import pytest
from pytest import approx

from ..samples import example_path

KEVLAR, FANS = example_path("kevlar"), example_path("generator_fans")


def test_fit_json(bbs):
    found = bbs.json(
        "fit", KEVLAR, "--models", "bbso,weibull,bbs", "--bounds", "lr", "--at", "5e3", "--b-life", "10,0.50"
    )
    assert found["data"] == {
        "units": 49,
        "failures": 49,
        "right_censored": 0,
        "left_censored": 0,
        "interval_censored": 0,
    }
    best, _, limit = found["fits"]
    assert [(fit["model"], fit["status"]) for fit in found["fits"]] == [
        ("bbs", "ok"),
        ("weibull", "ok"),
        ("bbso", "limit"),
    ]
    assert best["b_life"]["10"] == approx({"estimate": 2131.23, "lower": 1347.67, "upper": 3417.04}, rel=2e-5)
    assert list(best["b_life"]) == ["10", "0.50"]
    assert best["reliability"]["5e3"]["estimate"] == approx(0.757978, abs=1e-6)
    assert (best["aic"], best["aicc"], best["bic"]) == approx((965.38, 965.92, 971.06), abs=0.006)
    assert found["bs_test"]["statistic"] == approx(17.48, abs=0.005)
    assert limit["mean"]["estimate"] is limit["parameters"]["alpha"]["estimate"] is None


def test_results_go_to_standard_output_and_warnings_to_standard_error(bbs):
    code, out, err = bbs("fit", FANS, "--models", "weibull,bs")
    assert code == 0
    assert "70 units: 12 failed, 58 suspended" in out and "-135.153" in out and "no best fit" in out
    assert "Suspended = suspended" in err and "Warning" in err


def test_options_reach_the_fit(bbs):
    found = bbs.json(
        "fit", KEVLAR, "--models", "weibull", "--censor-at", 10000, "--fix", "weibull.shape=2", "--sides", "lower"
    )
    weibull = found["fits"][0]
    assert found["data"]["right_censored"] == 21
    assert weibull["parameters"]["shape"]["estimate"] == 2 and weibull["parameters"]["shape"]["se"] is None
    assert weibull["b_life"]["10"]["lower"] > 0 and weibull["b_life"]["10"]["upper"] is None
    regression = bbs.json("fit", KEVLAR, "--models", "weibull", "--method", "rrx", "--replicates", 99)["fits"][0]
    assert (regression["method"], regression["bounds"]) == ("rrx", "bootstrap")


def test_failures_and_suspensions_in_two_files(bbs, tmp_path):
    (tmp_path / "f.txt").write_text("10\n20\n")
    (tmp_path / "s.txt").write_text("Suspension time,Qty\n30,2\n40,1\n")
    found = bbs.json("fit", tmp_path / "f.txt", "--suspensions", tmp_path / "s.txt", "--models", "exponential")
    assert found["fits"][0]["parameters"]["scale"]["estimate"] == approx(130 / 2)


def test_one_failure_mode_and_rows_left_out_by_value(bbs, tmp_path):
    (path := tmp_path / "modes.csv").write_text("time,mode,lot\n5,wear,A\n7,crack,A\n9,wear,B\n11,,A\n")
    found = bbs.json(
        "fit", path, "--status", "mode", "--failed", "wear", "--leave-out", "lot=B", "--models", "exponential"
    )
    assert found["fits"][0]["parameters"]["scale"]["estimate"] == approx(23)
    assert found["reading"]["set_aside"] == [{"rows": [4], "why": 'you left out the rows where "lot" is B'}]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("fit", "nowhere.csv"), "Cannot open"),
        (("fit", KEVLAR, "--models", "cauchy"), "no model"),
        (("fit", KEVLAR, "--time", "age"), "no column"),
        (("fit", KEVLAR, "--delta", "nan"), "δ must be"),
        (("fit", KEVLAR, "--confidence", "95"), "confidence level"),
        (("fit", KEVLAR, "--b-life", "100"), "between 0 and 100"),
        (("fit", KEVLAR, "--at", "soon"), "--at takes numbers"),
        (("fit", KEVLAR, "--censor-at", "5"), "No unit has failed"),
        (("fit", KEVLAR, "--fix", "weibull.size=1"), "no parameter"),
        (("fit", KEVLAR, "--report", "out.txt"), "must end in"),
        (("describe", "bbs:1,2"), "bbs:alpha,beta,delta"),
        (("describe", "weibull:-1,2"), "above 0"),
        (("simulate", "--from", "bs:1,1", "--n", "10", "--censoring", "1"), "censored share"),
        (("simulate",), "--preset"),
        (("fitt",), "no file"),
    ],
)
def test_bad_input_exits_2_with_its_cause(bbs, arguments, cause):
    assert cause in bbs.refusal(*arguments)


def test_describe(bbs):
    found = bbs.json("describe", "bbs:0.5,2,-1")
    assert (found["mean"], found["kurtosis"], found["entropy"]) == approx((3.141759, 4.798811, 1.767733), abs=1e-6)
    assert bbs.json("describe", "weibull_limited:2,1,0.3")["mean"] is None
    assert "Two peaks" in bbs("describe", "bbs:1,1,-1")[1]


def test_simulate(bbs, tmp_path):
    arguments = (
        "simulate",
        "--from",
        "bbs:0.5,1,-1",
        "--n",
        "10,20",
        "--censoring",
        "0,0.1",
        "--delta",
        "grid",
        "--replications",
        20,
    )
    cells = bbs.json(*arguments)["cells"]
    assert [(cell["n"], cell["censoring"]) for cell in cells] == [(10, 0), (20, 0), (10, 0.1), (20, 0.1)]
    alpha = cells[0]["fits"]["bbs"]["parameters"]["alpha"]
    assert alpha["bias"] == approx(alpha["mean"] - 0.5)
    assert alpha["mse"] == approx(alpha["bias"] ** 2 + 19 * alpha["mc_se"] ** 2)
    assert "Shape α bias" in bbs(*arguments, "--export", tmp_path / "out.csv")[1]
    assert f"{alpha['bias']:.15g}" in (tmp_path / "out.csv").read_text("utf-8-sig")


def test_the_console_opens_with_the_answer_and_says_which_columns_were_read(bbs):
    out = bbs("fit", FANS, "--models", "weibull", "--require", "B10=1000@0.9")[1]
    assert out.startswith("B10 life is 3,100 hours")
    assert out.index("is met: the 90% one-sided lower bound") < out.index('"Age [h]"') < out.index("Ranking")


def test_a_distribution_with_moments_beyond_any_number(bbs):
    assert "bbs:" in bbs.refusal("describe", "lognormal:1000,1")


def test_more_workers_than_the_system_allows(bbs):
    study = ("simulate", "--from", "weibull:2,1", "--n", 10, "--models", "weibull", "--replications", 5)
    assert bbs.json(*study, "--workers", 64)["cells"] == bbs.json(*study, "--workers", 1)["cells"]

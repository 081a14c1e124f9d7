"""Projects on the command line. Expected lives are the exponential's total time over failures, from pandas."""

import math

import pandas as pd
import pytest
from pytest import approx

from bbs_gui.document.project_file import load_project
from bbs_gui.tools import CHOICE_KINDS

from ..output.test_reports import text_of
from ..samples import example_path, fleet, mean_life, written

EXPONENTIAL, WEIBULL = ("--models", "exponential"), ("--models", "weibull")
COSTS = ("--planned-cost", 1, "--failure-cost", 8)
OVEN = (example_path("simulated_oven_test"), "--stress", "Temperature [°C]", "--use", "Temperature [°C]=55", *WEIBULL)


def mean(result):
    return result["answer"]["mean"]["estimate"]


@pytest.fixture
def november(tmp_path):
    return fleet(tmp_path, "november", 1)


@pytest.fixture
def project(bbs, tmp_path, november):
    path = tmp_path / "fleet.bbs"
    for name, where in (("All", ()), ("Acme", ("--where", "Supplier = Acme"))):
        bbs.json("fit", november[0], *EXPONENTIAL, *where, "--add-to", path, "--name", name)
    return path


@pytest.mark.parametrize(
    ("conditions", "query"),
    [
        (["supplier = acme"], "Supplier == 'Acme'"),
        (["Supplier != Acme", "Shipped >= 2024-03"], "Supplier != 'Acme' and Shipped >= '2024-03-01'"),
        (["Shipped <= 2024-06"], "Shipped <= '2024-06-30'"),
        (["Supplier = Acme|Borg", "Shipped<2024-09-15"], "Shipped < '2024-09-15'"),
    ],
)
def test_a_subset_is_as_if_the_other_rows_were_not_there(bbs, november, conditions, query):
    path, rows = november[0], november[1].query(query)
    result = bbs.json("fit", path, *EXPONENTIAL, *(f"--where={condition}" for condition in conditions))
    assert mean(result) == approx(mean_life(rows)) and (result["subset"]["kept"], result["subset"]["of"]) == (
        len(rows),
        60,
    )


@pytest.mark.parametrize(
    "command",
    [
        ("ask",),
        ("groups", "--by", "Supplier"),
        ("modes", "--by", "Mode"),
        ("stress", "--stress", "Supplier", "--use", "Supplier=Acme"),
        ("forecast", "--within", 500),
        ("replace", *COSTS),
        ("burn-in", "--mission", 100, "--longest", 50),
        ("strength", "--strength-column", "Hours", "--stress", "normal:500,50"),
    ],
    ids=lambda command: command[0],
)
def test_no_tool_forgets_a_subset_and_each_says_so(bbs, tmp_path, november, command):
    november[1].query("Shipped >= '2024-04-01'").to_csv(tmp_path / "cut.csv", index=False)
    options = (*command[1:], *WEIBULL)
    subset = bbs.json(
        command[0], november[0], *options, "--where", "Shipped >= 2024-04", "--report", tmp_path / "r.html"
    )
    assert subset["verdict"] == bbs.json(command[0], tmp_path / "cut.csv", *options)["verdict"]
    assert "Only where Shipped ≥ 2024-04" in text_of(tmp_path / "r.html")[:600]


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("Supplier = Cray", 'The column holds "Acme" and "Borg"'),
        ("Maker = Acme", 'no column "Maker"'),
        ("Hours > soon", "holds numbers"),
        ("__import__('os').getcwd()", "A condition is"),
    ],
)
def test_a_bad_condition(bbs, november, condition, message):
    assert message in bbs.refusal("fit", november[0], "--where", condition)


def test_choosing_units_by_their_outcome_is_warned_of(bbs, november):
    assert "biases" in bbs.json("fit", november[0], *EXPONENTIAL, "--where", "Status = Failed")["warnings"][0]


def test_converted_times_are_in_the_new_unit_throughout(bbs, november, project):
    days = bbs.json("fit", november[0], *EXPONENTIAL, "--convert-to", "days", "--at", 100)
    assert days["unit"] == "days" and mean(days) == approx(mean_life(november[1]) / 24)
    assert days["answer"]["reliability"]["100"]["estimate"] == approx(math.exp(-2400 / mean_life(november[1])))
    bbs.json("ask", project, "--at-time", 2400, "--save", project)
    asked = bbs.json("ask", project, "--convert-to", "days")
    assert (asked["question"]["at"], asked["answer"]) == (100, approx(days["answer"]["reliability"]["100"]))
    assert "cannot be converted to km" in bbs.refusal("fit", november[0], "--convert-to", "km")


def test_one_file_read_one_way_is_one_data_set(bbs, november, project):
    bbs.json("plan", "--reliability", 0.9, "--add-to", project, "--name", "All")
    bbs.json("fit", november[0], *EXPONENTIAL, "--censor-at", 3000, "--add-to", project)
    ran = bbs.json("run", project)
    assert list(ran["data_sets"]) == ["november", "november (2)"]
    assert list(ran["analyses"]) == ["All", "Acme", "All (2)", "Life analysis: november (2)"]
    assert ran["analyses"]["All"] == {
        "command": "fit",
        "result": bbs.json("fit", november[0], *EXPONENTIAL),
        "previous": None,
    }
    assert mean(bbs.json("fit", project, "--analysis", "acme")) == approx(
        mean_life(november[1].query("Supplier == 'Acme'"))
    )


def test_replacing_runs_everything_again_and_saves_only_if_asked(bbs, tmp_path, november, project):
    bbs.json("fit", project, "--leave-out-row", 2, "--save", project)
    (december, rows), saved = fleet(tmp_path, "december", 2, 80), project.read_bytes()
    ran = bbs.json("run", project, "--replace", f"november={december}", "--report", tmp_path / "r.pdf")
    assert mean(ran["analyses"]["Acme"]["result"]) == approx(mean_life(rows.query("Supplier == 'Acme'")))
    assert mean(ran["analyses"]["All"]["previous"]) == approx(mean_life(november[1][1:]))
    assert ran["data_sets"]["november"]["data"]["units"] == 80 and "does not carry over" in ran["warnings"][0]
    report = text_of(tmp_path / "r.pdf")
    assert report.index("Summary") < report.index("Before and after") < report.index("How the data were read")
    assert project.read_bytes() == saved
    bbs.json("run", project, "--replace", december, "--save", project)
    assert mean(bbs.json("fit", project)) == approx(mean_life(rows))


def test_a_lost_column_and_a_new_word_are_questions(bbs, tmp_path, project):
    december, rows = fleet(tmp_path, "december", 2, renamed={"Hours": "Life [days]"})
    december.write_text(december.read_text().replace("Running", "Scrapped", 1))
    run = ("run", project, "--replace", f"november={december}")
    assert 'no column "Hours". Does "Life [days]" stand for it?' in bbs.refusal(*run)
    run += ("--column", "Hours=Life [days]")
    assert '"Scrapped"' in bbs.refusal(*run)
    ran = bbs.json(*run, "--means", "Scrapped=suspended")
    assert mean(ran["analyses"]["All"]["result"]) == approx(24 * mean_life(rows))


def test_a_newer_file_may_be_the_first_to_need_an_end_of_observation(bbs, tmp_path):
    old, new = (
        written(tmp_path, name, installed=["2024-01-01"] * 3, failed=["2024-01-11", "2024-01-21", last])
        for name, last in (("old.csv", "2024-01-31"), ("new.csv", ""))
    )
    bbs.json("fit", old, *EXPONENTIAL, "--add-to", path := tmp_path / "p.bbs", "--name", "Life")
    assert "--observed-until" in bbs.refusal("run", path, "--replace", new)
    ran = bbs.json("run", path, "--replace", new, "--observed-until", "2024-02-10")
    assert mean(ran["analyses"]["Life"]["result"]) == approx((10 + 20 + 40) / 2)


def test_an_analysis_that_fails_stops_no_other(bbs, tmp_path, project):
    december, rows = fleet(tmp_path, "december", 2, renamed={"Supplier": "Maker"})
    analyses = bbs.json("run", project, "--replace", f"november={december}")["analyses"]
    assert 'needs the column "Supplier"' in analyses["Acme"]["error"] and "result" not in analyses["Acme"]
    assert mean(analyses["All"]["result"]) == approx(mean_life(rows))


def test_groups_from_several_files(bbs, tmp_path, november):
    december, rows = fleet(tmp_path, "december", 2)
    both = pd.concat([november[1].assign(Month="november"), rows.assign(Month="december")])
    both.to_csv(tmp_path / "both.csv", index=False)
    apart = bbs.json("groups", november[0], december, *EXPONENTIAL)
    ratio = apart["fits"][0]["against_baseline"]["december"]["life_ratio"]["estimate"]
    assert ratio == approx(mean_life(rows) / mean_life(november[1])) and apart["data"]["units"] == 120
    assert apart["verdict"] == bbs.json("groups", tmp_path / "both.csv", "--by", "Month", *EXPONENTIAL)["verdict"]
    assert "share rows" in bbs.refusal("groups", december, december)
    in_km = written(tmp_path, "other.csv", km=[5, 9, 14])
    assert "is in km" in bbs.refusal("groups", december, in_km)


def test_the_replacement_age_of_one_mode(bbs, tmp_path, november, project):
    bbs.json("modes", november[0], "--by", "Mode", *WEIBULL, "--add-to", project, "--name", "Modes")
    assert "--life-of" in bbs.refusal("replace", project, "--life-from", "Modes", *COSTS)
    borrowed = bbs.json("replace", project, "--life-from", "Modes", "--life-of", "Bearing", *COSTS)
    # The other mode's failures are this one's suspensions.
    alone = written(
        tmp_path,
        "bearing.csv",
        Hours=november[1]["Hours"],
        Status=["F" if m == "Bearing" else "S" for m in november[1]["Mode"]],
    )
    direct = bbs.json("replace", alone, *WEIBULL, *COSTS)
    assert borrowed["age"] == approx(direct["age"]) and borrowed["verdict"].startswith(direct["verdict"])
    assert "Set them there" in bbs.refusal("replace", project, "--life-from", "All", *COSTS, *WEIBULL)


def test_a_forecast_says_whose_life_it_took(bbs, november, project):
    bbs.json("modes", november[0], "--by", "Mode", *WEIBULL, "--add-to", project, "--name", "Modes")
    seals = bbs.json("forecast", project, "--life-from", "Modes", "--life-of", "seal", "--within", 100)
    assert "by Seal within 100 hours" in seals["verdict"] and not any("suit" in text for text in seals["warnings"])
    everyone = bbs.json("forecast", project, "--analysis", "All", "--life-from", "Acme", "--within", 100)
    others = len(november[1].query("Supplier == 'Borg' and Status == 'Running'"))
    assert any(f"those of {others} running units" in text for text in everyone["warnings"])


def test_a_forecast_at_the_use_stress(bbs, tmp_path):
    oven = bbs.json("stress", *OVEN, "--at", 20000, "--add-to", path := tmp_path / "p.bbs", "--name", "Oven")
    failed = {side: 1 - value for side, value in oven["answer"]["reliability"]["20000"].items() if side != "note"}
    coming = bbs.json("forecast", path, "--life-from", "Oven", "--ship", 100_000, "--within", 20000)["forecast"][
        "20000"
    ]
    assert coming["expected"] == approx(100_000 * failed["estimate"])
    # So many units leave almost only the uncertainty of the fit.
    assert (coming["lower"], coming["upper"]) == approx(
        (100_000 * failed["upper"], 100_000 * failed["lower"]), rel=0.15
    )
    fleet_file = written(tmp_path, "fleet.csv", Hours=[1000] * 5, Status="SSSSS")
    running = bbs.json("forecast", fleet_file, "--add-to", path, "--life-from", "Oven", "--within", 19000)
    assert running["forecast"]["19000"]["expected"] == approx(5 * failed["estimate"], rel=0.01)
    assert "not in service" in bbs.refusal("forecast", path, "--data-set", "simulated_oven_test", "--life-from", "Oven")


def test_comparing_analyses(bbs, november, project):
    lives = bbs.json("compare", project, "Acme", "All", "--b-life", 50, "--at", 1000)["lives"]
    assert lives["All"]["b_life"]["estimate"] == approx(math.log(2) * mean_life(november[1]))
    assert (
        lives["Acme"]["reliability"]
        == bbs.json("fit", project, "--analysis", "Acme", "--at", 1000)["answer"]["reliability"]["1000"]
    )
    assert 'no analysis "Borg"' in bbs.refusal("compare", project, "All", "Borg")


def test_reading_adds_only_a_data_set(bbs, tmp_path, project):
    bbs.json("read", fleet(tmp_path, "december", 2)[0], "--add-to", project, "--name", "Winter")
    saved = load_project(project, CHOICE_KINDS)
    assert [data_set.name for data_set in saved.data_sets] == ["november", "Winter"] and len(saved.analyses) == 2


def test_no_output_overwrites_a_source_that_has_changed(bbs, november, project):
    november[0].write_text(november[0].read_text() + "Acme,2024-05-05,10,Running,\n")
    assert "overwrite the data" in bbs.refusal("run", project, "--export", november[0])


def test_help_is_grouped(bbs, capsys):
    with pytest.raises(SystemExit):
        bbs("fit", "--help")
    text = capsys.readouterr().out
    assert text.startswith("usage: bbs fit [OPTIONS] FILE\n") and text.index("choosing rows:") < text.index("--where")

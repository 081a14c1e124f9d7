"""Every layout is read rightly, or the doubt about it is raised."""

import shlex
from collections import Counter
from functools import reduce
from math import inf

import pytest
from pytest import approx

from .layout_files import FILES
from .reading import read
from .sheets import made_up, outcome

# The figures come from the life data that each file was made from, fitted by a separate program.
RIGHT = [
    ("survivors_look_like_a_sum", "fit", {"data.units": 20000, "data.right_censored": 19992}),
    ("readouts_24_48_96", "fit", {"data.units": 77, "data.right_censored": 60}),
    ("last_unit_looks_like_a_sum", "fit", {"data.units": 4, "data.right_censored": 1}),
    ("last_shipment_looks_like_a_sum", "fit", {"data.units": 2800, "data.right_censored": 2772}),
    ("pass_fail", "fit", {"data.units": 30, "data.right_censored": 19}),
    ("broken_ok", "fit", {"data.units": 25, "data.right_censored": 14}),
    ("last_good_found_failed", "fit", {"data.units": 50, "data.right_censored": 32}),
    ("life_table_blank_suspensions", "fit", {"data.units": 24, "data.right_censored": 12}),
    ("chart_months_in_service", "fit", {"data.units": 2450, "data.right_censored": 2424}),
    ("chart_turned", "fit", {"data.units": 1670, "data.right_censored": 1643}),
    (
        "group_count",
        "stress --stress 'Oven [°C]' --use 'Oven [°C]=40'",
        {"data.units": 90, "data.failures": 18, "data.right_censored": 72, "fits.0.loglik": -168.4338},
    ),
    (
        "tested_and_failed",
        "stress --stress 'Temp (C)' --use 'Temp (C)=40'",
        {"data.units": 135, "data.right_censored": 97},
    ),
    (
        "planned_removals",
        "modes --by 'Removal reason'",
        {"data.units": 24, "data.failures": 12, "data.right_censored": 12},
    ),
    (
        "nevada_two_header_rows",
        "forecast --within 3",
        {"data.units": 2760, "data.failures": 0, "data.right_censored": 2721, "fits.0.loglik": -236.7578},
    ),
    (
        "nevada_months_later",
        "forecast --within 3",
        {"data.units": 2880, "data.failures": 0, "data.right_censored": 2820, "fits.0.loglik": -347.5636},
    ),
    (
        "nevada_months_in_service",
        "forecast --within 3",
        {"data.units": 2740, "data.failures": 0, "data.right_censored": 2687, "fits.0.loglik": -310.7236},
    ),
    (
        "returns_long_form",
        "forecast --within 3",
        {"data.units": 2230, "data.failures": 0, "data.right_censored": 2205, "fits.0.loglik": -159.1084},
    ),
    (
        "stress_with_unit",
        "stress --stress Temperature:arrhenius:C --use Temperature=40",
        {"data.units": 15, "data.failures": 12, "data.right_censored": 3, "fits.0.loglik": -92.7869},
    ),
    (
        "column_per_level",
        "fit --time all",
        {"data.units": 18, "data.failures": 18, "data.right_censored": 0, "fits.0.loglik": -166.0242},
    ),
    (
        "semicolons_in_notes",
        "fit",
        {"data.units": 12, "data.failures": 9, "data.right_censored": 3, "fits.0.loglik": -82.1635},
    ),
    ("prose_as_status", "groups --by part_number", {"data.units": 24, "data.failures": 24, "data.right_censored": 0}),
    (
        "mileage_only_for_failed",
        "fit",
        {"data.units": 30, "data.failures": 10, "data.right_censored": 20, "fits.0.loglik": -79.485},
    ),
    ("three_late_failures", "fit --models weibull,exponential", {"recommended": "weibull", "fits.0.loglik": -31.2957}),
    ("two_halves", "modes --by Mode", {"data.units": 21, "data.failures": 15, "data.right_censored": 6}),
    (
        "suspension_stress_column",
        "stress --time failures --suspension-times suspensions --stress failure_load:power --use failure_load=60",
        {"data.units": 21, "data.failures": 19, "data.right_censored": 2, "fits.0.loglik": -116.6581},
    ),
    ("labels_like_numbers", "groups --by firmware", {"log_rank.df": 2}),
    ("serial_dates", "fit --models exponential", {"fits.0.mean.estimate": 135.77777777777777}),
]
QUICKLY = ("--models", "weibull", "--bounds", "wald")


def saved(folder, name, text=None):
    (path := folder / f"{name}.csv").write_text(text or FILES[f"{name}.csv"], "utf-8")
    return path


def lines(text):
    return text.replace(" / ", "\n") + "\n"


@pytest.mark.parametrize(("name", "command", "wanted"), RIGHT, ids=[case[0] for case in RIGHT])
def test_the_right_reading(bbs, tmp_path, name, command, wanted):
    tool, *options = shlex.split(command)
    found = bbs.json(tool, saved(tmp_path, name), *QUICKLY, *options)
    for path, value in wanted.items():
        got = reduce(lambda part, key: part[int(key) if key.isdigit() else key], path.split("."), found)
        assert got == (approx(value, rel=1e-5) if isinstance(value, float) else value)
    assert not found["reading"]["set_aside"]
    assert bool(found["reading"]["doubts"]) == (name in ("planned_removals", "mileage_only_for_failed"))


@pytest.mark.parametrize("first", range(0, 240, 60))
def test_made_up_sheets_are_never_misread_and_seldom_doubted(first):
    outcomes = Counter()
    for seed in range(first, first + 60):
        _, text, sheet = made_up(seed)
        result, said = outcome(text, sheet)
        assert result != "misread", f"{said}\n{text}"
        outcomes[result] += 1
    assert outcomes["right"] >= 56


@pytest.mark.parametrize(
    ("name", "column", "remedy", "failures"),
    [
        ("id_as_life", "pumpID", "--system pumpID --time logged --observed-until 2025-12-31", 18),
        ("downtime_as_life", "downtime_hours", "--system equipment_id --time logged --observed-until 2025-12-31", 17),
        ("repeat_failures", "Truck", "--system Truck", 21),
    ],
)
def test_a_log_is_doubted_and_then_read_as_lives(bbs, tmp_path, name, column, remedy, failures):
    path = saved(tmp_path, name)
    (doubt,) = bbs.json("fit", path, *QUICKLY)["reading"]["doubts"]
    assert doubt["column"] == column and "--layout log" in doubt["message"]
    found = bbs.json("fit", path, *QUICKLY, "--layout", "log", *remedy.split())
    assert found["data"]["failures"] == failures and not found["reading"]["doubts"]
    assert name != "repeat_failures" or found["fits"][0]["loglik"] == approx(-167.3879, abs=1e-4)


def test_the_lives_of_parts_in_a_log(bbs, tmp_path):
    log = saved(
        tmp_path,
        "log",
        lines(
            "asset,in_service,date,part,action / A,2024-01-01,2024-01-11,seal,failure / "
            "A,2024-01-01,2024-01-11,seal,preventive / A,2024-01-01,2024-01-16,seal,preventive / "
            "B,2024-01-21,2024-01-24,belt,failure"
        ),
    )
    assert "--observed-until" in bbs.refusal("read", log, "--layout", "log")
    bbs.json("read", log, "--layout", "log", "--observed-until", "2024-01-31", "--export", tmp_path / "lives.csv")
    lives = sorted((tmp_path / "lives.csv").read_text("utf-8-sig").splitlines()[1:])
    # Counted by hand on a calendar. Each asset has one of each part from its first day.
    by_hand = "10,F,A,seal 5,S,A,seal 15,S,A,seal 30,S,A,belt 3,F,B,belt 7,S,B,belt 10,S,B,seal"
    assert lives == sorted(own.replace(",F,", ",Failed,1,").replace(",S,", ",Suspended,1,") for own in by_hand.split())


@pytest.mark.parametrize(
    ("text", "column", "settling"),
    [
        ("Failure / 45012 / 45100 / 45222 / 45301", "Failure", "--time Failure"),
        ("Serial No,Fault / 10023,leak / 10077,crack / 10231,leak", "Serial No", "--time 1"),
        ("WO,Repair time (h) / 1001,2.5 / 1002,4 / 1003,1.5", "Repair time (h)", "--time 2"),
        ("Asset,Start,End / P1,2024-01-13,2024-01-15 / P2,2024-02-13,2024-02-14", "End", "--ended End"),
        ("Hours,Status,kpl / 100,F,1 / 230,F,1 / 400,F,2 / 500,S,46", "kpl", "--count kpl"),
        ("Years,Failed,Bought / 12,1,3.5 / 9,0,0 / 22,1,7 / 14,1,11", "Bought", "--entry none"),
        (
            "Hours,Comment / 100,seized / 230, / 400,End of test / 340,leak",
            "Comment",
            "--suspended 'Comment=End of test'",
        ),
        ("Claim,Mileage / C1,12000 / C2,8000 / C3,25000", "Mileage", "--status none"),
        ("Machine,Hours,Failures / a,1200,2 / b,3400,1 / c,2100,5", "Failures", "--count Failures"),
        ("Hours,Failures,Sample size / 100,1,50 / 200,4,50 / 300,3,50", "Sample size", "--survivors 3"),
        ("Time,Censored / 3,1 / 5,1 / 6,1 / 9,0 / 9,0 / 9,0", "Censored", "--failed 1"),
        ("Age at inspection,Cracked / 100,no / 200,yes / 300,no / 400,yes", "Age at inspection", "--found-failed"),
        ("Hours / 100 / 200 / 300 / 150 / 750", "Hours", "--keep-row 6"),
        ("Hours / 100 / 200 / 300 / 150 / 750", "Hours", "--leave-out-row 6"),
    ],
)
def test_a_doubt_names_its_column_and_an_option_settles_it(bbs, tmp_path, text, column, settling):
    path = saved(tmp_path, "data", lines(text))
    reading = bbs.json("read", path)["reading"]
    assert [doubt["column"] for doubt in reading["doubts"]] == [column] and not reading["set_aside"]
    assert not bbs.json("read", path, *shlex.split(settling))["reading"]["doubts"]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a,b,c / 0,100,3 / 100,200,5 / 200,,40", [(0, 100, 3), (100, 200, 5), (200, inf, 40)]),
        ("Failure time,Qty,Suspension time,Qty / 10,1,50,20 / 20,2,,", [(10, 10, 1), (20, 20, 2), (50, inf, 20)]),
        ("Hours,Cumulative failures,Sample size / 10,1,50 / 20,4,50", [(10, 10, 1), (20, 20, 3), (20, inf, 46)]),
        (
            "Interval,At risk,Failed,Withdrawn / 0-10,100,5,2 / 10-20,93,8,0",
            [(0, 10, 5), (10, 20, 8), (10, inf, 2), (20, inf, 85)],
        ),
        ("Hours,Deaths,Survivors / 10,3,5 / 20,0,5 / 40,0,5", [(10, 10, 3), (40, inf, 5)]),
        ("Miles,Failed / 12,x / 34, / 21,x", [(12, 12, 1), (21, 21, 1), (34, inf, 1)]),
        ("Load,Hours / Min,900 / Nominal,500 / Max,120", [(120, 120, 1), (500, 500, 1), (900, 900, 1)]),
        ("Hours,Damage / 10,dent / 20,crack / 42,total loss", [(10, 10, 1), (20, 20, 1), (42, 42, 1)]),
        ("Title" + " / " * 500 + "Hours,Status / 10,F / 20,S", [(10, 10, 1), (20, inf, 1)]),
    ],
)
def test_other_ordinary_forms(text, rows):
    assert read(lines(text))[0] == rows


def test_rows_that_are_set_aside_are_listed_and_can_be_kept(bbs, tmp_path, qapp):
    path = saved(tmp_path, "data", lines("Line,Hours / A1,100 / A2,200 / Subtotal,300 / B1,150 / B2,270 / Total,720"))
    found = bbs.json("fit", path, *QUICKLY, "--report", tmp_path / "report.html")
    assert found["data"]["units"] == 4
    assert found["reading"]["set_aside"] == [
        {"rows": [4], "why": 'it is labelled "Subtotal"'},
        {"rows": [7], "why": 'it is labelled "Total"'},
    ]
    report = (tmp_path / "report.html").read_text("utf-8")
    assert report.index("Row 7 is set aside") < report.index("<table")
    assert bbs.json("read", path, "--keep-row", 7)["data"]["units"] == 5
    assert bbs.json("read", path, "--leave-out", "Line=B1", "--keep-row", 5)["data"]["units"] == 4
    assert "no row 40" in bbs.refusal("read", path, "--keep-row", 40)


@pytest.mark.parametrize(
    ("text", "options", "tally"),
    [
        ("Cost,Load / 1,5 / 3,8", "intervals", [2, 0, 0, 0, 2]),
        ("Lower,Upper / 1,5 / 3,8", "units --time Upper", [2, 2, 0, 0, 0]),
        ("p,q,r / 10,2,1 / 20,3,9", "life-table --time p --count q --suspension-counts r", [15, 5, 10, 0, 0]),
        ("p,q / 45000,45010 / 45100,45130", "dates", [2, 2, 0, 0, 0]),
        ("Lot,Price,a,b / x,50,1,2 / y,60,3,", "chart --shipped Price", [110, 0, 104, 4, 2]),
        ("Colour,Load / red,5 / red,9 / blue,4", "log --system Colour --time Load", [3, 3, 0, 0, 0]),
    ],
)
def test_a_layout_can_be_declared_whatever_the_headers_say(bbs, tmp_path, text, options, tally):
    found = bbs.json("read", saved(tmp_path, "data", lines(text)), "--layout", *options.split())
    assert (found["kind"], found["layout"]) == ("lives", options.split()[0])
    assert list(found["data"].values()) == tally


@pytest.mark.parametrize(
    "name", ["chart_turned", "tested_and_failed", "two_halves", "planned_removals", "serial_dates"]
)
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_export_gives_the_same_fit(bbs, tmp_path, name, suffix):
    path, tidy = saved(tmp_path, name), tmp_path / f"tidy{suffix}"
    bbs.json("read", path, "--export", tidy)
    first, again = (bbs.json("fit", own, *QUICKLY) for own in (path, tidy))
    assert (again["data"], again["unit"], again["reading"]["doubts"]) == (first["data"], first["unit"], [])
    assert again["fits"][0]["loglik"] == approx(first["fits"][0]["loglik"], abs=1e-9)


def test_a_reading_in_words(bbs, tmp_path):
    code, text, _ = bbs("read", saved(tmp_path, "last_good_found_failed"))
    assert code == 0 and "Row 2: 2 units failed between 0 and 250 hours" in text
    assert "Row 5: 32 units had not failed by 1000 hours" in text


def test_claims_with_an_age_take_their_sales(bbs, tmp_path):
    claims, sales = saved(tmp_path, "claims_with_age"), saved(tmp_path, "sales")
    found = bbs.json("forecast", claims, "--sales", sales, "--observed-until", "2024-12-31", "--within", 90, *QUICKLY)
    assert list(found["data"].values())[:3] == [473, 41, 432] and not found["reading"]["doubts"]
    assert found["fits"][0]["loglik"] == approx(-369.1619, abs=1e-4)


def test_claims_are_joined_to_sales_by_serial_number(bbs, tmp_path):
    sales = saved(
        tmp_path, "sales", lines("Serial,Sold on,Plant / 007,2024-01-01,N / 7,2024-01-11,S / 12,2024-01-21,N")
    )
    text = "Claim,Serial no,Claim date / C1,007,2024-01-19 / C2,12,2024-01-26 / C3,007,2024-01-14"
    options = ("--sales", sales, "--observed-until", "2024-01-31")
    found = bbs.json("read", saved(tmp_path, "claims", lines(text)), *options, "--export", tmp_path / "lives.csv")
    lives = [line.split(",") for line in (tmp_path / "lives.csv").read_text("utf-8-sig").splitlines()[1:]]
    assert sorted((int(own[0]), own[1], own[-1]) for own in lives) == [
        (5, "Failed", "N"),
        (13, "Failed", "N"),
        (20, "Suspended", "S"),
    ]
    assert [own["rows"] for own in found["reading"]["set_aside"]] == [[2]] and not found["reading"]["doubts"]
    unknown = saved(tmp_path, "claims", lines(text + " / C4,99,2024-01-20"))
    assert '"99" is not in sales.csv' in bbs.refusal("read", unknown, *options)


def test_a_column_for_each_level_is_an_accelerated_test(bbs, tmp_path):
    found = bbs.json("stress", saved(tmp_path, "column_per_level"), "--stress", "Group", "--use", "Group=300", *QUICKLY)
    assert found["data"]["units"] == 18 and "Arrhenius, in K" in found["verdict"]


@pytest.mark.parametrize("size", [2, 20_000])
def test_labels_keep_their_spelling(bbs, tmp_path, size):
    rows = [f"{10 + 7 * k % 90},{label}" for k in range(size) for label in ("007", "7", "1.10", "1.1")]
    path = saved(tmp_path, "data", "\n".join(["Hours,Lot", *rows]))
    assert bbs.json("read", path, "--leave-out", "Lot=007", "--leave-out", "Lot=1.10")["data"]["units"] == 2 * size


@pytest.mark.parametrize(
    "returns",
    [
        ((2, 4, 4, 4), (0, 1, 2), (3, 3), (0,)),
        ((2, 2, 7, 9), (0, 0, 0), (0, 1), (3,)),
        ((4, 6, 9, 11, 16), (3, 6, 7, 9), (4, 4, 5), (3, 5), (3,)),
    ],
)
def test_a_chart_whose_entries_never_fall_is_not_read_in_silence(bbs, tmp_path, returns):
    lines = [
        f"2024-0{month},700,{age},{claims}" for month, row in enumerate(returns, 1) for age, claims in enumerate(row, 1)
    ]
    (path := tmp_path / "chart.csv").write_text("\n".join(["Month,Units shipped,Months in service,Claims", *lines]))
    assert "--returns" in bbs.json("read", path)["reading"]["doubts"][0]["message"]


def test_levels_tested_for_one_duration_are_no_chart():
    rows, _, roles = read("Duration (h),Temp (C),Deaths,Units\n2000,50,0,45\n2000,75,6,45\n2000,100,8,45\n")
    assert roles.layout != "chart" and sum(count for _, upper, count in rows if upper == 2000) == 14

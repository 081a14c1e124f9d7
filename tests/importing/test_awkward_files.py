"""Each kind of awkward file is read rightly, or the user is told which column or option is in doubt."""

from math import inf

import pytest
from pytest import approx

from bbs_engine import InputError
from bbs_engine.importing.cells.typed import spell_typed_distribution, typed_distribution, typed_number, typed_numbers

from ..samples import example_path, written
from .awkward_files import FILES
from .reading import read

# Units, failures, and right-, left- and interval-censored units, then the Weibull log-likelihood. All come from the
# life data that each file was made from, fitted by a separate program.
RIGHT = [
    ("wrong_time_column.csv", (), [14, 12, 2, 0, 0], -88.5003),
    ("life_table_week.csv", (), [40, 24, 16, 0, 0], -95.2616),
    (
        "status_words_ignored.csv",
        ("--failed", "Anriss", "--failed", "gebrochen", "--failed", "Pitting"),
        [14, 9, 5, 0, 0],
        -67.402,
    ),
    ("empty_failure_date.csv", (), [12, 9, 3, 0, 0], -84.5337),
    ("runouts_at_limit.csv", ("--censor-at", "2000000"), [16, 13, 3, 0, 0], -196.2136),
    ("count_ignored.csv", (), [73, 17, 56, 0, 0], -164.2825),
    ("entry_ignored.txt", (), [16, 10, 6, 0, 0], -35.3457),
    ("summary_rows.csv", (), [10, 10, 0, 0, 0], -74.1631),
    ("survivors_remaining.csv", (), [25, 15, 10, 0, 0], -117.0128),
    ("lower_upper_words.csv", (), [30, 0, 13, 1, 16], -41.743),
    ("prose_and_rule.dat", (), [12, 7, 5, 0, 0], -50.8137),
    ("unit_in_cell.csv", (), [10, 9, 1, 0, 0], -69.8587),
    ("range_in_cell.csv", (), [25, 0, 0, 2, 23], -37.946),
    ("block_of_times.txt", ("--time", "all"), [20, 20, 0, 0, 0], -168.7585),
    ("counts_asked_as_status.csv", (), [10, 10, 0, 0, 0], -68.4922),
    ("minitab_column_ids.txt", (), [50, 0, 28, 3, 19], -63.9295),
    ("only_column.csv", (), [10, 10, 0, 0, 0], -31.7447),
    ("prose_with_numbers.dat", ("--failed", "1"), [12, 9, 3, 0, 0], -59.8516),
    ("row_names.txt", (), [10, 9, 1, 0, 0], -55.8888),
    ("web_table.xls", (), [8, 8, 0, 0, 0], -61.232),
]


def saved(folder, name):
    (folder / name).write_text(FILES[name], "utf-8")
    return folder / name


@pytest.mark.parametrize(("name", "options", "tally", "loglik"), RIGHT, ids=[case[0] for case in RIGHT])
def test_the_right_reading(bbs, tmp_path, name, options, tally, loglik):
    found = bbs.json("fit", saved(tmp_path, name), "--models", "weibull", *options)
    assert list(found["data"].values()) == tally
    assert found["fits"][0]["loglik"] == approx(loglik, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("status_words_ignored.csv", "Befund"),
        ("block_of_times.txt", "--time all"),
        ("prose_with_numbers.dat", "--failed"),
    ],
)
def test_what_cannot_be_guessed_is_a_question(bbs, tmp_path, name, named):
    assert named in bbs.refusal("fit", saved(tmp_path, name))


@pytest.mark.parametrize(
    ("name", "named", "settling"),
    [
        ("runouts_at_limit.csv", "--censor-at 2000000", ("--status", "none")),
        ("curve_not_lives.csv", '"R"', ("--unused", "R")),
        ("wrong_time_column.csv", "machine_age", ("--time", "endurance")),
    ],
)
def test_a_doubt_is_a_warning_until_an_option_settles_it(bbs, tmp_path, name, named, settling):
    command = ("fit", saved(tmp_path, name), "--models", "weibull")
    code, _, warnings = bbs(*command)
    assert code == 0 and named in warnings
    assert named in bbs.json(*command)["reading"]["doubts"][0]["message"]
    assert not bbs.json(*command, *settling, "--save", tmp_path / "p.bbs")["reading"]["doubts"]
    assert not bbs.json("fit", tmp_path / "p.bbs")["reading"]["doubts"]


@pytest.mark.parametrize(
    ("name", "unused"),
    [
        ("simulated_suppliers", ["Unit", "Supplier"]),
        ("simulated_modes", ["Mode"]),
        ("simulated_oven_test", ["Temperature [°C]"]),
    ],
)
def test_tidy_files_name_their_unused_columns_and_raise_no_doubt(bbs, name, unused):
    reading = bbs.json("fit", example_path(name), "--models", "weibull")["reading"]
    columns = {"time": "Life [h]", "status": "Status"}
    assert reading == {"columns": columns, "unused": unused, "doubts": [], "set_aside": []}


@pytest.mark.parametrize(
    ("time", "status", "failed", "suspended", "encoding"),
    [
        ("Laufzeit", "Zustand", "ausgefallen", "zensiert", "cp1252"),
        ("Durée", "État", "défaillant", "censuré", "cp1252"),
        ("Tiempo", "Estado", "fallo", "suspendido", "utf-8"),
        ("Tempo", "Situação", "falha", "suspensão", "cp1252"),
        ("时间", "状态", "失效", "删失", "gbk"),
    ],
)
def test_other_languages(time, status, failed, suspended, encoding):
    content = f"{time};{status}\n12;{failed}\n30;{suspended}\n25;{failed}\n".encode(encoding)
    assert read(content)[0] == [(12, 12, 1), (25, 25, 1), (30, inf, 1)]


@pytest.mark.parametrize(
    ("cells", "rows"),
    [
        (["410", "780*"], [(410, 410, 1), (780, inf, 1)]),
        (["1.6 (F)", "2.5 (S)"], [(1.6, 1.6, 1), (2.5, inf, 1)]),
        (["120:30", "96:15"], [(96.25, 96.25, 1), (120.5, 120.5, 1)]),
    ],
)
def test_marks_and_durations_in_the_cell(cells, rows):
    assert read("\n".join(["Hours", *cells]))[0] == rows


@pytest.mark.parametrize(
    ("text", "decimal", "value"),
    [("10.000", ",", 10_000), ("10.000", ".", 10), ("12,5", ",", 12.5), ("12,5", ".", 12.5), ("1,200", ".", 1200)],
)
def test_a_typed_number_follows_the_locale(text, decimal, value):
    assert typed_number(text, decimal) == value


def test_a_typed_list_is_never_split_by_guesswork(bbs, tmp_path):
    assert typed_numbers("12,5; 20", ",") == typed_numbers("12.5, 20", ".") == (12.5, 20)
    assert typed_numbers("12,5", ",") == (12.5,)
    with pytest.raises(InputError, match="one number or several"):
        typed_numbers("1,500", ".")
    assert "one number or several" in bbs.refusal("fit", written(tmp_path, time=[3, 5, 9]), "--at", "1,000")


@pytest.mark.parametrize(
    "text",
    [
        "Month,Deaths,At risk\n1,2,50\n2,5,48\n3,8,43\n4,6,35\n",
        "Month,Failed,Still working\n1,2,48\n2,5,43\n3,8,35\n4,6,29\n",
        "Month,Failures,Withdrawn\n1,2,0\n2,5,0\n3,8,0\n4,6,29\n",
    ],
)
def test_life_tables_in_other_words(text):
    assert read(text)[0] == [(1, 1, 2), (2, 2, 5), (3, 3, 8), (4, 4, 6), (4, inf, 29)]


def test_tallies_under_an_unknown_word_raise_a_doubt(bbs, tmp_path):
    path = written(tmp_path, Month=[1, 2, 3, 4, 5], Leaks=[2, 5, 8, 6, 3])
    found = bbs.json("read", path)
    assert found["data"]["units"] == 24
    assert [doubt["column"] for doubt in found["reading"]["doubts"]] == ["Leaks"]


def test_grouped_numbers_stay_whole_in_a_list(bbs, tmp_path):
    assert (
        typed_numbers("2\u00a0500; 3\u202f000,5", ",")
        == typed_numbers("2\u00a0500 3\u202f000,5", ",")
        == (2500, 3000.5)
    )
    found = bbs.json("fit", written(tmp_path, time=[3000, 9000, 15000]), "--models", "weibull", "--at", "12,345.5")
    assert list(found["fits"][0]["reliability"]) == ["12,345.5"]


@pytest.mark.parametrize(
    ("text", "decimal", "parameters"),
    [
        ("weibull:2, 10.000", ",", [2, 10_000]),
        ("weibull:2,5; 1.000,5", ",", [2.5, 1000.5]),
        ("weibull:2,1000", ",", [2, 1000]),
        ("weibull:2, 10,000", ".", [2, 10_000]),
        ("weibull:2.5,10.000", ".", [2.5, 10]),
    ],
)
def test_a_typed_distribution_follows_the_locale(text, decimal, parameters):
    distribution = typed_distribution(text, decimal)
    assert list(distribution.params.values()) == parameters
    assert typed_distribution(spell_typed_distribution(distribution, decimal), decimal).params == distribution.params

"""An ordinary file gives the same result as a tidy one; an ambiguous one gets a question."""

from math import inf

import pytest

from bbs_engine.errors import BadCells, InputError, Question
from bbs_engine.importing.tables.reading import read_table
from bbs_gui.output.remedies import error_words

from .reading import read

MIXED = [(12.5, 12.5, 1), (40, inf, 1), (1200, 1200, 1)]
EXACT = [(12.5, 12.5, 1), (40, 40, 1), (1200, 1200, 1)]
TIDY = "time,status\n12.5,F\n40,S\n1200,F\n"

SAME_AS_TIDY = [
    TIDY.encode("utf-8-sig"),
    TIDY.encode("utf-16"),
    TIDY.encode("utf-16-le"),
    "durée;état\r\n12,5;F\r\n40;S\r\n1.200;F".encode("cp1252"),
    TIDY.replace("\n", "\r"),
    "sep=|\n" + TIDY.replace(",", "|"),
    "time\tstatus\n1.25e1\tf\n 40 \t s \n1,200.0\tF\n",
    "Life [h] Status\n12.5 F\n40 S\n1200 F\n",
    "Time to failure   State\n12,5   failed\n40   run out\n1200   failed\n",
    '"time","status"\n"12.5","F"\n"40","C"\n"1,200","F"\n',
    "time;status\n12,5;F\n40;S\n1\u00a0200;F\n",
    "Pump test 7\nTemperature,85\n\n,,\n,Serial,Stress "
    "[MPa],HOURS,Result,Comment\n,101,5,12.5,Failure,\n,,,,,\n,102,6,40,Survived,a\n,103,7,1200,Failure,\n",
    "12.5,F\n40,S\n1200,F\n",
    "F,12.5\nS,40\nF,1200\n",
    "time,status\nh,\n12.5,F\n40,S\n1200,F\n",
    TIDY + "Total,1252.5\n",
    "id,time,status\na,12.5,F\nb,40,S\nc,1200,F\n\nMean,417.5,\nChecked by the lab,,\n",
    "time,status\n12.5,F\n40,S\ntime,status\n1200,F\n",
    "time,status,group\n12.5,F,1\n40,S,0\n1200,F,1\n",
    "# exported today\n" + TIDY + "# the end\n",
    "time,event\n12.5,1\n40,0\n1200,1\n",
    "time,censored\n12.5,0\n40,1\n1200,0\n",
    "time,Failed?\n12.5,yes\n40,No\n1200,YES\n",
    "time,suspended\n12.5,FALSE\n40,TRUE\n1200,FALSE\n",
    "time,Censor (1=suspended)\n12.5,0\n40,1\n1200,0\n",
    "time\n12.5\n40+\n1200\n",
    "12.5 >40 1200",
    "Failures,Suspensions\n12.5,40\n1200,\n",
    "lower,upper\n12.5,12.5\n40,\n1200,1200\n",
    "start,end\n12.5,12.5\n40,-1\n1200,1200\n",
    "lower,upper,kind\n12.5,12.5,failed\n40,40,suspended\n1200,1200,failed\n",
    "Number in State,State F or S,State End Time\n1,F,12.5\n1,S,40\n1,F,1200\n0,F,7\n",
    TIDY + "0,S\n",
    '"time" "status"\n"1" 12.5 "F"\n"2" 40 "S"\n"3" 1200 "F"\n',
]


@pytest.mark.parametrize("content", SAME_AS_TIDY)
def test_same_as_tidy(content):
    assert read(content)[0] == MIXED


@pytest.mark.parametrize(
    "content",
    [
        "12.5\n40\n1200",
        "12.5, 40, 1200",
        "12,5\n40\n1200\n",
        "Life\n12,5\n40,0\n1200,0\n",
        "No.,Life (h)\n1,12.5\n2,40\n3,1200\n",
        "Life\n12.5\n40\n1 200\n",
        "life\n12.5\n40\n1200\nTotal\n1252.5\n",
    ],
)
def test_failures_only(content):
    assert read(content)[0] == EXACT


def test_a_list_wrapped_over_lines():
    assert [row[0] for row in read("1 2 3 4 5 6\n7 8 9")[0]] == list(range(1, 10))


@pytest.mark.parametrize("open_end", ["", "*", "NA", "Inf", "-1"])
def test_intervals(open_end):
    text = f"Last inspected,End time,Qty\n,10,2\n0,5,1\n*,7,1\n10,20,3\n20,{open_end},4\n"
    assert read(text)[0] == [(0, 5, 1), (0, 7, 1), (0, 10, 2), (10, 20, 3), (20, inf, 4)]


def test_a_number_failed_is_a_count():
    assert read("Start,End,Number failed\n0,5,2\n5,9,1")[0] == [(0, 5, 2), (5, 9, 1)]


def test_left_censoring_by_mark_word_or_kind():
    expected = [(0, 50, 1), (70, 70, 1)]
    for text in ("time\n<50\n70", "time,status\n50,left\n70,F", "lower,upper,type\n50,50,left\n70,70,failed"):
        assert read(text)[0] == expected


def test_a_life_table_with_counts_of_failures_and_suspensions():
    assert read("Hours,Failures,Suspensions\n10,2,0\n20,1,5\n30,,3")[0] == [
        (10, 10, 2),
        (20, 20, 1),
        (20, inf, 5),
        (30, inf, 3),
    ]


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("time,censor\n1,0\n2,1\n3,1", "--failed"),
        ("time,status\n5,1\n6,2\n7,2", "--failed"),
        ("time,status\n5,F\n6,odd\n7,S", "--failed"),
        ("time,status\n5,1\n6,\n7,0", "--failed"),
        ("time,x1\n5,1\n6,0\n7,1", "--failed"),
        ("5,1\n9,0\n7,1", "--failed"),
        ("time,status\n12.5,F\n40,S\n1200,F\n1252.5,\n", "Row 5"),
        ("time,stan\n5,zepsuty\n9,sprawny\n7,zepsuty\n8,zepsuty", "--failed"),
        ("time,failure mode\n5,wear\n9,\n7,crack", "--failed"),
        ("time,not failed\n5,1\n9,0", "--failed"),
        ("a;b\n216;79\n108;54\n200;74", "--time"),
        ("hours,cycles\n216,79\n108,54", "--time"),
        ("time\t\n950\n1,234\n", "--decimal"),
        ("time;status\n950;F\n1.234;F", "--decimal"),
        ("start,stop,event\n0,5,1\n2,9,0", "--entry"),
        ("installed,failed\n01/02/2020,03/04/2021\n02/02/2020,05/04/2021", "--date-order"),
        ("installed,failed\n2020-01-02,2021-03-04\n2020-01-05,", "--observed-until"),
    ],
)
def test_ambiguity_is_a_question_that_names_its_option(content, option):
    with pytest.raises(Question) as asked:
        read(content)
    assert option in error_words(asked.value) and "--" not in str(asked.value)


def test_answers_settle_the_questions():
    assert read("time,status\n5,1\n6,2", failed=["2"])[0] == [(5, inf, 1), (6, 6, 1)]
    assert read("time,mode\n5,wear\n9,\n7,Crack", failed=["crack"])[0] == [(5, inf, 1), (7, 7, 1), (9, inf, 1)]
    assert read("time;s\n950;F\n1.234;F", decimal="comma")[0][1][0] == 1234
    assert read("a;b\n216;79\n108;54", {"time": "B"})[0][0][0] == 54
    with pytest.raises(InputError, match='holds no "x"'):
        read(TIDY, failed=["x"])


def test_the_reading_is_stated_and_nothing_is_dropped_without_a_count():
    _, notes, roles = read("Title\nLife [h],status,qty,note\n5,1,1,\n,,,\n0,0,2,\n6,0,0,\n,,,aside\n7,0,1,\nTotal,,4,")
    for expected in (
        "1 = failed",
        "0 = suspended",
        "1 row of titles",
        "1 empty row",
        "Row 5 is set aside: it is suspended at time 0",
        "Row 6 is set aside: its count is 0",
        "Row 7 is set aside: it is empty in every column in use",
        'Row 9 is set aside: it is labelled "Total"',
    ):
        assert expected in notes
    assert roles.unit == "hours"
    assert "1 empty row" in read("time\n\n5\n7")[1]


def test_dates():
    text = "In service,Failed on,Removed on\n01/02/2020,13/02/2020,\n01/02/2020,,3 Feb 2020\n2020-02-20 12:00,,\n"
    assert read(text, roles={"observed_until": "2020-03-01"})[0] == [(2, inf, 1), (9.5, inf, 1), (12, 12, 1)]
    serials = "In service,Failed on\n43831,43841\n43831,"
    assert read(serials, roles={"observed_until": "2020-01-31"})[0] == [(10, 10, 1), (30, inf, 1)]
    swappable = "installed,failed\n01/02/2020,01/03/2020\n01/02/2020,01/04/2020"
    assert read(swappable, roles={"date_order": "mdy", "unit": "hours"})[0] == [(24, 24, 1), (48, 48, 1)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("time,status\n", "no data"),
        ("time\n5\nabc\n7", 'Row 3, column "time": "abc" is not a number'),
        ("time\n5\n7\nabc", "Row 4"),
        ("12O\n5\n7", "Row 1"),
        ("4\nx\n5\n7", "Row 2"),
        ("Title\n\ntime\n5\n\n-7", "Row 6.*negative"),
        ("time\n0\n7", "left censored"),
        ("time\n10³\n7\n8", "Row 2"),
        ("lower,upper\n1,2\n5,3", "Row 3.*lower time is above"),
        ("time,count\n5,1.5\n6,1", "whole number"),
        ("time,entry\n5,6\n6,1", "entry age"),
        ("time,status\n5+,F\n6,F", "contradicts"),
        ("time,status\n950,F\n1,200,F\n", "Row 3"),
        ('time,note\n5,"open\n6,x\n7,y\n', "quotation mark"),
        ("installed,failed\n2020-01-02,2019-03-04\n2020-01-02,2021-03-04", "before the date in service"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "not a text file"),
    ],
)
def test_bad_input_names_the_row_and_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_every_bad_cell_is_listed():
    with pytest.raises(BadCells) as caught:
        read("time\n" + "1\nx\n-1\n" * 4)
    assert [cell.index for cell in caught.value.cells] == [1, 2, 4, 5, 7, 8, 10, 11]


def test_stopped_tests():
    text = "time\n1\n2\n2\n5\n9"
    assert read(text, roles={"stop_time": 5.0})[0][-2:] == [(5, inf, 1), (5, inf, 1)]
    assert read("time,status\n1,F\n5,F\n9,F", roles={"stop_time": 5.0})[0][-2:] == [(5, 5, 1), (5, inf, 1)]
    assert read(text, roles={"stop_failures": 2})[0] == [(1, 1, 1), (2, 2, 1), (2, inf, 1), (2, inf, 1), (2, inf, 1)]
    with pytest.raises(InputError, match="spans the stop time"):
        read("lower,upper\n1,4\n2,3", roles={"stop_time": 3.5})


@pytest.mark.parametrize("header, name", [("Age", "Age [h]"), ("Age [h]", "Age [h]"), ("Age (h)", "Age (h)")])
def test_a_row_of_units_names_the_unit_once(header, name):
    content = f"{header},status\nh,\n12.5,F\n40,S\n1200,F\n".encode()
    assert read_table(content, "test").table.names == [name, "status"]


@pytest.mark.parametrize("marker", ["n/a", "#N/A", "#DIV/0!", "#NV", "no data"])
def test_a_first_row_with_no_value_is_not_taken_for_the_header(marker):
    with pytest.raises(InputError, match='Row 2, column "Hours"'):
        read("\n".join(["Hours,Status", f"{marker},Failed", *(f"{time},Failed" for time in range(10, 80, 10))]))

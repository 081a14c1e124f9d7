import datetime
import io
import re
import zipfile
from contextlib import suppress
from math import inf

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from bbs_engine.errors import InputError, Question
from bbs_engine.importing.files import limits

from .reading import read

ROWS = [["Bench 4"], [], [None, "Life [h]", "Failed"], [None, 12.5, True], [None, "40", False], [None, 1200, True]]


def xlsx(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def xls(rows):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(buffer)
    return buffer.getvalue()


def ods(rows):
    buffer = io.BytesIO()
    pd.DataFrame([[*row, None, None, None][:3] for row in rows], dtype=object).to_excel(
        buffer, engine="odf", header=False, index=False
    )
    return buffer.getvalue()


def rewritten(content, name, change):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content", [xlsx(Notes=[["Read me"]], Data=ROWS), xls(ROWS), ods(ROWS)], ids=["xlsx", "xls", "ods"]
)
def test_each_format(content):
    assert read(content)[0] == [(12.5, 12.5, 1), (40, inf, 1), (1200, 1200, 1)]


def test_two_sheets_of_numbers_are_a_question():
    content = xlsx(A=ROWS, B=[["time"], [3], [4]])
    with pytest.raises(Question, match="Which has the life data"):
        read(content)
    assert read(content, sheet="b")[0] == [(3, 3, 1), (4, 4, 1)]
    with pytest.raises(InputError, match="no sheet"):
        read(content, sheet="C")


def test_date_cells():
    day = datetime.date(2021, 3, 1)
    rows = [["Installed", "Failed"], [day, datetime.datetime(2021, 3, 4, 12)], [day, datetime.date(2021, 4, 1)]]
    assert read(xlsx(Data=rows))[0] == [(3.5, 3.5, 1), (31, 31, 1)]


def test_an_error_cell_is_not_an_empty_one():
    with pytest.raises(InputError, match="Row 3"):
        read(xlsx(Data=[["time"], [3], ["#DIV/0!"], [4]]))


def test_a_damaged_workbook():
    for content in (
        xlsx(Data=ROWS)[:900],
        xls(ROWS)[:700],
        rewritten(xlsx(Data=ROWS), "xl/workbook.xml", lambda _: b"<"),
    ):
        with pytest.raises(InputError, match=r"damaged|no sheet"):
            read(content)


def test_small_files_that_would_unpack_huge_are_refused(monkeypatch):
    far_corner = rewritten(
        xlsx(Data=ROWS), "xl/worksheets/sheet2.xml", lambda xml: xml.replace(b'r="B6"', b'r="XFD1048576"')
    )
    repeated = rewritten(
        ods(ROWS),
        "content.xml",
        lambda xml: xml.replace(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="900000000">'),
    )
    for content in (far_corner, repeated):
        with pytest.raises(InputError, match="the limit"):
            read(content)
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    with pytest.raises(InputError, match="MB unpacked"):
        read(rewritten(xlsx(Data=ROWS), "xl/styles.xml", lambda xml: xml + b" " * 2**21))


@pytest.mark.parametrize(
    "content",
    ["time\n" + "1\n" * 2_100_000, ",".join(["time"] * 1001) + "\n" + ",".join(["1"] * 1001)],
    ids=["rows", "columns"],
)
def test_text_beyond_the_limits(content):
    with pytest.raises(InputError, match="the limit is"):
        read(content)


def test_text_that_could_hold_a_thousands_point_is_a_question():
    with pytest.raises(Question, match="a decimal sign or a thousands separator"):
        read(xlsx(Data=[["time"], [450], ["1.150"]]))


def edited(content, change):
    book, buffer = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    change(book)
    book.save(buffer)
    return buffer.getvalue()


INTERVALS = [["Lower", "Upper"], [100, 200], [200, 777], [300, 400]]


def xls_with_error():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for i, (lower, upper) in enumerate(INTERVALS):
        sheet.write(i, 0, lower)
        sheet.row(i).set_cell_error(1, "#DIV/0!") if upper == 777 else sheet.write(i, 1, upper)
    book.save(buffer)
    return buffer.getvalue()


def ods_with_error():
    cell = b'<table:table-cell table:formula="of:=1/0" office:value-type="string" office:string-value="">'
    return rewritten(
        ods(INTERVALS),
        "content.xml",
        lambda xml: re.sub(rb'<table:table-cell[^>]*"777"[^>]*><text:p>777', cell + b"<text:p>#DIV/0!", xml),
    )


@pytest.mark.parametrize(
    "content",
    [xls_with_error(), ods_with_error(), xlsx(Data=[*INTERVALS[:2], [200, "=A3+100"], INTERVALS[3]])],
    ids=["xls", "ods", "formula with no value"],
)
def test_an_error_never_turns_a_failure_into_a_suspension(content):
    with pytest.raises(InputError, match='Row 3, column "Upper"'):
        read(content)


def test_a_visible_sheet_comes_first_and_only_it_is_held_to_the_limits():
    content = xlsx(Lists=[["Hours"], [1], [2], [3]], Data=[[120.5, 340, 560]], Trace=[["x"] * 1200])
    hidden = edited(content, lambda book: setattr(book["Lists"], "sheet_state", "veryHidden"))
    assert [row[0] for row in read(hidden)[0]] == [120.5, 340, 560]


def test_merged_cells_and_durations():
    hours = [datetime.timedelta(hours=value) for value in (120.5, 340, 1200, 1500)]
    content = xlsx(Data=[["Run time", "Status"], *zip(hours, ["F", None, "S", None], strict=True)])
    merged = edited(content, lambda book: [book["Data"].merge_cells(span) for span in ("B2:B3", "B4:B5")])
    assert np.array(read(merged)[0]) == approx(
        np.array([(120.5, 120.5, 1), (340, 340, 1), (1200, inf, 1), (1500, inf, 1)])
    )


def test_a_stray_far_cell_is_passed_over_with_a_note():
    rows, notes, _ = read(edited(xlsx(Data=ROWS), lambda book: book["Data"].cell(1048576, 26, "x")))
    assert rows == [(12.5, 12.5, 1), (40, inf, 1), (1200, 1200, 1)]
    assert "Row 1048576" in notes


@settings(max_examples=200)
@given(st.sampled_from([xlsx(Data=ROWS), xls(ROWS), ods(ROWS)]), st.integers(0, 10**6), st.binary(max_size=6))
def test_a_mangled_workbook_gives_data_or_a_clear_error(content, place, junk):
    def mangled(raw):
        return raw[: place % len(raw)] + junk + raw[place % len(raw) + len(junk) :]

    inner = {b"PK": ("content.xml", "xl/worksheets/sheet2.xml")}.get(content[:2], ())
    for spoilt in (mangled(content), *(rewritten(content, name, mangled) for name in inner)):
        with suppress(InputError):
            assert read(spoilt)[0]


SHEET = "xl/worksheets/sheet2.xml"


def test_an_error_cell_without_an_address_is_found_and_named():
    content = xlsx(Data=[["lower", "upper"], [1, 2], [2, "#N/A"], [3, 5]])
    with pytest.raises(InputError, match="cell B3 holds a spreadsheet error"):
        read(rewritten(content, SHEET, lambda part: re.sub(rb' r="[A-Z]*\d+"', b"", part)))


@pytest.mark.parametrize("flag", [b"1", b"true"])
def test_formulas_that_await_their_first_calculation(flag):
    content = rewritten(
        xlsx(Data=[["time", "event"], [5, 1], [7, "=1"]]),
        SHEET,
        lambda part: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", part),
    )
    content = rewritten(content, "xl/workbook.xml", lambda part: part.replace(b'OnLoad="1"', b'OnLoad="%s"' % flag))
    with pytest.raises(InputError, match="no saved value"):
        read(content)


def test_a_summing_formula_sets_its_row_aside():
    content = xlsx(Data=[["Hours"], [10], [30], [25], ["=SUM(A2:A4)"]])
    rows, notes, _ = read(rewritten(content, SHEET, lambda part: re.sub(rb"<v ?/>|<v></v>", b"<v>65</v>", part)))
    assert [row[0] for row in rows] == [10, 25, 30] and "Row 5 is set aside: its formula sums" in notes


@pytest.mark.parametrize("style", ["h:mm", "[h]:mm:ss", "d hh:mm"])
def test_durations_of_over_a_day(style):
    hours = [5.5, 24, 30.25, 1400, 1416, 1430, 1440, 1450, 1464, 1500, 20_000]
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Run time"])
    for row, own in enumerate(hours, 2):
        book.active.cell(row, 1, own / 24).number_format = style
    book.save(buffer)
    assert [row[0] for row in read(buffer.getvalue())[0]] == approx(hours)


@pytest.mark.parametrize("writer", [lambda rows: xlsx(Data=rows), xls, ods])
def test_a_table_far_down_its_sheet(writer):
    content = writer([["Bench 4"], *[[]] * 700, ["Hours", "Status"], [10, "F"], [20, "S"]])
    assert read(content)[0] == read(content, header_row=702)[0] == [(10, 10, 1), (20, inf, 1)]

import datetime
import io
import zipfile
from math import inf

import openpyxl
import pandas as pd
import pytest
import xlwt

from bbs_engine.errors import InputError, Question
from bbs_engine.importing import limits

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
    with pytest.raises(Question, match="--sheet"):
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
    with pytest.raises(Question, match="--decimal"):
        read(xlsx(Data=[["time"], [450], ["1.150"]]))

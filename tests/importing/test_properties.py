import csv
import io
from contextlib import suppress
from math import inf
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from bbs_engine import InputError
from bbs_engine.importing.tables import reading

from .reading import read

CONVENTIONS = [
    ("Status", "F", "S"),
    ("event", "1", "0"),
    ("Censored", "0", "1"),
    ("FAILED", "yes", "no"),
    ("State", "Failure", " run-out "),
]
units = st.lists(st.tuples(st.integers(1, 10**8), st.booleans(), st.integers(1, 50)), min_size=2, max_size=25)


@settings(max_examples=400)
@given(units, st.data())
def test_random_data_in_random_forms_read_back_the_same(rows, data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    delimiter, decimal, style = pick(",", ";", "\t"), pick(".", ","), pick("{:.2f}", "{:,.2f}", "{:.8e}")
    header, failed, suspended = pick(*CONVENTIONS)
    signs = str.maketrans(".,", decimal + ("," if decimal == "." else pick(".", "\u00a0")))
    columns = [
        [pick("Time", "life [h]", " CYCLES "), *(style.format(time / 100).translate(signs) for time, _, _ in rows)],
        [header, *(failed if has_failed else suspended for _, has_failed, _ in rows)],
        [pick("count", "Qty", "Frequency"), *(str(count) for _, _, count in rows)],
        *pick(
            [],
            [["Serial no", *(str(1000 + 7 * i) for i in range(len(rows)))]],
            [["Comment", *("café, né; ok" for _ in rows)]],
            [[""] * (len(rows) + 1)],
        ),
    ]
    table = [list(row) for row in zip(*data.draw(st.permutations(columns)), strict=True)]
    table.insert(data.draw(st.integers(2, len(table))), pick([], [""] * len(columns)))
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=delimiter,
        lineterminator=pick("\n", "\r\n", "\r"),
        quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL),
    )
    writer.writerows([*pick([], [["Bearing trial"], []], [["Exported", "2024-05-06"], ["Rig", "3"], []]), *table])
    content = text.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    # Large files take another road, through pandas.
    with mock.patch.object(reading, "_BULK_FROM_BYTES", pick(0, 10**9)):
        found = read(content)[0]
    assert found == sorted((time / 100, time / 100 if has_failed else inf, count) for time, has_failed, count in rows)


PIECES = [
    b"time",
    b"status",
    b"lower",
    b"upper",
    b"count",
    b"failed",
    b"installed",
    b"Total",
    b"1",
    b"0",
    b"2.5",
    b"1,234",
    b"-1",
    b"1e999",
    b"2020-01-02",
    b"F",
    b"S",
    b"+",
    b"<",
    b"#",
    b'"',
    b"sep=",
    b"PK\x03\x04",
    b"\xff\xfe",
    b"\xe9",
    *(b",", b";", b"\t", b" ", b"\n", b"\n") * 3,
]


@settings(max_examples=1500)
@given(
    st.binary(max_size=200) | st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join), st.sampled_from([0, 10**9])
)
def test_arbitrary_bytes_give_data_or_a_clear_error(content, bulk_from):
    with suppress(InputError), mock.patch.object(reading, "_BULK_FROM_BYTES", bulk_from):
        rows = read(content)[0]
        assert rows and all(0 <= lower <= upper and upper > 0 and count >= 1 for lower, upper, count in rows)

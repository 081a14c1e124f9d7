"""A point leads back to its own row, in every tool and however the table was put together."""

from dataclasses import replace

import numpy as np
import pytest

from bbs_engine.datasets.classes import classes_of
from bbs_engine.importing.cells.column import Column
from bbs_engine.importing.tables.table import Table
from bbs_gui.document.project_file import load_project
from bbs_gui.findings.chart_edits import PlotEdits
from bbs_gui.findings.reading import rows_within
from bbs_gui.toolkit.selected_rows import with_rows_left_out
from bbs_gui.tools import CHOICE_KINDS

from ..samples import charts_of, example_path, written

PUMPS, OVEN = example_path("simulated_november"), example_path("simulated_oven_test")


@pytest.fixture
def project_from(bbs, tmp_path):
    def saved(*arguments):
        assert bbs(*arguments, "--models", "weibull", "--save", tmp_path / "p.bbs")[0] == 0
        return load_project(tmp_path / "p.bbs", CHOICE_KINDS)

    return saved


def probability(project):
    return charts_of(project, keys=["probability"])["probability"]


def with_rows(chart):
    return [series for series in chart.series if series.rows and len(series.x)]


@pytest.mark.parametrize(
    "command",
    [
        ("fit", PUMPS, "--where", "Supplier = Borg"),
        ("groups", PUMPS, "--by", "Supplier", "--where", "Shipped >= 2025-02"),
        ("groups", example_path("simulated_old_design"), example_path("simulated_new_design")),
        ("modes", PUMPS, "--by", "Mode"),
        ("stress", OVEN, "--stress", "Temperature [°C]", "--use", "Temperature [°C]=55"),
    ],
    ids=lambda command: command[0],
)
def test_a_point_is_its_row_and_stays_where_it_was_when_left_out(project_from, command):
    project = project_from(*command)
    dots = [series for series in with_rows(probability(project)) if not series.is_rug]
    for series in dots:
        times = project.data_set(series.rows.data_set).table.column("Life [h]").numbers
        assert np.array_equal(series.x, times[series.rows.places])
    picked = dots[-1].select(slice(2, 3))
    chart = probability(with_rows_left_out(project, {picked.rows.data_set: picked.rows.places}, True))
    (hollow,) = (series for series in chart.series if series.name == "Left out")
    assert (hollow.x, hollow.style.colour) == (picked.x, picked.style.colour) and np.allclose(hollow.y, picked.y)


def test_two_joined_files_share_row_numbers_but_not_points(project_from, tmp_path):
    failures = written(tmp_path, "failures.csv", hours=[100, 250, 400, 700, 900])
    project = project_from("fit", failures, "--suspensions", written(tmp_path, "running.csv", hours=[300, 800, 950]))
    chart = probability(project)
    first = rows_within(chart, (1.9, 2.1), chart.y.ends)
    lives = with_rows(probability(with_rows_left_out(project, first, True)))
    assert {series.name: series.x.tolist() for series in lives} == {
        "Failures": [250, 400, 700, 900],
        "Left out": [100],
        "Suspensions": [300, 800, 950],
    }


def test_a_row_that_cannot_be_read_does_not_hide_the_others_that_are_left_out(project_from, tmp_path):
    path = written(tmp_path, hours=[100, -5, 250, 400, 700, 900])
    chart = probability(project_from("fit", path, "--leave-out-row", 3, "--leave-out-row", 5))
    assert next(series for series in chart.series if series.name == "Left out").x.tolist() == [400]


def test_a_column_that_is_gone_colours_nothing_and_says_so(project_from):
    project = project_from("fit", example_path("kevlar"))
    project = project.with_analysis(replace(project.analyses[0], plots=PlotEdits(colour_by="Lot")))
    assert 'no values under "Lot"' in probability(project).remark


@pytest.mark.parametrize(
    ("cells", "names", "sizes"),
    [
        (["b", "A", "a", "", "b"], ("b", "A"), [2, 2]),
        ([*map(float, range(101))], ("under 25", "25 to under 50", "50 to under 75", "75 or more"), [25, 25, 25, 26]),
        ([*"aabbccddeeffgg", *"hij"], (*"abcdefg", "3 other values"), [*[2] * 7, 3]),
        (["2025-01-20", "2025-03-02", "2025-03-30"], ("2025-01", "2025-03"), [1, 2]),
    ],
)
def test_any_column_becomes_a_few_classes(cells, names, sizes):
    classes = classes_of(Table.of([Column.of("Shipped", cells)]), "Shipped")
    assert classes.names == names and np.bincount(classes.codes[classes.codes >= 0]).tolist() == sizes

"""The tasks of the tutorial, with the mouse and the keyboard, and the clicks that each takes."""

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from pytest import approx
from scipy import stats

from bbs_gui.output.pictures import PICTURE_SIZES, as_image
from bbs_gui.shell.replace_dialog import ReplaceDialog
from bbs_gui.shell.report_dialog import ReportDialog
from bbs_gui.toolkit.views.subset_dialog import SubsetDialog

from ..output.test_reports import text_of
from ..samples import example_path


@pytest.fixture(autouse=True)
def simple_models(user):
    user.fit_only("weibull", "lognormal")


def open_file(hand, path):
    hand.user.path = path
    hand.click(hand.user.button("Open data…"))


def test_from_a_file_to_a_titled_weibull_plot_on_the_clipboard(user, hand):
    open_file(hand, example_path("generator_fans"))
    hand.click_label("title")
    hand.type("Generator fans, 2025")
    hand.click(user.page.plots.copy)
    (chart,) = user.page.plots.board.charts
    assert (chart.title, chart.box[0], hand.clicks) == ("Generator fans, 2025", "Weibull", 3)
    slide = as_image([chart], PICTURE_SIZES["slide"])
    assert QApplication.clipboard().image().convertToFormat(slide.format()) == slide


def test_leave_out_a_suspect_point_and_see_the_new_b10(user, hand):
    user.command("Open…", example_path("kevlar"))
    hand.click_plot(hand.point(2))
    assert user.page.plots.foot.words == "Row 2: Time to rupture [h] 1051"
    hand.click(user.page.plots.foot.leave_out)
    shape, _, scale = stats.weibull_min.fit(pd.read_csv(example_path("kevlar")).iloc[1:, 0], floc=0)
    b10 = stats.weibull_min.ppf(0.1, shape, scale=scale)
    assert f"B10 life is {round(b10, -2):,.0f} hours" in user.answer_text and hand.clicks == 2
    assert user.answer_text.startswith("The author left out row 2.")
    (hollow,) = (series for series in hand.view.chart.series if series.name == "Left out")
    # Benard's median rank of the first of all 49.
    assert (hollow.kind, *hollow.x, *hollow.y) == ("rings", 1051, approx(0.7 / 49.4))
    hand.click(user.page.plots.foot.bring_back)
    assert user.analysis.data.units == 49


def test_two_files_on_one_probability_plot(user, hand):
    open_file(hand, example_path("simulated_old_design"))
    user.path = example_path("simulated_new_design")
    hand.click(user.button("Add data…"))
    hand.pick_from_menu(user.window.new_button, "Comparison")
    chart = hand.view.chart
    assert [series.name for series in chart.legend] == ["simulated_old_design", "simulated_new_design"]
    assert chart.title == "Weibull probability plot" and len(chart.points) == 2 and hand.clicks == 4


def test_one_supplier_since_march_as_its_own_analysis(user, hand):
    user.command("Open…", path := example_path("simulated_november"))
    hand.click(user.button("Subset…"))
    dialog = user.dialog(SubsetDialog)
    hand.pick(dialog.rows[0].column, "Supplier")
    hand.type("Acme", dialog.rows[0].value)
    hand.click(dialog.add)
    hand.pick(dialog.rows[1].column, "Shipped")
    hand.type("2025-03", dialog.rows[1].value)
    hand.click(dialog.as_new)
    rows = pd.read_csv(path).query("Supplier == 'Acme' and Shipped >= '2025-03-01'")
    assert np.array_equal(user.analysis.data.lower, rows["Life [h]"]) and hand.clicks == 7
    assert [len(recipe.inputs[0].conditions) for recipe in user.window.session.project.analyses] == [0, 2]


def test_last_months_project_this_months_file_the_pdf(user, hand, bbs, tmp_path):
    november, project = example_path("simulated_november"), tmp_path / "fleet.bbs"
    bbs("modes", november, "--by", "Mode", "--models", "weibull", "--add-to", project, "--name", "Modes")
    bbs("fit", november, "--models", "weibull", "--add-to", project, "--name", "Every pump")
    user.command("Open…", project)
    hand.click_label("title")
    hand.type("Pumps in the field\n")
    user.command("Save project")
    user.command("Close")

    hand.clicks = 0
    open_file(hand, project)
    user.path = example_path("simulated_december")
    hand.click(user.window.replace_button)
    hand.click(user.dialog(ReplaceDialog).replace_button)
    hand.click(user.window.report_button)
    user.path = tmp_path / "december.pdf"
    hand.click(user.dialog(ReportDialog).save)
    failed = (pd.read_csv(example_path("simulated_december"))["Status"] == "Failed").sum()
    text = text_of(user.path)
    assert all(part in text for part in ("Summary", "Modes", "Pumps in the field", f"{failed} failed"))
    assert hand.clicks == 5
    user.dialog(ReportDialog).reject()


def test_from_the_note_on_a_column_to_the_ranking_and_on_to_one_part(user, hand):
    user.fit_only("weibull")
    user.command("Open…", example_path("simulated_fleet"))
    hand.click(user.button("Screen the parts"))
    tables = user.page.tables
    hand.type("wear-out, p-13", into=tables.filter)
    assert [row[1] for row in tables.view.sorted_grid().rows] == ["P-138", "P-131"]
    spot = tables.view.visualRect(tables.view.model().index(1, 1)).center()
    hand.click(tables.view.viewport(), spot)
    user.choose(user.page.plots.choice, "probability")
    assert user.page.plots.board.charts[0].title == "P-131"
    user.qtbot.mouseDClick(tables.view.viewport(), Qt.MouseButton.LeftButton, pos=spot)
    user.settle()
    assert user.page.tool.key == "analysis" and user.answer_text.startswith("Only where Part = P-131: 29 of")


def test_from_a_doubt_to_the_repairs_in_one_click_and_back_to_lives(user, hand, tmp_path):
    user.fit_only("weibull")
    rows = [f"M{machine},{100 * repair + 7 * machine}" for machine in range(5) for repair in range(1, 6)]
    user.open_text(tmp_path / "log.csv", "\n".join(["Machine,Hours", *rows]))
    hand.click(user.button("Analyse it as a history of repairs"))
    assert user.page.tool.key == "repairs" and user.summary == "5 systems: 25 repairs"
    assert "no stated end" in user.answer_text
    user.type(user.window.pages.data_pane.until, "600")
    assert "no stated end" not in user.answer_text and len(user.window.session.project.analyses) == 1
    user.new_analysis("analysis")
    hand.click(user.button("Read them as lives"))
    assert user.summary == "30 units: 25 failed, 5 suspended"
    assert [data_set.kind for data_set in user.window.session.project.data_sets] == ["repairs", "lives"]

"""The first screen, and working on its plot."""

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QApplication
from pytest import approx
from scipy import optimize, stats

from bbs_engine import Confidence
from bbs_gui.findings.chart_edits import PlotEdits
from bbs_gui.output.callouts import boxes
from bbs_gui.toolkit.running import complete
from bbs_gui.widgets.chart_dialog import ChartDialog

from ..samples import charts_of, context_of, example, example_path


@pytest.fixture
def fans(user):
    user.fit_only("weibull", "lognormal")
    user.command("Generator fans")
    user.window.session.set_settings(confidence=Confidence(method="wald"))
    user.settle()
    return user.page.plots


def wald_share_failed(age):
    """For the fans, by SciPy alone: the Weibull is fitted with log H(age) as a parameter, which has normal bounds."""
    lives = example("generator_fans")

    def loss(point):
        shape = np.exp(point[1])
        law = stats.weibull_min(shape, scale=age * np.exp(-point[0] / shape))
        return -np.where(lives.is_exact, law.logpdf(lives.lower), law.logsf(lives.lower)).sum()

    best = optimize.minimize(loss, [-1.0, 0.0], method="Nelder-Mead", options={"xatol": 1e-8}).x
    curvature = optimize.approx_fprime(best, lambda point: optimize.approx_fprime(point, loss, 1e-4), 1e-4)
    error = np.sqrt(np.linalg.inv(curvature)[0, 0])
    return -np.expm1(-np.exp(best[0] + error * stats.norm.ppf([0.5, 0.025, 0.975])))


def reported(user, key="probability"):
    return charts_of(user.window.session.project, user.window.session.cache, [key])[key]


@pytest.mark.parametrize(
    ("title", "large", "small"),
    [
        ("Generator fans", "probability", ["density", "hazard", "survival"]),
        ("Two peaks (simulated)", "density", ["probability", "hazard", "survival"]),
    ],
)
def test_the_first_screen(user, hand, title, large, small):
    user.command(title)
    plots = user.page.plots
    assert (plots.choice.value, [each.key for each in plots.thumbnails]) == (large, small)
    assert hand.view.width() >= 600 and hand.view.height() >= 380 and user.page.tables.is_folded
    assert all(each.chart.series and each.height() > 80 for each in plots.thumbnails)
    assert not any(area.horizontalScrollBar().isVisible() for area in user.window.findChildren(QAbstractScrollArea))
    hand.click(plots.thumbnails[1])
    assert hand.view.chart.title == "Hazard" and plots.thumbnails[1].key == "probability"


def test_another_model_takes_over_the_page_and_reaches_the_report_only_once_adopted(user, hand, fans):
    # R's survreg gives a Weibull B10 of 3137, with Wald bounds of 1686 and 5837.
    assert (
        "Shape β = 1.1 (" in fans.card.figures.text()
        and "B10 life = 3,100 (1,600 to 5,900)" in fans.card.figures.text()
    )
    hand.pick(fans.card.model, "Lognormal")
    chart, project = hand.view.chart, user.window.session.project
    (bar,) = (series for series in chart.series if series.name.startswith("B10"))
    lives = example("generator_fans")
    censored = stats.CensoredData.right_censored(lives.lower, lives.is_suspended)
    assert bar.x[1] == approx(stats.lognorm.ppf(0.1, *stats.lognorm.fit(censored, floc=0)), rel=1e-3)
    assert "B10 life = 3,000" in fans.card.figures.text()
    assert "B10 life is 3,000 hours" in user.page.findings.headline and "only looking" in user.answer_text
    for shown in (chart, *(each.chart for each in fans.thumbnails)):
        assert (shown.legend[0].name, shown.legend[0].style.dashes) == ("Lognormal", ())
    assert "3,100" in complete(context_of(project)).headline and reported(user).box[0] == "Weibull"

    hand.click(fans.card.offer)
    signed = complete(context_of(user.window.session.project))
    assert "by Lognormal alone" in signed.headline and "adopted Lognormal" in signed.scope[0]
    assert reported(user).box[0] == "Lognormal" and user.window.pages.models_pane.adopted.value == "lognormal"
    hand.click(fans.card.offer)
    assert user.answer_text.startswith("B10 life is 3,100")


def test_the_sheet_and_the_plots_share_one_selection(user, hand):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    hand.drag_over(2, 4)
    hand.click_plot(hand.point(50), Qt.KeyboardModifier.ShiftModifier)
    assert [row[0].value for row in user.table("selected").rows] == [2, 3, 4, 50]
    hand.click(user.page.plots.foot.show_rows)
    sheet = user.window.pages.sheet
    assert sheet.view.selection()[0].tolist() == [0, 1, 2, 48]
    sheet.toggle_left_out()
    sheet.view.selectRow(9)
    user.go_to("analysis")
    assert user.summary == "45 units: 45 failed" and user.page.plots.foot.words.startswith("Row 11:")
    user.window.pages.open_sheet()
    sheet.sort(descending=True)
    user.go_to("analysis")
    assert user.page.plots.foot.words.startswith(f"Row {user.window.session.table.rows[9]}:")


def test_a_point_is_picked_and_left_out_from_the_keyboard(user, hand, fans):
    hand.view.setFocus()
    hand.press(Qt.Key.Key_Right)
    hand.press(Qt.Key.Key_Right)
    assert fans.foot.words == "Row 3: Age [h] 460, Status Suspended"
    hand.press(Qt.Key.Key_L, Qt.KeyboardModifier.ControlModifier)
    assert user.summary == "69 units: 12 failed, 57 suspended"


def test_the_pointer_reads_the_share_failed_and_pins_it(user, hand, fans):
    spot = hand.spot(8000, 0.05)
    hand.move(spot)
    share, lower, upper = wald_share_failed(8000)
    lines = [
        "At 8000 hours, by Weibull:",
        f"{share:.0%} ({np.floor(100 * lower):.0f}% to {np.ceil(100 * upper):.0f}%) failed",
    ]
    assert hand.view.pointer.readout.text().splitlines()[:2] == lines
    hand.double_click(spot)
    assert list(reported(user).callouts[-1].lines) == lines
    user.window.session.set_settings(adopted="lognormal")
    assert reported(user).callouts[-1].lines[0] == "At 8000 hours, by Lognormal:"


def test_colouring_by_a_column_refits_nothing(user, hand):
    user.fit_only("weibull")
    user.command("Open…", path := example_path("simulated_suppliers"))
    findings = user.page.findings
    hand.pick(user.page.plots.bar.colour, "Colour by Supplier")
    frame, chart = pd.read_csv(path), reported(user)
    for supplier, rows in frame.groupby("Supplier"):
        colour = next(series.style.colour for series in chart.legend if series.name == f"Supplier: {supplier}")
        drawn = [series.rows.numbers for series, _, _ in chart.points if series.rows and series.style.colour == colour]
        assert sorted(np.concatenate(drawn)) == (rows.index + 2).tolist()
    assert user.page.findings is findings


def test_edits_are_the_same_on_screen_and_in_the_report_and_can_be_undone(user, hand, fans):
    hand.click(fans.edit)
    dialog = user.dialog(ChartDialog)
    assert dialog.title.text() == "Weibull probability plot" and dialog.axes["x"].low.text()
    for field, text in ((dialog.axes["x"].low, "0"), (dialog.axes["x"].high, "100000"), (dialog.axes["y"].high, "99")):
        field.selectAll()
        hand.type(text, field)
    hand.type("Before the redesign", dialog.notes)
    hand.click(user.button("OK", dialog))
    assert "no place for 0" in dialog.problem.text()
    dialog.axes["x"].low.selectAll()
    hand.type("1000\n", dialog.axes["x"].low)
    hand.click_label("x")
    hand.type("Hours in service\n")
    hand.drag(
        boxes(hand.view.chart, hand.view.frame)["legend"].center().toPoint(), hand.view.frame.topRight().toPoint()
    )
    for chart in (hand.view.chart, reported(user)):
        assert (chart.x.title, chart.x.low, chart.x.high, chart.y.high) == ("Hours in service", 1000, 100_000, 0.99)
        assert chart.legend_place == (1, 0) and chart.callouts[-1].lines == ("Before the redesign",)
        assert chart.legend[0].x[-1] == approx(100_000) and "2 points lie outside" in chart.remark
    for _ in range(3):
        user.command("Undo")
    assert user.window.session.recipe.plots == PlotEdits() and hand.view.chart.x.title == "Time (hours)"


def test_a_zoom_is_an_edit_and_home_takes_it_back(user, hand, fans):
    whole, centre = hand.view.chart.x, hand.view.frame.center()
    buttons = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(
        hand.view.viewport(), QWheelEvent(centre, hand.view.mapToGlobal(centre), QPoint(), QPoint(0, 240), *buttons)
    )
    user.settle()
    assert whole.low < reported(user).x.low == hand.view.chart.x.low < hand.view.chart.x.high < whole.high
    hand.view.setFocus()
    hand.press(Qt.Key.Key_Home)
    assert hand.view.chart.x == whole


def test_an_axis_loses_its_edits_when_its_unit_changes(user, hand, fans):
    hand.click_label("x")
    hand.type("Hours in service\n")
    hand.double_click(hand.spot(8000, 0.05))
    user.choose(user.window.pages.data_pane.convert, "days")
    assert hand.view.chart.x.title == "Time (days)" and len(hand.view.chart.callouts) == 1
    user.command("Undo")
    assert hand.view.chart.x.title == "Hours in service" and len(hand.view.chart.callouts) == 2


def test_bounds_from_ranks_are_a_tick_in_the_menu(user, hand):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    hand.pick_from_menu(user.page.plots.bar.show_button, "from ranks")
    lower, upper = (series for series in hand.view.chart.series if "from ranks" in series.name)
    # The least of n uniform numbers lies below p with a chance of 1 − (1 − p)ⁿ.
    assert (lower.y[0], upper.y[0]) == approx((1 - 0.975 ** (1 / 49), 1 - 0.025 ** (1 / 49)))

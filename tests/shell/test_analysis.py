import csv
import sys
import xml.etree.ElementTree

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QImage
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLabel, QLineEdit
from pytest import approx

from bbs_engine import Confidence
from bbs_engine.tools import population
from bbs_gui.locations import log_file
from bbs_gui.shell import application
from bbs_gui.shell.import_dialog import ImportDialog

from ..importing.awkward_files import FILES
from ..samples import example, example_path


def test_from_a_file_through_censoring_and_fitting_to_an_export(user, tmp_path):
    fans, window = example("generator_fans"), user.window
    rows = [f"{time:g},{1 if running else 2}" for time, running in zip(fans.lower, fans.is_suspended, strict=True)]
    (path := tmp_path / "fans.csv").write_text("\n".join(["Age [h],code", *rows]))
    user.command("Open…", path)
    dialog = window.findChild(ImportDialog)
    assert "Which values mean that the unit failed?" in dialog.message.text()
    assert not dialog.open_button.isEnabled()
    user.choose(dialog.censoring_pane.meanings["1"], "suspended")
    user.choose(dialog.censoring_pane.meanings["2"], "failed")
    user.click(dialog.open_button)
    assert window.windowTitle().startswith("fans.csv")
    assert user.summary == "70 units: 12 failed, 58 suspended"
    for model in ("bbs", "bbso", "mxbs"):
        user.click(window.pages.models_pane.boxes[model])
    user.click(window.pages.models_pane.more)
    user.choose(window.pages.models_pane.bounds, "wald")

    user.command("Export tables…", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [row[1:3] for row in book["Ranking"].values][1:4] == [
        ("Lognormal", "ok"),
        ("Weibull", "ok"),
        ("Birnbaum-Saunders", "no best fit"),
    ]
    # R's survreg.
    assert approx((3137.24, 1686.21, 5836.93), rel=1e-5) in [row[2:5] for row in book["Answers by model"].values]
    for suffix in (".png", ".svg", ".pdf"):
        user.path = tmp_path / f"plot{suffix}"
        user.click(user.page.plots.export)
    assert QImage(str(tmp_path / "plot.png")).width() > 2000
    assert "12 failed, 58 suspended" in list(xml.etree.ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")


def test_an_example_is_one_click_and_its_tables_sort_copy_and_export(user, tmp_path):
    window = user.window
    user.fit_only("bbs", "weibull", "lognormal")
    user.click(window.welcome.examples["Kevlar strands"])
    assert user.answer_text.startswith("B10 life is") and "Weibull is recommended" in user.answer_text
    user.click(user.page.tables.fold_button)
    ranking = user.page.tables.view
    assert ranking.selected_keys() == ["weibull"]
    ranking.sortByColumn(3, Qt.SortOrder.AscendingOrder)
    user.qtbot.keyClick(ranking, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    copied = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert [line[1] for line in copied] == ["Model", "Lognormal", "Weibull", "BBS"]
    user.path = tmp_path / "ranking.csv"
    ranking.export()
    assert float(list(csv.reader(user.path.read_text("utf-8-sig").splitlines()))[3][3]) == approx(-479.6924, abs=1e-4)
    ranking.selectRow(0)
    user.settle()
    assert user.table("parameters").title == "Lognormal parameters"
    user.choose(window.pages.models_pane.delta, "grid")
    assert user.analysis["bbs"].fit.params["delta"] == -2
    user.command("Copy plot")
    assert not QApplication.clipboard().image().isNull()


def test_a_newer_request_replaces_an_older_one_and_stale_results_are_veiled(user):
    window = user.window
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.click(window.pages.censoring_pane.more)
    window.session.set_settings(models=("bbs", "mxbs"), confidence=Confidence(method="bootstrap"))
    assert user.page.veil.isVisible() and not window.report_button.isEnabled()
    window.session.set_settings(models=("exponential",), confidence=Confidence())
    user.choose(window.pages.censoring_pane.stop, "failures")
    user.type(window.pages.censoring_pane.stop_value, "10")
    assert user.summary == "49 units: 10 failed, 39 suspended"
    assert [fit.model for fit in user.analysis.fits] == ["exponential"]
    assert not user.page.veil.isVisible()
    user.type(window.pages.censoring_pane.stop_value, "99")
    assert "cannot stop after 99" in user.page.veil.message.text() and user.page.veil.isVisible()
    user.command("Undo")
    assert user.analysis.data.failed_units == 10


@pytest.mark.parametrize("ending", ["cancel", "close"])
def test_a_long_job_ends_cleanly(user, ending):
    window = user.window
    user.fit_only("bbs")
    user.command("Old Faithful")
    window.session.set_settings(confidence=Confidence(method="bootstrap"), replicates=100_000)
    user.wait_until(window.activity.cancel.isVisible)
    assert window.busy and user.page.findings is None
    if ending == "cancel":
        user.click(window.activity.cancel)
        assert user.page.veil.message.text() == "Cancelled."


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("time\n4\nabc\n5", "Row 3"),
        ("time\n4\n-1", "negative"),
        ("lower,upper\n5,2\n1,2", "above the upper"),
    ],
)
def test_bad_input_is_explained_and_what_was_open_stays_open(user, tmp_path, content, message):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    (path := tmp_path / "bad.csv").write_text(content)
    user.command("Open…", path)
    if dialog := user.window.findChild(ImportDialog):
        assert message in dialog.message.text()
        dialog.reject()
    else:
        assert message in user.message()
    assert user.analysis.data.units == 49


def test_a_dropped_file_opens(user):
    user.fit_only("weibull")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(example_path("turbine_wheels")))])
    user.window.dropEvent(
        QDropEvent(
            QPointF(), Qt.DropAction.CopyAction, dropped, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
        )
    )
    user.settle()
    assert user.summary == "432 units: 106 left censored, 326 suspended"


def test_an_unexpected_error_gets_a_dialog_and_a_log(user, monkeypatch):
    monkeypatch.setattr(application.logging.getLogger(), "handlers", [])
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    application.start_log()
    application.catch_errors(user.window)
    monkeypatch.setattr(population, "fit_all", lambda *_: {}["in the worker"])
    user.command("Kevlar strands")
    assert str(log_file()) in user.message()
    sys.excepthook(KeyError, KeyError("in the window"), None)
    assert "still open" in user.message()
    application.logging.getLogger().handlers[0].close()
    assert all(place in log_file().read_text() for place in ("in the worker", "in the window"))


def test_an_unexpected_error_in_a_dialogs_worker_is_shown_too(user, tmp_path):
    (path := tmp_path / "asks.csv").write_text("time,censor\n4,0\n5,1\n")
    user.command("Open…", path)
    dialog = user.window.findChild(ImportDialog)
    dialog.worker.replace(lambda _: 1 / 0, print)
    user.settle()
    assert str(log_file()) in user.message()
    dialog.reject()


def test_a_users_text_is_not_markup_and_every_control_has_a_name(user, tmp_path):
    user.fit_only("weibull")
    (path := tmp_path / "marked.csv").write_text("Life [<b>x</b>],status\n4,F\n6,F\n9,S")
    user.command("Open…", path)
    window = user.window
    assert user.page.plots.board.views[0].plotItem.getAxis("bottom").label.toPlainText().strip() == "Time (<b>x</b>)"
    assert all(
        label.textFormat() == Qt.TextFormat.PlainText for label in window.findChildren(QLabel) if "<b>" in label.text()
    )
    for control in (
        *window.findChildren(QComboBox),
        *window.findChildren(QLineEdit),
        *window.findChildren(QAbstractButton),
    ):
        if control.isVisible() and not control.objectName().startswith("qt_"):
            assert control.accessibleName() or control.text()


def test_a_doubt_stands_above_the_answer_until_it_is_settled(user, tmp_path):
    user.fit_only("weibull")
    user.open_text(tmp_path / "runouts.csv", FILES["runouts_at_limit.csv"])
    doubt = user.page.answer.texts[0]
    assert doubt.role == "doubt" and "Stress [MPa]" in user.window.pages.data_pane.unused.text()
    user.click(user.page.answer.buttons[doubt.offers[0].label])
    assert user.summary == "16 units: 13 failed, 3 suspended"
    assert user.page.answer.texts[0].role == "answer"


def test_a_requirement_is_answered_and_marked(user):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.type(user.page.requirement.life, "8000")
    assert "is not met" in user.answer_text
    assert any("Require" in series.name for series in user.page.plots.board.charts[0].series)


def test_a_better_model_is_one_click_away(user):
    user.fit_only("weibull")
    user.command("Old Faithful")
    user.click(next(button for label, button in user.page.answer.buttons.items() if "round" not in label))
    assert user.analysis.recommended != "weibull" and not user.analysis.fit_check.rejected


def test_data_with_no_failure_are_offered_weibayes(user, tmp_path):
    user.open_text(tmp_path / "running.csv", "time,status\n400,S\n500,S")
    user.click(next(button for button in user.page.veil.buttons if button.text() == "Assume shape 2"))
    assert "only a bound" in user.answer_text

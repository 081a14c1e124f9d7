import multiprocessing
import shutil
import threading

import pytest
from PySide6.QtWidgets import QApplication

from bbs_engine import Quantity
from bbs_engine.parallel import ProcessPool
from bbs_gui.document.project_file import load_project
from bbs_gui.locations import user_folder
from bbs_gui.shell.import_dialog import ImportDialog
from bbs_gui.shell.report_dialog import ReportDialog
from bbs_gui.tools import CHOICE_KINDS
from bbs_gui.widgets.dialogs import Button
from bbs_gui.work.autosave import orphaned_copies


def changed_example(user):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    assert not user.window.isWindowModified()
    user.type(user.window.pages.data_pane.unit, "shifts")
    assert user.window.isWindowModified()


def test_closing_asks_and_a_failed_save_keeps_the_window(user, tmp_path):
    changed_example(user)
    user.answer = Button.Cancel
    assert not user.window.close()
    user.answer, user.path = Button.Save, tmp_path / "no such folder" / "work.bbs"
    assert not user.window.close()
    assert "Cannot write" in user.message()
    user.command("Save project", tmp_path / "work")
    assert not user.window.isWindowModified() and user.window.windowTitle().startswith("work.bbs")


def test_recent_files_and_layout_are_remembered(user, tmp_path):
    changed_example(user)
    user.command("Save project", tmp_path / "work.bbs")
    user.window.pages.splitter.setSizes([250, 350, 750])
    sizes = user.window.pages.splitter.sizes()
    user.window.close()
    user.window = user.start()
    user.window.imports.open_path(user.window.files.recent()[0])
    user.settle()
    assert user.analysis.unit == "shifts"
    assert abs(user.window.pages.splitter.sizes()[0] - sizes[0]) < 30


def test_work_is_recovered_after_a_crash(user):
    changed_example(user)
    autosave = user.window.files.autosave
    autosave.save_now()
    user.settle()
    assert not orphaned_copies()  # its window is still running
    # A crash leaves the copy without a live lock.
    shutil.copy(autosave.path, autosave.path.with_name("crashed.bbs"))
    user.window.close()
    assert not autosave.path.exists()
    user.window, user.answer = user.start(), Button.Open
    assert user.window.files.offer_recovery()
    user.settle()
    assert "kevlar.csv" in user.asked[-1]
    assert user.analysis.unit == "shifts" and user.window.isWindowModified()
    assert not orphaned_copies()


def test_an_export_cannot_overwrite_the_open_data(user, tmp_path):
    user.fit_only("weibull")
    user.open_text(path := tmp_path / "data.csv", "time\n4\n6\n9")
    user.command("Export tables…", path)
    assert "holds the open data" in user.message()
    assert path.read_text() == "time\n4\n6\n9"


def test_import_options_keep_the_work_and_can_be_undone(user, tmp_path):
    session = user.window.session
    user.fit_only("weibull")
    user.open_text(tmp_path / "data.csv", "time;status\n1,5;F\n2,5;F\n4;S\n")
    session.set_settings(quantities=(Quantity("b_life", 5),), fixed={"weibull": {"shape": 1.0}})
    session.set_report(notes="Rig 3")
    model = user.window.pages.sheet.view.model()
    model.setData(model.index(2, 0), "6")
    before = session.project
    user.command("Import options…")
    dialog = user.window.findChild(ImportDialog)
    user.choose(dialog.encoding, "cp1252")
    user.click(dialog.open_button)
    assert (session.project.analyses, session.project.report) == (before.analyses, before.report)
    assert user.analysis.fits[0].params["scale"] == pytest.approx((1.5 + 2.5 + 6) / 2)
    user.command("Undo")
    assert session.project is before and session.document.can_undo


@pytest.mark.parametrize("ending", ["Save project", "Quit"])
@pytest.mark.parametrize("place", ["cell", "field"])
def test_what_is_typed_without_enter_is_saved(user, tmp_path, place, ending):
    pages = user.window.pages
    user.fit_only("weibull")
    user.command("Kevlar strands")
    if place == "cell":
        user.command("Data sheet")
        pages.sheet.view.setCurrentIndex(pages.sheet.view.model().index(0, 0))
        user.qtbot.keyClicks(pages.sheet.view, "7")
    else:
        pages.data_pane.unit.selectAll()
        user.qtbot.keyClicks(pages.data_pane.unit, "7")
    user.answer = Button.Save
    user.command(ending, tmp_path / "work.bbs")
    saved = load_project(tmp_path / "work.bbs", CHOICE_KINDS).data_sets[0]
    assert saved.table.columns[0][0] == 7 if place == "cell" else saved.roles.unit == "7"


def test_data_pasted_through_the_preview_are_unsaved(user):
    user.fit_only("weibull")
    QApplication.clipboard().setText("a\tb\n5\t10\n9\t30\n")
    user.command("Paste as new data")
    dialog = user.window.findChild(ImportDialog)
    user.choose(dialog.data_pane.roles["time"], "b")
    user.click(dialog.open_button)
    assert user.window.isWindowModified()


def test_notes_are_autosaved_while_the_report_dialog_is_open(user):
    changed_example(user)
    user.command("Report…")
    dialog, autosave = user.window.findChild(ReportDialog), user.window.files.autosave
    dialog.notes.setPlainText("Rig 3")
    autosave.save_now()
    user.settle()
    assert load_project(autosave.path, CHOICE_KINDS).report.notes == "Rig 3"
    dialog.reject()


def test_a_failed_autosave_is_shown(user):
    user_folder().mkdir(parents=True, exist_ok=True)
    (user_folder() / "recovery").write_text("A file where the folder should be.")
    changed_example(user)
    user.window.files.autosave.save_now()
    user.settle()
    assert user.window.autosave_trouble.isVisible() and "Autosave failed" in user.window.autosave_trouble.text()


def test_a_save_by_another_window_is_not_overwritten_unasked(user, tmp_path):
    changed_example(user)
    user.command("Save project", path := tmp_path / "work.bbs")
    first, user.window = user.window, user.start()
    user.command("Open…", path)
    user.type(user.window.pages.data_pane.unit, "laps")
    user.command("Save project")
    user.window, user.answer = first, Button.Cancel
    user.command("Save project")
    assert "another window" in user.asked[-1]
    assert load_project(path, CHOICE_KINDS).data_sets[0].roles.unit == "laps"


def test_changing_the_kind_of_stop_lifts_the_old_one(user):
    changed_example(user)
    pane = user.window.pages.censoring_pane
    user.click(pane.more)
    user.choose(pane.stop, "time")
    user.type(pane.stop_value, "10000")
    assert user.summary == "49 units: 28 failed, 21 suspended"
    user.choose(pane.stop, "failures")
    assert user.analysis.data.failed_units == 49


def test_cancelling_a_large_import_keeps_what_was_open(user, tmp_path):
    changed_example(user)
    (path := tmp_path / "large.csv").write_text("time\n" + "1234.5\n2345.5\n" * 300_000)
    user.window.imports.open_path(path)
    user.wait_until(multiprocessing.active_children)
    user.click(user.window.activity.cancel)
    assert user.analysis.data.units == 49 and not multiprocessing.active_children()


def test_a_process_can_be_ended_while_it_hands_back_its_result():
    pool = ProcessPool(1)
    pool.submit(int).result()
    future = pool.submit(bytes, 400_000_000)
    (ending := threading.Timer(0.25, pool.shutdown)).start()
    ending.join(30)
    assert not ending.is_alive() and future.done()

import shutil

from bbs_gui.widgets.dialogs import Button
from bbs_gui.work.autosave import orphaned_copies


def changed_example(user):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    assert not user.window.isWindowModified()
    user.type(user.window.data_pane.unit, "shifts")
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
    user.window.results.splitter.setSizes([300, 700])
    sizes = user.window.results.splitter.sizes()
    user.window.close()
    user.window = user.start()
    user.window.files.open_path(user.window.files.recent()[0])
    user.settle()
    assert user.window.session.analysis.unit == "shifts"
    assert abs(user.window.results.splitter.sizes()[0] - sizes[0]) < 30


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
    assert user.window.session.analysis.unit == "shifts" and user.window.isWindowModified()
    assert not orphaned_copies()

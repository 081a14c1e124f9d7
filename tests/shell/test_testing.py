"""Profiles, plans and degradation in the window."""

from PySide6.QtWidgets import QTableWidgetItem

from bbs_engine import read, read_profiles
from bbs_gui.tools.stress.profile_dialog import ProfileDialog

from ..samples import example_path


def test_profiles_come_from_a_file_or_the_editor_and_a_gap_is_refused(user):
    user.fit_only("weibull")
    user.command("Open…", example_path("simulated_steps"))
    user.new_analysis("stress")
    form = user.page.form.extra
    form.use_profiles(profiles := read_profiles(example_path("simulated_step_profiles")))
    user.choose(form.duty, "Daily")
    assert 'Under the duty cycle "Daily"' in user.answer_text and user.page.shown.choices.profile == "Profile"
    user.click(form.edit)
    dialog = user.window.findChild(ProfileDialog)
    dialog.grid.setItem(1, 1, QTableWidgetItem("70"))
    dialog.accept()
    assert dialog.isVisible() and "row 2" in dialog.problem.text() and "gap" in dialog.problem.text()
    dialog.grid.setItem(1, 1, QTableWidgetItem(""))
    dialog.grid.setItem(1, 4, QTableWidgetItem("300"))
    dialog.accept()
    user.settle()
    edited = user.page.shown.choices.profiles
    assert edited[1:] == profiles[1:] and edited[0].segments[1].stresses == {"Voltage": (250, 300)}


def test_a_file_of_readings_opens_on_its_paths_and_needs_only_a_threshold(user):
    user.command("Open…", example_path("simulated_light_output"))
    assert user.page.tool.key == "degradation" and user.page.plots.board.charts[0].series
    user.type(user.control("threshold"), "70")
    assert "B10 life is" in user.answer_text and "only for this mix of Temperature" in user.answer_text
    user.click(user.button("Answer at one Temperature (°C)"))
    user.type(next(iter(user.page.form.extra.blocks.values())).use, "55")
    assert user.answer_text.startswith("At 55 °C, B10 life is") and "this mix" not in user.answer_text
    user.click(user.button("Ask the calculator"))
    assert "At 55 °C, reliability at" in user.answer_text and "confidence" in user.answer_text


def test_a_plan_saves_its_sheet(user, tmp_path, monkeypatch):
    user.command("Planning an oven test")
    monkeypatch.setattr("bbs_gui.widgets.dialogs.choose_target", lambda *_: tmp_path / "sheet.xlsx")
    user.click(user.button("Save the sheet to fill in…"))
    assert read(tmp_path / "sheet.xlsx").lives.units == 120

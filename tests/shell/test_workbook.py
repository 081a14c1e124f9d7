"""Several data sets and analyses in the window. Expected lives are the exponential's, from pandas."""

import shutil
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest
from PySide6.QtCore import QItemSelectionModel
from PySide6.QtWidgets import QInputDialog
from pytest import approx

from bbs_engine import Study
from bbs_engine.conclusions import candidates
from bbs_gui.document.project import AnalysisRecipe
from bbs_gui.shell.import_dialog import ImportDialog
from bbs_gui.shell.replace_dialog import ReplaceDialog
from bbs_gui.shell.report_dialog import ReportDialog
from bbs_gui.shell.sheet.derived_dialog import DerivedColumnDialog
from bbs_gui.toolkit.views.subset_dialog import SubsetDialog
from bbs_gui.widgets.dialogs import Button

from ..output.test_reports import text_of
from ..samples import contents, fleet, mean_life


@pytest.fixture
def november(user, tmp_path):
    path, rows = fleet(tmp_path, "november", 1)
    user.fit_only("exponential")
    user.command("Open…", path)
    return rows


def shown_mean(user):
    return user.page.findings.json()["answer"]["mean"]["estimate"]


def labels(user):
    return [item.text(0) for item in user.window.pages.navigator.items_by_id.values()]


def take_subset(user, column, value, place=0):
    user.click(user.page.form.slots["data"].rows[place].subset)
    dialog = user.window.findChildren(SubsetDialog)[-1]
    user.choose(dialog.rows[0].column, column)
    user.qtbot.keyClicks(dialog.rows[0].value, value)
    user.settle()
    count = dialog.count.text()
    user.click(dialog.use)
    return count


def rename(user, name):
    user.monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: (name, True))
    user.command("Rename…")


def add_derived(user, operation, column):
    user.command("Data sheet")
    user.window.pages.sheet.commands["Computed column…"].trigger()
    dialog = user.window.findChild(DerivedColumnDialog)
    user.choose(dialog.operation, operation)
    user.choose(dialog.first, column)
    dialog.accept()
    user.go_to("analysis")


def test_each_analysis_has_its_own_subset_and_models(user, november):
    first, acme = user.window.session.recipe.id, november.query("Supplier == 'Acme'")
    user.command("Duplicate")
    assert take_subset(user, "Supplier", "Acme") == f"{len(acme)} of 60 rows remain."
    assert user.answer_text.startswith("Only where Supplier = Acme") and shown_mean(user) == approx(mean_life(acme))
    assert labels(user) == ["november", "Life analysis", "Life analysis\nSupplier = Acme"]
    user.click(user.window.pages.models_pane.boxes["weibull"])
    user.select(first)
    assert (
        shown_mean(user) == approx(mean_life(november))
        and not user.window.pages.models_pane.boxes["weibull"].isChecked()
    )


def test_a_subset_with_no_rows_cannot_be_used(user, november):
    user.click(user.page.form.slots["data"].rows[0].subset)
    dialog = user.window.findChild(SubsetDialog)
    user.qtbot.keyClicks(dialog.rows[0].value, "Cray")
    user.settle()
    assert "No row has Supplier = Cray" in dialog.problem.text() and not dialog.use.isEnabled()
    dialog.reject()


def test_going_back_refits_nothing_and_a_change_only_what_rests_on_it(user, november, tmp_path, monkeypatch):
    first = user.window.session.recipe.id
    user.command("Add data…", fleet(tmp_path, "december", 2, 70)[0])
    second, fitted, fit = user.window.session.recipe.id, [], candidates.fit_many
    monkeypatch.setattr(
        candidates,
        "fit_many",
        lambda batch, *rest, **named: fitted.append(batch[0].units) or fit(batch, *rest, **named),
    )
    user.select(first)
    user.select(second)
    assert not fitted
    user.command("Data sheet")
    model = user.window.pages.sheet.view.model()
    model.setData(model.index(0, 2), "100")
    user.select(first)
    user.select(second)
    assert fitted and 60 not in fitted


def test_renaming_appending_and_removing_can_all_be_undone(user, november, tmp_path, monkeypatch):
    session, start = user.window.session, user.window.session.project
    path, december = fleet(tmp_path, "december", 2)
    user.command("Add data…", path)
    user.command("Data sheet")
    rename(user, "november")
    assert "name of its own" in user.message()
    rename(user, "Both")
    monkeypatch.setattr(QInputDialog, "getItem", lambda *_, **__: ("november", True))
    user.command("Append a data set…")
    user.go_to("analysis")
    assert shown_mean(user) == approx(mean_life(pd.concat([november, december])))
    user.select(start.data_sets[0].id)
    user.answer = Button.Yes
    user.command("Remove")
    assert "also removes one analysis" in user.asked[-1] and labels(user) == ["Both", "Life analysis"]
    for _ in range(4):
        user.command("Undo")
    assert session.project == start and shown_mean(user) == approx(mean_life(november))


def test_another_sheet_of_a_workbook_is_another_data_set(user, november, tmp_path):
    with pd.ExcelWriter(path := tmp_path / "plants.xlsx") as book:
        november[:20].to_excel(book, sheet_name="North", index=False)
        november[20:].to_excel(book, sheet_name="South", index=False)
    for sheet in ("North", "South"):
        user.command("Add data…", path)
        dialog = user.window.findChildren(ImportDialog)[-1]
        user.choose(dialog.sheet, sheet)
        user.click(dialog.open_button)
    assert labels(user)[:3] == ["november", "plants North", "plants South"] and shown_mean(user) == approx(
        mean_life(november[20:])
    )


def test_replace_data_asks_shows_both_answers_and_is_one_undo(user, november, tmp_path):
    add_derived(user, "quarter", "Shipped")
    take_subset(user, "Quarter of Shipped", "2024 Q2")
    before = user.page.findings.headline
    path, rows = fleet(tmp_path, "december", 2, 90, {"Hours": "Run time"})
    path.write_text(path.read_text().replace("Running", "Stored"))
    user.command("Replace data…", path)
    dialog = user.window.findChild(ReplaceDialog)
    for question, answer in (('Column "Hours" is now', "Run time"), ('Status "Stored" means', "suspended")):
        assert not dialog.replace_button.isEnabled() and dialog.questions[question].currentText() == "Choose…"
        user.choose(dialog.questions[question], answer)
    ((_, old, new),) = dialog.table.grid.rows
    user.click(dialog.replace_button)
    assert old.startswith(before) and new.startswith(user.page.findings.headline)
    assert shown_mean(user) == approx(mean_life(rows.query("'2024-04' < Shipped < '2024-07'")))
    user.command("Undo")
    assert user.page.findings.headline == before


def test_replace_data_asks_for_an_end_of_observation_once_one_is_needed(user, tmp_path):
    user.fit_only("exponential")
    rows = "installed,failed\n2024-01-01,2024-01-11\n2024-01-01,2024-01-21\n2024-01-01,"
    user.open_text(tmp_path / "old.csv", rows + "2024-01-31")
    (path := tmp_path / "new.csv").write_text(rows)
    user.command("Replace data…", path)
    dialog = user.window.findChild(ReplaceDialog)
    user.type(dialog.until, "2024-02-10")
    user.click(dialog.replace_button)
    assert shown_mean(user) == approx((10 + 20 + 40) / 2)


def test_typing_another_unit_asks_and_a_conversion_takes_the_requirement_along(user, november):
    pane = user.window.pages.data_pane
    user.type(user.page.requirement.life, "240")
    user.answer = Button.Yes
    user.type(pane.unit, "days")
    assert "from hours to days" in user.asked[-1] and (pane.unit.text(), pane.convert.value) == ("hours", "days")
    assert shown_mean(user) == approx(mean_life(november) / 24) and user.page.requirement.life.text() == "10"
    user.choose(pane.convert, "")
    user.answer = Button.No
    user.type(pane.unit, "days")
    assert shown_mean(user) == approx(mean_life(november)) and "240 days" in user.answer_text


def test_a_decision_takes_one_mode_and_follows_its_fit(user, november, tmp_path):
    user.fit_only("weibull")
    modes = user.new_analysis("modes")
    user.choose(user.control("by"), "Mode")
    replacement = user.new_analysis("replacement")
    user.type(user.control("planned_cost"), "1")
    user.type(user.control("failure_cost"), "8")
    source = user.page.form.slots["data"].rows[0]
    user.choose(source.choice, ("analysis", modes))
    assert "several lives" in user.page.veil.message.text()
    user.choose(source.part, "Bearing")
    assert "for the mode Bearing" in user.answer_text and not user.window.pages.models_pane.isVisible()
    user.select(modes)
    user.choose(user.page.form.extra.rows["Bearing"][1], "lognormal")
    user.select(replacement)
    assert "The model is Lognormal" in user.answer_text
    user.command("Add data…", fleet(tmp_path, "december", 2)[0])
    user.new_analysis("modes")
    assert not user.page.form.extra.rows


def test_a_comparison_leads_to_a_test_of_the_difference(user, november):
    take_subset(user, "Supplier", "Acme")
    user.command("Duplicate")
    user.click(user.page.form.slots["data"].rows[0].subset)
    dialog = user.window.findChildren(SubsetDialog)[-1]
    user.choose(dialog.rows[0].operator, "!=")
    user.click(dialog.use)
    user.new_analysis("compare")
    assert len(user.table("lives").rows) == len(user.page.plots.board.legend.entries) == 2
    user.click(user.page.answer.buttons["Test the difference"])
    (ratio,) = user.page.findings.json()["fits"][0]["against_baseline"].values()
    acme, borg = (mean_life(rows) for _, rows in november.groupby("Supplier"))
    assert ratio["life_ratio"]["estimate"] == approx(borg / acme)


def test_the_whole_project_in_one_report_with_long_notes(user, november, tmp_path):
    rename(user, "Everything")
    user.new_analysis("plan")
    user.type(user.control("reliability"), "90")
    user.command("Report…")
    dialog = user.window.findChild(ReportDialog)
    user.choose(dialog.scope, True)
    user.path = tmp_path / "all.html"
    user.click(dialog.save)
    summary = text_of(user.path).split("How the data were read")[0]
    assert summary.index("Summary") < summary.index("Everything") < summary.index("22 units")
    dialog.reject()
    user.window.session.set_report(notes="x" * 40_000)
    user.command("Report…")
    dialog, user.path = user.window.findChildren(ReportDialog)[-1], tmp_path / "all.xlsx"
    user.click(dialog.save)
    dialog.reject()
    assert (
        sum(len(cell) for cell, *_ in openpyxl.load_workbook(user.path)["Summary"].values if set(cell or "") == {"x"})
        == 40_000
    )


def test_a_whole_workbook_is_recovered_after_a_crash(user, november, tmp_path):
    user.command("Add data…", fleet(tmp_path, "december", 2)[0])
    add_derived(user, "month", "Shipped")
    take_subset(user, "Supplier", "Borg")
    work, autosave = contents(user.window.session.project), user.window.files.autosave
    autosave.save_now()
    user.settle()
    shutil.copy(autosave.path, autosave.path.with_name("crashed.bbs"))
    user.window.close()
    user.window, user.answer = user.start(), Button.Open
    assert user.window.files.offer_recovery() and contents(user.window.session.project) == work


def test_an_unknown_analysis_is_shown_as_such(user, november):
    session, later = user.window.session, AnalysisRecipe("crystal_ball", name="Later")
    session.change(session.project.with_analysis(later))
    user.select(later.id)
    assert user.window.pages.placeholder.isVisible() and labels(user)[-1] == "Later\n(needs a later version)"
    user.new_analysis("calculator")
    assert user.answer_text.startswith("Reliability at")


def test_a_test_plan_with_no_data_can_be_saved(user, tmp_path):
    user.new_analysis("plan")
    user.type(user.control("reliability"), "90")
    user.command("Save project", tmp_path / "plan.bbs")
    user.command("Close")
    user.command("Open…", tmp_path / "plan.bbs")
    assert "22 units" in user.answer_text  # ln 0.1 / ln 0.9 = 21.9


def test_undoing_an_edit_keeps_the_cells_that_a_simulation_finished_since(user):
    user.new_analysis("simulation")
    study = Study(("weibull:2,1",), (10, 20), models=("weibull",), replications=10)
    user.page.shown.choose(study=study)
    user.page.form.extra.run.click()
    user.page.shown.choose(study=replace(study, seed=9))
    user.settle()
    user.command("Undo")
    assert user.choices.study == study and len(user.choices.finished.cells) == 2


@pytest.mark.parametrize("target", ["the same cells", "further down"])
def test_cutting_and_pasting_scattered_cells_touches_no_others(user, november, target):
    user.command("Data sheet")
    sheet = user.window.pages.sheet
    view, cells = sheet.view, contents(user.window.session.project)[1][0]
    for row, column in ((0, 0), (2, 2)):
        view.selectionModel().select(view.model().index(row, column), QItemSelectionModel.SelectionFlag.Select)
    sheet.commands["Cut"].trigger()
    if target == "further down":
        view.setCurrentIndex(view.model().index(10, 0))
        cells[0][10], cells[1][11], cells[0][0], cells[2][2] = cells[0][0], cells[2][2], "", ""
    sheet.commands["Paste"].trigger()
    assert contents(user.window.session.project)[1][0] == cells

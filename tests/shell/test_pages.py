"""What each page has of its own, the report dialog and help."""

import re
from dataclasses import replace

import pypdf
import shiboken6
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QFileDialog, QWidget, QWidgetItem
from pytest import approx

from bbs_engine import Confidence
from bbs_engine.simulation.study import presets
from bbs_gui.locations import shipped
from bbs_gui.shell.help_viewer import PAGES, HelpViewer
from bbs_gui.shell.report_dialog import ReportDialog
from bbs_gui.tools import TOOLS

from ..samples import example_path


def numbers(row):
    return [entry.value for entry in row if not isinstance(entry, str)]


def test_every_page_fits_the_screen(user):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    assert len(user.window.pages.navigator.items_by_id) == 2
    for tool in TOOLS:
        user.new_analysis(tool)
        assert user.window.width() == 1366 and user.window.pages.splitter.sizes()[2] > 800, tool
    user.select(user.window.session.project.data_sets[0].id)
    assert user.window.width() == 1366 and user.window.pages.splitter.sizes()[2] > 800


def test_no_control_flashes_up_as_a_window_of_its_own(user, qapp):
    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Show and isinstance(watched, QWidget) and watched.isWindow():
                strays.append(type(watched).__name__)
            return False

    strays, watcher = [], Watcher()
    user.fit_only("weibull")
    user.command("Kevlar strands")
    qapp.installEventFilter(watcher)
    for tool in TOOLS:
        user.window.organiser.new_analysis(tool)
    user.window.show_report()
    qapp.removeEventFilter(watcher)
    user.window.findChild(ReportDialog).reject()
    assert strays == ["ReportDialog"]


def test_the_tab_order_leaves_no_wrapper_that_could_outlive_its_layout_item(user):
    def wrappers():
        return sum(isinstance(wrapper, QWidgetItem) for wrapper in shiboken6.getAllValidWrappers())

    before = wrappers()
    user.new_analysis("plan")
    first, second = user.control("reliability"), user.control("mtbf")
    assert wrappers() <= before and first.nextInFocusChain() is second


def test_calculator(user):
    user.fit_only("bbs", "weibull")
    user.command("Kevlar strands")
    user.window.session.set_settings(confidence=Confidence(method="lr"))
    user.go_to("calculator")
    user.choose(user.control("kind"), "b_life")
    assert approx([2131.23, 1347.67, 3417.04], rel=2e-5) in [numbers(row) for row in user.table("by_model").rows]
    user.choose(user.control("model"), "bbs")
    user.choose(user.control("kind"), "reliability")
    user.type(user.control("time"), "5000")
    assert user.answer_text.startswith("Reliability at 5000 hours is 76%")
    user.click(user.page.form.extra.keep)
    user.type(user.control("time"), "90000")
    assert "Extrapolates far" in user.answer_text
    user.type(user.control("time"), "soon")
    assert "not a number" in user.page.form.controls["time"].problem.text()
    user.type(user.control("table_step"), "2500")
    user.type(user.control("table_end"), "5000")
    assert numbers(user.table("life_table").rows[-1])[:2] == approx([5000, 0.757978], abs=1e-6)
    user.go_to("analysis")
    assert "Reliability at 5000 hours" in [row[0] for row in user.table("answers").rows]


def test_the_column_that_explains_the_data_opens_its_tool(user):
    user.fit_only("weibull")
    user.command("Two suppliers (simulated)")
    user.choose(user.control("by"), "")
    user.go_to("analysis")
    user.click(user.page.answer.buttons["Compare groups"])
    assert user.answer_text.startswith("Eastgate lasts 0.367 times as long as Northfield")
    user.choose(user.control("baseline"), "Eastgate")
    assert user.answer_text.startswith("Northfield lasts 2.7")


def test_a_page_that_lacks_its_column_says_so_and_offers_an_example(user):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.go_to("modes")
    assert "column" in user.page.veil.message.text()
    user.click(user.page.veil.buttons[0])
    assert user.answer_text.startswith("Fix Seal first")
    user.choose(user.page.form.extra.rows["Seal"][1], "lognormal")
    assert user.page.findings.json()["modes"]["Seal"]["fit"]["model"] == "lognormal"


def test_a_stress_is_proposed_from_its_header(user):
    user.fit_only("weibull")
    user.command("Oven test (simulated)")
    before, stresses = user.answer_text, user.page.form.extra.stresses
    user.click(stresses.blocks["Temperature [°C]"].remove)
    assert user.page.findings is None
    user.choose(stresses.add, "Temperature [°C]")
    user.type(stresses.blocks["Temperature [°C]"].use, "55")
    assert user.answer_text == before and "Arrhenius, in °C" in before


def test_the_calculator_answers_at_any_stress(user):
    user.fit_only("weibull")
    user.command("Oven test (simulated)")
    in_use = user.answer_text.split("confidence.")[0]
    user.go_to("analysis")
    user.go_to("calculator")
    assert "Life differs by Temperature [°C]" in user.answer_text
    user.click(user.page.answer.buttons["Answer at one Temperature [°C]"])
    user.type(user.page.form.extra.stresses.blocks["Temperature [°C]"].use, "55")
    assert user.answer_text.startswith("At 55 °C") and "this mix" not in user.answer_text
    user.command("Undo")
    user.command("Undo")
    user.click(user.page.answer.buttons["Accelerated life"])
    user.click(user.page.answer.buttons["Ask the calculator"])
    user.choose(user.control("kind"), "b_life")
    assert user.page.findings.headline.startswith(in_use) and "pools" not in user.answer_text
    user.go_to("stress")
    user.type(user.page.form.extra.stresses.blocks["Temperature [°C]"].use, "70")
    user.go_to("calculator")
    assert user.page.findings.headline.startswith("At 70 °C, B10 life is")


def test_a_bad_cost_is_refused_at_its_field(user):
    user.fit_only("weibull")
    user.command("Replacing Kevlar strands")
    user.type(user.control("failure_cost"), "-5")
    assert "above 0" in user.page.form.controls["failure_cost"].problem.text()
    assert user.choices.failure_cost == 20


def test_explorer(user):
    user.fit_only("weibull")
    user.go_to("explorer")
    explorer = user.page.form.extra
    for key, text in (("alpha", "0.5"), ("beta", "2"), ("delta", "-1")):
        user.type(explorer.form.dials[key].field, text)
    assert user.page.tables.view.grid.rows[0][1].value == approx(3.141759, abs=1e-6)
    user.click(explorer.pin)
    explorer.form.dials["delta"].slider.setValue(-100)
    user.settle()
    assert {series.name for series in user.page.plots.board.legend.entries} == {"BBS(0.5, 2, -1)", "BBS(0.5, 2, -6)"}
    assert "Two peaks" in user.answer_text
    user.type(explorer.form.dials["alpha"].field, "-3")
    assert "must be above 0" in explorer.problem.text()
    user.choose(explorer.form.model, "weibull")
    user.choose(explorer.scheme, "failures")
    user.type(explorer.amount, "60")
    user.click(explorer.draw)
    assert user.window.pages.sheet.isVisible() and user.summary == "100 units: 60 failed, 40 suspended"


def test_simulation_from_the_current_fit(user):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.go_to("simulation")
    form = user.page.form.extra
    form.use_fit.choices.actions()[0].trigger()
    user.settle()
    user.type(form.sizes, "1")
    user.click(form.run)
    assert "sample size" in form.problem.text()
    user.type(form.sizes, "10, 80")
    user.type(form.replications, "40")
    user.click(form.run)
    assert [row[2] for row in user.page.tables.view.grid.rows] == ["Weibull(2.015, 9906)"] * 2
    line = user.page.plots.board.charts[0].series[0]
    assert list(line.x) == [10, 80] and line.y[0] > line.y[1] > 1
    finished = user.choices.finished
    form.run.click()
    user.click(form.cancel)
    assert user.choices.finished.cells == finished.cells


def test_a_cancelled_simulation_keeps_its_cells(user):
    user.go_to("simulation")
    form, study = user.page.form.extra, replace(presets()["study1"], replications=60)
    user.page.shown.choose(study=study)
    assert form.study() == study
    form.run.click()
    user.wait_until(lambda: user.choices.finished.cells)
    user.click(form.cancel)
    assert 0 < len(user.choices.finished.cells) == len(user.page.tables.view.grid.rows) < 144


def test_report_dialog(user, tmp_path):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.click(user.window.report_button)
    dialog = user.window.findChild(ReportDialog)
    assert len(dialog.pages) >= 3
    user.type(dialog.title, "For the customer")
    user.click(dialog.parts[f"{user.window.session.recipe.id}.survival"])
    user.path = tmp_path / "report"
    user.click(dialog.save)
    text = "".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf").pages).replace("\t", " ")
    assert "For the customer" in text and "Kaplan" not in text
    dialog.reject()
    assert user.window.session.project.report.title == "For the customer"


def test_help_is_the_manual_and_its_links_lead_somewhere(user):
    user.command("Five-minute tutorial")
    viewer = user.window.findChild(HelpViewer)
    for page in PAGES:
        viewer.open_page(page)
        source = (shipped("docs") / page).read_text("utf-8")
        assert viewer.browser.toPlainText().startswith(source.splitlines()[0].lstrip("# "))
        assert all((shipped("docs") / target).exists() for target in re.findall(r"\]\(([^)#]+)", source))
    user.command("About")
    assert "Vila" in user.message()


def test_a_field_shows_the_value_in_force(user, tmp_path):
    user.fit_only("weibull")
    user.command("Two suppliers (simulated)")
    user.choose(user.control("baseline"), "Eastgate")
    user.choose(user.control("by"), "Status")
    assert "Eastgate" not in user.control("baseline").currentText()
    user.new_analysis("forecast")
    horizon = user.control("within").text()
    assert user.choices.within == () and f"within {horizon} hours" in user.answer_text


def test_a_page_with_no_data_asks_for_a_file_and_then_uses_it(user):
    user.fit_only("weibull")
    user.new_analysis("calculator")
    user.path = example_path("kevlar")
    user.click(user.button("Add data…", user.page))
    assert user.answer_text.startswith("Reliability at") and len(user.window.session.project.analyses) == 1


def test_the_author_and_the_logo_are_remembered_for_reports_that_have_none(user, bbs, tmp_path):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.command("Report…")
    dialog = user.dialog(ReportDialog)
    user.type(dialog.author, "Test lab")
    user.path = shipped("resources") / "icon.png"
    user.click(dialog.logo)
    dialog.reject()
    for author, shown in (("", "Test lab"), ("Customer", "Customer")):
        bbs("fit", example_path("kevlar"), "--models", "weibull", "--author", author, "--save", tmp_path / "p.bbs")
        user.command("Open…", tmp_path / "p.bbs")
        user.command("Report…")
        report = user.window.session.project.report
        assert (report.author, bool(report.logo)) == (shown, not author)
        user.dialog(ReportDialog).reject()


def test_the_example_files_can_be_copied_twice(user, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path))
    for folder in ("BBS examples", "BBS examples (2)"):
        user.command("Copy the example files…")
        assert folder in user.message() and (tmp_path / folder / "simulated_december.csv").exists()

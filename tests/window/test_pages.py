"""The calculator, the explorer, the simulation, the report dialog and help."""

import re
from dataclasses import replace

import pypdf
from pytest import approx

from bbs_engine import Confidence
from bbs_engine.simulation.study import PRESETS
from bbs_gui.locations import shipped
from bbs_gui.shell.help_viewer import PAGES, HelpViewer
from bbs_gui.shell.report_dialog import ReportDialog


def numbers(row):
    return [entry.value for entry in row if not isinstance(entry, str)]


def test_calculator(user):
    window, page = user.window, user.window.calculator
    window.session.set_settings(models=("bbs", "weibull"), confidence=Confidence(method="lr"))
    user.command("Kevlar strands")
    user.command("Calculator")
    user.choose(page.kind, "b_life")
    assert numbers(page.answer.grid.rows[0]) == approx([2131.23, 1347.67, 3417.04], rel=2e-5)
    user.choose(page.kind, "reliability")
    user.type(page.at, "5000")
    assert numbers(page.answer.grid.rows[0])[0] == approx(0.757978, abs=1e-6)
    user.click(page.keep)
    user.click(page.side_by_side)
    assert [row[1] for row in page.answer.grid.rows] == ["BBS", "Weibull"]
    assert [row[0] for row in page.kept.grid.rows][1:3] == ["B10 life (hours)", "Reliability at 5000 hours"]
    user.type(page.at, "90000")
    assert "Extrapolates far" in page.answer.grid.rows[0][-1]
    user.type(page.at, "soon")
    assert "not a plain number" in page.problem.text() and not page.answer.grid.rows
    user.choose(page.kind, "coming_failures")
    assert "no unit is still running" in page.answer.grid.rows[0][-1]
    user.click(page.marks)
    page.tabs.setCurrentIndex(1)
    for field, text in ((page.first, "0"), (page.step, "2500"), (page.last, "5000")):
        user.type(field, text)
    assert [numbers(row)[1] for row in page.life_table.grid.rows][::2] == approx([1, 0.757978], abs=1e-6)
    user.command("Analysis")
    assert "Reliability at 5000 hours" in [series.name for series in window.plots.board.legend.entries]


def test_explorer(user):
    window, page = user.window, user.window.explorer
    user.fit_only("weibull")
    user.command("Explorer")
    for key, text in (("alpha", "0.5"), ("beta", "2"), ("delta", "-1")):
        user.type(page.form.dials[key].field, text)
    assert page.properties.grid.rows[0][1].value == approx(3.141759, abs=1e-6)
    user.click(page.pin)
    page.form.dials["delta"].slider.setValue(-100)
    user.settle()
    assert [series.name for series in page.board.legend.entries] == ["BBS(0.5, 2, -1)", "BBS(0.5, 2, -6)"]
    assert page.words.text().startswith("Two peaks")
    user.type(page.form.dials["alpha"].field, "-3")
    assert "must be above 0" in page.problem.text() and not page.board.charts
    user.choose(page.form.model, "weibull")
    user.choose(page.scheme, "failures")
    user.type(page.amount, "60")
    user.click(page.draw)
    assert window.tabs.currentWidget() is window.sheet
    assert window.censoring_pane.summary.text() == "100 units: 60 failed, 40 suspended"


def test_simulation_from_the_current_fit(user, tmp_path):
    page = user.window.simulation
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.command("Simulation")
    user.click(page.form.use_fit)
    user.type(page.form.sizes, "1")
    user.click(page.run)
    assert "sample size" in page.problem.text()
    user.type(page.form.sizes, "10, 80")
    user.type(page.form.replications, "40")
    user.click(page.run)
    assert [row[2] for row in page.table.grid.rows] == ["Weibull(2.015, 9906)"] * 2
    line = page.board.charts[0].series[0]
    assert list(line.x) == [10, 80] and line.y[0] > line.y[1] > 1
    assert user.window.isWindowModified()


def test_a_cancelled_simulation_keeps_its_cells(user):
    page = user.window.simulation
    user.command("Simulation")
    study = replace(PRESETS["study1"], replications=60)
    page.form.show_study(study)
    assert page.form.study() == study
    page.run.click()
    user.wait_until(lambda: page.table.grid.rows)
    user.click(page.cancel)
    assert 0 < len(user.window.session.project.simulation.cells) == len(page.table.grid.rows) < 144


def test_report_dialog(user, tmp_path):
    user.fit_only("weibull")
    user.command("Kevlar strands")
    user.click(user.window.report_button)
    dialog = user.window.findChild(ReportDialog)
    assert len(dialog.pages) >= 3
    user.type(dialog.title, "For the customer")
    user.click(dialog.sections["plots"])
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

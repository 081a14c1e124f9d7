"""What every tool gets for free. A new tool is tested here as soon as it is in the list and has an example."""

import pytest

from bbs_engine import Study, simulate
from bbs_gui.document.project_file import load_project
from bbs_gui.locations import shipped
from bbs_gui.output.writing import REPORT_FORMATS
from bbs_gui.toolkit.examples import examples
from bbs_gui.tools import CHOICE_KINDS, TOOLS
from bbs_gui.tools.simulation.choices import Simulation

from ..output.test_reports import text_of
from ..samples import contents

STUDY = Study(("weibull:2,1",), (10, 20), models=("weibull",), replications=10, b_life=10.0)
# The commands of tools that need no data take no project.
ARGUMENTS = {
    "plan": ("--reliability", 0.9, "--mission", 1000, "--test-time", 1500, "--shape", 2),
    "explorer": ("bbs:0.5,1,-2",),
    "simulation": ("--from", "weibull:2,1", "--n", "10,20", "--models", "weibull", "--replications", 10),
}


def open_example(user, tool):
    user.fit_only("weibull", "lognormal")
    if tool.takes("analysis"):
        user.command("Generator fans")
        user.window.files.add_example(next(example for example in examples() if example.title == "Kevlar strands"))
        user.settle()
        user.new_analysis(tool.key)
        return
    user.command(next(example.title for example in examples() if example.tool == tool.key))
    if tool.key == "simulation":
        user.page.shown.choose(study=STUDY, finished=Simulation(STUDY, tuple(simulate(STUDY))))
        user.settle()


@pytest.mark.parametrize("tool", TOOLS.values(), ids=lambda tool: tool.key)
def test_a_tool_has_a_page_a_place_in_the_project_a_command_and_a_report(user, bbs, tmp_path, tool):
    open_example(user, tool)
    page, session = user.page, user.window.session
    assert page.tool is tool and not page.veil.isVisible() and (shipped("docs") / tool.manual).exists()
    answer = next(text.text for text in page.answer.texts if text.role == "answer")
    for plot in page.findings.plots:
        user.choose(page.plots.choice, plot.key)
        assert all(chart.series or chart.remark for chart in page.plots.board.charts), plot.key
    assert any([user.table(table.key).rows for table in page.findings.tables if table.on_screen])  # noqa: C419
    user.command("Export tables…", tmp_path / "tables.xlsx")
    user.command("Export plot…", tmp_path / "plot.png")
    assert text_of(tmp_path / "tables.xlsx") and (tmp_path / "plot.png").stat().st_size

    user.command("Save project", path := tmp_path / "work.bbs")
    assert contents(load_project(path, CHOICE_KINDS)) == contents(session.project)

    reports = [tmp_path / f"report{suffix}" for suffix in REPORT_FORMATS]
    outputs = ["--save", tmp_path / "again.bbs", *(f"--report={report}" for report in reports)]
    verdict = bbs.json(tool.command, *ARGUMENTS.get(tool.key, [path]), *outputs)["verdict"]
    assert verdict and tool.key in [each.tool for each in load_project(tmp_path / "again.bbs", CHOICE_KINDS).analyses]
    lead = answer if tool.slots else verdict
    for report in reports:
        assert "".join(lead.split())[:30] in "".join(text_of(report).split())


@pytest.mark.parametrize(
    "tool",
    [tool for tool in TOOLS.values() if tool.takes("data") and tool.has_settings and not tool.takes("typed")],
    ids=lambda tool: tool.key,
)
def test_a_stale_result_is_veiled_and_undo_brings_the_old_one_back(user, tool):
    open_example(user, tool)
    before = user.answer_text
    user.fit_only("gamma")
    assert user.page.veil.isVisible() and user.page.findings is None and not user.window.report_button.isEnabled()
    user.command("Undo")
    assert user.answer_text == before and not user.page.veil.isVisible()

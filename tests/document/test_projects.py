import errno
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from bbs_engine import Confidence, InputError, Quantity, Requirement, Settings, Study, simulate
from bbs_engine.datasets.conditions import Condition
from bbs_engine.datasets.derived_columns import DerivedColumn
from bbs_engine.regression.relations import Stress
from bbs_gui.document import edits
from bbs_gui.document.atomic import SaveError, write_atomically
from bbs_gui.document.project import AnalysisRecipe, Project, ReportOptions, Source
from bbs_gui.document.project_file import load_project, save_project
from bbs_gui.findings.chart_edits import AxisEdits, ChartEdits, Marker, Note, PlotEdits
from bbs_gui.toolkit.examples import examples
from bbs_gui.toolkit.names import analysis_named
from bbs_gui.toolkit.workbook import with_analysis_from
from bbs_gui.tools import CHOICE_KINDS, TOOLS
from bbs_gui.tools.analysis.choices import PlotOptions
from bbs_gui.tools.compare.findings import Measures
from bbs_gui.tools.replacement.choices import Costs
from bbs_gui.tools.simulation.choices import Simulation

from ..samples import contents, example_project, with_analysis

# Each was saved by a release. They must always open; never regenerate them.
VERSION_1, VERSION_2, VERSION_3 = (Path(__file__).parents[1] / "projects" / f"version-{n}.bbs" for n in (1, 2, 3))


def full_project():
    """With every tool, and every kind of input."""
    project = example_project("generator_fans")
    fans, study = (
        project.data_sets[0],
        Study(("weibull:2,1",), (10,), models=("weibull",), replications=10, b_life=10.0),
    )
    table = edits.set_cells(edits.leave_out(fans.table, np.array([1]), True), 0, 2, [["lot é"], ["7.5"], ["scrap"]])
    table = replace(table, reasons={3: 'it is labelled "Total"'}, title="Fans")
    rules = {"left_out_values": {"Column 3": ("scrap",)}, "suspended_values": {"Column 3": ("lot é",)}}
    fans = replace(fans, table=table, roles=replace(fans.roles, stop_time=375.0, convert_to="days", **rules))
    fans = fans.with_derived(DerivedColumn("Age band", "bands", ("Age [h]",), (2000.0, 5000.0)))
    quantities = (Quantity("b_life", 5.0), Quantity("mission", 100.0, 200.0))
    held, confidence = {"weibull": {"shape": 1.0}}, Confidence(0.9, "lr", "lower")
    settings = Settings(
        ("weibull", "bbs"), -1.0, held, "mle", confidence, quantities, seed=7, requirement=Requirement(80.0)
    )
    subset = Source(data_set=fans.id, conditions=(Condition("Column 3", "!=", ("7.5",)),))
    first = AnalysisRecipe("analysis", PlotOptions(model="bbs", log_time=True), (subset,), settings, "Fans")
    axis, notes = AxisEdits("Time (days)", "Days", 10.0, None, "linear"), (Note("Batch 7", (0.2, 0.3)),)
    chart = ChartEdits("Our fans", axis, legend=(0.5, 0.5), shows_box=False, notes=notes, markers=(Marker(100.0),))
    plots = PlotEdits({"probability.0": chart, "hazard.0": ChartEdits(legend="hidden")}, "Age band")
    first = replace(first, plots=plots, settings=replace(settings, adopted="weibull"))
    project = Project(
        (fans,), (first,), ReportOptions("Fans", "Test lab", "Two\nlines", "Letter", {f"{first.id}.hazard": False})
    )
    for each in (each for each in examples() if each.tool != "analysis"):
        other = each.project(TOOLS, Settings(("weibull",)))
        project = with_analysis_from(project, other, replace(other.analyses[0], name=each.tool), TOOLS)
    project = with_analysis(project, "simulation", study=study, finished=Simulation(study, tuple(simulate(study))))
    seal = Source(analysis=analysis_named("modes", project, TOOLS).id, part="Seal")
    project = project.with_analysis(AnalysisRecipe("replacement", Costs(1.0, 9.0), (seal,), name="Seals"))
    both = (Source("analyses", analysis=analysis_named(name, project, TOOLS).id) for name in ("groups", "modes"))
    return project.with_analysis(AnalysisRecipe("compare", Measures(5.0), tuple(both), name="All")).showing(first.id)


def choices_by_tool(project):
    return {recipe.tool: recipe.choices for recipe in project.analyses}


def test_everything_survives_saving(tmp_path):
    project = full_project()
    save_project(project, tmp_path / "p.bbs")
    assert contents(load_project(tmp_path / "p.bbs", CHOICE_KINDS)) == contents(project)


def test_a_version_1_project_opens_whole(bbs):
    project = load_project(VERSION_1, CHOICE_KINDS)
    choices, (table,) = choices_by_tool(project), (data_set.table for data_set in project.data_sets)
    assert (project.report.notes, project.report.page_size) == ("Two\nlines", "Letter")
    assert (choices["analysis"].model, choices["analysis"].log_time) == ("bbs", True)
    assert choices["simulation"].finished.cells[0].replications == 10
    assert [part for part, on in project.report.parts.items() if on] == ["analysis.ranking"]
    assert [table.columns[2][row] for row in range(4)] == ["lot é", 7.5, "scrap", ""]
    found = bbs.json("fit", VERSION_1)
    assert (found["data"]["units"], found["data"]["failures"], found["sides"]) == (68, 11, "lower")
    weibull = next(fit for fit in found["fits"] if fit["model"] == "weibull")
    # With shape 1 the scale is the total time over the failures.
    ages = np.minimum(np.delete(table.columns[0].numbers, [1, 2]), 9000)
    assert weibull["parameters"]["scale"]["estimate"] == approx(ages.sum() / 11)
    assert list(weibull["b_life"]) == ["5"] and weibull["other_answers"][0]["kind"] == "mission"


def test_a_version_2_project_opens_whole():
    project = load_project(VERSION_2, CHOICE_KINDS)
    choices = choices_by_tool(project)
    assert project.analysis(project.shown).settings.requirement == Requirement(2000.0, 10.0, 0.9)
    assert len(choices) == 12 and [len(data_set.table) for data_set in project.data_sets] == [70]
    assert choices["stress"].stresses == (Stress("Column 3", "arrhenius", "C", "55", 0.7),)
    assert (choices["forecast"].within, choices["modes"].merged) == ((3, 12), {"a": "b"})
    assert choices["simulation"].finished.cells[0].replications == 10
    assert [source.distribution for source in project.analysis("strength").inputs] == [
        "normal:400,40",
        "bbs:0.15,700,-2",
    ]


def test_a_version_3_project_opens_whole(bbs):
    project = load_project(VERSION_3, CHOICE_KINDS)
    fans = project.data_sets[0]
    assert (fans.roles.suspended_values, fans.table.title) == ({"Column 3": ("lot é",)}, "Fans")
    assert (fans.derived_names, fans.roles.convert_to, len(choices_by_tool(project))) == (["Age band"], "days", 17)
    edits = project.analyses[0].plots.of("probability", 0)
    assert (edits.title, edits.x.low, edits.legend, edits.markers) == ("Our fans", 10, (0.5, 0.5), (Marker(100),))
    assert bbs.json("read", VERSION_3)["reading"]["set_aside"][0] == {"rows": [3], "why": 'it is labelled "Total"'}
    analyses = bbs.json("run", VERSION_3)["analyses"]
    assert [name for name, entry in analyses.items() if "error" in entry] == ["simulation"]  # it was never run
    assert analyses["Seals"]["result"]["scope"] == ['The life is taken from "modes", for the mode Seal.']


@pytest.mark.parametrize(
    ("columns", "layout"),
    [
        ({"lower": 0, "upper": 1}, "intervals"),
        ({"time": 0, "count": 1, "survivors": 2}, "life-table"),
        ({"started": 0, "ended": 1}, "dates"),
        ({"shipped": 0}, "chart"),
    ],
)
def test_an_older_project_gets_its_layout_and_keeps_its_reasons(tmp_path, columns, layout):
    def change(manifest):
        names = [column["name"] for column in manifest["table"]["columns"]]
        manifest["choices"]["roles"]["columns"] = {role: names[place] for role, place in columns.items()}
        manifest["table"]["notes"] = ["Row 3 is left out as the total of the rows above."]

    (data_set,) = load_project(altered(tmp_path / "p.bbs", change), CHOICE_KINDS).data_sets
    assert data_set.roles.layout == layout and data_set.table.left_out[1]
    assert data_set.table.reasons == {3: "it was taken for the total of the rows above"}


def test_a_project_gives_the_same_results_with_its_source_gone(bbs, tmp_path):
    (source := tmp_path / "data.csv").write_text("time,code\n5,1\n7,2\n9,2\n14,2\n20,1\n")
    first = bbs.json(
        "fit", source, "--failed", "2", "--models", "weibull,gamma", "--at", "6", "--save", tmp_path / "p.bbs"
    )
    source.unlink()
    assert bbs.json("fit", tmp_path / "p.bbs") == first


def altered(path, change):
    with zipfile.ZipFile(VERSION_1) as old, zipfile.ZipFile(path, "w") as new:
        manifest = json.loads(old.read("manifest.json"))
        change(manifest)
        for name in old.namelist():
            new.writestr(name, json.dumps(manifest) if name == "manifest.json" else old.read(name))
    return path


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda m: m.update(version=99), "newer"),
        (lambda m: m.pop("choices"), "damaged"),
        (lambda m: m["table"].update(size=69), "damaged"),
        (lambda m: m["table"].update(size=10**9), "the limit is"),
        (lambda m: m["table"]["columns"][1].update(labels=["only one"]), "damaged"),
        (lambda m: m["choices"]["roles"]["columns"].update(time="gone"), "damaged"),
    ],
)
def test_a_newer_or_damaged_project(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        load_project(altered(tmp_path / "p.bbs", change), CHOICE_KINDS)


def test_a_truncated_project(tmp_path):
    (tmp_path / "p.bbs").write_bytes(VERSION_1.read_bytes()[:500])
    with pytest.raises(InputError, match="damaged"):
        load_project(tmp_path / "p.bbs", CHOICE_KINDS)


@pytest.mark.parametrize(
    ("step", "error"),
    [
        ("os.fsync", OSError(errno.ENOSPC, "No space left on device")),
        ("builtins.open", PermissionError(errno.EROFS, "Read-only file system")),
        ("os.replace", PermissionError(errno.EACCES, "The file is being used by another process")),
    ],
    ids=["full disk", "read-only folder", "locked by Excel"],
)
def test_a_failed_write_leaves_the_old_file_whole_and_says_so(tmp_path, monkeypatch, step, error):
    (path := tmp_path / "old.xlsx").write_bytes(b"old")

    def fail(*_):
        raise error

    with monkeypatch.context() as patch, pytest.raises(SaveError, match=f"{error.strerror}.*unchanged"):
        patch.setattr(step, fail)
        write_atomically(path, b"new")
    assert (path.read_bytes(), os.listdir(tmp_path)) == (b"old", ["old.xlsx"])


def test_a_kill_in_mid_write_leaves_the_old_file_whole(tmp_path):
    (path := tmp_path / "old.bbs").write_bytes(b"old")
    script = (
        "import os, sys; from bbs_gui.document.atomic import *; os.fsync = lambda _: os._exit(9); "
        "write_atomically(sys.argv[1], b'new')"
    )
    assert subprocess.run([sys.executable, "-c", script, path], cwd=Path(__file__).parents[2]).returncode == 9
    assert path.read_bytes() == b"old"

"""A project may hold what this version does not know, and a choice may be of any plain kind."""

import json
import math
import zipfile
from dataclasses import dataclass, field, replace
from typing import Literal

import pytest

from bbs_gui.document.project import AnalysisRecipe, Project
from bbs_gui.document.project_file import load_project, save_project
from bbs_gui.tools import CHOICE_KINDS

from ..samples import example_path


def manifest_in(path):
    with zipfile.ZipFile(path) as archive:
        return json.loads(archive.read("manifest.json"))


def from_a_later_version(bbs, path, change):
    bbs.json("fit", example_path("kevlar"), "--models", "weibull", "--add-to", path, "--name", "Life")
    manifest = manifest_in(path)
    change(manifest)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in {**parts, "manifest.json": json.dumps(manifest), "pictures/logo.png": b"logo"}.items():
            archive.writestr(name, content)
    return manifest


def another(manifest, **changes):
    manifest["analyses"].append({**manifest["analyses"][0], "id": "later", "name": "Later", **changes})


@pytest.mark.parametrize(
    "change",
    [
        lambda m: another(m, tool="crystal_ball", choices={"depth": [1, {"a": None}]}),
        lambda m: another(m, settings={**m["analyses"][0]["settings"], "models": ["cauchy"]}),
        lambda m: another(m, choices={"bins": "many"}),
    ],
)
def test_an_unknown_analysis_is_kept_and_stops_no_other(bbs, tmp_path, change):
    before = from_a_later_version(bbs, path := tmp_path / "p.bbs", change)
    bbs.json("plan", "--reliability", 0.9, "--add-to", path)
    analyses = bbs.json("run", path, "--report", tmp_path / "r.html", "--save", path)["analyses"]
    assert "later version" in analyses["Later"]["error"] and analyses["Life"]["result"]["recommended"] == "weibull"
    assert manifest_in(path)["analyses"][1] == before["analyses"][1]
    with zipfile.ZipFile(path) as archive:
        assert archive.read("pictures/logo.png") == b"logo"


def test_unknown_fields_outlive_an_edit_and_are_warned_of(bbs, tmp_path):
    def change(manifest):
        manifest["dashboards"] = [1]
        manifest["data_sets"][0]["roles"]["weights"] = "W"
        manifest["analyses"][0]["settings"]["prior"] = "flat"

    from_a_later_version(bbs, path := tmp_path / "p.bbs", change)
    assert (
        '"prior" and "weights"' in bbs.json("fit", path, "--seed", 5, "--unit", "laps", "--save", path)["warnings"][0]
    )
    after = manifest_in(path)
    settings, roles = after["analyses"][0]["settings"], after["data_sets"][0]["roles"]
    assert (after["dashboards"], settings["prior"], settings["seed"], roles["weights"], roles["unit"]) == (
        [1],
        "flat",
        5,
        "W",
        "laps",
    )


@dataclass(frozen=True)
class Varied:
    side: Literal["left", "right"] = "left"
    weights: dict[str, float] = field(default_factory=dict)
    by_level: dict[float, tuple[str, ...]] = field(default_factory=dict)
    mixed: tuple[str, float, bool] = ("", 0.0, False)
    either: int | str | None = None
    limits: frozenset[float] = frozenset()


def test_whatever_a_choice_holds_reopens(tmp_path):
    choices = Varied("right", {"a": 1.5}, {85.0: ("x",)}, ("t", 2.0, True), "7", frozenset({math.inf, 1.0}))
    recipe = AnalysisRecipe("varied", choices)
    save_project(Project(analyses=(recipe, replace(recipe, id="2", choices=Varied()))), tmp_path / "p.bbs")
    reopened = load_project(tmp_path / "p.bbs", {**CHOICE_KINDS, "varied": Varied})
    assert [each.choices for each in reopened.analyses] == [choices, Varied()]

"""The manual's code runs as it is printed."""

import doctest
import re
import shlex
import shutil
import sys
import types
from pathlib import Path

import pytest
from pytest import approx

import bbs_engine
from bbs_gui.tools import CHOICE_KINDS, TOOLS

from .samples import fleet, mean_life
from .shell.conftest import user  # noqa: F401

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


def test_the_python_examples_give_what_they_show_and_use_every_function(monkeypatch):
    monkeypatch.chdir(ROOT)
    code = "\n".join(blocks("python.md", "pycon"))
    failed, tried = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(code, {}, "python.md", None, 0))
    assert tried and not failed
    assert all(f"bbs.{name}(" in code for name in bbs_engine.__all__ if name.islower())


def commands(page):
    lines = re.findall(r"^bbs .*", page.read_text("utf-8"), re.MULTILINE)
    return [shlex.split(line)[1:] for line in lines]


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_every_command_runs_as_printed(bbs, page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "resources", tmp_path / "resources")
    monkeypatch.chdir(tmp_path)
    for arguments in commands(page):
        code, out, err = bbs(*arguments)
        assert code == 0 and out, (arguments, err)


def test_no_page_names_a_data_file_that_is_not_shipped():
    named = {name for page in PAGES for name in re.findall(r"`bbs [^`]*?([\w/]+\.csv)", page.read_text("utf-8"))}
    assert all((ROOT / name).exists() for name in named)


def test_the_guide_is_enough_for_a_tool_with_two_data_sets(bbs, user, monkeypatch, tmp_path):  # noqa: F811
    monkeypatch.setitem(sys.modules, "guide", guide := types.ModuleType("guide"))
    exec(blocks("development.md", "python")[0], vars(guide))
    monkeypatch.setitem(TOOLS, "change", guide.TOOL)
    monkeypatch.setitem(CHOICE_KINDS, "change", guide.Asked)
    (old, old_rows), (new, new_rows) = fleet(tmp_path, "old", 1), fleet(tmp_path, "new", 2)
    # The exponential's mean is the age by which 1 - 1/e have failed.
    result = bbs.json(
        "change", old, new, "--models", "exponential", "--percent", 63.21205588, "--save", tmp_path / "p.bbs"
    )
    assert (result["before"], result["after"]) == approx((mean_life(old_rows), mean_life(new_rows)))
    user.command("Open…", tmp_path / "p.bbs")
    assert user.answer_text == result["verdict"] and list(user.page.form.slots) == ["before", "after"]

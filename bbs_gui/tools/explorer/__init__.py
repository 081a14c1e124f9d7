"""The distribution explorer: see what parameters do, with no data at all."""

import argparse
from typing import Any

from bbs_engine.distributions import parse_distribution, spell_distribution

from ...document.project import Project
from ...toolkit.tool import Tool
from .findings import Explored, find


def _form(session: Any, tool: Tool) -> Any:
    from .form import ExplorerForm  # late, since commands run without Qt

    return ExplorerForm(session, tool)


def _add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("distribution", metavar="MODEL:P1,P2,…", help="such as bbs:0.5,2,-1")


def _apply_options(options: argparse.Namespace, project: Project, choices: Explored) -> Project:
    return project.with_choices("explorer", Explored(spell_distribution(parse_distribution(options.distribution), 17)))


TOOL = Tool(
    "explorer",
    "Explorer",
    "See the shape of a distribution, and draw samples from it",
    "describe",
    "window.md",
    Explored,
    find,
    data="none",
    form=_form,
    add_options=_add_options,
    apply_options=_apply_options,
)

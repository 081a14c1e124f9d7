"""The distribution explorer: see what parameters do, with no data at all."""

import argparse

from bbs_engine.distributions import parse_distribution, spell_distribution

from ...document.project import Project
from ...toolkit.tool import Tool, late
from .choices import Explored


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
    late(__name__, "findings", "find"),
    data="none",
    form=late(__name__, "form", "ExplorerForm"),
    add_options=_add_options,
    apply_options=_apply_options,
)

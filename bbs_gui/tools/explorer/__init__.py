"""The distribution explorer: see what parameters do, with no data at all."""

import argparse
from typing import TYPE_CHECKING

from bbs_engine.distributions import parse_distribution, spell_distribution
from bbs_engine.importing.tables.table import Table

from ...toolkit.tool import Tool
from .choices import Explored
from .findings import find

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis


def _add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("distribution", metavar="MODEL:P1,P2,…", help="such as bbs:0.5,2,-1")


def _apply_options(options: argparse.Namespace, table: Table | None, choices: Explored) -> Explored:
    return Explored(spell_distribution(parse_distribution(options.distribution), 17))


def _form(shown: "OpenAnalysis") -> "QWidget":
    from .form import ExplorerForm  # commands run without Qt

    return ExplorerForm(shown)


TOOL = Tool(
    key="explorer",
    title="Explorer",
    job="See the shape of a distribution, and draw samples from it",
    command="describe",
    manual="window.md",
    choices=Explored,
    findings=find,
    slots=(),
    form=_form,
    add_options=_add_options,
    apply_options=_apply_options,
)

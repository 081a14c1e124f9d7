"""Which columns name the parts and their cost, and the period that they are ranked for."""

import argparse
from dataclasses import dataclass, field, replace

from bbs_engine import InputError
from bbs_engine.importing.tables.table import Table


@dataclass(frozen=True)
class ScreenChoices:
    by: str = ""
    and_by: str = ""
    within: float | None = None
    cost: str = ""
    plotted: str = field(default="", compare=False)  # the part whose probability plot comes first


def columns_of(table: Table, choices: ScreenChoices) -> dict[str, str]:
    return {"part": choices.by, "second_part": choices.and_by, "cost": choices.cost}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--by", action="append", default=[], metavar="COLUMN", help="the column that names the parts; twice for two"
    )
    parser.add_argument("--target", dest="require", metavar="B10=LIFE", help="the same as --require")


def apply_options(options: argparse.Namespace, table: Table | None, choices: ScreenChoices) -> ScreenChoices:
    if table is None or not options.by:
        return choices
    typed = [name for text in options.by for name in ([text] if table.has_column(text) else text.split(","))]
    first, *others = dict.fromkeys(table.column(name.strip()).name for name in typed)
    if len(others) > 1:
        raise InputError("--by takes one column or two.")
    return replace(choices, by=first, and_by="".join(others))

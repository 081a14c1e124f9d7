"""The stresses of an accelerated test, and how the command line states them."""

import argparse
from dataclasses import dataclass, replace

import numpy as np

from bbs_engine import InputError
from bbs_engine.importing.cells.column import spell
from bbs_engine.importing.other_columns import unit_in_cells
from bbs_engine.importing.tables.table import Table
from bbs_engine.regression.relations import RELATIONS, Stress, propose, temperature_unit

from ..document.project import Project
from .options import assignments, one_number


@dataclass(frozen=True)
class StressChoices:
    """The choices, or their base, of a tool that answers at a stress in use."""

    stresses: tuple[Stress, ...] = ()
    left_out: tuple[str, ...] = ()  # the labels of levels


def proposed(table: Table, name: str) -> Stress:
    own = table.column(name)
    unit = unit_in_cells(own.by_value)
    # A unit in the cells tells as much as one in the header.
    told = f"{own.name} {'°' * (unit in ('C', 'K', 'F'))}{unit}".strip()
    return replace(propose(told, is_numeric=bool(unit) or not np.isnan(own.numbers).all()), column=own.name)


def columns_of(project: Project, choices: StressChoices) -> dict[str, str]:
    return {f"stress_{place}": stress.column for place, stress in enumerate(choices.stresses, 1)}


def add_options(parser: argparse.ArgumentParser) -> None:
    relations = f"{', '.join(RELATIONS)}; with only a column, one is proposed; repeatable"
    parser.add_argument("--stress", action="append", default=[], metavar="COLUMN:RELATION[:UNIT]", help=relations)
    parser.add_argument("--use", action="append", default=[], metavar="COLUMN=VALUE", help="a stress in use")
    parser.add_argument(
        "--slope", action="append", default=[], metavar="COLUMN=VALUE", help="hold a slope, such as 0.7 (eV)"
    )
    parser.add_argument(
        "--without-level", action="append", default=[], metavar="LABEL", help="as in the table of levels"
    )


def _parsed(text: str, table: Table) -> Stress:
    if text in table.names or ":" not in text:
        return proposed(table, text)
    parts = text.split(":")
    unit = parts.pop().upper().lstrip("°") if len(parts) > 2 and parts[-2].lower() in RELATIONS else ""
    name = table.column(":".join(parts[:-1])).name
    stress = Stress(name, parts[-1].lower(), unit)
    return (
        replace(stress, unit=unit or temperature_unit(f"{name} {unit_in_cells(table.column(name))}"))
        if stress.kind.is_thermal
        else stress
    )


def apply_options(tool: str, options: argparse.Namespace, project: Project, choices: StressChoices) -> Project:
    if (table := project.table) is None:
        return project
    stresses = {stress.column: stress for stress in choices.stresses if not options.stress}
    for stress in (_parsed(text, table) for text in options.stress):
        if stresses.setdefault(stress.column, stress) is not stress:
            raise InputError(f'Column "{stress.column}" can be a stress only once.')
    for flag, rules in (("--use", options.use), ("--slope", options.slope)):
        for name, value in assignments(rules, flag).items():
            if (own := stresses.get(table.column(name).name)) is None:
                raise InputError(f'{flag} names "{name}", which is not a stress. Add it with --stress.')
            if flag == "--slope":
                stresses[own.column] = replace(own, slope=one_number(value, flag))
            else:
                stresses[own.column] = replace(
                    own, use=value if own.relation == "factor" else spell(one_number(value, flag))
                )
    left_out = (*choices.left_out, *options.without_level)
    return project.with_choices(tool, replace(choices, stresses=tuple(stresses.values()), left_out=left_out))

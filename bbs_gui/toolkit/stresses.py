"""The stresses of an accelerated test, and how the command line states them."""

import argparse
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from bbs_engine import InputError
from bbs_engine.importing.cells.amounts import unit_in_cells
from bbs_engine.importing.cells.column import Column, spell
from bbs_engine.importing.tables.table import Table
from bbs_engine.regression.relations import RELATIONS, Stress, temperature_unit
from bbs_engine.tools.stresses import proposed_stress

from .commands.options import assignments, one_number


@dataclass(frozen=True)
class StressChoices:
    """The choices, or their base, of a tool that answers at a stress in use."""

    stresses: tuple[Stress, ...] = ()
    left_out: tuple[str, ...] = ()  # the labels of levels

    @property
    def profiled(self) -> list[str]:
        """The stresses that profiles hold, and so need be no columns of the data."""
        return []


Choices = TypeVar("Choices", bound=StressChoices)


def columns_of(table: Table, choices: StressChoices) -> dict[str, str]:
    numbered = {f"stress_{place}": stress.column for place, stress in enumerate(choices.stresses, 1)}
    return {role: name for role, name in numbered.items() if name in table.names or name not in choices.profiled}


def add_options(parser: argparse.ArgumentParser, has_levels: bool = True) -> None:
    relations = f"{', '.join(RELATIONS)}; with only a column, one is proposed; repeatable"
    parser.add_argument("--stress", action="append", default=[], metavar="COLUMN:RELATION[:UNIT]", help=relations)
    parser.add_argument("--use", action="append", default=[], metavar="COLUMN=VALUE", help="a stress in use")
    parser.add_argument(
        "--slope", action="append", default=[], metavar="COLUMN=VALUE", help="hold a slope, such as 0.7 (eV)"
    )
    parser.set_defaults(without_level=[])
    if has_levels:
        parser.add_argument("--without-level", action="append", metavar="LABEL", help="as in the table of levels")


def split_stress(text: str) -> tuple[str, str, str]:
    """The name, the relation and any unit of NAME:RELATION[:UNIT]."""
    parts = text.split(":")
    unit = parts.pop().upper().lstrip("°") if len(parts) > 2 and parts[-2].lower() in RELATIONS else ""
    return ":".join(parts[:-1]), parts[-1].lower(), unit


def _parsed(text: str, table: Table) -> Stress:
    if text in table.names or ":" not in text:
        return proposed_stress(table, table.column(text).name)
    name, relation, unit = split_stress(text)
    name = table.column(name).name
    stress = Stress(name, relation, unit)
    return (
        replace(stress, unit=unit or temperature_unit(f"{name} {unit_in_cells(table.column(name))}"))
        if stress.kind.is_thermal
        else stress
    )


def apply_options(options: argparse.Namespace, table: Table | None, choices: Choices) -> Choices:
    if table is None:
        if options.stress or options.use or options.slope or options.without_level:
            raise InputError("Stresses need data of their own. A life from another analysis has its own stress in use.")
        return choices
    for name in choices.profiled:  # so that the options can name them as they do columns
        table = table.with_column(Column.of_numbers(name, np.ones(len(table))))
    stresses = {stress.column: stress for stress in choices.stresses if not options.stress}
    for stress in (_parsed(text, table) for text in options.stress):
        if stresses.setdefault(stress.column, stress) is not stress:
            raise InputError(f'Column "{stress.column}" can be a stress only once.')
    for flag, rules in (("--use", options.use), ("--slope", options.slope)):
        for name, value in assignments(rules, flag).items():
            if (named := stresses.get(table.column(name).name)) is None:
                raise InputError(f'{flag} names "{name}", which is not a stress. Add it with --stress.')
            if flag == "--slope":
                stresses[named.column] = replace(named, slope=one_number(value, flag))
            else:
                stresses[named.column] = replace(
                    named, use=value if named.relation == "factor" else spell(one_number(value, flag))
                )
    left_out = (*choices.left_out, *options.without_level)
    return replace(choices, stresses=tuple(stresses.values()), left_out=left_out)

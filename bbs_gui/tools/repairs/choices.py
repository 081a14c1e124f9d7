"""What is asked of a history of repairs."""

import argparse
from dataclasses import dataclass, replace

from bbs_engine.importing.tables.table import Table
from bbs_engine.repairs.processes import PROCESSES


@dataclass(frozen=True)
class RepairChoices:
    within: tuple[float, ...] = ()
    at: tuple[float, ...] = ()
    by: str = ""
    baseline: str = ""
    overhaul_cost: float | None = None
    repair_cost: float | None = None
    confidence: float = 0.95
    models: tuple[str, ...] = tuple(PROCESSES)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--models", metavar="KEYS", help=f"some of {', '.join(PROCESSES)}; default all")


def apply_options(options: argparse.Namespace, table: Table | None, choices: RepairChoices) -> RepairChoices:
    if options.models is None:
        return choices
    keys = [key.strip().lower() for key in options.models.split(",") if key.strip()]
    return replace(choices, models=tuple(PROCESSES if keys == ["all"] else keys))

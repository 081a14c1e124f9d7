"""Which column names the modes, which of them are merged, and any models that the user prefers."""

import argparse
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from bbs_engine import Data
from bbs_engine.distributions import family_of
from bbs_engine.importing.tables.table import Table
from bbs_engine.tools.modes import with_mode_column

from ...toolkit import stresses
from ...toolkit.commands.options import assignments
from ...toolkit.stresses import StressChoices


@dataclass(frozen=True)
class ModeChoices(StressChoices):
    by: str = ""
    # The mode that a value counts as. The key "" is for failures with no mode.
    merged: Mapping[str, str] = field(default_factory=dict)
    models: Mapping[str, str] = field(default_factory=dict)  # by mode


def reading(data: Data, choices: ModeChoices) -> Data:
    data = with_mode_column(data, choices.by) if choices.by else data
    return data.using([stress.column for stress in choices.stresses])


def columns(table: Table, choices: ModeChoices) -> dict[str, str]:
    return {"mode": choices.by, **stresses.columns_of(table, choices)}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--merge", action="append", default=[], metavar="MODE=OTHER", help="count one mode as another")
    parser.add_argument("--no-mode", metavar="NAME", help="the mode of failures for which the file gives none")
    parser.add_argument(
        "--mode-model", action="append", default=[], metavar="MODE=MODEL", help="overrule a recommendation"
    )
    parser.add_argument(
        "--group", action="append", default=[], metavar="COLUMN=VALUE", help="fit every group, and answer for this one"
    )
    stresses.add_options(parser)


def apply_options(options: argparse.Namespace, table: Table | None, choices: ModeChoices) -> ModeChoices:
    merged = {
        **choices.merged,
        **assignments(options.merge, "--merge"),
        **({"": options.no_mode} if options.no_mode else {}),
    }
    models = {mode: family_of(model).key for mode, model in assignments(options.mode_model, "--mode-model").items()}
    for name, value in assignments(options.group, "--group").items():
        options.stress, options.use = [*options.stress, f"{name}:factor"], [*options.use, f"{name}={value}"]
    return replace(stresses.apply_options(options, table, choices), merged=merged, models={**choices.models, **models})

"""Which column names the modes, which of them are merged, and any models that the user prefers."""

import argparse
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from bbs_engine.distributions import family_of
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.other_columns import with_modes_as_failures

from ...document.project import Project
from ...toolkit.options import assignments


@dataclass(frozen=True)
class ModeChoices:
    by: str = ""
    # The mode that a value counts as. The key "" is for failures with no mode.
    merged: Mapping[str, str] = field(default_factory=dict)
    models: Mapping[str, str] = field(default_factory=dict)  # by mode


def roles_for(project: Project, choices: ModeChoices) -> Roles:
    if project.table is None or choices.by not in project.table.names:
        return project.roles
    return with_modes_as_failures(project.table, project.roles, choices.by)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--merge", action="append", default=[], metavar="MODE=OTHER", help="count one mode as another")
    parser.add_argument("--no-mode", metavar="NAME", help="the mode of failures for which the file gives none")
    parser.add_argument(
        "--mode-model", action="append", default=[], metavar="MODE=MODEL", help="overrule a recommendation"
    )


def apply_options(options: argparse.Namespace, project: Project, choices: ModeChoices) -> Project:
    merged = {
        **choices.merged,
        **assignments(options.merge, "--merge"),
        **({"": options.no_mode} if options.no_mode else {}),
    }
    models = {mode: family_of(model).key for mode, model in assignments(options.mode_model, "--mode-model").items()}
    return project.with_choices("modes", replace(choices, merged=merged, models={**choices.models, **models}))

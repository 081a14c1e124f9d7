"""The stresses of a test, and the profiles by which they change."""

import argparse
from dataclasses import dataclass, replace
from pathlib import Path

from bbs_engine import InputError, read_profiles
from bbs_engine.importing.tables.table import Table
from bbs_engine.regression.profiles import Profile, profile_named

from ...toolkit import stresses
from ...toolkit.stresses import StressChoices


@dataclass(frozen=True)
class ProfileChoices(StressChoices):
    profiles: tuple[Profile, ...] = ()
    profile: str = ""  # the column that names each row's
    use_profile: str = ""

    @property
    def profiled(self) -> list[str]:
        return self.profiles[0].columns if self.profiles else []


def columns(table: Table, choices: ProfileChoices) -> dict[str, str]:
    return {**stresses.columns_of(table, choices), "profile": choices.profile}


def column_naming(profiles: tuple[Profile, ...], table: Table) -> str:
    """The one column whose cells are all names of these profiles, if there is just one."""
    names = {profile.name.casefold() for profile in profiles}
    fitting = [
        column.name
        for column in table.columns
        if (column.labels or "profile" in column.name.casefold())
        and set() < {text.casefold() for text in column.categories[0].values() if text} <= names
    ]
    return fitting[0] if len(fitting) == 1 else ""


def add_options(parser: argparse.ArgumentParser) -> None:
    stresses.add_options(parser)
    group = parser.add_argument_group("stress that changes")
    group.add_argument("--profiles", metavar="FILE", help="a row for each step or ramp: profile, start, end, stresses")
    group.add_argument("--profiles-sheet", metavar="NAME", help="their sheet, in that file or in the main one")
    group.add_argument("--profile", metavar="COLUMN", help="the column that names each row's profile")
    group.add_argument("--use-profile", metavar="NAME", help="the profile that repeats in use; none for --use")


def apply_options(options: argparse.Namespace, table: Table | None, choices: ProfileChoices) -> ProfileChoices:
    assert table is not None
    if options.profiles or options.profiles_sheet:
        path = options.profiles or options.file
        if any(Path(path).resolve() == Path(out).resolve() for out in filter(None, [*options.report, options.export])):
            raise InputError(f"That would overwrite the profiles in {path}. Choose another name.")
        profiles = read_profiles(path, options.profiles_sheet)
        choices = replace(choices, profiles=profiles, profile=choices.profile or column_naming(profiles, table))
    if options.profile:
        choices = replace(choices, profile=table.column(options.profile).name)
    if name := options.use_profile:
        name = "" if name == "none" else profile_named(choices.profiles, name).name if choices.profiles else name
        choices = replace(choices, use_profile=name)
    if choices.use_profile and options.use:
        given = [rule for rule in options.use if rule.partition("=")[0].strip() in choices.profiled]
        if given and options.use_profile:
            raise InputError(f"--use {given[0]} and --use-profile both say what that stress is in use. Give one.")
        choices = replace(choices, use_profile="") if given else choices
    return stresses.apply_options(options, table, choices)

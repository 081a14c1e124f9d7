"""The examples that come with the program."""

import shutil
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from bbs_engine import InputError, Settings
from bbs_engine.datasets.data_set import DataSet, name_for
from bbs_engine.importing.detection import detect_roles
from bbs_engine.importing.tables.reading import read_file

from ..document.project import Project, ReportOptions, Source
from ..document.stored_values import restored
from ..locations import shipped
from .names import free_name
from .tool import Tools
from .workbook import new_analysis, with_new_data_set


@dataclass(frozen=True)
class Example:
    """An analysis by `tool`, with these `choices`. `typed` has the distribution in each slot that data do not fill."""

    title: str
    about: str
    tool: str
    file: str = ""
    credit: str = ""
    choices: Mapping[str, Any] = field(default_factory=dict)
    typed: Mapping[str, str] = field(default_factory=dict)
    roles: Mapping[str, Any] = field(default_factory=dict)  # what its file cannot say, such as the end of observation

    def project(self, tools: Tools, settings: Settings | None = None) -> Project:
        project, tool = Project(report=ReportOptions(title=self.title, notes=self.about)), tools[self.tool]
        if self.file:
            table = read_file(shipped("resources") / "examples" / self.file).table
            table = replace(table, notes=(*table.notes, f"Source: {self.credit}"))
            roles = replace(detect_roles(table, kind=tool.kind), **self.roles)
            project = with_new_data_set(project, DataSet(table, roles, name_for(self.file)))
        recipe = new_analysis(project, tool, tools)
        recipe = replace(recipe, choices=restored(tool.choices, dict(self.choices)), settings=settings or Settings())
        for slot, distribution in self.typed.items():
            recipe = recipe.with_sources(slot, Source(distribution=distribution))
        return project.with_analysis(recipe).showing(recipe.id)


def copy_example_files(folder: Path) -> Path:
    """Into a new folder within that one, which is returned. Nothing is overwritten."""
    target = folder / free_name("BBS examples", [entry.name for entry in folder.iterdir()])
    try:
        shutil.copytree(shipped("resources") / "examples", target, copy_function=shutil.copyfile)
    except OSError as error:
        raise InputError(
            f"The examples could not be copied to {folder}: {error.strerror or 'it is not writable'}."
        ) from None
    return target


def examples() -> list[Example]:
    index = tomllib.loads((shipped("resources") / "examples" / "index.toml").read_text(encoding="utf-8"))
    return [Example(**entry) for entry in index["example"]]

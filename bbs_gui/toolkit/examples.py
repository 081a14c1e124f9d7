"""The examples that come with the program."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from bbs_engine.importing.detection import detect_roles
from bbs_engine.importing.tables.reading import read_file

from ..document.plain_data import from_plain
from ..document.project import Project, ReportOptions
from ..locations import shipped
from .tool import Tool


@dataclass(frozen=True)
class Example:
    """It opens on the page of `tool`, with these `choices` of that tool."""

    title: str
    about: str
    tool: str
    file: str = ""
    credit: str = ""
    choices: Mapping[str, Any] = field(default_factory=dict)

    def project(self, tools: Sequence[Tool]) -> Project:
        project = Project(report=ReportOptions(title=self.title, notes=self.about))
        if self.file:
            table = read_file(shipped("resources") / "examples" / self.file).table
            table = replace(table, notes=(*table.notes, f"Source: {self.credit}"))
            project = replace(project, table=table, roles=detect_roles(table))
        kind = next(tool.choices for tool in tools if tool.key == self.tool)
        return project.with_choices(self.tool, from_plain(kind, dict(self.choices)))


def examples() -> list[Example]:
    index = tomllib.loads((shipped("resources") / "examples" / "index.toml").read_text(encoding="utf-8"))
    return [Example(**entry) for entry in index["example"]]

"""The data sets that come with the program."""

import tomllib
from dataclasses import dataclass, replace

from bbs_engine.importing.detection import detect_roles
from bbs_engine.importing.reading import read_file

from .document.project import Project, ReportOptions
from .locations import shipped


@dataclass(frozen=True)
class Example:
    file: str
    title: str
    about: str
    credit: str

    def project(self) -> Project:
        table = read_file(shipped("resources") / "examples" / self.file).table
        table = replace(table, notes=(*table.notes, f"Source: {self.credit}"))
        return Project(table, detect_roles(table), report=ReportOptions(title=self.title, notes=self.about))


def examples() -> list[Example]:
    index = tomllib.loads((shipped("resources") / "examples" / "index.toml").read_text(encoding="utf-8"))
    return [Example(**entry) for entry in index["example"]]

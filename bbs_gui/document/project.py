"""A project: the table, and every choice made about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bbs_engine import Settings
from bbs_engine.importing.layouts.roles import Roles
from bbs_engine.importing.tables.table import Table


@dataclass(frozen=True)
class ReportOptions:
    title: str = ""
    author: str = ""
    notes: str = ""
    page_size: str = "A4"
    # What the user has put in or left out, against the defaults. A key is a section, a tool, or "tool.part".
    parts: Mapping[str, bool] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Project:
    """`tools` holds the choices of each tool that has been used, by its key. They are frozen dataclasses."""

    table: Table | None = None
    roles: Roles = field(default_factory=Roles)
    settings: Settings = field(default_factory=Settings)
    report: ReportOptions = field(default_factory=ReportOptions)
    tools: Mapping[str, Any] = field(default_factory=dict)

    def with_choices(self, tool: str, choices: Any) -> "Project":
        return replace(self, tools={**self.tools, tool: choices})

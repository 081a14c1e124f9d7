"""What a tool is handed: one analysis of the project, with its inputs ready to use."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from bbs_engine import Analysis, Data, InputError, Settings
from bbs_engine.cache import cache_key
from bbs_engine.data.kinds import KINDS, WrongKind
from bbs_engine.errors import MissingChoice
from bbs_engine.importing.account import Account
from bbs_engine.progress import Progress
from bbs_engine.tools.population import analysis_of

from ..document.project import AnalysisRecipe, Project, Source
from ..findings.findings import Offer
from ..findings.fit_json import Typed
from ..work.workspace import Workspace
from .names import analysis_names
from .tool import Obstacle, Tool, Tools, first_tool_for

Result = TypeVar("Result")
LATER_VERSION = "This analysis needs a later version of the program. It is kept, and saved back as it is."


@dataclass(frozen=True, eq=False)
class Context:
    workspace: Workspace
    tools: Tools
    recipe: AnalysisRecipe
    # On the command line: the B-lives and times, keyed as they were typed.
    asked: Typed = field(default_factory=dict)
    spellings: Mapping[float, str] = field(default_factory=dict)  # likewise for the tool's own lists of numbers
    # Whether the choices were just typed as options. Saved ones may be left over from other data, and are forgiven.
    is_command: bool = False

    @property
    def project(self) -> Project:
        return self.workspace.project

    @property
    def progress(self) -> Progress:
        return self.workspace.progress

    @property
    def settings(self) -> Settings:
        return self.recipe.settings

    @property
    def tool(self) -> Tool[Any]:
        if self.recipe.choices is None:
            raise InputError(LATER_VERSION)
        return self.tools[self.recipe.tool]

    @cached_property
    def name(self) -> str:
        return analysis_names(self.project, self.tools)[self.recipe.id]

    @property
    def typed(self) -> Typed:
        kept = self.settings.quantities
        return {
            kind: self.asked.get(kind) or {f"{q.at:.15g}": q for q in kept if q.kind == kind}
            for kind in ("b_life", "reliability")
        }

    def sources(self, slot: str = "data") -> list[Source]:
        declared, sources = self.tool.slot(slot), self.recipe.sources(slot)
        if not (sources or declared.when_empty):
            raise MissingChoice(f"Choose the {declared.label.lower()} to work on.")
        return sources

    def read(self, source: Source) -> Data:
        """A subset, read as this tool reads it."""
        data, tool, choices = self.workspace.data(source), self.tool, self.recipe.choices
        if tool.reads_roles and data.kind != tool.kind:
            raise _other_kind(data, tool, self.tools)
        if tool.reading:
            return tool.reading(data, choices)
        return data.using(tool.columns_in(data.data_set.table, self.recipe).values())

    def data_in(self, slot: str = "data") -> list[Data]:
        return [self.read(source) for source in self.sources(slot) if source.kind == "data"]

    @cached_property
    def data(self) -> Data:
        """Of a tool that has just one subset."""
        if not (parts := self.data_in()):
            raise MissingChoice("Choose the data to work on.")
        return parts[0]

    @property
    def data_read(self) -> list[Data]:
        """Every subset that this analysis itself reads by the roles of its columns."""
        return [self.read(source) for source in self.recipe.data_sources] if self.tool.reads_roles else []

    @property
    def analysis(self) -> Analysis:
        """Of `data` as one population."""
        return analysis_of(self.data, self.settings, self.workspace.executor, self.progress)

    def account(self, data: Data) -> Account:
        """With the columns that the tool uses beside the lives."""
        account, used = data.account, self.tool.columns_in(data.data_set.table, self.recipe)
        unused = tuple(name for name in account.unused if name not in used.values())
        return replace(account, columns=account.columns | used, unused=unused)

    def of(self, recipe: AnalysisRecipe) -> "Context":
        return self if recipe is self.recipe else Context(self.workspace, self.tools, recipe)

    def origin(self, source: Source) -> "Context":
        """Of the analysis that a source names."""
        recipe = self.project.analysis(source.analysis)
        if recipe is None or any(behind.id == self.recipe.id for behind in self.project.analyses_behind(recipe)):
            raise MissingChoice("The analysis that this one drew on cannot be used. Choose another.")
        return self.of(recipe)

    def signature(self, with_view: bool = True) -> Hashable:
        """Equal for as long as the findings are. Unless `with_view`, it ignores choices that only change the view."""
        project, recipes = self.project, self.project.analyses_behind(self.recipe)
        data_sets = project.readable_data_sets(self.recipe)
        names = analysis_names(project, self.tools) if len(recipes) > 1 else {}
        inputs = (
            [(data_set.id, data_set.name, data_set.table, data_set.roles) for data_set in data_sets],
            [(recipe.id, recipe.tool, recipe.inputs, recipe.settings) for recipe in recipes],
            [(names[recipe.id], cache_key(recipe.choices, with_view=False)) for recipe in recipes[1:]],
            (self.asked, self.spellings, self.is_command),
        )
        return cache_key(inputs), cache_key(self.recipe.choices, with_view)

    def remember(self, made_from: Any, make: Callable[[], Result]) -> Result:
        """A result that depends on nothing but `made_from`. It is kept for as long as the data behind it are."""
        sources = (source for recipe in self.project.analyses_behind(self.recipe) for source in recipe.data_sources)
        if source := next((source for source in sources if self.project.data_set(source.data_set)), None):
            return self.workspace.data(source).remember(made_from, make)
        return self.workspace.cache.remember(made_from, make)


def _other_kind(data: Data, tool: Tool[Any], tools: Tools) -> Obstacle:
    suited, id = first_tool_for(data.kind, tools), data.data_set.id
    offers = [
        Offer(f"Read them as {KINDS[tool.kind]}", kind=tool.kind, data_set=id),
        Offer(f"Go to {suited.title}", tool=suited.key, data_set=id),
    ]
    return Obstacle(WrongKind(data.kind, tool.kind), offers)

"""A project: named data sets, the analyses made of them, and the choices of its report."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bbs_engine import Settings
from bbs_engine.datasets.conditions import Condition
from bbs_engine.datasets.data_set import DataSet, new_id

from ..findings.chart_edits import PlotEdits
from .foreign import Foreign


@dataclass(frozen=True)
class ReportOptions:
    title: str = ""
    author: str = ""
    notes: str = ""
    page_size: str = "A4"
    # What the user has put in or left out, against the defaults. A key is a section, an analysis's id, or "id.part".
    parts: Mapping[str, bool] = field(default_factory=dict)
    logo: str = ""  # a PNG in base 64, so that the project needs no other file
    whole_project: bool = True  # whether the window reports on every analysis, or on the one in view


@dataclass(frozen=True)
class Source:
    """What fills one `slot` of a tool: a subset of a data set, another analysis, or a typed distribution.

    `data_set` and `analysis` are ids. `part` is the mode or group that is wanted of an analysis that has several.
    """

    slot: str = "data"
    data_set: str = ""
    conditions: tuple[Condition, ...] = ()
    analysis: str = ""
    part: str = ""
    distribution: str = ""

    @property
    def kind(self) -> str:
        return "data" if self.data_set else "analysis" if self.analysis else "typed"


@dataclass(frozen=True)
class AnalysisRecipe:
    """All that an analysis is computed from. With no `name`, it is named after its tool and its inputs."""

    tool: str
    choices: Any = None  # the tool's frozen dataclass; None if this version cannot read the analysis
    inputs: tuple[Source, ...] = ()
    settings: Settings = field(default_factory=Settings)
    name: str = ""
    id: str = field(default_factory=new_id)
    plots: PlotEdits = field(default_factory=PlotEdits)

    @property
    def data_sources(self) -> list[Source]:
        return [source for source in self.inputs if source.data_set]

    def sources(self, slot: str) -> list[Source]:
        return [source for source in self.inputs if source.slot == slot]

    def with_sources(self, slot: str, *sources: Source) -> "AnalysisRecipe":
        """With these in the slot, in place of what was there."""
        slots = list(dict.fromkeys([*(source.slot for source in self.inputs), slot]))
        inputs = [*(old for old in self.inputs if old.slot != slot), *(replace(new, slot=slot) for new in sources)]
        return replace(self, inputs=tuple(sorted(inputs, key=lambda source: slots.index(source.slot))))

    def choosing(self, **changes: Any) -> "AnalysisRecipe":
        return replace(self, choices=replace(self.choices, **changes))


@dataclass(frozen=True)
class Project:
    """Two projects are equal if they hold the same work. What is in view is saved too, but is not work."""

    data_sets: tuple[DataSet, ...] = ()
    analyses: tuple[AnalysisRecipe, ...] = ()
    report: ReportOptions = field(default_factory=ReportOptions)
    shown: str = field(default="", compare=False)  # the id of a data set or an analysis
    foreign: Foreign = field(default_factory=Foreign, compare=False)

    @property
    def is_empty(self) -> bool:
        return not (self.data_sets or self.analyses)

    def data_set(self, id: str) -> DataSet | None:
        return next((data_set for data_set in self.data_sets if data_set.id == id), None)

    def analysis(self, id: str) -> AnalysisRecipe | None:
        return next((recipe for recipe in self.analyses if recipe.id == id), None)

    def with_data_set(self, data_set: DataSet) -> "Project":
        """In place of the one with its id, or else as the last."""
        return replace(
            self, data_sets=tuple(({old.id: old for old in self.data_sets} | {data_set.id: data_set}).values())
        )

    def with_analysis(self, recipe: AnalysisRecipe) -> "Project":
        """In place of the one with its id, or else as the last."""
        return replace(self, analyses=tuple(({old.id: old for old in self.analyses} | {recipe.id: recipe}).values()))

    def showing(self, id: str) -> "Project":
        return replace(self, shown=id)

    def analyses_behind(self, recipe: AnalysisRecipe) -> list[AnalysisRecipe]:
        """Itself, and then every analysis that it draws on, directly or not."""
        recipes = [recipe]
        for current in recipes:
            origins = (self.analysis(source.analysis) for source in current.inputs)
            for origin in filter(None, origins):
                recipes += [] if any(origin.id == known.id for known in recipes) else [origin]
        return recipes

    def data_sets_behind(self, recipe: AnalysisRecipe) -> list[str]:
        """The ids of those that it reads, and then of those that the analyses it draws on read."""
        sources = (source for current in self.analyses_behind(recipe) for source in current.data_sources)
        return list(dict.fromkeys(source.data_set for source in sources))

    def readable_data_sets(self, recipe: AnalysisRecipe) -> list[DataSet]:
        """Those behind it, without any that only a later version can read."""
        return list(filter(None, map(self.data_set, self.data_sets_behind(recipe))))

    def analyses_of(self, data_set: str) -> list[AnalysisRecipe]:
        """Every analysis that a change of this data set would change."""
        return [recipe for recipe in self.analyses if data_set in self.data_sets_behind(recipe)]

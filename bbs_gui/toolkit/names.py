"""What analyses and data sets are called. No two of a kind share a name, since commands find them by it."""

from collections.abc import Collection, Mapping
from itertools import count

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.decisions.lives import distribution_name
from bbs_engine.distributions import parse_distribution
from bbs_engine.wording import listed, quoted

from ..document.project import AnalysisRecipe, Project, Source
from .tool import Tools


def free_name(wanted: str, in_use: Collection[str]) -> str:
    names = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
    return next(name for name in names if name not in in_use)


def typed_name(spelling: str) -> str:
    return distribution_name(parse_distribution(spelling))


def source_name(project: Project, source: Source) -> str:
    """For another analysis, the data behind it."""
    if data_set := project.data_set(source.data_set):
        return ", ".join([data_set.name, *(condition.words() for condition in source.conditions)])
    if origin := project.analysis(source.analysis):
        data = origin.name or listed(source_name(project, behind) for behind in origin.data_sources)
        return ", ".join(filter(None, [data, source.part]))
    return typed_name(source.distribution) if source.distribution else ""


def title_of(recipe: AnalysisRecipe, tools: Tools) -> str:
    return tools[recipe.tool].title if recipe.tool in tools else recipe.tool


def analysis_names(project: Project, tools: Tools) -> dict[str, str]:
    """By id. One that the user has not named goes by its tool and its inputs."""
    names: dict[str, str] = {}
    for recipe in sorted(project.analyses, key=lambda recipe: not recipe.name):
        sources = () if recipe.tool in tools and tools[recipe.tool].takes("analysis") else recipe.inputs
        inputs = list(dict.fromkeys(filter(None, (source_name(project, source) for source in sources))))
        about = listed(inputs) if len(inputs) < 3 else f"{inputs[0]} and {len(inputs) - 1} more"
        automatic = ": ".join(filter(None, [title_of(recipe, tools), about]))
        names[recipe.id] = free_name(recipe.name or automatic, names.values())
    return {recipe.id: names[recipe.id] for recipe in project.analyses}


def _id_of(name: str, names: Mapping[str, str], noun: str) -> str:
    for is_meant in (name.__eq__, lambda known: known.casefold() == name.strip().casefold()):
        if len(ids := [id for id, known in names.items() if is_meant(known)]) == 1:
            return ids[0]
    known = f"It has {quoted(names.values(), most=20)}." if names else "It has none."
    raise InputError(f'The project has no {noun} "{name}". {known}')


def analysis_named(name: str, project: Project, tools: Tools) -> AnalysisRecipe:
    id = _id_of(name, analysis_names(project, tools), "analysis")
    return next(recipe for recipe in project.analyses if recipe.id == id)


def data_set_named(name: str, project: Project) -> DataSet:
    id = _id_of(name, {data_set.id: data_set.name for data_set in project.data_sets}, "data set")
    return next(data_set for data_set in project.data_sets if data_set.id == id)

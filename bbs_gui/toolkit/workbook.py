"""Adding, copying, renaming and removing the data sets and analyses of a project. Each gives a new project."""

from dataclasses import replace
from typing import Any

from bbs_engine import InputError, Settings
from bbs_engine.data.kinds import KINDS, Kind
from bbs_engine.datasets.conditions import Condition
from bbs_engine.datasets.data_set import DataSet, new_id
from bbs_engine.importing.doubts.doubt import settling

from ..document.project import AnalysisRecipe, Project, Source
from ..findings.findings import Offer
from .names import analysis_names, free_name
from .tool import Slot, Tool, Tools, first_tool_for


def usual_settings(project: Project) -> Settings:
    """For new data: the models and the confidence last used, but nothing that is tied to the old data."""
    recent = filter(None, [project.analysis(project.shown), *reversed(project.analyses)])
    if (recipe := next((recipe for recipe in recent if recipe.data_sources), None)) is None:
        return Settings()
    return Settings(models=recipe.settings.models or Settings().models, confidence=recipe.settings.confidence)


def with_new_data_set(project: Project, data_set: DataSet) -> Project:
    """Under a name of its own, and in view."""
    name = free_name(data_set.name, [other.name for other in project.data_sets])
    return project.with_data_set(replace(data_set, name=name)).showing(data_set.id)


def with_analysed_data(project: Project, data_set: DataSet, tools: Tools, settings: Settings) -> Project:
    """With the data set and its first analysis in view: one that was waiting for data, or else a new one."""
    waiting, project = project.analysis(project.shown), with_new_data_set(project, data_set)
    if waiting and waiting.choices is not None and not waiting.inputs and tools[waiting.tool].takes("data"):
        inputs = new_analysis(project, tools[waiting.tool], tools).inputs
        return project.with_analysis(replace(waiting, inputs=inputs)).showing(waiting.id)
    recipe = replace(new_analysis(project, first_tool_for(data_set.kind, tools), tools), settings=settings)
    return project.with_analysis(recipe).showing(recipe.id)


def new_analysis(project: Project, tool: Tool[Any], tools: Tools) -> AnalysisRecipe:
    """It starts from what is in view: a data set, or an analysis's subset and settings, or its fit."""
    current = project.analysis(project.shown)
    recipe = AnalysisRecipe(
        tool.key, tool.choices(), settings=usual_settings(project) if tool.takes("data") else Settings()
    )
    if current and current.data_sources and tool.takes("data"):
        requirement = current.settings.requirement if tool.has_requirement else None
        recipe = replace(recipe, settings=replace(current.settings, requirement=requirement))
    takes_fit = bool(current and current.choices is not None and tools[current.tool].hands_on_fit)
    for slot in tool.slots:
        recipe = recipe.with_sources(slot.name, *_first_sources(project, slot, tools, takes_fit and tool.takes("fit")))
    return recipe


def lenders(project: Project, tools: Tools) -> list[AnalysisRecipe]:
    """The analyses whose fit another can take."""
    return [recipe for recipe in project.analyses if recipe.choices is not None and tools[recipe.tool].lends_lives]


def _first_sources(project: Project, slot: Slot, tools: Tools, takes_fit: bool) -> list[Source]:
    if "analysis" in slot.takes:
        return [Source(analysis=recipe.id) for recipe in lenders(project, tools)[-4:]]
    if takes_fit:
        return [Source(analysis=project.shown)] if "fit" in slot.takes else []
    if "data" not in slot.takes:
        return []
    if project.data_set(project.shown):
        return [Source(data_set=project.shown)]
    current = project.analysis(project.shown)
    behind = [
        source for recipe in (project.analyses_behind(current) if current else ()) for source in recipe.data_sources
    ]
    return [*behind, *(Source(data_set=data_set.id) for data_set in project.data_sets)][:1]


def renamed(project: Project, id: str, name: str, tools: Tools) -> Project:
    """An analysis with an empty name goes back to its automatic one."""
    name = " ".join(name.split())
    if data_set := project.data_set(id):
        if not name or any(other.name == name and other.id != id for other in project.data_sets):
            raise InputError(f'A data set needs a name of its own, unlike "{name}".')
        return project.with_data_set(replace(data_set, name=name))
    if any(other_name == name and other != id for other, other_name in analysis_names(project, tools).items()):
        raise InputError(f'Another analysis is already called "{name}".')
    return project.with_analysis(replace(recipe, name=name)) if (recipe := project.analysis(id)) else project


def duplicated(project: Project, id: str, tools: Tools) -> Project:
    if data_set := project.data_set(id):
        return with_new_data_set(project, replace(data_set, id=new_id()))
    recipe = project.analysis(id)
    if recipe is None or recipe.choices is None:
        raise InputError("This version cannot read that analysis, so it cannot copy it.")
    name = recipe.name and free_name(recipe.name, analysis_names(project, tools).values())
    copy = replace(recipe, id=new_id(), name=name)
    return project.with_analysis(copy).showing(copy.id)


def with_subset_analysed(
    project: Project, recipe: AnalysisRecipe, source: Source, conditions: tuple[Condition, ...]
) -> Project:
    """With a copy of the analysis in view, in which that source has these conditions.

    Its name and the edits of its plots stay behind, since they speak of other rows.
    """
    inputs = tuple(replace(each, conditions=conditions) if each is source else each for each in recipe.inputs)
    copy = AnalysisRecipe(recipe.tool, recipe.choices, inputs, recipe.settings)
    return project.with_analysis(copy).showing(copy.id)


def removed(project: Project, id: str) -> Project:
    """Analyses of a removed data set alone go with it. Any others only lose that input."""
    gone = {id, *(r.id for r in project.analyses if r.inputs and all(source.data_set == id for source in r.inputs))}
    analyses = tuple(
        replace(recipe, inputs=tuple(s for s in recipe.inputs if not gone & {s.data_set, s.analysis}))
        for recipe in project.analyses
        if recipe.id not in gone
    )
    data_sets = tuple(data_set for data_set in project.data_sets if data_set.id != id)
    left = [*(recipe.id for recipe in analyses), *(data_set.id for data_set in data_sets)]
    shown = project.shown if project.shown in left else next(iter(left), "")
    return replace(project, data_sets=data_sets, analyses=analyses, shown=shown)


def with_data_set_from(project: Project, data_set: DataSet) -> Project:
    """With a data set from elsewhere in view. The same file, read in the same way, is not added twice."""
    for known in project.data_sets:
        if known.is_same_reading(data_set) and set(data_set.derived) <= set(known.derived):
            roles = settling(known.roles, *data_set.roles.settled)
            files = tuple(dict.fromkeys([*known.files, *data_set.files]))
            return project.with_data_set(replace(known, roles=roles, files=files)).showing(known.id)
    return with_new_data_set(project, replace(data_set, id=new_id()))


def with_analysis_from(project: Project, other: Project, recipe: AnalysisRecipe, tools: Tools) -> Project:
    """With an analysis of the `other` project in view, and whatever it rests on that this one lacks."""
    if len(other.readable_data_sets(recipe)) < len(other.data_sets_behind(recipe)):
        raise InputError("Its data set was saved by a later version, and this one cannot read it.")
    ids = {"": ""}
    for data_set in other.readable_data_sets(recipe):
        project = with_data_set_from(project, data_set)
        ids[data_set.id] = project.shown
    # Whatever an analysis draws on has less behind it, and so is added before it.
    for needed in sorted(other.analyses_behind(recipe), key=lambda each: len(other.analyses_behind(each))):
        inputs = tuple(replace(s, data_set=ids[s.data_set], analysis=ids[s.analysis]) for s in needed.inputs)
        copy = replace(needed, inputs=inputs)
        if needed is recipe or project.analysis(copy.id) != copy:
            name = copy.name and free_name(copy.name, analysis_names(project, tools).values())
            copy = replace(copy, id=new_id(), name=name)
            project = project.with_analysis(copy)
        ids[needed.id] = copy.id
    return project.showing(ids[recipe.id])


def with_offer(project: Project, offer: Offer, tools: Tools) -> Project:
    """After the user has accepted an offer of the analysis in view."""
    recipe = project.analysis(project.shown)
    if recipe is None or offer.show:
        return project.showing(offer.show or project.shown)
    if data_set := project.data_set(offer.data_set or next(iter(project.data_sets_behind(recipe)), "")):
        if offer.kind:
            return _read_as(project, recipe, data_set, offer.kind, tools)
        table = data_set.table.with_rows(offer.leave_out, left_out=True) if offer.leave_out else data_set.table
        project = project.with_data_set(replace(data_set, table=table).with_roles(offer.roles or data_set.roles))
    if offer.tool in ("", recipe.tool):
        return project.with_analysis(
            replace(recipe, settings=offer.settings or recipe.settings).choosing(**offer.choices)
        )
    wanted = new_analysis(project, tools[offer.tool], tools).choosing(**offer.choices)
    if origins := [origin for origin in map(project.analysis, offer.inputs) if origin]:
        wanted = wanted.with_sources("data", *(source for origin in origins for source in origin.data_sources))
    if offer.conditions:
        narrowed = (replace(s, conditions=(*s.conditions, *offer.conditions)) for s in wanted.inputs)
        wanted = replace(wanted, inputs=tuple(narrowed))
    if data_set and recipe.data_sources and data_set.kind != tools[recipe.tool].kind:
        return project.with_analysis(replace(wanted, id=recipe.id))  # the old one can give no answer
    columns = _columns(project, wanted, tools)
    for known in project.analyses:
        if (known.tool, known.inputs) == (wanted.tool, wanted.inputs) and _columns(project, known, tools) >= columns:
            return project.showing(known.id)
    return project.with_analysis(wanted).showing(wanted.id)


def _read_as(project: Project, recipe: AnalysisRecipe, data_set: DataSet, kind: Kind, tools: Tools) -> Project:
    """The analysis in view becomes one of that kind of data. Any others keep the data set as it is read now."""
    reread = data_set.read_as(kind)
    if any(other is not recipe and data_set.id in project.data_sets_behind(other) for other in project.analyses):
        copy = replace(reread, id=new_id(), name=f"{data_set.name} as {KINDS[kind].split()[-1]}")
        project = with_new_data_set(project, copy)
    else:
        project = project.with_data_set(reread).showing(reread.id)
    tool = tools[recipe.tool] if tools[recipe.tool].kind == kind else first_tool_for(kind, tools)
    if not recipe.data_sources:  # it only drew on another analysis, and stays as it is
        fresh = new_analysis(project, tool, tools)
        return project.with_analysis(fresh).showing(fresh.id)
    sources = [replace(s, data_set=project.shown) if s.data_set == data_set.id else s for s in recipe.inputs]
    if tool.key != recipe.tool:
        first = next(source for source in sources if source.data_set == project.shown)
        return project.with_analysis(
            replace(new_analysis(project, tool, tools), id=recipe.id).with_sources("data", first)
        ).showing(recipe.id)
    return project.with_analysis(replace(recipe, inputs=tuple(sources))).showing(recipe.id)


def _columns(project: Project, recipe: AnalysisRecipe, tools: Tools) -> set[str]:
    return {name for data_set in project.data_sets for name in columns_used(recipe, data_set, tools)}


def columns_used(recipe: AnalysisRecipe, data_set: DataSet, tools: Tools) -> list[str]:
    """Those of the data set that the analysis names, in its subsets or its choices."""
    sources = [source for source in recipe.data_sources if source.data_set == data_set.id]
    if not sources:
        return []
    chosen = tools[recipe.tool].columns_in(data_set.table, recipe).values()
    return [*(condition.column for source in sources for condition in source.conditions), *chosen]

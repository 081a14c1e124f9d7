"""The options that say what an analysis works on: files, a project's parts, typed distributions."""

import argparse
import os
import sys
from dataclasses import replace
from typing import Any

from bbs_engine import InputError
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.distributions import FAMILIES, parse_distribution, spell_distribution

from ...document.project import AnalysisRecipe, Project, Source
from ...document.project_file import is_project, load_project
from ...output.remedies import flag_of
from ..names import analysis_named, analysis_names, data_set_named
from ..tool import Slot, Tool, Tools, choice_kinds
from ..workbook import lenders, new_analysis
from .data_options import conditions_in, with_data_options, with_file

FILE_KINDS = "CSV, text, xlsx, xls, ods or a .bbs project"


def add_file_argument(tool: Tool[Any], parser: argparse.ArgumentParser) -> None:
    if tool.takes("analysis"):
        parser.add_argument("file", metavar="PROJECT", help="a .bbs project")
        parser.add_argument("analyses", metavar="ANALYSIS", nargs="*", help="their names; by default, all with a life")
    elif tool.takes("typed"):
        parser.add_argument(
            "file", metavar="SOURCE", nargs="?", help="a file, or a distribution such as bbs:0.3,1000,-2"
        )
    elif tool.slots:
        parser.add_argument("file", metavar="FILE", nargs="?" if tool.takes("fit") else None, help=FILE_KINDS)
    if sum(1 + slot.many for slot in tool.slots if "data" in slot.takes) > 1:
        parser.add_argument("more_files", metavar="FILE", nargs="*", help="more data files, read with the same options")
    for slot in _typed_by_option(tool):
        hint = f"a distribution as the {slot.label.lower()}, such as normal:400,40"
        parser.add_argument(f"--{slot.option}", metavar="MODEL:P1,P2", help=hint)


def add_project_arguments(parser: argparse.ArgumentParser, tool: Tool[Any] | None) -> None:
    group = parser.add_argument_group("projects")
    group.add_argument("--add-to", metavar="PROJECT.bbs", help="add this to a project, which is made if there is none")
    group.add_argument("--name", help="what the project calls it")
    if tool and tool.slots:
        group.add_argument("--analysis", metavar="NAME", help="the saved analysis to start from; default the first")
    if tool is None or tool.takes("data"):
        group.add_argument(
            "--data-set", action="append", default=[], metavar="NAME", help="the project's data set to use"
        )
    for slot in (slot for slot in (tool.slots if tool else ()) if "fit" in slot.takes):
        group.add_argument(f"--{slot.option}-from", metavar="ANALYSIS", help=f"take the {slot.option} from its fit")
        group.add_argument(f"--{slot.option}-of", metavar="NAME", help="the mode or group that is wanted of it")


def _typed_by_option(tool: Tool[Any]) -> list[Slot]:
    """With one slot, a typed distribution takes the place of the file."""
    return [slot for slot in tool.slots if "typed" in slot.takes and len(tool.slots) > 1]


def _typed(text: str) -> Source:
    return Source(distribution=spell_distribution(parse_distribution(text)))


def chosen_analysis(
    tool: Tool[Any], options: argparse.Namespace, tools: Tools, target: Project
) -> tuple[Project, AnalysisRecipe]:
    """The analysis with its inputs, and the project that those are in. `target` is the one that it will be added to."""
    files = [name for name in (getattr(options, "file", None), *getattr(options, "more_files", ())) if name]
    if len(files) == 1 and is_project(files[0]):
        project, recipe = _saved_analysis(tool, options, tools, load_project(files[0], choice_kinds(tools)))
    elif any(map(is_project, files)) or (files and not tool.takes("data")):
        raise InputError(f"Give one .bbs project{', or only data files' * tool.takes('data')}.")
    elif getattr(options, "analysis", None) or getattr(options, "data_set", None):
        raise InputError("--analysis and --data-set choose among the parts of a project. Give a .bbs file.")
    else:
        project, recipe = _fresh_analysis(tool, options, tools, target, files)
    for slot in tool.slots:
        if slot in _typed_by_option(tool) and (text := getattr(options, slot.option)):
            recipe = recipe.with_sources(slot.name, _typed(text))
        if "fit" in slot.takes:
            recipe = _with_borrowed_life(recipe, slot, options, project, tools)
    if names := getattr(options, "analyses", None):
        origins = (Source(analysis=analysis_named(name, project, tools).id) for name in names)
        recipe = recipe.with_sources(tool.slots[0].name, *origins)
    if any(not (recipe.sources(slot.name) or slot.when_empty) for slot in tool.slots):
        missing = f"Give a data file{' or a distribution' * tool.takes('typed')}."
        raise InputError(
            f"This project holds no {'data' if tool.takes('data') else 'analysis with a life'}." if files else missing
        )
    return project, _with_subset(recipe, options, project)


def _fresh_analysis(
    tool: Tool[Any], options: argparse.Namespace, tools: Tools, project: Project, files: list[str]
) -> tuple[Project, AnalysisRecipe]:
    recipe, sources = AnalysisRecipe(tool.key, tool.choices()), []
    for name in files:
        if tool.takes("typed") and name.partition(":")[0].lower() in FAMILIES and not os.path.exists(name):
            if _typed_by_option(tool):
                flags = " or ".join(f"--{slot.option}" for slot in _typed_by_option(tool))
                raise InputError(f"Say which side {name} is, with {flags}.")
            return project, recipe.with_sources(tool.slots[0].name, _typed(name))
        project = with_file(project, name, options, tools)
        sources.append(Source(data_set=project.shown))
    return project, _filled(recipe, tool, sources)


def _filled(recipe: AnalysisRecipe, tool: Tool[Any], sources: list[Source]) -> AnalysisRecipe:
    """One source fills every slot for data. Several go into a slot that takes many, or else one into each."""
    slots = [slot for slot in tool.slots if "data" in slot.takes]
    if len(sources) > 1 and len(sources) != len(slots) and not slots[0].many:
        raise InputError(f"bbs {tool.command} cannot take {len(sources)} data sets.")
    for place, slot in enumerate(slots if sources else ()):
        recipe = recipe.with_sources(slot.name, *(sources if slot.many or len(sources) == 1 else [sources[place]]))
    return recipe


def _saved_analysis(
    tool: Tool[Any], options: argparse.Namespace, tools: Tools, project: Project
) -> tuple[Project, AnalysisRecipe]:
    """The first by this tool, or else a new one with the data and the settings of the first that has data."""
    data_sets = [data_set_named(name, project) for name in getattr(options, "data_set", ())]
    ids, readable = [data_set.id for data_set in data_sets], [r for r in project.analyses if r.choices is not None]
    fitting = [recipe for recipe in readable if not ids or project.data_sets_behind(recipe) == ids]
    by_tool = [recipe for recipe in fitting if recipe.tool == tool.key]
    with_data = [recipe for recipe in fitting if recipe.data_sources]
    starts = [analysis_named(options.analysis, project, tools)] if options.analysis else by_tool or with_data
    if starts and starts[0].choices is None:
        raise InputError(f'"{options.analysis}" needs a later version of the program.')
    if origin := next(filter(None, (getattr(options, f"{slot.option}_from", None) for slot in tool.slots)), None):
        starts = starts if options.analysis else [analysis_named(origin, project, tools)]
    elif starts and not options.analysis and tool.takes("data") and len({(r.inputs, r.name) for r in starts}) > 1:
        name = analysis_names(project, tools)[starts[0].id]
        print(f'Note: This starts from "{name}". Choose another with --analysis or --data-set.', file=sys.stderr)
    if starts and starts[0].tool == tool.key:
        recipe = starts[0]
    else:
        recipe = new_analysis(project.showing(starts[0].id if starts else next(iter(ids), "")), tool, tools)
        if tool.takes("analysis"):
            fitted = (Source(analysis=other.id) for other in lenders(project, tools))
            recipe = recipe.with_sources(tool.slots[0].name, *fitted)
        elif starts and not origin and any(source.analysis for source in recipe.inputs):
            # On the command line, a fit is taken only when it is asked for.
            recipe = _filled(replace(recipe, inputs=()), tool, starts[0].data_sources[:1])
    if ids and [source.data_set for source in recipe.data_sources] != ids:
        recipe = _filled(recipe, tool, [Source(data_set=id) for id in ids])
    project = project.with_analysis(recipe)
    for data_set in _data_sets_of(recipe, project):
        project = with_data_options(project, data_set, options, tools)
    return project, project.analysis(recipe.id) or recipe


def _data_sets_of(recipe: AnalysisRecipe, project: Project) -> list[DataSet]:
    return list(filter(None, map(project.data_set, dict.fromkeys(source.data_set for source in recipe.data_sources))))


def _with_borrowed_life(
    recipe: AnalysisRecipe, slot: Slot, options: argparse.Namespace, project: Project, tools: Tools
) -> AnalysisRecipe:
    origin, part = (getattr(options, f"{slot.option}_{word}") for word in ("from", "of"))
    borrowed = [source for source in recipe.sources(slot.name) if source.analysis]
    if origin:
        borrowed = [Source(analysis=analysis_named(origin, project, tools).id)]
    elif part is None:
        return recipe
    elif not borrowed:
        raise InputError(f"--{slot.option}-of needs --{slot.option}-from, to say which analysis has it.")
    return recipe.with_sources(slot.name, replace(borrowed[0], part=part or ""))


def _with_subset(recipe: AnalysisRecipe, options: argparse.Namespace, project: Project) -> AnalysisRecipe:
    """The conditions of the options, in place of any that were saved."""
    if not recipe.data_sources:
        for flag in ("where", "convert_to"):
            if getattr(options, flag, None):
                raise InputError(f"{flag_of(flag)} needs data, and this analysis reads none of its own.")
    if not getattr(options, "where", None):
        return recipe
    inputs = (
        replace(source, conditions=conditions_in(options, data_set.table))
        if (data_set := project.data_set(source.data_set))
        else source
        for source in recipe.inputs
    )
    return replace(recipe, inputs=tuple(inputs))

"""Converting a data set's times to another unit, together with every time that the user has given for it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from bbs_engine.data.units import unit_sizes
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.importing.cells.numbers import parse_cell
from bbs_engine.importing.cells.vocabulary import unit_named
from bbs_engine.settings import in_other_unit

from ..document.project import AnalysisRecipe, Project
from .tool import Tool, Tools

_TIMES_IN_ROLES = ("stop_time", "warranty", "rounded_to", "inspected_every")


def converted(project: Project, data_set: DataSet, unit: str, tools: Tools) -> Project:
    """Every analysis then asks what it asked before. An empty `unit` goes back to that of the table."""
    roles, unit = data_set.roles, unit_named(unit) or unit
    before, after = (unit_named(name) or name for name in (roles.answer_unit, unit or roles.unit))
    old_size, new_size = unit_sizes(before, after)

    def convert(value: float, power: int = 1) -> float:
        return value * old_size / new_size if power == 1 else value * new_size / old_size

    times: dict[str, Any] = {name: convert(time) for name in _TIMES_IN_ROLES if (time := getattr(roles, name))}
    for name in ("observed_until", "observed_from"):  # as ages; a date or a column's name stays
        if (text := getattr(roles, name)) not in data_set.table.names and isinstance(
            age := parse_cell(text, "."), float
        ):
            times[name] = f"{convert(age):.15g}"
    roles = replace(roles, convert_to="" if unit == roles.unit else unit, **times)
    for recipe in project.analyses if before != after else ():
        # An analysis of several data sets speaks in the unit of the first, and so is converted only once.
        if project.data_sets_behind(recipe)[:1] == [data_set.id] and tools[recipe.tool].reads_roles:
            project = project.with_analysis(_converted_recipe(recipe, tools[recipe.tool], convert))
    return project.with_data_set(replace(data_set, roles=roles))


def _converted_recipe(recipe: AnalysisRecipe, tool: Tool[Any], convert: Callable[..., float]) -> AnalysisRecipe:
    changes: dict[str, Any] = {}
    for declared in (declared for declared in tool.inputs if declared.time_power):
        value = getattr(recipe.choices, declared.name)
        value = declared.implied(recipe.choices) if value is None else value
        if isinstance(value, tuple):
            changes[declared.name] = tuple(convert(each, declared.time_power) for each in value)
        elif value is not None:
            changes[declared.name] = convert(value, declared.time_power)
    return replace(recipe, settings=in_other_unit(recipe.settings, convert)).choosing(**changes)

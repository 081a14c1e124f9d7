"""Bringing the choices in an older project file up to today's format, one version at a time."""

from typing import Any

_SECTIONS_1 = {
    "data": ("data",),
    "methods": ("methods",),
    "simulation": ("simulation",),
    "statistics": ("analysis.statistics",),
    "ranking": ("analysis.ranking",),
    "parameters": ("analysis.all_parameters",),
    "answers": ("analysis.answers", "analysis.by_model"),
}
_PLOTS_1 = (
    *("probability", "density", "survival", "hazard", "unreliability", "cumulative_hazard"),
    *("quantiles", "residuals", "events", "delta_profile", "contour"),
)


def _from_1(choices: dict[str, Any]) -> dict[str, Any]:
    """Format 1 kept the plot options and the simulation beside the settings, and listed a report's sections."""
    choices, roles, report = dict(choices), dict(choices["roles"]), dict(choices["report"])
    roles["questions"] = roles.pop("doubts")
    sections, plots = report.pop("sections"), report.pop("plots")
    report["parts"] = {part: section in sections for section, parts in _SECTIONS_1.items() for part in parts}
    report["parts"] |= {f"analysis.{plot}": "plots" in sections and plot in plots for plot in _PLOTS_1}
    tools = {"analysis": choices.pop("plot")}
    if simulation := choices.pop("simulation"):
        tools["simulation"] = {"study": simulation["study"], "finished": simulation}
    return {**choices, "roles": roles, "report": report, "tools": tools}


_STEPS = {1: _from_1}


def migrated(choices: dict[str, Any], version: int) -> dict[str, Any]:
    for step in range(version, max(_STEPS) + 1):
        choices = _STEPS[step](choices)
    return choices

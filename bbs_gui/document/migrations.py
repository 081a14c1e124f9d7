"""Bringing the manifest of an older project file up to today's format, one version at a time."""

import re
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


def _from_1(manifest: dict[str, Any]) -> dict[str, Any]:
    """Format 1 kept the plot options and the simulation beside the settings, and listed a report's sections."""
    choices = dict(manifest["choices"])
    roles, report = dict(choices["roles"]), dict(choices["report"])
    roles["questions"] = roles.pop("doubts")
    sections, plots = report.pop("sections"), report.pop("plots")
    report["parts"] = {part: section in sections for section, parts in _SECTIONS_1.items() for part in parts}
    report["parts"] |= {f"analysis.{plot}": "plots" in sections and plot in plots for plot in _PLOTS_1}
    tools = {"analysis": choices.pop("plot")}
    if simulation := choices.pop("simulation"):
        tools["simulation"] = {"study": simulation["study"], "finished": simulation}
    return {**manifest, "choices": {**choices, "roles": roles, "report": report, "tools": tools}}


def _from_2(manifest: dict[str, Any]) -> dict[str, Any]:
    """In format 2 the layout followed from the roles, and only a note said why the reader had left a row out."""
    roles, table = dict(manifest["choices"]["roles"]), manifest["table"]
    filled = set(roles["columns"])
    if "shipped" in filled:
        roles |= {"layout": "chart", "columns": {"shipped": roles["columns"]["shipped"]}}
    elif "started" in filled:
        roles["layout"] = "dates"
    elif filled & {"suspension_counts", "survivors"} and "suspension_times" not in filled:
        roles["layout"] = "life-table"
    else:
        roles["layout"] = "intervals" if filled & {"lower", "upper"} else "units"
    if table is not None:
        found = {note: re.fullmatch(r"Row (\d+) is left out as (.+)\.", note) for note in table["notes"]}
        reasons = {own[1]: f"it was taken for {own[2]}" for own in found.values() if own}
        table = {**table, "title": "", "reasons": reasons, "notes": [note for note, own in found.items() if not own]}
    return {**manifest, "table": table, "choices": {**manifest["choices"], "roles": roles}}


_STEPS = {1: _from_1, 2: _from_2}


def migrated(manifest: dict[str, Any]) -> dict[str, Any]:
    for step in range(manifest["version"], max(_STEPS) + 1):
        manifest = _STEPS[step](manifest)
    return manifest

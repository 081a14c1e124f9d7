"""Bringing the manifest of an older project file up to today's format, one version at a time."""

import re
from typing import Any

from bbs_engine.datasets.data_set import name_for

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
_DATA_ID = "data-1"
_WITHOUT_DATA_2 = ("plan", "explorer", "simulation")
# By tool: the choices that held a typed distribution, each with the slot that now does.
_TYPED_2 = {
    "replacement": {"source": "data"},
    "burn_in": {"source": "data"},
    "strength": {"stress": "stress", "strength": "strength"},
}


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
    """Format 2 had one table, one set of settings, and one set of choices for each tool, whose key becomes an id."""
    manifest, choices = dict(manifest), dict(manifest["choices"])
    del manifest["choices"]
    table, roles, settings, tools = (
        manifest.pop("table"),
        choices.pop("roles"),
        choices.pop("settings"),
        choices.pop("tools"),
    )
    # The plain analysis was always there, even with none of its choices changed.
    if table is not None and (roles["columns"] or not tools):
        tools = {"analysis": {}, **tools}
    analyses = [_analysis_from_2(tool, dict(chosen), settings, table is not None) for tool, chosen in tools.items()]
    choices["report"] = {**choices["report"], "parts": _parts_from_2(choices["report"]["parts"])}
    shown = analyses[0 if table is not None else -1]["id"] if analyses else ""
    data_sets = [] if table is None else [_data_set_from_2(table, roles)]
    return {**manifest, **choices, "data_sets": data_sets, "analyses": analyses, "shown": shown}


def _parts_from_2(parts: dict[str, bool]) -> dict[str, bool]:
    """Density, hazard and survival were one part of a report."""
    parts = dict(parts)
    for tool, together in (("analysis", "overview"), ("groups", "curves"), ("modes", "curves")):
        wanted = parts.pop(f"{tool}.{together}", None)
        if wanted or (wanted is not None and tool != "analysis"):
            parts |= {f"{tool}.{plot}": wanted for plot in ("density", "hazard", "survival")}
    return parts


def _analysis_from_2(tool: str, choices: dict[str, Any], settings: Any, has_data: bool) -> dict[str, Any]:
    """A typed distribution was one of the choices."""
    typed = {slot: choices.pop(name, "") for name, slot in _TYPED_2.get(tool, {}).items()}
    slots = typed or ({} if tool in _WITHOUT_DATA_2 else {"data": ""})
    inputs = [
        {"slot": slot, "distribution": distribution} if distribution else {"slot": slot, "data_set": _DATA_ID}
        for slot, distribution in slots.items()
        if distribution or has_data
    ]
    return {"id": tool, "tool": tool, "inputs": inputs, "settings": settings, "choices": choices}


def _data_set_from_2(table: dict[str, Any], roles: dict[str, Any]) -> dict[str, Any]:
    """The layout followed from the roles, only a note said why a row was left out, and messages named flags."""
    roles, filled = dict(roles), set(roles["columns"])
    if "shipped" in filled:
        roles |= {"layout": "chart", "columns": {"shipped": roles["columns"]["shipped"]}}
    elif "started" in filled:
        roles["layout"] = "dates"
    elif filled & {"suspension_counts", "survivors"} and "suspension_times" not in filled:
        roles["layout"] = "life-table"
    else:
        roles["layout"] = "intervals" if filled & {"lower", "upper"} else "units"
    roles["questions"] = [_question_from_2(question) for question in roles["questions"]]
    asides = {note: re.fullmatch(r"Row (\d+) is left out as (.+)\.", note) for note in table["notes"]}
    reasons = {aside[1]: f"it was taken for {aside[2]}" for aside in asides.values() if aside}
    notes = [re.sub(r" \(--[^)]*\)", "", note) for note, aside in asides.items() if not aside]
    is_joined = " + " in table["checksum"]
    files = table["source"].split(" + ") if is_joined else [table["source"]]
    return {
        "id": _DATA_ID,
        "name": name_for(files[0]),
        "table": {**table, "folder": "", "title": "", "reasons": reasons, "notes": notes},
        "roles": roles,
        "joins": [{"kind": "sales" if "started" in filled else "suspensions"}] * is_joined,
        "files": files if table["checksum"] else [],
    }


def _question_from_2(question: dict[str, str]) -> dict[str, Any]:
    flags = re.findall(r"--([a-z-]+)(?: (none|all)\b)?", question["option"])
    remedies = [{"choices": [[flag.replace("-", "_"), value]]} for flag, value in flags]
    return {"text": question["text"], "remedies": remedies, "columns": re.findall(r'"([^"]+)"', question["text"])}


_STEPS = {1: _from_1, 2: _from_2}


def migrated(manifest: dict[str, Any]) -> dict[str, Any]:
    for step in range(manifest["version"], max(_STEPS) + 1):
        manifest = _STEPS[step](manifest)
    return manifest

"""Degradation: from readings that drift to the life at which they will cross a threshold."""

from functools import partial
from typing import TYPE_CHECKING

from bbs_engine.degradation.analysis import APPROACHES
from bbs_engine.degradation.paths import PATHS

from ...toolkit.stresses import add_options, apply_options, columns_of
from ...toolkit.tool import Input, Tool
from .choices import DegradationChoices
from .findings import find, lives

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis

INPUTS = (
    Input(
        "threshold",
        "Fails at",
        "number",
        "--threshold",
        "The reading at which an item has failed.",
        when_empty="needed",
    ),
    Input(
        "path",
        "Path",
        "choice",
        "--path",
        f"One of {', '.join(PATHS)}; default linear.",
        {key: path.name for key, path in PATHS.items()},
    ),
    Input(
        "approach", "Approach", "choice", "--approach", f"One of {', '.join(APPROACHES)}; default mixed.", APPROACHES
    ),
    Input(
        "start",
        "Value at time 0",
        "number",
        "--start",
        "If every item is known to start there.",
        when_empty="estimated",
    ),
)


def _form(shown: "OpenAnalysis") -> "QWidget":
    from ...toolkit.views.stress_rows import StressRows  # commands run without Qt

    return StressRows(shown)


TOOL = Tool(
    key="degradation",
    title="Degradation",
    job="Turn readings that drift into a life, before anything fails",
    command="degradation",
    manual="degradation.md",
    choices=DegradationChoices,
    findings=find,
    inputs=INPUTS,
    kind="degradation",
    suits=lambda data_set: data_set.kind == "degradation",
    lives=lives,
    hands_on_fit=True,
    has_requirement=True,
    form=_form,
    add_options=partial(add_options, has_levels=False),
    apply_options=apply_options,
    columns=columns_of,
)

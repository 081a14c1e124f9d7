"""Competing failure modes, and which to fix first."""

from typing import TYPE_CHECKING

from ...toolkit.hints import may_have_modes
from ...toolkit.tool import Input, Tool
from .choices import ModeChoices, add_options, apply_options, columns, reading
from .findings import find, lives

if TYPE_CHECKING:
    from PySide6.QtWidgets import QWidget

    from ...toolkit.views.open_analysis import OpenAnalysis

INPUTS = (Input("by", "Mode column", "column", "--by", "The column that names each failure's mode."),)


def _form(shown: "OpenAnalysis") -> "QWidget":
    from .form import ModeRows  # commands run without Qt

    return ModeRows(shown)


TOOL = Tool(
    key="modes",
    title="Failure modes",
    job="Find which failure mode to fix first",
    command="modes",
    manual="modes.md",
    choices=ModeChoices,
    findings=find,
    inputs=INPUTS,
    form=_form,
    add_options=add_options,
    apply_options=apply_options,
    reading=reading,
    suits=may_have_modes,
    lives=lives,
    columns=columns,
)

"""The fits of an accelerated test, and what must be said beside any answer that is taken from them."""

from dataclasses import replace

import numpy as np

from bbs_engine import InputError
from bbs_engine.conclusions.candidates import Candidates
from bbs_engine.importing.other_columns import numbers_of
from bbs_engine.regression import words
from bbs_engine.regression.accelerated import Accelerated, analyze_stresses
from bbs_engine.regression.design import Design
from bbs_engine.wording import listed, quoted

from ..findings.findings import Offer, Text, texts
from ..work.context import Context
from .stresses import StressChoices

STRESS_METHOD = "Stresses multiply the scale of life through their relations, and the shape is the same at every level."


def _design(context: Context, choices: StressChoices) -> Design:
    table, extraction = context.table, context.extraction
    columns = {
        stress.column: context.labels(stress.column)
        if stress.relation == "factor"
        else numbers_of(table, context.project.roles, extraction, stress.column)
        for stress in choices.stresses
    }
    design = Design.of(extraction.data, choices.stresses, columns)
    if not choices.left_out:
        return design
    labels = [design.label(values) for values in design.values]
    if context.is_command and (unknown := set(choices.left_out) - set(labels)):
        raise InputError(f"There is no level {quoted(unknown, 'or')}. The levels are {quoted(labels)}.")
    return design.keeping(~np.isin(labels, choices.left_out))


def under_stress(context: Context, choices: StressChoices) -> Accelerated:
    """A change of the stress in use, or of the settings, keeps the fits."""
    tested = (context.extraction, [replace(stress, use="") for stress in choices.stresses], choices.left_out)
    design = context.store.remember("design", tested, lambda: _design(context, choices))
    kept = context.store.remember("stress fits", design, lambda: [Candidates(design.data)])
    result = analyze_stresses(design, choices.stresses, context.project.settings, context.unit, kept[0])
    if result.analysis.data is design.data:
        kept[0] = result.analysis.candidates
    return result


def assumption_words(choices: StressChoices) -> str:
    left_out = f" Left out: {listed(choices.left_out)}." if choices.left_out else ""
    return f"Assumed: {'; '.join(stress.words() for stress in choices.stresses)}.{left_out}"


def stress_doubts(result: Accelerated, choices: StressChoices, tool: str) -> list[Text]:
    """The checks that failed. An offer to leave a level out changes the choices of `tool`."""
    analysis, design = result.analysis, result.design
    found = texts("warning", [*words.warnings(result), *analysis.model_warnings(analysis.plausible[:1])])
    if result.odd_level is not None:
        label = design.label(design.values[result.odd_level])
        offer = Offer("Leave it out", tool=tool, choices={"left_out": (*choices.left_out, label)})
        found.append(Text("warning", words.odd_level_words(result), (offer,), f'--without-level "{label}"'))
    return found

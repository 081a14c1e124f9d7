"""What an accelerated test says about life in use."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bbs_engine import Fit, InputError
from bbs_engine.conclusions.candidates import Candidates
from bbs_engine.importing.other_columns import numbers_of
from bbs_engine.regression import words
from bbs_engine.regression.accelerated import Accelerated, analyze_stresses
from bbs_engine.regression.design import Design
from bbs_engine.wording import listed, quoted

from ...findings import fit_tables
from ...findings.findings import Findings, Offer, Tabulation, Text, texts
from ...findings.fit_json import Typed, analysis_json, compliance_json, estimate_json
from ...findings.grid import Entry, Grid, Number, bound_headers, whole, with_bounds
from ...findings.headline import answer_sentence, first_quantities
from ...findings.methods import fitting_methods
from ...toolkit.tool import MissingChoice
from ...work.context import Context
from .charts import plots_of
from .choices import StressChoices

_MOST_LISTED = 1000
_METHOD = "The stresses multiply the scale of life through their relations, and the shape is the same at every level."


def _design(context: Context, choices: StressChoices) -> Design:
    table, extraction = context.table, context.extraction
    columns = {
        stress.column: context.labels(stress.column)
        if stress.relation == "factor"
        else numbers_of(table, extraction, stress.column)
        for stress in choices.stresses
    }
    design = Design.of(extraction.data, choices.stresses, columns)
    if not choices.left_out:
        return design
    labels = [design.label(values) for values in design.values]
    if context.is_command and (unknown := set(choices.left_out) - set(labels)):
        raise InputError(f"There is no level {quoted(unknown, 'or')}. The levels are {quoted(labels)}.")
    return design.keeping(~np.isin(labels, choices.left_out))


def _analysed(context: Context, choices: StressChoices) -> Accelerated:
    """A change of the stress in use, or of the settings, keeps the fits."""
    tested = (context.extraction, [replace(stress, use="") for stress in choices.stresses], choices.left_out)
    design = context.store.remember("design", tested, lambda: _design(context, choices))
    kept = context.store.remember("stress fits", design, lambda: [Candidates(design.data)])
    result = analyze_stresses(design, choices.stresses, context.project.settings, context.unit, kept[0])
    if result.analysis.data is design.data:
        kept[0] = result.analysis.candidates
    return result


def find(context: Context, choices: StressChoices) -> Iterator[Findings]:
    if not choices.stresses:
        raise MissingChoice(
            "Add the column of a stress, such as a temperature or a voltage.", "--stress COLUMN:RELATION"
        )
    context.progress.report(0.0, "Fitting")
    result = _analysed(context, choices)
    analysis, design, unit = result.analysis, result.design, context.unit
    lead = texts(
        "answer", [answer_sentence(analysis, first_quantities(analysis.settings), f"At {design.label(result.use)}, ")]
    )
    assumed = f"Assumed: {'; '.join(stress.words() for stress in choices.stresses)}."
    left_out = f"Left out: {listed(choices.left_out)}." if choices.left_out else ""
    chosen = analysis.choice.words if analysis.recommended else ""
    body = texts("body", [*words.slope_words(result), words.reach_words(result), chosen, assumed, left_out])
    found = Findings(
        [*lead, *body, Text("body", "Checking the model…")],
        plots=plots_of(result),
        tables=_tables(result),
        methods=[*fitting_methods(analysis.fits, analysis.settings), _METHOD, assumed],
    )
    yield found
    context.progress.report(0.0, "Checking the model")
    warnings = texts("warning", [*words.warnings(result), *analysis.model_warnings(analysis.plausible[:1])])
    if result.odd_level is not None:
        label = design.label(design.values[result.odd_level])
        offer = Offer("Leave it out", tool="stress", choices={"left_out": (*choices.left_out, label)})
        warnings.append(Text("warning", words.odd_level_words(result), (offer,), f'--without-level "{label}"'))
    compliance, highest = result.compliance(), result.highest_stress()
    limit = (
        f"The requirement is shown up to {words.first_numeric(result).column} = {highest:.4g}."
        if highest is not None
        else ""
    )
    yield replace(
        found,
        lead=[
            *lead,
            *texts("answer", [compliance.words(unit) if compliance else ""]),
            *body,
            *texts("body", [limit, *words.check_words(result)]),
        ],
        warnings=warnings,
        json=lambda: {**_json(result, context.typed), **compliance_json(compliance), "highest_stress": highest},
    )


def _tables(result: Accelerated) -> list[Tabulation]:
    analysis = result.analysis
    ranking = Tabulation("ranking", "Ranking", lambda: [fit_tables.ranking(analysis, analysis.recommended or "")])
    unfitted = [f"{fit.name}: {fit.message}" for fit in analysis.fits if fit.message]
    notes = Tabulation(
        "notes", "Notes", lambda: [fit_tables.notes([*analysis.model_warnings(analysis.settings.models), *unfitted])]
    )
    if (best := result.best) is None:
        return [ranking, notes]
    return [
        Tabulation("levels", "Levels", lambda: [_levels(result, best)]),
        Tabulation("answers", "Answers in use", lambda: [fit_tables.signed_answers(analysis)]),
        Tabulation("slopes", "Slopes", lambda: [_slopes(result)]),
        Tabulation(
            "by_model", "By model", lambda: [fit_tables.by_model(analysis, first_quantities(analysis.settings))]
        ),
        ranking,
        Tabulation(
            "parameters",
            "Parameters",
            lambda: [fit_tables.parameters(analysis[best.model], f"{best.name} parameters in use")],
        ),
        notes,
    ]


def _levels(result: Accelerated, fit: Fit) -> Grid:
    design, expected = result.design, result.expected_failures(fit)
    rows: list[list[Entry]] = [
        [
            design.label(design.values[i]),
            whole(design.units[i]),
            whole(design.failures[i]),
            Number(expected[i], 3),
            *with_bounds(factor),
        ]
        for i, factor in enumerate(result.accelerations(fit, _MOST_LISTED))
    ]
    headers = [
        "Level",
        "Units",
        "Failures",
        "Expected",
        "Acceleration",
        *bound_headers(result.analysis.settings.confidence),
    ]
    return Grid(
        "Levels", headers, rows, f"Under {fit.name}. The acceleration is life in use over life at the level."
    ).without_empty_columns()


def _slopes(result: Accelerated) -> Grid:
    meanings = {stress.column: stress.kind.slope_name for stress in result.design.stresses}
    rows: list[list[Entry]] = [
        [name, fit.name, *with_bounds(slope), Number(error, 4), slope.note or meanings.get(name, "Log life ratio")]
        for fit in result.analysis.fits
        if fit.summit
        for name, (slope, error) in result.slopes(fit).items()
    ]
    return Grid(
        "Slopes",
        ["Stress", "Model", "Estimate", *bound_headers(result.analysis.settings.confidence), "Std error", "Meaning"],
        rows,
    )


def _json(result: Accelerated, typed: Typed) -> dict[str, Any]:
    design, found = result.design, analysis_json(result.analysis, typed)
    for entry, fit in zip(found["fits"], result.analysis.fits, strict=True):
        expected = result.expected_failures(fit)
        entry["slopes"] = {name: estimate_json(slope, se=error) for name, (slope, error) in result.slopes(fit).items()}
        entry["levels"] = [
            {
                "stresses": design.stresses_at(design.values[i]),
                "units": int(design.units[i]),
                "failures": int(design.failures[i]),
                "expected_failures": expected[i],
                "acceleration": estimate_json(factor),
            }
            for i, factor in enumerate(result.accelerations(fit, _MOST_LISTED))
        ]
        entry["tests"] = result.checks(fit)
    return {**found, "use": design.stresses_at(result.use)}

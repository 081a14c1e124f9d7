"""What an accelerated test says about life in use."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bbs_engine import Fit, analyze_stresses
from bbs_engine.regression import words
from bbs_engine.regression.accelerated import Accelerated
from bbs_engine.regression.changing import ChangingDesign
from bbs_engine.regression.segments import segment_counts
from bbs_engine.tools.pooling import explanations_under_stress
from bbs_engine.verdict import Verdict, first_quantities
from bbs_engine.wording import DOWN, grouped, opening, titled

from ...findings import fit_tables
from ...findings.findings import Findings, Offer, Tabulation, Text, texts
from ...findings.fit_json import Typed, analysis_json, compliance_json, estimate_json
from ...findings.grid import Entry, Grid, Number, bound_headers, whole, with_bounds
from ...findings.methods import fitting_methods
from ...findings.origin import Origin
from ...toolkit.context import Context
from ...toolkit.pooling import columns_among, qualified
from ...toolkit.stress_fits import (
    STRESS_METHOD,
    assumption_words,
    stress_doubts,
    stress_methods,
    under_stress,
    use_json,
)
from .charts import plots_of
from .choices import ProfileChoices, columns
from .profile_charts import profile_plots

_MOST_LISTED = 1000


def fitted_test(context: Context, choices: ProfileChoices) -> Accelerated:
    if not (choices.profiles or choices.profile or choices.use_profile):
        return under_stress(context, choices)
    return analyze_stresses(
        context.data,
        choices.stresses,
        context.settings,
        without_levels=choices.left_out,
        profiles=choices.profiles,
        profile=choices.profile,
        use_profile=choices.use_profile,
    )


def find(context: Context, choices: ProfileChoices) -> Iterator[Findings]:
    context.progress.report(0.0, "Fitting")
    result = fitted_test(context, choices)
    analysis, unit = result.analysis, result.analysis.unit
    verdict = Verdict(analysis, where=opening(result.where))
    headline, *following = verdict.answer_words()
    headline = qualified(headline, columns_among(explanations_under_stress(context.data, result)))
    lead = texts("answer", [headline, *following, words.one_profile_words(result)])
    assumed = " ".join([assumption_words(choices), *stress_methods(result)[1:]])
    origin = Origin(context.data, tuple(filter(None, columns(context.data.table, choices).values())))
    chosen = analysis.choice.words if analysis.model else ""
    body = texts(
        "body",
        [
            *words.slope_words(result.design.stresses, result.signed_slopes),
            words.reach_words(result),
            chosen,
            *verdict.bound_words(),
        ],
    )
    calculator = Offer("Ask the calculator", tool="calculator")
    body.append(Text("body", assumed, (calculator,) if analysis.model else ()))
    findings = Findings(
        [*lead, *body, Text("body", "Checking the model…")],
        plots=(profile_plots if result.is_changing or result.duty else plots_of)(result, origin),
        tables=_tables(result),
        methods=[*fitting_methods(analysis.fits, analysis.settings), STRESS_METHOD, assumed],
    )
    yield findings
    context.progress.report(0.0, "Checking the model")
    compliance, highest = result.compliance(), result.highest_stress()
    limit = (
        f"If the fitted curves hold, the requirement is met up to "
        f"{words.first_numeric(result).column} = {grouped(highest, 4, DOWN)}."
        if highest is not None
        else ""
    )
    yield replace(
        findings,
        lead=[
            *lead,
            *texts("answer", [compliance.words(unit) if compliance else ""]),
            *body,
            *texts("body", [limit, *words.check_words(result)]),
        ],
        warnings=stress_doubts(context, result, choices),
        json=lambda: {**_json(result, context.typed), **compliance_json(compliance), "highest_stress": highest},
    )


def _tables(result: Accelerated) -> list[Tabulation]:
    analysis, design = result.analysis, result.design
    ranking = Tabulation("ranking", "Ranking", lambda: [fit_tables.ranking(analysis, analysis.model or "")])
    unfitted = [f"{fit.name}: {fit.message}" for fit in analysis.fits if fit.message]
    notes = Tabulation(
        "notes", "Notes", lambda: [fit_tables.notes([*analysis.model_warnings(analysis.settings.models), *unfitted])]
    )
    if (best := result.best) is None:
        return [ranking, notes]
    return [
        Tabulation("segments", "Segments", lambda: [_segments(design, best, analysis.unit)])
        if isinstance(design, ChangingDesign)
        else Tabulation("levels", "Levels", lambda: [_levels(result, best)]),
        Tabulation("answers", "Life in use", lambda: [fit_tables.signed_answers(analysis)]),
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


def _segments(design: ChangingDesign, fit: Fit, unit: str) -> Grid:
    def course(ends: tuple[float, float]) -> str:
        return " to ".join(f"{value:.6g}" for value in dict.fromkeys(ends))

    profiled = [stress for stress in design.stresses if stress.column in design.profiles[0].columns]
    segments = (segment for profile in design.profiles for segment in profile.segments)
    rows: list[list[Entry]] = [
        [
            count.profile,
            Number(count.start, 6),
            Number(count.end, 6),
            *(course(segment.stresses[stress.column]) for stress in profiled),
            whole(count.failures),
            Number(count.expected_failures, decimals=2),
        ]
        for count, segment in zip(segment_counts(design, fit), segments, strict=True)
    ]
    headers = ["Profile", titled("From", unit), "To", *(stress.column for stress in profiled), "Failures", "Expected"]
    return Grid(
        "Segments", headers, rows, f"Under {fit.name}. Expected is the cumulative hazard gathered in the segment."
    )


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
    design, entries = result.design, analysis_json(result.analysis, typed)
    for entry, fit in zip(entries["fits"], result.analysis.fits, strict=True):
        entry["slopes"] = {name: estimate_json(slope, se=error) for name, (slope, error) in result.slopes(fit).items()}
        entry["tests"] = result.checks(fit)
        if isinstance(design, ChangingDesign):
            entry |= {"levels": [], "segments": segment_counts(design, fit)}
            continue
        expected = result.expected_failures(fit)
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
    return {**entries, **use_json(result)}

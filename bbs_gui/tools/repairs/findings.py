"""What a history of repairs says, in the order of an engineer's questions."""

from collections.abc import Iterator
from dataclasses import replace

from bbs_engine import analyze_repairs, compare_repairs
from bbs_engine.errors import choose
from bbs_engine.importing.tables.column_look import look_at
from bbs_engine.repairs import words

from ...findings.findings import Findings, Text, texts
from ...toolkit.context import Context
from .charts import plots_of
from .choices import RepairChoices
from .results_json import json_of
from .subject import Subject
from .tables import tables_of

_METHODS = (
    "The mean cumulative function has Lawless and Nadeau's variance, widened for few systems. A trend is decided by "
    "the order of each system's gaps between repairs: Lewis and Robinson's test, with its permutation variance.",
    "Models of the rate of repairs are fitted by maximum likelihood and scored by AICc. The bounds are "
    "likelihood-ratio ones, adjusted for few repairs, and cover every plausible model.",
    "Systems are said to differ only if gamma frailty is significant both when a repair leaves a system as old as it "
    "was and when it makes it as good as new.",
)


def _subject(context: Context, choices: RepairChoices) -> Subject:
    data, groups = context.data, None
    if choices.by:
        groups = compare_repairs(data, by=choices.by, baseline=choices.baseline if context.is_command else "")
        if choices.baseline in groups.each:
            groups = replace(groups, baseline=choices.baseline)
    context.progress.report(0.0, "Fitting")
    return Subject(data, analyze_repairs(data, models=choices.models, confidence=choices.confidence), groups, choices)


def find(context: Context, choices: RepairChoices) -> Iterator[Findings]:
    subject = _subject(context, choices)
    analysis, groups, overhaul, horizon = subject.analysis, subject.groups, subject.overhaul, subject.horizons[0]
    calendar = subject.data.extraction.calendar
    sentences = [
        words.classical_words(analysis),
        words.model_words(analysis),
        words.bad_actor_words(analysis),
        *(words.group_words(groups, analysis) if groups else ()),
        words.forecast_words(analysis, horizon, subject.cost(horizon), calendar.words(horizon) if calendar else ""),
    ]
    answer = texts("answer", [words.trend_words(analysis), words.mtbf_words(analysis)])
    closing = texts("body", [words.overhaul_words(overhaul, analysis)] if overhaul else [])
    warnings = texts(
        "warning",
        [
            *words.warnings(analysis, max(subject.horizons)),
            *(words.overhaul_warnings(overhaul, analysis) if overhaul else ()),
        ],
    )
    if open_ends := words.open_end_words(analysis):
        way_out = choose(
            "observed_until" if look_at(subject.data.table, subject.data.roles.columns["time"]).is_dates else "end",
            remark="if all end then",
        )
        warnings.insert(0, Text("warning", open_ends, remedies=(way_out,)))
    findings = Findings(
        [*answer, *texts("body", sentences), *closing],
        warnings,
        plots_of(subject),
        tables_of(subject),
        _METHODS,
        lambda: json_of(subject, context.spellings),
        {"baseline": {name: name for name in groups.each} if groups else {}},
        in_force={
            "within": subject.horizons,
            "at": tuple(subject.ages.tolist()),
            "baseline": groups and groups.baseline,
            "repair_cost": subject.repair_cost and float(f"{subject.repair_cost:.4g}"),
        },
    )
    yield findings
    context.progress.report(0.0, "Checking against the last period")
    if check := subject.last_period:
        checked = texts("body" if check.holds else "warning", [words.last_period_words(check, analysis.unit)])
        lead = [*answer, *texts("body", sentences), *checked * check.holds, *closing]
        yield replace(findings, lead=lead, warnings=[*warnings, *checked * (not check.holds)])

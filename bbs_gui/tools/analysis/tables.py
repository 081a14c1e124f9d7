"""The tables of the analysis."""

import math
from dataclasses import replace

import numpy as np

from bbs_engine import Analysis, Quantity
from bbs_engine.analysis import fit_all
from bbs_engine.model_result import ModelResult
from bbs_engine.verdict import first_quantities
from bbs_engine.wording import p_words, titled

from ...findings import fit_tables
from ...findings.findings import Tabulation
from ...findings.grid import Entry, Grid, Number, whole
from .subject import Subject

_MOST_ROWS, _MOST_INFLUENCES = 2000, 20
_SHAPES = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 6.0)


def tables_of(subject: Subject) -> list[Tabulation]:
    analysis, selected = subject.analysis, subject.fit.model
    settings, result = analysis.settings, analysis[selected]
    answers = Tabulation("answers", "Life estimates", lambda: [fit_tables.signed_answers(analysis)])
    if not analysis.data.failed_units:
        return [Tabulation("shapes", "Other shapes", lambda: [_other_shapes(analysis)]), answers]
    sound = [each for each in analysis.results if each.fit.status == "ok"]
    return [
        Tabulation("ranking", "Ranking", lambda: [fit_tables.ranking(subject.signed, selected)], selects="model"),
        answers,
        Tabulation("parameters", "Parameters", lambda: [fit_tables.parameters(result)], in_report=False),
        Tabulation(
            "by_model",
            "By model",
            lambda: [fit_tables.by_model(subject.signed, fit_tables.headline_quantities(settings))],
        ),
        Tabulation(
            "all_parameters",
            "Parameters of every model",
            lambda: [fit_tables.parameters(each) for each in sound],
            on_screen=False,
        ),
        *(
            [Tabulation("shapes", "Other shapes", lambda: [_other_shapes(analysis)])]
            if settings.confidence.method == "weibayes"
            else []
        ),
        *(
            [Tabulation("early", "Early peak", lambda: [_early_rows(analysis)], in_report=False)]
            if analysis.peak_finding.two
            else []
        ),
        Tabulation("influences", "Influence", lambda: [_influence(subject)], in_report=subject.options.influence),
        Tabulation("shape", "Moments", lambda: [_curve(result)], in_report=False),
        Tabulation("notes", "Notes", lambda: [_notes(analysis)]),
        Tabulation(
            "statistics",
            "Descriptive statistics",
            lambda: [fit_tables.statistics(analysis.description)],
            on_screen=False,
        ),
    ]


def _curve(result: ModelResult) -> Grid:
    if (described := result.properties) is None:
        return Grid("Properties", ["Status"], [[fit_tables.STATUS_WORDS[result.fit.status]]], result.fit.message)
    note = (
        f"The {result.fit.name} curve itself, which is no finding about the data: "
        f"{described.peaks_in_words(result.unit)} {described.hazard_in_words(result.unit)}"
    )
    return replace(fit_tables.properties(described, result.unit), note=note)


def _influence(subject: Subject) -> Grid:
    data, unit = subject.data, subject.analysis.unit
    rows: list[list[Entry]] = [
        [
            whole(unit.row),
            Number(data.last_seen[unit.index], 6),
            "suspended" if data.is_suspended[unit.index] else "failed",
            Number(unit.b10_without),
            Number(unit.displacement, 3),
        ]
        for unit in subject.influences[:_MOST_INFLUENCES]
    ]
    note = f"{subject.fit.name}, refitted without one unit of each row. A displacement of 1 is about a standard error."
    headers = ["Row", titled("Time", unit), "Status", titled("B10 without it", unit), "Displacement"]
    return Grid("Units that sway the fit most", headers, rows, note)


def _early_rows(analysis: Analysis) -> Grid:
    two = analysis.peak_finding.two
    assert two is not None
    data, chances = analysis.data, two.early_chances(analysis.data)
    likely = np.flatnonzero(chances >= 0.5)
    rows: list[list[Entry]] = [
        [
            whole(data.rows[i]),
            Number(data.last_seen[i], 6),
            whole(data.counts[i]),
            Number(chances[i], decimals=2),
            "suspended" if data.is_suspended[i] else "failed",
        ]
        for i in likely[:_MOST_ROWS]
    ]
    cut = f" The first {_MOST_ROWS:,} of {len(likely):,} are listed." if len(likely) > _MOST_ROWS else ""
    note = f"The rows that probably belong to the early peak, by the {two.fit.name} fit.{cut}"
    return Grid(
        "Rows of the early peak", ["Row", titled("Time", analysis.unit), "Units", "Chance", "Status"], rows, note
    )


def _other_shapes(analysis: Analysis) -> Grid:
    """How much a Weibayes bound owes to the assumed shape."""
    settings = replace(analysis.settings, models=("weibull",), requirement=None)
    quantities = [Quantity("parameter", parameter="scale"), *first_quantities(settings)]
    rows: list[list[Entry]] = []
    for shape in sorted({*_SHAPES, settings.fixed.get("weibull", {}).get("shape", 1.0)}):
        assumed = fit_all(analysis.candidates, replace(settings, fixed={"weibull": {"shape": shape}}), analysis.unit)
        rows.append([Number(shape), *(Number(estimate.lower) for estimate in assumed.ask("weibull", quantities))])
    headers = [
        "Assumed shape",
        titled("Scale η", analysis.unit),
        *(fit_tables.quantity_title(q, analysis.unit) for q in quantities[1:]),
    ]
    return Grid("Lower bounds under other shapes", headers, rows, f"{settings.confidence.describe()}.")


def _notes(analysis: Analysis) -> Grid:
    unfitted = [
        f"{fit.name}, {fit_tables.STATUS_WORDS[fit.status]}: {fit.message}" for fit in analysis.fits if fit.message
    ]
    return fit_tables.notes(
        [*analysis.model_warnings(analysis.settings.models), _delta_zero_sentence(analysis), *unfitted]
    )


def _delta_zero_sentence(analysis: Analysis) -> str:
    test = analysis.bs_test
    if test is None or math.isnan(test.statistic):
        return ""
    parts = [f"likelihood ratio {test.statistic:.3f}"]
    if not math.isnan(test.p_value):
        parts.append(f"χ² {p_words(test.p_value)}")
    if not math.isnan(test.bootstrap_p_value):
        parts.append(f"bootstrap {p_words(test.bootstrap_p_value)} (the one to trust)")
    return f"Test of δ = 0, Birnbaum-Saunders against BBS: {', '.join(parts)}. {test.note}".strip()

"""The tables of an analysis."""

import math
from collections.abc import Sequence

from bbs_engine import Analysis, Estimate, Quantity
from bbs_engine.analysis import ModelResult
from bbs_engine.inference.descriptive import Description
from bbs_engine.inference.quantities import VARIANCE, parameters_of
from bbs_engine.inference.shape import Properties
from bbs_engine.wording import number, titled

from .grid import Entry, Grid, Number, bound, whole

STATUS_WORDS = {"ok": "ok", "limit": "at a limit", "not_estimable": "not estimable", "failed": "failed"}


def ranking(analysis: Analysis) -> Grid:
    rows: list[list[Entry]] = []
    for place, result in enumerate(analysis.results, 1):
        fit = result.fit
        criteria = [Number(value, decimals=3) for value in (fit.loglik, fit.aic, fit.aicc, fit.bic, result.weight)]
        checks = [
            Number(value, decimals=3) for pair in zip(result.distances, result.p_values, strict=True) for value in pair
        ]
        rows.append(
            [whole(place if fit.status == "ok" else math.nan), fit.name, STATUS_WORDS[fit.status], *criteria, *checks]
        )
    headers = ["Rank", "Model", "Status", "Log-lik", "AIC", "AICc", "BIC", "Weight", "KS", "KS p", "AD", "AD p"]
    note = "Ranked by AIC: lower is better. Weight is the Akaike weight; KS and AD are distances from the data."
    return Grid("Ranking", headers, rows, note, [fit.model for fit in analysis.fits]).without_empty_columns()


def _bound_headers(analysis: Analysis) -> list[str]:
    return [f"{side} {analysis.settings.confidence.percent}" for side in ("Lower", "Upper")]


def _bounds(analysis: Analysis, estimate: Estimate) -> list[Entry]:
    return [bound(estimate.lower), bound(estimate.upper)] if analysis.has_bounds else ["…", "…"]


def method_note(analysis: Analysis, result: ModelResult) -> str:
    return f"{result.fit.method_name}. {analysis.settings.confidence.describe(result.fit)}."


def parameters(analysis: Analysis, result: ModelResult) -> Grid:
    fit = result.fit
    rows: list[list[Entry]] = []
    for parameter, quantity in zip(fit.family.parameters, parameters_of(fit), strict=True):
        estimate, key = result.estimates[quantity], parameter.key
        errors = [math.nan if fit.on_grid else fit.se.get(key, math.nan), result.se_delta_held.get(key, math.nan)]
        if "delta" in fit.fixed and not fit.on_grid:
            errors[1] = math.nan
        label = titled(parameter.label, analysis.unit if parameter.dimension == "time" else "")
        rows.append(
            [
                label,
                Number(estimate.value),
                *_bounds(analysis, estimate),
                *(Number(error, 4) for error in errors),
                estimate.note,
            ]
        )
    headers = ["Parameter", "Estimate", *_bound_headers(analysis), "Std error", "Std error, δ held", "Note"]
    grid = Grid(f"{fit.name} parameters", headers, rows if fit.status == "ok" else [], method_note(analysis, result))
    return grid.without_empty_columns()


def answer_row(analysis: Analysis, quantity: Quantity, estimate: Estimate) -> list[Entry]:
    label = titled(quantity.label(analysis.unit), quantity.unit(analysis.unit))
    return [label, Number(estimate.value), *_bounds(analysis, estimate), estimate.note]


def answers(analysis: Analysis, result: ModelResult) -> Grid:
    rows = [answer_row(analysis, q, estimate) for q, estimate in result.estimates.items() if q.kind != "parameter"]
    headers = ["Quantity", "Estimate", *_bound_headers(analysis), "Note"]
    return Grid(f"{result.fit.name} answers", headers, rows if result.fit.distribution else []).without_empty_columns()


def comparison(title: str, analysis: Analysis, found: Sequence[tuple[str, Quantity, Estimate]]) -> Grid:
    """Answers of several models side by side."""
    rows = []
    for model, quantity, estimate in found:
        label, *rest = answer_row(analysis, quantity, estimate)
        rows.append([label, analysis[model].fit.name, *rest])
    headers = ["Quantity", "Model", "Estimate", *_bound_headers(analysis), "Note"]
    return Grid(
        title, headers, rows, f"{analysis.settings.confidence.describe()}.", [quantity for _, quantity, _ in found]
    )


def kept_answers(analysis: Analysis, models: Sequence[str]) -> Grid:
    found = [(model, q, analysis[model].estimates[q]) for q in analysis.settings.quantities for model in models]
    return comparison("Kept answers", analysis, found)


def life_table(analysis: Analysis, model: str, times: Sequence[float]) -> Grid:
    kinds = ("reliability", "unreliability", "hazard")
    quantities = [Quantity(kind, time) for time in times for kind in kinds]
    found = analysis.ask(model, quantities)
    rows: list[list[Entry]] = []
    for index, time in enumerate(times):
        cells = [
            cell for e in found[3 * index : 3 * index + 3] for cell in (Number(e.value), bound(e.lower), bound(e.upper))
        ]
        rows.append([Number(time, 6), *cells, found[3 * index].note])
    hazard = titled("Hazard", Quantity("hazard").unit(analysis.unit))
    headers = [
        titled("Time", analysis.unit),
        *(h for name in ("Reliability", "Unreliability", hazard) for h in (name, "Lower", "Upper")),
        "Note",
    ]
    return Grid(
        f"{analysis[model].fit.name} life table", headers, rows, method_note(analysis, analysis[model])
    ).without_empty_columns()


def statistics(description: Description) -> Grid:
    rows: list[list[Entry]] = [
        [name, whole(value) if name == "n" else Number(value, 6)] for name, value in description.values.items()
    ]
    return Grid("Descriptive statistics", ["Statistic", "Value"], rows, description.caution)


def properties(found: Properties, unit: str = "") -> Grid:
    rows: list[list[Entry]] = [
        [titled("Mean", unit), Number(found.mean, 6)],
        [titled("Median", unit), Number(found.median, 6)],
        [titled("Variance", VARIANCE.unit(unit)), Number(found.variance, 6)],
        ["Skewness", Number(found.skewness, 6)],
        ["Kurtosis (3 for a normal)", Number(found.kurtosis, 6)],
        ["Entropy (nats)", Number(found.entropy, 6)],
    ]
    return Grid("Properties", ["Property", "Value"], rows)


def shape_sentences(found: Properties, unit: str = "") -> str:
    return f"{found.peaks_in_words(unit)} {found.hazard_in_words(unit)}"


def bs_test_sentence(analysis: Analysis) -> str:
    test = analysis.bs_test
    if test is None or math.isnan(test.statistic):
        return ""
    parts = [f"likelihood ratio {test.statistic:.3f}"]
    if not math.isnan(test.p_value):
        parts.append(f"χ² p = {number(test.p_value, 2)}")
    if not math.isnan(test.bootstrap_p_value):
        parts.append(f"bootstrap p = {number(test.bootstrap_p_value, 2)} (the one to trust)")
    return f"Test of δ = 0, Birnbaum-Saunders against BBS: {', '.join(parts)}. {test.note}".strip()

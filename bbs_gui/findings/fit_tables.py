"""The tables of fitted models that several tools share."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

from bbs_engine import Analysis, Estimate, Quantity, Settings
from bbs_engine.inference.descriptive import Description
from bbs_engine.inference.quantities import MEAN, MEDIAN, VARIANCE, parameters_of
from bbs_engine.inference.shape import Properties
from bbs_engine.inference.significance import Significance
from bbs_engine.model_result import ModelResult
from bbs_engine.wording import titled

from .chart import model_style
from .grid import Entry, Grid, Number, bound_headers, whole, with_bounds

STATUS_WORDS = {
    "ok": "ok",
    "limit": "no best fit",
    "not_estimable": "cannot be fitted",
    "failed": "fit failed",
    "bound_only": "bound only",
}
_RANKING_HEADERS = (
    *("Rank", "Model", "Status", "Log-lik", "AIC", "AICc", "BIC", "Weight"),
    *("KS", "KS p", "AD", "AD p", "Score", "Standing"),
)
_RANKING_NOTE = (
    "Ranked by the score, which is AICc with the failures as the sample size: lower is better. "
    "To be recommended over Weibull or a simpler model, one must lead clearly."
)


def standing(analysis: Analysis, model: str) -> str:
    usual = analysis.as_recommended
    if model == analysis.settings.adopted:
        return "adopted"
    if model in usual.plausible[1:]:
        return "kept in the bounds" if model in usual.unlikely_models else "plausible"
    return "recommended" if model == usual.model else ""


def ranked(analysis: Analysis) -> list[ModelResult]:
    """By the score that the recommendation rests on. Models with no ordinary fit come last."""
    return sorted(analysis.results, key=lambda result: round(analysis.choice.scores.get(result.fit.model, math.inf), 6))


def ranking(analysis: Analysis, selected: str = "") -> Grid:
    rows: list[list[Entry]] = []
    for place, result in enumerate(ranked(analysis), 1):
        fit, score = result.fit, analysis.choice.scores.get(result.fit.model, math.nan)
        tests = [value for pair in zip(result.distances, result.p_values, strict=True) for value in pair]
        figures = [
            Number(value, decimals=3)
            for value in (fit.loglik, fit.aic, fit.aicc, fit.bic, result.weight, *tests, score)
        ]
        rank = whole(math.nan if math.isnan(score) else place)
        rows.append([rank, fit.name, STATUS_WORDS[fit.status], *figures, standing(analysis, fit.model)])
    models = [result.fit.model for result in ranked(analysis)]
    colours = [model_style(model).colour for model in models]
    grid = Grid("Ranking", _RANKING_HEADERS, rows, _RANKING_NOTE, models, colours, selected or None)
    return grid.without_empty_columns()


def parameters(result: ModelResult, title: str = "") -> Grid:
    fit, confidence = result.fit, result.settings.confidence
    title, quantities = title or f"{fit.name} parameters", parameters_of(fit)
    if fit.status not in ("ok", "bound_only"):
        return Grid(title, ["Status"], [[STATUS_WORDS[fit.status]]], fit.message)
    rows: list[list[Entry]] = []
    for parameter, estimate in zip(fit.family.parameters, result.ask(quantities), strict=True):
        key, delta_is_held = parameter.key, "delta" in fit.fixed and not fit.on_grid
        standard_error = math.nan if fit.on_grid else fit.se.get(key, math.nan)
        as_in_paper = math.nan if delta_is_held else result.se_delta_held.get(key, math.nan)
        label = titled(parameter.label, result.unit if parameter.dimension == "time" else "")
        rows.append([label, *with_bounds(estimate), Number(standard_error, 4), Number(as_in_paper, 4), estimate.note])
    headers = ["Parameter", "Estimate", *bound_headers(confidence), "Std error", "Std error, δ held", "Note"]
    return Grid(title, headers, rows, f"{fit.method_name}. {confidence.describe(fit)}.").without_empty_columns()


def side_by_side(noun: str, results: Mapping[str, ModelResult]) -> Grid:
    """The parameters of several fits in one table."""
    rows: list[list[Entry]] = [
        [name, result.fit.name, parameter.label, *with_bounds(estimate)]
        for name, result in results.items()
        if result.fit.status == "ok"
        for parameter, estimate in zip(result.fit.family.parameters, result.ask(parameters_of(result.fit)), strict=True)
    ]
    confidence = next(iter(results.values())).settings.confidence
    return Grid("Parameters", [noun, "Model", "Parameter", "Estimate", *bound_headers(confidence)], rows)


def quantity_title(quantity: Quantity, unit: str) -> str:
    return titled(quantity.label(unit), quantity.unit(unit))


def headline_quantities(settings: Settings) -> list[Quantity]:
    return list(dict.fromkeys([*settings.quantities, MEDIAN, MEAN]))


def answers(
    title: str, quantities: Sequence[Quantity], estimates: Sequence[Estimate], analysis: Analysis, note: str = ""
) -> Grid:
    rows = [
        [quantity_title(q, analysis.unit), *with_bounds(e), e.note] for q, e in zip(quantities, estimates, strict=True)
    ]
    headers = ["Quantity", "Estimate", *bound_headers(analysis.settings.confidence), "Note"]
    return Grid(title, headers, rows, note, quantities).without_empty_columns()


def signed_answers(analysis: Analysis) -> Grid:
    quantities = headline_quantities(analysis.settings)
    adopted = analysis.settings.adopted
    cover = f"assume that {analysis[adopted].fit.name} is right" if adopted else "cover every plausible model"
    note = f"{analysis.settings.confidence.describe()}. They {cover}."
    return answers("Answers", quantities, analysis.answer(quantities), analysis, note)


def by_model(analysis: Analysis, quantities: Sequence[Quantity], title: str = "Answers by model") -> Grid:
    """Each model's own answers, side by side."""
    fits = [fit for fit in analysis.fits if fit.distribution or fit.status == "bound_only"]
    estimates = {fit.model: analysis.ask(fit.model, quantities) for fit in fits}
    rows = [
        [
            quantity_title(quantity, analysis.unit),
            fit.name,
            *with_bounds(e := estimates[fit.model][i]),
            standing(analysis, fit.model),
            re.sub(r"[,:][^.]*(\.\d[^.]*)*", "", e.note),  # the gist alone, or the notes would swamp the table
        ]
        for i, quantity in enumerate(quantities)
        for fit in fits
    ]
    headers = ["Quantity", "Model", "Estimate", *bound_headers(analysis.settings.confidence), "Standing", "Note"]
    return Grid(
        title, headers, rows, "Each model's own bounds assume that it is the right one."
    ).without_empty_columns()


def notes(sentences: Iterable[str]) -> Grid:
    return Grid("Notes", ["Note"], [[sentence] for sentence in sentences if sentence] or [["Nothing to beware of."]])


def significance_row(name: str, test: Significance | None) -> list[Entry]:
    if test is None:
        return [name, Number(math.nan), Number(math.nan), Number(math.nan)]
    return [name, Number(test.statistic, decimals=3), whole(test.df), Number(test.p_value, 2)]


def statistics(description: Description) -> Grid:
    rows: list[list[Entry]] = [
        [name, whole(value) if name == "n" else Number(value, 6)] for name, value in description.values.items()
    ]
    return Grid("Descriptive statistics", ["Statistic", "Value"], rows, description.caution)


def properties(described: Properties, unit: str = "") -> Grid:
    rows: list[list[Entry]] = [
        [titled("Mean", unit), Number(described.mean, 6)],
        [titled("Median", unit), Number(described.median, 6)],
        [titled("Variance", VARIANCE.unit(unit)), Number(described.variance, 6)],
        ["Skewness", Number(described.skewness, 6)],
        ["Kurtosis (3 for a normal)", Number(described.kurtosis, 6)],
        ["Entropy (nats)", Number(described.entropy, 6)],
    ]
    return Grid("Properties", ["Property", "Value"], rows)

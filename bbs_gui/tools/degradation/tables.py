"""The life, the model's parameters, and each item's own line."""

from bbs_engine.degradation.analysis import Degradation
from bbs_engine.inference.quantities import B10, MEDIAN
from bbs_engine.wording import titled

from ...findings import fit_tables
from ...findings.findings import Tabulation
from ...findings.grid import Entry, Grid, Number, bound_headers, whole, with_bounds

_MOST_REPORTED = 100
_LABELS = {
    "intercept": "Intercept",
    "rate": "Rate",
    "intercept_sd": "SD of the intercepts",
    "rate_sd": "SD of the rates",
    "correlation": "Their correlation",
    "noise_sd": "SD of the noise",
    "diffusion": "Diffusion",
    "shape_rate": "Shape per unit of time",
    "scale": "Scale",
    "sd": "SD about the path",
}


def tables_of(result: Degradation) -> list[Tabulation]:
    analysis, count = result.analysis, result.courses.readings.items
    tables = [Tabulation("answers", "Life", lambda: [_answers(result)])]
    if analysis:
        tables.append(Tabulation("ranking", "Ranking", lambda: [fit_tables.ranking(analysis, analysis.model or "")]))
    if analysis is None or analysis.model:
        tables.append(Tabulation("parameters", "Parameters", lambda: [_parameters(result)]))
    if result.approach != "destructive":
        tables.append(Tabulation("items", "Items", lambda: [_items(result)], in_report=count <= _MOST_REPORTED))
    return tables


def _answers(result: Degradation) -> Grid:
    quantities, confidence = list(dict.fromkeys([*result.settings.quantities, B10, MEDIAN])), result.settings.confidence
    rows: list[list[Entry]] = [
        [fit_tables.quantity_title(quantity, result.unit), *with_bounds(estimate), estimate.note]
        for quantity, estimate in zip(quantities, result.answer(quantities), strict=True)
    ]
    return Grid(
        "Life", ["Quantity", "Estimate", *bound_headers(confidence), "Note"], rows, f"{confidence.describe()}."
    ).without_empty_columns()


def _line_words(result: Degradation) -> str:
    path = result.courses.path
    return f"The line is of {'the log of ' * path.logs_value}the reading against {'the log of ' * path.logs_time}time."


def _parameters(result: Degradation) -> Grid:
    if result.analysis and result.analysis.model:
        return fit_tables.parameters(result.analysis[result.analysis.model], "Parameters")
    named = {_LABELS[key]: estimate for key, estimate in result.parameters.items()}
    named |= {f"Slope for {name}": slope for name, slope in result.slopes.items()}
    rows: list[list[Entry]] = [[name, *with_bounds(estimate)] for name, estimate in named.items()]
    headers = ["Parameter", "Estimate", *bound_headers(result.settings.confidence)]
    return Grid(
        "Parameters",
        headers,
        rows,
        f"{_line_words(result)}{' They hold in use.' * bool(result.design)} The bounds are Wald ones.",
    )


def _items(result: Degradation) -> Grid:
    courses, design = result.courses, result.design
    levels = [design.label(values) for values in design.values] if design else []
    rows: list[list[Entry]] = [
        [
            name,
            levels[design.levels[item]] if design else "",
            whole(courses.counts[item]),
            *(Number(column[item]) for column in courses.own_lines[:2]),
            Number(courses.pseudo_times[item], infinite="never"),
        ]
        for item, name in enumerate(courses.readings.names)
    ]
    headers = ["Item", "Stress", "Readings", "Intercept", "Rate", titled("Pseudo-failure time", result.unit)]
    return Grid(
        "Items", headers, rows, f"Each item alone, at its own stress. {_line_words(result)}"
    ).without_empty_columns()

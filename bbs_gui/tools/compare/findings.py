"""The lives and the answers of several analyses, side by side. Nothing is refitted, and no difference is tested."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from bbs_engine import Estimate, InputError, Quantity
from bbs_engine.decisions.lives import plausible_models
from bbs_engine.errors import MissingChoice
from bbs_engine.inference.quantities import MEDIAN
from bbs_engine.tools.shared_unit import shared_unit

from ...findings import overlays
from ...findings.chart import numbered_style
from ...findings.findings import Findings, Offer, Plot, Tabulation, Text
from ...findings.fit_json import estimate_json
from ...findings.fit_tables import quantity_title
from ...findings.grid import Entry, Grid, whole, with_bounds
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife, lives_of
from ...toolkit.names import free_name
from ...toolkit.report import summary
from ...toolkit.running import Outcome, outcome_of


@dataclass(frozen=True)
class Measures:
    percent: float = 10.0
    time: float | None = None

    @property
    def quantities(self) -> dict[str, Quantity]:
        reliability = {} if self.time is None else {"reliability": Quantity("reliability", self.time)}
        return {"b_life": Quantity("b_life", self.percent), **reliability, "median": MEDIAN}


@dataclass(frozen=True, eq=False)
class _Line:
    """One life in the plot and the table."""

    curve: overlays.Curve
    model: str
    used: UsedLife
    answers: Mapping[str, Estimate]


def find(context: Context, measures: Measures) -> Iterator[Findings]:
    if len(sources := context.recipe.sources("analyses")) < 2:
        raise MissingChoice("Choose two or more analyses to set side by side.")
    outcomes, lives = [], dict[str, UsedLife]()
    for place, source in enumerate(sources):
        origin = context.origin(source)
        context.progress.report(place / len(sources), origin.name)
        outcomes.append(outcome := outcome_of(origin))
        if outcome.findings and origin.tool.lives:
            for part, life in lives_of(origin).items():
                lives[_life_name(origin, part, lives)] = life
    unit = shared_unit({name: life.unit for name, life in lives.items()})
    lines = [_line(place, name, life, measures) for place, (name, life) in enumerate(lives.items())]
    yield Findings(
        [Text("answer", _range_words(lines, measures, unit)), *_untested(outcomes)],
        list(_warnings(outcomes)),
        _plots(lines, measures, unit),
        [
            *([Tabulation("lives", "Lives", lambda: [_table(lines, measures, unit)])] if lines else []),
            Tabulation("answers", "Each one's answer", lambda: [summary(outcomes)]),
        ],
        [method for outcome in outcomes if outcome.findings for method in outcome.findings.methods],
        lambda: {
            "unit": unit,
            "lives": {
                line.curve.name: {
                    "model": line.model,
                    **{key: estimate_json(each) for key, each in line.answers.items()},
                }
                for line in lines
            },
            "answers": {outcome.context.name: outcome.summary for outcome in outcomes},
        },
    )


def _life_name(origin: Context, part: str, in_use: Collection[str]) -> str:
    """An automatic name goes without its tool, unless that is what tells two lives apart."""
    full = ", ".join(filter(None, [origin.name, part]))
    short = full if origin.recipe.name else full.removeprefix(f"{origin.tool.title}: ")
    return free_name(full if short in in_use else short, in_use)


def _line(place: int, name: str, used: UsedLife, measures: Measures) -> _Line:
    analysis, quantities = used.analysis, measures.quantities
    try:
        model = plausible_models(used.life)[0]
    except InputError:  # as with no failure: there are bounds, and no curve
        model = None
    curve = overlays.Curve(
        name,
        numbered_style(place, 2.0),
        model.distribution if model else None,
        used.points or (analysis.data if analysis else None),
        used.origin,
    )
    if analysis:
        answers = analysis.answer(list(quantities.values()))
    elif used.degradation:
        answers = used.degradation.answer(list(quantities.values()))
    else:
        assert model is not None
        known = model.distribution
        answers = [
            Estimate(float(known.sf(q.at) if q.kind == "reliability" else known.ppf((q.at or 50) / 100)))
            for q in quantities.values()
        ]
    return _Line(curve, model.name if model else "", used, dict(zip(quantities, answers, strict=True)))


def _range_words(lines: Sequence[_Line], measures: Measures, unit: str) -> str:
    known = sorted(
        (line for line in lines if math.isfinite(line.answers["b_life"].value)),
        key=lambda line: line.answers["b_life"].value,
    )
    if len(known) < 2:
        return "Each analysis's answer is in the table."
    quantity = measures.quantities["b_life"]
    low, high = (
        f'{quantity.spell(line.answers["b_life"], unit)} for "{line.curve.name}"' for line in (known[0], known[-1])
    )
    return f"The estimates of {quantity.label(unit)} range from {low} to {high}."


def _untested(outcomes: Sequence[Outcome]) -> list[Text]:
    recipes = [outcome.context.recipe for outcome in outcomes]
    are_plain = all(recipe.tool == "analysis" for recipe in recipes) and len({r.inputs for r in recipes}) == len(
        recipes
    )
    offers = [Offer("Test the difference", tool="groups", inputs=tuple(recipe.id for recipe in recipes))] * are_plain
    return [
        Text(
            "body",
            "Each keeps its own models and bounds. Whether they really differ is not tested here.",
            tuple(offers),
        )
    ]


def _warnings(outcomes: Sequence[Outcome]) -> Iterator[Text]:
    """Doubts about the data are added for every analysis, so only the others are counted here."""
    for outcome in outcomes:
        name, go_there = outcome.context.name, (Offer("Open that analysis", show=outcome.context.recipe.id),)
        if outcome.findings is None:
            yield Text("warning", f'"{name}" has no result. {outcome.error}', go_there)
        elif warnings := [text.text for text in outcome.findings.warnings if text.role == "warning"]:
            yield Text(
                "warning",
                f'"{name}": {warnings[0]}' + f" It has {len(warnings) - 1} more." * (len(warnings) > 1),
                go_there,
            )


def _plots(lines: Sequence[_Line], measures: Measures, unit: str) -> list[Plot]:
    curves, quantity = [line.curve for line in lines], measures.quantities["b_life"]
    if not any(curve.distribution for curve in curves):
        return []
    title, estimates = (
        f"{quantity.label(unit)} by analysis",
        {line.curve.name: line.answers["b_life"] for line in lines},
    )
    styles = [curve.style for curve in curves]
    return [
        Plot("probability", "Probability plot", lambda: [overlays.probability(curves, unit, "weibull")]),
        *overlays.three_views(curves, unit),
        Plot("b_life", title, lambda: [overlays.intervals(title, quantity_title(quantity, unit), estimates, styles)]),
    ]


def _table(lines: Sequence[_Line], measures: Measures, unit: str) -> Grid:
    rows: list[list[Entry]] = []
    confidences = {line: line.used.analysis.settings.confidence.words if line.used.analysis else "" for line in lines}
    for line in lines:
        analysis = line.used.analysis
        counts = (analysis.data.units, analysis.data.failed_units) if analysis else (math.nan, math.nan)
        answers = (entry for answer in line.answers.values() for entry in with_bounds(answer))
        rows.append(
            [
                line.curve.name,
                line.model,
                *map(whole, counts),
                *answers,
                confidences[line] * (len(set(confidences.values())) > 1),
            ]
        )
    titles = (
        text for quantity in measures.quantities.values() for text in (quantity_title(quantity, unit), "Lower", "Upper")
    )
    headers, colours = (
        ["Life", "Model", "Units", "Failures", *titles, "Bounds"],
        [line.curve.style.colour for line in lines],
    )
    shared = f", with {words}" if len(set(confidences.values())) == 1 and (words := confidences[lines[0]]) else ""
    note = f"The bounds are each analysis's own{shared}."
    return Grid("Lives side by side", headers, rows, note, colours=colours).without_empty_columns()

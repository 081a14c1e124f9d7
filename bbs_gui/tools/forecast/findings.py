"""What a forecast says."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bbs_engine import InputError
from bbs_engine.conclusions.choice import plausible_words
from bbs_engine.decisions.fleet import Fleet
from bbs_engine.decisions.forecast import Prediction, widest
from bbs_engine.decisions.hindsight import odd_shipments
from bbs_engine.importing.layouts.roles import AGE_READINGS
from bbs_engine.wording import counted, grouped, listed, titled, with_unit

from ...findings.findings import Findings, Offer, Plot, Tabulation, Text, texts
from ...findings.fit_json import estimate_json, fit_json
from ...findings.grid import Entry, Grid, Number, whole
from ...findings.methods import fitting_methods
from ...toolkit.sources import analysis_or_shapes, decision_doubts, decision_lead, plausible_lives
from ...work.context import Context
from .charts import charts_of
from .choices import Horizons
from .no_failures import bound_only
from .outlook import Outlook

_METHOD = (
    "The prediction interval is for the count that will happen. It holds every count that is likely enough together "
    "with the data, by the likelihood ratio, under some plausible model. Failed units are not replaced."
)
_MOST_AT_RISK = 50


def find(context: Context, choices: Horizons) -> Iterator[Findings]:
    extraction, analysis = context.extraction, analysis_or_shapes(context)
    fits = [life.fit for life in plausible_lives(context) if life.fit] if analysis.data.failed_units else []
    recorded = context.project.roles.warranty or (extraction.shipments.warranty if extraction.shipments else None)
    outlook = Outlook(extraction, analysis, fits, choices, recorded)
    if not len(outlook.fleet.ages):
        raise InputError(
            "No unit is still running under warranty, so there is nothing to forecast. Add shipments to come."
        )
    if not fits:
        yield bound_only(outlook, context.spellings)
        return
    context.progress.report(0.0, "Forecasting")
    predictions = widest(outlook.by_model)
    lead = decision_lead([*_sentences(outlook, predictions), plausible_words([fit.name for fit in fits])], context)
    lead += texts(
        "body", [f"Ages in the chart are read as: {AGE_READINGS[extraction.ages].lower()}." if extraction.ages else ""]
    )
    found = Findings(
        lead,
        [*_unrecorded(context), *_warnings(outlook)],
        [Plot("forecast", "History and forecast", lambda: charts_of(outlook))],
        [
            Tabulation("horizons", "By model", lambda: [_by_model(outlook)]),
            Tabulation("periods", "By period", lambda: [_by_period(outlook)]),
            Tabulation("at_risk", "Most at risk", lambda: [_most_at_risk(outlook)]),
        ],
        [*fitting_methods(analysis.fits, analysis.settings), _METHOD],
        lambda: _json(outlook, context.spellings),
    )
    yield found
    context.progress.report(0.0, "Checking against the past")
    past = _past_words(outlook)
    yield replace(
        found,
        lead=[*lead, *(t for t in past if t.role == "body")],
        warnings=[*decision_doubts(context), *(t for t in past if t.role != "body"), *found.warnings],
    )


def _count(prediction: Prediction) -> str:
    ends = [f"{end:,.0f}" for end in (prediction.lower, prediction.upper) if not math.isnan(end)]
    side = "" if len(ends) == 2 else "at most " if math.isnan(prediction.lower) else "at least "
    expected = f"{prediction.expected:,.0f}" if prediction.expected >= 10 else grouped(prediction.expected, 2)
    return f"{expected} failures ({side}{' to '.join(ends)})"


def _sentences(outlook: Outlook, predictions: Sequence[Prediction]) -> list[str]:
    unit, last = outlook.analysis.unit, max(predictions, key=lambda prediction: prediction.horizon)
    cost = f", costing {outlook.cost(last).words()}" if outlook.choices.cost is not None else ""
    others = [f"{_count(own)} within {with_unit(own.horizon, unit)}" for own in predictions if own is not last][:3]
    return [
        f"Expect {_count(last)} within {with_unit(last.horizon, unit)}{cost}.",
        f"Expect {listed(others)}." if others else "",
        f"These are {outlook.analysis.settings.confidence.percent} prediction intervals, among {outlook.who(last)}.",
    ]


def _unrecorded(context: Context) -> list[Text]:
    """Failures that are in the table, though said not to be recorded, show that the other age was meant."""
    roles, count = context.project.roles, context.extraction.unrecorded_failures
    if not count or roles.warranty is None:
        return []
    text = (
        f"The fit ignores {counted(count, 'failure')} after {with_unit(roles.warranty, context.unit)}, "
        "the age up to which failures are said to be recorded. "
        "If that is only the age up to which they are paid for, it can use them."
    )
    offer = Offer("Use them", replace(roles, warranty=None), tool="forecast", choices={"warranty": roles.warranty})
    return [Text("warning", text, (offer,), f"--paid-until {roles.warranty:g} alone")]


def _warnings(outlook: Outlook) -> list[Text]:
    analysis, shipments, found = outlook.analysis, outlook.extraction.shipments, [outlook.beyond_words()]
    expected = [max(own.expected for own in predictions) for predictions in outlook.by_model]
    if max(expected) > 1.25 * min(expected) + 1:
        found.append(
            "The forecast turns on the choice of model: the plausible ones expect from "
            f"{grouped(min(expected), 3)} to {grouped(max(expected), 3)}."
        )
    if shipments and (odd := odd_shipments(analysis.data, outlook.extraction.indexes, shipments)):
        named = listed(
            f"{label} ({seen} returns, against {grouped(usual, 2)} expected)" for label, seen, usual in odd[:4]
        )
        found.append(f"The shipments differ, though the forecast treats them alike. Out of line: {named}.")
    return texts("warning", found)


def _past_words(outlook: Outlook) -> list[Text]:
    if outlook.backtest is None:
        return []
    back, test = outlook.backtest
    text = (
        f"Made {with_unit(back, outlook.analysis.unit)} ago, it would have forecast "
        f"{_count(test.prediction)}, and {test.happened:,} happened."
    )
    return (
        [Text("body", text)] if test.held else [Text("warning", f"The forecast fails a check against the past. {text}")]
    )


def _row(outlook: Outlook, prediction: Prediction) -> list[Entry]:
    cost = outlook.cost(prediction)
    return [
        whole(prediction.at_risk),
        Number(prediction.expected),
        whole(prediction.lower),
        whole(prediction.upper),
        *(whole(value) for value in (cost.value, cost.lower, cost.upper)),
    ]


_HEADERS = ("At risk", "Expected", "Lower", "Upper", "Cost", "Lower cost", "Upper cost")


def _by_model(outlook: Outlook) -> Grid:
    rows: list[list[Entry]] = [
        [Number(own.horizon), fit.name, *_row(outlook, own)]
        for fit, predictions in zip(outlook.fits, outlook.by_model, strict=True)
        for own in predictions
    ]
    return Grid(
        "Forecast by model", [titled("Within", outlook.analysis.unit), "Model", *_HEADERS], rows
    ).without_empty_columns()


def _by_period(outlook: Outlook) -> Grid:
    steps = np.diff([own.expected for own in outlook.by_period], prepend=0)
    price = math.nan if outlook.choices.cost is None else outlook.choices.cost
    rows: list[list[Entry]] = [
        [Number(own.horizon), Number(step, 4), whole(step * price), *_row(outlook, own)]
        for own, step in zip(outlook.by_period, steps, strict=True)
    ]
    headers = [titled("Until", outlook.analysis.unit), "In the period", "Its cost", *_HEADERS]
    return Grid(
        "Forecast by period", headers, rows, "From At risk on, the figures are totals from now."
    ).without_empty_columns()


def _most_at_risk(outlook: Outlook) -> Grid:
    data, curve, shipments = outlook.analysis.data, outlook.fits[0].distribution, outlook.extraction.shipments
    assert curve is not None
    rows = np.flatnonzero(outlook.running)
    chances = Fleet(data.lower[rows], data.counts[rows], outlook.fleet.warranty).chances(curve, max(outlook.horizons))
    order = [i for i in np.argsort(-chances, kind="stable")[:_MOST_AT_RISK] if chances[i] > 0]
    lines: list[list[Entry]] = [
        [
            whole(data.rows[rows[i]]),
            shipments.labels[outlook.extraction.indexes[rows[i]]] if shipments else "",
            Number(data.lower[rows[i]], 6),
            whole(data.counts[rows[i]]),
            Number(100 * chances[i], 3),
            Number(chances[i] * data.counts[rows[i]], 3),
        ]
        for i in order
    ]
    headers = ["Row", "Shipment", titled("Age", outlook.analysis.unit), "Units", "Chance of failing (%)", "Expected"]
    return Grid(
        "Most at risk", headers, lines, f"Within {with_unit(max(outlook.horizons), outlook.analysis.unit)}."
    ).without_empty_columns()


def _json(outlook: Outlook, typed: Mapping[float, str]) -> dict[str, object]:
    def by_horizon(predictions: Sequence[Prediction]) -> dict[str, object]:
        return {
            typed.get(own.horizon, f"{own.horizon:.15g}"): {
                **{name: getattr(own, name) for name in ("expected", "lower", "upper", "at_risk", "plug_in")},
                "cost": estimate_json(outlook.cost(own)),
            }
            for own in predictions
        }

    own_forecasts = {fit.model: by_horizon(own) for fit, own in zip(outlook.fits, outlook.by_model, strict=True)}
    past = outlook.backtest
    return {
        "ages": outlook.extraction.ages or None,
        "warranty": outlook.warranty,
        "recorded_until": outlook.recorded_until,
        "recommended": outlook.fits[0].model,
        "forecast": by_horizon(widest(outlook.by_model)),
        "fits": [{**fit_json(outlook.analysis[model], {}), "forecast": own} for model, own in own_forecasts.items()],
        "backtest": past and {"back": past[0], **vars(past[1].prediction), "happened": past[1].happened},
    }

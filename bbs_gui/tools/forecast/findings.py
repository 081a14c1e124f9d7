"""What a forecast says."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bbs_engine import InputError, forecast
from bbs_engine.conclusions.choice import plausible_words
from bbs_engine.data.calendar import month_name
from bbs_engine.decisions.fleet import Fleet
from bbs_engine.decisions.forecast import Prediction
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.importing.layouts.roles import AGE_READINGS
from bbs_engine.tools.forecast import Forecast, Horizons
from bbs_engine.wording import counted, grouped, listed, titled, with_unit

from ...findings.findings import Findings, Offer, Plot, Tabulation, Text, texts
from ...findings.fit_json import estimate_json, fit_json
from ...findings.grid import Entry, Grid, Number, whole
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife, analysis_or_shapes, life_in, population_life
from .charts import charts_of
from .no_failures import bound_only
from .words import beyond_words, in_force, start_words, units_words, within_words

_METHOD = (
    "The prediction interval is for the count that will happen. It holds every count that is likely enough together "
    "with the data, by the likelihood ratio, under some plausible model. Failed units are not replaced."
)
_MOST_AT_RISK = 50


def _life(context: Context) -> UsedLife:
    parts, borrowed = context.data_in(), context.sources("life")
    if not borrowed:
        if not parts:
            raise MissingChoice(
                "Choose the units in service, or take the life from another analysis.", choose("life_from")
            )
        analysis_or_shapes(context)
        return population_life(context)
    used, origin = life_in(context, "life"), context.origin(borrowed[0])
    if parts and origin.tool.hands_on_fit and (tested := origin.data).data_set.table is parts[0].data_set.table:
        raise InputError(
            f'"{tested.data_set.name}" holds the units of the test, which are not in service. Choose others, or none.'
        )
    return used


def lives(context: Context, asked: Horizons) -> Mapping[str, UsedLife]:
    return {"": _life(context)}


def find(context: Context, asked: Horizons) -> Iterator[Findings]:
    used = _life(context)
    result = forecast(next(iter(context.data_in()), None), life=used.fitted, **vars(asked))
    if not result.fits:
        yield bound_only(result, context.spellings)
        return
    context.progress.report(0.0, "Forecasting")
    lead = used.lead([*_sentences(result, used.mode), plausible_words([fit.name for fit in result.fits])])
    if result.data and (ages := result.data.extraction.ages):
        lead.append(Text("body", f"Ages in the chart are read as: {AGE_READINGS[ages].lower()}."))
    findings = Findings(
        lead,
        [*_unrecorded(result), *texts("warning", [*_warnings(result), *_mismatch(context, result, used)])],
        [Plot("forecast", "History and forecast", lambda: charts_of(result))],
        [
            Tabulation("periods", "By month" if result.months else "By period", lambda: [_by_period(result)]),
            Tabulation("horizons", "By model", lambda: [_by_model(result)]),
            *([Tabulation("at_risk", "Most at risk", lambda: [_most_at_risk(result)])] if result.data else []),
        ],
        [*used.methods, _METHOD],
        lambda: _json(result, context.spellings),
        scope=used.scope,
        in_force=in_force(result),
    )
    yield findings
    context.progress.report(0.0, "Checking against the past")
    past = _past_words(result)
    yield replace(
        findings,
        lead=[*lead, *(text for text in past if text.role == "body")],
        warnings=[*used.warnings(), *(text for text in past if text.role != "body"), *findings.warnings],
    )


def _count(prediction: Prediction) -> str:
    ends = [f"{end:,.0f}" for end in (prediction.lower, prediction.upper) if not math.isnan(end)]
    side = "" if len(ends) == 2 else "at most " if math.isnan(prediction.lower) else "at least "
    expected = f"{prediction.expected:,.0f}" if prediction.expected >= 10 else grouped(prediction.expected, 2)
    return f"{expected} failures ({side}{' to '.join(ends)})"


def _sentences(result: Forecast, mode: str) -> list[str]:
    predictions, by_mode = result.predictions, mode and f" by {mode}"
    level = result.analysis.settings.confidence.percent
    last = max(predictions, key=lambda prediction: prediction.horizon)
    cost = f", costing {result.cost(last).words()}" if result.asked.cost is not None else ""
    others = [
        f"{_count(prediction)} {within_words(result, prediction)}"
        for prediction in predictions
        if prediction is not last
    ][:3]
    return [
        f"Expect {_count(last)}{by_mode} {within_words(result, last)}{cost}.",
        *(f"Expect {words}." for words in others),
        start_words(result),
        f"These are {level} prediction intervals, among {units_words(result, last)}.",
    ]


def _unrecorded(result: Forecast) -> list[Text]:
    """Failures that are in the table, though said not to be recorded, show that the other age was meant."""
    if result.data is None or not result.is_own_life:
        return []
    roles, count = result.data.roles, result.data.extraction.unrecorded_failures
    if not count or roles.warranty is None:
        return []
    text = (
        f"The fit ignores {counted(count, 'failure')} after {with_unit(roles.warranty, result.unit)}, "
        "the age up to which failures are said to be recorded. "
        "If that is only the age up to which they are paid for, it can use them."
    )
    offer = Offer("Use them", replace(roles, warranty=None), choices={"warranty": roles.warranty})
    return [Text("warning", text, (offer,), (choose("paid_until", f"{roles.warranty:g}", "alone"),))]


def _warnings(result: Forecast) -> Iterator[str]:
    yield beyond_words(result)
    if ends := result.disagreement:
        least, most = (grouped(end, 3) for end in ends)
        yield f"The forecast turns on the choice of model: the plausible ones expect from {least} to {most}."
    if odd := result.odd_shipments:
        named = listed(
            f"{label} ({seen} returns, against {grouped(usual, 2)} expected)" for label, seen, usual in odd[:4]
        )
        yield f"The shipments differ, though the forecast treats them alike. Out of line: {named}."


def _mismatch(context: Context, result: Forecast, used: UsedLife) -> Iterator[str]:
    """Signs that a life from another analysis is not that of these units."""
    if result.data is None or result.is_own_life:
        return
    tables = [data.data_set.table for data in context.origin(context.sources("life")[0]).data_read]
    if tables == [result.data.data_set.table] and (others := result.units_outside_fit):
        yield f"The life was fitted to other rows than those of {counted(others, 'running unit')}. Check the subset."
    if not used.mode and (expected := result.expected_so_far) is not None:
        yield (
            f"By that life these units would have had about {grouped(expected, 2)} failures so far, but they have had "
            f"{result.lives.failed_units:,}. It may not suit them."
        )


def _past_words(result: Forecast) -> list[Text]:
    if result.backtest is None:
        return []
    back, test = result.backtest
    text = (
        f"Made {with_unit(back, result.unit)} ago, it would have forecast "
        f"{_count(test.prediction)}, and {test.happened:,} happened."
    )
    return (
        [Text("body", text)] if test.held else [Text("warning", f"The forecast fails a check against the past. {text}")]
    )


def _row(result: Forecast, prediction: Prediction) -> list[Entry]:
    cost = result.cost(prediction)
    return [
        whole(prediction.at_risk),
        Number(prediction.expected),
        whole(prediction.lower),
        whole(prediction.upper),
        *(whole(value) for value in (cost.value, cost.lower, cost.upper)),
    ]


_HEADERS = ("At risk", "Expected", "Lower", "Upper", "Cost", "Lower cost", "Upper cost")


def _by_model(result: Forecast) -> Grid:
    rows: list[list[Entry]] = [
        [Number(prediction.horizon), fit.name, *_row(result, prediction)]
        for fit, predictions in zip(result.fits, result.by_model, strict=True)
        for prediction in predictions
    ]
    return Grid("Forecast by model", [titled("Within", result.unit), "Model", *_HEADERS], rows).without_empty_columns()


def _by_period(result: Forecast) -> Grid:
    steps = np.diff([prediction.expected for prediction in result.by_period], prepend=0)
    price = math.nan if result.asked.cost is None else result.asked.cost
    rows: list[list[Entry]] = [
        [
            _period_name(result, prediction),
            Number(prediction.horizon),
            Number(step, 4),
            whole(step * price),
            *_row(result, prediction),
        ]
        for prediction, step in zip(result.by_period, steps, strict=True)
    ]
    period = "month" if result.months else "period"
    headers = [
        period.capitalize() if result.months else "Ending on",
        titled("From now", result.unit),
        f"In the {period}",
        "Its cost",
        *_HEADERS,
    ]
    note = 'From "At risk" on, the figures are totals from now.'
    return Grid(f"Forecast by {period}", headers, rows, note).without_empty_columns()


def _period_name(result: Forecast, prediction: Prediction) -> str:
    day = result.calendar.day_after(prediction.horizon) if result.calendar else None
    return "" if day is None else month_name(day) if result.months else day.isoformat()


def _most_at_risk(result: Forecast) -> Grid:
    data, curve, shipments = result.lives, result.fits[0].distribution, result.shipments
    assert curve is not None and result.data is not None
    rows = np.flatnonzero(result.running)
    chances = Fleet(data.lower[rows], data.counts[rows], result.fleet.warranty).chances(curve, max(result.horizons))
    order = [i for i in np.argsort(-chances, kind="stable")[:_MOST_AT_RISK] if chances[i] > 0]
    lines: list[list[Entry]] = [
        [
            whole(data.rows[rows[i]]),
            shipments.labels[result.data.extraction.indexes[rows[i]]] if shipments else "",
            Number(data.lower[rows[i]], 6),
            whole(data.counts[rows[i]]),
            Number(100 * chances[i], 3),
            Number(chances[i] * data.counts[rows[i]], 3),
        ]
        for i in order
    ]
    headers = ["Row", "Shipment", titled("Age", result.unit), "Units", "Chance of failing (%)", "Expected"]
    return Grid(
        "Most at risk", headers, lines, f"Within {with_unit(max(result.horizons), result.unit)}."
    ).without_empty_columns()


def _json(result: Forecast, typed: Mapping[float, str]) -> dict[str, object]:
    def by_horizon(predictions: Sequence[Prediction]) -> dict[str, object]:
        return {
            typed.get(prediction.horizon, f"{prediction.horizon:.15g}"): {
                **{name: getattr(prediction, name) for name in ("expected", "lower", "upper", "at_risk", "plug_in")},
                "cost": estimate_json(result.cost(prediction)),
            }
            for prediction in predictions
        }

    by_model = {fit.model: by_horizon(each) for fit, each in zip(result.fits, result.by_model, strict=True)}
    past = result.backtest
    return {
        "ages": (result.data and result.data.extraction.ages) or None,
        "warranty": result.warranty,
        "recorded_until": result.recorded_until,
        "recommended": result.analysis.recommended,
        "forecast": by_horizon(result.predictions),
        "fits": [{**fit_json(result.analysis[model], {}), "forecast": each} for model, each in by_model.items()],
        "backtest": past and {"back": past[0], **vars(past[1].prediction), "happened": past[1].happened},
    }

"""A forecast from data with no failure, which is an upper bound under an assumed Weibull shape."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bbs_engine.decisions.forecast import Prediction
from bbs_engine.tools.forecast import Forecast
from bbs_engine.wording import counted, grouped, with_unit

from ...findings.chart import Chart, Series, model_style, padded
from ...findings.findings import Findings, Plot, Tabulation, answer_first, texts
from ...findings.fit_json import estimate_json, fit_json
from ...findings.grid import Entry, Grid, Number, whole
from .charts import time_axis
from .words import beyond_words, in_force, start_words, units_words, within_words

_SHAPES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0)
_METHOD = (
    "With the Weibull shape held and no failure, the bound on the count that will happen is the exact Poisson one."
)


def bound_only(result: Forecast, typed: Mapping[float, str]) -> Findings:
    analysis, unit, longest = result.analysis, result.unit, max(result.horizons)
    held, confidence = analysis["weibull"].fit.fixed["shape"], analysis.settings.confidence

    def most(horizon: float, shape: float = held) -> Prediction:
        return result.upper_bound(horizon, shape)

    def words(prediction: Prediction) -> str:
        return f"at most {counted(int(prediction.upper), 'failure')} {within_words(result, prediction)}"

    def chart() -> Chart:
        times = np.array([0.0, *(period.horizon for period in result.by_period)])
        counts = np.array([0.0, *(period.upper for period in result.by_period)])
        x, place = time_axis(result)
        line = Series("line", place(times), counts, model_style("weibull", True), f"{confidence.percent} upper bound")
        return Chart(
            "Failures to come",
            replace(x, low=place(times)[0]),
            padded("Failures", np.append(counts, 1)),
            (line,),
        )

    def shapes() -> Grid:
        rows: list[list[Entry]] = [
            [Number(shape), whole(most(longest, shape).upper)] for shape in sorted({*_SHAPES, held})
        ]
        return Grid(
            "Under other shapes", ["Assumed shape", "Failures at most"], rows, f"Within {with_unit(longest, unit)}."
        )

    def entry(prediction: Prediction) -> dict[str, object]:
        return {**vars(prediction), "plug_in": None, "cost": estimate_json(result.cost(prediction))}

    last, others = most(longest), [words(most(horizon)) for horizon in result.horizons if horizon != longest][:3]
    cost = result.cost(last).upper
    costing = "" if math.isnan(cost) else f", costing at most {grouped(cost, 3)}"
    forecast = {typed.get(horizon, f"{horizon:.15g}"): entry(most(horizon)) for horizon in result.horizons}
    return Findings(
        answer_first(
            [
                f"If the Weibull shape is {held:g}, expect {words(last)}{costing}, with {confidence.words}.",
                *(f"Expect {other}." for other in others),
                start_words(result),
                f"No unit has failed, so this is only a bound. It is for {units_words(result, last)}.",
            ]
        ),
        texts("warning", [beyond_words(result)]),
        [Plot("forecast", "Forecast", lambda: [chart()])],
        [Tabulation("shapes", "Other shapes", lambda: [shapes()])],
        [_METHOD],
        lambda: {
            "ages": (result.data and result.data.extraction.ages) or None,
            "warranty": result.warranty,
            "recorded_until": result.recorded_until,
            "recommended": "weibull",
            "forecast": forecast,
            "fits": [{**fit_json(analysis["weibull"], {}), "forecast": forecast}],
            "backtest": None,
        },
        in_force=in_force(result),
    )

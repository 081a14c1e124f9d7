"""A forecast from data with no failure, which is an upper bound under an assumed Weibull shape."""

import math
from collections.abc import Mapping

import numpy as np

from bbs_engine.decisions.forecast import Prediction, most_failures
from bbs_engine.wording import counted, grouped, listed, titled, with_unit

from ...findings.chart import Axis, Chart, Series, model_style, padded
from ...findings.findings import Findings, Plot, Tabulation, answer_first, texts
from ...findings.fit_json import estimate_json, fit_json
from ...findings.grid import Entry, Grid, Number, whole
from .outlook import Outlook

_SHAPES = (0.5, 1.0, 1.5, 2.0, 3.0, 4.0)
_METHOD = (
    "With the Weibull shape held and no failure, the bound on the count that will happen is the exact Poisson one."
)


def bound_only(outlook: Outlook, typed: Mapping[float, str]) -> Findings:
    analysis, unit, longest = outlook.analysis, outlook.analysis.unit, max(outlook.horizons)
    held, confidence = analysis["weibull"].fit.fixed["shape"], analysis.settings.confidence

    def most(horizon: float, shape: float = held) -> Prediction:
        return most_failures(analysis.data, shape, outlook.fleet, horizon, confidence)

    def words(own: Prediction) -> str:
        return f"at most {counted(int(own.upper), 'failure')} within {with_unit(own.horizon, unit)}"

    def chart() -> Chart:
        times = np.array([0.0, *outlook.period_ends])
        counts = np.array([0.0, *(most(time).upper for time in outlook.period_ends)])
        line = Series("line", times, counts, model_style("weibull", True), f"{confidence.percent} upper bound")
        return Chart(
            "Failures to come",
            Axis(titled("From now", unit), 0.0, times[-1]),
            padded("Failures", np.append(counts, 1)),
            (line,),
        )

    def shapes() -> Grid:
        rows: list[list[Entry]] = [[Number(own), whole(most(longest, own).upper)] for own in sorted({*_SHAPES, held})]
        return Grid(
            "Under other shapes", ["Assumed shape", "Failures at most"], rows, f"Within {with_unit(longest, unit)}."
        )

    def entry(own: Prediction) -> dict[str, object]:
        return {**vars(own), "plug_in": None, "cost": estimate_json(outlook.cost(own))}

    last, others = most(longest), [words(most(own)) for own in outlook.horizons if own != longest][:3]
    cost = outlook.cost(last).upper
    costing = "" if math.isnan(cost) else f", costing at most {grouped(cost, 3)}"
    forecast = {typed.get(own, f"{own:.15g}"): entry(most(own)) for own in outlook.horizons}
    return Findings(
        answer_first(
            [
                f"If the Weibull shape is {held:g}, expect {words(last)}{costing}, with {confidence.words}.",
                f"Expect {listed(others)}." if others else "",
                f"No unit has failed, so this is only a bound. It is for {outlook.who(last)}.",
            ]
        ),
        texts("warning", [outlook.beyond_words()]),
        [Plot("forecast", "Forecast", lambda: [chart()])],
        [Tabulation("shapes", "Other shapes", lambda: [shapes()])],
        [_METHOD],
        lambda: {
            "ages": outlook.extraction.ages or None,
            "warranty": outlook.warranty,
            "recorded_until": outlook.recorded_until,
            "recommended": "weibull",
            "forecast": forecast,
            "fits": [{**fit_json(analysis["weibull"], {}), "forecast": forecast}],
            "backtest": None,
        },
    )

"""The most reliable, the shortest and the cheapest burn-in."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from bbs_engine import Quantity, advise_burn_in
from bbs_engine.conclusions.choice import plausible_words
from bbs_engine.decisions.burn_in import BurnIn, Plan
from bbs_engine.decisions.burn_in_advice import BurnInAdvice
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import DOWN, NEAREST, UP, grouped, listed, percent, titled, unit_suffix, with_unit

from ...findings.chart import Axis, Chart, Series, model_style, padded, rule
from ...findings.findings import Findings, Plot, Tabulation, texts
from ...findings.grid import Entry, Grid, Number
from ...toolkit.context import Context
from ...toolkit.lives import life_in
from .choices import Aims

_TITLES = {
    "without": "No burn-in",
    "most_reliable": "Most reliable",
    "shortest": "Shortest to the target",
    "cheapest": "Cheapest",
}
_METHOD = "Mission reliability is that of a unit which survived the burn-in. Times are equivalent times in the field."
_METHOD += (
    " The bounds on a time span those that are right for some curve in the likelihood region of a plausible model."
)


def find(context: Context, aims: Aims) -> Iterator[Findings]:
    if aims.mission is None or aims.longest is None:
        raise MissingChoice(
            "Enter the mission, and the longest burn-in that you would consider.", choose("mission") + choose("longest")
        )
    used = life_in(context)
    advice = advise_burn_in(
        used.life,
        aims.mission,
        aims.longest,
        target=aims.target,
        time_cost=aims.time_cost or 0.0,
        scrap_cost=aims.scrap_cost or 0.0,
        field_cost=aims.field_cost,
    )
    unit, names = used.unit, [model.name for model in advice.models]
    findings = Findings(
        used.lead([*_reliability_words(advice, unit), *_other_plans_words(advice, unit), plausible_words(names)]),
        texts("warning", _warnings(advice)),
        [Plot("burn_in", "Against burn-in time", lambda: _charts(advice, unit))],
        [Tabulation("plans", "Plans", lambda: [_table(advice, unit)])],
        [*used.methods, _METHOD],
        lambda: {
            **_json(advice, 0, with_bounds=True),
            "benefit_established": advice.benefit_established,
            "fits": [_json(advice, place, with_bounds=False) for place in range(len(names))],
        },
        scope=used.scope,
    )
    yield findings
    if used.analysis:
        yield replace(findings, warnings=[*used.warnings(), *findings.warnings])


def _time(advice: BurnInAdvice, key: str, plan: Plan, unit: str, rounding: str = NEAREST) -> str:
    time = f"{grouped(plan.time, 3, rounding)}{unit_suffix(unit)}"
    if key not in advice.time_bounds:
        return time
    low, high = advice.time_bounds[key]
    least = grouped(low, 2, DOWN) if low else 0
    return (
        f"{time} (at least {least}, and perhaps never)"
        if math.isinf(high)
        else f"{time} ({least} to {grouped(high, 2, UP)})"
    )


def _reliability_words(advice: BurnInAdvice, unit: str) -> list[str]:
    burn_in, best, analysis = advice.burn_ins[0], advice.most_reliable, advice.analysis
    reached = percent(best.mission_reliability, 3)
    if analysis:
        reached = analysis.answer([Quantity("mission", burn_in.mission, best.time)])[0].as_share()
    if advice.advice == "never":
        basis = "by the fitted curve, " if analysis else ""
        return [f"Do not burn in: {basis}it cannot improve the mission reliability of {reached}."]
    if best.time == 0:
        return [
            "These data do not show that burn-in helps, nor that it cannot.",
            f"By the fitted curve it cannot improve the mission reliability of {reached}.",
        ]
    gain = (
        f"burn-in of {_time(advice, 'most_reliable', best, unit)} raises the mission reliability from "
        f"{percent(burn_in.plan(0.0).mission_reliability, 3)} to {reached}, "
        f"and loses {percent(best.lost)} of the units."
    )
    longer = "That is the longest allowed, and a longer one would do better still." if best.at_longest else ""
    if advice.advice == "burn_in":
        return [f"A {gain}", longer]
    return ["These data do not show that burn-in helps.", f"By the fitted curve alone, a {gain}", longer]


def _other_plans_words(advice: BurnInAdvice, unit: str) -> Iterator[str]:
    if advice.target:
        target = f"{'By the fitted curve, the' if advice.analysis else 'The'} target of {100 * advice.target:g}%"
        first, last = advice.time_bounds.get("shortest", (math.inf, 0.0))
        if (shortest := advice.plans["shortest"]) is None:
            yield f"{target} cannot be reached{', though the data do not rule that out' * (first < math.inf)}."
        elif shortest.time:
            yield f"{target} is met after {_time(advice, 'shortest', shortest, unit, UP)}."
        else:
            yield f"{target} is met without burn-in{', though the data do not demonstrate it' * (last > 0)}."
    if cheapest := advice.plans["cheapest"]:
        price, usual = (grouped(advice.cost(plan), 3) for plan in (cheapest, advice.burn_ins[0].plan(0.0)))
        yield (
            f"The cheapest is {_time(advice, 'cheapest', cheapest, unit)}, at {price} a unit shipped against {usual}."
            if cheapest.time
            else "It is cheapest not to burn in."
        )


def _warnings(advice: BurnInAdvice) -> Iterator[str]:
    if rivals := advice.dissenting_models:
        yield f"The decision turns on the choice of model: see {listed(rivals)} in the table."
    if (analysis := advice.analysis) and advice.is_beyond_data:
        yield f"The mission ends beyond the data, which end at {with_unit(analysis.oldest_age, analysis.unit)}."


def _table(advice: BurnInAdvice, unit: str) -> Grid:
    rows: list[list[Entry]] = [
        [
            advice.models[place].name,
            _TITLES[key],
            Number(plan.time),
            Number(plan.mission_reliability),
            Number(100 * plan.lost, 3),
            Number(advice.cost(plan, place)),
        ]
        for place, plans in enumerate(advice.plans_by_model)
        for key, plan in plans.items()
        if plan
    ]
    headers = ["Model", "Plan", titled("Burn-in", unit), "Mission reliability", "Lost (%)", "Cost of a unit shipped"]
    return Grid("Burn-in plans", headers, rows).without_empty_columns()


def _charts(advice: BurnInAdvice, unit: str) -> list[Chart]:
    first = advice.burn_ins[0]
    x, times = Axis(titled("Burn-in", unit), 0.0, first.longest), first.grid

    def chart(title: str, curve: Callable[[BurnIn], Array], extra: Sequence[Series] = ()) -> Chart:
        lines = [
            Series("line", times, curve(burn_in), model_style(model.distribution.key, burn_in is first), model.name)
            for model, burn_in in zip(advice.models, advice.burn_ins, strict=True)
        ]
        return Chart(title, x, padded(title, np.concatenate([line.y for line in (*lines, *extra)])), (*lines, *extra))

    target = [rule((x.low, x.high), (advice.target, advice.target), "Target")] if advice.target else []
    charts = [
        chart("Mission reliability", lambda burn_in: 1 - burn_in.risk(times), target),
        chart("Units lost (%)", lambda burn_in: 100 * burn_in.distribution.cdf(times)),
    ]
    if (costs := advice.costs) is not None:
        charts.append(chart("Cost of a unit shipped", lambda burn_in: burn_in.cost(times, costs)))
    return charts


def _json(advice: BurnInAdvice, place: int, with_bounds: bool) -> dict[str, object]:
    def described(key: str, plan: Plan) -> dict[str, object]:
        bounds = advice.time_bounds.get(key, ()) if with_bounds else ()
        return {
            **vars(plan),
            **dict(zip(("time_lower", "time_upper"), bounds, strict=False)),
            "cost": advice.cost(plan, place),
        }

    plans = {key: plan and described(key, plan) for key, plan in advice.plans_by_model[place].items()}
    return {"model": advice.models[place].distribution.key, **plans}

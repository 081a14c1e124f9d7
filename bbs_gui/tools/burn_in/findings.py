"""The most reliable, the shortest and the cheapest burn-in."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from bbs_engine import Analysis, Quantity
from bbs_engine.conclusions.choice import plausible_words
from bbs_engine.decisions.burn_in import BurnIn, BurnInCosts, Plan, is_benefit_established, time_bounds
from bbs_engine.numerics.arrays import Array
from bbs_engine.wording import DOWN, NEAREST, UP, grouped, listed, percent, titled, unit_suffix, with_unit

from ...findings.chart import Axis, Chart, Series, model_style, padded, rule
from ...findings.findings import Findings, Plot, Tabulation, texts
from ...findings.grid import Entry, Grid, Number
from ...findings.methods import fitting_methods
from ...toolkit.sources import Life, decision_doubts, decision_lead, plausible_lives
from ...toolkit.tool import MissingChoice
from ...work.context import Context
from .choices import Aims

Bounds = Mapping[str, tuple[float, float]]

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


def _plans(burn_in: BurnIn, aims: Aims) -> dict[str, Plan | None]:
    return {
        "without": burn_in.plan(0.0),
        "most_reliable": burn_in.most_reliable(),
        "shortest": burn_in.shortest(aims.target) if aims.target else None,
        "cheapest": burn_in.cheapest(costs) if (costs := _costs(aims)) else None,
    }


def _costs(aims: Aims) -> BurnInCosts | None:
    if aims.field_cost is None:
        return None
    return BurnInCosts(aims.time_cost or 0.0, aims.scrap_cost or 0.0, aims.field_cost)


def find(context: Context, aims: Aims) -> Iterator[Findings]:
    if aims.mission is None or aims.longest is None:
        raise MissingChoice(
            "Enter the mission, and the longest burn-in that you would consider.", "--mission and --longest"
        )
    lives = plausible_lives(context, aims.source)
    unit, analysis = "" if aims.source else context.unit, None if aims.source else context.analysis
    options = [BurnIn(life.distribution, aims.mission, aims.longest) for life in lives]
    plans = [_plans(option, aims) for option in options]
    fits = [life.fit for life in lives if life.fit]
    bounds = time_bounds(options, fits, analysis.settings.confidence, aims.target, _costs(aims)) if analysis else {}
    bounds = {key: _covering(ends, plans[0][key]) for key, ends in bounds.items()}
    sentences = _sentences(options[0], plans[0], bounds, aims, unit, analysis)
    found = Findings(
        decision_lead([*sentences, plausible_words([life.name for life in lives])], context if analysis else None),
        texts("warning", _warnings(lives, plans, aims, analysis)),
        [Plot("burn_in", "Against burn-in time", lambda: _charts(lives, options, aims, unit))],
        [Tabulation("plans", "Plans", lambda: [_table(lives, options, plans, aims, unit)])],
        [*(fitting_methods(analysis.fits, analysis.settings) if analysis else []), _METHOD],
        lambda: {
            **_json(lives[0], options[0], plans[0], aims, bounds),
            "benefit_established": analysis is None or is_benefit_established(analysis),
            "fits": [_json(*own, aims, {}) for own in zip(lives, options, plans, strict=True)],
        },
    )
    yield found
    if analysis:
        yield replace(found, warnings=[*decision_doubts(context), *found.warnings])


def _covering(ends: tuple[float, float], plan: Plan | None) -> tuple[float, float]:
    time = plan.time if plan else math.inf
    return min(ends[0], time), max(ends[1], time)


def _sentences(
    option: BurnIn, plans: dict[str, Plan | None], bounds: Bounds, aims: Aims, unit: str, analysis: Analysis | None
) -> list[str]:
    def time(key: str, plan: Plan, rounding: str = NEAREST) -> str:
        low, high = bounds.get(key, (math.nan, math.nan))
        ends = f"{grouped(low, 2, DOWN) if low else 0} to {grouped(high, 2, UP)}"
        ends = f"at least {ends.split()[0]}, and perhaps never" if math.isinf(high) else ends
        return f"{grouped(plan.time, 3, rounding)}{unit_suffix(unit)}" + f" ({ends})" * (key in bounds)

    without, best = option.plan(0.0), plans["most_reliable"] or option.plan(0.0)
    reached = percent(best.mission_reliability, 3)
    if analysis:
        reached = analysis.answer([Quantity("mission", option.mission, best.time)])[0].as_share()
    low, high = bounds.get("most_reliable", (best.time, best.time))
    if best.time == 0 and high == 0:
        basis = "by the fitted curve, " if analysis else ""
        found = [f"Do not burn in: {basis}it cannot improve the mission reliability of {reached}."]
    elif best.time == 0:
        found = [
            "These data do not show that burn-in helps, nor that it cannot.",
            f"By the fitted curve it cannot improve the mission reliability of {reached}.",
        ]
    else:
        is_shown = analysis is None or (is_benefit_established(analysis) and low > 0)
        gain = (
            f"burn-in of {time('most_reliable', best)} raises the mission reliability from "
            f"{percent(without.mission_reliability, 3)} to {reached}, and loses {percent(best.lost)} of the units."
        )
        found = (
            [f"A {gain}"]
            if is_shown
            else ["These data do not show that burn-in helps.", f"By the fitted curve alone, a {gain}"]
        )
        found.append("That is the longest allowed, and a longer one would do better still." if best.at_longest else "")
    if aims.target:
        shortest, target = (
            plans["shortest"],
            f"{'By the fitted curve, the' if analysis else 'The'} target of {100 * aims.target:g}%",
        )
        first, last = bounds.get("shortest", (math.inf, 0.0))
        if shortest is None:
            found.append(f"{target} cannot be reached{', though the data do not rule that out' * (first < math.inf)}.")
        elif shortest.time:
            found.append(f"{target} is met after {time('shortest', shortest, UP)}.")
        else:
            found.append(f"{target} is met without burn-in{', though the data do not demonstrate it' * (last > 0)}.")
    if (cheapest := plans["cheapest"]) and (costs := _costs(aims)):
        price, usual = (grouped(float(option.cost(np.array(own.time), costs)), 3) for own in (cheapest, without))
        found.append(
            f"The cheapest is {time('cheapest', cheapest)}, at {price} a unit shipped against {usual}."
            if cheapest.time
            else "It is cheapest not to burn in."
        )
    return found


def _warnings(
    lives: list[Life], plans: list[dict[str, Plan | None]], aims: Aims, analysis: Analysis | None
) -> list[str]:
    def verdict(own: dict[str, Plan | None]) -> tuple[bool, bool]:
        return bool(own["most_reliable"] and own["most_reliable"].time), own["shortest"] is None

    rivals = [life.name for life, own in zip(lives, plans, strict=True) if verdict(own) != verdict(plans[0])]
    found = [f"The decision turns on the choice of model: see {listed(rivals)} in the table."] if rivals else []
    if analysis and (best := plans[0]["most_reliable"]) and best.time + (aims.mission or 0) > analysis.data.span[1]:
        found.append(
            f"The mission ends beyond the data, which end at {with_unit(analysis.data.span[1], analysis.unit)}."
        )
    return found


def _cost(option: BurnIn, plan: Plan, aims: Aims) -> float:
    costs = _costs(aims)
    return float(option.cost(np.array(plan.time), costs)) if costs else math.nan


def _table(
    lives: list[Life], options: list[BurnIn], plans: list[dict[str, Plan | None]], aims: Aims, unit: str
) -> Grid:
    rows: list[list[Entry]] = [
        [
            life.name,
            _TITLES[key],
            Number(plan.time),
            Number(plan.mission_reliability),
            Number(100 * plan.lost, 3),
            Number(_cost(option, plan, aims)),
        ]
        for life, option, own in zip(lives, options, plans, strict=True)
        for key, plan in own.items()
        if plan
    ]
    headers = ["Model", "Plan", titled("Burn-in", unit), "Mission reliability", "Lost (%)", "Cost of a unit shipped"]
    return Grid("Burn-in plans", headers, rows).without_empty_columns()


def _charts(lives: list[Life], options: list[BurnIn], aims: Aims, unit: str) -> list[Chart]:
    x, times = Axis(titled("Burn-in", unit), 0.0, options[0].longest), options[0].grid

    def chart(title: str, curve: Callable[[BurnIn], Array], extra: Sequence[Series] = ()) -> Chart:
        lines = [
            Series("line", times, curve(own), model_style(life.distribution.key, own is options[0]), life.name)
            for life, own in zip(lives, options, strict=True)
        ]
        return Chart(title, x, padded(title, np.concatenate([own.y for own in (*lines, *extra)])), (*lines, *extra))

    target = [rule((x.low, x.high), (aims.target, aims.target), "Target")] if aims.target else []
    charts = [
        chart("Mission reliability", lambda own: 1 - own.risk(times), target),
        chart("Units lost (%)", lambda own: 100 * own.distribution.cdf(times)),
    ]
    costs = _costs(aims)
    return charts + ([chart("Cost of a unit shipped", lambda own: own.cost(times, costs))] if costs is not None else [])


def _json(life: Life, option: BurnIn, plans: dict[str, Plan | None], aims: Aims, bounds: Bounds) -> dict[str, object]:
    def described(key: str, plan: Plan) -> dict[str, object]:
        ends = dict(zip(("time_lower", "time_upper"), bounds[key], strict=True)) if key in bounds else {}
        return {**vars(plan), **ends, "cost": _cost(option, plan, aims)}

    return {"model": life.distribution.key, **{key: plan and described(key, plan) for key, plan in plans.items()}}

"""The best age for replacement, and how much it depends on the model."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bbs_engine import Quantity
from bbs_engine.decisions.replacement import Replacement
from bbs_engine.decisions.replacement_advice import NEGLIGIBLE_SAVING, ReplacementAdvice
from bbs_engine.wording import grouped, listed, percent, titled, unit_suffix

from ...findings.chart import Axis, Chart, Series, Style, model_style, rule
from ...findings.findings import Findings, Plot, Tabulation, texts
from ...findings.grid import Entry, Grid, Number
from ...findings.methods import fitting_methods
from ...toolkit.sources import Life, decision_doubts, decision_lead, plausible_lives
from ...toolkit.tool import MissingChoice
from ...work.context import Context
from .choices import Costs

_NOT_SHOWN = "These data do not show that replacement pays"
_METHOD = (
    "The cost rate is the expected cost of a part's service over its expected length. Replacements are as "
    "new, and nothing is discounted."
)


def find(context: Context, costs: Costs) -> Iterator[Findings]:
    if costs.planned_cost is None or costs.failure_cost is None:
        raise MissingChoice(
            "Enter the cost of a planned replacement, and that of a failure.", "--planned-cost and --failure-cost"
        )
    lives = plausible_lives(context, costs.source)
    policies = [Replacement(life.distribution, costs.planned_cost, costs.failure_cost) for life in lives]
    unit, analysis = "" if costs.source else context.unit, None if costs.source else context.analysis
    advice = ReplacementAdvice(policies, analysis)
    found = Findings(
        decision_lead([*_sentences(advice, unit), f"The model is {lives[0].name}."], context if analysis else None),
        texts("warning", _warnings(lives, advice, unit)),
        [Plot("cost", "Cost against age", lambda: [_cost_curves(lives, policies, unit)])],
        [
            Tabulation("models", "By model", lambda: [_by_model(lives, policies, unit)]),
            Tabulation("minima", "Minima", lambda: [_minima(policies[0], unit)]),
        ],
        [*(fitting_methods(analysis.fits, analysis.settings) if analysis else []), _METHOD],
        lambda: {
            **_json(lives[0], policies[0]),
            "advice": advice.advice,
            "wear_out_established": advice.wear_out_established,
            "fits": [_json(life, policy) for life, policy in zip(lives, policies, strict=True)],
        },
    )
    yield found
    if analysis:
        yield replace(found, warnings=[*decision_doubts(context), *found.warnings])


def _age(age: float, unit: str) -> str:
    return f"{grouped(age, 3)}{unit_suffix(unit)}"


def _sentences(advice: ReplacementAdvice, unit: str) -> list[str]:
    policy, is_fitted = advice.policies[0], advice.analysis is not None
    if (best := policy.best) is None:
        why = f"{'by the fitted curve ' if is_fitted and policy.failure_costs_more else ''}{policy.why_never()}"
        if advice.advice == "never":
            return [f"Do not replace: run to failure, since {why}."]
        return [f"{_NOT_SHOWN}, nor that it cannot.", f"There is no best age, since {why}."]
    saving = advice.saving.as_share() if is_fitted else percent(policy.saving)
    plan = f"at {_age(best.age, unit)}, which saves {saving} against running to failure."
    if advice.advice == "not_established":
        why = "The saving could be nothing" if advice.wear_out_established else "Wear-out is not established"
        if not advice.saving.lower > 0:
            plan = f"at {_age(best.age, unit)} and save {percent(policy.saving)}, but that could as well be a loss."
        return [f"{why}, so {_NOT_SHOWN.lower()}.", f"The fitted curve alone would replace {plan}"]
    ranges = listed(f"{grouped(low, 3)} to {_age(high, unit)}" for low, high in policy.almost_as_good)
    return [
        f"Replace {plan}"
        if policy.saving >= NEGLIGIBLE_SAVING
        else f"It hardly matters, but it is cheapest to replace {plan}",
        f"{percent(best.fail_first)} of the units fail before that. Ages from {ranges} cost within 1% of the best.",
        *(
            f"There is another minimum at {_age(own.age, unit)}, which costs "
            f"{percent(own.cost_rate / best.cost_rate - 1)} more."
            for own in policy.minima
            if own is not best
        ),
    ]


def _warnings(lives: list[Life], advice: ReplacementAdvice, unit: str) -> list[str]:
    best, found = advice.policies[0].best, []
    if best and lives[0].fit and best.age > lives[0].fit.data.span[1]:
        found.append(f"That age is beyond the data, which end at {_age(lives[0].fit.data.span[1], unit)}.")
    rivals = [
        f"{lives[place].name} says {f'to replace at {_age(own.age, unit)}' if own else 'never to replace'}"
        for place in advice.dissenting
        for own in [advice.policies[place].best]
    ]
    what = "best age" if advice.advice == "replace" else "decision"
    return found + ([f"The {what} turns on the choice of model: {listed(rivals)}."] if rivals else [])


def _by_model(lives: list[Life], policies: list[Replacement], unit: str) -> Grid:
    rows: list[list[Entry]] = [
        [
            life.name,
            "replace" if own.best else "never",
            Number(own.best.age if own.best else math.nan),
            Number(own.best.cost_rate if own.best else own.run_to_failure),
            Number(own.run_to_failure),
            Number(100 * own.saving, decimals=1),
        ]
        for life, own in zip(lives, policies, strict=True)
    ]
    return Grid(
        "Replacement by model",
        ["Model", "Decision", titled("Age", unit), "Cost rate", "Running to failure", "Saving (%)"],
        rows,
    )


def _minima(policy: Replacement, unit: str) -> Grid:
    rows: list[list[Entry]] = [
        [
            Number(own.age),
            Number(own.cost_rate),
            Number(100 * own.fail_first, 3),
            "chosen" if own is policy.best else "dearer",
        ]
        for own in policy.minima
    ]
    return Grid("Local minima", [titled("Age", unit), "Cost rate", "Fail first (%)", "Standing"], rows)


def _cost_curves(lives: list[Life], policies: list[Replacement], unit: str) -> Chart:
    first, curve = policies[0], lives[0].distribution
    end = max([float(curve.ppf(0.9 * curve.cdf(np.inf))), *(1.4 * own.age for own in first.minima)])
    ages = np.union1d(np.linspace(0, end, 300)[1:], end * np.geomspace(1e-4, 0.05, 60))
    series = [
        Series("line", ages, own.cost_rate(ages), model_style(life.distribution.key, own is first), life.name)
        for life, own in zip(lives, policies, strict=True)
    ]
    # Tall enough to show every model's curve, at least where it is lowest.
    top = 1.6 * max(first.run_to_failure, series[0].y[-1], *(own.y.min() for own in series))
    series.append(rule((0.0, end), (first.run_to_failure,) * 2, "Running to failure"))
    if first.minima:
        x, y = np.array([[own.age, own.cost_rate] for own in first.minima]).T
        series.append(Series("rings", x, y, Style(), "Minima"))
    y_title = titled("Cost", Quantity("hazard").unit(unit) or "per unit of time")
    return Chart(
        "Cost against the age of replacement",
        Axis(titled("Age", unit), 0.0, end),
        Axis(y_title, 0.0, top),
        tuple(series),
    )


def _json(life: Life, policy: Replacement) -> dict[str, object]:
    best = policy.best
    return {
        "model": life.distribution.key,
        "decision": "replace" if best else "never",
        "age": best and best.age,
        "cost_rate": best.cost_rate if best else policy.run_to_failure,
        "run_to_failure_rate": policy.run_to_failure,
        "saving": policy.saving,
        "minima": policy.minima,
        "ages_within_1_percent": policy.almost_as_good,
    }

"""The best age for replacement, and how much it depends on the model."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bbs_engine import Quantity, advise_replacement
from bbs_engine.decisions.lives import LifeModel
from bbs_engine.decisions.replacement import Replacement
from bbs_engine.decisions.replacement_advice import NEGLIGIBLE_SAVING, ReplacementAdvice
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.wording import grouped, listed, percent, titled, unit_suffix

from ...findings.chart import Axis, Chart, Series, Style, model_style, rule
from ...findings.findings import Findings, Plot, Tabulation, texts
from ...findings.grid import Entry, Grid, Number
from ...toolkit.context import Context
from ...toolkit.lives import life_in
from .choices import Costs

_NOT_SHOWN = "These data do not show that replacement pays"
_METHOD = (
    "The cost rate is the expected cost of a part's service over its expected length. Replacements are as "
    "new, and nothing is discounted."
)


def find(context: Context, costs: Costs) -> Iterator[Findings]:
    if costs.planned_cost is None or costs.failure_cost is None:
        raise MissingChoice(
            "Enter the cost of a planned replacement, and that of a failure.",
            choose("planned_cost") + choose("failure_cost"),
        )
    used = life_in(context)
    advice, unit = advise_replacement(used.life, costs.planned_cost, costs.failure_cost), used.unit
    models, policies = advice.models, advice.policies
    findings = Findings(
        used.lead([*_sentences(advice, unit), f"The model is {models[0].name}."]),
        texts("warning", _warnings(advice, unit)),
        [Plot("cost", "Cost against age", lambda: [_cost_curves(models, policies, unit)])],
        [
            Tabulation("models", "By model", lambda: [_by_model(models, policies, unit)]),
            Tabulation("minima", "Minima", lambda: [_minima(policies[0], unit)]),
        ],
        [*used.methods, _METHOD],
        lambda: {
            **_json(models[0], policies[0]),
            "advice": advice.advice,
            "wear_out_established": advice.wear_out_established,
            "fits": [_json(model, policy) for model, policy in zip(models, policies, strict=True)],
        },
        scope=used.scope,
    )
    yield findings
    if used.analysis:
        yield replace(findings, warnings=[*used.warnings(), *findings.warnings])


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
            f"There is another minimum at {_age(minimum.age, unit)}, which costs "
            f"{percent(minimum.cost_rate / best.cost_rate - 1)} more."
            for minimum in policy.minima
            if minimum is not best
        ),
    ]


def _warnings(advice: ReplacementAdvice, unit: str) -> Iterator[str]:
    if advice.analysis and advice.is_beyond_data:
        yield f"That age is beyond the data, which end at {_age(advice.analysis.oldest_age, unit)}."
    rivals = [
        f"{name} says {f'to replace at {_age(age, unit)}' if age else 'never to replace'}"
        for name, age in advice.dissenting_models.items()
    ]
    if rivals:
        what = "best age" if advice.advice == "replace" else "decision"
        yield f"The {what} turns on the choice of model: {listed(rivals)}."


def _by_model(models: list[LifeModel], policies: list[Replacement], unit: str) -> Grid:
    rows: list[list[Entry]] = [
        [
            model.name,
            "replace" if policy.best else "never",
            Number(policy.best.age if policy.best else math.nan),
            Number(policy.best.cost_rate if policy.best else policy.run_to_failure),
            Number(policy.run_to_failure),
            Number(100 * policy.saving, decimals=1),
        ]
        for model, policy in zip(models, policies, strict=True)
    ]
    return Grid(
        "Replacement by model",
        ["Model", "Decision", titled("Age", unit), "Cost rate", "Running to failure", "Saving (%)"],
        rows,
    )


def _minima(policy: Replacement, unit: str) -> Grid:
    rows: list[list[Entry]] = [
        [
            Number(minimum.age),
            Number(minimum.cost_rate),
            Number(100 * minimum.fail_first, 3),
            "chosen" if minimum is policy.best else "dearer",
        ]
        for minimum in policy.minima
    ]
    return Grid("Local minima", [titled("Age", unit), "Cost rate", "Fail first (%)", "Standing"], rows)


def _cost_curves(models: list[LifeModel], policies: list[Replacement], unit: str) -> Chart:
    first, curve = policies[0], models[0].distribution
    end = max([float(curve.ppf(0.9 * curve.cdf(np.inf))), *(1.4 * minimum.age for minimum in first.minima)])
    ages = np.union1d(np.linspace(0, end, 300)[1:], end * np.geomspace(1e-4, 0.05, 60))
    series = [
        Series("line", ages, policy.cost_rate(ages), model_style(model.distribution.key, policy is first), model.name)
        for model, policy in zip(models, policies, strict=True)
    ]
    # Tall enough to show every model's curve, at least where it is lowest.
    top = 1.6 * max(first.run_to_failure, series[0].y[-1], *(line.y.min() for line in series))
    series.append(rule((0.0, end), (first.run_to_failure,) * 2, "Running to failure"))
    if first.minima:
        x, y = np.array([[minimum.age, minimum.cost_rate] for minimum in first.minima]).T
        series.append(Series("rings", x, y, Style(), "Minima"))
    y_title = titled("Cost", Quantity("hazard").unit(unit) or "per unit of time")
    return Chart(
        "Cost against the age of replacement",
        Axis(titled("Age", unit), 0.0, end),
        Axis(y_title, 0.0, top),
        tuple(series),
    )


def _json(model: LifeModel, policy: Replacement) -> dict[str, object]:
    best = policy.best
    return {
        "model": model.distribution.key,
        "decision": "replace" if best else "never",
        "age": best and best.age,
        "cost_rate": best.cost_rate if best else policy.run_to_failure,
        "run_to_failure_rate": policy.run_to_failure,
        "saving": policy.saving,
        "minima": policy.minima,
        "ages_within_1_percent": policy.almost_as_good,
    }

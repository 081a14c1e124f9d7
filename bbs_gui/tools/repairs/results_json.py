"""The JSON of an analysis of repairs."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from bbs_engine import Estimate
from bbs_engine.repairs.fitting import RepairFit
from bbs_engine.repairs.mcf import Reading, differences
from bbs_engine.repairs.trend import unbiased_shape

from ...findings.fit_json import estimate_json
from .subject import Subject


def _answer(answer: tuple[Estimate, float]) -> dict[str, object]:
    return estimate_json(answer[0], se=answer[1])


def json_of(subject: Subject, spellings: Mapping[float, str]) -> dict[str, object]:
    """`spellings` are the ages and periods as they were typed."""
    analysis, groups, ages = subject.analysis, subject.groups, subject.ages

    def key(value: float) -> str:
        return spellings.get(value, f"{value:.15g}")

    def by_age(readings: Iterable[Reading]) -> dict[str, object]:
        pairs = zip(ages.tolist(), readings, strict=True)
        return {key(age): estimate_json(each.estimate, se=each.se, at_risk=each.at_risk) for age, each in pairs}

    def by_horizon(value: Callable[[float], object]) -> dict[str, object]:
        return {key(horizon): value(horizon) for horizon in subject.horizons}

    def of_group(name: str) -> dict[str, object]:
        assert groups is not None
        mcf, test = groups.each[name], groups.tests.get(name)
        gaps = differences(mcf, groups.each[groups.baseline], ages, analysis.confidence)
        against = {"test": test and test[0], "difference": by_age(gaps)} if name != groups.baseline else None
        return {**mcf.histories.tally(), "mcf": by_age(mcf.at(ages, analysis.confidence)), "against_baseline": against}

    def of_fit(fit: RepairFit) -> dict[str, object]:
        return {
            **{name: getattr(fit, name) for name in ("status", "message", "loglik", "aic")},
            "score": analysis.scores.get(fit.model),
            "parameters": {name: _answer(answer) for name, answer in fit.parameters.items()},
            "mtbf": _answer(fit.mtbf_with_error),
            "forecast": by_horizon(lambda horizon: analysis.outlook_of(fit.model, horizon)),
            **{"power_law": _of_power_law, "frailty": _of_frailty}.get(fit.model, lambda _: {})(subject),
        }

    return {
        "mcf": by_age(analysis.mcf.at(ages, analysis.confidence)),
        "cost_mcf": analysis.cost_mcf and by_age(analysis.cost_mcf.at(ages, analysis.confidence)),
        "trend": {**vars(analysis.trend), "direction": analysis.trend.direction},
        "groups": groups and {name: of_group(name) for name in groups.each},
        "baseline": groups and groups.baseline,
        "fits": {model: of_fit(fit) for model, fit in analysis.fits.items()},
        "recommended": analysis.recommended,
        "plausible": analysis.plausible,
        "mtbf": estimate_json(analysis.mtbf),
        "bad_actors": analysis.bad_actors,
        "burstiness": analysis.burstiness,
        "forecast": by_horizon(lambda horizon: {**vars(analysis.forecast(horizon)), "cost": subject.cost(horizon)}),
        "backtest": (check := subject.last_period)
        and {"span": check.span, **vars(check.outlook), "observed": check.observed},
    }


def _of_power_law(subject: Subject) -> dict[str, object]:
    analysis, overhaul = subject.analysis, subject.overhaul
    shape, scale = (answer[0].value for answer in analysis.power_law.parameters.values())
    with np.errstate(all="ignore"):
        crows_lambda = np.float64(scale) ** -shape
    return {
        "lambda": crows_lambda,
        "growth_rate": 1 - shape,
        "unbiased_shape": unbiased_shape(analysis.histories) if math.isfinite(shape) else None,
        "cramer_von_mises": analysis.power_law_test,
        "overhaul": overhaul
        and {
            "advice": overhaul.advice,
            "age": overhaul.age.value,
            "age_lower": overhaul.age.lower,
            "age_upper": overhaul.age.upper,
            "cost_rate": overhaul.cost_rate,
        },
    }


def _of_frailty(subject: Subject) -> dict[str, object]:
    analysis = subject.analysis
    tests = (
        vars(analysis.unlikeness) if analysis.unlikeness else dict.fromkeys(("systems_differ", "allowing_for_bursts"))
    )
    return {**tests, "multipliers": {name: _answer(answer) for name, answer in analysis.multipliers.items()}}

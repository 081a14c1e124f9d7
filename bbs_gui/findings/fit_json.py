"""The JSON of fits and answers. Keys may be added, but none may change its meaning."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from bbs_engine import Analysis, Estimate, Quantity
from bbs_engine.inference.quantities import MEAN, MEDIAN, VARIANCE, parameters_of
from bbs_engine.inference.requirement import Compliance
from bbs_engine.model_result import ModelResult

# The quantities that were asked for by kind, each keyed as it was typed.
Typed: TypeAlias = Mapping[str, Mapping[str, Quantity]]


def estimate_json(estimate: Estimate, **errors: float | None) -> dict[str, object]:
    note = {"note": estimate.note} if estimate.note else {}
    return {"estimate": estimate.value, **errors, "lower": estimate.lower, "upper": estimate.upper, **note}


def answers_json(
    ask: Callable[[list[Quantity]], list[Estimate]], typed: Typed, plain: Sequence[Quantity] = (MEDIAN, MEAN)
) -> dict[str, object]:
    quantities = [*plain, *(quantity for asked in typed.values() for quantity in asked.values())]
    answers = dict(zip(quantities, map(estimate_json, ask(quantities)), strict=True))
    by_kind = {kind: {key: answers[quantity] for key, quantity in asked.items()} for kind, asked in typed.items()}
    return {**{quantity.kind: answers[quantity] for quantity in plain}, **by_kind}


def fit_json(result: ModelResult, typed: Typed) -> dict[str, object]:
    fit, estimates = result.fit, result.estimates
    parameters = {}
    for quantity in parameters_of(fit):
        held = {"se_delta_held": result.se_delta_held.get(quantity.parameter)} if fit.model == "bbs" else {}
        parameters[quantity.parameter] = estimate_json(estimates[quantity], se=fit.se.get(quantity.parameter), **held)
    tests = zip(("kolmogorov_smirnov", "anderson_darling"), result.distances, result.p_values, strict=True)
    return {
        "model": fit.model,
        "status": fit.status,
        "message": fit.message,
        "method": fit.method,
        "bounds": result.settings.confidence.method_for(fit),
        "parameters": parameters,
        **{name: getattr(fit, name) for name in ("loglik", "aic", "aicc", "bic")},
        "akaike_weight": result.weight,
        **{name: {"statistic": distance, "p_value": p_value} for name, distance, p_value in tests},
        **answers_json(result.ask, typed, (MEAN, MEDIAN, VARIANCE)),
        "other_answers": [
            {"kind": q.kind, "at": q.at, "age": q.age, **estimate_json(estimates[q])}
            for q in result.settings.quantities
            if q.kind not in typed
        ],
    }


def analysis_json(analysis: Analysis, typed: Typed) -> dict[str, Any]:
    """The keys that `bbs fit` and `bbs stress` share."""
    return {
        "confidence": analysis.settings.confidence.level,
        "sides": analysis.settings.confidence.sides,
        "recommended": analysis.recommended,
        "adopted": analysis.settings.adopted or None,
        "answer": {
            "model": analysis.model,
            "plausible": analysis.plausible,
            **answers_json(analysis.answer, typed),
        },
        "fits": [fit_json(result, typed) for result in analysis.results],
    }


def compliance_json(compliance: Compliance | None) -> dict[str, object]:
    if compliance is None:
        return {}
    return {
        "requirement": {
            **vars(compliance.requirement),
            "outcome": compliance.outcome,
            "beyond_data": compliance.beyond_data,
            **estimate_json(compliance.estimate),
        }
    }

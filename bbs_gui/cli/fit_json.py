"""The JSON of `bbs fit`. Keys may be added, but none may change its meaning."""

from collections.abc import Mapping, Sequence

from bbs_engine import Analysis, Estimate, Quantity
from bbs_engine.analysis import ModelResult
from bbs_engine.inference.quantities import MEAN, MEDIAN, VARIANCE, parameters_of


def _estimate(found: Estimate, **errors: float | None) -> dict[str, object]:
    return {
        "estimate": found.value,
        **errors,
        "lower": found.lower,
        "upper": found.upper,
        **({"note": found.note} if found.note else {}),
    }


def _fit(analysis: Analysis, result: ModelResult, typed: Mapping[str, Mapping[str, Quantity]]) -> dict[str, object]:
    fit, estimates = result.fit, result.estimates
    parameters = {}
    for quantity in parameters_of(fit):
        held = {"se_delta_held": result.se_delta_held.get(quantity.parameter)} if fit.model == "bbs" else {}
        parameters[quantity.parameter] = _estimate(estimates[quantity], se=fit.se.get(quantity.parameter), **held)
    tests = zip(("kolmogorov_smirnov", "anderson_darling"), result.distances, result.p_values, strict=True)
    return {
        "model": fit.model,
        "status": fit.status,
        "message": fit.message,
        "method": fit.method,
        "bounds": analysis.settings.confidence.method_for(fit),
        "parameters": parameters,
        **{name: getattr(fit, name) for name in ("loglik", "aic", "aicc", "bic")},
        "akaike_weight": result.weight,
        **{name: {"statistic": distance, "p_value": p_value} for name, distance, p_value in tests},
        **{quantity.kind: _estimate(estimates[quantity]) for quantity in (MEAN, MEDIAN, VARIANCE)},
        **{
            kind: {key: _estimate(estimates[quantity]) for key, quantity in asked.items()}
            for kind, asked in typed.items()
        },
        "other_answers": [
            {"kind": q.kind, "at": q.at, "age": q.age, **_estimate(estimates[q])}
            for q in analysis.settings.quantities
            if q.kind not in typed
        ],
    }


def analysis_json(
    analysis: Analysis, typed: Mapping[str, Mapping[str, Quantity]], notes: Sequence[str]
) -> dict[str, object]:
    return {
        "data": analysis.data.tally(),
        "unit": analysis.unit,
        "notes": list(notes),
        "confidence": analysis.settings.confidence.level,
        "sides": analysis.settings.confidence.sides,
        "verdict": analysis.verdict,
        "recommended": analysis.recommended,
        "fits": [_fit(analysis, result, typed) for result in analysis.results],
        **({"bs_test": analysis.bs_test} if analysis.bs_test else {}),
        "warnings": analysis.warnings(),
    }

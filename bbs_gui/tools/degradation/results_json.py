"""The JSON of `bbs degradation`."""

from typing import Any

from bbs_engine.degradation.analysis import Degradation
from bbs_engine.inference.quantities import MEDIAN

from ...findings.fit_json import Typed, analysis_json, answers_json, compliance_json, estimate_json


def _of_lives(result: Degradation, typed: Typed) -> dict[str, Any]:
    assert result.analysis is not None
    entries = analysis_json(result.analysis, typed)
    for entry, fit in zip(entries["fits"], result.analysis.fits, strict=True):
        slopes = result.test.slopes(fit) if result.test else {}
        entry["slopes"] = {name: estimate_json(slope, se=error) for name, (slope, error) in slopes.items()}
    return entries


def _of_paths(result: Degradation, typed: Typed) -> dict[str, Any]:
    assert result.fit is not None
    answers, law = {"model": result.approach, **answers_json(result.answer, typed, (MEDIAN,))}, result.as_bs
    fit = {
        **answers,
        "status": "ok",
        "loglik": result.fit.loglik,
        "parameters": {key: estimate_json(estimate) for key, estimate in result.parameters.items()},
        "slopes": {key: estimate_json(estimate) for key, estimate in result.slopes.items()},
        **({"as_bs": law.params} if law else {}),
        **({} if result.never_fail is None else {"never_fail": result.never_fail}),
    }
    confidence = result.settings.confidence
    return {"confidence": confidence.level, "sides": confidence.sides, "answer": answers, "fits": [fit]}


def json_of(result: Degradation, typed: Typed) -> dict[str, object]:
    courses = result.courses
    lines = zip(courses.readings.names, *courses.own_lines[:2], courses.pseudo_times, strict=True)
    return {
        "approach": result.approach,
        "path": courses.path.name.lower(),
        "direction": courses.direction,
        **(_of_lives if result.analysis else _of_paths)(result, typed),
        "items": [dict(zip(("item", "intercept", "rate", "pseudo_time"), line, strict=True)) for line in lines],
        "oldest_age": result.oldest_age,
        "tests": {"path": result.path_check, "equal_rates": result.rate_check, "relation": result.relation_check},
        "use": result.design.stresses_at(result.use) if result.design and result.use is not None else {},
        **compliance_json(result.compliance()),
    }

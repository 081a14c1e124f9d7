"""Whether data can determine a number of parameters at all."""

import numpy as np

from ..data.life_data import LifeData
from ..errors import InputError, Question, choose
from ..wording import counted


def why_not_estimable(data: LifeData, parameters: int) -> str:
    """The reason, or an empty string."""
    if data.failed_units == 0:
        return "No unit has failed, so no life can be estimated. Check the censoring, or wait for failures."
    if parameters == 0:
        return ""
    last_alive, first_dead = data.lower.max(), data.upper.min()
    if last_alive == 0:
        return "Every unit had already failed when first inspected, so no life can be estimated. Inspect earlier."
    if parameters == 1:
        return ""
    if data.covariates:
        return _why_no_scatter(data, parameters)
    remedy = "Use the exponential, or hold the shape at a known value."
    if last_alive <= first_dead:
        if data.has_inspections:
            return f"All failures could have happened at one moment, so the scatter of life is unknown. {remedy}"
        if data.failed_units == 1:
            return f"The only failure is the last time in the data, so the scatter of life is unknown. {remedy}"
        return f"All failures share one time and no unit outlived it, so the scatter of life is unknown. {remedy}"
    if parameters == 2 and not data.has_inspections:
        return ""
    if data.has_inspections:
        times = np.concatenate([data.lower, data.upper])
        distinct, noun = len(np.unique(times[(times > 0) & (times < np.inf)])), "distinct time"
    else:
        distinct, noun = len(np.unique(data.lower[data.is_exact])), "distinct failure time"
    if distinct < parameters:
        return (
            f"{counted(distinct, noun)} cannot determine {parameters} parameters. Use a simpler model, "
            "or hold a parameter."
        )
    return ""


def _why_no_scatter(data: LifeData, parameters: int) -> str:
    """With covariates, each slope uses up one of the distinct failures from which the scatter must be learnt."""
    assert data.covariates is not None
    needed = parameters + data.covariates.slopes
    failed = np.flatnonzero(~data.is_suspended)[: 1000 * needed]
    distinct = len(np.unique(data.upper[failed] + 1j * data.covariates.levels[failed]))
    if distinct < needed and not data.has_inspections and len(failed) < 1000 * needed:
        return f"{counted(distinct, 'distinct failure')} cannot determine {needed} parameters. Use a simpler model."
    return ""


def missing_failures(data: LifeData) -> InputError | None:
    """The error for data that no model could be fitted to, because every unit is suspended."""
    if data.failed_units:
        return None
    return Question(
        f"No unit has failed ({data.summary()}), so no life can be estimated. Check how the status is read, "
        "or assume a Weibull shape to get lower bounds on life.",
        choose("fix", "weibull.shape=2"),
    )

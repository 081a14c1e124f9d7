"""What to beware of in a fit, or in one of its answers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..fitting.result import Fit
from ..inference.quantities import KINDS, Estimate, Quantity
from ..wording import counted, number, with_unit

# A difference in AIC that means little, after Burnham and Anderson (2002).
TOO_CLOSE = 2.0
FAILURES_PER_PARAMETER = 5
# With fewer failures for each parameter, bootstrap bounds cover too seldom. The calibration benchmark measures this.
BOOTSTRAP_FAILURES_PER_PARAMETER = 25
_RIVAL_PEAK = 1.0
# An answer beyond this multiple of the last time in the data, or this fraction of the first, is far outside them.
FAR = 2.0


def bootstrap_caution(fit: Fit) -> str:
    """Why the fit's bootstrap bounds should not be signed, or nothing."""
    if fit.data.failed_units >= BOOTSTRAP_FAILURES_PER_PARAMETER * fit.free_parameters * (
        1 + fit.family.several_maxima
    ):
        return ""
    remedy = "Use likelihood-ratio bounds." if fit.method == "mle" else "Use maximum likelihood for bounds to sign."
    return f"Bootstrap bounds are too narrow with so few failures ({fit.data.failed_units}). {remedy}"


def fit_warnings(fit: Fit) -> list[str]:
    if fit.status != "ok" or fit.summit is None or fit.distribution is None:
        return []
    sentences = []
    failures, parameters = fit.data.failed_units, fit.free_parameters
    if failures < FAILURES_PER_PARAMETER * parameters:
        sentences.append(
            f"Few failures: {failures} for {counted(parameters, 'parameter')}. Rely on the bounds, not the estimates."
        )
    summit = (fit.relaxed or fit).summit or fit.summit
    if len(summit.drops) > 1 and summit.drops[1] < _RIVAL_PEAK:
        with np.errstate(all="ignore"):
            rival = fit.distributions(summit.maxima[1:2]).params
        values = ", ".join(
            f"{parameter.label} {number(rival[parameter.key].item(), 3)}" for parameter in fit.family.parameters
        )
        sentences.append(
            f"A second maximum is almost as high ({summit.drops[1]:.2f} lower in log-likelihood): {values}."
        )
    if fit.distribution.earliest < 0 and fit.distribution.cdf(0.0) > 0.01:
        sentences.append(f"It gives {fit.distribution.cdf(0.0):.0%} of the units a negative life.")
    return sentences


def data_warnings(ranked: Sequence[Fit]) -> list[str]:
    sentences = []
    if len({fit.method for fit in ranked}) > 1:
        sentences.append(
            "Rank regression does not maximise the likelihood, so AIC is unfair to the models fitted by it."
        )
    sound = [fit for fit in ranked if fit.status == "ok"]
    for fit in ranked:
        if sound and fit.status == "limit" and fit.distribution is not None and fit.aic < sound[0].aic - TOO_CLOSE:
            sentences.append(
                f"{fit.name} fits better at its limit than any ordinary model, so none of them may suit these data."
            )
    return sentences


def annotated(fit: Fit, quantity: Quantity, estimate: Estimate, unit: str = "") -> Estimate:
    """Adds a note where an answer does not exist or lies outside the data."""
    if quantity.kind == "parameter" or estimate.note:
        return estimate
    return replace(estimate, note=_note(fit, quantity, estimate.value, unit))


def _note(fit: Fit, quantity: Quantity, value: float, unit: str) -> str:
    data, kind = fit.data, KINDS[quantity.kind]
    if fit.status == "bound_only":
        return "No unit has failed, so there is only a bound."
    if fit.distribution is None:
        return "This model has no fit."
    if quantity.kind == "coming_failures" and data.failed_units == data.units:
        return "Does not exist: no unit is still running."
    if np.isnan(value):
        return "Does not exist here."
    if np.isinf(value):
        never = fit.distribution.sf(np.inf) > 1e-9 and fit.distribution.sf(np.inf) == fit.distribution.sf(1e200)
        return "Does not exist: " + ("part of the units never fail." if never else "the tail is too heavy.")
    first, last = data.span
    notes = ["From the limiting curve, without bounds."] if fit.status == "limit" else []
    if data.covariates:
        return " ".join(notes)  # the ages on test are not comparable with those at another stress
    if quantity.kind in ("mean", "variance", "remaining_life"):
        outliving = float(fit.distribution.sf(last) / fit.distribution.sf(min(quantity.age, last)))
        if outliving > 0.2:
            far = "far " if outliving > 0.5 else ""
            notes.append(
                f"Extrapolates {far}beyond the data: {outliving:.0%} of these units outlive {with_unit(last, unit)}."
            )
        return " ".join(notes)
    time = value if kind.is_lifetime else quantity.at + quantity.age
    if quantity.kind == "coming_failures":
        time += data.lower[data.is_suspended].max()
    if time > last:
        notes.append(
            f"Extrapolates {'far ' if time > FAR * last else ''}beyond the data, which end at {with_unit(last, unit)}."
        )
    elif time < 0:
        notes.append("A negative life: this model does not suit early failures.")
    elif 0 < time < first / FAR:
        notes.append(f"Extrapolates far before the data, which begin at {with_unit(first, unit)}.")
    return " ".join(notes)

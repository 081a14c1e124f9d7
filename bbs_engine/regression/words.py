"""An accelerated test, in sentences."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..fitting.result import Fit
from ..inference.quantities import Estimate
from ..wording import DOWN, grouped, listed
from .accelerated import Accelerated, direction_of
from .changing import ChangingDesign
from .relations import Stress


def first_numeric(result: Accelerated) -> Stress:
    """The stress that life is plotted against. It is a factor only if all are."""
    return min(result.design.stresses, key=lambda stress: stress.relation == "factor")


def slope_words(stresses: Sequence[Stress], slopes: Mapping[str, Estimate]) -> list[str]:
    sentences = []
    for stress in stresses:
        slope = slopes.get(stress.column)
        if slope is None or stress.slope is not None:
            continue
        if stress.kind.is_thermal:
            sentences.append(f"The activation energy is {slope.words('eV')}.")
        elif stress.relation == "power":
            sentences.append(
                f"The exponent of {stress.column} is {Estimate(-slope.value, -slope.upper, -slope.lower).words()}."
            )
        else:
            sentences.append(f"The slope for {stress.column} is {slope.words()}.")
    return sentences


def reach_words(result: Accelerated) -> str:
    """How far the use stress lies from the nearest level at which anything failed."""
    if result.best is None:
        return ""
    if result.is_changing:
        return _reach_of_profiles(result, result.best)
    design, factors = result.design, result.factors(result.best)
    failing = np.flatnonzero(design.failures > 0)
    if factors[failing].min() <= 1.0001 and factors[failing].max() >= 0.9999:
        return "The use stress lies within the range that was tested to failure."
    nearest = failing[np.abs(np.log(factors[failing])).argmin()]
    factor = factors[nearest]
    how = f"{grouped(factor, 2)} times as long" if factor > 1 else f"{grouped(factor, 2)} of that"
    return (
        f"This extrapolates: life in use is {how} {'as ' * bool(factor > 1)}at "
        f"{design.label(design.values[nearest])}, the nearest level with a failure."
    )


def _reach_of_profiles(result: Accelerated, fit: Fit) -> str:
    failed = ~fit.data.is_suspended
    factor = float(np.min(fit.lives_at_condition().upper[failed] / fit.data.upper[failed]))
    if factor <= 1.0001:
        return ""
    least = grouped(factor, 2, DOWN)
    return f"This extrapolates: in use, every unit that failed would have lasted at least {least} times as long."


def one_profile_words(result: Accelerated) -> str:
    design = result.design
    is_weak = isinstance(design, ChangingDesign) and design.rests_on_one_profile
    return "With one profile, the shape and the slope can hardly be told apart." * is_weak


def check_words(result: Accelerated) -> list[str]:
    """What the checks that passed, or could not be made, amount to. Those that failed are warnings."""
    if result.best is None:
        return []
    checks, sentences = result.checks(result.best), []
    for test, subject in ((checks.common_shape, "a common shape"), (checks.lack_of_fit, "the relation")):
        if test is None:
            sentences.append(f"These data cannot check {subject}.")
        elif not test.rejects:
            sentences.append(f"Nothing speaks against {subject} ({test.words()}).")
    return sentences


def odd_level_words(result: Accelerated) -> str:
    if result.odd_level is None:
        return ""
    label = result.design.label(result.design.values[result.odd_level])
    return f"Without the level {label}, no check fails. Another failure mechanism may have set in there."


def warnings(result: Accelerated) -> list[str]:
    design, sentences = result.design, []
    if design.unfailed:
        sentences.append(
            f"No unit failed at {listed(design.unfailed)}, so that has no estimate. The other levels are fitted."
        )
    if one_profile_words(result):
        sentences.append(
            "The failures come from one profile, in which they crowd into the late steps through either wear-out or "
            "stress. Add a profile of another speed, or hold the slope at a known value."
        )
    if result.best is None:
        return sentences
    checks = result.checks(result.best)
    if checks.lack_of_fit and checks.lack_of_fit.rejects:
        sentences.append(
            f"The relation does not fit the {'profiles' if result.is_changing else 'levels'} "
            f"({checks.lack_of_fit.words()}), so the extrapolation is unsafe."
        )
    if checks.common_shape and checks.common_shape.rejects:
        sentences.append(
            f"The shape differs between the levels ({checks.common_shape.words()}), so the extrapolation is unsafe."
        )
    return [*sentences, *filter(None, (effect_warning(stress, result.signed_slopes) for stress in design.stresses))]


def effect_warning(stress: Stress, slopes: Mapping[str, Estimate]) -> str:
    if stress.relation == "factor" or (direction := direction_of(stress, slopes)) < 0:
        return ""
    effect = "Life rises with" if direction else "The slope's bounds include 0: no effect is established for"
    return f"{effect} {stress.column}."

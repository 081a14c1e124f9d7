"""A plan of an accelerated test, in sentences."""

import math
from collections.abc import Mapping

from ..decisions.lives import distribution_name
from ..wording import DOWN, counted, grouped, listed, number, percent, with_unit
from .plans import PLAN_NAMES, Plan, StressPlans
from .trial import Trial

_FEW_FAILURES = 5


def factor(precision: float) -> str:
    return grouped(precision, 3) if precision < 1e6 else "over a million"


def stress_words(result: StressPlans, value: float) -> str:
    """As finely as a chamber can be set."""
    return result.values.stress.spell(float(f"{value:.4g}"))


def _life_name(result: StressPlans) -> str:
    return f"B{number(result.basis.percent, 8)}"


def plan_words(result: StressPlans, unit: str) -> list[str]:
    plan = result.plans[result.chosen]
    levels = listed(f"{level.units:,} at {stress_words(result, level.stress)}" for level in plan.levels)
    start = "Your plan tests" if result.chosen == "given" else "Test"
    return [
        f"{start} {counted(plan.units, 'unit')} for a time of {with_unit(result.basis.test_time, unit, 6)}: {levels}.",
        f"If the planning values are right, the {result.confidence.percent} bounds on {_life_name(result)} in use "
        f"will lie a factor of about {factor(plan.precision)} either side of the estimate.",
    ]


def comparison_words(result: StressPlans) -> str:
    optimum, compromise = result.plans["optimum"], result.plans["compromise"]
    ours = "The three-level compromise" if result.chosen == "given" else "This three-level compromise"
    return (
        f"{ours} gives a factor of {factor(compromise.precision)} with {counted(compromise.units, 'unit')}, and is "
        f"recommended. The two-level optimum gives {factor(optimum.precision)} with {optimum.units:,}, but cannot "
        "check the relation."
    )


def size_words(result: StressPlans, precision: float) -> str:
    needed = listed(f"{plan.units_for(precision):,} ({PLAN_NAMES[key].lower()})" for key, plan in result.plans.items())
    return f"The units needed for a factor of {number(precision, 6)} are {needed}."


def values_words(result: StressPlans, unit: str) -> str:
    values = result.values
    return (
        f"The planning values are {distribution_name(values.life)} at {stress_words(result, values.use)}, where "
        f"{_life_name(result)} is {with_unit(result.life_in_use, unit)}, and the {values.stress.kind.name} relation "
        f"with a slope of {number(values.slope)}{' eV' * values.stress.kind.is_thermal}."
    )


def simulated_precision(result: StressPlans, trial: Trial) -> float:
    return math.exp(min(result.confidence.z * trial.sd_log, 700)) if math.isfinite(trial.sd_log) else math.nan


def trial_words(result: StressPlans, trial: Trial) -> str:
    if math.isnan(trial.sd_log):
        return f"Of {trial.replicates:,} simulated tests, hardly any gave an estimate."
    lost = (
        f"{percent(trial.no_estimate)} gave no estimate, and in the others"
        if trial.no_estimate
        else "all gave an estimate, and"
    )
    return (
        f"Of {trial.replicates:,} simulated tests, {lost} the factor was {factor(simulated_precision(result, trial))}."
    )


def warnings(result: StressPlans, trials: Mapping[str, Trial]) -> list[str]:
    plan, sentences = result.plans[result.chosen], []
    if (mildest := plan.levels[0]).expected_failures < _FEW_FAILURES:
        none = f", with a chance of {percent(mildest.chance_of_no_failure)} of none" * (
            mildest.chance_of_no_failure > 0.005
        )
        sentences.append(
            f"Only {grouped(mildest.expected_failures, 2, DOWN)} failures are expected at "
            f"{stress_words(result, mildest.stress)}{none}. Five or more are needed to rely on that level."
        )
    if trial := trials.get(result.chosen):
        sentences += _trial_warnings(plan, trial)
    if result.plans["optimum"].levels[0].stress == result.values.use:
        sentences.append(
            "Enough units fail at the stress in use itself, so a test there, with no acceleration, may do."
        )
    return sentences


def _trial_warnings(plan: Plan, trial: Trial) -> list[str]:
    # The simulated error is itself uncertain by about this share.
    noise = 1 / math.sqrt(2 * trial.replicates)
    sentences = {
        f"This test gives no estimate {percent(trial.no_estimate)} of the time, mostly as units fail at fewer than two "
        "levels. Add units or time.": trial.no_estimate > 0.01,
        "The simulated tests were less precise than predicted. Rely on their factor.": trial.sd_log
        > plan.se_log * (1.1 + 2 * noise),
    }
    return [sentence for sentence, applies in sentences.items() if applies]

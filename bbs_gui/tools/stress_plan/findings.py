"""What the plans of an accelerated test promise, and how they fare in simulated tests."""

from collections.abc import Iterator, Mapping
from functools import partial

from bbs_engine import InputError, PlanningValues, Stress, plan_stresses
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.planning import words
from bbs_engine.planning.plans import StressPlans
from bbs_engine.planning.trial import MOST_SIMULATED_UNITS, Trial, try_plan
from bbs_engine.regression.relations import RELATIONS

from ...findings.findings import Findings, Plot, texts
from ...toolkit.context import Context
from ...toolkit.lives import UsedLife, life_in
from .charts import levels_chart, units_chart
from .choices import PlanChoices
from .tables import tables_of

_METHODS = (
    "The precision is from the expected information of units that all stop at the test time, with every shape and the "
    "slope unknown. The optimum has two levels, and the compromise a third halfway between them.",
    "Each simulated test is drawn from the planning values and fitted with their model. An analysis that covers "
    "several plausible models gives wider bounds.",
)


def _typed_values(choices: PlanChoices, highest: float, test_time: float) -> PlanningValues:
    if choices.use is None:
        raise MissingChoice("Give the stress in use.", choose("use"))
    stresses = choices.fails_at or (choices.use, highest)[-len(choices.fails) :]
    if len(set(stresses)) != len(choices.fails):
        raise MissingChoice(
            "Give the share that would fail within the test time, at each of two stresses.", choose("fails")
        )
    is_thermal = choices.relation in RELATIONS and RELATIONS[choices.relation].is_thermal
    stress = Stress(choices.stress, choices.relation, choices.degrees * is_thermal, repr(choices.use), choices.slope)
    fails = {at: percent / 100 for at, percent in zip(stresses, choices.fails, strict=True)}
    return PlanningValues.typed(choices.model, stress, test_time, fails, choices.shape, choices.delta)


def _plans(choices: PlanChoices, earlier: UsedLife | None) -> StressPlans:
    if choices.highest is None or choices.test_time is None:
        missing = (choose(name) for name in ("highest", "test_time") if getattr(choices, name) is None)
        raise MissingChoice("Give the highest stress and the test time, with what you expect of the product.", *missing)
    if earlier is None:
        values = _typed_values(choices, choices.highest, choices.test_time)
    elif earlier.test:
        values = PlanningValues.of_test(earlier.test)
    else:
        raise InputError(
            "Planning values can be taken only from an analysis of lives under a stress. Type them instead."
        )
    if choices.levels and not len(set(choices.levels)) == len(choices.levels) == len(choices.level_units):
        raise MissingChoice("Give each of your own levels once, and a number of units for each.")
    return plan_stresses(
        values,
        highest=choices.highest,
        test_time=choices.test_time,
        units=choices.units,
        precision=choices.precision,
        percent=choices.percent,
        middle_share=choices.middle_share,
        levels=dict(zip(choices.levels, choices.level_units, strict=False)),
        confidence=choices.confidence,
    )


def find(context: Context, choices: PlanChoices) -> Iterator[Findings]:
    earlier = life_in(context, "life") if context.sources("life") else None
    result, trials = _plans(choices, earlier), dict[str, Trial]()
    wanted = [key for key, plan in result.plans.items() if choices.replicates and plan.units <= MOST_SIMULATED_UNITS]
    plots = [
        Plot("levels", "The plan", lambda: [levels_chart(result, earlier.unit if earlier else "")]),
        Plot("units", "Precision against units", lambda: [units_chart(result, choices.precision)]),
    ]
    for key in sorted(wanted, key=lambda key: key != result.chosen):
        yield _findings(result, choices, earlier, dict(trials), plots)
        trials[key] = try_plan(result.basis, result.plans[key], choices.replicates, choices.seed, context.progress)
    yield _findings(result, choices, earlier, trials, plots)


def _findings(
    result: StressPlans, choices: PlanChoices, earlier: UsedLife | None, trials: Mapping[str, Trial], plots: list[Plot]
) -> Findings:
    unit, trial = earlier.unit if earlier else "", trials.get(result.chosen)
    body = [
        words.size_words(result, choices.precision) if choices.precision else "",
        words.trial_words(result, trial) if trial else "",
        words.comparison_words(result),
        words.values_words(result, unit),
    ]
    return Findings(
        [*texts("answer", words.plan_words(result, unit)), *texts("body", body)],
        [*texts("warning", words.warnings(result, trials)), *(earlier.warnings() if earlier else ())],
        plots,
        tables_of(result, trials, unit),
        _METHODS,
        partial(_json, result, trials, choices.precision),
        scope=earlier.scope if earlier else (),
    )


def _json(result: StressPlans, trials: Mapping[str, Trial], precision: float | None) -> dict[str, object]:
    return {
        "model": result.values.family.key,
        "parameters": result.values.life.params,
        "slope": result.values.slope,
        "life_in_use": result.life_in_use,
        "confidence": result.confidence.level,
        "plans": {
            key: {
                **vars(plan),
                "units": plan.units,
                "units_needed": plan.units_for(precision) if precision else None,
                "simulated": trials.get(key),
                "other_values": dict(result.under_other_values(key)),
            }
            for key, plan in result.plans.items()
        },
    }

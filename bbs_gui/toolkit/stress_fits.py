"""The fits of an accelerated test, and what must be said beside any answer that is taken from them."""

from bbs_engine import analyze_stresses
from bbs_engine.errors import choose
from bbs_engine.regression import words
from bbs_engine.regression.accelerated import Accelerated
from bbs_engine.tools.pooling import explanations_under_stress
from bbs_engine.tools.stresses import level_labels
from bbs_engine.wording import listed

from ..findings.findings import Offer, Text, texts
from ..findings.origin import Origin
from .context import Context
from .lives import UsedLife
from .pooling import columns_among, missing_stress_warnings
from .stresses import StressChoices

STRESS_METHOD = "Stresses multiply the scale of life through their relations, and the shape is the same at every level."
EXPOSURE_METHOD = (
    "Changing stress acts by cumulative exposure: the order of the stresses is assumed not to matter, and a change to "
    "do no harm in itself."
)


def levels_left_out(context: Context, choices: StressChoices) -> tuple[str, ...]:
    if not (choices.left_out and choices.stresses) or context.is_command:
        return choices.left_out
    return tuple(label for label in level_labels(context.data, choices.stresses) if label in choices.left_out)


def under_stress(context: Context, choices: StressChoices) -> Accelerated:
    left_out = levels_left_out(context, choices)
    return analyze_stresses(context.data, choices.stresses, context.settings, without_levels=left_out)


def life_in_use(context: Context, choices: StressChoices) -> UsedLife:
    return tested_life(context, under_stress(context, choices), choices)


def tested_life(context: Context, result: Accelerated, choices: StressChoices) -> UsedLife:
    return UsedLife(
        result.analysis,
        lambda: stress_doubts(context, result, choices),
        result.where,
        pooled=lambda: columns_among(explanations_under_stress(context.data, result)),
        points=result.best.lives_at_condition() if result.best and result.best.distribution else None,
        assumptions=[*stress_methods(result), assumption_words(choices)],
        remarks=[words.reach_words(result), assumption_words(choices)],
        json=use_json(result),
        origin=Origin(context.data, has_own_times=False),
        test=result,
    )


def stress_methods(result: Accelerated) -> list[str]:
    at_mean_rate = ["The parameters are those at the duty cycle's mean rate."] * bool(result.duty)
    return [STRESS_METHOD, *[EXPOSURE_METHOD] * bool(result.is_changing or result.duty), *at_mean_rate]


def use_json(result: Accelerated) -> dict[str, object]:
    return {"use": result.steady_use, **({"use_profile": result.duty.name} if result.duty else {})}


def assumption_words(choices: StressChoices) -> str:
    left_out = f" Left out: {listed(choices.left_out)}." if choices.left_out else ""
    return f"Assumed: {'; '.join(stress.words() for stress in choices.stresses)}.{left_out}"


def stress_doubts(context: Context, result: Accelerated, choices: StressChoices) -> list[Text]:
    """The checks that failed."""
    analysis, design = result.analysis, result.design
    warnings = missing_stress_warnings(context, explanations_under_stress(context.data, result), choices.stresses)
    warnings += texts("warning", [*words.warnings(result), *analysis.model_warnings(analysis.plausible[:1])])
    if result.odd_level is not None:
        label = design.label(design.values[result.odd_level])
        offer = Offer("Leave it out", choices={"left_out": (*choices.left_out, label)})
        warnings.append(Text("warning", words.odd_level_words(result), (offer,), (choose("without_level", label),)))
    return warnings

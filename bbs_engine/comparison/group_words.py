"""A comparison of groups, in sentences."""

import math

from ..conclusions.cautions import fit_warnings
from ..conclusions.choice import plausible_words
from ..distributions import family_of
from ..inference.quantities import Estimate
from ..wording import DOWN, UP, digits_for, grouped, listed
from .groups import Comparison

_MOST_SPELLED = 4


def _differs(ratio: Estimate) -> bool:
    return ratio.lower > 1 or ratio.upper < 1


def _digits(ratio: Estimate) -> int:
    """Enough that a range which leaves out 1 is seen to do so."""
    usual = 2 if ratio.upper > 1.3 * ratio.lower else 3
    nearest_to_one = ratio.lower if ratio.lower > 1 else ratio.upper
    return max(usual, digits_for(nearest_to_one, 1.0, math.nan)) if _differs(ratio) else usual


def _range(ratio: Estimate) -> str:
    return f"{grouped(ratio.lower, _digits(ratio), DOWN)} to {grouped(ratio.upper, _digits(ratio), UP)}"


def verdict(comparison: Comparison) -> list[str]:
    """The answer first, then the model that it rests on."""
    if not comparison.plausible:
        return [
            f"No model can be fitted to every group. {comparison.models[0].common.message}",
            *_by_log_rank(comparison),
        ]
    base, by_b10 = comparison.baseline, comparison.shapes_differ
    ratios = {name: ratio for name, ratio in comparison.ratios.items() if math.isfinite(ratio.value)}
    different = sorted((n for n in ratios if _differs(ratios[n])), key=lambda name: -abs(math.log(ratios[name].value)))
    sentences = []
    for name in different[:_MOST_SPELLED]:
        times = f"{grouped(ratios[name].value, _digits(ratios[name]))} times"
        claim = f"The B10 of {name} is {times} that of {base}" if by_b10 else f"{name} lasts {times} as long as {base}"
        sentences.append(f"{claim} ({_range(ratios[name])}).")
    if len(different) > _MOST_SPELLED:
        sentences.append(f"{len(different) - _MOST_SPELLED} more groups differ from {base}: see the table.")
    if alike := [name for name in ratios if name not in different]:
        widest = Estimate(1.0, min(ratios[name].lower for name in alike), max(ratios[name].upper for name in alike))
        who = listed(alike, "or") if len(alike) <= _MOST_SPELLED else f"{len(alike)} groups"
        what = "in B10" if by_b10 else "in life"
        sentences.append(
            f"The data cannot tell {who} from {base} {what}: they still allow a ratio of {_range(widest)}."
        )
        test = comparison.plausible[0].tests["all_equal"]
        if not different and len(ratios) > 1 and test and test.rejects:
            sentences.append(f"Yet the groups are not all alike ({test.words()}): try another baseline.")
    if len(ratios) < len(comparison.others):
        missing = listed(name for name in comparison.others if name not in ratios)
        sentences += [f"There is no ratio for {missing} against {base}.", *_by_log_rank(comparison)]
    if len(ratios) == 1 and math.isfinite(
        (chance := comparison.plausible[0].outlasts(name := next(iter(ratios)))).value
    ):
        sentences.append(f"A unit of {name} outlasts one of {base} with a chance of {chance.as_share()}.")
    if by_b10 and (test := comparison.plausible[0].tests["equal_shapes"]):
        sentences.append(f"The shapes differ ({test.words()}), so no single ratio holds at all ages.")
    return [*sentences, plausible_words([family_of(model.model).name for model in comparison.plausible])]


def _by_log_rank(comparison: Comparison) -> list[str]:
    if (test := comparison.log_rank) is None:
        return []
    return [
        f"The log-rank test, which needs no model, finds {'a' if test.rejects else 'no'} difference ({test.words()})."
    ]


def warnings(comparison: Comparison) -> list[str]:
    best = comparison.models[0]
    sentences = [
        f"{name}, {result.fit.name}: {text}"
        for name, result in best.each.items()
        for text in (fit_warnings(result.fit) if result.fit.status == "ok" else [result.fit.message])
    ]
    return (
        sentences
        if len(sentences) <= 8
        else [*sentences[:7], f"{len(sentences) - 7} more warnings concern single groups."]
    )

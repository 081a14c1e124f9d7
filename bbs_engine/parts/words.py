"""A screened fleet, in sentences."""

import math
from collections import Counter

from ..inference.confidence import DEFAULT_BOUNDS
from ..inference.requirement import OUTCOME_WORDS
from ..wording import counted, grouped, listed, number, percent, with_unit
from .alarms import FALSE_SHARE
from .screen import Part, Screen

LEADERS = 5
_FEW_FAILURES = 5
_TRENDS = {"wear_out": "wear-out", "early_failures": "early failures"}


def _amount(value: float) -> str:
    return grouped(value, 2 if value < 100 else 3)


def ranking_words(screen: Screen) -> list[str]:
    parts, period = screen.parts, f"In the next {with_unit(screen.horizon, screen.unit, 6)}"
    total = sum(part.burden for part in parts)
    if not any(part.running for part in parts):
        return [f"No unit is still running, so the {counted(len(parts), 'part')} are ranked by their failures so far."]
    if not total > 0:
        return [f"These data give no forecast, so the {counted(len(parts), 'part')} are ranked by failures so far."]
    leaders = [part for part in parts[: max(min(LEADERS, len(parts) // 2), 1)] if part.burden > 0]
    first, share = parts[0], percent(min(sum(part.burden for part in leaders) / total, 1.0))
    what = "cost" if screen.has_costs else "failures"
    names = f"{listed(part.name for part in leaders)} {'is' if len(leaders) == 1 else 'are'}"
    count = first.coming_failures
    between = _count_bounds(count.lower, count.upper)
    cost = f", at a cost of {_amount(first.cost.value)}" if screen.has_costs else ""
    return [
        f"{period}, {names} expected to {'cost' if screen.has_costs else 'fail'} most: "
        f"{share} of the {what} of all {counted(len(parts), 'part')}.",
        f"{first.name} is expected to have {_amount(count.value)} failures{between}{cost}. "
        f"All parts together come to {'a cost of ' * screen.has_costs}{_amount(total)}."
        f"{_order_words(screen, leaders)}",
    ]


def _count_bounds(lower: float, upper: float) -> str:
    if math.isnan(lower) or math.isnan(upper):
        return f" (at most {upper:,.0f})" if math.isnan(lower) else f" (at least {lower:,.0f})"
    return f" ({lower:,.0f} to {upper:,.0f})"


def _order_words(screen: Screen, leaders: list[Part]) -> str:
    def most(part: Part) -> float:
        return (part.cost if screen.has_costs else part.coming_failures).upper

    rivals = sum(most(part) > leaders[-1].burden for part in screen.parts[len(leaders) :])
    rivalry = f" The order is not certain: {counted(rivals, 'other part')} could exceed {leaders[-1].name}'s figure."
    return rivalry if rivals else ""


def alarm_words(screen: Screen) -> str:
    trends = Counter(part.ageing for part in screen.parts)
    counts = {word: trends[trend] for trend, word in _TRENDS.items()}  # type: ignore[index]
    two = sum(part.peaks == "two" for part in screen.parts)
    flagged = [f"{word} in {counted(count, 'part')}" for word, count in counts.items() if count]
    ageing = (
        f"The data establish {listed(flagged)}; on average at most {FALSE_SHARE:.0%} of such alarms are false."
        if flagged
        else "Allowing for the number of parts, neither wear-out nor early failures are established for any."
    )
    if not screen.seeks_peaks:
        return f"{ageing} Two peaks were not looked for."
    return f"{ageing} Two peaks are established in {counted(two, 'part') if two else 'none'}."


def is_met_only_beyond_data(screen: Screen, part: Part) -> bool:
    requirement = screen.settings.requirement
    return bool(requirement and part.requirement == "shown" and requirement.life > part.lives.span[1])


def outcome_words(screen: Screen, part: Part) -> str:
    if part.requirement is None:
        return ""
    return "met only beyond the data" if is_met_only_beyond_data(screen, part) else OUTCOME_WORDS[part.requirement]


def requirement_words(screen: Screen) -> str:
    if (requirement := screen.settings.requirement) is None:
        return ""
    counts = Counter(part.requirement for part in screen.parts)
    beyond = sum(is_met_only_beyond_data(screen, part) for part in screen.parts)
    condition = (
        f" For {beyond:,} of those that meet it, that holds only if the curve holds beyond the part's oldest unit."
    )
    return (
        f"The requirement ({requirement.words(screen.unit)}) is not met by {counted(counts['ruled_out'], 'part')}, "
        f"not demonstrated for {counts['not_shown']:,} and, if their fitted models are right, met by "
        f"{counts['shown']:,}.{condition * bool(beyond)}"
    )


def borrowing_words(screen: Screen) -> str:
    count, shape = sum(part.fit is None for part in screen.parts), screen.borrowed_shape
    if not count or shape is None:
        return ""
    source = (
        f"the held Weibull shape of {number(shape.value)}"
        if math.isnan(shape.lower)
        else f"the fleet's Weibull shape, {shape.words()},"
    )
    verb = "borrows" if count == 1 else "borrow"
    return f"{counted(count, 'part')} with too few failures for a fit {verb} {source} for B10 and the forecast."


def lacks_shape(screen: Screen) -> bool:
    return screen.borrowed_shape is None and any(part.fit is None for part in screen.parts)


def warnings(screen: Screen) -> list[str]:
    settings, leaders = screen.settings, [part for part in screen.parts[:LEADERS] if part.burden > 0]
    thin = [part.name for part in leaders if part.lives.failed_units < _FEW_FAILURES]
    far = [part.name for part in leaders if screen.horizon > part.lives.span[1]]
    unpriced = sum(not part.has_own_price for part in screen.parts) * screen.has_costs
    held = {(model, key) for model, values in settings.fixed.items() for key in values} - {("weibull", "shape")}
    is_overruled = settings.method != "mle" or settings.confidence.method not in (DEFAULT_BOUNDS, "lr")
    sentences = {
        f"The rank of {listed(thin)} rests on fewer than {_FEW_FAILURES} failures.": thin,
        f"For {listed(far)} the period is longer than any unit has run, so the forecast rests on the curve alone.": far,
        f"No cost is given for {counted(unpriced, 'part')}, so the median of the other parts' costs is used.": unpriced,
        "Screening always fits by maximum likelihood, chooses each part's model itself, and gives likelihood-ratio "
        "bounds. Open a part to use the other settings on it.": is_overruled or held or settings.adopted,
    }
    return [sentence for sentence, applies in sentences.items() if applies]


def finding_words(part: Part) -> str:
    return ", ".join(filter(None, [_TRENDS.get(part.ageing, ""), "two peaks" * (part.peaks == "two")])).capitalize()


def basis_words(screen: Screen, part: Part) -> str:
    """What its B10 and its forecast rest on."""
    if part.fit is None:
        return "Borrowed shape" if screen.borrowed_shape else "No model"
    if part.peaks == "two" and part.fit.model == "weibull":
        return "Weibull, in doubt"
    return "Few failures" if part.lives.failed_units < _FEW_FAILURES else part.fit.name

"""An analysis of degradation, in sentences."""

import math

import numpy as np

from ..errors import InputError
from ..inference.quantities import B10, KINDS
from ..regression import words as stress_words
from ..verdict import clause_about, first_quantities
from ..wording import counted, grouped, listed, number, opening, p_words, percent, quoted, unit_suffix, with_unit
from .analysis import Degradation
from .checks import bend_of_items
from .paths import PATHS, Courses

_FAR = 3.0


def answer_words(result: Degradation) -> str:
    if result.analysis and not result.analysis.model:
        return result.analysis.choice.words
    quantities, where = first_quantities(result.settings), result.where
    clauses = listed(
        clause_about(quantity, estimate, result.unit, is_first=not (place or where))
        for place, (quantity, estimate) in enumerate(zip(quantities, result.answer(quantities), strict=True))
    )
    return f"{opening(where)}{clauses}, with {result.settings.confidence.words}."


def model_words(result: Degradation, measure: str) -> str:
    courses = result.courses
    threshold, path = number(courses.threshold, 8), courses.path.name.lower()
    how = {
        "mixed": f"Each item follows its own {path} path, read with noise (the mixed model).",
        "pseudo": f"Each item's own {path} path gives it a pseudo-failure time.",
        "wiener": f"All items drift at one rate on the {path} path, as a Wiener process.",
        "gamma": f"All items wear at one rate on the {path} path, as a gamma process.",
        "destructive": f"Each reading is of another specimen, and they scatter about one {path} path.",
    }[result.approach]
    return f"An item fails when {measure} {'rises' if courses.direction > 0 else 'falls'} to {threshold}. {how}"


def _reach(result: Degradation) -> tuple[str, float]:
    """The first life that was asked for, and how many times the oldest age of any reading it is."""
    quantity = next((q for q in first_quantities(result.settings) if KINDS[q.kind].is_lifetime), B10)
    life = result.answer([quantity])[0].value
    return quantity.label(), life / result.oldest_age if result.oldest_age else math.nan


def reach_words(result: Degradation) -> str:
    courses, (label, ratio) = result.courses, _reach(result)
    crossed, items = int(courses.have_crossed.sum()), courses.readings.items
    seen = f"{crossed or 'None'} of the {counted(items, 'item')} reached the threshold."
    if not result.oldest_age:
        return seen
    age = (
        f"{grouped(result.oldest_age, 3)}{unit_suffix(result.unit)} in use"
        if result.design
        else with_unit(result.oldest_age, result.unit, 6)
    )
    test = f"The longest test {'amounts to' if result.design else 'lasted'} {age}"
    if 1 < ratio < math.inf:
        name = label if label.startswith("B") else label.lower()
        test = f"This extrapolates in time. {test}, and {name} is {grouped(ratio, 2 + (ratio < 1.1))} times that"
    elif ratio <= 1:
        test += f", which covers the {label}"
    mildest = float(np.nanmin(result.speeds))
    stress = f" It extrapolates in stress: the mildest level ages {grouped(mildest, 2)} times as fast as use." * (
        mildest > 1.05
    )
    return f"{test}. {seen}{stress}"


def bs_words(result: Degradation) -> str:
    if (law := result.as_bs) is None:
        return ""
    return (
        f"The process implies a Birnbaum-Saunders law with α = {number(law.alpha)} and "
        f"β = {with_unit(law.beta, result.unit)}, which is its approximation. The answers are from the exact law."
    )


def check_words(result: Degradation) -> list[str]:
    """The checks that passed, or could not be made."""
    subjects = {"the path": result.path_check}
    subjects |= {"one rate for all items": result.rate_check} if result.as_bs else {}
    subjects |= {"the relation": result.relation_check} if result.design and result.fit else {}
    return [
        f"Nothing speaks against {subject} ({p_words(check.p_value)})."
        if check
        else f"These data cannot check {subject}."
        for subject, check in subjects.items()
        if not (check and check.rejects)
    ]


def better_paths(result: Degradation) -> list[str]:
    """The other paths that the items' readings do not contradict."""
    courses, passing = result.courses, []
    start = None if courses.origin is None else float(courses.path.values(np.array(courses.origin)))
    for key, path in PATHS.items():
        try:
            check = bend_of_items(Courses.of(courses.readings, key, courses.threshold, start))
        except InputError:
            continue
        passing += (
            [key]
            if check and not check.rejects and path is not courses.path and not (path.logs_time and result.as_bs)
            else []
        )
    return passing


def path_warning(result: Degradation) -> str:
    if not ((check := result.path_check) and check.rejects):
        return ""
    return (
        f"The residuals bend ({p_words(check.p_value)}), so the {result.courses.path.name.lower()} path looks wrong, "
        "and the life may be wrong by more than its bounds."
    )


def rate_warning(result: Degradation) -> str:
    if not ((check := result.rate_check) and check.rejects):
        return ""
    return (
        f"The items degrade at different rates ({p_words(check.p_value)}), which a process does not allow for. It "
        "then understates early failures. The mixed model does allow for it."
    )


def warnings(result: Degradation) -> list[str]:
    """Those that have no way out in one step."""
    sentences, ratio = [], _reach(result)[1]
    if (check := result.relation_check) and check.rejects:
        sentences.append(
            f"The relation does not fit the levels ({p_words(check.p_value)}), so the extrapolation is unsafe."
        )
    if _FAR < ratio < math.inf:
        sentences.append(
            "The answer lies far beyond the readings. No bound allows for a path that changes its shape later."
        )
    if result.fit and result.life and (at_once := float(result.life.cdf(1e-9 * result.oldest_age))) > 0.01:
        sentences.append(
            f"By this fit {percent(at_once)} of the items are beyond the threshold from the start. Check it."
        )
    if result.fit and result.life and (never := float(result.life.sf(math.inf))) > 0.01:
        sentences.append(f"By this fit {percent(never)} of the items never reach the threshold.")
    if (
        result.as_bs
        and result.courses.origin is None
        and (first := result.courses.readings.times[result.courses.readings.is_first]).any()
    ):
        sentences.append(
            f"Life is counted from the first readings, which are as late as {with_unit(first.max(), result.unit)}. "
            "Give the value at time 0 to count it from new."
        )
    if result.test:
        sentences += stress_words.warnings(result.test)
    elif result.design:
        sentences += filter(None, (stress_words.effect_warning(s, result.slopes) for s in result.design.stresses))
    return [*sentences, *(_pseudo_warnings(result) if result.analysis else ())]


def _pseudo_warnings(result: Degradation) -> list[str]:
    courses = result.courses
    sentences = ["Pseudo-failure times take noise for spread between items, which makes early lives look too short."]
    if len(idle := np.flatnonzero(~(courses.pseudo_times < np.inf) & ~courses.have_crossed)):
        names = quoted(courses.readings.names[item] for item in idle)
        sentences.append(f"No line leads to the threshold for {names}. Each is suspended at its last reading.")
    return sentences


def edge_words(result: Degradation) -> str:
    if not (result.fit and result.fit.model.is_degenerate(result.fit.point)):
        return ""
    return "The best fit has a spread of 0 or a correlation of ±1, as is common. The bounds on life allow for others."

"""A history of repairs, in sentences."""

import math

import numpy as np

from ..inference.quantities import Estimate
from ..wording import DOWN, UP, counted, grouped, listed, p_words, unit_suffix
from .analysis import LastPeriod, Overhaul, RepairAnalysis
from .forecast import Outlook
from .groups import RepairGroups
from .mcf import unwatched_ages

_BURSTY, _MOST_NAMED, _MOST_COMPARED = 1.5, 5, 4


def _time(value: float, unit: str) -> str:
    return f"{value:,.6g}{unit_suffix(unit)}" if 1e-4 < value < 1e6 else grouped(value, 4) + unit_suffix(unit)


def trend_words(analysis: RepairAnalysis) -> str:
    trend, subject = analysis.trend, "The system is" if analysis.histories.systems == 1 else "The systems are"
    if not analysis.histories.repairs:
        return "No system has had a repair."
    if trend.gap_order and trend.direction in ("worsening", "improving"):
        how = (
            "worse: the times between repairs shorten"
            if trend.direction == "worsening"
            else "better: the times between repairs lengthen"
        )
        return f"{subject} getting {how} ({p_words(trend.gap_order.p_value)})."
    if trend.robust and trend.direction == "rate_changes":
        return (
            f"The fleet's rate of repairs {'rises' if trend.robust.statistic > 0 else 'falls'} with age, but it is not "
            f"established that a system gets {'worse' if trend.robust.statistic > 0 else 'better'}: new parts that are "
            "simply renewed would show this too."
        )
    untested = ": the gaps between repairs are too few, or too alike, to test" * (trend.gap_order is None)
    return f"Neither worsening nor improvement is established{untested}."


def classical_words(analysis: RepairAnalysis) -> str:
    """Other programs decide by Laplace's test, so a difference from it is explained."""
    trend = analysis.trend
    if trend.direction != "unclear" or not (trend.laplace and trend.laplace.rejects):
        return ""
    return (
        f"Laplace's test finds a trend ({p_words(trend.laplace.p_value)}), but it also does so in many fleets that "
        "have none, since it assumes that repairs come purely at random."
    )


def mtbf_words(analysis: RepairAnalysis) -> str:
    histories, mtbf, confidence, unit = analysis.histories, analysis.mtbf, analysis.confidence, analysis.unit
    if not histories.repairs:
        return (
            f"If the rate is constant, the MTBF is {mtbf.words(unit)}, with {confidence.percent} one-sided confidence."
        )
    if analysis.recommended is None:
        return f"No model could be fitted, so there is no MTBF. {next(iter(analysis.fits.values())).message}"
    whose = " of an average system" * (analysis.recommended == "frailty")
    age = _time(float(histories.ends.max()), unit)
    return f"The MTBF{whose} now, at the age of {age}, is {mtbf.words(unit)}, with {confidence.percent} confidence."


def model_words(analysis: RepairAnalysis) -> str:
    if (model := analysis.recommended) is None:
        return ""
    fit, others = analysis.fits[model], [analysis.fits[other].name for other in analysis.plausible[1:]]
    why = "the only one fitted" if len(analysis.scores) == 1 else "the simplest of those that fit best"
    sentence = f"The model is {fit.name}, {why}" + f"; the bounds also cover {listed(others)}" * bool(others) + "."
    if model == "power_law" and analysis.trend.direction == "improving":
        shape = fit.parameters["shape"][0]
        sentence += f" The growth rate is {Estimate(1 - shape.value, 1 - shape.upper, 1 - shape.lower).words()}."
    if model.startswith("kijima"):
        sentence += f" A repair leaves {fit.parameters['q'][0].as_share()} of the ageing."
    return sentence


def bad_actor_words(analysis: RepairAnalysis) -> str:
    if (unlikeness := analysis.unlikeness) is None:
        return ""
    if not unlikeness.systems_differ.rejects:
        return "It is not established that the systems differ, so none is named as a bad actor."
    if not unlikeness.is_established:
        return "Some systems have more repairs than chance explains, but bursts could do that, so none is named."
    if not (names := analysis.bad_actors):
        return "The systems differ, but no single one is surely worse than the fleet."
    worst = analysis.multipliers[names[0]][0].words()
    more = [f"{len(names) - _MOST_NAMED:,} more"] * (len(names) > _MOST_NAMED)
    who = (
        f"The bad actors are {listed([*names[:_MOST_NAMED], *more])}; {names[0]}"
        if len(names) > 1
        else f"The bad actor is {names[0]}, which"
    )
    return f"The systems differ. {who} has {worst} times the fleet's rate."


def group_words(groups: RepairGroups, analysis: RepairAnalysis) -> list[str]:
    sentences, base = [], groups.baseline
    for name in sorted(groups.tests, key=lambda name: not groups.direction(name))[:_MOST_COMPARED]:
        if (test := groups.tests[name]) is None:
            sentences.append(f"{name} cannot be tested against {base}: each needs two systems, and ages in common.")
            continue
        age = groups.shared_age(name)
        ours, theirs = (
            groups.each[each].at(np.array([age]), analysis.confidence)[0].estimate.value for each in (name, base)
        )
        finding = {1: f"{name} needs more repairs than {base}", -1: f"{name} needs fewer repairs than {base}"}.get(
            groups.direction(name), f"No difference is established between {name} and {base}"
        )
        p_value = p_words(min(test[0].p_value * len(groups.tests), 1.0))
        sentences.append(
            f"{finding} ({p_value}): {grouped(ours, 2)} against {grouped(theirs, 2)} a system "
            f"by {_time(age, analysis.unit)}."
        )
    return [
        *sentences,
        *[f"The table has the other {len(groups.tests) - _MOST_COMPARED}."] * (len(groups.tests) > _MOST_COMPARED),
    ]


def _count(outlook: Outlook) -> str:
    bounds = (
        f"{outlook.lower:,.0f} to {outlook.upper:,.0f}"
        if math.isfinite(outlook.upper)
        else f"at least {outlook.lower:,.0f}"
    )
    return f"{grouped(outlook.expected, 2 if outlook.expected < 100 else 3)} repairs ({bounds})"


def forecast_words(analysis: RepairAnalysis, horizon: float, cost: Outlook | None, until: str = "") -> str:
    running, outlook = int((~analysis.histories.is_retired).sum()), analysis.forecast(horizon)
    if not running:
        return "Every system is retired, so there is nothing to forecast."
    whom = "the system" if analysis.histories.systems == 1 else f"the {counted(running, 'running system')}"
    who, date = "each" if running > 1 else "it", f", to {until}" * bool(until)
    opening = f"If {who} runs a further {_time(horizon, analysis.unit)}{date}, {whom}"
    if not analysis.histories.repairs:
        return f"{opening} should need at most {counted(int(outlook.upper), 'repair')}, if the rate is constant."
    if math.isnan(outlook.expected):
        return f"There is no forecast for a further {_time(horizon, analysis.unit)}." if analysis.recommended else ""
    upper = f" to {grouped(cost.upper, 3, UP)}" if cost and math.isfinite(cost.upper) else " or more"
    costing = f", costing {grouped(cost.expected, 3)} ({grouped(cost.lower, 3, DOWN)}{upper})" if cost else ""
    return f"{opening} will need about {_count(outlook)}{costing}."


def last_period_words(check: LastPeriod, unit: str) -> str:
    outcome = "within" if check.holds else "outside"
    return (
        f"As a check, a forecast made {_time(check.span, unit)} earlier would have been {_count(check.outlook)}, "
        f"and {check.observed:,} came, which is {outcome} its interval."
    )


def overhaul_words(overhaul: Overhaul, analysis: RepairAnalysis) -> str:
    if overhaul.advice == "never":
        return "An overhaul never pays on these data, since the fitted rate of repairs does not rise with age."
    if math.isnan(overhaul.age.value):
        return "The power law cannot be fitted, so there is no best age for an overhaul."
    age = overhaul.age.words(analysis.unit)
    if overhaul.advice == "not_established":
        return f"It is not established that an overhaul pays. If it does, it is best at an age of {age}."
    return f"By the power law, an overhaul is best at an age of {age}."


def overhaul_warnings(overhaul: Overhaul, analysis: RepairAnalysis) -> list[str]:
    if math.isnan(overhaul.age.value):
        return []
    oldest = float(analysis.histories.ends.max())
    is_far = overhaul.age.value > oldest
    is_doubted = not {"power_law", "frailty"} & set(analysis.plausible) and "power_law" in analysis.fits
    warnings = {
        "Worsening is not established, so an overhaul may gain nothing.": overhaul.advice == "not_established",
        f"The age for an overhaul lies beyond the data, which end at {_time(oldest, analysis.unit)}.": is_far,
        "The age for an overhaul rests on the power law, and other models fit these data better.": is_doubted,
    }
    return [text for text, applies in warnings.items() if applies]


def open_end_words(analysis: RepairAnalysis) -> str:
    histories = analysis.histories
    if not (count := int((~histories.has_end).sum())):
        return ""
    whose = (
        "The record has" if histories.systems == 1 else f"{counted(count, 'system')} {'has' if count == 1 else 'have'}"
    )
    return (
        f"{whose} no stated end of observation, and {'stops' if count == 1 else 'each stops'} at its last row. If the "
        "watch really went on, the MTBF is too short and the mean cumulative function too high."
    )


def warnings(analysis: RepairAnalysis, horizon: float) -> list[str]:
    histories, unit, test, sentences = analysis.histories, analysis.unit, analysis.power_law_test, []
    if gap := unwatched_ages(histories):
        sentences.append(
            f"No system was watched from age {gap[0]:,.6g} to {_time(gap[1], unit)}, so the mean cumulative function "
            "lacks the repairs of those ages."
        )
    if analysis.recommended == "power_law" and test and test.rejects:
        sentences.append(
            f"The power law does not fit these data (Cramér-von Mises {p_words(test.p_value)}), so the MTBF and the "
            "forecast may be wrong by more than their bounds."
        )
    if analysis.burstiness > _BURSTY and histories.repairs >= 15 and not str(analysis.recommended).startswith("kijima"):
        sentences.append(
            f"Repairs come in bursts: their gaps vary {analysis.burstiness:.1f} times as much as chance gives. That "
            "can make a sound system look bad, and the bounds on the MTBF do not allow for it."
        )
    if analysis.recommended and horizon > histories.ends.max() and not histories.is_retired.all():
        sentences.append("The coming period is longer than any record, so the forecast rests on the model alone.")
    return sentences

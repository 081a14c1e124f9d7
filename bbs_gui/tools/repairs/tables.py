"""The tables of an analysis of repairs."""

import math

from bbs_engine import Estimate
from bbs_engine.repairs.analysis import RepairAnalysis
from bbs_engine.repairs.forecast import Outlook
from bbs_engine.repairs.groups import RepairGroups
from bbs_engine.repairs.mcf import differences
from bbs_engine.repairs.trend import unbiased_shape
from bbs_engine.wording import number, titled

from ...findings.findings import Tabulation
from ...findings.grid import Entry, Grid, Number, bound, bound_headers, whole, with_bounds
from .subject import Subject

_MOST_REPORTED = 60


def tables_of(subject: Subject) -> list[Tabulation]:
    analysis, groups = subject.analysis, subject.groups
    is_short = analysis.histories.systems <= _MOST_REPORTED
    return [
        Tabulation("models", "Models", lambda: [_models(analysis)]),
        Tabulation("trend", "Tests", lambda: [_tests(analysis)]),
        Tabulation("mcf", "By age", lambda: [_by_age(subject)]),
        *([Tabulation("groups", "Groups", lambda: [_groups(subject, groups)])] if groups else []),
        Tabulation("forecast", "Forecast", lambda: [_forecast(subject)]),
        Tabulation("systems", "Systems", lambda: [_systems(analysis)], in_report=is_short),
        Tabulation("parameters", "Parameters", lambda: [_parameters(analysis)]),
    ]


def _models(analysis: RepairAnalysis) -> Grid:
    def standing(model: str) -> str:
        if model not in analysis.scores:
            return analysis.fits[model].message
        return "Recommended" if model == analysis.recommended else "In the bounds" * (model in analysis.plausible)

    rows: list[list[Entry]] = [
        [
            fit.name,
            *with_bounds(fit.mtbf),
            Number(fit.loglik, decimals=2),
            Number(analysis.scores.get(model, math.nan), decimals=2),
            standing(model),
        ]
        for model, fit in sorted(analysis.fits.items(), key=lambda pair: analysis.scores.get(pair[0], math.inf))
    ]
    headers = [
        "Model",
        titled("MTBF now", analysis.unit),
        *bound_headers(analysis.confidence),
        "Log-lik",
        "Score",
        "Standing",
    ]
    note = "Under imperfect repair, the MTBF is the mean time from a repair to the next, at the greatest age."
    return Grid("Models", headers, rows, note if any(model.startswith("kijima") for model in analysis.scores) else "")


def _tests(analysis: RepairAnalysis) -> Grid:
    trend, unlike = analysis.trend, analysis.unlikeness
    tests = [
        ("Trend: order of the gaps", trend.gap_order, "Decides. Above 0 is worsening"),
        ("Trend: robust", trend.robust, "Finds any change of the fleet's rate, even that of plain renewal"),
        ("Trend: Laplace", trend.laplace, "Classical; misleads unless repairs come purely at random"),
        ("Trend: MIL-HDBK-189", trend.mil_hdbk_189, "Likewise. A χ² below its degrees of freedom is worsening"),
        ("The power law fits", analysis.power_law_test, "Cramér-von Mises; a small p says that it does not"),
        ("Systems differ", unlike and unlike.systems_differ, "Bursts of repairs can imitate this"),
        ("Systems differ, allowing for bursts", unlike and unlike.allowing_for_bursts, "Both must reject"),
    ]
    rows: list[list[Entry]] = [
        [name, Number(test.statistic, 4), whole(test.df or math.nan), Number(test.p_value, 3), meaning]
        for name, test, meaning in tests
        if test
    ]
    return Grid(
        "Tests",
        ["Test", "Statistic", "df", "p", "Meaning"],
        rows,
        "" if rows else "There are too few repairs for any test.",
    )


def _by_age(subject: Subject) -> Grid:
    analysis, ages = subject.analysis, subject.ages
    curves = {"Repairs a system": analysis.mcf, **({"Cost a system": analysis.cost_mcf} if analysis.cost_mcf else {})}
    readings = [curve.at(ages, analysis.confidence) for curve in curves.values()]
    rows: list[list[Entry]] = [
        [
            Number(age, 8),
            whole(each[0].at_risk),
            *(entry for reading in each for entry in with_bounds(reading.estimate)),
        ]
        for age, *each in zip(ages.tolist(), *readings, strict=True)
    ]
    headers = [
        titled("Age", analysis.unit),
        "Watched",
        *(h for name in curves for h in (name, *bound_headers(analysis.confidence))),
    ]
    return Grid(
        "Mean cumulative function", headers, rows, "It needs no model, and ends with the oldest record."
    ).without_empty_columns()


def _groups(subject: Subject, groups: RepairGroups) -> Grid:
    confidence, ages, rows = subject.analysis.confidence, subject.ages, list[list[Entry]]()
    for name, mcf in groups.each.items():
        gaps, test = differences(mcf, groups.each[groups.baseline], ages, confidence), groups.tests.get(name)
        for age, reading, gap in zip(ages.tolist(), mcf.at(ages, confidence), gaps, strict=True):
            more = with_bounds(gap.estimate if name != groups.baseline else Estimate())
            p_value = Number(test[0].p_value if test else math.nan, 3)
            rows += [
                [name, Number(age, 8), whole(reading.at_risk), *with_bounds(reading.estimate), *more, p_value]
            ] * bool(reading.at_risk)
    headers = [
        groups.column,
        "Age",
        "Watched",
        "Repairs a system",
        "Lower",
        "Upper",
        f"More than {groups.baseline}",
        "Lower",
        "Upper",
        "p",
    ]
    note = "p is for one group's whole curve against the baseline's. Curves that cross can cancel in it."
    return Grid("Groups", headers, rows, note)


def _forecast(subject: Subject) -> Grid:
    analysis = subject.analysis

    def counts(outlook: Outlook | None, digits: int = 12) -> list[Entry]:
        outlook = outlook or Outlook()
        return [Number(outlook.expected, 4), bound(outlook.lower, digits), bound(outlook.upper, digits)]

    rows: list[list[Entry]] = []
    for horizon in subject.horizons:
        rows.append(
            [Number(horizon, 8), "To sign", *counts(analysis.forecast(horizon)), *counts(subject.cost(horizon), 4)]
        )
        rows += [
            [Number(horizon, 8), analysis.fits[model].name, *counts(analysis.outlook_of(model, horizon)), *counts(None)]
            for model in analysis.plausible
        ]
    ends = bound_headers(analysis.confidence)
    headers = [titled("A further", analysis.unit), "Model", "Repairs", *ends, "Cost", *ends]
    return Grid(
        "Forecast", headers, rows, "The bounds are prediction intervals, for the count that will happen."
    ).without_empty_columns()


def _systems(analysis: RepairAnalysis) -> Grid:
    histories, bad = analysis.histories, set(analysis.bad_actors)
    costs = histories.repairs_of_each * math.nan if histories.costs is None else histories.by_system(histories.costs)
    rates = [analysis.multipliers[name][0] if analysis.systems_differ else Estimate() for name in histories.names]
    rows: list[list[Entry]] = []
    for i in sorted(range(histories.systems), key=lambda i: -rates[i].value if analysis.systems_differ else i):
        name = histories.names[i]
        remarks = {
            "Bad actor": name in bad,
            "Retired": histories.is_retired[i],
            "No stated end": not histories.has_end[i],
        }
        figures = (
            Number(histories.starts[i]),
            Number(histories.ends[i]),
            whole(histories.repairs_of_each[i]),
            Number(costs[i]),
        )
        rows.append(
            [name, *figures, *with_bounds(rates[i]), "; ".join(text for text, holds in remarks.items() if holds)]
        )
    headers = [
        "System",
        "From age",
        "To age",
        "Repairs",
        "Cost",
        "Times the fleet's rate",
        *bound_headers(analysis.confidence),
        "Note",
    ]
    return Grid("Systems", headers, rows).without_empty_columns()


def _parameters(analysis: RepairAnalysis) -> Grid:
    rows: list[list[Entry]] = [
        [fit.name, fit.process.parameters[key], *with_bounds(estimate), Number(error, 4)]
        for fit in analysis.fits.values()
        if fit.status == "ok"
        for key, (estimate, error) in fit.parameters.items()
    ]
    note = ""
    if "power_law" in analysis.scores:
        shape, unbiased = analysis.power_law.parameters["shape"][0].value, unbiased_shape(analysis.histories)
        note = f"The power law's growth rate, 1 − β, is {number(1 - shape, 3)}."
        note += f" Its unbiased shape is {number(unbiased)}." * math.isfinite(unbiased)
    return Grid(
        "Parameters", ["Model", "Parameter", "Estimate", *bound_headers(analysis.confidence), "Std error"], rows, note
    )

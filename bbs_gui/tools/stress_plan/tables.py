"""The plans, their levels, what wrong planning values would do, and the sheet to fill in."""

import math
from collections.abc import Mapping

from bbs_engine.planning.plans import PLAN_NAMES, StressPlans
from bbs_engine.planning.trial import Trial
from bbs_engine.planning.words import simulated_precision
from bbs_engine.wording import titled

from ...findings.findings import Tabulation
from ...findings.grid import Entry, Grid, Number, whole


def tables_of(result: StressPlans, trials: Mapping[str, Trial], unit: str) -> list[Tabulation]:
    return [
        Tabulation("levels", "Levels", lambda: [_levels(result)]),
        Tabulation("plans", "Precision", lambda: [_plans(result, trials)]),
        Tabulation("other_values", "If the values are wrong", lambda: [_other_values(result)]),
        Tabulation("test-sheet", "Sheet to fill in", lambda: [_sheet(result, unit)], in_report=False),
    ]


def _levels(result: StressPlans) -> Grid:
    rows: list[list[Entry]] = [
        [
            PLAN_NAMES[key],
            Number(level.stress, 4),
            whole(level.units),
            Number(100 * level.probability, 3),
            Number(level.expected_failures, decimals=1),
            Number(100 * level.chance_of_no_failure, decimals=1),
        ]
        for key in sorted(result.plans, key=lambda key: key != result.chosen)
        for level in result.plans[key].levels
    ]
    headers = ["Plan", result.values.stress.title, "Units", "Fail (%)", "Expected failures", "Chance of none (%)"]
    return Grid("Levels", headers, rows)


def _plans(result: StressPlans, trials: Mapping[str, Trial]) -> Grid:
    rows: list[list[Entry]] = []
    for key, plan in result.plans.items():
        trial = trials.get(key, Trial(0, math.nan, math.nan))
        figures = (
            plan.precision,
            simulated_precision(result, trial),
            plan.se_log,
            trial.sd_log,
            100 * trial.no_estimate,
        )
        rows.append([PLAN_NAMES[key], whole(plan.units), *(Number(figure, 3) for figure in figures)])
    headers = ["Plan", "Units", "Factor", "Simulated factor", "Error of log life", "Simulated error", "No estimate (%)"]
    note = f"The {result.confidence.percent} bounds will be near the estimate divided and multiplied by the factor."
    return Grid("Precision", headers, rows, note).without_empty_columns()


def _other_values(result: StressPlans) -> Grid:
    key = result.chosen
    rows: list[list[Entry]] = [
        [words, Number(plan.precision, 3), *(Number(level.expected_failures, decimals=1) for level in plan.levels)]
        for words, plan in [("As planned", result.plans[key]), *result.under_other_values(key)]
    ]
    headers = ["If in truth", "Factor", *(f"Failures at {level.stress:.4g}" for level in result.plans[key].levels)]
    note = f"{PLAN_NAMES[key]}. Another slope keeps life at the highest stress, and another shape keeps the median."
    return Grid("If the planning values are wrong", headers, rows, note)


def _sheet(result: StressPlans, unit: str) -> Grid:
    """Every unit starts as a survivor of the whole test. For one that fails, the user changes its time and status."""
    stresses = (
        float(f"{level.stress:.4g}") for level in result.plans[result.chosen].levels for _ in range(level.units)
    )
    rows: list[list[Entry]] = [
        [whole(number), Number(stress), Number(result.basis.test_time, 10), "Suspended"]
        for number, stress in enumerate(stresses, 1)
    ]
    return Grid("Test sheet", ["Unit ID", result.values.stress.title, titled("Time", unit), "Status"], rows)

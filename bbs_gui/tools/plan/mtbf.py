"""A test that demonstrates an MTBF, and the chance that a good product passes a test."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bbs_engine import InputError, plan_mtbf_test
from bbs_engine.decisions.demonstration import MtbfDemonstration
from bbs_engine.wording import UP, counted, grouped, percent

from ...findings.chart import Axis, Chart, Series, numbered_style
from ...findings.findings import Findings, Plot, Tabulation, answer_first
from ...findings.grid import Entry, Grid, Number, whole
from ...findings.scales import LOG
from .choices import Wishes

LIFE_RATIOS = (1, 1.5, 2, 3, 4, 5, 10)
_METHOD = "The test ends at a set total time, and the number of failures in it is Poisson."


def passing_chart(chance_of_passing: Callable[[float], float], ratio_title: str) -> Chart:
    ratios = np.geomspace(0.7, 20, 120)
    line = Series(
        "line", ratios, np.array([100 * chance_of_passing(ratio) for ratio in ratios]), numbered_style(0, 2.4)
    )
    return Chart("Chance of passing", Axis(ratio_title, 0.7, 20, LOG), Axis("Passes (%)", 0.0, 102.0), (line,))


def mtbf_plan(wishes: Wishes, mtbf: float) -> Findings:
    if (wishes.reliability, wishes.mission, wishes.test_time, wishes.shape) != (None,) * 4:
        raise InputError(
            "An MTBF is shown by a total time. Leave out the reliability, the mission, the test time and the shape."
        )
    test = plan_mtbf_test(mtbf, confidence=wishes.confidence, failures=wishes.failures)
    each = test.total_time / wishes.units if wishes.units else None
    allowed = f"at most {counted(test.failures, 'failure')}" if test.failures else "no failure"
    risk = percent(1 - test.chance_of_passing(2))
    sentences = [
        f"Test for a total of {grouped(test.total_time, 4, UP)}, summed over all units, with {allowed}, "
        f"to show an MTBF of {mtbf:,.10g} with {100 * test.confidence:.10g}% confidence.",
        f"On {counted(wishes.units, 'unit')} that is {grouped(each, 4, UP)} each, if any that fail are replaced."
        if each and wishes.units
        else "",
        f"A good product, with twice that MTBF, still fails this test with a chance of {risk}.",
        "This assumes a constant failure rate, so it says nothing of wear-out beyond the time that each unit runs.",
    ]
    return Findings(
        answer_first(sentences),
        plots=[Plot("plan", "Risk", lambda: [passing_chart(test.chance_of_passing, "True MTBF over required MTBF")])],
        tables=[Tabulation("failures", "Allowing failures", lambda: [_allowing_failures(test)])],
        methods=[_METHOD],
        json=lambda: {
            "solved_for": "total_time",
            "mtbf": mtbf,
            "total_time": test.total_time,
            "units": wishes.units,
            "test_time": each,
            "failures": test.failures,
            "confidence_reached": test.confidence,
            "chance_of_passing": {f"{ratio:g}": test.chance_of_passing(ratio) for ratio in LIFE_RATIOS},
        },
    )


def _allowing_failures(test: MtbfDemonstration) -> Grid:
    rows: list[list[Entry]] = [
        [
            whole(plan.failures),
            Number(plan.total_time),
            *(Number(100 - 100 * plan.chance_of_passing(r), decimals=1) for r in (2, 3)),
        ]
        for plan in (replace(test, failures=failures) for failures in sorted({*range(6), test.failures}))
    ]
    headers = ["Failures allowed", "Total time", "Twice the MTBF fails (%)", "Three times the MTBF fails (%)"]
    return Grid("Allowing failures", headers, rows)

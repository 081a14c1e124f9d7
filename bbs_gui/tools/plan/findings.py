"""A demonstration test, its alternatives, and its risks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bbs_engine.decisions.demonstration import Demonstration, plan_test
from bbs_engine.errors import MissingChoice, choose
from bbs_engine.wording import DOWN, UP, counted, grouped, percent

from ...findings.chart import Chart, Series, Style, numbered_style, padded
from ...findings.findings import Findings, Plot, Tabulation, answer_first, texts
from ...findings.grid import Entry, Grid, Number, whole
from ...toolkit.context import Context
from .choices import Wishes
from .mtbf import LIFE_RATIOS, mtbf_plan, passing_chart

_METHOD = "The plan is binomial. A test of another length than the mission is converted by the assumed Weibull shape."


def find(context: Context, wishes: Wishes) -> Iterator[Findings]:
    if wishes.mtbf is not None:
        yield mtbf_plan(wishes, wishes.mtbf)
        return
    if wishes.reliability is None and wishes.units is None:
        raise MissingChoice(
            "Enter the reliability or the MTBF to be shown, or the number of units that you have.",
            *map(choose, ("reliability", "mtbf", "units")),
        )
    test = plan_test(**{name: value for name, value in vars(wishes).items() if name != "mtbf"})
    solved = test.solved_for
    mission, has_shape = wishes.mission, wishes.shape is not None
    tables = [Tabulation("failures", "Allowing failures", lambda: [_allowing_failures(test, wishes)])]
    if has_shape:
        tables += [
            Tabulation("trade", "Units against time", lambda: [_trade(test, mission)]),
            Tabulation("shapes", "A wrong shape", lambda: [_wrong_shapes(test)]),
        ]
    tables.append(Tabulation("passing", "Chance of passing", lambda: [_passing(test, has_shape)]))
    yield Findings(
        answer_first(_sentences(test, solved, wishes)),
        texts("warning", [_shape_warning(test)]),
        [Plot("plan", "Trade and risk", lambda: _charts(test, mission, has_shape))],
        tables,
        [_METHOD],
        lambda: {
            "solved_for": solved,
            "units": test.units,
            "test_time": mission and mission * test.stretch,
            "failures": test.failures,
            "reliability": test.reliability,
            "confidence_reached": test.confidence_reached,
            "chance_of_passing": {f"{ratio:g}": test.chance_of_passing(ratio) for ratio in LIFE_RATIOS},
        },
    )


def _better(ratio: float, has_shape: bool) -> str:
    return f"{ratio:g} times the required life" if has_shape else f"1/{ratio:g} of the allowed failure rate"


def _sentences(test: Demonstration, solved: str, wishes: Wishes) -> list[str]:
    length = f" for {grouped(wishes.mission * test.stretch, 4, UP)} each" if wishes.mission else " for one mission each"
    allowed = f"at most {counted(test.failures, 'failure')}" if test.failures else "no failure"
    at = f" at {wishes.mission:,.10g}" if wishes.mission else ""
    level = percent(test.reliability, 3, DOWN) if solved == "reliability" else f"{100 * test.reliability:.10g}%"
    short = solved == "confidence" and test.confidence_reached < test.confidence
    return [
        f"Test {counted(test.units, 'unit')}{length}, with {allowed}, to show a reliability of "
        f"{level}{at} with {percent(test.confidence_reached, 3, DOWN)} confidence.",
        f"That falls short of the {100 * test.confidence:g}% asked for." if short else "",
        f"A product with {_better(2, wishes.shape is not None)} passes with a chance of "
        f"{percent(test.chance_of_passing(2))}.",
    ]


def _shape_warning(test: Demonstration) -> str:
    if abs(test.stretch - 1) < 1e-9:
        return ""
    worse = test.shape * (2 / 3 if test.stretch > 1 else 1.5)
    return (
        f"This rests on the assumed shape of {test.shape:g}. If it is really {worse:.3g}, passing shows only "
        f"{percent(test.shown_if_shape_is(worse), 3, DOWN)}."
    )


def _allowing_failures(test: Demonstration, wishes: Wishes) -> Grid:
    plans = [replace(test, failures=failures).with_least_units() for failures in range(6)]
    rows: list[list[Entry]] = [
        [whole(plan.failures), whole(plan.units), Number(100 * plan.chance_of_passing(2), decimals=1)] for plan in plans
    ]
    note = f"For the same test time. The last column is for a product with {_better(2, wishes.shape is not None)}."
    return Grid("Allowing failures", ["Failures allowed", "Units", "A good product passes (%)"], rows, note)


def _other_sizes(test: Demonstration, count: int) -> list[Demonstration]:
    sizes = np.unique(
        np.append(np.round(np.geomspace(max(test.units / 8, test.failures + 1), 4 * test.units, count)), test.units)
    )
    return [test.with_units(int(size)) for size in sizes]


def _trade(test: Demonstration, mission: float | None) -> Grid:
    rows: list[list[Entry]] = [
        [whole(plan.units), Number(plan.stretch * (mission or 1)), Number(plan.units * plan.stretch * (mission or 1))]
        for plan in _other_sizes(test, 9)
    ]
    return Grid(
        "Units against time",
        ["Units", "Test time" if mission else "Missions", "Total time on test"],
        rows,
        "Each shows the same.",
    )


def _wrong_shapes(test: Demonstration) -> Grid:
    rows: list[list[Entry]] = [
        [Number(test.shape * f, 3), Number(test.shown_if_shape_is(test.shape * f))]
        for f in (0.5, 0.75, 1, 1.25, 1.5, 2)
    ]
    return Grid("If the shape is another", ["True shape", "Reliability shown"], rows)


def _passing(test: Demonstration, has_shape: bool) -> Grid:
    rows: list[list[Entry]] = [
        [_better(ratio, has_shape), Number(100 * test.chance_of_passing(ratio), decimals=1)] for ratio in LIFE_RATIOS
    ]
    return Grid("Chance of passing", ["A product with", "Passes (%)"], rows)


def _charts(test: Demonstration, mission: float | None, has_shape: bool) -> list[Chart]:
    title = "True life over required life" if has_shape else "Allowed over true failure rate"
    charts = [passing_chart(test.chance_of_passing, title)]
    if has_shape:
        units, times = np.array([[plan.units, plan.stretch * (mission or 1)] for plan in _other_sizes(test, 60)]).T
        this = Series(
            "rings", np.array([float(test.units)]), np.array([test.stretch * (mission or 1)]), Style(), "This plan"
        )
        y = padded("Test time" if mission else "Missions", np.append(times, 0))
        charts.insert(
            0,
            Chart(
                "Units against time",
                padded("Units", units),
                y,
                (Series("line", units, times, numbered_style(0, 2.4)), this),
            ),
        )
    return charts

"""Whether what the program says of columns, groups and stresses is true, through the whole default analysis."""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial

import numpy as np

from bbs_engine import LifeData, Settings
from bbs_engine.comparison.groups import Groups, compare
from bbs_engine.comparison.screening import Suspect, explain
from bbs_engine.data.labels import Labels
from bbs_engine.distributions import parse_distribution
from bbs_engine.regression.accelerated import fit_stresses
from bbs_engine.regression.design import Design
from bbs_engine.regression.relations import Stress

from .common import generator, percentages, print_table
from .verdicts import B10, ONE_SIDED, WEIBULL, Case

SCREENED = (Case(WEIBULL, 20), Case(WEIBULL, 100, suspended=0.5), Case("bbs:0.5,1000,-2", 200, 2))
TESTS = ("all_equal", "equal_shapes", "equal_scales")
TEMPERATURE = Stress("temperature", "arrhenius", "C", use="40")
LEVELS, ENERGY = np.array([80.0, 100.0, 120.0]), 0.7


def _speaks_up(case: Case, seed: int, index: int) -> list[bool]:
    rng = generator(seed, "columns", case, index)
    factors = [
        Suspect(f"factor {count}", Labels("", tuple(map(str, range(count))), rng.permutation(case.size) % count), None)
        for count in (2, 3, 5)
    ]
    numbers = [Suspect(f"number {i}", None, rng.lognormal(size=case.size)) for i in range(3)]
    data = case.draw(seed, index)
    return [bool(explain(data, factors[:1])), bool(explain(data, [*factors, *numbers]))]


def screening(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [case.label, case.size, *percentages(pool, partial(_speaks_up, case, seed), 10 * samples)] for case in SCREENED
    )
    print_table(("Truth", "n", "Speaks up: one idle column", "Six idle columns"), rows)


def _groups_differ(case: Case, seed: int, index: int) -> list[float]:
    data = case.draw(seed, index)
    comparison = compare(Groups(data, Labels("group", ("A", "B"), np.arange(case.size) % 2)), Settings())
    if not comparison.plausible:
        return [np.nan] * 5
    tests = [*(comparison.plausible[0].tests[name] for name in TESTS), comparison.log_rank]
    ratio = comparison.ratios["B"]
    return [*(test.rejects if test else np.nan for test in tests), ratio.lower > 1 or ratio.upper < 1]


def groups(pool: Executor, samples: int, seed: int) -> None:
    cases = {Case(WEIBULL, 2 * size): 2 * samples for size in (5, 10, 30)} | {Case("bbs:0.5,1000,-2", 60, 2): samples}
    rows = (
        [case.label, case.size // 2, *percentages(pool, partial(_groups_differ, case, seed), count)]
        for case, count in cases.items()
    )
    print_table(("Truth", "Each group", "All equal", "Shapes", "Scales", "Log-rank", "The verdict differs"), rows)


def _accelerated(truth: str, size: int, suspended: float, seed: int, index: int) -> list[float]:
    """`truth` is the life in use. A censored test stops each level once the rest of its units are due to fail."""
    curve, temperatures = parse_distribution(truth), LEVELS[np.arange(size) % len(LEVELS)]
    scales = np.exp(ENERGY * (TEMPERATURE.transformed(temperatures) - TEMPERATURE.transformed(np.array(40.0))))
    lives, stop = curve.ppf(generator(seed, truth, size, suspended, index).random(size)), curve.isf(suspended)
    data = LifeData.from_times(scales * np.minimum(lives, stop), lives <= stop)
    design = Design.of(data, [TEMPERATURE], {"temperature": temperatures})
    analysis = fit_stresses(design, [TEMPERATURE], Settings(confidence=ONE_SIDED)).analysis
    (b10,) = analysis.answer([B10])
    is_flexible = analysis.recommended in ("bbs", "bbso", "mxbs")
    return [analysis.recommended == "bbs", is_flexible, not b10.lower > curve.ppf(0.1)]


def stresses(pool: Executor, samples: int, seed: int) -> None:
    def rows() -> Iterator[list[object]]:
        for truth in ("bs:0.5,1000", WEIBULL, "bbs:0.5,1000,-2"):
            for size in (12, 30, 100):
                for suspended in (0.0, 0.3):
                    measure = partial(_accelerated, truth, size, suspended, seed)
                    yield [f"`{truth}`", size, f"{suspended:.0%}", *percentages(pool, measure, samples // 2)]

    print_table(("Truth", "n", "Suspended", "BBS recommended", "Any two-peak family", "B10 in use holds"), rows())

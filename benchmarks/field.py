"""Field data, with thousands of units and few failures, and the decisions that are taken from small samples."""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial

import numpy as np

from bbs_engine import Confidence, LifeData, Quantity, Requirement, Settings, analyze
from bbs_engine.distributions import parse_distribution
from bbs_engine.verdict import Verdict

from .common import generator, print_table

B10, B1 = Quantity("b_life", 10), Quantity("b_life", 1)
# Each gives 9 to 15 failures among 3,000 units. The mixtures have a weak 2%, and 1,512 units.
TRUTHS = ("weibull:0.7,670000", "exponential:80000", "weibull:1.5,19700", "weibull:3,2800", "lognormal:9.83,1.5")
MIXTURES = ("weibull_mixture:1.5,150,3,5000,0.02", "weibull_mixture:1.5,150,4,2500,0.02")


def fleet(truth: str, seed: int, index: int) -> LifeData:
    """Twenty-four monthly cohorts, so the data end at 720 days."""
    ages = np.repeat(30.0 * np.arange(1, 25), 63 if truth in MIXTURES else 125)
    lives = parse_distribution(truth).rvs(len(ages), generator(seed, truth, index))
    failed, (cohorts, survivors) = lives[lives <= ages], np.unique(ages[lives > ages], return_counts=True)
    return LifeData.from_times(
        [*failed, *cohorts], [1] * len(failed) + [0] * len(cohorts), [*np.ones(len(failed)), *survivors]
    )


def _outcomes(truth: str, seed: int, index: int) -> list[float]:
    data, curve = fleet(truth, seed, index), parse_distribution(truth)
    false = Requirement(1.01 * float(curve.ppf(0.1)), 10, 0.95)
    analysis = analyze(data, Settings(confidence=Confidence(0.95, sides="lower"), requirement=false))
    b10, b1 = analysis.answer([B10, B1])
    verdict, compliance = Verdict(analysis), analysis.compliance(checked=False)
    compliance = analysis.compliance() if compliance.outcome == "shown" else compliance
    is_met = compliance.outcome == "shown"
    seen = verdict.observed
    return [
        data.failed_units,
        100 * (b10.lower <= curve.ppf(0.1)),
        100 * (b1.lower <= curve.ppf(0.01)),
        100 * (b10.value > 3 * curve.ppf(0.1)),
        100 * is_met,
        100 * (is_met and "only if" not in compliance.words("")),
        100 * (curve.cdf(seen.age) <= seen.failed.upper) if seen else np.nan,
        b10.value / curve.ppf(0.1),
    ]


def field(pool: Executor, samples: int, seed: int) -> None:
    def rows() -> Iterator[list[str]]:
        for truth in (*TRUTHS, *MIXTURES):
            found = np.array(list(pool.map(partial(_outcomes, truth, seed), range(samples))))
            means = np.ma.masked_invalid(found[:, :-1]).mean(axis=0).filled(np.nan)
            yield [
                f"`{truth}`",
                *(f"{mean:.1f}".replace("nan", "–") for mean in means),
                f"{np.nanmedian(found[:, -1]):.2f}",
            ]

    headers = ("B10 holds", "B1 holds", "B10 over 3 times too high", "False requirement met", "With no condition")
    print_table(("Truth", "Failures", *headers, "Observed share holds", "Median B10 ÷ truth"), rows())

"""Whether what the program says is true, measured through the whole default analysis, choice of model included."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from zlib import crc32

import numpy as np

from bbs_engine import Censoring, Confidence, LifeData, Quantity, Settings, analyze
from bbs_engine.conclusions.cautions import bootstrap_caution
from bbs_engine.data.rounding import as_intervals, rounded
from bbs_engine.distributions import parse_distribution
from bbs_engine.simulation.drawing import draw_times

from .common import percentages, print_table

B10, B1 = Quantity("b_life", 10), Quantity("b_life", 1)
ONE_SIDED = Confidence(0.95, sides="lower")


@dataclass(frozen=True)
class Case:
    truth: str
    size: int
    peaks: int = 1
    suspended: float = 0.0
    rounded_to: float = 0.0
    inspected_every: float = 0.0

    @property
    def label(self) -> str:
        extras = {
            f", {self.suspended:.0%} suspended": self.suspended,
            f", rounded to {self.rounded_to:g}": self.rounded_to,
            f", inspected every {self.inspected_every:g}": self.inspected_every,
        }
        return f"`{self.truth}`" + "".join(text for text, on in extras.items() if on)

    @property
    def model(self) -> str:
        return self.truth.split(":")[0]

    def draw(self, seed: int, index: int) -> LifeData:
        rng = np.random.default_rng([seed, crc32(repr(self).encode()), index])
        censoring = Censoring("random", self.suspended)
        (times,), (failed,) = draw_times(parse_distribution(self.truth), (1, self.size), censoring, rng)
        if step := self.inspected_every:
            return as_intervals(LifeData.from_times(np.ceil(times / step) * step, failed), step, found_late=True)
        return LifeData.from_times(rounded(times, self.rounded_to) if self.rounded_to else times, failed)


WEIBULL = "weibull:2,1000"
CASES = (
    *(Case(WEIBULL, size) for size in (10, 20, 50, 200)),
    Case(WEIBULL, 50, suspended=0.5),
    Case("lognormal:7,0.8", 20),
    Case("gamma:4,250", 50),
    Case(WEIBULL, 100, rounded_to=200),
    Case("lognormal:7.2,0.3", 50, rounded_to=500),
    Case(WEIBULL, 50, inspected_every=250),
    Case("bbs:0.5,1000,-2", 20, 2),
    Case("bbs:0.5,1000,-2", 50, 2),
    Case("bbs:0.3,1000,-5", 50, 2),
    Case("weibull_mixture:3,200,4,1000,0.25", 50, 2),
)
FIT_CASES = (
    Case(WEIBULL, 50),
    Case(WEIBULL, 50, suspended=0.5),
    Case(WEIBULL, 100, rounded_to=100),
    Case(WEIBULL, 100, rounded_to=200),
    Case("lognormal:7.2,0.3", 50, rounded_to=500),
    Case(WEIBULL, 50, inspected_every=250),
    Case("bbs:0.5,1000,-2", 50, 2),
)
BOOTSTRAP_CASES = (Case(WEIBULL, 100, suspended=0.95), Case(WEIBULL, 50), Case("bbs:0.5,1000,-2", 150, 2))


def _verdict(case: Case, seed: int, index: int) -> list[float]:
    data, truth = case.draw(seed, index), parse_distribution(case.truth)
    analysis = analyze(data, Settings(confidence=ONE_SIDED))
    b10, b1 = analysis.answer([B10, B1])
    known = as_intervals(data, case.rounded_to) if case.rounded_to else data
    (own,) = analyze(known, Settings((case.model,), confidence=ONE_SIDED)).ask(case.model, [B10])
    holds = [b10.lower <= truth.ppf(0.1), b1.lower <= truth.ppf(0.01)]
    return [analysis.peaks == "two", analysis.peaks == "one", *holds, b10.lower / own.lower]


def verdicts(pool: Executor, samples: int, seed: int) -> None:
    def rows() -> Iterator[list[object]]:
        shares = []
        for case in CASES:
            found = np.array(list(pool.map(partial(_verdict, case, seed), range(samples))))
            shares.append(100 * found[:, :4].mean(axis=0))
            yield [case.label, case.size, *(f"{share:.1f}" for share in shares[-1]), f"{np.nanmedian(found[:, 4]):.2f}"]
        one_peaked = np.mean([row for row, case in zip(shares, CASES, strict=True) if case.peaks == 1], axis=0)
        yield ["All with one peak", "", *(f"{share:.1f}" for share in one_peaked), ""]
        yield ["All", "", "", "", *(f"{share:.1f}" for share in np.mean(shares, axis=0)[2:]), ""]

    print_table(("Truth", "n", "Two peaks", "One peak", "B10 holds", "B1 holds", "Bound ÷ true family's"), rows())


def _rejected(case: Case, seed: int, index: int) -> list[bool]:
    return [analyze(case.draw(seed, index), Settings((case.model,), seed=index)).fit_check.rejected]


def goodness(pool: Executor, samples: int, seed: int) -> None:
    rows = ([case.label, case.size, *percentages(pool, partial(_rejected, case, seed), samples)] for case in FIT_CASES)
    print_table(("True model", "n", "Rejected at 5%"), rows)


def _bootstrap_covers(case: Case, seed: int, index: int) -> list[float]:
    data = case.draw(seed, index)
    if not data.failed_units:
        return [np.nan, np.nan]
    analysis = analyze(
        data, Settings((case.model,), confidence=Confidence(method="bootstrap"), replicates=199, seed=index)
    )
    (b10,) = analysis.ask(case.model, [B10])
    return [
        b10.lower <= parse_distribution(case.truth).ppf(0.1) <= b10.upper,
        bool(bootstrap_caution(analysis.fits[0])),
    ]


def bootstrap(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [case.label, case.size, *percentages(pool, partial(_bootstrap_covers, case, seed), samples)]
        for case in BOOTSTRAP_CASES
    )
    print_table(("Truth", "n", "Bootstrap bounds on B10 cover", "Carry the warning"), rows)

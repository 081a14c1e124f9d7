"""Running a study. Each run of replications has its own seed, so the number of workers changes nothing."""

import math
import time
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np

from ..distributions import Distribution, family_of, parse_distribution, spell_distribution
from ..fitting.fitter import fit_many
from ..fitting.result import Fit
from ..inference.bounds import bounds_of_many
from ..inference.quantities import Quantity
from ..numerics.arrays import Array
from ..parallel import run_in_order
from ..progress import Progress
from .drawing import draw_samples
from .study import Scenario, Study
from .tallies import Average, median_ratio, ratio_counts

B_LIFE = "b_life"
_ROWS = 20_000  # in a batch


@dataclass(frozen=True)
class Accuracy:
    """How an estimate fell around the truth. `true` is NaN where the source has no such parameter."""

    true: float
    estimates: Average
    squared_errors: Average

    @classmethod
    def of(cls, true: float, estimates: list[float]) -> "Accuracy":
        return cls(true, Average.of(estimates), Average.of((np.array(estimates) - true) ** 2))

    def __add__(self, other: "Accuracy") -> "Accuracy":
        return Accuracy(self.true, self.estimates + other.estimates, self.squared_errors + other.squared_errors)

    @property
    def bias(self) -> float:
        return self.estimates.mean - self.true


@dataclass(frozen=True, eq=False)
class Outcome:
    """One model in one cell. Only ok fits enter the averages; the log-likelihood also takes in limits."""

    statuses: Counter[str]
    wins: int
    loglik: Average
    accuracy: Mapping[str, Accuracy]
    coverage: Average = field(default_factory=Average)
    width: Average = field(default_factory=Average)  # of the intervals with two finite ends
    ratios: Array = field(default_factory=lambda: np.zeros(1, int))

    def __add__(self, other: "Outcome") -> "Outcome":
        return Outcome(
            self.statuses + other.statuses,
            self.wins + other.wins,
            self.loglik + other.loglik,
            {key: value + other.accuracy[key] for key, value in self.accuracy.items()},
            self.coverage + other.coverage,
            self.width + other.width,
            self.ratios + other.ratios,
        )

    @property
    def not_ok(self) -> int:
        return self.statuses.total() - self.statuses["ok"]

    @property
    def bounds_ratio(self) -> float:
        """The median of upper bound over lower bound."""
        return median_ratio(self.ratios)


@dataclass(frozen=True, eq=False)
class Cell:
    scenario: Scenario
    censored: Average
    outcomes: Mapping[str, Outcome]

    def __add__(self, other: "Cell") -> "Cell":
        return Cell(
            self.scenario,
            self.censored + other.censored,
            {key: value + other.outcomes[key] for key, value in self.outcomes.items()},
        )

    @property
    def replications(self) -> int:
        return self.censored.count


@dataclass(frozen=True)
class _Batch:
    study: Study
    scenario: Scenario
    counts: Mapping[int, int]  # of replications, for each of its seeds


def _batches(study: Study, scenario: Scenario) -> Iterator[_Batch]:
    """Each seed gives up to 125 samples. Small ones are fitted several seeds at a time, which is faster."""
    size = int(np.clip(_ROWS // scenario.size, 1, 125))
    counts = [min(size, study.replications - start) for start in range(0, study.replications, size)]
    is_quick = len(study.models) == 1 and study.b_life is None
    together = int(np.clip(_ROWS // (size * scenario.size), 1, 4)) if is_quick else 1
    for first in range(0, len(counts), together):
        yield _Batch(study, scenario, dict(enumerate(counts[first : first + together], first)))


def _run_batch(batch: _Batch) -> Cell:
    study, scenario = batch.study, batch.scenario
    source = parse_distribution(scenario.source)
    # Seeded by what the cell is, not by where it stands, so adding cells leaves the others as they were.
    name = f"{spell_distribution(source)} {scenario.size} {scenario.censoring.scheme} {scenario.censoring.amount:g}"
    samples = []
    for index, count in batch.counts.items():
        rng = np.random.default_rng([study.seed, zlib.crc32(name.encode()), index])
        samples += draw_samples(source, scenario.size, scenario.censoring, count, rng)
    fits = {model: fit_many(samples, model, delta=study.delta) for model in study.models}
    scores = np.array([[fit.aic if fit.status == "ok" else np.inf for fit in column] for column in fits.values()])
    winners = scores.argmin(axis=0)[np.isfinite(scores.min(axis=0))]
    outcomes = {
        model: _outcome(study, source, model, fits[model], int((winners == i).sum())) for i, model in enumerate(fits)
    }
    return Cell(scenario, Average.of([1 - data.failed_units / data.units for data in samples]), outcomes)


def _truths(source: Distribution, model: str) -> dict[str, float]:
    values = source.params
    if source.key == model:
        if source.components() and list(values.values())[1] > list(values.values())[3]:
            first, second, share = list(values.values())[:2], list(values.values())[2:4], values["p"]
            return dict(zip(values, [*second, *first, 1 - share], strict=True))
        return values
    nested = {
        ("bs", "bbs"): {"delta": 0.0},
        ("bs", "bbso"): {"gamma": 0.0},
        ("exponential", "weibull"): {"shape": 1.0},
        ("exponential", "gamma"): {"shape": 1.0},
    }
    return values | nested[source.key, model] if (source.key, model) in nested else {}


def _outcome(study: Study, source: Distribution, model: str, fits: list[Fit], wins: int) -> Outcome:
    sound = [fit for fit in fits if fit.status == "ok"]
    truths = _truths(source, model)
    accuracy = {
        p.key: Accuracy.of(truths.get(p.key, math.nan), [fit.params[p.key] for fit in sound])
        for p in family_of(model).parameters
    }
    common = (
        Counter(str(fit.status) for fit in fits),
        wins,
        Average.of([fit.loglik for fit in fits if fit.summit]),
        accuracy,
    )
    if study.b_life is None:
        return Outcome(*common)
    true = float(source.ppf(study.b_life / 100))
    accuracy[B_LIFE] = Accuracy.of(
        true, [fit.distribution.ppf(study.b_life / 100) for fit in sound if fit.distribution]
    )
    lower, upper = bounds_of_many(sound, Quantity("b_life", study.b_life), study.confidence).T
    sides = study.confidence.sides
    # A bound that could not be computed counts as a miss.
    covered = ((lower <= true) | (sides == "upper")) & ((true <= upper) | (sides == "lower"))
    with np.errstate(all="ignore"):
        return Outcome(
            *common, Average.of(covered), Average.of(upper - lower), ratio_counts(upper / np.maximum(lower, 0))
        )


def _time_left(seconds: float) -> str:
    if seconds < 90:
        return f"{max(round(seconds), 1)} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def simulate(study: Study, *, executor: Executor | None = None, progress: Progress | None = None) -> Iterator[Cell]:
    """Yields each cell as it finishes. `executor` is any `concurrent.futures` one; without it, this thread works."""
    progress = progress or Progress()
    scenarios = study.scenarios
    batches = (batch for scenario in scenarios for batch in _batches(study, scenario))

    def effort(scenario: Scenario) -> int:
        return 100 + scenario.size

    total = study.replications * sum(map(effort, scenarios))
    done, began, cell = 0, time.monotonic(), None
    progress.report(0.0, "Starting the simulation")
    for part in run_in_order(_run_batch, batches, executor, progress):
        cell = part if cell is None else cell + part
        if cell.replications == study.replications:
            yield cell
            cell = None
        done += part.replications * effort(part.scenario)
        progress.report(
            done / total, f"Simulating: about {_time_left((time.monotonic() - began) * (total / done - 1))} left"
        )

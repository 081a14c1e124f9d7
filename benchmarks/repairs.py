"""Simulated fleets of repaired systems, each read from a file and put through the whole default analysis."""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy import special

from bbs_engine import Data, analyze_repairs, compare_repairs, read
from bbs_engine.data.histories import Histories
from bbs_engine.inference.confidence import Confidence
from bbs_engine.numerics.arrays import Array
from bbs_engine.repairs.analysis import analyze_histories
from bbs_engine.repairs.forecast import cost_of
from bbs_engine.repairs.mcf import MeanCumulative

from .common import Row, faster, generator, percentages, print_table, slower

_AGE, _HORIZON, _COST = 1000.0, 500.0, 100.0
_GAP_SHAPES = {"Bursts": 0.6, "Regular": 3.0}


@dataclass(frozen=True)
class Fleet:
    """A system of average age, 1,000, expects about `repairs`. The ends are spread from 0.4 to 1.6 times that age.

    Poisson systems follow one power law of that `shape`. Unlike ones have it multiplied by a gamma variable of
    variance 0.5, and in a Vintage fleet the oldest are the worst. Bursts and Regular are renewals with Weibull gaps;
    Clusters are Poisson, with each repair followed soon by another in four cases of ten.
    """

    kind: str
    systems: int
    repairs: float = 5
    shape: float = 1.0

    def draw(self, rng: np.random.Generator) -> tuple[Array, Array, Array]:
        """The ends, and the owners and ages of the repairs up to the horizon beyond them."""
        ends, size = np.sort(rng.uniform(0.4, 1.6, self.systems)) * _AGE, (self.systems, int(40 * self.repairs))
        if gap_shape := _GAP_SHAPES.get(self.kind):
            ages = np.cumsum(rng.weibull(gap_shape, size), 1) * _AGE / self.repairs / special.gamma(1 + 1 / gap_shape)
        elif self.kind == "Clusters":
            gaps = rng.exponential(np.where(rng.random(size) < 0.4, 0.05, 0.98 / 0.6))
            ages = np.cumsum(gaps, 1) * _AGE / self.repairs
        else:
            rates = np.ones(self.systems) if self.kind == "Poisson" else rng.gamma(2, 0.5, self.systems)
            rates = np.sort(rates) if self.kind == "Vintage" else rates
            ages = _AGE * (np.cumsum(rng.exponential(size=size), 1) / self.repairs / rates[:, None]) ** (1 / self.shape)
        owners, places = np.nonzero(ages <= ends[:, None] + _HORIZON)
        return ends, owners, ages[owners, places]

    def read(self, seed: int, index: int) -> tuple[Data, int, float]:
        """The data, and the repairs to come with their cost. Alternate systems are at sites A and B."""
        rng = generator(seed, self, index)
        ends, owners, ages = self.draw(rng)
        costs, seen = _COST * rng.lognormal(-0.32, 0.8, len(ages)), ages <= ends[owners]
        repairs = pd.DataFrame({"system": owners, "age": ages, "status": "repair", "cost": costs})[seen]
        table = pd.concat([repairs, pd.DataFrame({"system": range(self.systems), "age": ends, "status": "end"})])
        with TemporaryDirectory() as folder:
            table.assign(site=np.where(table["system"] % 2, "A", "B")).to_csv(
                path := Path(folder) / "log.csv", index=False
            )
            data = read(path, layout="repairs", columns={"system": "system", "time": "age", "cost": "cost"})
        return data, int((~seen).sum()), float(costs[~seen].sum())


def _without_models(fleet: Fleet, seed: int, index: int) -> list[float]:
    data = fleet.read(seed, index)[0]
    analysis, age = analyze_repairs(data, models=["constant"]), np.array([0.7 * _AGE])
    laplace, true = analysis.trend.laplace, fleet.repairs * 0.7**fleet.shape
    holds = [np.nan] * 2
    if fleet.kind in ("Poisson", "Unlike") and fleet.systems > 1 and analysis.cost_mcf:
        estimates = [mcf.at(age, analysis.confidence)[0].estimate for mcf in (analysis.mcf, analysis.cost_mcf)]
        pairs = zip(estimates, (true, _COST * true), strict=True)
        holds = [np.nan if np.isnan(each.lower) else each.lower <= value <= each.upper for each, value in pairs]
    differs = compare_repairs(data, by="site", baseline="A").direction("B") != 0 if fleet.systems >= 6 else np.nan
    return [analysis.trend.direction in ("worsening", "improving"), bool(laplace and laplace.rejects), *holds, differs]


def _with_models(fleet: Fleet, seed: int, index: int) -> list[float]:
    data, coming, spent = fleet.read(seed, index)
    analysis = analyze_repairs(data)
    outlook, mtbf = analysis.forecast(_HORIZON), analysis.mtbf
    cost = cost_of(outlook, analysis.histories, None, analysis.confidence)
    rate = fleet.repairs * fleet.shape * (analysis.histories.ends.max() / _AGE) ** (fleet.shape - 1) / _AGE
    return [
        not (coming < outlook.lower or coming > outlook.upper or np.isnan(outlook.upper)),
        np.nan if cost is None else cost.lower <= spent <= cost.upper,
        not (mtbf.lower > 1 / rate or mtbf.upper < 1 / rate),
        np.nan if fleet.systems == 1 else bool(analysis.unlikeness and analysis.unlikeness.systems_differ.rejects),
        np.nan if fleet.systems == 1 else analysis.systems_differ,
    ]


def repair_trends(pool: Executor, samples: int, seed: int) -> None:
    fleets = [
        *(Fleet(kind, systems) for kind in ("Poisson", "Unlike") for systems in (3, 10, 50)),
        *(Fleet(kind, 1, 30) for kind in ("Poisson", "Bursts")),
        *(Fleet(kind, systems) for kind in ("Bursts", "Regular", "Clusters") for systems in (10, 50)),
        Fleet("Vintage", 50),
        Fleet("Poisson", 10, shape=1.5),
    ]
    rows = (
        [
            f.kind + ", β = 1.5" * (f.shape > 1),
            f"{f.systems} × {f.repairs}",
            *percentages(pool, partial(_without_models, f, seed), 10 * samples),
        ]
        for f in fleets
    )
    print_table(
        ("Fleet", "Systems × repairs", "Trend claimed", "By Laplace", "MCF holds", "Of cost", "Sites differ"), rows
    )


def repair_forecasts(pool: Executor, samples: int, seed: int) -> None:
    fleets = [
        Fleet("Poisson", 1, 20, 1.5),
        *(Fleet(kind, systems, shape=1.5) for kind in ("Poisson", "Unlike") for systems in (3, 10, 50)),
        *(Fleet(kind, systems) for kind in ("Bursts", "Clusters") for systems in (10, 50)),
    ]
    rows = (
        [f.kind, f"{f.systems} × {f.repairs}", *percentages(pool, partial(_with_models, f, seed), samples)]
        for f in fleets
    )
    headers = ("Forecast holds", "Of cost", "MTBF holds", "Frailty test rejects", "Systems said to differ")
    print_table(("Fleet", "Systems × repairs", *headers), rows)


def speed_rows() -> Iterator[Row]:
    from surpyval.recurrent import CrowAMSAA, NonParametricCounting

    def events(systems: int) -> tuple[Array, Array, Array]:
        ends, owners, ages = Fleet("Poisson", systems, 4.75, 1.5).draw(np.random.default_rng(1))
        return ends, owners[ages <= ends[owners]], ages[ages <= ends[owners]]

    def mcf(*history: Array) -> object:
        return MeanCumulative(Histories.watched(*history)).bounds(Confidence())

    def power_law(*history: Array) -> object:
        return analyze_histories(Histories.watched(*history), ["power_law"]).power_law.parameters

    small, large = events(10_000), events(100_000)
    ends, owners, ages = small
    x, i = np.append(ages, ends), np.append(owners, np.arange(len(ends)))
    rows = {"x": x, "i": i, "c": 1 * (np.arange(len(x)) >= len(ages))}
    for name, ours, peer in (("MCF", mcf, NonParametricCounting), ("Power law", power_law, CrowAMSAA)):
        job = f"{name} with bounds, 10,000 systems and {len(ages):,} repairs"
        yield faster(job, partial(ours, *small), "SurPyval", partial(peer.fit, **rows), 5)
        yield slower("Ten times as many", partial(ours, *large), "Itself", partial(ours, *small), 12)

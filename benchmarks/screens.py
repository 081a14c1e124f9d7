"""Screening simulated fleets: how often its alarms are false, what it finds, and whether its intervals hold."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from bbs_engine import Estimate, Requirement, Settings, read, screen_parts
from bbs_engine.distributions import parse_distribution
from bbs_engine.numerics.arrays import Array

from .common import generator, print_table

CONSTANT, WEARING, EARLY, TWO_PEAKS = "weibull:1,1", "weibull:2.6,1", "weibull:0.45,1", "bbs:0.3,1,-6"
ONE_PEAKED = (CONSTANT, WEARING, EARLY, "lognormal:0,0.6", "bs:0.5,1", "gamma:3,1", "weibull:6,1")
_HORIZON, _AGE = 300.0, 1000.0


@dataclass(frozen=True)
class Fleet:
    """The parts take their lives from `truths` in turn, with medians scattered about 1,000 hours.

    Each unit is watched for a time of its own, so that about the share `suspended` is still running. Where that is
    most of them, the fleet is young: every part's units are up to 1,000 hours old, and its share failed is scattered.
    """

    label: str
    truths: Sequence[str]
    parts: int = 1000
    units: int = 60
    suspended: float = 0.25
    step: float = 0.0  # to which the times are rounded, as a share of 1,000 hours

    def draw(self, seed: int, index: int) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The rows, and each part's truth, true B10 and failures to come."""
        rng, rows, truths = generator(seed, "fleet", self, index), [], []
        for part in range(self.parts):
            curve = parse_distribution(truth := self.truths[part % len(self.truths)])
            scatter, lives = np.exp(rng.normal(0, 0.4)), curve.rvs(self.units, rng)
            if self.suspended > 0.5:
                scale = _AGE / curve.ppf(2 * (1 - self.suspended) * scatter)
                watched = rng.uniform(0, _AGE, self.units) / scale
            else:
                scale = _AGE * scatter / curve.median()
                watched = curve.isf(rng.uniform(1e-9, 2 * self.suspended, self.units))
            times, failed = scale * np.minimum(lives, watched), lives <= watched
            coming = (~failed & (scale * lives <= times + _HORIZON)).sum()
            step = self.step * _AGE or 1e-3
            rows.append(
                pd.DataFrame(
                    {
                        "part": f"P-{part}",
                        "hours": np.maximum(np.round(times / step), 1) * step,
                        "status": np.where(failed, "F", "S"),
                    }
                )
            )
            truths.append((f"P-{part}", truth, scale * curve.ppf(0.1), coming))
        return pd.concat(rows).round(3), pd.DataFrame(truths, columns=["part", "truth", "b10", "coming"])


def _screened(fleet: Fleet, seeks_peaks: bool, seed: int, index: int) -> pd.DataFrame:
    """The requirement is the median of the true B10s."""
    rows, truth = fleet.draw(seed, index)
    required = float(truth["b10"].median())
    settings = Settings(requirement=Requirement(required, 10), **({} if seeks_peaks else {"models": ("weibull",)}))  # type: ignore[arg-type]
    with TemporaryDirectory() as folder:
        rows.to_csv(path := Path(folder) / "fleet.csv", index=False)
        screen = screen_parts(read(path), settings, by="part", within=_HORIZON)
    results = [
        (p.name, rank, p.ageing, p.peaks, p.requirement, p.fit is None, *_ends(p.b10), *_ends(p.coming_failures))
        for rank, p in enumerate(screen.parts)
    ]
    names = ["part", "rank", "ageing", "peaks", "outcome", "borrows", "b10_low", "b10_high", "low", "high"]
    return truth.merge(pd.DataFrame(results, columns=names)).assign(fleet=index, meets=lambda t: t["b10"] >= required)


def _ends(estimate: Estimate) -> tuple[float, float]:
    return estimate.lower, estimate.upper


def _percent(outcomes: pd.Series | Array) -> str:
    return f"{100 * np.mean(outcomes):.1f}" if len(outcomes) else "–"


def _false_share(parts: pd.DataFrame, flagged: pd.Series, false: pd.Series) -> str:
    """The mean over fleets of the share of alarms that are false. A fleet with no alarm counts as 0."""
    counts = pd.DataFrame({"false": flagged & false, "all": flagged}).groupby(parts["fleet"]).sum()
    return _percent(counts["false"] / counts["all"].clip(lower=1))


def _alarm_row(fleet: Fleet, parts: pd.DataFrame) -> list[object]:
    right = parts["truth"].map({WEARING: "wear_out", EARLY: "early_failures", CONSTANT: "unclear"})
    is_right, is_decided = parts["ageing"] == right, parts["outcome"] != "not_shown"
    holds = parts["coming"].between(parts["low"], parts["high"])
    return [
        f"{fleet.label}: {fleet.parts:,} × {fleet.units}",
        parts["fleet"].nunique(),
        _false_share(parts, parts["ageing"] != "unclear", ~is_right),
        _percent(is_right[right != "unclear"]),
        _false_share(parts, is_decided, (parts["outcome"] == "shown") != parts["meets"]),
        _percent(parts["b10"].between(parts["b10_low"], parts["b10_high"])),
        _percent(holds),
        _percent(holds[parts["borrows"]]),
        _percent(holds[parts["rank"] < 5]),
    ]


def screens(pool: Executor, samples: int, seed: int) -> None:
    def run(fleet: Fleet, count: int, seeks_peaks: bool = False) -> pd.DataFrame:
        return pd.concat(pool.map(partial(_screened, fleet, seeks_peaks, seed), range(max(count * samples // 400, 1))))

    mixed = (CONSTANT, WEARING, CONSTANT, EARLY)
    fleets = {
        Fleet("Half age", mixed): 10,
        Fleet("A tenth age", (WEARING, *[CONSTANT] * 18, EARLY), 200): 60,
        Fleet("None ages", (CONSTANT,), 50): 400,
        Fleet("None ages, 5% failed", (CONSTANT,), 50, suspended=0.95): 400,
        Fleet("None ages, small parts", (CONSTANT,), 50, 5): 400,
        Fleet("None ages, rounded", (CONSTANT,), 50, 30, step=0.3): 200,
        Fleet("Half age, 3% failed", mixed, 200, suspended=0.97): 40,
    }
    headers = (
        "False alarms",
        "Found",
        "False outcomes",
        "B10 holds",
        "Forecast holds",
        "If borrowing",
        "In the top five",
    )
    print_table(("Parts × units", "Fleets", *headers), (_alarm_row(f, run(f, count)) for f, count in fleets.items()))

    def peak_rows() -> Iterator[list[object]]:
        for fleet in (
            Fleet("A quarter", (CONSTANT, WEARING, EARLY, TWO_PEAKS)),
            Fleet("One in 29", (*ONE_PEAKED * 4, TWO_PEAKS)),
            Fleet("None, rounded", ONE_PEAKED, 500, step=0.2),
        ):
            parts = run(fleet, 4, seeks_peaks=True)
            flagged, has_two = parts["peaks"] == "two", parts["truth"] == TWO_PEAKS
            two = parts[has_two]
            holds = (
                two["b10"].between(two["b10_low"], two["b10_high"]),
                two["coming"].between(two["low"], two["high"]),
            )
            yield [
                fleet.label,
                len(parts),
                _percent(flagged[~has_two]),
                _percent(flagged[has_two]),
                *map(_percent, holds),
            ]

    said = ("Said of one peak", "Said of two", "Their B10 holds", "Their forecast holds")
    print_table(("Parts with two peaks", "Parts", *said), peak_rows())

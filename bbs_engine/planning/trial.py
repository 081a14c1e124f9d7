"""A plan, tried on simulated tests."""

import math
from dataclasses import dataclass

import numpy as np

from ..data.covariates import Covariates
from ..data.life_data import LifeData
from ..errors import InputError
from ..fitting.estimability import why_not_estimable
from ..fitting.sloped import fit_alike
from ..progress import Progress
from .plans import Plan
from .precision import Precision

MOST_SIMULATED_UNITS = 20_000
_UNITS_AT_ONCE = 60_000


@dataclass(frozen=True)
class Trial:
    """`no_estimate` is the share of the tests that gave none. `sd_log` is that of the log B-life in the others."""

    replicates: int
    sd_log: float
    no_estimate: float


def try_plan(basis: Precision, plan: Plan, replicates: int, seed: int, progress: Progress | None = None) -> Trial:
    """Each test is drawn from the planning values, and fitted with their model."""
    if not 2 <= replicates <= 1_000_000 or seed < 0:
        raise InputError("Simulate from 2 to 1,000,000 tests, or 0 for none, with a seed of 0 or more.")
    values, rng, progress = basis.values, np.random.default_rng(seed), progress or Progress()
    stresses, units, expected = (
        np.array([getattr(level, name) for level in plan.levels]) for name in ("stress", "units", "expected_failures")
    )
    places, log_stretch = basis.places(stresses), values.log_stretch(stresses)
    # What is fitted is the slope's excess over its planning value, which is known to be near 0.
    design = Covariates.of(np.repeat(np.arange(len(units)), units), places[:, None], log_stretch, expected)
    in_use, logs = design.condition(np.zeros(1)), []
    at_once = min(max(_UNITS_AT_ONCE // plan.units, 1), 250)
    for done in range(0, replicates, at_once):
        progress.report(done / replicates, "Simulating the plans")
        lives = values.life.rvs((min(at_once, replicates - done), plan.units), rng) * np.exp(log_stretch)[design.levels]
        tests = [test for each in lives if (test := _stopped(each, design, basis.test_time))]
        tests = [test for test in tests if not why_not_estimable(test, len(values.family.parameters))]
        with np.errstate(all="ignore"):
            fits = fit_alike(tests, values.family, np.zeros(1)) if tests else []
            curves = (fit.at(in_use).distribution for fit in fits)
            logs += [float(np.log(curve.ppf(basis.percent / 100))) for curve in curves if curve]
    logs = list(filter(math.isfinite, logs))
    return Trial(replicates, float(np.std(logs, ddof=1)) if len(logs) > 1 else math.nan, 1 - len(logs) / replicates)


def _stopped(lives: np.ndarray, design: Covariates, test_time: float) -> LifeData | None:
    """The data of one test, or None if units failed at fewer than two levels."""
    failed = lives <= test_time
    if len(set(design.levels[failed].tolist())) < 2:
        return None
    levels, survivors = np.unique(design.levels[~failed], return_counts=True)
    lower = np.append(lives[failed], np.full(len(levels), test_time))
    upper = np.append(lives[failed], np.full(len(levels), np.inf))
    rows = np.append(np.flatnonzero(failed), np.searchsorted(design.levels, levels))
    return LifeData(lower, upper, np.append(np.ones(failed.sum()), survivors), 0 * lower, rows, design.select(rows))

"""How often a forecast's prediction interval holds the count that then happens, the choice of model included."""

import tempfile
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from bbs_engine import LifeData, Settings, Stress, analyze, analyze_stresses, forecast, read
from bbs_engine.decisions.fleet import Fleet
from bbs_engine.decisions.forecast import predict, widest
from bbs_engine.distributions import parse_distribution

from .common import generator, percentages, print_table

UNITS, SHIPMENTS, HORIZON = 6000, 12, 6


def _covers(truth: str, failures: int, seed: int, index: int) -> list[float]:
    """Twelve equal shipments a period apart, with the period set so that `failures` are expected by now."""
    curve, periods = parse_distribution(truth), 1 + np.arange(UNITS) % SHIPMENTS
    tried = np.geomspace(curve.ppf(1e-6) / SHIPMENTS, curve.median(), 2000)
    period = np.interp(failures, UNITS * curve.cdf(tried[:, None] * periods[:SHIPMENTS]).mean(axis=1), tried)
    lives, ages = curve.ppf(generator(seed, truth, failures, index).random(UNITS)), period * periods
    failed = lives <= ages
    running, counts = np.unique(ages[~failed], return_counts=True)
    if failed.sum() < 2:
        return [np.nan, np.nan]
    is_failure = np.arange(failed.sum() + len(running)) < failed.sum()
    data = LifeData.from_times(np.append(lives[failed], running), is_failure, np.append(failed[failed], counts))
    analysis, horizon = analyze(data), HORIZON * period
    by_model = [
        predict(fit, Fleet.of(data), [horizon], analysis.settings.confidence) for fit in analysis.plausible_fits
    ]
    if not by_model:
        return [np.nan, np.nan]
    (found,), happened = widest(by_model), np.sum(~failed & (lives <= ages + horizon))
    return [found.lower <= happened <= found.upper, found.plug_in[0] <= happened <= found.plug_in[1]]


def forecasts(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [f"`{truth}`", failures, *percentages(pool, partial(_covers, truth, failures, seed), samples)]
        for truth in ("weibull:2,1000", "bbs:0.5,1000,-2")
        for failures in (5, 20, 200)
    )
    print_table(("Truth", "Failures expected", "The 95% interval covers", "The plug-in interval"), rows)


def _covers_in_use(truth: str, share: float, seed: int, index: int) -> list[float]:
    """The truth is the life at 125 °C. 2,000 new units are forecast at 55 °C, until `share` of them should fail."""
    curve, rng, celsius = parse_distribution(truth), generator(seed, truth, share, index), np.repeat([85, 105, 125], 20)
    factors = np.exp(0.7 * 11604.518 * (1 / (np.append(celsius, 55) + 273.15) - 1 / 398.15))
    lives, end = curve.ppf(rng.random(len(celsius))) * factors[:-1], 6 * float(curve.median())
    columns = {"Hours": np.minimum(lives, end), "Status": np.where(lives < end, "F", "S"), "Temperature": celsius}
    with tempfile.TemporaryDirectory() as folder:
        pd.DataFrame(columns).to_csv(path := Path(folder) / "test.csv", index=False)
        life = analyze_stresses(read(path), [Stress("Temperature", "arrhenius", "C", "55")], Settings()).analysis
    (coming,) = forecast(None, life=life, ship=[2000], within=[float(curve.ppf(share)) * factors[-1]]).predictions
    return [coming.lower <= rng.binomial(2000, share) <= coming.upper]


def forecasts_in_use(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [f"`{truth}`", f"{share:.0%}", *percentages(pool, partial(_covers_in_use, truth, share, seed), samples)]
        for truth in ("weibull:2,1000", "lognormal:7,0.6")
        for share in (0.02, 0.2)
    )
    print_table(("Truth at 125 °C", "Share that will fail", "The 95% interval covers"), rows)

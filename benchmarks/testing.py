"""Step tests, plans and degradation: how often their bounds hold, and how long they take."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy import optimize, special

from bbs_engine import (
    BBS,
    Confidence,
    Distribution,
    InputError,
    LifeData,
    PlanningValues,
    Settings,
    Stress,
    Weibull,
    analyze_degradation,
    analyze_stresses,
    plan_stresses,
    read,
)
from bbs_engine.data.readings import Readings
from bbs_engine.degradation.analysis import fit_readings
from bbs_engine.inference.quantities import B10
from bbs_engine.numerics.arrays import Array
from bbs_engine.planning.plans import PLAN_NAMES, StressPlans
from bbs_engine.planning.trial import try_plan
from bbs_engine.regression.accelerated import Accelerated, fit_stresses
from bbs_engine.regression.changing import ChangingDesign
from bbs_engine.regression.design import Design
from bbs_engine.regression.profiles import Profile, Segment
from bbs_engine.tools.pooling import explanations_of_degradation, explanations_under_stress

from .common import Row, generator, kevlar, paper_recipe, percentages, print_table, slower

# Two-sided 90% bounds are the two one-sided 95% ones.
ONE_SIDED = Settings(confidence=Confidence(0.9))
LIVES: dict[str, Distribution] = {"Weibull": Weibull(2, 30_000), "BBS": BBS(0.3, 25_000, -3)}
VOLTS, STEPS, EXPONENT = Stress("volts", "power", use="1"), np.array([2, 2.5, 3, 3.5]), 4
HOLDS = {"One": (250,), "Two": (60, 1000)}
# Items, the time of the last of five readings, and the noise.
DEGRADATION = ((15, 8.0, 0.2), (15, 2.0, 0.5), (60, 2.0, 0.5))


def step_test(life: Distribution, units: int, holds: tuple[int, ...], rng: np.random.Generator) -> ChangingDesign:
    profiles = [
        Profile(str(hold), tuple(Segment((k + 1) * hold, {"volts": (v, v)}) for k, v in enumerate(STEPS.tolist())))
        for hold in holds
    ]
    followed, worn = np.arange(units) % len(holds), np.append(0, np.cumsum(STEPS**EXPONENT))
    ages = life.rvs(units, rng) / np.array(holds)[followed]
    times = np.interp(ages, worn, np.arange(len(worn))) * np.array(holds)[followed]
    return ChangingDesign.following(LifeData.from_times(times, ages < worn[-1]), [VOLTS], {}, profiles, followed)


def _step_outcomes(name: str, units: int, holds: str, seed: int, sample: int) -> list[float]:
    life = LIVES[name]
    try:
        result = fit_stresses(
            step_test(life, units, HOLDS[holds], generator(seed, name, units, holds, sample)), [VOLTS], ONE_SIDED
        )
    except InputError:
        return [math.nan] * 3 + [True]
    if result.best is None:
        return [math.nan] * 3 + [True]
    (b10,), truth = result.analysis.answer([B10]), life.ppf(0.1)
    return [not b10.lower > truth, not b10.upper < truth, result.checks(result.best).fails, False]


def steps(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [name, units, holds, *percentages(pool, partial(_step_outcomes, name, units, holds, seed), samples)]
        for name in LIVES
        for units in (24, 60)
        for holds in HOLDS
    )
    print_table(("Life", "Units", "Profiles", "Lower holds", "Upper holds", "Relation rejected", "No answer"), rows)


def bond_plans(model: str = "weibull", units: int = 300) -> StressPlans:
    """Meeker and Escobar's adhesive bond, and the same with another law of life."""
    shape, delta = {"weibull": (1.667, None), "lognormal": (0.8, None), "bs": (0.6, None), "bbs": (0.5, -2.0)}[model]
    values = PlanningValues.typed(
        model, Stress("temp", "arrhenius", "C", "50"), 183, {50: 0.001, 120: 0.9}, shape, delta
    )
    return plan_stresses(values, highest=120, test_time=183, units=units)


def plans(pool: Executor, samples: int, seed: int) -> None:
    def rows() -> Iterator[list[object]]:
        for model, units in (("weibull", 300), ("lognormal", 300), ("bs", 300), ("bbs", 300), ("weibull", 20)):
            result = bond_plans(model, units)
            for key, plan in result.plans.items():
                trial = try_plan(result.basis, plan, 10 * samples, seed)
                figures = f"{plan.se_log:.3f}", f"{trial.sd_log / plan.se_log:.2f}", f"{100 * trial.no_estimate:.1f}"
                yield [result.values.family.name, units, PLAN_NAMES[key], *figures]

    print_table(("Life", "Units", "Plan", "Predicted error", "Simulated ÷ predicted", "No estimate"), rows())


def lines(items: int, times: Array, noise: float, rng: np.random.Generator, speeds: Array | float = 1.0) -> Readings:
    """Rates of 1 ± 0.2 and intercepts of 0 ± 0.2."""
    rises = (rng.normal(1, 0.2, items) * speeds)[:, None] * times
    return Readings.of_grid(times, rng.normal(0, 0.2, (items, 1)) + rises + rng.normal(0, noise, rises.shape))


def _degradation_outcomes(
    items: int, end: float, noise: float, is_stressed: bool, seed: int, sample: int
) -> list[float]:
    truth = optimize.brentq(lambda t: (t - 10) / (0.2 * math.hypot(1, t)) - special.ndtri(0.1), 1, 10)
    volts = 1.0 + is_stressed * (0.5 + np.arange(items) % 3 / 2)
    readings = lines(items, np.linspace(0, end, 5), noise, generator(seed, items, end, is_stressed, sample), volts**2)
    stresses = [VOLTS] * is_stressed
    result = fit_readings(
        readings, 10, settings=ONE_SIDED, stresses=stresses, columns={"volts": volts[readings.owners]}
    )
    (b10,) = result.answer([B10])
    checks = (check.rejects if check else math.nan for check in (result.path_check, result.relation_check))
    return [b10.lower <= truth, b10.upper >= truth, *checks]


def degradation(pool: Executor, samples: int, seed: int) -> None:
    settings = [*((*setting, False) for setting in DEGRADATION), (24, 2.0, 0.5, True)]
    rows = (
        [
            *setting[:3],
            "Three" if setting[3] else "None",
            *percentages(pool, partial(_degradation_outcomes, *setting, seed), 5 * samples),
        ]
        for setting in settings
    )
    headers = (
        "Items",
        "Read until",
        "Noise",
        "Stress levels",
        "Lower holds",
        "Upper holds",
        "Path rejected",
        "Relation rejected",
    )
    print_table(headers, rows)


def _names_the_lot(kind: str, ratio: float, seed: int, sample: int) -> list[bool]:
    """48 units or items at three voltages, from two lots. Those of the second wear `ratio` times as fast."""
    rng, places = generator(seed, "lots", kind, ratio, sample), np.arange(48)
    units = pd.DataFrame({"item": places, "volts": 1.5 + places % 3 / 2, "lot": np.where(places % 2, "B", "A")})
    speeds = units["volts"].to_numpy() ** 2 * np.where(places % 2, ratio, 1)
    if kind == "Failures":
        lives = LIVES["Weibull"].rvs(48, rng) / speeds
        table = units.assign(hours=np.minimum(lives, 10_000), status=np.where(lives < 10_000, "F", "S"))
    else:
        readings = lines(48, np.linspace(0, 2, 5), 0.5, rng, speeds)
        table = units.iloc[readings.owners].assign(hours=readings.times, wear=readings.values)
        table = table.iloc[5 * places + 1 + places // 6 % 4] if kind == "Destructive" else table
    with TemporaryDirectory() as folder:
        table.to_csv(path := Path(folder) / "test.csv", index=False)
        data = read(path, layout="units" if kind == "Failures" else "readings")
    if kind == "Failures":
        return [bool(explanations_under_stress(data, analyze_stresses(data, [VOLTS])))]
    return [bool(explanations_of_degradation(data, analyze_degradation(data, threshold=10, stresses=[VOLTS])))]


def missing_stresses(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [kind, ratio, *percentages(pool, partial(_names_the_lot, kind, ratio, seed), samples)]
        for kind in ("Failures", "Readings", "Destructive")
        for ratio in (1, 2)
    )
    print_table(("Test", "Ratio between the lots", "The lot is named"), rows)


def _answered(result: Accelerated) -> object:
    return result.analysis.answer([B10]), result.signed_slopes, result.best and result.checks(result.best)


def speed_rows() -> Iterator[Row]:
    def stepped(units: int) -> object:
        design = step_test(LIVES["Weibull"], units, HOLDS["Two"], np.random.default_rng(1))
        return _answered(fit_stresses(design, [VOLTS], Settings()))

    def constant(units: int) -> object:
        volts = STEPS[np.arange(units) % len(STEPS)]
        times = LIVES["Weibull"].rvs(units, 1) / volts**EXPONENT
        design = Design.of(LifeData.from_times(np.minimum(times, 1500), times < 1500), [VOLTS], {"volts": volts})
        return _answered(fit_stresses(design, [VOLTS], Settings()))

    def degraded(items: int, is_ragged: bool) -> object:
        rng = np.random.default_rng(1)
        readings = lines(items, np.linspace(0.1, 8, 50), 0.2, rng)
        readings = readings.select(rng.random(50 * items) > 0.1 * is_ragged)
        return fit_readings(readings, 10).answer([B10])

    for units in (60, 10_000):
        yield slower(
            f"A step test of {units:,} units", partial(stepped, units), "Constant stress", partial(constant, units), 3
        )
    for model in ("weibull", "bbs"):
        yield slower(
            f"Both plans, {model}", partial(bond_plans, model), "The paper's recipe", partial(paper_recipe, kevlar()), 3
        )
    for is_ragged in (False, True):
        job = "Degradation, 1,000 items of 50 readings" + ", a tenth missing" * is_ragged
        yield slower(
            job, partial(degraded, 1000, is_ragged), "Itself, 100 items", partial(degraded, 100, is_ragged), 12
        )

"""Whether advice is given only where it is true: replacement, burn-in, a unit that drives the answer, no failures."""

from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np

from bbs_engine import Confidence, LifeData, Weibull, analyze
from bbs_engine.decisions.burn_in import BurnIn, BurnInCosts, time_bounds
from bbs_engine.decisions.fleet import Fleet
from bbs_engine.decisions.forecast import most_failures
from bbs_engine.decisions.replacement import Replacement
from bbs_engine.decisions.replacement_advice import ReplacementAdvice
from bbs_engine.distributions import parse_distribution
from bbs_engine.driving_unit import find_driving_unit
from bbs_engine.settings import Settings

from .common import generator, percentages, print_table
from .field import TRUTHS, fleet
from .verdicts import WEIBULL, Case

REPLACEMENT_CASES = (
    *(Case("exponential:1000", size) for size in (15, 50)),
    Case("weibull:0.7,1000", 50),
    *(Case("weibull:2.5,1000", size) for size in (15, 50)),
)
INFLUENCE_CASES = (
    *(Case(WEIBULL, size) for size in (8, 20, 50)),
    Case(WEIBULL, 50, suspended=0.5),
    Case("lognormal:7,0.8", 20),
    Case(WEIBULL, 100, rounded_to=200),
    *(Case("bbs:0.5,1000,-2", size, 2) for size in (20, 50)),
)
BURN_IN_CASES = (Case("weibull_mixture:0.9,40,3,30000,0.08", 300), Case("weibull:0.5,200000", 60))


def _advice(case: Case, seed: int, index: int) -> list[bool]:
    analysis = analyze(case.draw(seed, index))
    policies = [Replacement(fit.distribution, 1, 10) for fit in analysis.plausible_fits if fit.distribution]
    advice = ReplacementAdvice(policies, analysis).advice
    return [policies[0].best is not None, advice == "replace", advice == "never"]


def replacement(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [own.label, own.size, *percentages(pool, partial(_advice, own, seed), samples)] for own in REPLACEMENT_CASES
    )
    print_table(("Truth", "n", "The curve has a best age", "Advice: replace", "Advice: never"), rows)


def _named(data: LifeData, rng: np.random.Generator) -> list[float]:
    """Whether any unit is named, and then whether one failure is once its time has slipped up, or down, by ten."""
    found, slipped = [find_driving_unit(analyze(data)) is not None], rng.choice(np.flatnonzero(data.is_exact))
    for factor in (10, 0.1):
        scale = np.where(np.arange(len(data.lower)) == slipped, factor, 1)
        unit = find_driving_unit(analyze(replace(data, lower=data.lower * scale, upper=data.upper * scale)))
        found.append(unit is not None and unit.index == slipped)
    return found


def _named_in_case(case: Case, seed: int, index: int) -> list[float]:
    return _named(case.draw(seed, index), generator(seed, case, index))


def _named_in_field(seed: int, index: int) -> list[float]:
    return _named(fleet(TRUTHS[2], seed, index), generator(seed, index))


def influence(pool: Executor, samples: int, seed: int) -> None:
    cells = [(own.label, own.size, partial(_named_in_case, own, seed)) for own in INFLUENCE_CASES]
    cells.append((f"Field, `{TRUTHS[2]}`", 3000, partial(_named_in_field, seed)))
    rows = ([label, size, *percentages(pool, measure, samples)] for label, size, measure in cells)
    print_table(("Truth", "n", "Speaks up on clean data", "Names a time × 10", "Names a time ÷ 10"), rows)


def _times_hold(case: Case, seed: int, index: int) -> list[bool]:
    analysis = analyze(case.draw(seed, index), Settings(("weibull", "lognormal", "weibull_mixture")))
    truth, costs = BurnIn(parse_distribution(case.truth), 3000, 1000), BurnInCosts(0.05, 20, 1000)
    target = (truth.plan(0).mission_reliability + truth.most_reliable().mission_reliability) / 2
    fits = [fit for fit in analysis.plausible_fits if fit.distribution]
    own = [replace(truth, distribution=fit.distribution) for fit in fits]
    bounds = time_bounds(own, fits, Confidence(), target, costs)
    plans = {
        "most_reliable": truth.most_reliable(),
        "shortest": truth.shortest(target),
        "cheapest": truth.cheapest(costs),
    }
    return [bounds[key][0] <= plan.time <= bounds[key][1] for key, plan in plans.items()]


def burn_in(pool: Executor, samples: int, seed: int) -> None:
    rows = (
        [own.label, own.size, *percentages(pool, partial(_times_hold, own, seed), samples)] for own in BURN_IN_CASES
    )
    print_table(("Truth", "n", "Most reliable", "Shortest", "Cheapest"), rows)


def _wrong_bound(scale: float, seed: int, index: int) -> list[bool]:
    ages = np.linspace(100, 1000, 200)
    lives = Weibull(2, scale).rvs(len(ages), generator(seed, scale, index))
    data = LifeData.from_times(ages, np.zeros(len(ages)))
    bound = most_failures(data, 2, Fleet.of(data), 1000, Confidence(sides="lower")).upper
    is_clean = bool((lives > ages).all())
    return [is_clean, is_clean and (lives <= ages + 1000).sum() > bound]


def no_failures(pool: Executor, samples: int, seed: int) -> None:
    scales = (4000, 5500, 8000)
    rows = (
        [f"`weibull:2,{own}`", *percentages(pool, partial(_wrong_bound, own, seed), 10 * samples)] for own in scales
    )
    print_table(("Truth", "No unit has failed", "And the bound is exceeded"), rows)

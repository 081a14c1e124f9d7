"""Whether 95% means 95%: how often the bounds, tests and findings are right, in percent, on simulated samples."""

import argparse
from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial

import numpy as np

from bbs_engine import BS, Censoring, Confidence, Study, fit, simulate
from bbs_engine.analysis import QUICK_REPLICATES
from bbs_engine.inference.delta_zero import delta_zero_test, with_bootstrap
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress
from bbs_engine.simulation.drawing import draw_samples

from . import comparisons, decisions, field, forecasts, repairs, screens, testing, verdicts
from .common import print_table

SOURCES = ("weibull:2,1", "bbs:0.5,1,-2", "bbs:0.5,1,-1", "bbs:0.5,1,1")


def coverage_rows(executor: Executor, samples: int, seed: int) -> Iterator[list[str]]:
    for source in SOURCES:
        model = source.split(":")[0]
        for method in ("wald", "lr", "lr-adjusted"):
            censoring = (Censoring(), Censoring("random", 0.3))
            study = Study(
                (source,), (20, 50), censoring, (model,), "free", samples, seed, 10.0, Confidence(method=method)
            )
            yield [
                f"`{source}`",
                f"`{method}`",
                *(f"{100 * cell.outcomes[model].coverage.mean:.1f}" for cell in simulate(study, executor=executor)),
            ]


def _p_values(seed: int, index: int) -> tuple[float, float]:
    bbs = fit(draw_samples(BS(0.5, 1), 20, Censoring(), 1, np.random.default_rng([seed, index]))[0], "bbs")
    test = with_bootstrap(delta_zero_test(bbs), bbs, QUICK_REPLICATES, index, None, Progress())
    return test.p_value, test.bootstrap_p_value


def coverage(pool: Executor, samples: int, seed: int) -> None:
    headers = ("Drawn from", "Bounds", "n = 20", "n = 50", "n = 20, censored", "n = 50, censored")
    print_table(headers, coverage_rows(pool, 5 * samples, seed))


def delta_zero(pool: Executor, samples: int, seed: int) -> None:
    rejected = np.mean(np.array(list(pool.map(partial(_p_values, seed), range(samples)))) <= 0.05, axis=0)
    rows = zip(("χ²", "Bootstrap"), (f"{share:.1%}" for share in rejected), strict=True)
    print_table(("p-value", "True BS samples rejected at 5%"), rows)


PARTS = {
    part.__name__: part
    for part in (
        verdicts.verdicts,
        field.field,
        screens.screens,
        verdicts.goodness,
        verdicts.bootstrap,
        comparisons.screening,
        comparisons.groups,
        comparisons.stresses,
        forecasts.forecasts,
        forecasts.forecasts_in_use,
        repairs.repair_trends,
        repairs.repair_forecasts,
        testing.steps,
        testing.plans,
        testing.degradation,
        testing.missing_stresses,
        decisions.no_failures,
        decisions.replacement,
        decisions.burn_in,
        decisions.influence,
        coverage,
        delta_zero,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; default all")
    parser.add_argument("--samples", type=int, default=400, help="for each cell")
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    with ProcessPool(options.workers) as pool:
        for name in options.parts or PARTS:
            PARTS[name](pool, options.samples, options.seed)

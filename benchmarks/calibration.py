"""Whether 95% means 95%: the coverage of the bounds on B10, and the size of the test of δ = 0."""

import sys
from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from bbs_engine import BS, Censoring, Confidence, Study, fit, simulate
from bbs_engine.analysis import QUICK_REPLICATES
from bbs_engine.inference.delta_zero import bs_test, with_bootstrap
from bbs_engine.parallel import ProcessPool
from bbs_engine.progress import Progress
from bbs_engine.simulation.drawing import draw_samples

from .common import print_table

SOURCES = ("weibull:2,1", "bbs:0.5,1,-2", "bbs:0.5,1,-1", "bbs:0.5,1,1")
REPLICATIONS, SIZE_SAMPLES = 2000, 600


def coverage_rows(executor: Executor) -> Iterator[list[str]]:
    for source in SOURCES:
        model = source.split(":")[0]
        for method in ("wald", "lr", "lr-adjusted"):
            censoring = (Censoring(), Censoring("random", 0.3))
            study = Study(
                (source,), (20, 50), censoring, (model,), "free", REPLICATIONS, 2, 10.0, Confidence(method=method)
            )
            yield [
                f"`{source}`",
                f"`{method}`",
                *(f"{100 * cell.outcomes[model].coverage.mean:.1f}" for cell in simulate(study, executor=executor)),
            ]


def _p_values(seed: int) -> tuple[float, float]:
    bbs = fit(draw_samples(BS(0.5, 1), 20, Censoring(), 1, np.random.default_rng([7, seed]))[0], "bbs")
    test = with_bootstrap(bs_test(bbs), bbs, QUICK_REPLICATES, seed, None, Progress())
    return test.p_value, test.bootstrap_p_value


if __name__ == "__main__":
    wanted = sys.argv[1:] or ("coverage", "size")
    with ProcessPool() as pool:
        if "coverage" in wanted:
            print_table(
                ("Drawn from", "Bounds", "n = 20", "n = 50", "n = 20, censored", "n = 50, censored"),
                coverage_rows(pool),
            )
        if "size" in wanted:
            rejected = np.mean(np.array(list(pool.map(_p_values, range(SIZE_SAMPLES)))) <= 0.05, axis=0)
            print_table(
                ("p-value", "True BS samples rejected at 5%"),
                zip(("χ²", "Bootstrap"), (f"{share:.1%}" for share in rejected), strict=True),
            )

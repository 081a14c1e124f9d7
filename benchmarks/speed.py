"""Fitting, simulating and reading, each beside a peer in the same run. Needs the `peers` extra."""

import sys
import tempfile
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from scipy.optimize import elementwise

from bbs_engine import BBS, Censoring, LifeData, Study, fit, simulate
from bbs_engine.distributions import FAMILIES
from bbs_engine.importing.detection import detect_roles
from bbs_engine.importing.extraction import extract
from bbs_engine.importing.tables.reading import read_file
from bbs_engine.numerics.arrays import Array
from bbs_engine.numerics.roots import solve_increasing
from bbs_engine.simulation.study import presets

from . import repairs, testing, tool_speed
from .common import Row, best_time, censored_weibull, duration, faster, memory_row, paper_recipe, print_table, slower


def fit_one(model: str, times: Array, failed: Array | None = None) -> object:
    """From raw arrays to standard errors, so that nothing is cached between runs."""
    return fit(LifeData.from_times(times, failed), model).se


def fit_all(times: Array, failed: Array) -> object:
    data = LifeData.from_times(times, failed)
    return [fit(data, model).se for model in FAMILIES]


def weibull_rows() -> Iterator[Row]:
    import surpyval

    for size, aim in ((100, 10), (10_000, 10), (1_000_000, 5)):
        times, failed = censored_weibull(size)
        peer = partial(surpyval.Weibull.fit, x=times, c=(~failed).astype(int))
        yield faster(
            f"Censored Weibull, {size:,} rows", partial(fit_one, "weibull", times, failed), "SurPyval", peer, aim
        )


def bbs_rows() -> Iterator[Row]:
    for size in (50, 272):
        times = BBS(0.5, 1, -2).rvs(size, 1)
        yield faster(
            f"BBS, free δ, n = {size}",
            partial(fit_one, "bbs", times),
            "The paper's recipe",
            partial(paper_recipe, times),
            5,
        )


def all_model_rows() -> Iterator[Row]:
    from reliability.Fitters import Fit_Everything

    times, failed = censored_weibull(100)
    quiet = dict.fromkeys(
        [
            "print_results",
            "show_histogram_plot",
            "show_PP_plot",
            "show_probability_plot",
            "show_best_distribution_probability_plot",
        ],
        False,
    )
    peer = partial(Fit_Everything, times[failed], times[~failed], **quiet)
    yield faster("All 13 models, 100 rows", partial(fit_all, times, failed), "`reliability`", peer, 10)
    small, large = (partial(fit_all, *censored_weibull(size)) for size in (10_000, 100_000))
    yield slower("All 13 models, 100,000 rows", large, "Itself, 10,000 rows", small, 12)
    million = "from benchmarks.speed import *; fit_all(*censored_weibull(10**6))"
    yield memory_row("All 13 models, 1,000,000 rows", million, "under 2 GB")


def simulation_rows() -> Iterator[Row]:
    """One core each. The recipe is timed on uncensored samples, its quickest case."""
    sources = presets()["study1"].sources[::5]
    study = Study(
        sources, (10, 50), tuple(Censoring("random", share) for share in (0, 0.1, 0.3)), delta="grid", replications=125
    )
    own = best_time(lambda: list(simulate(study))) / (len(study.scenarios) * study.replications)
    samples = [BBS(*map(float, source[4:].split(","))).rvs(size, 1) for source in sources for size in study.sizes]
    other = best_time(lambda: [paper_recipe(times) for times in samples]) / len(samples)
    yield "Study 1, a fit", duration(own), "The paper's recipe", duration(other), f"{other / own:.1f}× faster", "150×"


def root_rows() -> Iterator[Row]:
    """Why quantiles do not use SciPy's solver: bounds ask for thousands of small batches of them."""
    targets = np.linspace(-3, 3, 50)
    low, high = targets - 30, targets + 1

    def ours() -> object:
        return solve_increasing(lambda x: (x + np.exp(x) - targets, 1 + np.exp(x)), low, high)

    def peer() -> object:
        return elementwise.find_root(lambda x, target: x + np.exp(x) - target, (low, high), args=(targets,))

    yield faster("50 roots at once", ours, "SciPy's `find_root`", peer, 3)


def reading_rows() -> Iterator[Row]:
    def read(path: Path) -> object:
        table = read_file(path).table
        return extract(table, detect_roles(table))

    times, failed = censored_weibull(1_000_000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "million.csv"
        for kind, status in (("0/1", failed.astype(int)), ("F/S", np.where(failed, "F", "S"))):
            pd.DataFrame({"time": times.round(4), "status": status}).to_csv(path, index=False)
            ours, peer = partial(read, path), partial(pd.read_csv, path)
            yield slower(f"A million-row CSV, {kind}", ours, "`pandas.read_csv`", peer, 3)
        book = openpyxl.Workbook()
        for cells in [["Hours"], *times[:20, None].tolist()]:
            book.active.append(cells)
        book.active["XFD1048576"] = "x"
        book.save(stray := Path(folder) / "stray.xlsx")
        code = f"from bbs_gui.cli import main; main(['fit', r'{stray}', '--models', 'weibull'])"
        yield memory_row("`bbs fit` on a workbook with a stray far cell", code, "3 s, 300 MB")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    groups = {
        "weibull": weibull_rows,
        "bbs": bbs_rows,
        "all": all_model_rows,
        "simulation": simulation_rows,
        "roots": root_rows,
        "reading": reading_rows,
        "analysis": tool_speed.analysis_rows,
        "groups": tool_speed.group_rows,
        "stress": tool_speed.stress_rows,
        "million": tool_speed.million_stress_rows,
        "screen": tool_speed.screen_rows,
        "modes": tool_speed.mode_rows,
        "repairs": repairs.speed_rows,
        "testing": testing.speed_rows,
        "forecast": tool_speed.forecast_rows,
    }
    print_table(
        ("Job", "Time", "Beside", "Its time", "Result", "Aim"),
        (row for name in sys.argv[1:] or groups for row in groups[name]()),
    )

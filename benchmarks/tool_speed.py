"""Whole analyses, timed from raw data to the answer with its bounds. `benchmarks.speed` runs these."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from bbs_engine import LifeData, Settings, Weibull, analyze, fit
from bbs_engine.comparison import group_words
from bbs_engine.comparison.groups import Groups, compare
from bbs_engine.data.labels import Labels
from bbs_engine.decisions.fleet import Fleet
from bbs_engine.decisions.forecast import predict
from bbs_engine.numerics.arrays import Array
from bbs_engine.regression.accelerated import fit_stresses
from bbs_engine.regression.design import Design

from .common import Row, best_time, censored_weibull, duration, faster, kevlar, memory_row, paper_recipe, slower
from .comparisons import ENERGY, LEVELS, TEMPERATURE
from .screens import CONSTANT, EARLY, TWO_PEAKS, WEARING
from .screens import Fleet as SimulatedFleet
from .verdicts import B10

_PEER_SCRIPT = """import sys, pandas, surpyval
rows = pandas.read_csv(sys.argv[1])
z = 11604.518 / (rows[["temperature"]].to_numpy() + 273.15)
surpyval.WeibullAFT.fit(x=rows.time.to_numpy(), Z=z - z.mean(), c=1 - rows.status.to_numpy()).standard_errors()"""
_PEER_LOOP = """import sys, pandas, surpyval
for _, rows in pandas.read_csv(sys.argv[1]).groupby("part"):
    surpyval.Weibull.fit(x=rows.hours.to_numpy(), c=(rows.status == "S").to_numpy(int))"""


def default_analysis(data: LifeData) -> object:
    analysis = analyze(data)
    return analysis.peaks, analysis.answer([B10])


def analysis_rows() -> Iterator[Row]:
    times = kevlar()
    job, recipe = "`analyze`, peaks and B10, Kevlar strands", partial(paper_recipe, times)
    yield slower(job, lambda: default_analysis(LifeData.from_times(times)), "The paper's recipe", recipe, 3)


def group_rows() -> Iterator[Row]:
    times, failed = censored_weibull(100_000)
    labels = Labels("group", tuple("ABCDEFGHIJ"), np.arange(len(times)) % 10)
    times = times * (1 + 0.05 * labels.codes)

    def compared() -> object:
        return group_words.verdict(compare(Groups(LifeData.from_times(times, failed), labels), Settings()))

    def pooled() -> object:
        return default_analysis(LifeData.from_times(times, failed))

    yield slower("10 groups of 10,000 rows", compared, "Their pooled analysis", pooled, 3)


def oven_test(size: int) -> tuple[Array, Array, Array]:
    times, failed = censored_weibull(size)
    temperatures = LEVELS[np.arange(size) % len(LEVELS)]
    places = TEMPERATURE.transformed(temperatures)
    return times * np.exp(ENERGY * (places - places.mean())), failed, temperatures


def _design(times: Array, failed: Array, temperatures: Array) -> Design:
    return Design.of(LifeData.from_times(times, failed), [TEMPERATURE], {"temperature": temperatures})


def default_stress_analysis(*test: Array) -> object:
    return fit_stresses(_design(*test), [TEMPERATURE], Settings()).analysis.answer([B10])


def stress_rows() -> Iterator[Row]:
    from surpyval import WeibullAFT

    def ours(*test: Array) -> object:
        return fit(_design(*test).data, "weibull").se

    def peer(times: Array, failed: Array, temperatures: Array) -> object:
        places = TEMPERATURE.transformed(temperatures)[:, None]
        return WeibullAFT.fit(x=times, Z=places - places.mean(), c=(~failed).astype(int)).standard_errors()

    for size, aim in ((165, 20), (200_000, 8)):
        test = oven_test(size)
        yield faster(f"Weibull Arrhenius, {size:,} rows", partial(ours, *test), "SurPyval", partial(peer, *test), aim)


def million_stress_rows() -> Iterator[Row]:
    small, large = (partial(default_stress_analysis, *oven_test(size)) for size in (10**5, 10**6))
    yield slower("Default models under stress, 1,000,000 rows", large, "Itself, 100,000 rows", small, 12)
    code = "from benchmarks.tool_speed import *; default_stress_analysis(*oven_test(10**6))"
    yield memory_row("The same", code, "under 2 GB")
    times, failed, temperatures = oven_test(10**6)
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "oven.csv")
        table = pd.DataFrame({"time": times.round(4), "status": failed.astype(int), "temperature": temperatures})
        table.to_csv(path, index=False)
        options = "--stress temperature:arrhenius:C --use temperature=40 --models weibull --bounds wald --json"
        ours, peer = _process("main.py", "stress", path, *options.split()), _process("-c", _PEER_SCRIPT, path)
        yield faster("`bbs stress`, 1,000,000 rows, whole process", ours, "pandas and SurPyval", peer, 2)


def forecast_rows() -> Iterator[Row]:
    """Sixty monthly shipments, a million units in all, with returns counted by the month."""
    rng, rows = np.random.default_rng(1), []
    for age in range(1, 61):
        edges = np.append(np.arange(age + 1.0), np.inf)
        counts = rng.multinomial(10**6 // 60, np.diff(Weibull(1.5, 400).cdf(edges)))
        rows.append(np.column_stack([edges[:-1], edges[1:], counts])[counts > 0])
    columns = np.concatenate(rows).T

    def forecast() -> object:
        analysis = analyze(data := LifeData.from_intervals(*columns))
        months, confidence = np.arange(1.0, 37).tolist(), analysis.settings.confidence
        return [predict(own, Fleet.of(data), months, confidence) for own in analysis.plausible_fits]

    def analysis() -> object:
        return default_analysis(LifeData.from_intervals(*columns))

    yield slower("A 36-month forecast, a million units", forecast, "Their default analysis", analysis, 3)


def _process(*arguments: object) -> Callable[[], object]:
    return partial(subprocess.run, [sys.executable, *map(str, arguments)], capture_output=True, check=True)


def screen_rows() -> Iterator[Row]:
    """Whole processes. Ours is compiled to bytecode first, as an installed program is."""
    _process("-m", "compileall", "-q", "bbs_engine", "bbs_gui")()
    with tempfile.TemporaryDirectory() as folder:
        small, large = (Path(folder) / f"{parts}.csv" for parts in (1000, 10_000))
        for path in (small, large):
            fleet = SimulatedFleet("", (CONSTANT, WEARING, EARLY, TWO_PEAKS), int(path.stem))
            fleet.draw(1, 0)[0].to_csv(path, index=False)
        peer = best_time(_process("-c", _PEER_LOOP, small))
        for name, models, aim in (("Weibull", "weibull", 10), ("with two peaks", "weibull,bbs", 1)):
            options = ["--by", "part", "--models", models, "--json"]
            own = best_time(_process("main.py", "screen", small, *options))
            job = f"`bbs screen`, 1,000 parts, {name}"
            yield job, duration(own), "A loop over SurPyval", duration(peer), f"{peer / own:.1f}× faster", f"{aim}×"
            began = time.perf_counter()
            memory = memory_row("", f"from bbs_gui.cli import main; main({['screen', str(large), *options]})", "")[4]
            longer = time.perf_counter() - began
            result = f"{longer / own:.1f}× the time, {memory}"
            yield "The same, 10,000 parts", duration(longer), "Itself, 1,000 parts", duration(own), result, "12×, 1 GB"


def mode_rows() -> Iterator[Row]:
    """The slowest of several samples, since the time depends on which models are plausible."""
    timings = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(6):
            lives = np.random.default_rng(seed).weibull([0.9, 2, 4], (300, 3)) * [1500, 1000, 1100]
            table = pd.DataFrame(
                {"hours": lives.min(axis=1).round(2), "mode": np.array([*"ABC"])[lives.argmin(axis=1)]}
            )
            table.to_csv(path := Path(folder) / "modes.csv", index=False)
            commands = (["modes", path, "--by", "mode"], ["fit", path])
            timings.append([best_time(_process("main.py", *command, "--json")) for command in commands])
    own, other = max(timings, key=lambda pair: pair[0] / pair[1])
    job = "`bbs modes`, 300 failures in three modes, worst of six"
    yield job, duration(own), "`bbs fit`", duration(other), f"{own / other:.1f}× the time", "3× at most"

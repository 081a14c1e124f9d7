"""Data, timing and the paper's own recipe, shared by the benchmarks."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from zlib import crc32

import numpy as np
from scipy import optimize

from bbs_engine.numerics.arrays import Array
from bbs_gui.locations import shipped

Row = tuple[str, str, str, str, str, str]


def censored_weibull(size: int, seed: int = 1) -> tuple[Array, Array]:
    """Distinct times, about 30% of them suspensions."""
    rng = np.random.default_rng(seed)
    lives, limits = 1000 * rng.weibull(1.5, size), 1750 * rng.weibull(1.5, size)
    return np.minimum(lives, limits), lives <= limits


def generator(seed: int, *cell: object) -> np.random.Generator:
    """Random numbers of its own for each cell and sample."""
    return np.random.default_rng([seed, *(crc32(repr(part).encode()) for part in cell)])


def percentages(pool: Executor, measure: Callable[[int], Sequence[float]], samples: int) -> list[str]:
    """How often each of the outcomes that `measure` lists is true. Samples where one is NaN are left out of it."""
    outcomes = np.array(list(pool.map(measure, range(samples))), float)
    return [f"{100 * np.nanmean(column):.1f}" if not np.isnan(column).all() else "–" for column in outcomes.T]


def best_time(job: Callable[[], object], budget: float = 2.0) -> float:
    """The quickest of as many runs as fit into `budget` seconds, and of at least two."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < budget:
        began = time.perf_counter()
        job()
        times.append(time.perf_counter() - began)
    return min(times)


def kevlar() -> Array:
    return np.loadtxt(shipped("resources") / "examples" / "kevlar.csv", skiprows=1)


def recipe_time() -> float:
    """The unit of waiting: the paper's recipe on the Kevlar strands."""
    return best_time(partial(paper_recipe, kevlar()))


def faster(job: str, ours: Callable[[], object], peer_name: str, peer: Callable[[], object], aim: int) -> Row:
    own, other = best_time(ours), best_time(peer)
    return job, duration(own), peer_name, duration(other), f"{other / own:.1f}× faster", f"{aim}×"


def slower(job: str, ours: Callable[[], object], peer_name: str, peer: Callable[[], object], aim: int) -> Row:
    own, other = best_time(ours), best_time(peer)
    return job, duration(own), peer_name, duration(other), f"{own / other:.1f}× the time", f"{aim}× at most"


def memory_row(job: str, code: str, aim: str) -> Row:
    """Runs `code` in a process of its own. It needs Linux."""
    peak = "print(*(line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line))"
    began = time.perf_counter()
    output = subprocess.run([sys.executable, "-c", f"{code}\n{peak}"], capture_output=True, check=True).stdout
    return job, duration(time.perf_counter() - began), "", "", f"{int(output.split()[-1]) / 1024:.0f} MB", aim


def duration(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"| {' | '.join(headers)} |\n|{'---|' * len(headers)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def paper_recipe(times: Array) -> float:
    """BFGS from the modified moment estimates at each integer δ in −20…20. Gives the best log-likelihood."""
    arithmetic, harmonic = times.mean(), 1 / np.mean(1 / times)
    start = np.log([np.sqrt(2 * (np.sqrt(arithmetic / harmonic) - 1)), np.sqrt(arithmetic * harmonic)])

    def loss(logs: Array, delta: int) -> float:
        alpha, beta = np.exp(logs)
        root = np.sqrt(times / beta)
        a = (root - 1 / root) / alpha
        factor = ((1 - delta * a) ** 2 + 1) / (2 + delta**2) * (root + 1 / root) / (2 * alpha * times)
        return -np.sum(np.log(factor) - a * a / 2 - np.log(2 * np.pi) / 2)

    with np.errstate(all="ignore"):
        return -np.nanmin([optimize.minimize(loss, start, (delta,), "BFGS").fun for delta in range(-20, 21)])

"""The maxima of BBS and BBSO beside brute force: `python -m benchmarks.maxima [MODEL [SAMPLES [SEED]]]`."""

import sys
from functools import partial
from multiprocessing import Pool

import numpy as np
from scipy import optimize, special

from bbs_engine import LifeData, fit
from bbs_engine.distributions import parse_distribution
from bbs_engine.fitting.fitter import fit_many
from bbs_engine.numerics.arrays import Array

from .common import generator, print_table

TRUTHS = {
    "bbso": ("weibull:2,1", "weibull:0.8,1", "bbso:0.3,1,-2", "bbs:0.5,1,-2", "lognormal:0,0.6"),
    "bbs": (
        *("bbs:0.1,1,10", "bbs:0.3,1,-6", "bbs:0.5,1,-2", "bbs:1,1,1", "bbs:1.5,1,-1"),
        *("bs:0.5,1", "weibull:2,1", "weibull:0.8,1", "mxbs:0.2,1,0.3,3,0.3"),
    ),
}
# The third coordinate of the grid: γ, or an angle whose tangent is δ.
THIRD = {"bbso": [-14, -9, -6, -4, -3, -2, -1.4, -0.8, -0.3, 0.5, 3], "bbs": np.linspace(-1.5, 1.5, 21)}


def sample(model: str, seed: int, index: int) -> LifeData:
    """Small and censored for BBSO. For BBS, up to 150 units, and a third of the samples are complete."""
    rng = generator(seed, index)
    truth = parse_distribution(TRUTHS[model][index % len(TRUTHS[model])])
    size = int(rng.integers(8, 31)) if model == "bbso" else int(8 * (150 / 8) ** rng.random())
    is_complete = model == "bbs" and rng.random() < 1 / 3
    while True:
        lives, share = truth.rvs(size, rng), rng.uniform(0.35, 0.85)
        ends = np.inf if is_complete else truth.ppf(share) * (np.exp(rng.normal(0.1, 0.6, size)) if index % 2 else 1.0)
        if (lives <= ends).sum() >= 4:
            return LifeData.from_times(np.minimum(lives, ends), lives <= ends)


def bbso_kernel(a: Array, gamma: Array) -> tuple[Array, Array]:
    """The log density and log survival of the standardised variable, as published."""
    log_total = np.log(2) + special.log_ndtr(-gamma)
    tail = special.log_ndtr(-np.abs(a) - gamma) - log_total
    density = -((np.abs(a) + gamma) ** 2) / 2 - np.log(2 * np.pi) / 2 - log_total
    return density, np.where(a > 0, tail, np.log1p(-np.exp(tail)))


def bbs_kernel(a: Array, angle: Array) -> tuple[Array, Array]:
    delta, log_phi = np.tan(angle), -a * a / 2 - np.log(2 * np.pi) / 2
    surviving = special.ndtr(-a) - delta * (2 - delta * a) / (2 + delta**2) * np.exp(log_phi)
    return np.log(((1 - delta * a) ** 2 + 1) / (2 + delta**2)) + log_phi, np.log(surviving)


def loglik(model: str, data: LifeData, points: Array) -> Array:
    """Each point is (log α, log β, the third coordinate)."""
    alpha, root = np.exp(points[..., :1]), np.sqrt(data.lower / np.exp(points[..., 1:2]))
    density, surviving = (bbs_kernel if model == "bbs" else bbso_kernel)((root - 1 / root) / alpha, points[..., 2:])
    rate = (root + 1 / root) / (2 * alpha * data.lower)
    total = np.where(data.is_exact, density + np.log(rate), surviving).sum(axis=-1)
    return np.where(np.isfinite(total) & (np.abs(points) < [12, 15, 40]).all(axis=-1), total, -1e9)


def brute_force(model: str, seed: int, index: int) -> float:
    """A grid with several scales in every gap between times, then a simplex from the best point of the best gaps.

    For BBS a simplex also starts from the best point at each of seven values of δ.
    """
    data = sample(model, seed, index)
    logs = np.log(np.unique(data.lower))
    step = max(0.25, len(logs) / 120)
    inside = np.interp(np.arange(step / 2, len(logs) - 1, step), np.arange(len(logs)), logs)
    scales = np.concatenate([inside, logs[-1] + np.ptp(logs) * np.geomspace(0.01, 3, 12), logs[:1] - [0.1, 1]])
    grid = np.stack(np.meshgrid(np.log(np.ptp(logs)) + np.linspace(-4.5, 1.5, 25), scales, THIRD[model]), axis=-1)
    with np.errstate(all="ignore"):
        heights = np.array([loglik(model, data, plane) for plane in grid])

        def best_of_each(points: Array, values: Array) -> tuple[Array, Array]:
            values = values.reshape(len(values), -1)
            return points.reshape(len(values), -1, 3)[np.arange(len(values)), values.argmax(axis=1)], values.max(axis=1)

        points, values = best_of_each(grid, heights)
        starts = list(points[np.argsort(-values)[:8]])
        if model == "bbs":
            starts += list(best_of_each(np.moveaxis(grid, 2, 0), np.moveaxis(heights, 2, 0))[0][1::3])
        return -min(optimize.minimize(lambda x: -loglik(model, data, x), x, method="Nelder-Mead").fun for x in starts)


if __name__ == "__main__":
    model, count, seed = [*sys.argv[1:], *["bbs", "2000", "2026"][len(sys.argv) - 1 :]]
    samples = [sample(model, int(seed), index) for index in range(int(count))]
    with Pool() as pool:
        best = np.array(pool.map(partial(brute_force, model, int(seed)), range(len(samples)), 20))
    rows = []
    for name, fits in (("One by one", [fit(data, model) for data in samples]), ("In bulk", fit_many(samples, model))):
        gaps = best - [found.loglik for found in fits]
        missed = [int(np.isnan(gaps).sum()), int((gaps > 0.001).sum()), f"{max(np.nanmax(gaps), 0):.3f}"]
        rows.append([name, len(samples), *missed, int((gaps < -0.001).sum())])
    print_table(("Fitted", "Samples", "No fit", "Missed by over 0.001", "Largest miss", "Beat brute force"), rows)

"""BBSO's maximum on small censored samples, beside brute force: `python -m benchmarks.maxima [SAMPLES [SEED]]`."""

import sys
from functools import partial
from multiprocessing import Pool

import numpy as np
from scipy import optimize, special

from bbs_engine import LifeData, fit
from bbs_engine.distributions import parse_distribution
from bbs_engine.numerics.arrays import Array

from .common import generator, print_table

TRUTHS = ("weibull:2,1", "weibull:0.8,1", "bbso:0.3,1,-2", "bbs:0.5,1,-2", "lognormal:0,0.6")


def sample(seed: int, index: int) -> LifeData:
    rng = generator(seed, index)
    truth, size = parse_distribution(TRUTHS[index % len(TRUTHS)]), int(rng.integers(8, 31))
    while True:
        lives, share = truth.rvs(size, rng), rng.uniform(0.35, 0.85)
        ends = truth.ppf(share) * (np.exp(rng.normal(0.1, 0.6, size)) if index % 2 else 1.0)
        if (lives <= ends).sum() >= 4:
            return LifeData.from_times(np.minimum(lives, ends), lives <= ends)


def loglik(data: LifeData, points: Array) -> Array:
    """From the density as published. Each point is (log α, log β, γ)."""
    alpha, beta, gamma = np.exp(points[..., :1]), np.exp(points[..., 1:2]), points[..., 2:]
    root = np.sqrt(data.lower / beta)
    a, log_total = (root - 1 / root) / alpha, np.log(2) + special.log_ndtr(-gamma)
    rate = (root + 1 / root) / (2 * alpha * data.lower)
    density = np.log(rate) - (np.abs(a) + gamma) ** 2 / 2 - np.log(2 * np.pi) / 2 - log_total
    tail = special.log_ndtr(-np.abs(a) - gamma) - log_total
    total = np.where(data.is_exact, density, np.where(a > 0, tail, np.log1p(-np.exp(tail)))).sum(axis=-1)
    return np.where(np.isfinite(total) & (np.abs(points) < [12, 15, 40]).all(axis=-1), total, -1e9)


def brute_force(data: LifeData) -> tuple[float, Array]:
    """A grid with several scales in every gap between times, then a simplex from the best point of the best gaps."""
    logs = np.log(np.unique(data.lower))
    inside = np.interp(np.arange(0.125, len(logs) - 1, 0.25), np.arange(len(logs)), logs)
    scales = np.concatenate([inside, logs[-1] + np.ptp(logs) * np.geomspace(0.01, 3, 12), logs[:1] - [0.1, 1]])
    axes = (
        np.log(np.ptp(logs)) + np.linspace(-4.5, 1.5, 25),
        scales,
        [-14, -9, -6, -4, -3, -2, -1.4, -0.8, -0.3, 0.5, 3],
    )
    grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(len(scales), -1, 3)
    heights = loglik(data, grid)
    starts = grid[np.arange(len(scales)), heights.argmax(axis=1)][np.argsort(-heights.max(axis=1))[:8]]
    climbs = [optimize.minimize(lambda x: -loglik(data, x), own, method="Nelder-Mead") for own in starts]
    best = min(climbs, key=lambda climb: climb.fun)
    return -float(best.fun), best.x


def shortfall(seed: int, index: int) -> float:
    data = sample(seed, index)
    with np.errstate(all="ignore"):
        return brute_force(data)[0] - fit(data, "bbso").loglik


if __name__ == "__main__":
    size, seed = (int(text) for text in [*sys.argv[1:], *["2000", "2026"][len(sys.argv) - 1 :]])
    with Pool() as pool:
        gaps = np.array(pool.map(partial(shortfall, seed), range(size), 20))
    row = [size, int(np.isnan(gaps).sum()), int((gaps > 0.001).sum()), f"{max(np.nanmax(gaps), 0):.3f}"]
    print_table(("Samples", "No fit", "Missed by over 0.001", "Largest miss"), [row])

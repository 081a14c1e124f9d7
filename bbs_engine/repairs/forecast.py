"""How many repairs the systems that are still running will need, with a prediction interval."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..data.histories import Histories
from ..decisions.forecast import count_ends
from ..inference.confidence import Confidence
from ..numerics.arrays import Array
from ..progress import checkpoint
from .fitting import RepairFit
from .frailty import multiplier_laws
from .processes import Frailty, Kijima1
from .trend import has_known_gap

_RUNGS = np.array([0.0, 0.35, 0.65, 0.85, 1.0])
_LARGEST = 1e12
_FUTURES, _MOST_SIMULATED, _MOST_STEPS = 2000, 100, 1500


@dataclass(frozen=True)
class Outlook:
    """NaN where it cannot be told; an infinite upper end is unbounded."""

    expected: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


def burstiness(fit: RepairFit) -> float:
    """How much more the gaps vary than those of Poisson repairs, which give 1. Gaps are in expected repairs."""
    process = fit.process
    histories = process.histories.merged
    ages, whole = histories.ages / process.reference, has_known_gap(histories)
    gaps = process.expected(fit.point[None], np.maximum(ages - histories.gaps / process.reference, 0), ages)[0] * whole
    # Further repairs at one age are gaps of 0.
    sizes, sums, squares = map(histories.by_system, (histories.counts - ~whole, gaps, gaps**2))
    useful = (sizes > 1) & (sums > 0)
    weighted = (sizes + 1)[useful] * (sizes[useful] * squares[useful] / sums[useful] ** 2 - 1)
    return float(weighted.sum() / (sizes[useful] - 1).sum()) if useful.any() else 1.0


def predict(fit: RepairFit, horizon: float) -> Outlook:
    process = fit.process
    if fit.status != "ok":
        return Outlook()
    if process.histories.is_retired.all():
        return Outlook(0.0, 0.0, 0.0)
    with np.errstate(all="ignore"):
        span = horizon / process.reference
        if isinstance(process, Kijima1):
            return _simulated(fit, process, span)
        return (_of_unlike_systems if isinstance(process, Frailty) else _by_likelihood)(fit, span)


def _by_likelihood(fit: RepairFit, span: float) -> Outlook:
    """A count is kept if it and the data are together likely enough. Bursts widen what counts as enough."""
    process = fit.process
    ages, counts = np.unique(process.ends[~process.histories.is_retired], return_counts=True)

    def log_mean(points: Array, extras: Array, which: Array) -> Array:
        return np.log(process.expected(points, ages, ages + span) @ counts)

    centre = float(log_mean(fit.point[None], np.zeros(1), np.zeros(1))[0])
    if not -700 < centre < math.log(_LARGEST):
        return Outlook(0.0, 0.0, math.nan) if centre < 0 else Outlook()
    expected, drop = math.exp(centre), fit.drop * max(burstiness(fit), 1.0)
    offsets = np.vstack([np.zeros(2), fit.extremes(log_mean, 1, drop * _RUNGS[1:] ** 2)[:, 0] - centre])
    offsets = np.clip(np.nan_to_num(offsets), -60, 60)
    # Among so many chances, each so small, the binomial law is Poisson's.
    chances = np.array([min(1e4 * (expected * math.exp(offsets.max()) + 10), 1e3 * _LARGEST)]).round()
    lower, upper = count_ends(np.array([expected]), chances, np.array([drop]), _RUNGS, offsets[None])[0].tolist()
    least, most = (_whole(special.pdtrik(level, expected)) for level in (fit.confidence.tail, 1 - fit.confidence.tail))
    return Outlook(expected, min(lower, least), max(upper, most) if upper < _LARGEST else math.inf)


def _whole(quantile: float) -> float:
    return float(np.ceil(np.nan_to_num(quantile) - 1e-9)) + 0.0


def _of_unlike_systems(fit: RepairFit, span: float) -> Outlook:
    """A negative binomial law, whose variance adds chance, the doubt about each system and that about the model."""
    process, is_running = fit.process, ~fit.process.histories.is_retired

    def coming(points: Array) -> Array:
        return process.expected(points, process.ends, process.ends + span) * is_running

    def means(points: Array, variances: Array) -> Array:
        return (multiplier_laws(fit, points, variances)[0] * coming(points)).sum(axis=1)

    point, variance = fit.point[None], np.array([fit.extra])
    expected, tail = float(means(point, variance)[0]), fit.confidence.tail
    if not 0 < expected < _LARGEST:
        return Outlook()
    widening = 2 * fit.drop / fit.confidence.z**2
    excess = float(
        (multiplier_laws(fit, point, variance)[1] * coming(point) ** 2).sum() + widening * fit.errors(means) ** 2
    )
    order = expected**2 / max(excess, 1e-9 * expected)
    lower, upper = (_whole(special.nbdtrik(level, order, order / (order + expected))) for level in (tail, 1 - tail))
    return Outlook(expected, min(lower, math.floor(expected)), max(upper, math.ceil(expected)))


def _simulated(fit: RepairFit, process: Kijima1, span: float) -> Outlook:
    """Under imperfect repair the future depends on its own repairs, so it is drawn, from a fixed seed."""
    rng, (extras, summits) = np.random.default_rng(0), fit.slices
    running = np.flatnonzero(~process.histories.is_retired)
    systems = running[np.argsort(process.ends[running])][
        np.linspace(0, len(running) - 1, min(len(running), _MOST_SIMULATED)).astype(int)
    ]
    order = np.argsort(extras)
    widths = np.gradient(extras[order])[np.argsort(order)] if len(extras) > 1 else 1.0
    weights = np.exp(summits.values - summits.values.max()) * widths
    # The first futures are at the fit itself, for the expectation. The others are at parameters that the data allow.
    slices = np.append(np.zeros(_FUTURES, int), rng.choice(len(extras), _FUTURES, p=weights / weights.sum()))
    curvatures, axes = np.linalg.eigh(-summits.hessians)
    moves = (
        rng.normal(size=(len(slices), 2))
        * (np.arange(len(slices)) >= _FUTURES)[:, None]
        * np.sqrt(2 * fit.drop)
        / fit.confidence.z
    )
    points = summits.points[slices] + np.einsum("bij,bj->bi", axes[slices], moves / np.sqrt(curvatures[slices]))
    futures = np.repeat(np.arange(len(slices)), len(systems))
    virtual = np.array([process.virtual_ages_now(q)[systems] for q in extras.tolist()])[slices].ravel()
    waited = np.tile(process.since_repair[systems], len(slices))
    levels, shapes = np.exp(points).T
    left, counts = span + waited, np.zeros(len(slices))
    for _ in range(max(_MOST_STEPS // len(systems), 60)):
        checkpoint()
        shape = shapes[futures]
        gaps = ((virtual + waited) ** shape + rng.exponential(size=len(futures)) / levels[futures]) ** (
            1 / shape
        ) - virtual
        comes = gaps <= left
        futures, gaps = futures[comes], gaps[comes]
        virtual, left, waited = (
            process.repaired(virtual[comes], gaps, extras[slices[futures]]),
            left[comes] - gaps,
            0 * gaps,
        )
        counts += np.bincount(futures, minlength=len(slices))
        if not len(futures):
            break
    counts[futures] = np.inf
    own, allowed = np.split(counts * process.bundle * len(running) / len(systems), 2)
    if np.isinf(own).any():
        return Outlook()
    lower, upper = np.quantile(allowed, [fit.confidence.tail, 1 - fit.confidence.tail], method="inverted_cdf")
    return Outlook(float(own.mean()), float(np.floor(lower)), float(np.ceil(upper)))


def without_repairs(histories: Histories, horizon: float, confidence: Confidence) -> Outlook:
    """At a constant rate, k repairs would all fall in the future with the chance of its share to the power k."""
    coming = horizon * np.count_nonzero(~histories.is_retired)
    most = math.log1p(-confidence.level) / -math.log1p(histories.exposure / coming) if coming else 0.0
    return Outlook(math.nan, 0.0, float(np.floor(most)))


def cost_of(outlook: Outlook, histories: Histories, price: float | None, confidence: Confidence) -> Outlook | None:
    """At that `price` for a repair or else at the data's own costs, whose scatter then widens the interval."""
    scatter = 0.0
    if price is None:
        if histories.costs is None or (price := histories.mean_cost) is None:
            return None
        squares = float(((histories.costs - price * histories.counts) ** 2 / histories.counts).sum())
        scatter = squares / max(len(histories.counts) - 1, 1)

    def end(count: float, sign: int) -> float:
        if not math.isfinite(count + outlook.expected):
            return price * count
        of_costs = confidence.z * math.sqrt(scatter * count * (1 + count / histories.repairs))
        return max(price * outlook.expected + sign * math.hypot(price * (count - outlook.expected), of_costs), 0.0)

    return Outlook(price * outlook.expected, end(outlook.lower, -1), end(outlook.upper, 1))

"""The search for a fit whose scale depends on covariates."""

from collections.abc import Sequence

import numpy as np

from ..data.life_data import LifeData
from ..distributions import Distribution, Lognormal, Weibull
from ..numerics.arrays import Array
from .judgement import judge
from .result import Fit
from .sample import Sample
from .search import Search

# On small data a two-peak family can put its dip in many places by tilting the slopes, so many tilts are tried.
_TILTED_UP_TO, _TILTS = 400, 24
_ROUGH_FROM = 20_000
# Slopes are scaled so that one is the log of the acceleration across the whole test.
_SCANNED_SLOPES = np.sinh(np.linspace(-5.5, 5.5, 45))
_SCANNED_SHAPES = np.geomspace(0.05, 30, 48)


def fit_sloped(data: LifeData, family: type[Distribution], held: dict[str, float]) -> Fit:
    """Guesses the slopes, fits the family to the residual lives, and climbs from there in all coordinates at once."""
    slopes = _likely_slopes(data) if family.several_maxima else _first_slopes(data)
    residuals = [Sample.owning(_thinned(data).residuals(guess)) for guess in slopes]
    sample = Sample.of(data)
    for residual in residuals:
        residual.rebase(sample.reference)
    rough = Search(family, residuals, [held] * len(slopes))
    if family.several_maxima or len(data.counts) > _ROUGH_FROM:
        most = 4 if len(data.counts) <= _TILTED_UP_TO else 2
        best_points = [maxima.points[:most] for maxima in rough.run()]
    else:
        # With one hill and few rows, a climb beforehand would save nothing.
        points, tasks = rough.starts(rough.likelihood)
        best_points = [points[tasks == task] for task in range(len(slopes))]
    starts = np.array(
        [np.append(point, guess) for points, guess in zip(best_points, slopes, strict=True) for point in points]
    )
    search = Search(family, [sample], [held])
    return judge(search, {0: search.run(starts)[0]}, [data])[0]


def fit_alike(data_sets: Sequence[LifeData], family: type[Distribution], slopes: Array) -> list[Fit]:
    """Many data sets of one constant-stress design, fitted together from a good guess at the slopes."""
    samples = [Sample.of(data) for data in data_sets]
    residuals = [Sample.owning(data.residuals(slopes)) for data in data_sets]
    for residual, sample in zip(residuals, samples, strict=True):
        residual.rebase(sample.reference)
    nothing_held: list[dict[str, float]] = [{}] * len(samples)
    best_points = [maxima.points[:4] for maxima in Search(family, residuals, nothing_held).run()]
    tasks = np.repeat(np.arange(len(samples)), [len(points) for points in best_points])
    starts = np.column_stack([np.concatenate(best_points), np.tile(slopes, (len(tasks), 1))])
    search = Search(family, samples, nothing_held)
    return judge(search, dict(enumerate(search.refine(starts, tasks))), data_sets)


def _thinned(data: LifeData, most: int = _ROUGH_FROM) -> LifeData:
    """Enough of the rows for a first guess. Failures are thinned apart from suspensions, so that rare ones survive."""
    if len(data.counts) <= most:
        return data
    kinds = [rows for rows in (np.flatnonzero(data.is_suspended), np.flatnonzero(~data.is_suspended)) if len(rows)]
    rng = np.random.default_rng(0)
    kept = [rng.choice(rows, min(len(rows), most // 2), replace=False) for rows in kinds]
    weights = np.concatenate(
        [np.full(len(some), len(rows) / len(some)) for some, rows in zip(kept, kinds, strict=True)]
    )
    few = data.select(np.concatenate(kept))
    return LifeData(few.lower, few.upper, few.counts * weights, few.entry, few.rows, few.covariates)


def _first_slopes(data: LifeData) -> Array:
    assert data.covariates is not None
    return _scanned(_thinned(data, 200)) if data.covariates.exposure else _least_squares(data)[None]


def _scanned(data: LifeData) -> Array:
    """Under changing stress no line can be drawn, so each slope in turn is scanned. The last gives every crest."""
    assert data.covariates is not None
    guesses = np.zeros((1, data.covariates.slopes))
    for column in list(range(guesses.shape[1])) * (1 + (guesses.shape[1] > 1)):
        trials = guesses[:1].repeat(len(_SCANNED_SLOPES), axis=0)
        trials[:, column] = _SCANNED_SLOPES
        heights = np.pad(_weibull_heights(data, trials), 1, constant_values=-np.inf)
        crests = np.flatnonzero((heights[1:-1] >= heights[:-2]) & (heights[1:-1] >= heights[2:]))
        crests = crests[np.argsort(-heights[crests + 1], kind="stable")]
        guesses = trials[crests[heights[crests + 1] >= heights.max() - 4][:3]]
    return guesses


def _weibull_heights(data: LifeData, slopes: Array) -> Array:
    """Roughly the best Weibull log-likelihood at each row of slopes, as if each failure came when it was seen."""
    assert data.covariates is not None
    ages, earlier = (data.covariates.aged(data.last_seen * share, slopes) for share in (1, 1 - 1e-6))
    failures, logs = data.counts * ~data.is_suspended, np.log(ages / ages.max(axis=1, keepdims=True))
    totals = np.exp(_SCANNED_SHAPES[:, None, None] * logs) @ data.counts
    heights = failures.sum() * np.log(_SCANNED_SHAPES[:, None] / totals) + _SCANNED_SHAPES[:, None] * (logs @ failures)
    rates = np.log(np.maximum(1 - earlier / ages, 1e-16))
    return np.nan_to_num(heights.max(axis=0) + rates @ failures, nan=-np.inf)


def _least_squares(data: LifeData) -> Array:
    """The slopes of a line through the logs of the failure times."""
    assert data.covariates is not None
    covariates, size = data.covariates, len(data.covariates.design)
    failures = data.counts * ~data.is_suspended
    weights = np.bincount(covariates.levels, failures, size)
    means = np.bincount(covariates.levels, failures * np.log(data.last_seen), size) / np.maximum(weights, 1e-300)
    roots = np.sqrt(weights)
    design = np.column_stack([np.ones(size), covariates.design])
    return np.linalg.lstsq(design * roots[:, None], (means - covariates.offsets) * roots, rcond=1e-9)[0][1:]


def _likely_slopes(data: LifeData) -> Array:
    """Those of the Weibull and the lognormal and, on small data, a seeded scatter within their errors."""
    few = _thinned(data)
    summits = [fit.summit for family in (Lognormal, Weibull) if (fit := fit_sloped(few, family, {})).summit]
    guesses = [summit.point[2:] for summit in summits] or list(_first_slopes(data))
    if summits and summits[0].root is not None and len(data.counts) <= _TILTED_UP_TO and len(guesses[0]):
        root = summits[0].root[2:]
        guesses += list(guesses[0] + 1.3 * np.random.default_rng(0).normal(size=(_TILTS, root.shape[1])) @ root.T)
    return np.array(guesses)

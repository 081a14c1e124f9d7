"""The search for a fit whose scale depends on covariates."""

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


def fit_sloped(data: LifeData, family: type[Distribution], held: dict[str, float]) -> Fit:
    """Guesses the slopes, fits the family to the residual lives, and climbs from there in all coordinates at once."""
    slopes = _likely_slopes(data) if family.several_maxima else _least_squares(data)[None]
    residuals = [Sample.owning(_thinned(data).residuals(guess)) for guess in slopes]
    sample = Sample.of(data)
    for residual in residuals:
        residual.rebase(sample.reference)
    rough = Search(family, residuals, [held] * len(slopes))
    if family.several_maxima or len(data.counts) > _ROUGH_FROM:
        most = 4 if len(data.counts) <= _TILTED_UP_TO else 2
        best_points = [maxima.points[:most] for maxima in rough.run()]
    else:
        best_points = [
            rough.starts(rough.likelihood)[0]
        ]  # one hill and few rows: a climb beforehand would save nothing
    starts = np.array(
        [np.append(point, guess) for points, guess in zip(best_points, slopes, strict=True) for point in points]
    )
    search = Search(family, [sample], [held])
    return judge(search, {0: search.run(starts)[0]}, [data])[0]


def _thinned(data: LifeData) -> LifeData:
    """Enough of the rows for a first guess. Failures are thinned apart from suspensions, so that rare ones survive."""
    if len(data.counts) <= _ROUGH_FROM:
        return data
    kinds = [rows for rows in (np.flatnonzero(data.is_suspended), np.flatnonzero(~data.is_suspended)) if len(rows)]
    rng = np.random.default_rng(0)
    kept = [rng.choice(rows, min(len(rows), _ROUGH_FROM // 2), replace=False) for rows in kinds]
    weights = np.concatenate(
        [np.full(len(some), len(rows) / len(some)) for some, rows in zip(kept, kinds, strict=True)]
    )
    few = data.select(np.concatenate(kept))
    return LifeData(few.lower, few.upper, few.counts * weights, few.entry, few.rows, few.covariates)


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
    guesses = [summit.point[2:] for summit in summits] or [_least_squares(data)]
    if summits and summits[0].root is not None and len(data.counts) <= _TILTED_UP_TO and len(guesses[0]):
        root = summits[0].root[2:]
        guesses += list(guesses[0] + 1.3 * np.random.default_rng(0).normal(size=(_TILTS, root.shape[1])) @ root.T)
    return np.array(guesses)

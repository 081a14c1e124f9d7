"""Fitting one model to one data set, or to many at once."""

import logging
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..data.life_data import LifeData
from ..distributions import BBS, Distribution, Weibull, family_of
from ..distributions.bbs import angle_of, delta_of
from ..errors import InputError
from ..numerics.arrays import places_within
from .estimability import why_not_estimable
from .judgement import judge
from .rank_regression import regress
from .result import METHODS, Fit
from .sample import Sample
from .search import Maxima, Search
from .sloped import fit_sloped

DELTA_GRID = range(-20, 21)

_BOUND_ONLY = "No unit has failed, so there is no estimate. The assumed shape gives a lower bound on life."

_log = logging.getLogger(__name__)


def fit(
    data: LifeData,
    model: str,
    *,
    delta: str | float = "free",
    fixed: Mapping[str, float] | None = None,
    method: str = "mle",
) -> Fit:
    """Fits `model`, a key such as "bbs". A model that cannot be fitted comes back with a status, not an error.

    `delta` is "free", "grid" or a number, and concerns BBS alone. `fixed` holds parameters at known values.
    `method` is "mle", or "rrx" or "rry" for median-rank regression.
    """
    return fit_many([data], model, delta=delta, fixed=fixed, method=method)[0]


def fit_many(
    data_sets: Sequence[LifeData],
    model: str,
    *,
    delta: str | float = "free",
    fixed: Mapping[str, float] | None = None,
    method: str = "mle",
) -> list[Fit]:
    """As `fit` on each data set, but sharing the array work, which is many times faster for small ones."""
    family = family_of(model)
    held = checked_fixed(family, fixed or {})
    delta = checked_delta(delta)
    if method not in METHODS:
        raise InputError(f'There is no method "{method}". Choose from {", ".join(METHODS)}.')
    if family is BBS and isinstance(delta, float):
        held.setdefault("delta", delta)
    fits: dict[int, Fit] = {}
    for index, data in enumerate(data_sets):
        if not data.failed_units and family is Weibull and held.keys() == {"shape"}:
            fits[index] = Fit(family.key, data, "bound_only", _BOUND_ONLY, fixed=held)
        elif data.covariates and (reason := data.covariates.obstacle or _why_no_scale(family)):
            fits[index] = Fit(family.key, data, "not_estimable", reason, fixed=held)
        elif reason := why_not_estimable(data, len(family.parameters) - len(held)):
            fits[index] = Fit(family.key, data, "not_estimable", reason, fixed=held, method=method)
    wanted = [index for index in range(len(data_sets)) if index not in fits]
    if wanted:
        on_grid = family is BBS and delta == "grid" and "delta" not in held
        fits.update(
            zip(wanted, _guarded([data_sets[index] for index in wanted], family, held, on_grid, method), strict=True)
        )
    return [fits[index] for index in range(len(data_sets))]


def _why_no_scale(family: type[Distribution]) -> str:
    return (
        "" if family.scales else f"{family.name} has no scale for a group or a stress to multiply. Use another model."
    )


def refit(like: Fit, data_sets: Sequence[LifeData]) -> list[Fit]:
    """Fits other data in the way that `like` was fitted."""
    fixed = {key: value for key, value in like.fixed.items() if not (like.on_grid and key == "delta")}
    return fit_many(data_sets, like.model, delta="grid" if like.on_grid else "free", fixed=fixed, method=like.method)


def checked_delta(delta: str | float) -> str | float:
    if delta in ("free", "grid"):
        return delta
    try:
        value = float(delta)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f'δ must be free, grid or a number, not "{delta}".')
    return value


def checked_fixed(family: type[Distribution], fixed: Mapping[str, float]) -> dict[str, float]:
    parameters = {parameter.key: parameter for parameter in family.parameters}
    for key, value in fixed.items():
        if key not in parameters:
            raise InputError(f'{family.name} has no parameter "{key}". It has {", ".join(parameters)}.')
        parameters[key].check(float(value))
    return {key: float(value) for key, value in fixed.items()}


def _guarded(
    data_sets: list[LifeData], family: type[Distribution], held: dict[str, float], on_grid: bool, method: str
) -> list[Fit]:
    try:
        with np.errstate(all="ignore"):
            if data_sets[0].covariates:
                return [fit_sloped(data, family, held) for data in data_sets]
            if method != "mle":
                return [regress(data, family, held, method) for data in data_sets]
            return _maximum_likelihood(data_sets, family, held, on_grid)
    except (ArithmeticError, ValueError, IndexError) as error:
        if len(data_sets) > 1:
            return [_guarded([data], family, held, on_grid, method)[0] for data in data_sets]
        _log.info("Fitting %s failed", family.key, exc_info=True)
        message = f"The calculation broke down ({error}). Use another model."
        return [Fit(family.key, data_sets[0], "failed", message, fixed=held, method=method)]


def _maximum_likelihood(
    data_sets: list[LifeData], family: type[Distribution], held: dict[str, float], on_grid: bool
) -> list[Fit]:
    samples = [Sample.of(data) for data in data_sets]
    search = Search(family, samples, [held] * len(samples))
    maxima = search.run()
    fits = judge(search, dict(enumerate(maxima)), data_sets)
    return _onto_grid(search, fits, maxima) if on_grid else fits


def _onto_grid(free: Search, free_fits: list[Fit], maxima_of_each: list[Maxima]) -> list[Fit]:
    """The best integer δ lies next to a local maximum in free δ, so only those neighbours are climbed."""
    summits = np.concatenate([maxima.points for maxima in maxima_of_each]).repeat(2, axis=0)
    heights = np.concatenate([maxima.values for maxima in maxima_of_each]).repeat(2)
    indices = np.repeat(np.arange(len(free_fits)), [2 * len(maxima.values) for maxima in maxima_of_each])
    values, above = np.nan_to_num(delta_of(summits[:, 2])), np.arange(len(summits)) % 2
    deltas = np.where(np.abs(values) < DELTA_GRID[-1], np.floor(values) + above, DELTA_GRID[-1] * (2 * above - 1))
    # A summit that lies below some point of the grid has nothing better to offer.
    reached = np.full(len(free_fits), -np.inf)
    np.maximum.at(
        reached, indices, free.likelihood.values(np.column_stack([summits[:, :2], angle_of(deltas)]), indices)
    )
    rows = np.flatnonzero(~(heights < reached[indices] - 1e-6) | (places_within(indices) < 2))
    tasks: dict[tuple[int, float], int] = {}
    keys = zip(indices[rows].tolist(), (deltas[rows] + 0.0).tolist(), strict=True)
    owners = np.array([tasks.setdefault(key, len(tasks)) for key in keys])
    search = Search(BBS, [free.samples[i] for i, _ in tasks], [{**free.held[i], "delta": delta} for i, delta in tasks])
    order = np.argsort(owners, kind="stable")
    climbed = search.refine(summits[rows[order]], owners[order])
    best: dict[int, int] = {}
    for (index, _), task in tasks.items():
        if index not in best or climbed[task].values[0] > climbed[best[index]].values[0]:
            best[index] = task
    fits = judge(search, {task: climbed[task] for task in best.values()}, [relaxed.data for relaxed in free_fits])
    return [replace(fit, relaxed=relaxed) for fit, relaxed in zip(fits, free_fits, strict=True)]

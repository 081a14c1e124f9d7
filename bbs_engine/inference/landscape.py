"""A log-likelihood around its maxima, as likelihood-ratio bounds need to see it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Protocol

import numpy as np

from ..fitting.result import Fit
from ..fitting.search import Search
from ..numerics.arrays import Array

_MOST_MAXIMA = 5


class Surface(Protocol):
    """`tasks` says, for each point, which of several data sets it belongs to."""

    @property
    def free(self) -> Array: ...
    def values(self, points: Array, tasks: Array) -> Array: ...
    def derivatives(self, points: Array, tasks: Array) -> tuple[Array, Array, Array]: ...
    def completed(self, points: Array, tasks: Array) -> Array: ...


@dataclass(frozen=True, eq=False)
class Landscape:
    """`centres`, `maxima`, `lower` and `upper` have an entry for each task: its fit, its local maxima and its box."""

    surface: Surface
    centres: Array
    maxima: list[Array]
    lower: Array
    upper: Array
    longest_step: Array
    is_rugged: bool  # a region of it may be bent, or in pieces
    ridges: Callable[[], tuple[Array, Array]] | None = None  # more points to explore from, and their tasks
    tidy: Callable[[Array], Array] = np.asarray  # the standard form of points that name the same distribution

    @classmethod
    def of_each(cls, fits: Sequence[Fit]) -> "Landscape":
        """One task for each fit. All are of one model."""
        free = [fit.relaxed if fit.relaxed and fit.relaxed.summit else fit for fit in fits]
        search = Search.around(free, [(fit.relaxed or fit).fixed for fit in fits])
        centres = np.array([fit.summit.point for fit in fits if fit.summit])
        maxima = [
            np.vstack([centre, source.summit.maxima[:_MOST_MAXIMA]])
            if fit.on_grid
            else source.summit.maxima[:_MOST_MAXIMA]
            for centre, fit, source in zip(centres, fits, free, strict=True)
            if source.summit
        ]
        surface = search.likelihood.rounded(max(search.family.roundings[-2:]))
        rugged = search.family.several_maxima
        ridges = cache(search.ridges) if rugged and not fits[0].data.covariates else None
        tidy: Callable[[Array], Array] = np.asarray if search.likelihood.held else search.tidy
        return cls(surface, centres, maxima, search.lower, search.upper, search.longest_step, rugged, ridges, tidy)

    def select(self, tasks: Array) -> "Landscape":
        """With these tasks, in this order. One may come several times, to be cut at several depths."""

        def ridges() -> tuple[Array, Array]:
            assert self.ridges is not None
            points, owners = self.ridges()
            places, rows = np.nonzero(tasks[:, None] == owners)
            return points[rows], places

        return replace(
            self,
            surface=_Renumbered(self.surface, tasks),
            centres=self.centres[tasks],
            maxima=[self.maxima[task] for task in tasks.tolist()],
            lower=self.lower[tasks],
            upper=self.upper[tasks],
            ridges=ridges if self.ridges else None,
        )

    @classmethod
    def of_all(cls, fits: Sequence[Fit]) -> "Landscape":
        """A single task, whose points string together those of fits to independent data."""
        parts = [cls.of_each([fit]) for fit in fits]
        if len(parts) == 1:
            return parts[0]
        best = [part.centres[0] for part in parts]
        maxima = [np.concatenate(best)]
        for index, rank in product(range(len(parts)), (1, 2)):
            if rank < len(parts[index].maxima[0]):
                maxima.append(np.concatenate([*best[:index], parts[index].maxima[0][rank], *best[index + 1 :]]))
        return cls(
            _Sum([part.surface for part in parts]),
            maxima[0][None],
            [np.array(maxima)],
            np.hstack([part.lower for part in parts]),
            np.hstack([part.upper for part in parts]),
            np.concatenate([part.longest_step for part in parts]),
            any(part.is_rugged for part in parts),
        )


class _Renumbered:
    def __init__(self, surface: Surface, tasks: Array) -> None:
        self._surface, self._tasks, self.free = surface, tasks, surface.free

    def values(self, points: Array, tasks: Array) -> Array:
        return self._surface.values(points, self._tasks[tasks])

    def derivatives(self, points: Array, tasks: Array) -> tuple[Array, Array, Array]:
        return self._surface.derivatives(points, self._tasks[tasks])

    def completed(self, points: Array, tasks: Array) -> Array:
        return self._surface.completed(points, self._tasks[tasks])


class _Sum:
    def __init__(self, surfaces: list[Surface]) -> None:
        ends = np.cumsum([len(surface.free) for surface in surfaces])
        self._parts = [(s, slice(end - len(s.free), end)) for s, end in zip(surfaces, ends, strict=True)]
        self.free = np.concatenate([surface.free for surface in surfaces])

    def values(self, points: Array, tasks: Array) -> Array:
        return np.sum([surface.values(points[:, span], tasks) for surface, span in self._parts], axis=0)

    def derivatives(self, points: Array, tasks: Array) -> tuple[Array, Array, Array]:
        total, gradient = np.zeros(len(points)), np.zeros(points.shape)
        hessian = np.zeros((*points.shape, points.shape[1]))
        for surface, span in self._parts:
            value, gradient[:, span], hessian[:, span, span] = surface.derivatives(points[:, span], tasks)
            total += value
        return total, gradient, hessian

    def completed(self, points: Array, tasks: Array) -> Array:
        return np.hstack([surface.completed(points[:, span], tasks) for surface, span in self._parts])

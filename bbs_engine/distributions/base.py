"""A life distribution as its users see it: densities, quantiles, moments and random draws."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..numerics.arrays import Array, Value
from ..numerics.quadrature import panel_rule
from ..progress import checkpoint
from .declaration import Point, Times
from .formulas import Formulas
from .search_hints import SearchHints

_TAIL_ODDS = np.concatenate([np.arange(0, 8, 0.25), np.arange(8, 46, 1.5)])


class Distribution(Formulas, SearchHints):
    """A life distribution, with SciPy's method names plus `hazard` and `cumulative_hazard`.

    A family is a subclass. Its author fills in `Formulas`, and tells the fitter where to look in `SearchHints`.
    """

    def __init__(self, *values: float) -> None:
        for parameter, value in zip(self.parameters, values, strict=True):
            parameter.check(float(value))
        with np.errstate(all="ignore"):
            self._place(self.point_of(*(np.float64(value) for value in values)), 1.0)
        if not np.isfinite(self._coefficients).all():
            raise InputError(f"The parameters of this {self.name} distribution are too extreme to compute with.")
        self._given = {p.key: float(value) for p, value in zip(self.parameters, values, strict=True)}

    @classmethod
    def at(cls, point: Point, reference: Value) -> Self:
        """The distribution at a point of the search space. Arrays give many distributions at once."""
        distribution = cls.__new__(cls)
        distribution._place(point, reference)
        distribution._given = {}
        return distribution

    def _place(self, point: Point, reference: Value) -> None:
        self._point, self._reference = point, reference
        self._coefficients = self.expand(point)

    @property
    def params(self) -> dict[str, Any]:
        if self._given:
            return dict(self._given)
        with np.errstate(all="ignore"):
            values = self.values_at(self._point)
        return {p.key: p.scaled(value, self._reference) for p, value in zip(self.parameters, values, strict=True)}

    def __getattr__(self, name: str) -> Any:
        if any(parameter.key == name for parameter in self.parameters):
            return self.params[name]
        raise AttributeError(name)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value}' for key, value in self.params.items())})"

    def _evaluate(self, formula: Callable[[Point, Times], Array], t: ArrayLike, before: float, log_unit: bool) -> Any:
        checkpoint()
        times = np.asarray(t, dtype=float)
        with np.errstate(all="ignore"):
            scaled = np.clip(times / self._reference, max(self.earliest, -1e300) or 1e-300, 1e300)
            value = formula(self._coefficients, Times(np.asarray(scaled)))
            if log_unit:
                value = value - np.log(self._reference)
        return np.where(times <= self.earliest, before, value)[()]

    def logpdf(self, t: ArrayLike) -> Any:
        value = self._evaluate(self.log_density, t, -np.inf, True)
        return np.where(np.asarray(t) == np.inf, -np.inf, value)[()]

    def logsf(self, t: ArrayLike) -> Any:
        return self._evaluate(self.log_survival, t, 0.0, False)

    def logcdf(self, t: ArrayLike) -> Any:
        return self._evaluate(self.log_failed, t, -np.inf, False)

    def pdf(self, t: ArrayLike) -> Any:
        return np.exp(self.logpdf(t))

    def sf(self, t: ArrayLike) -> Any:
        return np.exp(self.logsf(t))

    def cdf(self, t: ArrayLike) -> Any:
        return np.exp(self.logcdf(t))

    def hazard(self, t: ArrayLike) -> Any:
        with np.errstate(over="ignore"):
            return np.exp(self._evaluate(self.log_hazard, t, -np.inf, True))

    def cumulative_hazard(self, t: ArrayLike) -> Any:
        return 0.0 - self.logsf(t)

    def _quantile(self, failed: Array, surviving: Array) -> Any:
        inside = (failed > 0) & (surviving > 0)
        with np.errstate(all="ignore"):
            times = self.time_at(self._coefficients, np.where(inside, failed, 0.5), np.where(inside, surviving, 0.5))
            ends = np.where(failed == 0, self.support()[0], np.where(surviving == 0, np.inf, np.nan))
            return np.where(inside, times * self._reference, ends)[()]

    def ppf(self, q: ArrayLike) -> Any:
        share = np.asarray(q, dtype=float)
        return self._quantile(share, 1 - share)

    def isf(self, q: ArrayLike) -> Any:
        share = np.asarray(q, dtype=float)
        return self._quantile(1 - share, share)

    def support(self) -> tuple[Any, float]:
        return self.earliest, np.inf

    def rvs(
        self, size: int | tuple[int, ...] | None = None, random_state: int | np.random.Generator | None = None
    ) -> Any:
        return self.isf(1 - np.asarray(np.random.default_rng(random_state).random(size)))

    def moment(self, order: int) -> Any:
        with np.errstate(all="ignore"):
            return np.asarray(self.raw_moment(self._coefficients, order) * np.float64(self._reference) ** order)[()]

    def mean(self) -> Any:
        return self.moment(1)

    def var(self) -> Any:
        second = self.moment(2)
        with np.errstate(all="ignore"):
            return np.where(np.isinf(second), np.inf, np.maximum(second - self.mean() ** 2, 0))[()]

    def std(self) -> Any:
        return np.sqrt(self.var())

    def median(self) -> Any:
        return self.ppf(0.5)

    def components(self) -> list[tuple[float, "Distribution"]]:
        """The shares and distributions of a mixture's parts; empty for any other family."""
        return []

    def landmarks(self) -> Array:
        """Sorted times between which the density is smooth and changes little, far into both tails."""
        tail = 1 / (1 + np.exp(_TAIL_ODDS))
        parts = [part.landmarks() for _, part in self.components()]
        times = np.concatenate([self.ppf(tail), self.isf(tail), *parts])
        return np.unique(times[np.isfinite(times) & (times > self.support()[0])])

    def integration_rule(self, start: float = -np.inf, extra_edges: ArrayLike = ()) -> tuple[Array, Array]:
        """Times and weights for integrals over time, from `start` on."""
        edges = np.union1d(self.landmarks(), np.asarray(extra_edges, dtype=float))
        origin = self.support()[0]
        edges = edges[np.isfinite(edges) & (edges > max(start, origin))]
        if start > origin:
            edges = np.concatenate([[start], edges])
        if np.isinf(origin):
            return panel_rule(_subdivided(edges))
        logs, weights = panel_rule(_subdivided(np.log(edges - origin)))
        return origin + np.exp(logs), weights * np.exp(logs)

    def entropy(self) -> float:
        """Differential entropy in nats; NaN where some units never fail."""
        if self.sf(np.inf) > 1e-12:
            return float("nan")
        times, weights = self.integration_rule()
        log_density = self.logpdf(times)
        some = np.isfinite(log_density)
        return float(-np.sum(weights[some] * np.exp(log_density[some]) * log_density[some]))


def _subdivided(edges: Array) -> Array:
    return np.interp(np.arange(0, len(edges) - 0.9, 0.25), np.arange(len(edges)), edges)

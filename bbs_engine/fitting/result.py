"""A fitted model, and whether it can be trusted."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ..data.exposure import DutyCycle
from ..data.life_data import LifeData
from ..distributions import FAMILIES, Distribution
from ..distributions.cycled import Cycled
from ..numerics.arrays import Array

Status = Literal["ok", "limit", "not_estimable", "failed", "bound_only"]

METHODS = {
    "mle": "Maximum likelihood",
    "rrx": "Median-rank regression, X on Y",
    "rry": "Median-rank regression, Y on X",
    "rrx-exact": "Median-rank regression, X on Y, exact ranks",
    "rry-exact": "Median-rank regression, Y on X, exact ranks",
}


@dataclass(frozen=True, eq=False)
class Summit:
    """Where a fit lies in its family's search space."""

    point: Array
    reference: float
    # Its columns are moves of one standard error: covariance = root @ root.T. None without an ordinary maximum.
    root: Array | None = None
    # Every local maximum found, and how far each lies below the fit.
    maxima: Array = field(default_factory=lambda: np.empty((0, 0)))
    drops: Array = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True, eq=False)
class Fit:
    """`status` is ok, limit, not_estimable, failed or bound_only.

    Only an ok fit has `params`; `message` explains the others.
    """

    model: str
    data: LifeData = field(repr=False)
    status: Status
    message: str = ""
    loglik: float = math.nan
    fixed: dict[str, float] = field(default_factory=dict)
    method: str = "mle"
    summit: Summit | None = field(default=None, repr=False)
    # With δ on the integer grid: the fit with δ free, which knows how uncertain δ is.
    relaxed: "Fit | None" = field(default=None, repr=False)
    # With covariates: where `distribution` and `params` apply, from `Covariates.condition`. None is their centre.
    condition: Array | DutyCycle | None = field(default=None, repr=False)

    @property
    def family(self) -> type[Distribution]:
        return FAMILIES[self.model]

    @property
    def name(self) -> str:
        return self.family.name

    @property
    def on_grid(self) -> bool:
        return self.relaxed is not None

    @cached_property
    def distribution(self) -> Distribution | None:
        """The fitted curves; for a `limit`, the limiting ones where they mean something."""
        if self.summit is None:
            return None
        point = self.summit.point
        steady = self.family.at(list(point[: len(self.family.axes)]), self.summit.reference * self.stretch(point))
        return self._on_the_clock(steady, point)

    def _on_the_clock(self, steady: Distribution, points: Array) -> Distribution:
        if not isinstance(self.condition, DutyCycle):
            return steady
        ages = self.condition.ages(np.atleast_2d(points)[:, len(self.family.axes) :])
        return Cycled(steady, self.condition.edges, ages if points.ndim == 2 else ages[0])

    def lives_at_condition(self) -> LifeData:
        """The fitted rows, with each time moved to `condition`."""
        assert self.summit is not None
        point, life = self.summit.point, self.distribution
        moved = self.data.residuals(point[len(self.family.axes) :]).in_other_unit(float(self.stretch(point)), 1.0)
        return moved.retimed(life.clock_time) if isinstance(life, Cycled) else moved

    def stretch(self, points: Array) -> Array:
        """How many times as long life is at `condition` as at the centre of the covariates."""
        if self.condition is None:
            return np.ones(points.shape[:-1])
        if isinstance(self.condition, DutyCycle):
            return self.condition.stretch(points[..., len(self.family.axes) :])
        return np.exp(points[..., len(self.family.axes) :] @ self.condition[:-1] + self.condition[-1])

    def distributions(self, points: Array, references: Array | None = None) -> Distribution:
        """A column of distributions, one for each row of `points` in this fit's search space."""
        assert self.summit is not None
        scales = (self.summit.reference if references is None else references) * self.stretch(points)
        steady = self.family.at(list(points.T[: len(self.family.axes), :, None]), scales[:, None])
        return self._on_the_clock(steady, points)

    def at(self, condition: Array | DutyCycle) -> "Fit":
        """The same fit, speaking for another condition of its covariates."""
        return replace(self, condition=condition)

    @property
    def slopes(self) -> int:
        return self.data.covariates.slopes if self.data.covariates else 0

    @cached_property
    def params(self) -> dict[str, float]:
        if self.status != "ok" or self.distribution is None:
            return {}
        return {key: float(value) for key, value in self.distribution.params.items()} | self.fixed

    @cached_property
    def se(self) -> dict[str, float]:
        """Standard errors from the observed information; NaN for a parameter that was held."""
        errors = dict.fromkeys(self.params, math.nan)
        if self.summit is None or self.summit.root is None:
            return errors
        # A complex step gives exact derivatives of the parameters.
        moved = self.summit.point + 1e-30j * self.summit.root.T
        with np.errstate(all="ignore"):
            values = self.family.values_at(list(moved.T[: len(self.family.axes)]))
            scales = self.summit.reference * self.stretch(moved)
            for parameter, value in zip(self.family.parameters, values, strict=True):
                if parameter.key not in self.fixed:
                    errors[parameter.key] = 1e30 * math.hypot(*parameter.scaled(value, scales).imag)
        return errors

    @property
    def free_parameters(self) -> int:
        """A δ chosen on the grid was estimated, so it counts."""
        return len(self.family.parameters) - len(self.fixed) + self.on_grid + self.slopes

    @property
    def aic(self) -> float:
        return 2 * self.free_parameters - 2 * self.loglik

    @property
    def aicc(self) -> float:
        k = self.free_parameters
        spare = self.data.units - k - 1
        return self.aic + 2 * k * (k + 1) / spare if spare > 0 else math.nan

    @property
    def bic(self) -> float:
        return self.free_parameters * math.log(self.data.units) - 2 * self.loglik

    @property
    def method_name(self) -> str:
        labels = {parameter.key: parameter.label for parameter in self.family.parameters}
        held = [
            f"{labels[key]} held at {value:g}"
            for key, value in self.fixed.items()
            if not (self.on_grid and key == "delta")
        ]
        return "; ".join([METHODS[self.method], *(["δ on the integers −20…20"] if self.on_grid else []), *held])

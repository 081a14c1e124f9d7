"""A fitted model, and whether it can be trusted."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ..data.life_data import LifeData
from ..distributions import FAMILIES, Distribution
from ..numerics import jets
from ..numerics.arrays import Array

Status = Literal["ok", "limit", "not_estimable", "failed"]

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
    peaks: Array = field(default_factory=lambda: np.empty((0, 0)))
    drops: Array = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True, eq=False)
class Fit:
    """`status` is ok, limit, not_estimable or failed. Only an ok fit has `params`; `message` explains the others."""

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
        return self.family.at(list(self.summit.point), self.summit.reference) if self.summit else None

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
            values = self.family.values_at(jets.columns(moved))
        for parameter, value in zip(self.family.parameters, values, strict=True):
            if parameter.key not in self.fixed:
                unit = self.summit.reference if parameter.dimension == "time" else 1.0
                errors[parameter.key] = 1e30 * unit * math.hypot(*value.imag.ravel())
        return errors

    @property
    def free_parameters(self) -> int:
        """A δ chosen on the grid was estimated, so it counts."""
        return len(self.family.parameters) - len(self.fixed) + self.on_grid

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

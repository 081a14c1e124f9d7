"""How sure the bounds are to be, and by which method."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..errors import InputError
from ..fitting.result import Fit
from ..numerics.arrays import Value
from ..wording import number
from . import weibayes

BOUND_METHODS = {
    "lr-adjusted": "Likelihood ratio, small-sample",
    "lr": "Likelihood ratio",
    "wald": "Wald (Fisher matrix)",
    "bootstrap": "Parametric bootstrap",
    "paper": "Paper's, δ held fixed",
    "paper-loglog": "Paper's log(−log), δ held fixed",
    "weibayes": "Weibayes, Weibull shape held",
}
DEFAULT_BOUNDS = "lr-adjusted"
SIDES = {"two": "two-sided", "lower": "one-sided lower", "upper": "one-sided upper"}


@dataclass(frozen=True)
class Confidence:
    level: float = 0.95
    method: str = DEFAULT_BOUNDS
    sides: str = "two"

    def __post_init__(self) -> None:
        if not 0.5 < self.level < 1 and not (self.level == 0.5 and self.sides == "two"):
            raise InputError(f"The confidence level must lie between 0.5 and 1 (50% and 100%), not {self.level:g}.")
        if self.method not in BOUND_METHODS:
            raise InputError(f'There are no "{self.method}" bounds. Choose from {", ".join(BOUND_METHODS)}.')
        if self.sides not in SIDES:
            raise InputError(f'Bounds must be {", ".join(SIDES)}, not "{self.sides}".')

    @property
    def tail(self) -> float:
        return (1 - self.level) / (2 if self.sides == "two" else 1)

    @property
    def z(self) -> float:
        return float(-special.ndtri(self.tail))

    @property
    def percent(self) -> str:
        return f"{number(100 * self.level, 6)}%"

    @property
    def words(self) -> str:
        """Such as "95% two-sided confidence"."""
        return f"{self.percent} {'two' if self.sides == 'two' else 'one'}-sided confidence"

    def method_for(self, fit: Fit) -> str:
        """The chosen method if it suits this fit, and otherwise the one that stands in for it."""
        if fit.status == "bound_only" or (self.method == "weibayes" and weibayes.applies(fit)):
            return "weibayes"
        if fit.method != "mle":
            return "bootstrap"  # a regression line has no likelihood theory behind it
        return self.likelihood_method if self.method == "weibayes" or fit.data.covariates else self.method

    @property
    def likelihood_method(self) -> str:
        """The method for answers that join several fits or involve covariates."""
        return self.method if self.method in ("lr", "wald") else DEFAULT_BOUNDS

    def describe(self, fit: Fit | None = None) -> str:
        return (
            f"{self.percent} {SIDES[self.sides]} bounds: {BOUND_METHODS[self.method_for(fit) if fit else self.method]}"
        )

    def drop(self, fit: Fit) -> float:
        """How far below its maximum the log-likelihood is cut."""
        if self.likelihood_method != "lr-adjusted":
            return self.z**2 / 2
        return float(drop_for_chance(self.tail, fit.data.failed_units, fit.free_parameters))


def drop_for_chance(tail: Value, failures: Value, parameters: Value) -> Value:
    """The cut-off that is exact for a normal linear model, with failures in the place of observations."""
    size = np.maximum(failures, parameters + 2)
    return size * np.log1p(special.stdtrit(size - parameters, tail) ** 2 / (size - parameters)) / 2


def chance_of_drop(drop: Value, failures: Value, parameters: Value) -> Value:
    """The inverse of `drop_for_chance`."""
    size = np.maximum(failures, parameters + 2)
    return special.stdtr(size - parameters, -np.sqrt((size - parameters) * np.expm1(np.minimum(2 * drop / size, 600))))

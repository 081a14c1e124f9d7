"""Parts with too few failures for a Weibull shape of their own, which borrow the fleet's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..distributions import Weibull
from ..fitting.result import Fit, Summit
from ..inference.quantities import Estimate, Quantity, Scorer
from ..inference.requirement import Requirement
from ..numerics.arrays import Array
from ..numerics.roots import solve_increasing
from .service import Service
from .splitting import Parts

_FEWEST_FAILURES = 3
_FEWEST_TO_COMPARE = 5  # failures, for a part's own shape to show how much shapes differ
_LEAST_SHAPE, _GREATEST_SHAPE = 0.1, 20.0
# The part of a failure that is credited to a part with none, as in Jeffreys's prior.
_HALF = 0.5


def _ages(parts: Parts) -> tuple[Array, Array]:
    """The logs of each row's last age and entry age, in units of its part's oldest. Inspected failures lie midway."""
    lives, oldest = parts.lives, parts.oldest[parts.codes]
    with np.errstate(divide="ignore"):
        last, entry = (
            np.log(ages / oldest)
            for ages in ((np.maximum(lives.lower, lives.entry) + lives.last_seen) / 2, lives.entry)
        )
    return last, np.maximum(entry, -1e4)


def fleet_shape(parts: Parts, weibulls: Sequence[Fit], z: float) -> Estimate | None:
    """The shape that fits all parts best, each with its own scale. The bounds are those of one more part's shape."""
    if parts.failures.sum() < _FEWEST_FAILURES:
        return None
    counts, failures, (last, entry) = parts.lives.counts, parts.failures, _ages(parts)
    failure_logs = (counts * last)[~parts.lives.is_suspended].sum()

    def falling_score(log_shape: Array) -> tuple[Array, Array]:
        shape = np.exp(log_shape[0])
        late, early = counts * np.exp(shape * last), counts * np.exp(shape * entry)
        total, first, second = (parts.total(late * last**power - early * entry**power) for power in range(3))
        mean = first / np.maximum(total, 1e-300)
        variance = second / np.maximum(total, 1e-300) - mean**2
        information = failures.sum() + shape**2 * (failures @ variance)
        return np.array([failures @ mean - failure_logs - failures.sum() / shape]), np.array([information / shape])

    log_shape = solve_increasing(falling_score, np.log([_LEAST_SHAPE]), np.log([_GREATEST_SHAPE]))
    shape = float(np.exp(log_shape[0]))
    if not 1.01 * _LEAST_SHAPE < shape < 0.99 * _GREATEST_SHAPE:
        return None
    variance = 1 / (falling_score(log_shape)[1][0] * shape) + _spread_of_shapes(weibulls, shape)
    lower, upper = np.clip(shape * np.exp(np.array([-z, z]) * np.sqrt(variance)), _LEAST_SHAPE, _GREATEST_SHAPE)
    return Estimate(shape, float(lower), float(upper))


def _spread_of_shapes(weibulls: Sequence[Fit], centre: float) -> float:
    """The variance of the parts' log shapes about the centre, beyond what their own errors explain."""
    summits = [fit.summit for fit in weibulls if fit.summit and fit.data.failed_units >= _FEWEST_TO_COMPARE]
    pairs = [(s.point[1], s.root[1] @ s.root[1]) for s in summits if s.root is not None]
    shapes, variances = np.array(pairs).reshape(-1, 2).T
    errors = variances / shapes**2
    # The weights level off, or one part with many failures would speak for all.
    weights = 1 / (errors + 0.05)
    return max(float(weights @ (np.log(shapes / centre) ** 2 - errors) / weights.sum()), 0.0) if pairs else 0.0


@dataclass(frozen=True, eq=False)
class Borrowers:
    """Ages raised to the shape make failures a Poisson process (Nelson 1985). The bounds cover the shape's own."""

    parts: Parts
    members: list[int]
    shape: Estimate
    tail: float

    @property
    def _shapes(self) -> list[float]:
        return [value for value in (self.shape.value, self.shape.lower, self.shape.upper) if np.isfinite(value)]

    def _exposures(self, shape: float) -> Array:
        last, entry = _ages(self.parts)
        return np.maximum(
            self.parts.total(self.parts.lives.counts * (np.exp(shape * last) - np.exp(shape * entry))), 1e-300
        )

    def estimates(self, quantities: Sequence[Quantity]) -> Array:
        """[part, quantity, (estimate, lower, upper)]. With no failure there is no estimate."""
        failures, oldest = self.parts.failures[self.members], self.parts.oldest[self.members]
        fewest = np.where(failures > 0, special.gammaincinv(np.maximum(failures, 1), self.tail), 0.0)
        means = np.array([failures, special.gammainccinv(failures + 1, self.tail), fewest])
        stand_in = Fit(Weibull.key, self.parts.each[self.members[0]], "ok", summit=Summit(np.array([0.0, 1.0]), 1.0))
        scorer, by_shape = Scorer(stand_in, quantities), []
        for shape in self._shapes:
            scales = oldest * (self._exposures(shape)[self.members] / means) ** (1 / shape)
            scores = scorer.table(np.tile([0.0, shape], (scales.size, 1)), scales.ravel())
            by_shape.append([scorer.value(q, row).reshape(3, -1) for q, row in zip(quantities, scores, strict=True)])
        values: Array = np.array(by_shape)  # [shape, quantity, scale, part]
        estimates = np.where(failures > 0, values[0, :, 0], np.nan)
        return np.stack([estimates, values.min(axis=(0, 2)), values.max(axis=(0, 2))]).T

    def forecasts(self, service: Service) -> Array:
        """[part, (expected, lower, upper)], for the `service` of the members."""
        parts, owners, units = self.parts, service.owners, service.units
        failures, oldest = parts.failures[self.members], parts.oldest[self.members]
        forecasts = []
        for shape in self._shapes:
            exposures = self._exposures(shape)
            past = exposures[self.members]
            coming = (
                np.minimum((service.ends / oldest[owners]) ** shape, 1e290) - (service.starts / oldest[owners]) ** shape
            )
            # Half a failure in very little running would predict far too many, so the fleet's rate is the ceiling.
            scaled = (parts.oldest / parts.oldest.max()) ** shape
            fleet_rates = parts.failures.sum() * scaled[self.members] / (exposures @ scaled)
            rates = np.where(failures > 0, failures / past, 1 / (past / _HALF + 1 / fleet_rates))
            expected = service.total(-np.expm1(-rates[owners] * coming))
            # A unit fails only once, which the lower end must allow for.
            lower = _future_count(self.tail, failures, past / (past + expected / rates))
            upper = _future_count(1 - self.tail, failures + 1, past / (past + service.total(coming)))
            forecasts.append([expected, np.fmin(lower, np.floor(expected)), np.fmin(upper, units)])
        expected, lower, upper = np.array(forecasts).swapaxes(0, 1)
        return np.column_stack([expected[0], lower.min(axis=0), upper.max(axis=0)]) + 0.0


def _future_count(level: float, failures: Array, past_share: Array) -> Array:
    """A quantile of the failures to come, given those so far and the past's share of all the exposure."""
    counts = np.ceil(special.nbdtrik(level, np.maximum(failures, 1), np.clip(past_share, 1e-12, 1)) - 1e-9)
    return np.where((failures > 0) & (past_share**failures < level), counts, 0.0)


def survival_p_values(parts: Parts, requirement: Requirement) -> Array:
    """Against each part's life being too short, with no model: by how many units outlived the required life."""
    if requirement.percent is None:
        return np.ones(len(parts))
    lives = parts.lives
    outlived = parts.total(lives.counts * ((lives.lower >= requirement.life) & (lives.entry == 0)))
    failed = parts.total(lives.counts * (~lives.is_suspended & (lives.lower < requirement.life)))
    return np.where(
        outlived > 0, special.betainc(np.maximum(outlived, 1), failed + 1, 1 - requirement.percent / 100), 1.0
    )

"""The optimum plan, the three-level compromise and the user's own."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..decisions import checks
from ..errors import InputError, MissingChoice, choose
from ..inference.confidence import Confidence
from ..inference.quantities import Quantity
from ..numerics.arrays import Array
from .precision import Precision
from .values import PlanningValues, checked_stresses

PLAN_NAMES = {"optimum": "Optimum", "compromise": "Compromise", "given": "Your plan"}
MOST_UNITS = 1_000_000
_LEAST_SHARE = 0.01


@dataclass(frozen=True)
class Level:
    stress: float
    share: float
    units: int
    probability: float  # that a unit fails by the test time
    expected_failures: float
    chance_of_no_failure: float


@dataclass(frozen=True)
class Plan:
    """The bounds on the B-life will be near the estimate divided and multiplied by `precision`."""

    levels: tuple[Level, ...]  # the mildest first
    se_log: float
    precision: float

    @property
    def units(self) -> int:
        return sum(level.units for level in self.levels)

    def units_for(self, precision: float) -> int:
        """With the same shares."""
        return math.ceil(self.units * (math.log(self.precision) / math.log(precision)) ** 2 - 1e-9)


@dataclass(frozen=True, eq=False)
class StressPlans:
    basis: Precision
    confidence: Confidence
    plans: dict[str, Plan]

    @property
    def values(self) -> PlanningValues:
        return self.basis.values

    @property
    def life_in_use(self) -> float:
        return float(self.values.life.ppf(self.basis.percent / 100))

    @property
    def chosen(self) -> str:
        """The user's own plan, or else the compromise, which can check the relation."""
        return "given" if "given" in self.plans else "compromise"

    def under_other_values(self, key: str) -> Iterator[tuple[str, Plan]]:
        """The same levels and units, if one planning value is wrong."""
        values, levels = self.values, self.plans[key].levels
        others = {
            f"Slope {words}": values.with_slope(factor * values.slope, self.basis.highest)
            for words, factor in (("20% steeper", 1.2), ("20% flatter", 0.8))
        }
        others |= {
            f"Life {words}": replace(values, scale=factor * values.scale)
            for words, factor in (("twice as long", 2), ("half as long", 0.5))
        }
        if values.shape_key:
            others |= {
                f"Shape {words}": values.with_shape(factor)
                for words, factor in (("50% larger", 1.5), ("a third smaller", 2 / 3))
            }
        stresses, shares = (np.array([getattr(level, name) for level in levels]) for name in ("stress", "share"))
        for words, other in others.items():
            basis = replace(self.basis, values=other)
            yield words, _plan(basis, self.confidence, stresses, shares, self.plans[key].units)


def plan_stresses(
    values: PlanningValues,
    *,
    highest: float,
    test_time: float,
    units: int | None = None,
    precision: float | None = None,
    percent: float = 10.0,
    middle_share: float = 0.2,
    levels: Mapping[float, float] | None = None,
    confidence: float = 0.95,
) -> StressPlans:
    """Plans for estimating the B-life of that `percent` in use. `levels` has the units at each stress of one's own.

    Without `units`, the plans have as many as give the wanted `precision`, or else as many as `levels`.
    """
    _check(values, highest, test_time, precision, middle_share)
    basis, sure = Precision(values, highest, test_time, Quantity("b_life", percent).at), Confidence(confidence)
    if units is None and precision is None and not (units := int(sum((levels or {}).values()))):
        raise MissingChoice(
            "Give the number of units, or the precision that is wanted.", choose("units"), choose("precision")
        )
    plans = {}
    for key, middle in (("optimum", 0.0), ("compromise", middle_share)):
        places, shares = _best(basis, middle)
        if not (se_of_one := basis.se_log(places, shares)) < 1e5:
            raise InputError("So little would fail that nothing could be estimated. Test for longer or harder.")
        count = units if units is not None else max(math.ceil((sure.z * se_of_one / math.log(precision or 0)) ** 2), 3)
        plans[key] = _plan(basis, sure, basis.stresses(places), shares, count)
    if levels:
        if len(levels) < 2 or not all(count >= 1 and count == int(count) for count in levels.values()):
            raise InputError("Your own plan needs two or more levels, each with a whole number of units.")
        stresses, counts = checked_stresses(values.stress, list(levels)), np.array(list(levels.values()))
        if not (
            (np.abs(values.log_stretch(stresses)) < 200) & np.isfinite(basis.stresses(basis.places(stresses)))
        ).all():
            raise InputError("Life at one of your own levels is beyond any number. Check them.")
        order = np.argsort(basis.places(stresses))
        plans["given"] = _plan(basis, sure, stresses[order], counts[order] / counts.sum(), int(counts.sum()))
    return StressPlans(basis, sure, plans)


def _check(values: PlanningValues, highest: float, test_time: float, precision: float | None, middle: float) -> None:
    checks.positive("The test time", test_time)
    if not -200 < values.log_stretch(checked_stresses(values.stress, [highest]))[0] < 0:
        raise InputError(
            "By these planning values the highest stress does not shorten life, or does so beyond any number. Check "
            "the stresses, and the sign of the slope: an exponent of 4 is a slope of -4."
        )
    if not np.log(values.life.isf(0.01) / values.life.ppf(0.01)) > 1e-3:
        raise InputError("By these planning values every unit has the same life. Check the shape.")
    if precision is not None and not precision > 1:
        raise InputError("The precision is the factor between the estimate and its bounds, so it must be above 1.")
    if not 0 < middle <= 0.9:
        raise InputError("The middle level's share of the units must be above 0 and at most 90%.")


def _best(basis: Precision, middle: float) -> tuple[Array, Array]:
    """The places and shares of least variance. That explodes where nothing fails, so a grid is narrowed."""
    top, grid = basis.information(np.ones(1))[0], np.linspace(0, 1, 33)
    low, high, rows = 0.0, 0.98, np.arange(len(grid))
    for _ in range(4):
        places = low + (high - low) * grid
        mildest, rest = basis.information(places), middle * basis.information((places + 1) / 2) + (1 - middle) * top
        least, most = np.full(len(grid), _LEAST_SHARE), np.full(len(grid), 1 - middle - _LEAST_SHARE)
        for _ in range(5):
            shares = least[:, None] + (most - least)[:, None] * grid[::2]
            variances = basis.variance(rest[:, None] + shares[..., None, None] * (mildest - top)[:, None])
            best = variances.argmin(axis=1)
            least, most = (shares[rows, np.clip(best + side, 0, shares.shape[1] - 1)] for side in (-1, 1))
        row = int(variances.min(axis=1).argmin())
        low, high = places[max(row - 1, 0)], places[min(row + 1, len(grid) - 1)]
    place, share = places[row], shares[row, best[row]]
    kept = [True, middle > 0, True]
    return np.array([place, (place + 1) / 2, 1.0])[kept], np.array([share, middle, 1 - middle - share])[kept]


def _plan(basis: Precision, confidence: Confidence, stresses: Array, shares: Array, units: int) -> Plan:
    if not len(shares) <= units <= MOST_UNITS:
        raise InputError(f"A plan needs from {len(shares)} to {MOST_UNITS:,} units, and this one would have {units:,}.")
    places, counts = basis.places(stresses), _apportioned(shares, units)
    log_survival = basis.values.life.logsf(basis.ages(places))
    failing, se_log = -np.expm1(log_survival), basis.se_log(places, shares * units)
    columns = (stresses, shares, counts, failing, counts * failing, np.exp(counts * log_survival))
    levels = tuple(Level(*row) for row in zip(*(column.tolist() for column in columns), strict=True))
    return Plan(levels, se_log, math.exp(min(confidence.z * se_log, 700)))


def _apportioned(shares: Array, units: int) -> Array:
    """By the largest remainder, with a unit at every level."""
    counts = np.floor(shares * units + 1e-9).astype(int)
    counts[np.argsort(counts - shares * units, kind="stable")[: units - counts.sum()]] += 1
    for empty in np.flatnonzero(counts == 0):
        counts[[empty, counts.argmax()]] += [1, -1]
    return counts

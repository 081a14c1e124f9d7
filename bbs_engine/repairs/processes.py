"""The models of the rate of repairs, and their likelihoods.

Times are in units of the longest record. A point is (log level, bend): the level multiplies the rate, and the bend
says how it changes with age. Frailty and Kijima's models have a third parameter, the `extra`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import ClassVar

import numpy as np
from scipy import special

from ..data.histories import Histories
from ..distributions.declaration import Point
from ..numerics import jets
from ..numerics.arrays import Array, Value, places_within
from ..numerics.roots import solve_increasing
from ..wording import counted
from .trend import has_known_gap

_MOST_OF_ONE_SYSTEM = 100_000
_MOST_BUNDLED = 1.25  # repairs for each distinct age, on average


def _total(x: Value, weights: Array | None = None) -> Value:
    return jets.linear(x, lambda terms: (terms if weights is None else terms * weights).sum(axis=-1, keepdims=True))


@dataclass(frozen=True, eq=False)
class Spans:
    """Stretches of real or virtual age over which `owners` were at risk, and the repairs that came in them."""

    owners: Array
    starts: Array
    ends: Array
    repairs: Array  # of each system
    log_ages: float  # the sum over the repairs

    @cached_property
    def _logs(self) -> tuple[Array, Array | None]:
        return np.log(self.ends), np.log(np.maximum(self.starts, 1e-300)) if self.starts.any() else None

    def powers(self, shape: Value) -> Value:
        """The power law's expected repairs in each span, at level 1."""
        ends, starts = self._logs
        return jets.exp(shape * ends) - (0.0 if starts is None else jets.exp(shape * starts) * (self.starts > 0))

    def loglik(self, point: Point, variance: float = 0.0) -> Value:
        """Of the power law. Each system's rate is multiplied by a gamma variable of mean 1 and that variance."""
        level, shape, count = point[0], jets.exp(point[1]), self.repairs.sum()
        events = (level + point[1]) * count + (shape - 1.0) * self.log_ages
        if not variance:
            return events - jets.exp(level) * _total(self.powers(shape))
        firsts = np.flatnonzero(np.diff(self.owners, prepend=-1))
        expected = jets.exp(level) * jets.linear(self.powers(shape), lambda x: np.add.reduceat(x, firsts, axis=-1))
        growth = 1 / (1 + variance * jets.plain(expected))
        logs = np.log1p(variance * jets.plain(expected))
        if jets.tracked(expected):
            logs = jets.chain(expected, logs, variance * growth, -((variance * growth) ** 2))
        exceeding = np.cumsum(np.bincount(self.repairs.astype(int))[::-1])[::-1][1:]
        rising = exceeding @ np.log1p(variance * np.arange(len(exceeding)))
        return events + rising - _total(logs, self.repairs[self.owners[firsts]] + 1 / variance)


class PowerLaw:
    """The power law, of which the others are variations: by age t a system expects exp(level)·t^exp(bend) repairs."""

    key: ClassVar[str] = "power_law"
    name: ClassVar[str] = "Power law"
    suits: ClassVar[str] = "A rate that rises or falls with age (Crow-AMSAA)."
    parameters: ClassVar[Mapping[str, str]] = {"shape": "Shape β", "scale": "Scale η"}
    widest_bend: ClassVar[float] = 5.0
    extras: ClassVar[tuple[float, ...]] = (0.0,)  # the values to scan, from the least allowed to the greatest

    def __init__(self, histories: Histories) -> None:
        self.histories, self.reference = histories, float(histories.ends.max())
        self.starts, self.ends, self.ages = (
            t / self.reference for t in (histories.starts, histories.ends, histories.ages)
        )

    @property
    def repairs(self) -> int:
        return self.histories.repairs

    @property
    def size(self) -> int:
        """How many terms the likelihood has."""
        return self.histories.systems

    def obstacle(self) -> str:
        """Why it cannot be fitted, if so."""
        if len(self.histories.merged.ages) < len(self.parameters):
            distinct = counted(len(self.histories.merged.ages), "distinct repair")
            return f"{distinct} cannot determine {len(self.parameters)} parameters."
        return ""

    @cached_property
    def spans(self) -> Spans:
        histories = self.histories
        log_ages = float(histories.counts @ np.log(self.ages))
        return Spans(np.arange(histories.systems), self.starts, self.ends, histories.repairs_of_each, log_ages)

    def loglik(self, point: Point, extra: float) -> Value:
        return self.spans.loglik(point)

    def expected(self, points: Array, starts: Array, ends: Array) -> Array:
        """[point, span]: the repairs that a system expects between those ages."""
        shape = np.exp(points[:, 1:])
        return np.exp(points[:, :1]) * (ends**shape - starts**shape)

    def log_mtbf(self, points: Array, extras: Array) -> Array:
        """Of a system at the greatest age, which is 1."""
        return -points[:, 0] - points[:, 1]

    def parameter_scores(self, points: Array) -> list[Array]:
        """The first two parameters in the user's units, as logs unless `is_logged` says otherwise."""
        return [points[:, 1], np.log(self.reference) - points[:, 0] / np.exp(points[:, 1])]

    is_logged: ClassVar[bool] = True


class Constant(PowerLaw):
    key, name, suits = "constant", "Constant rate", "Repairs come as often at every age."
    parameters: ClassVar[Mapping[str, str]] = {"rate": "Rate"}
    widest_bend = 0.0

    def parameter_scores(self, points: Array) -> list[Array]:
        return [points[:, 0] - np.log(self.reference)]


def _mean_exp(x: Value) -> Value:
    """sinh(x)/x, the mean of exp between −x and x."""
    at = jets.plain(x)
    is_small = np.abs(at) < 1e-2
    far = np.where(is_small, 1.0, at)
    value = np.where(is_small, 1 + at**2 / 6 + at**4 / 120, np.sinh(far) / far)
    if not jets.tracked(x):
        return value
    slope = np.where(is_small, at / 3 + at**3 / 30, (np.cosh(far) - value) / far)
    return jets.chain(x, value, slope, np.where(is_small, 1 / 3 + at**2 / 10, value - 2 * slope / far))


class LogLinear(PowerLaw):
    """The rate at age t is exp(level + bend·(t − 1))."""

    key, name, suits = "log_linear", "Log-linear", "A rate that grows or shrinks by the same share in equal times."
    parameters: ClassVar[Mapping[str, str]] = {"intercept": "Intercept", "slope": "Slope"}
    widest_bend, is_logged = 300.0, False

    @staticmethod
    def _areas(bend: Value, starts: Array, ends: Array) -> Value:
        return jets.exp(bend * ((starts + ends) / 2 - 1)) * _mean_exp(bend * ((ends - starts) / 2)) * (ends - starts)

    def loglik(self, point: Point, extra: float) -> Value:
        level, bend = point
        events = level * float(self.repairs) + bend * float(self.histories.counts @ (self.ages - 1))
        return events - jets.exp(level) * _total(self._areas(bend, self.starts, self.ends))

    def expected(self, points: Array, starts: Array, ends: Array) -> Array:
        return np.exp(points[:, :1]) * self._areas(points[:, 1:], starts, ends)

    def log_mtbf(self, points: Array, extras: Array) -> Array:
        return -points[:, 0]

    def parameter_scores(self, points: Array) -> list[Array]:
        return [points[:, 0] - points[:, 1] - np.log(self.reference), points[:, 1] / self.reference]


class Frailty(PowerLaw):
    key, name, suits = (
        "frailty",
        "Gamma frailty",
        "The power law, with a rate of its own for each system.",
    )
    parameters: ClassVar[Mapping[str, str]] = {**PowerLaw.parameters, "variance": "Variance θ"}
    extras = (0.0, 0.01, 0.05, 0.15, 0.4, 1.0, 3.0, 10.0, 100.0)

    def obstacle(self) -> str:
        if self.histories.repairs_of_each.max() > _MOST_OF_ONE_SYSTEM:
            return f"It takes up to {_MOST_OF_ONE_SYSTEM:,} repairs of one system."
        return "It needs two systems or more." if self.histories.systems < 2 else super().obstacle()

    def loglik(self, point: Point, extra: float) -> Value:
        return self.spans.loglik(point, extra)


class RenewedFrailty(Frailty):
    """Unlike systems that each repair makes as good as new, so that bursts of repairs need no bad system."""

    @property
    def repairs(self) -> int:
        return int(self.spans.repairs.sum())

    @property
    def size(self) -> int:
        return len(self.spans.ends)

    @cached_property
    def spans(self) -> Spans:
        histories = self.histories.merged
        whole, last = has_known_gap(histories), np.where(histories.starts > 0, histories.ends, 0.0)
        last[histories.owners] = histories.ages
        unfinished = np.flatnonzero(histories.ends > last)
        owners = np.concatenate([histories.owners[whole], unfinished])
        gaps = np.concatenate([histories.gaps[whole], (histories.ends - last)[unfinished]]) / self.reference
        order, logs = np.argsort(owners, kind="stable"), float(np.log(gaps[: whole.sum()]).sum())
        return Spans(owners[order], 0 * gaps, gaps[order], histories.by_system(1.0 * whole), logs)


def _log_wait(points: Array, virtual_ages: Array) -> Array:
    """The log of a Weibull's mean remaining life."""
    power = np.exp(-points[:, 1])
    hazard = np.exp(points[:, 0]) * virtual_ages ** (1 / power)
    near = special.gammaln(power) + np.log(special.gammaincc(power, hazard)) + hazard
    far = (power - 1) * np.log(hazard) + np.log1p((power - 1) / hazard * (1 + (power - 2) / hazard))
    return np.where(hazard < 500, near, far) - points[:, 0] * power - points[:, 1]


class Kijima1(PowerLaw):
    """A repair leaves the share q of the ageing since the last one. Repairs at one age count as one."""

    key, name = "kijima_1", "Kijima I"
    suits = "Imperfect repair, which undoes part of the wear since the last repair."
    parameters: ClassVar[Mapping[str, str]] = {**PowerLaw.parameters, "q": "Share of ageing left q"}
    extras = (0.0, 0.003, 0.02, 0.07, 0.17, 0.33, 0.5, 0.67, 0.83, 0.93, 0.98, 1.0)

    def __init__(self, histories: Histories) -> None:
        super().__init__(histories.merged)
        self.bundle = histories.repairs / max(len(self.ages), 1)  # how many repairs an event stands for
        self.gaps = self.histories.gaps / self.reference
        self.since_repair = self.ends - self.histories.by_system(self.ages * self.histories.is_last)
        self.spans_at = lru_cache(maxsize=32)(self._spans_at)

    @property
    def repairs(self) -> int:
        return len(self.ages)

    @property
    def size(self) -> int:
        return len(self.ages) + len(self.ends)

    def obstacle(self) -> str:
        if self.starts.any():
            return "It needs every system's repairs from new."
        later = self.gaps[~self.histories.is_first]
        if self.bundle > _MOST_BUNDLED or (len(later) > 8 and np.isclose(later, later.min()).mean() > 0.25):
            return "The ages are too coarse: repairs that are counted by the period would pass for regular ones."
        return super().obstacle() or "It needs a system with two repairs or more." * bool(self.histories.is_first.all())

    @staticmethod
    def repaired(virtual_age: Array, gap: Array, q: Array | float) -> Array:
        return virtual_age + q * gap

    def _virtual_ages(self, q: float) -> Array:
        """Just after each repair."""
        return q * self.ages

    def virtual_ages_now(self, q: float) -> Array:
        """Of each system, just after its last repair."""
        return self.histories.by_system(self._virtual_ages(q) * self.histories.is_last)

    def _spans_at(self, q: float) -> Spans:
        histories, running = self.histories, np.flatnonzero(self.since_repair > 0)
        before = np.where(histories.is_first, 0.0, np.roll(self._virtual_ages(q), 1))
        starts = np.concatenate([before, self.virtual_ages_now(q)[running]])
        ends = starts + np.concatenate([self.gaps, self.since_repair[running]])
        owners, logs = np.concatenate([histories.owners, running]), float(np.log(before + self.gaps).sum())
        return Spans(owners, starts, ends, histories.by_system(np.ones(len(before))), logs)

    def loglik(self, point: Point, extra: float) -> Value:
        return self.spans_at(extra).loglik(point)

    def log_mtbf(self, points: Array, extras: Array) -> Array:
        """The mean time from a repair to the next, for a typical system of the greatest age."""
        return _log_wait(points, self._typical_virtual_ages(points, extras)) - np.log(self.bundle)

    def _typical_virtual_ages(self, points: Array, q: Array) -> Array:
        return q


class Kijima2(Kijima1):
    """A repair leaves the share q of all the ageing so far."""

    key, name, suits = "kijima_2", "Kijima II", "Imperfect repair, which undoes part of all the wear so far."

    @staticmethod
    def repaired(virtual_age: Array, gap: Array, q: Array | float) -> Array:
        return q * (virtual_age + gap)

    def _typical_virtual_ages(self, points: Array, q: Array) -> Array:
        """They level off where a repair takes away what the gap before it added, unless the system is too young."""
        odds = special.logit(np.clip(q, 1e-12, 1 - 1e-12))

        def excess(logs: Array) -> tuple[Array, Array]:
            wait = _log_wait(points, np.exp(logs))
            hazard = np.exp(points[:, 0] + points[:, 1] + np.exp(points[:, 1]) * logs)
            return logs - odds - wait, 1 + np.exp(logs - wait) - hazard

        youngest, oldest = np.full(len(q), -60.0), np.log(np.maximum(q, 1e-12))
        is_young = excess(oldest)[0] <= 0
        return np.exp(solve_increasing(excess, np.where(is_young, oldest, youngest), oldest))

    def _virtual_ages(self, q: float) -> Array:
        # Each pass doubles how many earlier gaps are summed, so a long history takes few.
        ages, places, reach = q * self.gaps, places_within(self.histories.owners), 1
        while reach <= places.max():
            ages = ages + np.where(places >= reach, q**reach * np.roll(ages, reach), 0.0)
            reach *= 2
        return ages


PROCESSES = {process.key: process for process in (Constant, PowerLaw, LogLinear, Frailty, Kijima1, Kijima2)}

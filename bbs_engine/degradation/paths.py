"""The shapes of path, each a straight line once transformed, and every item's own line."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..data.readings import Readings
from ..errors import InputError
from ..numerics.arrays import Array
from ..wording import number


@dataclass(frozen=True)
class Path:
    """The line is y = intercept + rate × τ, where y is the reading or its log, and τ the time or its log."""

    name: str
    logs_value: bool = False
    logs_time: bool = False

    def y(self, values: Array) -> Array:
        return np.log(values) if self.logs_value else values

    def values(self, y: Array) -> Array:
        return np.exp(y) if self.logs_value else y

    def tau(self, times: Array) -> Array:
        return np.log(times) if self.logs_time else times


PATHS = {"linear": Path("Linear"), "exponential": Path("Exponential", True), "power": Path("Power", True, True)}


@dataclass(frozen=True, eq=False)
class Courses:
    """The readings in use, on a path's scales. `limit` is the threshold and `origin` a held start, both as y."""

    readings: Readings
    kept: Array  # which of the original readings these are
    path: Path
    limit: float
    origin: float | None

    @classmethod
    def of(cls, readings: Readings, path_key: str, threshold: float, start: float | None) -> "Courses":
        if (path := PATHS.get(path_key)) is None:
            raise InputError(f'There is no path "{path_key}". Choose from {", ".join(PATHS)}.')
        if start is not None and path.logs_time:
            raise InputError(
                "A power path has no value at time 0 to hold. Leave the start out, or choose another path."
            )
        for name, value in (("threshold", threshold), ("start", 1.0 if start is None else start)):
            if not abs(value) < 1e100 or (path.logs_value and value <= 0):
                raise InputError(f"The {name} must be a number{f' above 0 on the {path_key} path' * path.logs_value}.")
        kept = np.flatnonzero((readings.times > 0) | (start is None and not path.logs_time))
        if not (readings.times > 0).any():
            raise InputError("Every reading is at time 0, so nothing shows how they change.")
        used = readings.select(kept)
        if path.logs_value and (bad := np.flatnonzero(used.values <= 0)).size:
            first = bad[used.rows[bad].argmin()]
            raise InputError(
                f"Row {used.rows[first]}: the reading {number(used.values[first], 6)} is not "
                f"above 0, as the {path_key} path needs. Leave the row out, or choose the linear path."
            )
        return cls(
            used,
            kept,
            path,
            float(path.y(np.array(threshold))),
            None if start is None else float(path.y(np.array(start))),
        )

    @property
    def threshold(self) -> float:
        """As a reading."""
        return float(self.path.values(np.array(self.limit)))

    @cached_property
    def y(self) -> Array:
        return self.path.y(self.readings.values)

    @cached_property
    def tau(self) -> Array:
        return self.path.tau(self.readings.times)

    @cached_property
    def first_level(self) -> float:
        """The y at which items begin: the held start, or the mean of the first readings."""
        readings = self.readings
        firsts = readings.is_first if readings.are_repeated else readings.times == readings.times.min()
        return float(self.y[firsts].mean()) if self.origin is None else self.origin

    @cached_property
    def direction(self) -> int:
        """1 if an item fails by rising to the threshold, and −1 if by falling."""
        if math.isclose(self.limit, self.first_level, rel_tol=1e-12):
            raise InputError("The threshold is the value at which the items start. Give the one at which they fail.")
        return 1 if self.limit > self.first_level else -1

    @cached_property
    def counts(self) -> Array:
        return np.bincount(self.readings.owners)

    def means(self, values: Array) -> Array:
        return self.readings.by_item(values) / self.counts

    def off_own_line(self, values: Array, through_origin: bool) -> tuple[Array, Array, Array]:
        """The intercept and the rate of each item's least-squares line through `values`, and the residuals."""
        owners, tau = self.readings.owners, self.tau
        centres = (np.zeros(len(self.counts)),) * 2 if through_origin else (self.means(tau), self.means(values))
        across, up = tau - centres[0][owners], values - centres[1][owners]
        spread = self.readings.by_item(across**2)
        has_line = spread > 1e-20 * self.readings.by_item(tau**2)
        rates = np.where(has_line, self.readings.by_item(across * up) / np.where(has_line, spread, 1), np.nan)
        return centres[1] - rates * centres[0], rates, up - np.nan_to_num(rates)[owners] * across

    @cached_property
    def own_lines(self) -> tuple[Array, Array, Array]:
        origin = self.origin or 0.0
        intercepts, rates, residuals = self.off_own_line(self.y - origin, self.origin is not None)
        return intercepts + origin, rates, residuals

    @cached_property
    def pseudo_times(self) -> Array:
        """When each item's own line reaches the threshold: infinite if never, 0 if at once, NaN if it has no line."""
        intercepts, rates, _ = self.own_lines
        with np.errstate(all="ignore"):
            tau = (self.limit - intercepts) / rates
            times = np.exp(tau) if self.path.logs_time else np.maximum(tau, 0.0)
        is_past = self.direction * (self.means(self.y) - self.limit) >= 0
        return np.where(
            np.isnan(rates), np.nan, np.where(self.direction * rates > 0, times, np.where(is_past, 0.0, np.inf))
        )

    @cached_property
    def have_crossed(self) -> Array:
        return self.readings.by_item(self.direction * (self.y - self.limit) >= 0) > 0

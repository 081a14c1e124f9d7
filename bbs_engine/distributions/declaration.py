"""The small values with which a family of distributions declares itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array, Value, take_rows

# A point of the search space, or the coefficients that it expands to: one Value an axis.
Point = Sequence[Value]
# The values at which parameters are held, by their keys.
Held = Mapping[str, Value]
Link = Literal["log", "logit", "identity"]


@dataclass(frozen=True)
class Parameter:
    key: str
    label: str
    link: Link = "log"  # the scale on which it is unbounded
    dimension: Literal["none", "time", "log_time"] = "none"
    example: float = 1.0
    closed_at: float | None = None  # an end of its range that is itself allowed

    def scaled(self, value: Value, factor: Value) -> Value:
        """Its value once every time is multiplied by `factor`."""
        if self.dimension == "time":
            return value * factor
        return value + np.log(factor) if self.dimension == "log_time" else value

    def check(self, value: float) -> None:
        low, high, words = {
            "log": (0.0, np.inf, "above 0"),
            "logit": (0.0, 1.0, "between 0 and 1"),
            "identity": (-np.inf, np.inf, "a finite number"),
        }[self.link]
        if not (low < value < high or value == self.closed_at):
            raise InputError(f"{self.label} ({self.key}) must be {words}, not {value:g}.")


@dataclass(frozen=True)
class Coordinate:
    """One axis of the space that the fitter searches. A limit of the family is an edge of this box."""

    lower: float = -np.inf
    upper: float = np.inf
    longest_step: float = 1e30


@dataclass(frozen=True)
class Edge:
    """Why a maximum is not an ordinary one."""

    message: str
    has_curves: bool = True
    # The height here is an artefact, so a sound local maximum up to this far below is preferred.
    yields: float = 0.0


@dataclass(frozen=True)
class Starts:
    """Where to climb from: all of `sure`, and the best point of each of the `keep` best rows of `scan`."""

    sure: Array
    scan: Array | None = None
    keep: int = 0


@dataclass(frozen=True)
class ManyStarts:
    """The `Starts` of many samples, strung together. The `tasks` say whose each point or row is, and are sorted."""

    sure: Array
    sure_tasks: Array
    scan: Array
    scan_tasks: Array
    keep: Array
    # Where neighbouring rows are near each other: how many of those above both neighbours are climbed too.
    crests: int = 0

    @classmethod
    def of(cls, each: Sequence[Starts]) -> "ManyStarts":
        tasks, size = np.arange(len(each)), each[0].sure.shape[1]
        scans = [np.empty((0, 1, size)) if starts.scan is None else starts.scan for starts in each]
        width = max(scan.shape[1] for scan in scans)
        return cls(
            np.concatenate([starts.sure for starts in each]),
            np.repeat(tasks, [len(starts.sure) for starts in each]),
            np.concatenate([s if s.shape[1] == width else s[:, np.arange(width) % s.shape[1]] for s in scans]),
            np.repeat(tasks, [len(scan) for scan in scans]),
            np.array([starts.keep for starts in each]),
        )

    @classmethod
    def of_rectangle(cls, sure: Sequence[Array], scan: Array, keep: Array, crests: int = 0) -> "ManyStarts":
        """`scan` is [sample, row, point, coordinate], and a row that starts with NaN is padding."""
        is_real = ~np.isnan(scan[:, :, 0, 0])
        sure_tasks = np.repeat(np.arange(len(sure)), [len(points) for points in sure])
        return cls(np.concatenate(sure), sure_tasks, scan[is_real], np.nonzero(is_real)[0], keep, crests)


@dataclass
class Times:
    """Times in units of the reference time, with their transforms computed once."""

    values: Array
    _source: "tuple[Times, Array] | None" = field(default=None, repr=False)

    def take(self, rows: Array) -> "Times":
        return Times(take_rows(self.values, rows), (self, rows))

    @cached_property
    def log(self) -> Array:
        return take_rows(self._source[0].log, self._source[1]) if self._source else np.log(self.values)

    @cached_property
    def root(self) -> Array:
        return take_rows(self._source[0].root, self._source[1]) if self._source else np.sqrt(self.values)

    @cached_property
    def inverse_root(self) -> Array:
        return take_rows(self._source[0].inverse_root, self._source[1]) if self._source else 1 / self.root

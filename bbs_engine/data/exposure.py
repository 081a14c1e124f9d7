"""Cumulative exposure: the life that a unit has used up under stresses that change with time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics import jets
from ..numerics.arrays import Array, Value
from ..numerics.quadrature import end_weighted_rule

# Stands in for no exposure at all, whose logarithm has no derivatives.
_NONE = 1e-100


@dataclass(frozen=True, eq=False)
class Spans:
    """Stretches of time, each as the nodes of an integral along the last axis. A line has the offset last."""

    weights: Array
    lines: Array

    def worn(self, slopes: Array, tracked: bool) -> Value:
        """The exposure of each span under each row of `slopes`. Its derivatives are numbered from 0."""
        size = slopes.shape[1]
        terms = self.weights * np.exp(-np.tensordot(slopes, self.lines[..., :size], (1, -1)) - self.lines[..., -1])
        if not (tracked and size):
            return terms.sum(axis=-1)
        weighted = [terms * self.lines[..., i] for i in range(size)]
        return jets.Jet(
            terms.sum(axis=-1),
            {i: -each.sum(axis=-1) for i, each in enumerate(weighted)},
            {(i, j): (weighted[i] * self.lines[..., j]).sum(axis=-1) for j in range(size) for i in range(j + 1)},
        )


@dataclass(frozen=True, eq=False)
class Moments:
    """Times within the profiles: the segment of each, the part of it that has passed, and the line that then holds."""

    profiles: Array
    segments: Array
    passed: Spans
    lines: Array


@dataclass(frozen=True, eq=False)
class Exposure:
    """Profiles of stress, as arrays [profile, segment] that are padded with segments of no length.

    Segment k lasts from `edges[:, k]` to `edges[:, k + 1]`, while the stresses go linearly from `first` to `last`.
    `line_at` turns stresses into lines as a fit takes them, which are not finite where a stress uses up no life.
    """

    edges: Array
    first: Array
    last: Array
    line_at: Callable[[Array], Array]

    @cached_property
    def _rule(self) -> tuple[Array, Array]:
        return end_weighted_rule() if (self.first != self.last).any() else (np.array([0.5]), np.ones(1))

    def stresses(self, profiles: Array, segments: Array, times: Array) -> Array:
        start, end = self.edges[profiles, segments], self.edges[profiles, segments + 1]
        first, last = self.first[profiles, segments], self.last[profiles, segments]
        return first + (last - first) * ((times - start) / np.where(end > start, end - start, 1))[..., None]

    def spans(self, profiles: Array, segments: Array, starts: Array, ends: Array) -> Spans:
        (nodes, weights), lengths = self._rule, (ends - starts)[..., None]
        lines = self.line_at(
            self.stresses(profiles[..., None], segments[..., None], starts[..., None] + lengths * nodes)
        )
        is_wearing = np.asarray(np.isfinite(lines).all(axis=-1))
        return Spans(lengths * weights * is_wearing, np.where(is_wearing[..., None], lines, 0.0))

    @cached_property
    def whole_segments(self) -> Spans:
        profiles, segments = map(np.asarray, np.indices(self.first.shape[:2]))
        return self.spans(profiles, segments, self.edges[:, :-1], self.edges[:, 1:])

    def segments_at(self, profiles: Array, times: Array) -> Array:
        """A time at a change belongs to the earlier segment, even after rounding."""
        segments = np.zeros(len(times), int)
        for profile in np.unique(profiles).tolist():
            rows = np.flatnonzero(profiles == profile)
            ends = np.unique(self.edges[profile, 1:])[:-1]
            segments[rows] = np.searchsorted(ends * (1 + 1e-12), times[rows])
        return segments

    def moments(self, profiles: Array, times: Array) -> Moments:
        segments = self.segments_at(profiles, times)
        passed = self.spans(profiles, segments, self.edges[profiles, segments], times)
        return Moments(profiles, segments, passed, self.line_at(self.stresses(profiles, segments, times)))

    def worn(self, moments: Moments, slopes: Array, tracked: bool = False) -> Value:
        """[row of slopes, moment]: the age that would be as hard on a unit at the centre of the covariates."""

        def before(exposures: Array) -> Array:
            totals = np.cumsum(np.concatenate([0 * exposures[..., :1], exposures[..., :-1]], axis=-1), axis=-1)
            return totals[:, moments.profiles, moments.segments]

        earlier = jets.linear(self.whole_segments.worn(slopes, tracked), before)
        return earlier + moments.passed.worn(slopes, tracked) + _NONE


@dataclass(frozen=True, eq=False)
class DutyCycle:
    """A profile that repeats for ever, in pieces so short that each has one rate."""

    edges: Array
    pieces: Spans

    @classmethod
    def of(cls, exposure: Exposure, pieces_of_ramp: int = 64) -> "DutyCycle":
        """Of the first profile."""
        counts = np.where((exposure.first[0] != exposure.last[0]).any(axis=1), pieces_of_ramp, 1)
        segments = np.repeat(np.arange(len(counts)), counts)
        edges = np.interp(np.arange(len(segments) + 1), np.append(0, np.cumsum(counts)), exposure.edges[0])
        return cls(edges, exposure.spans(0 * segments, segments, edges[:-1], edges[1:]))

    def stretch(self, slopes: Array) -> Array:
        """How many times as long life is at the cycle's mean rate as at the centre of the covariates."""
        totals = self.pieces.worn(np.atleast_2d(slopes), False).sum(axis=1)
        return (self.edges[-1] / totals).reshape(slopes.shape[:-1])

    def ages(self, slopes: Array) -> Array:
        """[row of slopes, edge]: the time at the mean rate that uses up as much life as the cycle has by that edge."""
        totals = np.cumsum(self.pieces.worn(slopes, False), axis=1)
        return self.edges[-1] * np.column_stack([np.zeros(len(totals)), totals / totals[:, -1:]])

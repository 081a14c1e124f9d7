"""The one likelihood: exact, right-, left- and interval-censored rows, with counts and entry ages."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..data.covariates import Covariates
from ..distributions.base import Distribution
from ..distributions.declaration import Point, Times
from ..numerics import jets
from ..numerics.arrays import Array, Value
from ..progress import checkpoint
from .sample import BLOCK, Group, Sample, stacked


@dataclass(frozen=True)
class Correction:
    """A quadratic in the coefficients that makes a binned likelihood agree with the full one around `centre`."""

    centre: Array
    value: Array
    gradient: Array
    hessian: Array

    def at(self, coefficients: Array) -> tuple[Array, Array, Array]:
        offset = coefficients - self.centre
        slope = self.gradient + offset @ self.hessian[0]
        return (
            self.value + (offset * (self.gradient + slope)).sum(axis=1) / 2,
            slope,
            self.hessian.repeat(len(offset), 0),
        )


class _Aged(Times):
    """Times that are known by their logarithms, which may carry derivatives."""

    def __init__(self, log: Value) -> None:
        self.log = log

    @cached_property
    def root(self) -> Value:
        return jets.exp(self.log * 0.5)

    @cached_property
    def inverse_root(self) -> Value:
        return jets.exp(self.log * -0.5)


@dataclass(frozen=True)
class Likelihood:
    """The log-likelihoods of many tasks, evaluated together. A task is a data set and its held parameters.

    Values are in units of each data set's reference time: subtract `Sample.log_unit` for the user's.
    With covariates, a point is the family's coordinates followed by the slopes, and all tasks share one design.
    """

    family: type[Distribution]
    groups: list[Group]
    held: dict[str, Array]
    covariates: Covariates | None = None
    rounding: float = 0.0
    correction: Correction | None = None
    reference: float = 1.0  # of the first data set

    @classmethod
    def of(
        cls, family: type[Distribution], samples: Sequence[Sample], held: Sequence[Mapping[str, float]]
    ) -> "Likelihood":
        references = np.array([sample.reference for sample in samples])
        values = {
            parameter.key: parameter.scaled(np.array([task[parameter.key] for task in held]), 1 / references)
            for parameter in family.parameters
            if parameter.key in held[0]
        }
        return cls(family, stacked(samples), values, samples[0].data.covariates, reference=samples[0].reference)

    def rounded(self, width: float) -> "Likelihood":
        return replace(self, rounding=width) if width != self.rounding else self

    @cached_property
    def free(self) -> Array:
        """Which coordinates the search may move; the others follow from the held parameters."""
        probe = jets.columns(np.full((1, len(self.family.axes) + self.slopes), 0.5))
        return np.array([a is b for a, b in zip(self._hold(probe, np.zeros(1, int)), probe, strict=True)])

    @property
    def slopes(self) -> int:
        return self.covariates.slopes if self.covariates else 0

    def _expand(self, point: Point) -> Point:
        if not self.slopes:
            return self.family.expand(point)
        return [*self.family.expand(point[: -self.slopes]), *point[-self.slopes :]]

    def _hold(self, point: Point, tasks: Array) -> Point:
        if not self.held:
            return point
        held, size = {key: values[tasks, None] for key, values in self.held.items()}, len(self.family.axes)
        return [*self.family.hold(point[:size], held), *point[size:]]

    def completed(self, points: Array, tasks: Array) -> Array:
        """`points` with the coordinates that follow from held parameters filled in."""
        return np.hstack(self._hold(jets.columns(points), tasks)) if self.held else points

    def jacobians(self, points: Array, tasks: Array) -> Array:
        """How each completed point moves with each coordinate."""
        result = np.zeros((*points.shape, points.shape[1]))
        for row, jet in enumerate(self._hold(jets.variables(points), tasks)):
            for column, term in getattr(jet, "first", {}).items():
                result[:, row, column] = np.ravel(term)
        return result

    def values(self, points: Array, tasks: Array) -> Array:
        coefficients = np.hstack(self._expand(self._hold(jets.columns(points), tasks)))
        total = self.correction.at(coefficients)[0] if self.correction else np.zeros(len(points))
        for span, group in self._pieces(tasks):
            total[span] += _weighted_sum(self._row_terms(coefficients[span], group, tracked=False), group.counts)
        return np.where(np.isfinite(total), total, -np.inf)

    def derivatives(self, points: Array, tasks: Array) -> tuple[Array, Array, Array]:
        seeds = jets.variables(points)
        inner = self._expand(self._hold(seeds, tasks))
        if inner is seeds:
            return self._in_coefficients(points, tasks)
        # The chain rule is applied to the sums, not to every row.
        total, gradient, hessian = self._in_coefficients(np.hstack([jets.plain(value) for value in inner]), tasks)
        return total, *jets.pull_back(inner, gradient, hessian, points.shape[1])

    def binned_near(self, point: Array, sample: Sample) -> "Likelihood":
        """A stand-in for the likelihood of one large sample, exact to second order at `point`."""
        centre, task = np.hstack(self._expand(jets.columns(point[None]))), np.zeros(1, int)
        binned = replace(self, groups=sample.coarse.groups)
        pairs = zip(self._in_coefficients(centre, task), binned._in_coefficients(centre, task), strict=True)
        return replace(binned, correction=Correction(centre, *(full - rough for full, rough in pairs)))

    def _in_coefficients(self, coefficients: Array, tasks: Array) -> tuple[Array, Array, Array]:
        count, size = coefficients.shape
        is_linear = self.slopes and self.covariates and not self.covariates.exposure
        direct = size - self.slopes if is_linear else size
        total, gradient, hessian = np.zeros(count), np.zeros((count, size)), np.zeros((count, size, size))
        if self.correction:
            total, gradient, hessian = self.correction.at(coefficients)
        for span, group in self._pieces(tasks):
            terms = self._row_terms(coefficients[span], group, tracked=True)
            total[span] += _weighted_sum(terms.value, group.counts)
            for i, term in terms.first.items():
                if i < direct:
                    gradient[span, i] += _weighted_sum(term, group.counts)
            for (i, j), term in terms.second.items():
                if j < direct:
                    hessian[span, i, j] += _weighted_sum(term, group.counts)
            if is_linear:
                self._add_slope_derivatives(terms, group, gradient[span], hessian[span])
        for i in range(1, size):
            hessian[:, i, :i] = hessian[:, :i, i]
        return total, gradient, hessian

    def _add_slope_derivatives(self, terms: jets.Jet, group: Group, gradient: Array, hessian: Array) -> None:
        """The slopes act only through each row's log stretch, so its derivatives and the design give all of theirs."""
        assert self.covariates is not None
        design, stretch = self.covariates.design.take(group.levels, axis=0), gradient.shape[1] - self.slopes  # type: ignore[arg-type]
        gradient[:, stretch:] += (_as_row(terms.first[stretch], group) @ design)[:, 0]
        for (i, j), term in terms.second.items():
            if i == stretch:
                hessian[:, i:, i:] += (_as_row(term, group) * design.swapaxes(-1, -2)) @ design
            elif j == stretch:
                hessian[:, i, j:] += (_as_row(term, group) @ design)[:, 0]

    def _row_terms(self, coefficients: Array, group: Group, tracked: bool) -> Value:
        family_size = coefficients.shape[1] - self.slopes
        c = (jets.variables if tracked else jets.columns)(np.asfortranarray(coefficients[:, :family_size]))
        if self.covariates is None:
            return self._terms(c, group)
        design, offsets = self.covariates.design, self.covariates.offsets
        assert group.levels is not None
        lines, shifts = design.take(group.levels, axis=0), offsets.take(group.levels)
        slopes = coefficients[:, family_size:]
        if self.covariates.exposure:
            logs, log_rate = self._exposed(slopes, group, np.column_stack([lines, shifts]), tracked)
            logs, log_rate = [jets.renumbered(log, family_size) for log in logs], jets.renumbered(log_rate, family_size)
        else:
            log_rate = -(slopes @ lines.T if lines.ndim == 2 else np.einsum("bj,bij->bi", slopes, lines)) - shifts
            if tracked and self.slopes:
                log_rate = jets.Jet(log_rate, {family_size: -1.0}, {})
            logs = [times.log + log_rate for times in (group.times, group.ends) if times]
        terms = self._terms(c, Group(group.kind, _Aged(logs[0]), group.counts, group.ends and _Aged(logs[1])))
        return terms + log_rate if group.kind == "exact" else terms

    def _exposed(self, slopes: Array, group: Group, steady: Array, tracked: bool) -> tuple[list[Value], Value]:
        """The logs of the exposure by the group's times and ends, and of the rate at which it grows at those times.

        `steady` has each row's line of the stresses that do not change.
        """
        covariates = self.covariates
        assert covariates and covariates.exposure and covariates.profiles is not None
        exposure, profiles = covariates.exposure, covariates.profiles[group.levels]
        if not group.moments:
            given = filter(None, (group.times, group.ends))
            group.moments[:] = [exposure.moments(profiles, times.values * self.reference) for times in given]

        def log_rate(lines: Array) -> Value:
            value = -(slopes @ lines[:, :-1].T) - lines[:, -1]
            return jets.Jet(value, dict(enumerate(-lines.T[:-1])), {}) if tracked else value

        shift = log_rate(steady) - np.log(self.reference)
        logs = [jets.log(exposure.worn(moments, slopes, tracked)) + shift for moments in group.moments]
        return logs, log_rate(steady + group.moments[0].lines) if group.kind == "exact" else 0.0

    def _pieces(self, tasks: Array) -> Iterator[tuple[slice, Group]]:
        for whole in self.groups:
            for group in whole.blocks:
                stride = max(BLOCK // group.counts.shape[-1], 1)
                for start in range(0, len(tasks), stride):
                    checkpoint()
                    span = slice(start, start + stride)
                    yield span, group.take(tasks[span])

    def _terms(self, c: Point, group: Group) -> Value:
        family, t = self.family, group.times
        if group.kind == "exact":
            return family.rounded_log_density(c, t, self.rounding)
        if group.kind == "left":
            return family.log_failed(c, t)
        survival = family.log_survival(c, t)
        if group.ends is None:
            return survival if group.kind == "suspended" else -survival
        later = family.log_survival(c, group.ends)
        between = survival + jets.log1mexp(later - survival)
        early = jets.plain(later) > -1e-4
        if not early.any():
            return between
        # Where almost nothing has failed yet, only the lower tail holds the digits.
        failed = family.log_failed(c, group.ends)
        return jets.where(early, failed + jets.log1mexp(family.log_failed(c, t) - failed), between)


def _as_row(term: Value, group: Group) -> Array:
    return np.atleast_2d(term * group.counts)[:, None, :]


def _weighted_sum(term: Value, counts: Array) -> Array:
    if np.ndim(term) == 0 or term.shape[-1] != counts.shape[-1]:
        return np.ravel(term) * counts.sum(axis=-1)
    # Not `@`: BLAS threads would make the last digits depend on the number of cores.
    return np.einsum("...i,...i->...", term, counts)

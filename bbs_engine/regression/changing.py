"""The design of a test whose stresses change with time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ..data.covariates import Covariates
from ..data.exposure import DutyCycle, Exposure
from ..data.labels import Labels
from ..data.life_data import LifeData
from ..errors import InputError, choose
from ..numerics.arrays import Array
from ..wording import number, quoted
from .design import Design, rank_of
from .profiles import Profile, laid_out
from .relations import Stress


def _line_at(design: Design, centres: Array, spreads: Array, stresses: Array) -> Array:
    with np.errstate(all="ignore"):
        lines = np.column_stack(design.lines(stresses.reshape(-1, stresses.shape[-1])))
    return ((lines - centres) / np.append(spreads, 1.0)).reshape(*stresses.shape[:-1], -1)


def duty_cycle(design: Design, profile: Profile, use: Array) -> DutyCycle:
    """The stresses that `profile` lacks stay as in `use`."""
    covariates = design.data.covariates
    assert covariates is not None
    line_at = partial(_line_at, design, covariates.centres, covariates.spreads)
    cycle = DutyCycle.of(Exposure(*laid_out([profile], design.stresses, use), line_at))
    if not cycle.pieces.weights.any():
        raise InputError(f'Profile "{profile.name}" has no stress, so nothing would ever fail in use.')
    return cycle


@dataclass(frozen=True, eq=False)
class ChangingDesign(Design):
    """A level is one profile with one set of constant stresses. Its `values` are the highest that it reaches."""

    profiles: tuple[Profile, ...]
    profile_of_level: Array
    bent: int | None = None  # a column of the lines whose square is added to them, to check the relation

    @classmethod
    def following(
        cls,
        data: LifeData,
        stresses: Sequence[Stress],
        columns: Mapping[str, Array | Labels],
        profiles: Sequence[Profile],
        followed: Array,
    ) -> "ChangingDesign":
        """Row i follows `profiles[followed[i]]`, and `columns` has the stresses that are not in the profiles."""
        ends = np.array([profile.edges[-1] for profile in profiles])[followed]
        if (late := data.last_seen > ends * (1 + 1e-12)).any():
            row = int(late.argmax())
            raise InputError(
                f"Row {data.rows[row]}: the time {number(data.last_seen[row], 8)} is beyond the end of profile "
                f'"{profiles[followed[row]].name}", at {number(ends[row], 8)}.'
            )
        # The profile sorts the rows into levels as one more constant stress would.
        steady = [stress for stress in stresses if stress.column in columns]
        base = Design.of(data, [*steady, Stress("", "linear")], {**columns, "": followed.astype(float)})
        of_level, constants = base.values[:, -1].astype(int), iter(base.values.T)
        values = [
            next(constants)
            if stress.column in columns
            else np.array([profile.course(stress.column).max() for profile in profiles])[of_level]
            for stress in stresses
        ]
        return cls(tuple(stresses), base.names, np.column_stack(values), base.levels, data, tuple(profiles), of_level)

    @cached_property
    def followed(self) -> Array:
        return self.profile_of_level[self.levels]

    @cached_property
    def changing(self) -> list[Stress]:
        return [s for s in self.stresses if any(np.ptp(p.course(s.column)) for p in self._having(s))]

    def _having(self, stress: Stress) -> list[Profile]:
        return [profile for profile in self.profiles if stress.column in profile.columns]

    @property
    def rests_on_one_profile(self) -> bool:
        """Whether a slope must be told from the shape by when the failures came within a single profile."""
        courses = {repr(self.profiles[place].segments) for place in self.profile_of_level[self.failures > 0]}
        return len(courses) == 1 and any(stress.slope is None for stress in self.changing)

    def lines(self, values: Array) -> tuple[Array, Array]:
        lines, offsets = super().lines(values)
        return (lines if self.bent is None else np.column_stack([lines, lines[:, self.bent] ** 2])), offsets

    def with_bend(self) -> "ChangingDesign | None":
        """With a curved relation for the first stress that changes, if its slope is estimated."""
        free = [self.slope_names.index(stress.column) for stress in self.changing if stress.slope is None]
        return replace(self, bent=free[0]) if free else None

    @cached_property
    def plain_exposure(self) -> Exposure:
        """With lines in the user's units. The constant stresses are those of the first level."""
        size = self.lines(self.values[:1])[0].shape[1]
        courses = laid_out(self.profiles, self.stresses, self.values[0])
        return Exposure(*courses, partial(_line_at, self, np.zeros(size + 1), np.ones(size)))

    @cached_property
    def _steady_lines(self) -> Array:
        """What each level's constant stresses add to the lines of `plain_exposure`."""
        is_profiled = np.array([bool(self._having(stress)) for stress in self.stresses])
        harshest = self.values.max(axis=0)
        lines = np.column_stack(self.lines(np.where(is_profiled, harshest, self.values)))
        return lines - lines[0]

    def _lines_undergone(self, rows: Array) -> Array:
        """The lines of the stresses that these rows have been through, at the middle of each segment."""
        latest, exposure = np.zeros(len(self.values)), self.plain_exposure
        np.maximum.at(latest, self.levels[rows], self.whole.last_seen[rows])
        edges = exposure.edges[self.profile_of_level]
        levels, segments = np.nonzero((edges[:, :-1] * (1 + 1e-12) < latest[:, None]) & (np.diff(edges) > 0))
        starts, ends = edges[levels, segments], np.minimum(edges[levels, segments + 1], latest[levels])
        times = starts + (ends - starts) * np.array([[0.3], [0.6], [1.0]])
        stresses = exposure.stresses(self.profile_of_level[levels], segments, times)
        lines = (exposure.line_at(stresses) + self._steady_lines[levels]).reshape(times.size, -1)
        return lines[np.isfinite(lines).all(axis=1)]

    @cached_property
    def data(self) -> LifeData:
        if not self.changing:
            _ = self.plain_exposure  # checks the stresses
            return super().data
        whole, exposure, usable = self.whole, self.plain_exposure, self.is_estimable_at(self.values)[self.levels]
        failed = np.flatnonzero(~whole.is_suspended)
        moments = exposure.moments(self.followed[failed], whole.upper[failed])
        at_failure = moments.lines + self._steady_lines[self.levels[failed]]
        is_stressed = np.isfinite(at_failure).all(axis=1)
        if (idle := whole.is_exact[failed] & ~is_stressed).any():
            raise InputError(
                f"Row {whole.rows[failed[idle.argmax()]]}: the unit failed while its stress was 0, which the relation "
                "rules out. Give the time as an interval, or choose another relation."
            )
        undergone = self._lines_undergone(failed)
        centres = at_failure[is_stressed].mean(axis=0) if is_stressed.any() else undergone.mean(axis=0)
        spreads = np.ptp(undergone[:, :-1], axis=0)
        spreads = np.where(spreads > 0, spreads, 1.0)
        covariates = Covariates(
            self.levels,
            self._steady_lines[:, :-1] / spreads,
            self._steady_lines[:, -1],
            centres,
            spreads,
            self._why_no_slopes(undergone[:, :-1]),
            replace(exposure, line_at=partial(_line_at, self, centres, spreads)),
            self.profile_of_level,
        )
        return replace(whole, covariates=covariates).select(usable)

    def _why_no_slopes(self, undergone: Array) -> str:
        if rank_of(undergone) < undergone.shape[1]:
            steady = [name for name, line in zip(self.slope_names, undergone.T, strict=False) if np.ptp(line) == 0]
            if not steady:
                return (
                    "The stresses change together, so their effects cannot be told apart. Drop one, or hold its slope."
                )
            return (
                f"Every failure came before {quoted(steady)} first changed, so its effect is unknown. Hold its slope "
                "at a known value, or test further."
            )
        ramped = [s for s in self.changing if s.relation == "power" and s.slope is None]
        if ramped and len(self.changing) == 1 and self._is_one_ramp_from_zero(ramped[0]):
            return (
                "Under one ramp from zero and a power law, the shape and the exponent cannot be told apart. Add a "
                "ramp of another speed, or hold the slope at a known value."
            )
        return ""

    def _is_one_ramp_from_zero(self, stress: Stress) -> bool:
        speeds = []
        for place in np.unique(self.followed[~self.whole.is_suspended]).tolist():
            profile, latest = self.profiles[place], self.whole.last_seen[self.followed == place].max()
            edges = np.array(profile.edges)
            times = np.column_stack([edges[:-1], edges[1:]])[edges[:-1] < latest]
            course = profile.course(stress.column)[: len(times)]
            speeds.append(course[0, 1] / edges[1])
            if not np.allclose(course, speeds[0] * times, rtol=1e-6, atol=0):
                return False
        return True

    def refuse_if_hopeless(self) -> None:
        if self.changing and self.data.covariates and (reason := self.data.covariates.obstacle):
            raise InputError(reason, remedies=[choose("slope", f"{self.changing[0].column}=")])

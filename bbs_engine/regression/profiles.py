"""Stress profiles: how the stresses change with time, in steps and ramps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..wording import number, quoted
from .relations import Stress


@dataclass(frozen=True)
class Segment:
    """It lasts from the end of the one before. Each stress goes linearly from its first value to its second."""

    end: float
    stresses: Mapping[str, tuple[float, float]] = field(default_factory=dict)


@dataclass(frozen=True)
class Profile:
    name: str
    segments: tuple[Segment, ...]

    @classmethod
    def constant(cls, name: str, end: float, stresses: Mapping[str, float]) -> "Profile":
        return cls(name, (Segment(end, {column: (value, value) for column, value in stresses.items()}),))

    @property
    def edges(self) -> list[float]:
        return [0.0, *(segment.end for segment in self.segments)]

    @property
    def columns(self) -> list[str]:
        return list(self.segments[0].stresses)

    def course(self, column: str) -> Array:
        """[segment, first or last]: the values of one stress."""
        return np.array([segment.stresses[column] for segment in self.segments])

    def in_other_unit(self, old_size: float, new_size: float) -> "Profile":
        return replace(self, segments=tuple(replace(s, end=s.end * old_size / new_size) for s in self.segments))

    def check(self, stress: Stress) -> None:
        """A stress of 0 is allowed where the relation has no value for it, and uses up no life."""
        course = self.course(stress.column)
        if stress.relation == "factor":
            raise InputError(f'"{stress.column}" is in the profiles, so it needs a relation, and cannot be a factor.')
        bad, why = stress.impossible(course)
        if (bad := bad & (stress.kind.is_thermal | (course != 0))).any():
            until = number(self.segments[int(bad.any(axis=1).argmax())].end, 8)
            raise InputError(f'Profile "{self.name}", in the segment that ends at {until}: "{stress.column}" {why}.')


def profile_named(profiles: Sequence[Profile], name: str) -> Profile:
    for profile in sorted(profiles, key=lambda profile: profile.name != name):
        if profile.name.casefold() == name.strip().casefold():
            return profile
    raise InputError(f'There is no profile "{name}". The profiles are {quoted(each.name for each in profiles)}.')


def laid_out(profiles: Sequence[Profile], stresses: Sequence[Stress], others: Array) -> tuple[Array, Array, Array]:
    """The edges and the first and last stresses of an Exposure. Stresses that a profile lacks are as in `others`."""
    size = max(len(profile.segments) for profile in profiles)
    edges = np.array([np.pad(profile.edges, (0, size - len(profile.segments)), "edge") for profile in profiles])
    courses = np.tile(others, (2, len(profiles), size, 1))
    for place, profile in enumerate(profiles):
        for index, stress in enumerate(stresses):
            if stress.column in profile.columns:
                profile.check(stress)
                course = profile.course(stress.column)
                padding = np.full((size - len(course), 2), course[-1, 1])
                courses[:, place, :, index] = np.concatenate([course, padding]).T
    return edges, courses[0], courses[1]

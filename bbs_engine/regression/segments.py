"""The failures that each segment of a profile saw, and those that a fit expects of it."""

from dataclasses import dataclass, replace

import numpy as np

from ..fitting.result import Fit
from .changing import ChangingDesign


@dataclass(frozen=True)
class SegmentCount:
    profile: str
    start: float
    end: float
    failures: int
    expected_failures: float


def segment_counts(design: ChangingDesign, fit: Fit) -> list[SegmentCount]:
    """A segment expects the cumulative hazard that was gathered in it. An interval counts at its end."""
    data, exposure = design.data, design.plain_exposure
    assert data.covariates is not None
    followed, size = design.profile_of_level[data.covariates.levels], len(design.profiles)
    seen, gathered = np.zeros(exposure.first.shape[:2]), np.full(exposure.edges.shape, np.nan)
    np.add.at(seen, (followed, exposure.segments_at(followed, data.last_seen)), data.counts * ~data.is_suspended)
    if fit.summit and (life := replace(fit, condition=None).distribution):
        slopes = fit.summit.point[None, len(fit.family.axes) :]
        for edge, times in enumerate(exposure.edges.T):
            ages = data.covariates.aged(np.clip(times[followed], data.entry, data.last_seen), slopes)[0]
            gathered[:, edge] = np.bincount(followed, data.counts * life.cumulative_hazard(ages), size)
    return [
        SegmentCount(profile.name, start, segment.end, int(failures), float(expected))
        for profile, counts, hazards in zip(design.profiles, seen, np.diff(gathered), strict=True)
        for start, segment, failures, expected in zip(profile.edges, profile.segments, counts, hazards, strict=False)
    ]

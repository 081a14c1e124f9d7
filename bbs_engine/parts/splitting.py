"""A fleet's lives, part by part, and the batches in which many parts share their array work."""

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import TypeVar

import numpy as np

from ..data.labels import MOST_PARTS, Labels
from ..data.life_data import LifeData
from ..data.rounding import COARSE, as_intervals, find_rounding, is_coarse
from ..errors import InputError
from ..fitting.result import Fit
from ..numerics.arrays import Array
from ..wording import quoted

Result = TypeVar("Result")

UNNAMED = "(empty)"
_ROWS_IN_A_BATCH, _PARTS_IN_A_BATCH = 40_000, 500

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Parts:
    """Row i of `lives` belongs to part `codes[i]`, whose cell in each of `columns` is in `values`."""

    lives: LifeData
    columns: tuple[str, ...]
    values: list[tuple[str, ...]]
    codes: Array

    @classmethod
    def of(cls, lives: LifeData, labels: Sequence[Labels]) -> "Parts":
        """Rows that name no part make one together, so that none is lost."""
        shape = [len(each.names) + 1 for each in labels]
        joint = np.ravel_multi_index([each.codes % size for each, size in zip(labels, shape, strict=True)], shape)
        distinct, codes = np.unique(joint, return_inverse=True)
        columns = tuple(each.column for each in labels)
        if len(distinct) > MOST_PARTS:
            raise InputError(
                f"There are {len(distinct):,} different values of {quoted(columns)}, and at most {MOST_PARTS:,} parts "
                "can be screened at once. Screen a subset, or choose a column that names the kind of part."
            )
        places = np.unravel_index(distinct, shape)
        cells = [np.array([*each.names, ""], object)[at] for each, at in zip(labels, places, strict=True)]
        return cls(lives, columns, list(zip(*cells, strict=True)), codes)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def names(self) -> list[str]:
        """They are all different, even where a value holds the sign that joins two."""
        names = [" / ".join(value or UNNAMED for value in values) for values in self.values]
        return names if len(set(names)) == len(names) else [quoted(v, "/", 2) for v in self.values]

    def total(self, by_row: Array) -> Array:
        return np.bincount(self.codes, by_row, len(self))

    @cached_property
    def failures(self) -> Array:
        return self.total(self.lives.counts * ~self.lives.is_suspended)

    @cached_property
    def oldest(self) -> Array:
        ages = np.zeros(len(self))
        np.maximum.at(ages, self.codes, self.lives.last_seen)
        return ages

    @cached_property
    def each(self) -> list[LifeData]:
        lives = self.lives.select(np.argsort(self.codes, kind="stable"))
        edges = np.append(0, np.cumsum(np.bincount(self.codes))).tolist()
        columns = (lives.lower, lives.upper, lives.counts, lives.entry, lives.rows)
        return [LifeData(*(column[start:end] for column in columns)) for start, end in pairwise(edges)]  # type: ignore[arg-type]

    @cached_property
    def unrounded(self) -> dict[int, LifeData]:
        """The parts whose failure times are coarsely rounded, with each failure as the step around it.

        A small part shows no rounding by itself, so the step of the whole fleet counts too.
        """
        rounding, exact = find_rounding(self.lives), np.flatnonzero(self.lives.is_exact)
        rows = exact[np.lexsort((self.lives.lower[exact], self.codes[exact]))]
        times, codes, counts = self.lives.lower[rows], self.codes[rows], self.lives.counts[rows]
        has_ties = np.append(False, (np.diff(times) == 0) & (np.diff(codes) == 0)) | (counts > 1)
        is_suspect = np.bincount(codes, has_ties, len(self)) > 0
        if rounding:
            sums = [np.bincount(codes, counts * times**power, len(self)) for power in range(3)]
            is_suspect |= sums[0] * sums[2] - sums[1] ** 2 <= (1.1 * sums[0] * rounding.step / COARSE) ** 2
        steps = {}
        for part in np.flatnonzero(is_suspect & (self.failures > 1)).tolist():
            if (seen := find_rounding(self.each[part]) or rounding) and is_coarse(self.each[part], seen.step):
                steps[part] = as_intervals(self.each[part], seen.step)
        return steps


def batches(lives: dict[int, LifeData], most: int = _PARTS_IN_A_BATCH) -> Iterator[list[int]]:
    """The keys, in groups whose data are of one kind and about one size."""

    def kind(part: int) -> tuple[bool, int]:
        return lives[part].has_inspections, len(lives[part].counts).bit_length()

    for (_, bits), alike in groupby(sorted(lives, key=kind), kind):
        members, size = list(alike), min(max(_ROWS_IN_A_BATCH >> bits, 1), most)
        yield from (members[start : start + size] for start in range(0, len(members), size))


def by_batch(fits: dict[int, Fit], work: Callable[[list[int]], Sequence[Result]]) -> dict[int, Result]:
    """`work` is given the keys of fits that are alike. A fit on which it breaks down is left out, and only that one."""

    def attempt(batch: list[int]) -> dict[int, Result]:
        try:
            with np.errstate(all="ignore"):
                return dict(zip(batch, work(batch), strict=True))
        except (ArithmeticError, ValueError):
            if len(batch) > 1:
                return attempt(batch[: len(batch) // 2]) | attempt(batch[len(batch) // 2 :])
            _log.info("The bounds of a part failed", exc_info=True)
            return {}

    results: dict[int, Result] = {}
    for model, is_rugged in dict.fromkeys((fit.model, fit.family.several_maxima) for fit in fits.values()):
        lives = {part: fit.data for part, fit in fits.items() if fit.model == model}
        for batch in batches(lives, 25 if is_rugged else _PARTS_IN_A_BATCH):
            results |= attempt(batch)
    return results

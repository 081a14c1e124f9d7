"""The stress levels of an accelerated test, as the covariates of its life data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..data.labels import Labels
from ..data.life_data import LifeData
from ..errors import InputError, Question, choose
from ..numerics.arrays import Array
from ..wording import listed, quoted
from .relations import Stress


@dataclass(frozen=True, eq=False)
class Design:
    """`values[level, stress]` is a number, or for a factor the index of its name in `names[column]`."""

    stresses: tuple[Stress, ...]
    names: dict[str, tuple[str, ...]]
    values: Array
    levels: Array  # of each row of `whole`
    whole: LifeData
    among: Array | None = field(default=None, kw_only=True)  # which rows these are, if levels were left out

    @classmethod
    def of(cls, data: LifeData, stresses: Sequence[Stress], columns: Mapping[str, Array | Labels]) -> "Design":
        """`columns` has each stress's numbers, or a factor's labels, for the rows of `data`."""
        if len({stress.column for stress in stresses}) < len(stresses):
            raise InputError("A column can be a stress only once.")
        levels, distinct, names = np.zeros(len(data.counts), np.int64), [], {}
        for stress in stresses:
            column = columns[stress.column]
            if isinstance(column, Labels):
                column.check_few("levels of a factor")
                names[stress.column], bad, why = column.names, column.codes < 0, "is missing"
                stress_values = column.codes.astype(float)
            else:
                stress_values, (bad, why) = column, stress.impossible(column)
            if bad.any():
                raise InputError(f'Row {data.rows[bad.argmax()]}, column "{stress.column}": the stress {why}.')
            distinct.append(stress_values)
            levels = (
                _numbered(levels * (len(stress_values) + 1) + _numbered(stress_values))
                if len(distinct) > 1
                else _numbered(stress_values)
            )
        any_row = np.zeros(levels.max() + 1, int)
        any_row[levels] = np.arange(len(levels))
        return cls(tuple(stresses), names, np.column_stack([each[any_row] for each in distinct]), levels, data)

    def keeping(self, kept: Array) -> "Design":
        """With only the levels that `kept` marks."""
        if not kept.any():
            raise InputError("Every level is left out.")
        rows = kept[self.levels]
        return Design(
            self.stresses,
            self.names,
            self.values[kept],
            (np.cumsum(kept) - 1)[self.levels[rows]],
            self.whole.select(rows),
            among=rows,
        )

    def of_lives(self, lives: LifeData) -> "Design":
        """The same rows with other outcomes, such as those of one failure mode. Rows that then say nothing go."""
        rows = lives.is_informative
        present, levels = np.unique(self.levels[rows], return_inverse=True)
        return Design(self.stresses, self.names, self.values[present], levels, lives.select(rows))

    @cached_property
    def units(self) -> Array:
        return np.bincount(self.levels, self.whole.counts)

    @cached_property
    def failures(self) -> Array:
        return np.bincount(self.levels, self.whole.counts * ~self.whole.is_suspended)

    def stresses_at(self, values: Array) -> dict[str, float | str]:
        pairs = zip(self.stresses, values.tolist(), strict=True)
        return {s.column: self.names[s.column][int(value)] if s.column in self.names else value for s, value in pairs}

    def label(self, values: Array) -> str:
        return ", ".join(
            s.spell(value) for s, value in zip(self.stresses, self.stresses_at(values).values(), strict=True)
        )

    @cached_property
    def _failing_names(self) -> dict[str, list[int]]:
        """For each factor, its levels that have a failure. The first is the one that the others are measured from."""
        return {
            stress.column: np.unique(self.values[self.failures > 0, i]).astype(int).tolist()
            for i, stress in enumerate(self.stresses)
            if stress.column in self.names
        }

    @property
    def unfailed(self) -> list[str]:
        """The levels of factors at which nothing failed. Their life is infinite, so they add nothing to the fit."""
        return [
            f"{column}={name}"
            for column, names in self.names.items()
            for index, name in enumerate(names)
            if index not in self._failing_names[column]
        ]

    def is_estimable_at(self, values: Array) -> Array:
        """For each row of `values`, whether it avoids those levels."""
        factors = [(i, s.column) for i, s in enumerate(self.stresses) if s.column in self.names]
        return np.all(
            [np.ones(len(values), bool), *(np.isin(values[:, i], self._failing_names[c]) for i, c in factors)], axis=0
        )

    @cached_property
    def slope_names(self) -> list[str]:
        names = []
        for stress in self.stresses:
            if stress.column in self.names:
                names += [
                    f"{stress.column}={self.names[stress.column][i]}" for i in self._failing_names[stress.column][1:]
                ]
            elif stress.slope is None:
                names.append(stress.column)
        return names

    def lines(self, values: Array) -> tuple[Array, Array]:
        """The design matrix and the offsets for rows of stress values."""
        columns, offsets = [np.empty((len(values), 0))], np.zeros(len(values))
        for stress, stress_values in zip(self.stresses, values.T, strict=True):
            if stress.column in self.names:
                columns.append(stress_values[:, None] == np.array(self._failing_names[stress.column][1:]))
            else:
                offsets = offsets + stress.offset(stress_values)
                columns += [stress.transformed(stress_values)[:, None]] if stress.slope is None else []
        return np.hstack(columns).astype(float), offsets

    @cached_property
    def data(self) -> LifeData:
        """The rows that are fitted, with their covariates."""
        usable = self.is_estimable_at(self.values)
        rows = self.whole if usable.all() else self.whole.select(usable[self.levels])
        return rows.with_covariates(self.levels[usable[self.levels]], *self.lines(self.values), self._obstacle(usable))

    def _obstacle(self, usable: Array) -> str:
        lines, failing = self.lines(self.values)[0], self.failures > 0
        needed = lines.shape[1]
        if rank_of(lines[usable]) < needed:
            constant = [
                name for name, terms in zip(self.slope_names, lines[usable].T, strict=True) if np.ptp(terms) == 0
            ]
            if constant:
                return (
                    f"{quoted(constant)} was tested at one level only, so its effect is unknown. Hold its "
                    "slope at a known value."
                )
            return "The stresses change together, so their effects cannot be told apart. Drop one, or hold its slope."
        if rank_of(lines[failing]) < needed:
            where = listed(self.label(values) for values in self.values[failing][:4])
            return (
                f"Failures were seen only at {where}, which is too few levels to tell how life depends on stress: "
                "a slope would run to infinity. Hold it at a known value, or test further."
            )
        return ""

    def refuse_if_hopeless(self) -> None:
        """Under constant stress there is still much to show when the slopes have no estimate."""

    def condition(self, values: Array) -> Array:
        """One row of stress values, as a fit takes it."""
        assert self.data.covariates is not None
        line, offset = self.lines(values[None])
        return self.data.covariates.condition(line[0], offset[0])

    def use_values(self, stresses: Sequence[Stress]) -> Array:
        """The stresses in use, as a row of values."""
        in_use = []
        for stress in stresses:
            if not stress.use.strip():
                raise Question(f'What is "{stress.column}" in use?', choose("use", f"{stress.column}="))
            if stress.column in self.names:
                in_use.append(float(Labels(stress.column, self.names[stress.column], np.empty(0)).index(stress.use)))
                continue
            try:
                in_use.append(float(stress.use))
            except ValueError:
                raise InputError(f'The use stress of "{stress.column}" must be a number, not "{stress.use}".') from None
            bad, why = stress.impossible(np.array(in_use[-1:]))
            if bad.any():
                raise InputError(f'The use stress of "{stress.column}" {why}.')
        return np.array(in_use)


def _numbered(values: Array) -> Array:
    """Each value's place among the distinct ones. A search is quicker than a sort where these are few."""
    distinct = np.unique(values[:: max(len(values) // 2000, 1)])
    places = np.minimum(np.searchsorted(distinct, values), len(distinct) - 1)
    return places if (distinct[places] == values).all() else np.unique(values, return_inverse=True)[1]


def rank_of(lines: Array) -> int:
    """That of the differences between the lines."""
    if not lines.size:
        return 0
    spread = np.ptp(lines, axis=0)
    return int(np.linalg.matrix_rank((lines - lines[0]) / np.where(spread > 0, spread, 1), 1e-8))

"""What every tool is given: the rows of a data set that meet some conditions. No tool ever sees the others."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from ..cache import Cache, cache_key
from ..conclusions.candidates import Candidates
from ..data.histories import Histories
from ..data.kinds import LIKE_READINGS, Kind, NoLives
from ..data.labels import Labels
from ..data.life_data import LifeData
from ..data.readings import Readings
from ..errors import InputError
from ..importing.account import Account, account_for
from ..importing.competition import Competition
from ..importing.extraction import Extraction, extract
from ..importing.layouts.roles import Roles
from ..importing.layouts.row_reader import Note
from ..importing.other_columns import labels_of, with_columns_freed
from ..importing.tables.table import Table
from .conditions import Condition, parse_condition
from .data_set import DataSet
from .subsets import Selection, select

Result = TypeVar("Result")


@dataclass(frozen=True, eq=False)
class Data:
    """Everything is computed when first asked for, and kept in `cache`."""

    data_set: DataSet = field(repr=False)
    conditions: tuple[Condition, ...] = ()
    cache: Cache = field(default_factory=Cache, repr=False)

    def where(self, *conditions: str) -> "Data":
        """Only the rows that also meet these, such as "supplier = A|B" or "shipped >= 2024-03"."""
        parsed = (parse_condition(text, self.data_set.table) for text in conditions)
        return replace(self, conditions=(*self.conditions, *parsed))

    @property
    def name(self) -> str:
        return ", ".join([self.data_set.name, *(condition.words() for condition in self.conditions)])

    @property
    def lives(self) -> LifeData:
        return self.extraction.data

    @property
    def histories(self) -> Histories:
        return self.extraction.histories

    @property
    def readings(self) -> Readings:
        return self.extraction.readings

    @property
    def kind(self) -> Kind:
        return self.data_set.kind

    @property
    def unit(self) -> str:
        return self.roles.answer_unit

    @property
    def doubts(self) -> list[str]:
        """Every reason to think that the lives are not what the file means."""
        return [*(doubt.text for doubt in self.account.doubts), *self.selection.cautions]

    @property
    def roles(self) -> Roles:
        return self.data_set.roles

    def with_roles(self, roles: Roles) -> "Data":
        return replace(self, data_set=replace(self.data_set, roles=roles))

    def using(self, columns: Collection[str], keep_status: bool = False) -> "Data":
        """For a tool that uses these columns beside the lives, as groups, modes or stresses."""
        names = [self.data_set.table.column(name).name for name in columns]
        return self.with_roles(with_columns_freed(self.roles, names, keep_status)) if names else self

    @cached_property
    def _key(self) -> Hashable:
        # Dismissing a doubt changes no number, so nothing is refitted for it.
        return cache_key((self.data_set.table, replace(self.roles, settled=()), self.conditions))

    def remember(self, made_from: Any, make: Callable[[], Result]) -> Result:
        """A result that depends on nothing but these data and `made_from`."""
        return self.cache.remember(made_from, make, self._key, len(self.data_set.table))

    @property
    def whole(self) -> "Data":
        return replace(self, conditions=()) if self.conditions else self

    @property
    def selection(self) -> Selection:
        return self.remember("selection", lambda: select(self.data_set, self.conditions, lambda: self.whole.extraction))

    @property
    def table(self) -> Table:
        """The table that the lives' indexes refer to."""
        return self.selection.table

    @property
    def extraction(self) -> Extraction:
        return self.remember("extraction", lambda: self.selection.extraction or self._extracted())

    def _extracted(self) -> Extraction:
        try:
            return extract(self.table, self.roles)
        except InputError as error:
            if self.kind == "lives" and "status" not in self.roles.columns and Competition(self.table).holds_readings():
                cause = str(error).splitlines()[0]
                raise NoLives(f"{LIKE_READINGS} As lives it cannot be read. {cause}", remedies=error.remedies) from None
            raise

    @property
    def notes(self) -> list[Note]:
        return [*map(Note, self.table.notes), *self.extraction.notes]

    @property
    def account(self) -> Account:
        return self.remember(("account", self.roles.settled), self._account)

    def _account(self) -> Account:
        """Doubts are about the data set, whose other rows are evidence too. A subset can only make one idle."""
        extraction, chosen_by = self.extraction, {condition.column for condition in self.conditions}
        if not self.conditions:
            return account_for(self.table, self.roles, extraction)
        try:
            account = self.whole.account
        except InputError:  # rows outside the subset cannot be read
            account = account_for(self.table, self.roles, extraction)
        doubts = account.doubts
        if any(doubt.column in chosen_by for doubt in doubts):
            remaining = {doubt.key for doubt in account_for(self.table, self.roles, extraction).doubts}
            doubts = tuple(d for d in doubts if d.column not in chosen_by or d.kind == "layout" or d.key in remaining)
        unused = tuple(name for name in account.unused if name not in chosen_by)
        return replace(account, unused=unused, doubts=doubts, set_aside=extraction.set_aside)

    @property
    def candidates(self) -> Candidates:
        """The fits of all the lives as one population."""
        return self.remember("candidates", lambda: Candidates(self.lives))

    def labels(self, column: str) -> Labels:
        labels = labels_of(self.table, self.roles, self.extraction, column)
        return labels.among(np.ones(len(labels.codes), bool))

    def column(self, name: str) -> "Data":
        """One column as measured values, such as strengths, with nothing censored."""
        return self.with_roles(
            Roles(
                {"time": self.data_set.table.column(name).name},
                date_order=self.roles.date_order,
                left_out_values=self.roles.left_out_values,
            )
        )

"""What a tool is handed: the project, and the results that tools share, each worked out once."""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from bbs_engine import Analysis, InputError
from bbs_engine.analysis import fit_all, with_bootstraps
from bbs_engine.conclusions.candidates import Candidates
from bbs_engine.data.labels import Labels
from bbs_engine.importing.account import Account, account_for
from bbs_engine.importing.extraction import Extraction, extract
from bbs_engine.importing.other_columns import labels_of
from bbs_engine.importing.tables.table import Table
from bbs_engine.progress import Progress, checkpoint

from ..document.project import Project
from ..findings.fit_json import Typed

Result = TypeVar("Result")


class Store:
    """Keeps the latest result of each kind for as long as what it was made from stays the same."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[object, Any]] = {}
        self._locks: dict[str, Any] = {}

    def remember(self, kind: str, made_from: object, make: Callable[[], Result]) -> Result:
        lock = self._locks.setdefault(kind, threading.RLock())
        while not lock.acquire(timeout=0.02):
            checkpoint()
        try:
            if kind not in self._kept or self._kept[kind][0] != made_from:
                self._kept.pop(kind, None)
                self._kept[kind] = (made_from, make())
            return self._kept[kind][1]
        finally:
            lock.release()


@dataclass(frozen=True, eq=False)
class Context:
    project: Project
    store: Store = field(default_factory=Store)
    progress: Progress = field(default_factory=Progress)
    executor: Executor | None = None
    # On the command line: the B-lives and times, keyed as they were typed.
    asked: Typed = field(default_factory=dict)
    spellings: Mapping[float, str] = field(default_factory=dict)  # likewise for the tool's own lists of numbers
    is_command: bool = False

    @property
    def table(self) -> Table:
        if self.project.table is None:
            raise InputError("Open data first.")
        return self.project.table

    @property
    def unit(self) -> str:
        return self.project.roles.unit

    @property
    def typed(self) -> Typed:
        kept = self.project.settings.quantities
        return {
            kind: self.asked.get(kind) or {f"{q.at:.15g}": q for q in kept if q.kind == kind}
            for kind in ("b_life", "reliability")
        }

    @property
    def extraction(self) -> Extraction:
        table, roles = self.table, self.project.roles
        # Dismissing a doubt changes no number, so nothing is refitted for it.
        return self.store.remember("extraction", (table, replace(roles, settled=())), lambda: extract(table, roles))

    @property
    def account(self) -> Account:
        table, roles, extraction = self.table, self.project.roles, self.extraction
        return self.store.remember("account", (extraction, roles), lambda: account_for(table, roles, extraction))

    @property
    def notes(self) -> list[str]:
        return [*self.table.notes, *self.extraction.notes]

    @property
    def analysis(self) -> Analysis:
        """Of all the data as one population. A change of settings refits only the models that it touches."""
        data, settings = self.extraction.data, self.project.settings
        candidates = self.store.remember("candidates", data, lambda: Candidates(data))

        def analyse() -> Analysis:
            return with_bootstraps(
                fit_all(candidates, settings, self.unit, self.progress), self.executor, self.progress
            )

        return self.store.remember("analysis", (candidates, settings), analyse)

    def labels(self, column: str) -> Labels:
        return labels_of(self.table, self.project.roles, self.extraction, column)

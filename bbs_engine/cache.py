"""Results kept by what they were computed from, within a limit on memory."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, TypeVar

from .progress import checkpoint

Result = TypeVar("Result")

# Rough sizes, which benchmarks/workbook.py checks against the memory really used.
_BYTES_PER_ROW, _BYTES_PER_RESULT = 400, 250_000
_MOST_BYTES, _MOST_RESULTS = 400_000_000, 200
# A subset needs its whole data set beside it, so the latest two are kept whatever their size.
_FEWEST_SHELVES = 2


def cache_key(value: Any, with_view: bool = True) -> Hashable:
    """A hashable that is equal for equal values. Unless `with_view`, fields declared with compare=False are ignored."""
    if is_dataclass(value) and type(value).__eq__ is not object.__eq__:
        parts = (getattr(value, part.name) for part in fields(value) if with_view or part.compare)
        return (type(value).__qualname__, *(cache_key(part, with_view) for part in parts))
    if isinstance(value, Mapping):
        return frozenset((key, cache_key(item, with_view)) for key, item in value.items())
    if isinstance(value, tuple | list):
        return tuple(cache_key(item, with_view) for item in value)
    return frozenset(value) if isinstance(value, set) else value


@dataclass(eq=False)
class _Entry:
    lock: Any = field(default_factory=threading.RLock)
    is_made: bool = False
    result: Any = None


@dataclass(eq=False)
class _Shelf:
    """The results that come from one body of data. They refer to each other, so they are dropped together."""

    rows: int
    entries: OrderedDict[Hashable, _Entry] = field(default_factory=OrderedDict)

    @property
    def size(self) -> int:
        return self.rows * _BYTES_PER_ROW + len(self.entries) * _BYTES_PER_RESULT


class Cache:
    """Drops what was used longest ago. Threads may share it: one computes a result while the others wait."""

    def __init__(self, most_bytes: int = _MOST_BYTES) -> None:
        self._most_bytes, self._lock = most_bytes, threading.Lock()
        self._shelves: OrderedDict[Hashable, _Shelf] = OrderedDict()

    def remember(self, made_from: Any, make: Callable[[], Result], data: Hashable = None, rows: int = 0) -> Result:
        """The result of `make`, which depends on nothing but `made_from` and `data`. That has `rows` rows."""
        entry = self._entry(cache_key(made_from), data, rows)
        while not entry.lock.acquire(timeout=0.02):
            checkpoint()
        try:
            if not entry.is_made:
                entry.result, entry.is_made = make(), True
            return entry.result
        finally:
            entry.lock.release()

    def _entry(self, key: Hashable, data: Hashable, rows: int) -> _Entry:
        with self._lock:
            shelf = self._shelves.setdefault(data, _Shelf(rows))
            self._shelves.move_to_end(data)
            entry = shelf.entries.setdefault(key, _Entry())
            shelf.entries.move_to_end(key)
            if len(shelf.entries) > _MOST_RESULTS:
                shelf.entries.popitem(last=False)
            size = sum(kept.size for kept in self._shelves.values())
            while size > self._most_bytes and len(self._shelves) > _FEWEST_SHELVES:
                size -= self._shelves.popitem(last=False)[1].size
            return entry

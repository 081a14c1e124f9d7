"""Choices to JSON values and back, by their annotations. Nothing in a file can name a class."""

import math
from collections import Counter, abc
from contextlib import suppress
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

# JSON has no infinity, and its keys are texts. Other numbers and keys are wrapped in an object with one of these keys.
_FLOAT, _PAIRS = "(float)", "(pairs)"
_COLLECTIONS: dict[Any, Any] = {list: list, set: set, frozenset: frozenset, abc.Sequence: tuple, abc.Set: frozenset}
_annotations = cache(get_type_hints)


def stored(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: stored(getattr(value, field.name)) for field in fields(value) if field.init}
    if isinstance(value, Enum):
        return stored(value.value)
    if isinstance(value, abc.Mapping):
        if all(type(key) is str for key in value) and _PAIRS not in value:
            return {key: stored(item) for key, item in value.items()}
        return {_PAIRS: [stored(pair) for pair in value.items()]}
    if isinstance(value, np.ndarray | np.generic):
        return stored(value.tolist())
    if isinstance(value, tuple | list | abc.Set):
        return [stored(item) for item in (sorted(value, key=repr) if isinstance(value, abc.Set) else value)]
    if isinstance(value, date):
        return value.isoformat()
    return {_FLOAT: repr(value)} if isinstance(value, float) and not math.isfinite(value) else value


def restored(kind: Any, value: Any) -> Any:
    """Raises TypeError or ValueError where `value` is not a `kind`.

    A field that is absent takes its default, and one that is unknown is passed over.
    """
    origin, arguments = get_origin(kind) or kind, get_args(kind)
    if kind is Any or (origin is Literal and any(type(value) is type(a) and value == a for a in arguments)):
        return value
    if origin in (UnionType, Union):
        return _one_of(arguments, value)
    if isinstance(kind, type) and issubclass(kind, Enum):
        return kind(value)
    if isinstance(value, dict):
        if isinstance(kind, type) and is_dataclass(kind):
            names, hints = {field.name for field in fields(kind) if field.init}, _annotations(kind)
            return kind(**{name: restored(hints[name], item) for name, item in value.items() if name in names})
        if origin in (dict, abc.Mapping, Counter):
            key_kind, item_kind = (arguments[0], int) if origin is Counter else arguments or (Any, Any)
            items = {
                restored(key_kind, key): restored(item_kind, item) for key, item in value.get(_PAIRS, value.items())
            }
            return Counter(items) if origin is Counter else items
        if kind is float and _FLOAT in value:
            return float(value[_FLOAT])
    elif isinstance(value, list):
        if origin is tuple and arguments and arguments[-1] is not Ellipsis:
            return tuple(restored(*pair) for pair in zip(arguments, value, strict=True))
        if origin is tuple or origin in _COLLECTIONS:
            return _COLLECTIONS.get(origin, tuple)(restored(arguments[0] if arguments else Any, item) for item in value)
        if "ndarray" in repr(kind).lower():
            return np.array([restored(int | float, item) for item in value], dtype=None if value else int)
    elif type(value) is kind:
        return value
    elif kind is float and type(value) in (int, NoneType):
        return math.nan if value is None else float(value)  # formats 1 and 2 wrote an unknown number as null
    elif isinstance(kind, type) and issubclass(kind, date) and isinstance(value, str):
        return kind.fromisoformat(value)
    raise TypeError(f"{str(value)[:40]!r} is not of the expected kind")


def _one_of(kinds: tuple[Any, ...], value: Any) -> Any:
    def fit(kind: Any) -> tuple[bool, int]:
        """The value's own type comes first, and then the dataclass with the nearest fields."""
        is_record = is_dataclass(kind) and isinstance(value, dict)
        return type(value) is not kind, len(value.keys() ^ {field.name for field in fields(kind)}) if is_record else 0

    for kind in sorted(kinds, key=fit):
        with suppress(TypeError, ValueError):
            return restored(kind, value)
    raise TypeError(f"{str(value)[:40]!r} is not of the expected kind")

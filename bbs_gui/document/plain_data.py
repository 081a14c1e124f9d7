"""Dataclasses to JSON values and back, checked against their annotations. Nothing in a file can name a class."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np


def to_plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: to_plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: to_plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return to_plain(value.tolist())
    if isinstance(value, tuple | list):
        return [to_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def from_plain(kind: Any, value: Any) -> Any:
    """Raises TypeError where `value` is not a `kind`. A field that is absent takes its default."""
    origin, arguments = get_origin(kind), get_args(kind)
    if origin in (UnionType, Union):
        if value is None and NoneType in arguments:
            return None
        return from_plain(
            str if isinstance(value, str) and str in arguments else next(a for a in arguments if a is not str), value
        )
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        hints = get_type_hints(kind)
        return kind(**{name: from_plain(hints[name], item) for name, item in value.items()})
    if origin is tuple and isinstance(value, list):
        return tuple(from_plain(arguments[0], item) for item in value)
    if origin is Mapping and isinstance(value, dict):
        return {key: from_plain(arguments[1], item) for key, item in value.items()}
    if origin is Counter and isinstance(value, dict):
        return Counter({key: from_plain(int, item) for key, item in value.items()})
    if kind is float and (value is None or type(value) in (int, float)):
        return math.nan if value is None else float(value)
    if kind in (int, str, bool) and type(value) is kind:
        return value
    if "ndarray" in repr(kind).lower() and isinstance(value, list):
        return np.array(value, dtype=int)
    raise TypeError(f"{str(value)[:40]!r} is not of the expected kind")

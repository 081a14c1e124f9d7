"""The checks that the inputs of decisions share. `name` starts the error's sentence."""

import math

from ..errors import InputError

# Beyond these, squares and powers leave the range of floating point.
_SMALLEST, _LARGEST = 1e-30, 1e30


def positive(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise InputError(f"{name} must be above 0, not {value:g}.")
    _within_reach(name, value)


def not_negative(name: str, value: float) -> None:
    if not 0 <= value < math.inf:
        raise InputError(f"{name} must be 0 or more, not {value:g}.")
    _within_reach(name, value)


def _within_reach(name: str, value: float) -> None:
    if value and not _SMALLEST <= value <= _LARGEST:
        raise InputError(f"{name} must lie between {_SMALLEST:g} and {_LARGEST:g}, not {value:g}. Use another unit.")


def probability(name: str, value: float) -> None:
    if not 1e-12 < value < 1:
        raise InputError(f"{name} must lie between 0 and 1, such as 0.9, not {value:g}.")

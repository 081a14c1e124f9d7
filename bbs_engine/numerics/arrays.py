"""The array types used throughout the engine."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# A float, an array or a Jet: formulas are written once for all three.
Value: TypeAlias = Any


def places_within(owners: Array) -> Array:
    """For sorted `owners`, how many entries of the same owner come before each."""
    return np.arange(len(owners)) - np.searchsorted(owners, owners)


def take_rows(array: Array, rows: Array) -> Array:
    """`array[rows]`, laid out in memory as `array` is."""
    return array[rows] if array.flags.c_contiguous else array.T.take(rows, axis=-1).T


def order_within(groups: Array, values: Array) -> Array:
    """The order by group, and then by value. Sorting one whole number for each is much quicker than `lexsort`."""
    if np.all((groups[1:] > groups[:-1]) | ((groups[1:] == groups[:-1]) & (values[1:] >= values[:-1]))):
        return np.arange(len(values))  # as most logs are kept
    by_value = np.argsort(values, kind="stable")
    return by_value[np.sort(groups[by_value] * len(values) + np.arange(len(values))) % max(len(values), 1)]


def greatest_of_each(groups: Array, values: Array, size: int) -> Array:
    """For each of `size` groups. NaN where it has no value."""
    greatest = np.full(size, np.nan)
    np.fmax.at(greatest, groups, values)
    return greatest


def least_of_each(groups: Array, values: Array, size: int) -> Array:
    return -greatest_of_each(groups, -values, size)

"""Columns whose numbers are written with a unit other than one of time, such as "70 °C" or "97.2%"."""

from collections import Counter

import numpy as np

from ...numerics.arrays import Array
from .column import Column
from .numbers import money_in, quantity_in


def unit_in_cells(column: Column) -> str:
    """The commonest unit among cells such as "70 °C", or nothing."""
    units = Counter(quantity[1] for label in column.labels[:2000] if (quantity := quantity_in(label)))
    return units.most_common(1)[0][0] if 2 * units.total() > len(column.labels[:2000]) else ""


def amounts_in(column: Column) -> Array:
    """Each cell's number, also where it is written with the column's usual unit. NaN for any other cell."""
    unit = unit_in_cells(column.by_value)

    def amount(label: str) -> float:
        quantity = quantity_in(label)
        return quantity[0] if quantity and quantity[1].strip("°º ") == unit.strip("°º ") else np.nan

    return np.where(np.isnan(column.numbers), column.by_label(amount, np.nan), column.numbers)


def costs_in(column: Column) -> Array:
    """Each cell's number, also where it is written with a currency. NaN for any other cell."""
    return np.where(np.isnan(column.numbers), column.by_label(money_in, np.nan), column.numbers)

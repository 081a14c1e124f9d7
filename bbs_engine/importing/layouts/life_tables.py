"""Life tables that give the number of units still on test, and not the number taken off it."""

import numpy as np

from ...numerics.arrays import Array


def is_running_number(failures: Array, others: Array, exactly: bool = True) -> bool:
    """Whether `others` falls from row to row by the failures, or by at least that many unless `exactly`."""
    falls = -np.diff(others)
    if len(falls) < 2 or not falls.sum() > 0:
        return False
    return any((falls == lost).all() if exactly else (falls >= lost).all() for lost in (failures[1:], failures[:-1]))


def withdrawals(failures: Array, on_test: Array, is_at_risk: bool) -> Array:
    """The units suspended at each row's time. A negative entry marks a row that does not add up.

    The number on test is that after each row's failures, or that at risk before them. The figures decide which if
    they can, and otherwise `is_at_risk` does.
    """
    after = np.append(-np.diff(on_test) - failures[1:], on_test[-1])
    before = np.append(-np.diff(on_test), on_test[-1]) - failures
    readings = (before, after) if is_at_risk else (after, before)
    return min(readings, key=lambda reading: (bool((reading < 0).any()), bool(reading[:-1].any())))

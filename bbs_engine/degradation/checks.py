"""Whether the readings bear out the path, and a process's one rate for all items."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..inference.significance import LEVEL
from ..numerics.arrays import Array
from .paths import Courses
from .processes import Increments


@dataclass(frozen=True)
class Check:
    statistic: float
    p_value: float

    @property
    def rejects(self) -> bool:
        return self.p_value < LEVEL


def f_test(gain: float, gained: int, rest: float, spare: int) -> Check | None:
    if gained < 1 or spare < 1 or not gain + rest > 0:
        return None
    statistic = gain / gained / max(rest / spare, 1e-100 * gain)
    return Check(statistic, float(special.fdtrc(gained, spare, statistic)))


def bend_of_items(courses: Courses) -> Check | None:
    """Whether the items' residuals bend one way. Each item counts once, so that noise may run on within it."""
    readings, residuals, is_held = courses.readings, courses.own_lines[2], courses.origin is not None
    curve = (courses.tau - (0 if is_held else courses.tau.mean())) ** 2
    bows = courses.off_own_line(curve, is_held)[2]
    sizes = readings.by_item(bows**2)
    has_bow = sizes > 1e-16 * readings.by_item(curve**2)
    if not has_bow.any():
        return None
    if residuals @ residuals < 1e-18 * (courses.y @ courses.y):
        return Check(0.0, 1.0)
    bends = readings.by_item(bows * residuals)[has_bow] / np.sqrt(sizes[has_bow])
    return f_test(len(bends) * bends.mean() ** 2, 1, len(bends) * bends.var(), len(bends) - 1)


def bend_of_specimens(courses: Courses, speeds: Array, slopes: int) -> Check | None:
    """With one reading an item: whether a parabola in the age in use fits better than a line."""
    tau = courses.path.tau(courses.readings.times * speeds)
    is_held = courses.origin is not None
    tau = (tau - tau.mean() * (not is_held)) / np.abs(tau).max()
    powers, y = tau[:, None] ** np.arange(is_held, 3), courses.y - (courses.origin or 0.0)
    if np.linalg.matrix_rank(powers) < powers.shape[1]:
        return None
    line, parabola = (
        float(((y - x @ np.linalg.lstsq(x, y, rcond=None)[0]) ** 2).sum()) for x in (powers[:, :-1], powers)
    )
    return f_test(line - parabola, 1, parabola, len(y) - powers.shape[1] - slopes)


def _between_groups(values: Array, weights: Array, groups: Array) -> Check | None:
    """A weighted analysis of variance."""
    groups = np.unique(groups, return_inverse=True)[1]
    means, count = (np.bincount(groups, weights * values) / np.bincount(groups, weights))[groups], groups.max() + 1
    gain = weights @ (means - np.average(values, weights=weights)) ** 2
    return f_test(float(gain), int(count) - 1, float(weights @ (values - means) ** 2), len(values) - int(count))


def unequal_rates(increments: Increments, speeds: Array) -> Check | None:
    spans = increments.spans * speeds[increments.owners]
    return _between_groups(increments.rises / spans, spans, increments.owners)

"""Whether an accelerated test bears out its model: one shape at every level, and lives on the relation's line."""

from dataclasses import dataclass

import numpy as np

from ..data.life_data import LifeData
from ..fitting.fitter import fit as fit_model
from ..fitting.fitter import fit_many
from ..fitting.result import Fit
from ..inference.significance import LEVEL, Significance, likelihood_ratio_test
from ..numerics.arrays import Array
from .changing import ChangingDesign
from .design import Design

MOST_LEVELS = 50


@dataclass(frozen=True)
class Checks:
    """A test is None where the data cannot make it."""

    common_shape: Significance | None = None
    lack_of_fit: Significance | None = None

    @property
    def fails(self) -> bool:
        return any(test and test.rejects for test in (self.common_shape, self.lack_of_fit))

    @property
    def least_p_value(self) -> float:
        return min((test.p_value for test in (self.common_shape, self.lack_of_fit) if test), default=1.0)


def level_data(design: Design, level: int) -> LifeData:
    return design.whole.select(design.levels == level)


def _refit(like: Fit, data: LifeData) -> Fit:
    return fit_model(data, like.model, fixed=like.fixed)


def _one_scale_a_level(design: Design, like: Fit) -> Fit:
    return _refit(like, design.whole.with_factor(design.levels))


def _has_scatter(data: LifeData) -> bool:
    failed = np.flatnonzero(~data.is_suspended)
    return bool(len(failed) and (np.ptp(data.upper[failed]) or np.ptp(data.lower[failed])))


def check_levels(design: Design, fit: Fit, corrected: bool) -> Checks:
    failing = design.failures > 0
    if isinstance(design, ChangingDesign) and design.changing:
        bent = design.with_bend() if fit.status == "ok" else None
        return Checks(lack_of_fit=likelihood_ratio_test([_refit(fit, bent.data)], [fit], corrected) if bent else None)
    if fit.status != "ok" or failing.sum() > MOST_LEVELS or design.failures.sum() < 2 * failing.sum():
        return Checks()
    tested, lack_of_fit, common_shape = design.keeping(failing), None, None
    free_scales = _one_scale_a_level(tested, fit) if failing.sum() > 1 else None
    if free_scales and failing.sum() > 1 + fit.slopes:
        lack_of_fit = likelihood_ratio_test(
            [free_scales], [fit if failing.all() else _refit(fit, tested.data)], corrected
        )
    levels = [level_data(tested, level) for level in range(failing.sum())]
    scattered = np.array([_has_scatter(data) for data in levels])
    if free_scales and scattered.sum() > 1:
        separate = fit_many(
            [data for data, used in zip(levels, scattered, strict=True) if used], fit.model, fixed=fit.fixed
        )
        common = free_scales if scattered.all() else _one_scale_a_level(tested.keeping(scattered), fit)
        common_shape = likelihood_ratio_test(separate, [common], corrected)
    return Checks(common_shape, lack_of_fit)


def odd_level(design: Design, fit: Fit, accelerations: Array, corrected: bool) -> int | None:
    """When a check has failed: the level without which both pass, if there is one. The harshest is tried first."""
    # A glaring misfit counts as gone even if what remains is just significant, as it is by chance one time in ten.
    passing = np.clip(np.sqrt(check_levels(design, fit, corrected).least_p_value), LEVEL / 10, LEVEL)
    for level in np.argsort(-np.nan_to_num(accelerations))[:12].tolist():
        rest = design.keeping(np.arange(len(design.values)) != level)
        if design.failures[level] and rest.failures.any():
            refitted = _refit(fit, rest.data)
            if refitted.status == "ok" and check_levels(rest, refitted, corrected).least_p_value >= passing:
                return int(level)
    return None

"""Whether some systems are worse than others, and which."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..inference.bounds import on_sides
from ..inference.quantities import Estimate
from ..inference.significance import Significance
from ..numerics.arrays import Array
from .fitting import RepairFit, fit_process, height_at
from .processes import RenewedFrailty


@dataclass(frozen=True)
class Unlikeness:
    """Bursts of repairs imitate bad systems. So they must differ as well when each repair is taken as a renewal."""

    systems_differ: Significance
    allowing_for_bursts: Significance | None

    @property
    def is_established(self) -> bool:
        return self.systems_differ.rejects and bool(self.allowing_for_bursts and self.allowing_for_bursts.rejects)


def _test(fit: RepairFit) -> Significance | None:
    """No variance lies at the edge of what is possible, which halves the p-value."""
    if fit.summit is None:
        return None
    statistic = max(2 * float(fit.summit.values[0] - height_at(fit, 0.0)), 0.0) if fit.extra else 0.0
    plain = float(special.chdtrc(1, statistic))
    return Significance(statistic, 1, plain / 2 if statistic else 1.0, plain)


def find_unlikeness(fit: RepairFit) -> Unlikeness | None:
    if (test := _test(fit)) is None:
        return None
    return Unlikeness(test, _test(fit_process(RenewedFrailty(fit.process.histories), fit.confidence)))


def multiplier_laws(fit: RepairFit, points: Array, variances: Array) -> tuple[Array, Array]:
    """The mean and the variance [point, system] of each system's multiplier, given its own repairs."""
    process, variances = fit.process, variances[:, None]
    expected = process.expected(points, process.starts, process.ends)
    means = (1 + variances * process.histories.repairs_of_each) / (1 + variances * expected)
    return means, means * variances / (1 + variances * expected)


def multipliers(fit: RepairFit) -> dict[str, tuple[Estimate, float]]:
    """How many times the fleet's rate each system has, with its standard error."""
    if fit.status != "ok":
        return {}
    means, variances = (values[0] for values in multiplier_laws(fit, fit.point[None], np.array([fit.extra])))
    with np.errstate(all="ignore"):
        lower, upper = (
            inverse(means**2 / variances, fit.confidence.tail) * variances / means
            for inverse in (special.gammaincinv, special.gammainccinv)
        )
    rows = zip(*(values.tolist() for values in (means, lower, upper, np.sqrt(variances))), strict=True)
    return {
        name: (on_sides(Estimate(mean, low, high), fit.confidence.sides), error)
        for name, (mean, low, high, error) in zip(fit.process.histories.names, rows, strict=True)
    }

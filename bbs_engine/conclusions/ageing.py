"""Whether units wear out or fail early: does the failure rate rise or fall with age, beyond chance?"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..data.life_data import LifeData
from ..data.stopping import stop_at
from ..fitting.fitter import fit as fit_model
from ..fitting.result import Fit
from ..inference.confidence import Confidence
from ..wording import grouped, unit_suffix
from .candidates import Candidates

Trend = Literal["wear_out", "early_failures", "both", "unclear"]

# The early and the late ages are tested apart, split where this share of the failures has occurred.
_EARLY_SHARE, _FEWEST_TO_SPLIT = 0.4, 15


@dataclass(frozen=True)
class Ageing:
    trend: Trend
    turn: float = np.nan  # for "both": the age at which the early and the late ages were split

    def words(self, unit: str) -> str:
        if self.trend == "both":
            return (
                "Both early failures and wear-out are established: the failure rate falls among young units, "
                f"and rises after about {grouped(self.turn, 2)}{unit_suffix(unit)}."
            )
        return {
            "wear_out": "Wear-out is established: on the whole, the failure rate rises with age.",
            "early_failures": "Early failures are established: on the whole, the failure rate falls with age.",
            "unclear": "Neither wear-out nor early failures are established.",
        }[self.trend]


def _direction(weibull: Fit) -> int:
    """1 or −1 where the Weibull shape is above or below 1 by a likelihood-ratio test at 5%; otherwise 0."""
    if weibull.status != "ok":
        return 0
    gain = weibull.loglik - fit_model(weibull.data, "exponential").loglik
    return int(np.sign(weibull.params["shape"] - 1)) if gain > Confidence().drop(weibull) else 0


def _split_age(data: LifeData) -> float | None:
    """An age that no inspection interval spans."""
    failed = np.flatnonzero(~data.is_suspended)
    order = failed[np.argsort(data.upper[failed])]
    age = float(data.upper[order[np.searchsorted(np.cumsum(data.counts[order]), _EARLY_SHARE * data.failed_units)]])
    spanned = ((data.lower[failed] < age) & (data.upper[failed] > age)).any()
    return None if spanned or data.failed_units < _FEWEST_TO_SPLIT or age >= data.upper[order[-1]] else age


def find_ageing(candidates: Candidates) -> Ageing:
    data = candidates.unrounded.data
    overall = _direction(candidates.unrounded.free_fit("weibull"))
    if data.failed_units and not data.covariates and (age := _split_age(data)):
        early = _direction(fit_model(stop_at(data, age), "weibull"))
        if early < 0 or (overall < 0 and early == 0):
            old = data.select((data.upper > age) & (data.lower >= age))
            late = LifeData(old.lower, old.upper, old.counts, np.maximum(old.entry, age), old.rows).informative()
            if _direction(fit_model(late, "weibull")) > 0:
                return Ageing("both", age)
    trends: dict[int, Trend] = {1: "wear_out", -1: "early_failures", 0: "unclear"}
    return Ageing(trends[overall])

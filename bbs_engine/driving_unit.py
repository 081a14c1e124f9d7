"""Whether one unit alone decides the answer, as a slipped decimal point can."""

from dataclasses import dataclass

import numpy as np

from .analysis import Analysis, fit_all
from .conclusions.candidates import Candidates
from .conclusions.choice import ORDINARY
from .conclusions.influence import chance_of_outlier, estimated_displacements, influences, without_one_unit
from .inference.quantities import B10
from .inference.requirement import OUTCOME_WORDS
from .wording import grouped, listed, unit_suffix, with_unit

# Nobody asked for this check, so it must speak up on under 5% of clean samples.
_RARE, _VERY_RARE = 0.04, 0.002
_MOST_SUSPECTS, _LEAST_DISPLACEMENT = 3, 0.25
_PEAKS = {"two": "two peaks would be likely", "one": "a second peak would be ruled out"}
_AGEING = {"wear_out": "wear-out", "early_failures": "early failures", "both": "early failures and wear-out"}


@dataclass(frozen=True)
class DrivingUnit:
    """`changes` are clauses that say what would be different without it."""

    index: int
    row: int
    event: str
    is_outlier: bool
    changes: tuple[str, ...]

    def words(self) -> str:
        odd = ", far from the others" if self.is_outlier else ""
        return (
            f"One unit drives this answer: row {self.row}, {self.event}{odd}. "
            f"Without it, {listed(self.changes)}. Check that row."
        )


def find_driving_unit(analysis: Analysis) -> DrivingUnit | None:
    data = analysis.data
    if analysis.model is None or data.failed_units < 3 or data.covariates:
        return None
    judged, answering = analysis.candidates.unrounded, analysis[analysis.model].fit
    # A flexible model can give an outlier a peak of its own, so the Weibull is asked too.
    sway = np.maximum(*(estimated_displacements(fit) for fit in (analysis.candidates.free_fit("weibull"), answering)))
    suspects = [int(index) for index in np.argsort(-sway)[:_MOST_SUSPECTS] if sway[index] > _LEAST_DISPLACEMENT]
    if not suspects:
        return None
    is_aligned = len(judged.data.counts) == len(data.counts)
    ordinary = [(judged if is_aligned else analysis.candidates).free_fit(model) for model in ORDINARY]
    chances = {index: chance_of_outlier(ordinary, index) for index in suspects}
    index = min(chances, key=chances.__getitem__)
    if chances[index] < _RARE:
        changes, b10 = _changes(analysis, index)
        if changes or chances[index] < _VERY_RARE:
            return _described(analysis, index, True, (b10, *changes))
    # An estimate outside the bounds is a displacement of about z² or more, so most samples need no bounds here.
    far = [
        influence
        for influence in influences(answering, suspects)
        if influence.displacement > analysis.settings.confidence.z**2 / 2
    ]
    for suspect in far:
        bounds = analysis.two_sided_answer(B10)
        if suspect.b10_without < bounds.lower or suspect.b10_without > bounds.upper:
            b10 = f"{grouped(suspect.b10_without, 2)}{unit_suffix(analysis.unit)}"
            return _described(analysis, suspect.index, False, (f"B10 would be {b10}, outside its present bounds",))
    return None


def _described(analysis: Analysis, index: int, is_outlier: bool, changes: tuple[str, ...]) -> DrivingUnit:
    data = analysis.data
    what = "suspended at" if data.is_suspended[index] else "failed at" if data.is_exact[index] else "failed by"
    event = f"{what} {with_unit(float(data.last_seen[index]), analysis.unit, 6)}"
    return DrivingUnit(index, int(data.rows[index]), event, is_outlier, changes)


def _changes(analysis: Analysis, index: int) -> tuple[list[str], str]:
    """What the whole analysis would say differently, and a clause on B10."""
    other = fit_all(Candidates(without_one_unit(analysis.data, index)), analysis.settings, analysis.unit)
    now, then = (each.two_sided_answer(B10) for each in (analysis, other))
    b10 = f"B10 would be {then.words(analysis.unit)}" if other.model else "there would be no answer"
    changes = []
    if other.model and other.model != analysis.model:
        changes.append(f"{other.plausible_fits[0].name} would be recommended")
    if other.peaks != analysis.peaks and "two" in (other.peaks, analysis.peaks):
        changes.append(_PEAKS.get(other.peaks, "there would be no sign of two peaks"))
    if other.ageing != analysis.ageing:
        trend = _AGEING.get(other.ageing)
        changes.append(
            f"the data would show {trend}" if trend else f"the data would not show {_AGEING[analysis.ageing]}"
        )
    before, after = (each.compliance(checked=False) for each in (analysis, other))
    if before and after and before.outcome != after.outcome:
        changes.append(f"by its bounds the requirement would be {OUTCOME_WORDS[after.outcome]}")
    if not changes and (
        now.value < then.lower or now.value > then.upper or then.value < now.lower or then.value > now.upper
    ):
        changes.append("the two estimates disagree by more than their bounds allow")
    return changes, b10

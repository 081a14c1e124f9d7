"""Which model to recommend, and which others the data cannot rule out.

Models are scored by AICc with the number of failures as the sample size. A flexible family can always fit some noise,
so it must beat the best ordinary one-peak family, ticked or not, by a margin. The Weibull wins a near-tie.
docs/methods.md has the rule in full.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ..distributions import FAMILIES
from ..fitting.result import Fit
from ..settings import Settings
from ..wording import listed
from .candidates import Candidates

ORDINARY = ("weibull", "lognormal", "bs", "gamma", "loglogistic")
# The lead that a flexible family needs, and what each slope adds to it: slopes let a dip slide between residuals.
MARGIN, MARGIN_PER_SLOPE = 3.0, 3.0
# How far behind a model may be and still be plausible. A flexible one that is not recommended must be close.
PLAUSIBLE, CLOSE = 7.0, 2.0
# A lead that settles the matter, after Burnham and Anderson (2002).
DECISIVE = 10.0
# The lead that another simple model needs over the Weibull. In a near-tie the lognormal wins two times in three,
# and then puts B10 far too high if the lives are Weibull. The opposite error is on the safe side.
WEIBULL_MARGIN = 2.0
# With three or four failures AICc would hand any data to a model of one parameter, so its head start is capped.
_MOST_HEAD_START = 4.0


def score(fit: Fit) -> float:
    """Lower is better. It is infinite for a fit without curves."""
    if fit.summit is None:
        return math.inf
    failures = fit.data.failed_units
    return fit.aic + max(_correction(fit.free_parameters, failures), _correction(2, failures) - _MOST_HEAD_START)


def _correction(parameters: int, failures: int) -> float:
    return 2 * parameters * (parameters + 1) / max(failures - parameters - 1, 0.5)


def is_flexible(fit: Fit) -> bool:
    return len(fit.family.parameters) > 2


def margin(fit: Fit) -> float:
    return MARGIN + MARGIN_PER_SLOPE * fit.slopes


@dataclass(frozen=True)
class Choice:
    recommended: str | None
    plausible: tuple[str, ...] = ()  # the recommended model first; or just the adopted one
    opening: str = ""  # the sentence that names it, or says why there is none
    remark: str = ""  # on a model that scores better and is still not recommended
    scores: Mapping[str, float] = field(default_factory=dict, compare=False)  # of the models with an ordinary fit
    overruled: "Choice | None" = None  # what the data alone would choose, if the user has adopted a model

    def adopting(self, fit: Fit) -> "Choice":
        if fit.status not in ("ok", "bound_only"):
            opening = f"{fit.name} gives no answer on these data. {fit.message}"
            return Choice(self.recommended, (), opening, scores=self.scores, overruled=self)
        opening = f"The bounds assume that {fit.name} is the right model."
        return Choice(self.recommended, (fit.model,), opening, scores=self.scores, overruled=self)

    @property
    def words(self) -> str:
        return self.words_apart_from(())

    def words_apart_from(self, unlikely: Collection[str]) -> str:
        """`unlikely` are models that a finding speaks against. They stay in the bounds only to be safe."""
        rivals = [model for model in self.plausible[1:] if model not in unlikely]
        kept = [model for model in self.plausible[1:] if model in unlikely]
        sentences = [
            self.opening,
            f"The data do not rule out {_names(rivals, 'or')}." if rivals else "",
            self.remark,
            f"To be safe, the bounds also cover {_names(kept, 'and')}." if kept else "",
        ]
        return " ".join(filter(None, sentences))


def _names(models: list[str], conjunction: str) -> str:
    names = [FAMILIES[model].name for model in models]
    return listed(names if len(names) <= 4 else [*names[:3], f"{len(names) - 3} more"], conjunction)


def best_ordinary(candidates: Candidates) -> Fit:
    return min((candidates.unrounded.free_fit(model) for model in ORDINARY), key=score)


def choose(candidates: Candidates, settings: Settings) -> Choice:
    shown = [candidates.fit(model, settings) for model in settings.models]
    sound = [fit for fit in shown if fit.status == "ok"]
    if not sound:
        nearest = next((fit for fit in shown if fit.status == "bound_only"), shown[0])
        if nearest.status == "bound_only":
            return Choice(nearest.model, (nearest.model,), nearest.message)
        return Choice(None, (), f"No model can be recommended. {nearest.name}: {nearest.message}")
    if len(sound) == 1:
        (only,), why = sound, "chosen" if len(shown) == 1 else "with an ordinary fit"
        opening = f"{only.name} is the only model {why}."
        return Choice(only.model, (only.model,), opening, scores={only.model: score(only)})
    judged = [candidates.unrounded.fit(fit.model, settings, by_likelihood=True) for fit in sound]
    judged = sorted((fit for fit in judged if fit.summit), key=score) or sorted(sound, key=score)
    return replace(_choose_among(judged, candidates), scores={fit.model: score(fit) for fit in judged})


def _choose_among(judged: list[Fit], candidates: Candidates) -> Choice:
    """`judged` are in the order of their scores."""
    best = judged[0]
    simple = next((fit for fit in judged if not is_flexible(fit)), None)
    if is_flexible(best) and simple and not _earns_its_place(best, simple, candidates):
        best = simple
    # A flexible model that won may have won by luck, so the simple ones must be beaten decisively.
    flexible_reach, simple_reach = (PLAUSIBLE, DECISIVE) if is_flexible(best) else (CLOSE, PLAUSIBLE)
    others = [
        fit
        for fit in judged
        if fit is not best and score(fit) - score(best) <= (flexible_reach if is_flexible(fit) else simple_reach)
    ]
    weibull = next((fit for fit in others if fit.model == "weibull"), None)
    if weibull and not is_flexible(best) and score(weibull) - score(best) <= WEIBULL_MARGIN:
        order = (weibull, best, *(fit for fit in others if fit is not weibull))
        return Choice(
            "weibull", tuple(fit.model for fit in order), "Weibull is recommended, as no model clearly beats it."
        )
    lucky = "A closer fit by a more flexible model is within chance." if others and judged[0] is not best else ""
    return Choice(best.model, tuple(fit.model for fit in (best, *others)), _opening(best, others, judged), lucky)


def _earns_its_place(flexible: Fit, simple: Fit, candidates: Candidates) -> bool:
    lead = score(simple) - score(flexible)
    if lead <= margin(flexible):
        return False
    # Where every ticked simple model is hopeless, the flexible one is still the best on offer.
    return lead > margin(flexible) + DECISIVE or score(best_ordinary(candidates)) - score(flexible) > margin(flexible)


def _opening(best: Fit, plausible: list[Fit], judged: list[Fit]) -> str:
    runner_up = next((fit for fit in judged if fit is not best), None)
    if plausible or runner_up is None or score(runner_up) < score(best):
        return f"{best.name} is recommended."
    strength = "clearly " if score(runner_up) - score(best) >= DECISIVE else ""
    return f"{best.name} is recommended: it is {strength}ahead of every other model tried."


def plausible_words(names: list[str]) -> str:
    """For an answer that rests on the first of these models, with bounds that cover them all."""
    others = f", and the bounds also cover {listed(names[1:])}" if len(names) > 1 else ""
    return f"The model is {names[0]}{others}."


def better_unticked(candidates: Candidates, settings: Settings, choice: Choice) -> Fit | None:
    """The model, if any, that was not asked for and fits far better than the recommended one, or where none did."""
    judged, data = candidates.unrounded, candidates.data
    tried = [
        judged.free_fit(key)
        for key, family in FAMILIES.items()
        if key not in settings.models and (family.scales or not data.covariates)
    ]
    best = min(
        (fit for fit in tried if fit.status == "ok"), key=lambda f: score(f) + margin(f) * is_flexible(f), default=None
    )
    if best is None or choice.recommended is None:
        return best
    lead = score(judged.fit(choice.recommended, settings, by_likelihood=True)) - score(best)
    return best if lead > (DECISIVE if is_flexible(best) else PLAUSIBLE) else None

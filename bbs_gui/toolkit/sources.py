"""Where a decision gets its life distribution: from the fitted data, or typed in."""

from dataclasses import dataclass, replace

from bbs_engine import Analysis, Distribution, Fit, InputError
from bbs_engine.distributions import parse_distribution
from bbs_engine.wording import number

from ..findings.findings import Offer, Text, texts
from ..work.context import Context
from .pooling import pooling_warnings
from .tool import Input

SOURCE = Input("source", "Life", "source", hint="A distribution in place of the data, such as weibull:2.5,1000.")


@dataclass(frozen=True)
class FromSource:
    """The base of a decision's choices. An empty `source` means the data's recommended model."""

    source: str = ""

    @property
    def needs_data(self) -> bool:
        return not self.source


@dataclass(frozen=True, eq=False)
class Life:
    name: str
    distribution: Distribution
    fit: Fit | None = None


def source_name(source: str) -> str:
    distribution = parse_distribution(source)
    name = "BS" if distribution.key == "bs" else distribution.name
    return f"{name}({', '.join(number(value) for value in distribution.params.values())})"


def plausible_lives(context: Context, source: str = "") -> list[Life]:
    """The one to decide by comes first."""
    if source:
        return [Life(source_name(source), parse_distribution(source))]
    analysis = context.analysis
    lives = [Life(fit.name, fit.distribution, fit) for fit in analysis.plausible_fits if fit.distribution]
    if not lives:
        advice = " This tool needs an estimate, so read the bounds in the analysis." if analysis.recommended else ""
        raise InputError(analysis.choice.words + advice)
    return lives


def model_doubts(analysis: Analysis) -> list[Text]:
    """The warnings that the recommended model may be the wrong one, with the way out."""
    found = texts("warning", [analysis.misfit_words()])
    if better := analysis.better_unticked:
        ticked = replace(analysis.settings, models=(*analysis.settings.models, better.model))
        offer = Offer(f"Add {better.name}", settings=ticked)
        found.append(Text("warning", analysis.unticked_words(), (offer,), f"--models {','.join(ticked.models)}"))
    return found


def decision_doubts(context: Context) -> list[Text]:
    """Every reason to distrust a number that is taken from the analysis of all the data."""
    return [*pooling_warnings(context), *model_doubts(context.analysis)]

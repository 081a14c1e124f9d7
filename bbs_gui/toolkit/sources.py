"""Where a decision gets its life distribution: from the fitted data, or typed in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bbs_engine import Analysis, Distribution, Fit, InputError
from bbs_engine.distributions import parse_distribution
from bbs_engine.errors import Question
from bbs_engine.wording import number

from ..findings.findings import Offer, Text, answer_first, texts
from ..work.context import Context
from .pooling import pooling_warnings, qualified
from .tool import Input, Obstacle

_SHAPES = (1.0, 1.5, 2.0, 3.0)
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


def decision_doubts(context: Context, stress_tool: str = "stress") -> list[Text]:
    """Every reason to distrust a number that is taken from the analysis of all the data."""
    return [*pooling_warnings(context, stress_tool), *model_doubts(context.analysis)]


def decision_lead(sentences: Sequence[str], context: Context | None) -> list[Text]:
    """The answer and what follows it. `context` is None for a typed distribution."""
    return answer_first([qualified(sentences[0], context) if context else sentences[0], *sentences[1:]])


def analysis_or_shapes(context: Context) -> Analysis:
    """With no failure there is no fit, and the way out is to assume a Weibull shape."""
    settings = context.project.settings
    try:
        return context.analysis
    except Question as error:
        if context.extraction.data.failed_units:
            raise
        models = tuple(dict.fromkeys([*settings.models, "weibull"]))
        assumed = (replace(settings, models=models, fixed={**settings.fixed, "weibull": {"shape": s}}) for s in _SHAPES)
        offers = [Offer(f"Assume shape {shape:g}", settings=own) for shape, own in zip(_SHAPES, assumed, strict=True)]
        raise Obstacle(error, offers) from None

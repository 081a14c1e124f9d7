"""Where a tool gets its life: from its own data, from another analysis, or from a typed distribution."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from bbs_engine import Analysis, InputError, LifeData
from bbs_engine.decisions.lives import Life
from bbs_engine.degradation.analysis import Degradation
from bbs_engine.distributions import parse_distribution
from bbs_engine.errors import MissingChoice, Question, choose
from bbs_engine.regression.accelerated import Accelerated
from bbs_engine.wording import quoted

from ..document.project import Source
from ..findings.findings import Offer, Text, answer_first, texts
from ..findings.methods import fitting_methods
from ..findings.origin import Origin
from .context import Context
from .pooling import pooled_columns, pooling_warnings, qualified
from .tool import Obstacle

_SHAPES = (1.0, 1.5, 2.0, 3.0)


@dataclass(frozen=True, eq=False)
class UsedLife:
    """A life, and all that must be said beside an answer that is taken from it."""

    life: Life
    warnings: Callable[[], Sequence[Text]] = list  # these may be slow, so a tool can show its answer first
    label: str = ""  # which life of its analysis it is, as in "at 55 °C"
    mode: str = ""  # the one failure mode that it is the life of, if any
    pooled: Callable[[], Sequence[str]] = list  # the columns that it mixes, though life depends on them
    points: LifeData | None = None  # the lives to plot beside it, if not the very ones that were fitted
    assumptions: Sequence[str] = ()  # for a report's methods
    remarks: Sequence[str] = ()  # to follow any answer
    json: Mapping[str, object] = field(default_factory=dict)  # such as the stresses that it holds at
    scope: Sequence[str] = ()  # where it comes from, if from another analysis
    origin: Origin | None = None  # of its points
    test: Accelerated | None = None  # the accelerated test that it comes from
    degradation: Degradation | None = None  # the analysis behind a life that was not fitted to failures

    @property
    def analysis(self) -> Analysis | None:
        return self.life if isinstance(self.life, Analysis) else None

    @property
    def fitted(self) -> Analysis:
        if self.analysis is None:
            way_out = " For degradation, choose the approach of pseudo-failure times." * bool(self.degradation)
            raise InputError(f"This tool needs a life that was fitted to failures.{way_out}")
        return self.analysis

    @property
    def unit(self) -> str:
        return self.analysis.unit if self.analysis else self.degradation.unit if self.degradation else ""

    @property
    def methods(self) -> list[str]:
        analysis = self.analysis
        return (
            [*fitting_methods(analysis.fits, analysis.settings), *self.assumptions] if analysis else [*self.assumptions]
        )

    def lead(self, sentences: Sequence[str]) -> list[Text]:
        """The answer, which says in itself what it pools, and what follows it."""
        as_known = [
            "That life is taken as known: its uncertainty is left out, and so is any trace of items that never fail."
        ] * bool(self.degradation)
        return answer_first([qualified(sentences[0], self.pooled()), *sentences[1:], *self.remarks, *as_known])


def life_in(context: Context, slot: str = "data", stress_tool: str = "stress") -> UsedLife:
    """`stress_tool` is the one to offer where life depends on a column that could be a stress."""
    source = context.sources(slot)[0]
    if source.kind == "typed":
        return UsedLife(parse_distribution(source.distribution))
    return borrowed_life(context, source) if source.kind == "analysis" else population_life(context, stress_tool)


def population_life(context: Context, stress_tool: str = "stress") -> UsedLife:
    """Of the analysis's own data, as one population."""
    analysis = context.analysis
    return UsedLife(
        analysis,
        lambda: [*pooling_warnings(context, stress_tool), *model_doubts(analysis)],
        pooled=lambda: pooled_columns(context),
        origin=Origin(context.data),
    )


def part_life(analysis: Analysis, origin: Origin, label: str, mode: str = "") -> UsedLife:
    """Of one group or one failure mode."""
    return UsedLife(
        analysis,
        lambda: [*model_doubts(analysis), *texts("warning", analysis.model_warnings(analysis.plausible[:1]))],
        label,
        mode,
        remarks=[f"It counts the failures by {mode} alone, as if no other mode could come first."] if mode else [],
        origin=origin,
    )


def only_life(context: Context, choices: object) -> Mapping[str, UsedLife]:
    """The `lives` of a tool that works on just one."""
    return {"": life_in(context)}


def lives_of(context: Context) -> Mapping[str, UsedLife]:
    """Those that an analysis offers to others."""
    if context.tool.lives is None:
        raise InputError("It fits no life that another analysis could take.")
    return context.tool.lives(context, context.recipe.choices)


def borrowed_life(context: Context, source: Source) -> UsedLife:
    """The way out of any of its warnings is in the analysis that it comes from, so each leads there."""
    origin, option = context.origin(source), context.tool.slot(source.slot).option
    go_there = (Offer("Open that analysis", show=origin.recipe.id),)
    try:
        lives = lives_of(origin)
    except InputError as error:
        raise Obstacle(InputError(f'"{origin.name}" gives no life. {error}'), go_there) from None
    part = next(
        (name for name in (source.part, *lives) if name in lives and name.casefold() == source.part.casefold()), None
    )
    if part is None:
        text = (
            f'"{origin.name}" has no life for "{source.part}".'
            if source.part
            else f'"{origin.name}" has several lives.'
        )
        raise MissingChoice(text + f" Choose {quoted(lives, 'or')}." * ("" not in lives), choose(f"{option}_of"))
    life = lives[part]
    return replace(
        life,
        warnings=lambda: [Text(text.role, text.text, go_there) for text in life.warnings()],
        scope=[f'The {option} is taken from "{origin.name}"{f", {life.label}" if life.label else ""}.'],
    )


def model_doubts(analysis: Analysis) -> list[Text]:
    """The warnings that the recommended model may be the wrong one, with the way out."""
    warnings = texts("warning", [analysis.misfit_words()])
    if better := analysis.better_unticked:
        ticked = replace(analysis.settings, models=(*analysis.settings.models, better.model), adopted="")
        offer, remedy = Offer(f"Add {better.name}", settings=ticked), choose("models", ",".join(ticked.models))
        warnings.append(Text("warning", analysis.unticked_words(), (offer,), (remedy,)))
    return warnings


def analysis_or_shapes(context: Context) -> Analysis:
    """With no failure there is no fit, and the way out is to assume a Weibull shape."""
    settings = context.settings
    try:
        return context.analysis
    except Question as error:
        if context.data.lives.failed_units:
            raise
        ticked = replace(settings, models=tuple(dict.fromkeys([*settings.models, "weibull"])))
        offers = [
            Offer(
                f"Assume shape {shape:g}",
                settings=replace(ticked, fixed={**settings.fixed, "weibull": {"shape": shape}}),
            )
            for shape in _SHAPES
        ]
        raise Obstacle(error, offers) from None

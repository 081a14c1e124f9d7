"""What to fit, and how."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from .distributions import family_of
from .errors import InputError
from .fitting.fitter import checked_delta, checked_fixed
from .fitting.result import METHODS
from .inference.confidence import Confidence
from .inference.quantities import B10, KINDS, Quantity
from .inference.requirement import Requirement

DEFAULT_MODELS = ("bbs", "weibull", "lognormal", "bs", "bbso", "mxbs")


@dataclass(frozen=True)
class Settings:
    models: tuple[str, ...] = DEFAULT_MODELS
    delta: str | float = "free"
    fixed: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by model, then by parameter
    method: str = "mle"  # rank regression applies to Weibull and lognormal; the others keep maximum likelihood
    confidence: Confidence = field(default_factory=Confidence)
    quantities: tuple[Quantity, ...] = (B10,)
    p_values: bool = False
    replicates: int = 1000
    seed: int = 1
    requirement: Requirement | None = None
    adopted: str = ""  # one of the models, to answer by itself in place of the recommended one

    def __post_init__(self) -> None:
        object.__setattr__(self, "models", tuple(dict.fromkeys(family_of(key).key for key in self.models)))
        if self.adopted:  # a model that is no longer fitted is no longer adopted
            key = family_of(self.adopted).key
            object.__setattr__(self, "adopted", key if key in self.models else "")
        object.__setattr__(self, "delta", checked_delta(self.delta))
        for model, values in self.fixed.items():
            checked_fixed(family_of(model), values)
        if self.method not in METHODS:
            raise InputError(f'There is no method "{self.method}". Choose from {", ".join(METHODS)}.')
        if not 99 <= self.replicates <= 1_000_000:
            raise InputError("The bootstrap needs from 99 to 1,000,000 replicates.")
        if self.seed < 0:
            raise InputError("The seed must be a whole number, 0 or more.")


def only_adopted(settings: Settings) -> Settings:
    """For a tool that makes its own choice among the models, and has none to make once one is adopted."""
    return replace(settings, models=(settings.adopted,), adopted="") if settings.adopted else settings


def for_covariates(settings: Settings) -> Settings:
    """Without what cannot apply when groups or stresses set the scale: held scales, rank regression and resampling."""
    shapes = {
        model: {p.key: held[p.key] for p in family_of(model).parameters if p.key in held and p.dimension == "none"}
        for model, held in settings.fixed.items()
    }
    confidence = replace(settings.confidence, method=settings.confidence.likelihood_method)
    delta = "free" if settings.delta == "grid" else settings.delta
    return replace(settings, fixed=shapes, method="mle", delta=delta, confidence=confidence, p_values=False)


def in_other_unit(settings: Settings, convert: Callable[[float], float]) -> Settings:
    """With every time that the settings hold converted, so that they ask what they asked before."""
    quantities = tuple(
        replace(q, at=convert(q.at) if KINDS[q.kind].takes in ("time", "period") else q.at, age=convert(q.age))
        for q in settings.quantities
    )
    fixed = {
        model: {p.key: float(p.scaled(held[p.key], convert(1.0))) for p in family_of(model).parameters if p.key in held}
        for model, held in settings.fixed.items()
    }
    requirement = settings.requirement and replace(settings.requirement, life=convert(settings.requirement.life))
    return replace(settings, quantities=quantities, fixed=fixed, requirement=requirement)

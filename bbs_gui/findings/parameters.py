"""A fitted model's parameters in words, for the card, a plot's box and a report's first page."""

from collections.abc import Iterator

from bbs_engine import Distribution, LifeData
from bbs_engine.distributions.declaration import Parameter
from bbs_engine.inference.quantities import parameters_of
from bbs_engine.model_result import ModelResult
from bbs_engine.wording import listed, with_unit


def _unit_of(parameter: Parameter, unit: str) -> str:
    return unit if parameter.dimension == "time" else ""


def bounded_parameters(result: ModelResult, unit: str) -> Iterator[tuple[str, str]]:
    """Each one's label, and its value with the model's own bounds."""
    fit = result.fit
    if fit.status not in ("ok", "bound_only"):
        return
    for parameter, estimate in zip(fit.family.parameters, result.ask(parameters_of(fit)), strict=True):
        if parameter.key in fit.fixed and not fit.on_grid:
            yield parameter.label, f"{with_unit(fit.fixed[parameter.key], _unit_of(parameter, unit))} (held)"
        else:
            yield parameter.label, estimate.words(_unit_of(parameter, unit))


def parameter_words(result: ModelResult, unit: str) -> str:
    """Such as "Weibull with shape β = 1.1 (0.59 to 1.8) and scale η = …"."""
    values = (f"{label[0].lower()}{label[1:]} = {words}" for label, words in bounded_parameters(result, unit))
    return f"{result.fit.name} with {listed(values)}"


def parameter_lines(distribution: Distribution, unit: str) -> list[str]:
    return [f"{p.label} = {with_unit(distribution.params[p.key], _unit_of(p, unit))}" for p in distribution.parameters]


def count_words(data: LifeData) -> str:
    return f"{data.failed_units:,} failed, {data.units - data.failed_units:,} suspended"

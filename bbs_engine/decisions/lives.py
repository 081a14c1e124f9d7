"""The life that a decision rests on: an analysis, with its uncertainty, or a distribution that is taken as known."""

from dataclasses import dataclass
from typing import TypeAlias

from ..analysis import Analysis
from ..distributions import Distribution
from ..errors import InputError
from ..fitting.result import Fit
from ..wording import number

Life: TypeAlias = Analysis | Distribution


@dataclass(frozen=True, eq=False)
class LifeModel:
    """One curve that the life may follow. `fit` is None if it is known."""

    name: str
    distribution: Distribution
    fit: Fit | None = None


def distribution_name(distribution: Distribution) -> str:
    name = "BS" if distribution.key == "bs" else distribution.name
    values = ", ".join(number(value) for value in distribution.params.values())
    return f"{name}({values})" if values else name


def plausible_models(life: Life) -> list[LifeModel]:
    """The one to decide by comes first."""
    if isinstance(life, Distribution):
        return [LifeModel(distribution_name(life), life)]
    models = [LifeModel(fit.name, fit.distribution, fit) for fit in life.plausible_fits if fit.distribution]
    if not models:
        advice = " This tool needs an estimate, so read the bounds in the analysis." if life.model else ""
        raise InputError(life.choice.words + advice)
    return models

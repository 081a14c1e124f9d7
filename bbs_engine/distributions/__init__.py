"""The families of life distributions."""

import numpy as np

from ..errors import InputError
from .base import Distribution
from .bbs import BBS
from .bbso import BBSO
from .bs import BS
from .exponential import Exponential
from .gamma import Gamma
from .loglogistic import Loglogistic
from .lognormal import Lognormal
from .mxbs import MXBS
from .normal import Normal
from .weibull import Weibull
from .weibull3 import Weibull3
from .weibull_limited import WeibullLimited
from .weibull_mixture import WeibullMixture

_LISTED: tuple[type[Distribution], ...] = (
    BBS,
    Weibull,
    Lognormal,
    BS,
    BBSO,
    MXBS,
    Exponential,
    Gamma,
    Loglogistic,
    Normal,
    Weibull3,
    WeibullMixture,
    WeibullLimited,
)
FAMILIES = {family.key: family for family in _LISTED}


def family_of(key: str) -> type[Distribution]:
    try:
        return FAMILIES[key.strip().lower()]
    except KeyError:
        raise InputError(f'There is no model "{key}". Choose from {", ".join(FAMILIES)}.') from None


def parse_distribution(text: str) -> Distribution:
    """Reads MODEL:P1,P2,…, such as bbs:0.5,2,-1."""
    key, _, numbers = text.partition(":")
    try:
        values = [float(number) for number in numbers.replace("−", "-").split(",")]
    except ValueError:
        values = []
    return distribution_from(key, values, text)


def distribution_from(key: str, values: list[float], text: str) -> Distribution:
    """`text` is what the user wrote, for the message."""
    family = family_of(key)
    if len(values) != len(family.parameters):
        form = ",".join(parameter.key for parameter in family.parameters)
        raise InputError(f'"{text}" must be {family.key}:{form} with a number for each parameter.')
    return _within_reach(family(*values), text)


def _within_reach(distribution: Distribution, text: str) -> Distribution:
    """Refuses parameters whose lives overflow, underflow or all round to one number."""
    with np.errstate(all="ignore"):
        ages = distribution.ppf((1 - distribution.sf(np.inf)) * np.array([0.25, 0.75]))
        reachable = 1e-100 < np.abs(ages).max() < 1e100 and ages[1] - ages[0] > 1e-12 * np.abs(ages).max()
    if not reachable:
        logs = " Its first parameter is the mean of log life: 7 means about 1,100." * (distribution.key == "lognormal")
        raise InputError(f'The lives of "{text}" are too large, too small or too alike to compute with.{logs}')
    return distribution


def spell_distribution(distribution: Distribution, digits: int = 15) -> str:
    return f"{distribution.key}:" + ",".join(f"{value:.{digits}g}" for value in distribution.params.values())

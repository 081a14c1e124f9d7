"""Life-data analysis with the bimodal Birnbaum-Saunders distribution. Only the names listed here are public."""

from .analysis import Analysis, analyze
from .data.life_data import LifeData
from .distributions import (
    BBS,
    BBSO,
    BS,
    MXBS,
    Distribution,
    Exponential,
    Gamma,
    Loglogistic,
    Lognormal,
    Normal,
    Weibull,
    Weibull3,
    WeibullLimited,
    WeibullMixture,
)
from .errors import InputError
from .fitting.fitter import fit
from .fitting.result import Fit
from .inference.confidence import Confidence
from .inference.quantities import Estimate, Quantity
from .inference.requirement import Requirement
from .settings import Settings
from .simulation.drawing import Censoring
from .simulation.runner import simulate
from .simulation.study import Study

__version__ = "1.1.0"

__all__ = [
    "BBS",
    "BBSO",
    "BS",
    "MXBS",
    "Analysis",
    "Censoring",
    "Confidence",
    "Distribution",
    "Estimate",
    "Exponential",
    "Fit",
    "Gamma",
    "InputError",
    "LifeData",
    "Loglogistic",
    "Lognormal",
    "Normal",
    "Quantity",
    "Requirement",
    "Settings",
    "Study",
    "Weibull",
    "Weibull3",
    "WeibullLimited",
    "WeibullMixture",
    "analyze",
    "fit",
    "simulate",
]
